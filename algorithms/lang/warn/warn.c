#include "algorithms/lang/warn/warn.h"

#include "algorithms/lang/parse/operations.h"
#include "algorithms/lang/warn/analysis.h"
#include "algorithms/lang/warn/slips.h"
#include "support/allocate.h"

/* What each argument of an operation may be. */
static Kinds kinds_of_argument(const Automaton *automaton)
{
    if (automaton->interface.problem == PROBLEM_MEMORY)
        return MAY_STAMP;
    return automaton->values ? MAY_UNKNOWN : MAY_INT;
}

static Kinds kinds_of_id(const Automaton *automaton)
{
    return automaton->numbered_ids ? MAY_INT : MAY_ID;
}

static void follow_entry(Analysis *analysis, Entry entry, Kinds kinds, const State *idle,
                         State *after)
{
    const Node *function = entry.definition;

    analysis->state = state_copy(&analysis->arena, idle);
    if (!function || !analysis->state.reached)
        return;

    Call call = {function, NULL, ARENA_NEW(&analysis->arena, Argument, function->count), 0};
    for (const Node *parameter = function->first->next; parameter && !parameter->first;
         parameter = parameter->next)
        call.arguments[call.count++] = (Argument){
            .node = function,
            .value = operand_plain(
                analysis, parameter == entry.id ? kinds_of_id(analysis->automaton) : kinds)};
    follow_function(analysis, function, &call);
    state_join(&analysis->types, after, &analysis->state);
}

static void start_process(Analysis *analysis)
{
    Operand number = operand_plain(analysis, MAY_INT);

    analysis->state = (State){.reached = true};
    follow_binding(analysis, VARIABLE_N, number);
    follow_binding(analysis, VARIABLE_REGISTERS, number);
    follow_binding(analysis, VARIABLE_ME,
                   operand_plain(analysis, kinds_of_id(analysis->automaton)));
    if (!variable_at(analysis, VARIABLE_INITIAL)->node && !analysis->automaton->register_names)
        follow_binding(analysis, VARIABLE_INITIAL, operand_plain(analysis, MAY_NONE));
}

/* A process runs the top level, and then its operations in any order. */
static void follow_process(Analysis *analysis, const Node *file, State *idle)
{
    Operations operations = operations_of(file);
    Kinds kinds = kinds_of_argument(analysis->automaton);
    State after = {0};

    start_process(analysis);
    follow_block(analysis, file);
    state_join(&analysis->types, idle, &analysis->state);
    for (uint32_t i = 0; i < operations.count; i++) {
        follow_entry(analysis, operations.each[i].function, kinds, idle, &after);
        follow_entry(analysis, operations.each[i].method, kinds, idle, &after);
    }
    follow_entry(analysis, operations.allowed, MAY_UNKNOWN, idle, &after);
    analysis->learnt |= state_join(&analysis->types, idle, &after);
}

static void follow_file(Analysis *analysis, const Node *file)
{
    State idle = {0};

    analysis->findings.muted = true;
    do {
        analysis->learnt = false;
        follow_process(analysis, file, &idle);
    } while (analysis->learnt && !analysis->too_deep && !arena_is_spent(&analysis->arena));
    analysis->findings.muted = false;
    follow_process(analysis, file, &idle);
    analysis->findings.muted = false;
    if (analysis->too_deep || arena_is_spent(&analysis->arena))
        WARN(analysis, 0, "docs/python.md lists the differences, to check by hand",
             "this file is too large or too deeply nested to be checked for all differences from "
             "Python");
}

void find_warnings(Automaton *automaton, const Node *file, Source *source)
{
    Analysis *analysis = NEW(Analysis, 1);

    analysis->automaton = automaton;
    analysis->types.arena = &analysis->arena;
    analysis->findings = (Findings){.arena = &analysis->arena, .source = source};
    analysis->names.findings = &analysis->findings;
    names_resolve(&analysis->names, file);
    find_slips(&analysis->names, file, automaton->register_names != NULL);
    follow_file(analysis, file);
    findings_publish(&analysis->findings, automaton);
    names_free(&analysis->names);
    arena_free(&analysis->arena);
    release(analysis);
}
