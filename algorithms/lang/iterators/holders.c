/* Finds the variables, parameters and results that may be iterators.
 *
 * A variable can keep an iterator as it is if the code that made it can run wherever the variable
 * is read. Any other gets a list of the elements: a parameter, one that a nested function uses, one
 * that a helper's result is assigned to, and xs in `xs = map(f, xs)`. */
#include "algorithms/lang/iterators/plan.h"
#include "algorithms/lang/resolve/signature.h"

Holder *holder_of(Planner *planner, Variable *variable)
{
    if (!variable->holder) {
        variable->holder = names_allocate(planner->names, sizeof(Holder));
        *variable->holder = (Holder){.variable = variable};
    }
    return variable->holder;
}

CallSummary *summary_of(Planner *planner, Scope *function)
{
    if (!function)
        return &planner->of_values;
    if (!function->summary) {
        function->summary = names_allocate(planner->names, sizeof(CallSummary));
        *function->summary = (CallSummary){0};
    }
    return function->summary;
}

Scope *callee_of(const Node *call)
{
    if (call->kind != NODE_APPLY)
        return call->scope;
    return call->first->kind == NODE_LAMBDA ? call->first->scope : NULL;
}

Node *first_argument_of(const Node *call)
{
    return call->kind == NODE_APPLY ? call->first->next : call->first;
}

Variable *receiver_of(const Node *call, const Node *argument, size_t position)
{
    const Scope *callee = callee_of(call);

    if (!callee || callee->node->record || has_stars(first_argument_of(call)))
        return NULL;

    const Node *parameter = parameter_for(callee->node, argument, position).node;
    return parameter && parameter->passing < PASS_REST ? parameter->variable : NULL;
}

Fetch fetch_of(const Node *node)
{
    if (node->kind == NODE_COMPREHENSION && node->round)
        return FETCH_GENERATOR;
    if (builtin_is(node->builtin, BUILTIN_ZIP) && node->first && !has_stars(node->first))
        return FETCH_ZIP;
    if (builtin_is(node->builtin, BUILTIN_ENUMERATE))
        return FETCH_ENUMERATE;
    if (builtin_is(node->builtin, INTERNAL_COUNT_FOR_EVER))
        return FETCH_COUNT;
    return builtin_is(node->builtin, BUILTIN_RANGE) ? FETCH_RANGE : FETCH_VALUE;
}

bool makes_iterator(const Node *node)
{
    return node->iterator || builtin_has(node->builtin, GIVES_ITERATOR) ||
           fetch_of(node) < FETCH_RANGE;
}

Origin origin_of(Planner *planner, const Node *node)
{
    node = last_of_sequence(node);
    if (makes_iterator(node))
        return OWN_ITERATOR;
    if (node->kind == NODE_CONDITIONAL) {
        Origin one = origin_of(planner, node->first->next), other = origin_of(planner, node->last);
        return one > other ? one : other;
    }
    if (node->kind == NODE_NAME && node->variable)
        return holder_of(planner, node->variable)->origin;
    return calls_helper(node) && summary_of(planner, callee_of(node))->returns_iterator
               ? LISTED_ITERATOR
               : NO_ITERATOR;
}

static void raise_origin(Planner *planner, Holder *holder, Origin origin)
{
    if (origin <= holder->origin)
        return;
    if (holder->origin == NO_ITERATOR) {
        holder->next = planner->holders;
        planner->holders = holder;
    }
    holder->origin = origin;
    planner->changed = true;
}

/* Python would fail on xs = zip(a, b); len(xs). So it has no meaning there that could be given. */
static bool is_meant_as_list(const Holder *holder)
{
    return holder->used_as_list && !holder->given_another && !holder->variable->always_set;
}

/* An assignment that has a value of its own as well makes a list, for both to have. */
static void follow_assignment(Planner *planner, const Node *target, Node *value, bool alone)
{
    Origin origin = origin_of(planner, value);

    if (origin == NO_ITERATOR || target->kind != NODE_NAME || !target->variable)
        return;

    Holder *holder = holder_of(planner, target->variable);
    if (is_meant_as_list(holder))
        return;
    raise_origin(planner, holder, alone && !holder->captured ? origin : LISTED_ITERATOR);

    Assigned *assigned = names_allocate(planner->names, sizeof *assigned);
    *assigned = (Assigned){holder->values, value};
    holder->values = assigned;
}

