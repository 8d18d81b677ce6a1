/* An object that must be linearizable to the candidate's Specification.
 *
 * The configuration keeps the set of all ways in which the operations so far can have taken effect.
 * One such linearization is [state, results]: the state of the sequential object, and a dict from
 * the id of each running operation that has taken effect to what it must then return. The run is
 * linearizable exactly as long as one is left. */
#include "confusion/problem/problem.h"

#include "algorithms/value/vector.h"
#include "support/allocate.h"

enum { STATE, RESULTS };

/* The set doubles with each running operation. Beyond this size a step would take milliseconds. */
enum { MOST_LINEARIZATIONS = 2048 };

static void add(ValueVector *found, Heap *heap, Value state, Value results)
{
    vector_add(found, value_list(heap, (Value[]){state, results}, 2));
}

/* VALUE_UNSET if the operation of this process has not taken effect. */
static Value result_of(Value results, uint32_t process)
{
    for (uint32_t i = 0; i < value_count(results); i += 2)
        if (value_items(results)[i] == value_id(process))
            return value_items(results)[i + 1];
    return VALUE_UNSET;
}

/* VALUE_UNSET removes the entry. */
static Value with_result(const Automaton *automaton, Value results, uint32_t process, Value result)
{
    Value *entries = NEW(Value, value_count(results) + 2);
    size_t count = 0;

    for (uint32_t i = 0; i < automaton->processes; i++) {
        Value entry = i == process ? result : result_of(results, i);

        if (entry != VALUE_UNSET) {
            entries[count++] = value_id(i);
            entries[count++] = entry;
        }
    }
    Value dict = value_container(automaton->heap, TYPE_DICT, entries, count);
    release(entries);
    return dict;
}

static bool start(Configuration *configuration, Error *error)
{
    Automaton *automaton = configuration->automaton;
    ValueVector found = {0};
    Value state = VALUE_NONE;

    if (!automaton->ops->specification_start(automaton, &state, error))
        return false;
    add(&found, automaton->heap, state, value_container(automaton->heap, TYPE_DICT, NULL, 0));
    configuration->linearizations = vector_take_set(automaton->heap, &found);
    return true;
}

/* Adds the linearization in which the operation of this process takes effect next, if it can. */
static bool take_effect(const Configuration *configuration, Value linearization, uint32_t process,
                        ValueVector *found, Error *error)
{
    Automaton *automaton = configuration->automaton;
    const Process *caller = &configuration->processes[process];
    Value results = value_items(linearization)[RESULTS];
    Transition call = {.process = process,
                       .kind = caller->operation,
                       .input = caller->operand,
                       .state = value_items(linearization)[STATE]};

    if (caller->operation == STEP_IDLE || result_of(results, process) != VALUE_UNSET)
        return true;
    if (!automaton->ops->specification_apply(automaton, &call, error))
        return false;
    add(found, automaton->heap, call.state, with_result(automaton, results, process, call.result));
    return true;
}

/* The set was closed under the operations that were running before. So each new linearization has
 * the new operation take effect, and then any of the others. */
static bool begin(Configuration *configuration, uint32_t process, Error *error)
{
    Automaton *automaton = configuration->automaton;
    Value all = configuration->linearizations, latest = all;
    bool applied = true;

    for (bool first = true; applied && all != VALUE_NONE && value_count(latest); first = false) {
        ValueVector found = {0};

        for (uint32_t i = 0; applied && i < value_count(latest); i++)
            for (uint32_t next = 0; applied && next < automaton->processes; next++)
                if (!first || next == process)
                    applied =
                        take_effect(configuration, value_items(latest)[i], next, &found, error);
        latest = vector_take_set(automaton->heap, &found);
        all = set_union(automaton->heap, all, latest);
        if (!configuration->exhaustive && value_count(all) > MOST_LINEARIZATIONS)
            all = VALUE_NONE;
    }
    configuration->linearizations = all;
    return applied;
}

static bool end(Configuration *configuration, uint32_t process, Value result, Judgement *judgement,
                Error *error)
{
    Automaton *automaton = configuration->automaton;
    Value all = configuration->linearizations;
    ValueVector kept = {0};

    (void)error;
    if (all == VALUE_NONE)
        return true;
    for (uint32_t i = 0; i < value_count(all); i++) {
        const Value *halves = value_items(value_items(all)[i]);
        Value expected = result_of(halves[RESULTS], process);

        if (expected != VALUE_UNSET && automaton_same_result(automaton, expected, result))
            add(&kept, automaton->heap, halves[STATE],
                with_result(automaton, halves[RESULTS], process, VALUE_UNSET));
    }
    if (kept.count == 0)
        *judgement = (Judgement){VERDICT_NOT_ATOMIC, process, result, NULL};
    all = vector_take_set(automaton->heap, &kept);
    configuration->linearizations = judgement->fault == NO_FAULT ? all : VALUE_NONE;
    return true;
}

const Problem object_problem = {
    .name = "object",
    .format = 3,
    .unsafe = VERDICT_NOT_ATOMIC,
    .safety = "linearizability",
    .holding = "is linearizable",
    .promise = "Each operation must seem to take effect at one instant between its call and its "
               "return, as if the operations ran one at a time.",
    .progress = "of:1",
    .counted = ALL_OPERATIONS,
    .late_calls_are_stricter = true,
    .start = start,
    .begin = begin,
    .end = end,
};
