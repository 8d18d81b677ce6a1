#include "algorithms/lang/warn/tree.h"

#include "algorithms/lang/run/builtins.h"

#include <string.h>

bool tree_has(Arena *arena, const Node *node, NodeTest *test, const void *context)
{
    arena->work++;
    if (test(node, context))
        return true;
    for (const Node *child = node->first; child && !arena_is_spent(arena); child = child->next)
        if (tree_has(arena, child, test, context))
            return true;
    return false;
}

static bool is_the_name(const Node *node, const void *name)
{
    return node->kind == NODE_NAME && node->symbol == name;
}

bool tree_mentions(Arena *arena, const Node *node, const Symbol *name)
{
    return tree_has(arena, node, is_the_name, name);
}

bool trees_equal(const Node *a, const Node *b)
{
    if (a->kind != b->kind || a->symbol != b->symbol || a->value != b->value ||
        a->count != b->count || a->operation != b->operation || a->type != b->type ||
        a->round != b->round)
        return false;
    for (a = a->first, b = b->first; a && b; a = a->next, b = b->next)
        if (a->joiner != b->joiner || a->keyword != b->keyword || !trees_equal(a, b))
            return false;
    return true;
}

static void visit_parts(const Node *target, TargetVisitor *visit, void *context)
{
    if (target->kind != NODE_DISPLAY && target->kind != NODE_STAR) {
        visit(context, target);
        return;
    }
    for (const Node *part = target->first; part; part = part->next)
        visit_parts(part, visit, context);
}

void tree_visit_targets(const Node *node, TargetVisitor *visit, void *context)
{
    NodeKind kind = node->kind;

    if (kind == NODE_AUGMENTED || kind == NODE_FOR || kind == NODE_FOR_CLAUSE)
        visit_parts(node->first, visit, context);
    if (kind == NODE_ASSIGN || kind == NODE_WALRUS || kind == NODE_DELETE)
        for (const Node *target = kind == NODE_DELETE ? node->first : node->first->next; target;
             target = target->next)
            visit_parts(target, visit, context);
}

const Node *tree_root_name(const Node *node)
{
    while (node->kind == NODE_INDEX || node->kind == NODE_SLICE || node->kind == NODE_METHOD ||
           node->kind == NODE_ATTRIBUTE || node->kind == NODE_OWNER)
        node = node->first;
    return node->kind == NODE_NAME ? node : NULL;
}

bool word_is_among(const char *word, const char *words)
{
    size_t length = strlen(word);

    for (const char *at = strstr(words, word); at; at = strstr(at + 1, word))
        if (at > words && at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

bool changes_receiver(const char *name)
{
    const Builtin *method = builtin_find(builtin_methods, name);

    return method && (method->rebinds || method->id == METHOD_POPLEFT);
}
