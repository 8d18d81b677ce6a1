/* The walk at calls, and what it remembers of each function for its callers. */
#include "algorithms/lang/iterators/plan.h"

#include "algorithms/lang/run/builtins.h"

void plan_captures(Planner *planner, const Scope *function)
{
    for (size_t i = 0; i < function->capture_count; i++) {
        planner->reads |= variable_bit(planner, function->captures[i].variable);
        if (function->captures[i].changed)
            note_variable_change(planner, function->captures[i].variable, true);
    }
}

static void pass_arguments(Planner *planner, Node *call)
{
    size_t position = 0;
    Work passed = {0};

    for (Node *argument = first_argument_of(call); argument; argument = argument->next) {
        Work work = plan_node(planner, argument);
        Variable *parameter = work.iterator ? receiver_of(call, argument, position) : NULL;
        position++;
        if (!parameter) {
            work_store(planner, argument, work);
            continue;
        }
        work = work_hand_over(planner, argument, work);
        work.listed_reads &= TOP_LEVEL_VARIABLES;
        planner->changed |= work_join(&parameter->holder->received, work);
        work_join(&passed, work);
    }
    if (passed.effects && planner->last.effect > passed.since)
        refuse_effects(planner, passed);
}

Work plan_call(Planner *planner, Node *call)
{
    Scope *callee = callee_of(call);
    const CallSummary *summary = summary_of(planner, callee);

    if (call->kind == NODE_APPLY)
        plan_drained(planner, call->first);
    if (call->variable)
        planner->reads |= variable_bit(planner, call->variable);
    pass_arguments(planner, call);
    if (callee)
        plan_captures(planner, callee);
    planner->reads |= summary->reads;
    note_variable_changes(planner, summary->changes, false);
    if (summary->effects)
        planner->last.effect = tick(planner);

    Work work = summary->returned;
    work.since = tick(planner);
    return work;
}

void plan_next(Planner *planner, Node *call)
{
    Node *source = call->first;
    bool named = source->kind == NODE_NAME && source->variable;
    Work work = named ? plan_read(planner, source, false) : plan_node(planner, source);

    if (source->next)
        plan_stored(planner, source->next);
    if (call->kind == NODE_FIRST)
        work_consume_first(planner, source, work);
    else
        work_consume(planner, source, work, (Consumer){.use = ITERATOR_FETCHED, .partly = true});
    if (place_root(source)->kind == NODE_NAME)
        note_variable_change(planner, place_root(source)->variable, false);
}

/* Whether the built-in goes through the argument, and does not keep it as a value. */
static bool goes_through(const Node *call, const Node *argument)
{
    const Builtin *builtin = call->builtin;

    if (builtin->opcode != OP_BUILTIN)
        return builtin->opcode == OP_CHOOSE;
    if (builtin->rebinds)
        return builtin->id == METHOD_EXTEND || builtin->id == METHOD_UPDATE ||
               builtin->id == METHOD_SUBTRACT;
    return argument == call->first || call->kind == NODE_CALL;
}

void plan_builtin(Planner *planner, Node *call)
{
    const Builtin *builtin = call->builtin;
    Until until = builtin->id == BUILTIN_ANY   ? UNTIL_TRUE
                  : builtin->id == BUILTIN_ALL ? UNTIL_FALSE
                                               : UNTIL_END;

    if (builtin->id == BUILTIN_BOOL && call->count == 1) {
        plan_tested(planner, call->first, true);
        return;
    }
    for (Node *argument = builtin->rebinds ? call->first->next : call->first; argument;
         argument = argument->next) {
        Work work = plan_node(planner, argument);
        if (goes_through(call, argument))
            work_consume(
                planner, argument, work,
                (Consumer){.use = ITERATOR_DRAINED, .until = until, .partly = until != UNTIL_END});
        else
            work_store(planner, argument, work);
    }
    if (builtin->rebinds)
        plan_target(planner, call->first, true);
    if (builtin->opcode != OP_BUILTIN)
        planner->last.effect = tick(planner);
}

/* ---- Functions ---- */

static void add_to_summary(Planner *planner, CallSummary *summary, CallSummary more)
{
    planner->changed |= (more.effects && !summary->effects) || (more.reads & ~summary->reads) ||
                        (more.changes & ~summary->changes);
    planner->changed |= work_join(&summary->returned, more.returned);
    summary->effects |= more.effects;
    summary->reads |= more.reads;
    summary->changes |= more.changes;
}

static void summarize(Planner *planner, CallSummary more)
{
    more.reads &= TOP_LEVEL_VARIABLES;
    more.changes &= TOP_LEVEL_VARIABLES;
    more.returned.listed_reads &= TOP_LEVEL_VARIABLES;
    add_to_summary(planner, summary_of(planner, planner->scope), more);
    if (planner->scope->is_value)
        add_to_summary(planner, &planner->of_values, more);
}

void plan_function(Planner *planner, Node *definition)
{
    for (const Node *parameter = definition->first->next; parameter; parameter = parameter->next)
        if (parameter->first)
            plan_stored(planner, parameter->first);

    Scope *scope = planner->scope;
    Times last = planner->last;
    VariableSet reads = planner->reads, changes = planner->changes;
    Branch entry = plan_branch(planner, false);
    planner->scope = definition->scope;
    planner->reads = planner->changes = 0;
    for (const Node *parameter = definition->first->next; parameter; parameter = parameter->next) {
        Holder *holder = holder_of(planner, parameter->variable);
        holder->work = holder->received;
        holder->work.since = holder->assigned_at = holder->assigned_in = entry.time;
        holder->used_at = 0;
    }
    plan_node(planner, definition->first);
    check_all_used(planner);
    summarize(planner, (CallSummary){.effects = planner->last.effect > entry.time,
                                     .reads = planner->reads,
                                     .changes = planner->changes});
    planner->scope = scope;
    planner->last = last;
    planner->reads = reads;
    planner->changes = changes;
    planner->branch = entry.branch;
}

void plan_return(Planner *planner, Node *node)
{
    if (node->first) {
        Work work = plan_node(planner, node->first);
        const Variable *variable = node->first->kind == NODE_NAME ? node->first->variable : NULL;
        work.shared &= !variable || !variable->scope;
        summarize(planner, (CallSummary){.returned = work_hand_over(planner, node->first, work)});
    }
    planner->last.exit = tick(planner);
}