static void follow_return(Planner *planner, Scope *function, const Node *value)
{
    CallSummary *summary = summary_of(planner, function);

    if (summary->returns_iterator || origin_of(planner, value) == NO_ITERATOR)
        return;
    summary->returns_iterator = planner->changed = true;
    planner->of_values.returns_iterator |= function->is_value;
}

bool assigns_in_parallel(const Node *statement)
{
    const Node *values = statement->first, *targets = statement->last;

    return statement->kind == NODE_ASSIGN && statement->count == 2 &&
           values->kind == NODE_DISPLAY && values->type == TYPE_LIST &&
           targets->kind == NODE_DISPLAY && values->count == targets->count &&
           !has_stars(values->first) && !has_stars(targets->first);
}

static void follow(Planner *planner, Scope *scope, Node *node)
{
    bool defines = node->kind == NODE_DEF || node->kind == NODE_LAMBDA;
    size_t position = 0;

    if (node->kind == NODE_ASSIGN || node->kind == NODE_WALRUS)
        for (const Node *target = node->first->next; target; target = target->next)
            follow_assignment(planner, target, node->first,
                              node->kind == NODE_ASSIGN ? node->count == 2
                                                        : target->symbol->generated);
    if (assigns_in_parallel(node))
        for (Node *value = node->first->first, *target = node->last->first; value;
             value = value->next, target = target->next)
            follow_assignment(planner, target, value, true);
    if (node->kind == NODE_RETURN && node->first)
        follow_return(planner, scope, node->first);
    for (const Node *argument = calls_helper(node) ? first_argument_of(node) : NULL; argument;
         argument = argument->next, position++) {
        Variable *parameter =
            origin_of(planner, argument) ? receiver_of(node, argument, position) : NULL;
        if (parameter)
            raise_origin(planner, holder_of(planner, parameter), LISTED_ITERATOR);
    }
    for (Node *child = node->first; child; child = child->next)
        follow(planner, defines && child == node->first ? node->scope : scope, child);
}

static void mark_targets(Planner *planner, const Node *target)
{
    if (target->kind == NODE_NAME && target->variable)
        holder_of(planner, target->variable)->of_a_clause = true;
    for (const Node *part = target->first; part; part = part->next)
        mark_targets(planner, part);
}

static bool uses_as_list(const Node *parent, const Node *child)
{
    if (parent->kind == NODE_ARITHMETIC || builtin_is(parent->builtin, BUILTIN_LEN))
        return true;
    return child == parent->first &&
           (parent->kind == NODE_INDEX || parent->kind == NODE_SLICE ||
            (parent->kind == NODE_METHOD && !builtin_is(parent->builtin, INTERNAL_TAKE_NEXT)));
}

static void count_reads(Planner *planner, const Node *node)
{
    bool assigns = node->kind == NODE_ASSIGN || node->kind == NODE_WALRUS;

    if (node->kind == NODE_FOR_CLAUSE)
        mark_targets(planner, node->first);
    for (const Node *child = node->first; child; child = child->next) {
        Holder *holder = child->kind == NODE_NAME && child->variable
                             ? holder_of(planner, child->variable)
                             : NULL;
        if (holder && assigns && child != node->first) {
            holder->given_another |= !makes_iterator(last_of_sequence(node->first));
        } else if (holder) {
            holder->reads++;
            holder->used_as_list |= uses_as_list(node, child);
        }
        count_reads(planner, child);
    }
}

static size_t greater(size_t a, size_t b)
{
    return a > b ? a : b;
}

/* How deeply the code of an iterator would be nested, with that of the variables in it. Beyond
 * MAX_NESTING it counts no further, and that is the answer if the code would have to hold itself.
 */
