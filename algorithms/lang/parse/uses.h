/* What the code of a file does with names, as far as its text shows before they are resolved. */
#ifndef COVERUP_LANG_USES_H
#define COVERUP_LANG_USES_H

#include "algorithms/lang/parse/syntax.h"

/* `target` is a name, an index, a slice, a field or a `def`. `binder` is the statement or the `:=`
 * that holds it. */
typedef void TargetVisitor(void *context, Node *target, Node *binder);

/* Visits what a piece of code assigns, defines or deletes, but not what the functions inside it
 * do. */
void visit_targets(Node *node, TargetVisitor *visit, void *context);

bool node_mentions(const Node *node, const Symbol *variable);

/* Whether a `def` or lambda has a parameter or a variable of this name. */
bool function_binds(Node *function, const Symbol *symbol);

/* Sets each symbol's `definition` to the first `def` of that name at the top level. */
void find_definitions(const Node *file);

/* Adds `mark` to `reached_from` of each top-level function that this one may call, at any depth. */
void mark_callees(Syntax *syntax, Node *definition, uint64_t mark);

#endif
