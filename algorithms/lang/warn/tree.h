/* Questions about the form of a piece of code. */
#ifndef COVERUP_LANG_WARN_TREE_H
#define COVERUP_LANG_WARN_TREE_H

#include "algorithms/lang/parse/syntax.h"
#include "algorithms/lang/warn/arena.h"

typedef bool NodeTest(const Node *node, const void *context);

/* Whether the node, or any below it, passes the test. */
bool tree_has(Arena *arena, const Node *node, NodeTest *test, const void *context);
bool tree_mentions(Arena *arena, const Node *node, const Symbol *name);
bool trees_equal(const Node *a, const Node *b);

/* Calls `visit` on each target of a statement, a `for` clause or a `:=`, with tuples taken apart.
 */
typedef void TargetVisitor(void *context, const Node *target);
void tree_visit_targets(const Node *node, TargetVisitor *visit, void *context);

/* The name that xs[i].f or d.get(k) starts with, or NULL. */
const Node *tree_root_name(const Node *node);

/* Whether the word is in a list of words, each of which has a space on both sides. */
bool word_is_among(const char *word, const char *words);

static inline bool is_order(Operator operation)
{
    return operation >= OPERATOR_LESS && operation <= OPERATOR_AT_LEAST;
}

/* Whether a method of this name changes its receiver. */
bool changes_receiver(const char *name);

#endif
