/* A single-writer memory (Section 2.3 of the paper).
 *
 * A Collect returns at most one Write value of each process: the last that completed before it
 * began, or a later one. It may leave a process out only if that one had completed none. A
 * process's `completed` is the value of its last completed Write, or None. */
#include "confusion/problem/memory/memory.h"

#include "confusion/problem/memory/linearizations.h"
#include "support/allocate.h"

bool memory_begin(Configuration *configuration, uint32_t process, Error *error)
{
    const Automaton *automaton = configuration->automaton;

    (void)error;
    if (configuration->processes[process].operation == STEP_COLLECT) {
        Value *completed = NEW(Value, automaton->processes);

        for (uint32_t i = 0; i < automaton->processes; i++)
            completed[i] = configuration->processes[i].completed;
        configuration->processes[process].operand =
            value_list(automaton->heap, completed, automaton->processes);
        release(completed);
    }
    if (configuration->linearizations != VALUE_NONE)
        configuration->linearizations =
            linearizations_extend(configuration, configuration->linearizations);
    return true;
}

/* Only a plug-in can hold a Write value that has not begun, by making one up. */
static bool is_write_value(const Configuration *configuration, Value value)
{
    if (value_type(value) != TYPE_STAMP || stamp_kind(value) != STAMP_WRITE ||
        value_owner(value) >= configuration->automaton->processes)
        return false;
    const Process *owner = &configuration->processes[value_owner(value)];
    return value <= (owner->operation == STEP_WRITE ? owner->operand : owner->completed);
}

/* With numbered ids, or after int(me), a key is the owner's number. */
static bool names_owner(const Automaton *automaton, Value key, uint32_t owner)
{
    if (value_type(key) != TYPE_INT)
        return key == value_id(owner);
    if (automaton->numbered_ids)
        return value_number(key) == owner;
    return automaton->uses_id_values && value_number(key) == automaton->ids[owner];
}

bool result_fits_format_1(Value result)
{
    for (uint32_t i = 0; i < result_size(result); i++)
        if (result_value(result, i) == VALUE_NONE)
            return false;
    return value_type(result) != TYPE_DICT;
}

static Judgement judge_collect(const Configuration *configuration, uint32_t collector, Value result)
{
    uint32_t processes = configuration->automaton->processes;
    const Value *required = value_items(configuration->processes[collector].operand);
    Value *returned = NEW(Value, processes); /* each process's newest; None sorts below stamps */
    Judgement judgement = {.fault = NO_FAULT};

    for (uint32_t i = 0; i < result_size(result); i++) {
        Value value = result_value(result, i);

        if (value == VALUE_NONE && value_type(result) != TYPE_SET)
            continue;
        if (!is_write_value(configuration, value)) {
            judgement = bad_collect(collector, value, "is not the value of any Write");
            continue;
        }
        if (value_type(result) == TYPE_DICT &&
            !names_owner(configuration->automaton, value_items(result)[2 * (size_t)i],
                         value_owner(value)))
            judgement =
                bad_collect(collector, value, "stands under a key that is not its writer's id");
        Value *newest = &returned[value_owner(value)];
        if (*newest != VALUE_NONE)
            judgement = bad_collect(collector, value, "is a second value of the same process");
        *newest = value > *newest ? value : *newest;
    }

    if (judgement.fault == NO_FAULT && configuration->automaton->format_1_results &&
        !result_fits_format_1(result))
        judgement =
            bad_collect(collector, result, "is not just a set or list of values, as format 1 asks");

    /* A malformed result may hold the value inside another, so only a well-formed one is said to
     * lose it. */
    for (uint32_t i = 0; i < processes && judgement.fault == NO_FAULT; i++)
        if (returned[i] < required[i])
            judgement = (Judgement){VERDICT_LOST_WRITE, i, required[i], NULL};
    release(returned);
    return judgement;
}

/* The Write values in a well-formed result, as a set. */
static Value returned_values(Heap *heap, Value result)
{
    Value *items = NEW(Value, result_size(result));
    size_t count = 0;

    for (uint32_t i = 0; i < result_size(result); i++)
        if (result_value(result, i) != VALUE_NONE)
            items[count++] = result_value(result, i);
    Value set = value_set(heap, items, count);
    release(items);
    return set;
}

