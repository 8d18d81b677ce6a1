/* A class with one instance needs no value: its fields become top-level variables, and its methods
 * become functions. After `memory = Memory(n)`, they are called `memory.cells` and `memory.scan`.
 */
#ifndef COVERUP_LANG_INSTANCE_H
#define COVERUP_LANG_INSTANCE_H

#include "algorithms/lang/parse/syntax.h"

/* Does so for `class Specification`. Returns a node that lists the names of its methods, or NULL if
 * the file has no such class. */
Node *flatten_specification(Node *file, Syntax *syntax, Source *source);

#endif
