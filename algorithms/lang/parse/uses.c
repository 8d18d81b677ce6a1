#include "algorithms/lang/parse/uses.h"

#include "support/allocate.h"

static void visit_parts(Node *target, Node *binder, TargetVisitor *visit, void *context)
{
    if (target->kind != NODE_DISPLAY && target->kind != NODE_STAR)
        visit(context, target, binder);
    else
        for (Node *part = target->first; part; part = part->next)
            visit_parts(part, binder, visit, context);
}

static bool is_target(const Node *parent, const Node *child)
{
    if (parent->kind == NODE_ASSIGN || parent->kind == NODE_WALRUS)
        return child != parent->first;
    if (parent->kind == NODE_AUGMENTED || parent->kind == NODE_FOR)
        return child == parent->first;
    return parent->kind == NODE_DELETE;
}

void visit_targets(Node *node, TargetVisitor *visit, void *context)
{
    for (Node *child = is_function(node) ? node->first->next : node->first; child;
         child = child->next) {
        if (is_target(node, child))
            visit_parts(child, node, visit, context);
        visit_targets(child, visit, context);
    }
    if (node->kind == NODE_DEF)
        visit(context, node, node);
}

bool node_mentions(const Node *node, const Symbol *variable)
{
    for (const Node *child = node->first; child; child = child->next)
        if (node_mentions(child, variable))
            return true;
    return node->kind == NODE_NAME && node->symbol == variable;
}

static void clear_if_bound(void *context, Node *target, Node *binder)
{
    const Symbol **wanted = context;

    (void)binder;
    if (is_name_or_def(target) && target->symbol == *wanted)
        *wanted = NULL;
}

static bool names_as_outer(const Node *node, const Symbol *symbol)
{
    for (const Node *child = node->first; child; child = child->next) {
        if ((node->kind == NODE_GLOBAL || node->kind == NODE_NONLOCAL) && child->symbol == symbol)
            return true;
        if (child->kind >= NODE_BLOCK && child->kind != NODE_DEF && names_as_outer(child, symbol))
            return true;
    }
    return false;
}

bool function_binds(Node *function, const Symbol *symbol)
{
    const Symbol *unbound = symbol;

    for (const Node *parameter = function->first->next; parameter; parameter = parameter->next)
        if (parameter->symbol == symbol)
            return true;
    visit_targets(function->first, clear_if_bound, (void *)&unbound);
    return !unbound && !names_as_outer(function->first, symbol);
}

void find_definitions(const Node *file)
{
    for (Node *statement = file->first; statement; statement = statement->next) {
        bool lambda = is_plain_assignment(statement) && statement->first->kind == NODE_LAMBDA;
        Symbol *symbol = lambda ? statement->last->symbol : statement->symbol;

        if ((lambda || statement->kind == NODE_DEF) && !symbol->definition)
            symbol->definition = lambda ? statement->first : statement;
    }
}

typedef struct {
    Syntax *syntax;
    uint64_t mark;
    Node **pending;
    size_t count, capacity;
    const Node *function; /* being read */
} CallWalk;

static void note_local(void *context, Node *target, Node *binder)
{
    const CallWalk *walk = context;

    (void)binder;
    if (is_name_or_def(target))
        target->symbol->local_to = walk->function;
}

static void reach(CallWalk *walk, Symbol *symbol)
{
    if (!symbol->definition || (symbol->reached_from & walk->mark))
        return;
    symbol->reached_from |= walk->mark;
    RESERVE(walk->pending, walk->capacity, walk->count + 1);
    walk->pending[walk->count++] = symbol->definition;
}

/* Beside a function update(v), the call update(i, x) is the step. So are read(i) and snapshot(A).
 */
static bool calls_step(const Node *call)
{
    const Node *definition = call->symbol->definition;

    return call->kind == NODE_CALL && call->count == definition->count &&
           definition->last->passing < PASS_REST;
}

static void reach_mentioned(CallWalk *walk, const Node *node)
{
    if ((node->kind == NODE_NAME || node->kind == NODE_CALL) && node->symbol->definition &&
        node->symbol->local_to != walk->function && !calls_step(node))
        reach(walk, node->symbol);
    if ((node->kind == NODE_METHOD || is_field(node)) && node->symbol->methods)
        for (const Node *method = node->symbol->methods->first; method; method = method->next)
            reach(walk, method->symbol);
    for (const Node *child = node->first; child; child = child->next)
        reach_mentioned(walk, child);
}

/* The variables of comprehensions and of nested functions count as the function's own. */
static void note_locals(CallWalk *walk, Node *node)
{
    if (node->kind == NODE_FOR_CLAUSE)
        visit_parts(node->first, node, note_local, walk);
    if (is_function(node)) {
        visit_targets(node->first, note_local, walk);
        for (Node *parameter = node->first->next; parameter; parameter = parameter->next)
            note_local(walk, parameter, node);
    }
    for (Node *child = node->first; child; child = child->next)
        note_locals(walk, child);
}

void mark_callees(Syntax *syntax, Node *definition, uint64_t mark)
{
    CallWalk walk = {.syntax = syntax, .mark = mark};

    for (Node *function = definition; function;
         function = walk.count ? walk.pending[--walk.count] : NULL) {
        walk.function = function;
        note_locals(&walk, function);
        reach_mentioned(&walk, function);
    }
    release((void *)walk.pending);
}
