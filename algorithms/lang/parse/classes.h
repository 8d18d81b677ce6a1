/* Rewrites each class of the top level as variables, functions and a record.
 *
 * enums.c makes members constants, and instance.c takes a class that has one instance. Of any other
 * class, the instances are records, and the method `merge` of `View` is a function `View.merge`.
 * resolve/method.c then finds which of them a call means. */
#ifndef COVERUP_LANG_CLASSES_H
#define COVERUP_LANG_CLASSES_H

#include "algorithms/lang/parse/syntax.h"

enum { MAX_CLASSES = 256 };

/* Returns a node that lists the names of the methods of `Specification`, or NULL if the file has no
 * such class. */
Node *rewrite_classes(Node *file, Syntax *syntax, Source *source, Heap *heap);

#endif