static bool end(Configuration *configuration, uint32_t process, Value result, Judgement *judgement,
                Error *error)
{
    Heap *heap = configuration->automaton->heap;
    Process *caller = &configuration->processes[process];
    Value *orders = &configuration->linearizations;

    (void)error;
    if (caller->operation == STEP_WRITE)
        caller->completed = caller->operand;
    else if (!value_is_container(result))
        *judgement = bad_collect(process, result, "is neither a set nor a list");
    else
        *judgement = judge_collect(configuration, process, result);
    if (*orders == VALUE_NONE || judgement->fault != NO_FAULT)
        return true;
    *orders =
        caller->operation == STEP_WRITE
            ? linearizations_end_write(heap, *orders, caller->operand)
            : linearizations_end_collect(heap, *orders, process, returned_values(heap, result));
    if (value_count(*orders) == 0)
        *judgement = (Judgement){VERDICT_NOT_ATOMIC, process, result, NULL};
    return true;
}

enum { COMPLETED, RUNNING, FIELDS };

/* A stable set's `completed` is a set already. */
static Value with_completed(Heap *heap, Value set, Value completed)
{
    if (completed == VALUE_NONE)
        return set;
    if (value_type(completed) != TYPE_SET)
        completed = value_container(heap, TYPE_SET, &completed, 1);
    return set_union(heap, set, completed);
}

Value memory_pack(const Configuration *configuration)
{
    const Automaton *automaton = configuration->automaton;
    Heap *heap = automaton->heap;
    Value empty = value_container(heap, TYPE_SET, NULL, 0), fields[FIELDS] = {empty, empty};
    Value *running = NEW(Value, 2 * (size_t)automaton->processes);
    size_t count = 0;

    for (uint32_t i = 0; i < automaton->processes; i++) {
        const Process *process = &configuration->processes[i];
        Value operand = process->operation == STEP_COLLECT ? empty : process->operand;

        fields[COMPLETED] = with_completed(heap, fields[COMPLETED], process->completed);
        for (uint32_t k = 0; process->operation == STEP_COLLECT && k < automaton->processes; k++)
            operand = with_completed(heap, operand, value_items(process->operand)[k]);
        if (process->operation != STEP_IDLE) {
            running[count++] = value_id(i);
            running[count++] = operand;
        }
    }
    fields[RUNNING] = value_container(heap, TYPE_DICT, running, count);
    release(running);
    return value_list(heap, fields, FIELDS);
}

void memory_unpack(Configuration *configuration, Value packed,
                   Value (*spread)(const Automaton *automaton, Value set))
{
    const Automaton *automaton = configuration->automaton;
    const Value *completed = value_items(spread(automaton, value_items(packed)[COMPLETED]));
    Value running = value_items(packed)[RUNNING];

    for (uint32_t process = 0; process < automaton->processes; process++)
        configuration->processes[process].completed = completed[process];
    for (uint32_t i = 0; i < value_count(running); i += 2) {
        Process *process = &configuration->processes[value_owner(value_items(running)[i])];
        Value operand = value_items(running)[i + 1];
        bool collects = value_type(operand) == TYPE_SET;

        process->operation = collects ? STEP_COLLECT : STEP_WRITE;
        process->operand = collects ? spread(automaton, operand) : operand;
    }
}

static Value spread_by_owner(const Automaton *automaton, Value set)
{
    Value *items = NEW(Value, automaton->processes);

    for (uint32_t i = 0; i < value_count(set); i++)
        items[value_owner(value_items(set)[i])] = value_items(set)[i];
    Value list = value_list(automaton->heap, items, automaton->processes);
    release(items);
    return list;
}

static void unpack(Configuration *configuration, Value packed)
{
    memory_unpack(configuration, packed, spread_by_owner);
}

const Problem memory_problem = {
    .name = "memory",
    .format = 1,
    .unsafe = VERDICT_LOST_WRITE,
    .safety = "safety",
    .holding = "is safe",
    .progress = "of:2",
    .counted = ALL_OPERATIONS,
    .in_paper = true,
    .may_be_atomic = true,
    .treats_all_alike = true,
    .late_calls_are_stricter = true,
    .begin = memory_begin,
    .end = end,
    .pack = memory_pack,
    .unpack = unpack,
};
