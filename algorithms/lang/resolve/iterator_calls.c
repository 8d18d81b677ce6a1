#include "algorithms/lang/resolve/iterator_calls.h"

#include "algorithms/lang/resolve/resolver.h"

bool may_be_iterator(const Node *node)
{
    switch (node->kind) {
    case NODE_COMPREHENSION:
        return node->round;
    case NODE_NAME:
        return node->symbol->iterator;
    case NODE_CONDITIONAL:
        return may_be_iterator(node->first->next) || may_be_iterator(node->last);
    case NODE_CALL:
        return builtin_has(node->builtin ? node->builtin : builtin_meant(node), GIVES_ITERATOR);
    case NODE_METHOD:
        return builtin_has(builtin_meant(node), GIVES_ITERATOR) ||
               builtin_has(builtin_find(builtin_methods, node->symbol->name), GIVES_ITERATOR);
    default:
        return false;
    }
}

static void mark_target(const Node *target, const Node *value)
{
    if (target->kind == NODE_NAME && may_be_iterator(value))
        target->symbol->iterator = true;
    if (target->kind == NODE_DISPLAY && value->kind == NODE_DISPLAY)
        for (target = target->first, value = value->first; target && value;
             target = target->next, value = value->next)
            mark_target(target, value);
}

void find_iterator_names(const Node *node)
{
    if (node->kind == NODE_ASSIGN)
        mark_target(node->last, node->first);
    for (const Node *child = node->first; child; child = child->next)
        if (child->kind >= NODE_BLOCK)
            find_iterator_names(child);
}

static bool has_call(const Node *node)
{
    for (const Node *child = node->first; child; child = child->next)
        if (has_call(child))
            return true;
    return node->kind == NODE_CALL || node->kind == NODE_METHOD || node->kind == NODE_APPLY ||
           node->kind == NODE_WALRUS;
}

bool has_call_after_iterator(const Node *call)
{
    bool iterator = false;

    if (call->kind != NODE_CALL || call->generated || has_stars(call->first) ||
        builtin_is(call->builtin, BUILTIN_ZIP) || builtin_is(call->builtin, BUILTIN_ENUMERATE))
        return false;
    for (const Node *argument = call->first; argument; argument = argument->next) {
        if (iterator && has_call(argument))
            return true;
        iterator |= may_be_iterator(argument);
    }
    return false;
}

static bool mentions(const Node *node, const Symbol *symbol)
{
    for (const Node *child = node->first; child; child = child->next)
        if (mentions(child, symbol))
            return true;
    return node->kind == NODE_NAME && node->symbol == symbol;
}

bool extends_by_itself(const Node *call)
{
    if ((!builtin_is(call->builtin, METHOD_EXTEND) && !builtin_is(call->builtin, METHOD_UPDATE)) ||
        call->count != 2 || !may_be_iterator(call->last))
        return false;

    const Node *receiver = place_root(call->first);
    return receiver->kind == NODE_NAME && mentions(call->last, receiver->symbol);
}
