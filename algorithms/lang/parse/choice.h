/* The operations are the outermost functions that have an operation's name. */
#ifndef COVERUP_LANG_CHOICE_H
#define COVERUP_LANG_CHOICE_H

#include "algorithms/lang/parse/operations.h"

/* Notes each operation that is missing or has the wrong parameters. `specification` lists the
 * methods of that class, or is NULL. */
void find_operations(File *file, const Node *specification, Syntax *syntax, Source *source);

#endif