static size_t depth_of(const Node *node, size_t above)
{
    Holder *holder = node->kind == NODE_NAME && node->variable ? node->variable->holder : NULL;
    size_t depth = 0;

    if (above > MAX_NESTING)
        return above;
    if (holder && holder->origin == OWN_ITERATOR && !holder->depth) {
        holder->depth = MAX_NESTING;
        for (const Assigned *each = holder->values; each; each = each->next)
            depth = greater(depth, depth_of(each->value, above + 1));
        holder->depth = depth + 1;
    }
    if (holder && holder->origin == OWN_ITERATOR)
        return holder->depth;
    for (const Node *child = node->first; child; child = child->next)
        depth = greater(depth, depth_of(child, above + 1));
    return depth + 1;
}

/* Gives the top level the variables that the expression itself binds. */
static void hoist_variables(const Node *node)
{
    Variable *variable = node->kind == NODE_NAME ? node->variable : NULL;

    if (variable && (variable->symbol->generated || variable->holder->of_a_clause))
        variable->scope = NULL;
    for (const Node *child = node->first; child && node->kind != NODE_LAMBDA; child = child->next)
        hoist_variables(child);
}

/* Whether an iterator will need a function's own variable when it is asked for an element. */
static bool needs_local(const Node *node, bool later)
{
    const Variable *variable = node->variable;

    if (variable && variable->scope && !variable->function &&
        (later || (variable->holder && variable->holder->origin == OWN_ITERATOR)))
        return true;
    for (size_t i = 0; later && node->scope && i < node->scope->capture_count; i++)
        if (node->scope->captures[i].variable->scope)
            return true;
    if (node->kind == NODE_LAMBDA)
        return false;

    const Node *first_clause = fetch_of(node) == FETCH_GENERATOR ? node->first->next : NULL;
    for (const Node *child = node->first; child; child = child->next)
        if (needs_local(child, later || (first_clause && child != first_clause)))
            return true;
    return false;
}

static void check_holder(Planner *planner, Holder *holder)
{
    for (const Assigned *each = holder->values; each; each = each->next) {
        if (!holder->variable->scope)
            hoist_variables(each->value);
        if (depth_of(each->value, 0) > MAX_NESTING ||
            (!holder->variable->scope && needs_local(each->value, false)))
            raise_origin(planner, holder, LISTED_ITERATOR);
    }
}

void find_holders(Planner *planner, Node *file)
{
    const Names *names = planner->names;

    count_reads(planner, file);
    for (size_t i = 0; i < names->scope_count; i++)
        for (size_t j = 0; j < names->scopes[i]->capture_count; j++)
            holder_of(planner, names->scopes[i]->captures[j].variable)->captured = true;
    do {
        planner->changed = false;
        source_poll(planner->source);
        for (Holder *holder = planner->holders; holder; holder = holder->next) {
            holder->values = NULL;
            holder->depth = 0;
        }
        follow(planner, names->scopes[0], file);
        for (Holder *holder = planner->holders; holder; holder = holder->next)
            if (holder->origin == OWN_ITERATOR)
                check_holder(planner, holder);
    } while (planner->changed);
}

static void make_global(const Node *node)
{
    if (node->lazy)
        node->lazy->global = true;
    for (const Node *child = node->first; child && node->kind != NODE_LAMBDA; child = child->next)
        make_global(child);
}

void make_kept_iterators_global(const Planner *planner)
{
    for (const Holder *holder = planner->holders; holder; holder = holder->next)
        for (const Assigned *each = holder->values; each && !holder->variable->scope;
             each = each->next)
            make_global(each->value);
}

void visit_kept(const Node *node, void (*visit)(void *context, const Node *kept), void *context)
{
    node = last_of_sequence(node);

    Holder *holder = node->kind == NODE_NAME && node->variable ? node->variable->holder : NULL;
    if (makes_iterator(node)) {
        if (node->lazy && node->lazy->use == ITERATOR_KEPT)
            visit(context, node);
    } else if (node->kind == NODE_CONDITIONAL) {
        visit_kept(node->first->next, visit, context);
        visit_kept(node->last, visit, context);
    } else if (holder && holder->lazy) {
        for (const Assigned *each = holder->values; each; each = each->next)
            visit_kept(each->value, visit, context);
    }
}
