/* A stable set. A get returns every value whose put completed before it began, and none that nobody
 * has begun to put. A process's `completed` is the set of the values that it has put, or None. */
#include "confusion/problem/memory/memory.h"
#include "support/allocate.h"

static bool put_has_begun(const Configuration *configuration, Value value)
{
    for (uint32_t i = 0; i < configuration->automaton->processes; i++) {
        const Process *process = &configuration->processes[i];

        if ((process->operation == STEP_WRITE && process->operand == value) ||
            (process->completed != VALUE_NONE && set_contains(process->completed, value)))
            return true;
    }
    return false;
}

static Judgement judge_get(const Configuration *configuration, uint32_t getter, Value result)
{
    const Value *required = value_items(configuration->processes[getter].operand);
    Value *items = duplicate(value_items(result), value_count(result), sizeof *items);
    Value returned = value_set(configuration->automaton->heap, items, value_count(result));

    release(items);
    for (uint32_t i = 0; i < value_count(returned); i++)
        if (!put_has_begun(configuration, value_items(returned)[i]))
            return bad_collect(getter, value_items(returned)[i], "nobody has begun to put");
    for (uint32_t i = 0; i < configuration->automaton->processes; i++)
        for (uint32_t k = 0; required[i] != VALUE_NONE && k < value_count(required[i]); k++)
            if (!set_contains(returned, value_items(required[i])[k]))
                return (Judgement){VERDICT_LOST_WRITE, i, value_items(required[i])[k], NULL};
    return (Judgement){.fault = NO_FAULT};
}

static bool end(Configuration *configuration, uint32_t process, Value result, Judgement *judgement,
                Error *error)
{
    Heap *heap = configuration->automaton->heap;
    Process *caller = &configuration->processes[process];

    (void)error;
    if (caller->operation == STEP_WRITE) {
        Value put = value_container(heap, TYPE_SET, &caller->operand, 1);

        caller->completed =
            caller->completed == VALUE_NONE ? put : set_union(heap, caller->completed, put);
    } else if (!value_is_container(result) || value_type(result) == TYPE_DICT) {
        *judgement = bad_collect(process, result, "is neither a set nor a list");
    } else {
        *judgement = judge_get(configuration, process, result);
    }
    return true;
}

/* It makes no difference who put the values. */
static Value spread_to_first(const Automaton *automaton, Value set)
{
    Value *items = NEW(Value, automaton->processes);

    items[0] = set;
    Value list = value_list(automaton->heap, items, automaton->processes);
    release(items);
    return list;
}

static void unpack(Configuration *configuration, Value packed)
{
    memory_unpack(configuration, packed, spread_to_first);
}

const Problem stable_set_problem = {
    .name = "stable-set",
    .format = 1,
    .unsafe = VERDICT_LOST_WRITE,
    .safety = "safety",
    .holding = "is safe",
    .progress = "of:2",
    .counted = ALL_OPERATIONS,
    .in_paper = true,
    .ever_new_values = true,
    .treats_all_alike = true,
    .late_calls_are_stricter = true,
    .begin = memory_begin,
    .end = end,
    .pack = memory_pack,
    .unpack = unpack,
};
