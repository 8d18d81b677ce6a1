#include "confusion/problem/ledger.h"

#include "confusion/problem/memory/linearizations.h"
#include "support/allocate.h"

#include <assert.h>

enum { PROCESSES, LINEARIZATIONS, FIELDS };
enum { OPERATION, OPERAND, COMPLETED, PROCESS_FIELDS };

/* A dict by id, which leaves out the processes of which nothing is remembered. */
static Value pack_plainly(const Configuration *configuration)
{
    const Automaton *automaton = configuration->automaton;
    Value *entries = NEW(Value, 2 * (size_t)automaton->processes);
    size_t count = 0;

    for (uint32_t i = 0; i < automaton->processes; i++) {
        const Process *process = &configuration->processes[i];
        Value fields[PROCESS_FIELDS] = {value_small(process->operation), process->operand,
                                        process->completed};

        if (process->operation == STEP_IDLE && process->completed == VALUE_NONE)
            continue;
        entries[count++] = value_id(i);
        entries[count++] = value_list(automaton->heap, fields, PROCESS_FIELDS);
    }
    Value packed = value_container(automaton->heap, TYPE_DICT, entries, count);
    release(entries);
    return packed;
}

static void unpack_plainly(Configuration *configuration, Value packed)
{
    for (uint32_t i = 0; i < value_count(packed); i += 2) {
        const Value *fields = value_items(value_items(packed)[i + 1]);

        configuration->processes[value_owner(value_items(packed)[i])] =
            (Process){.operation = (StepKind)value_number(fields[OPERATION]),
                      .operand = fields[OPERAND],
                      .completed = fields[COMPLETED]};
    }
}

static Value store(const Configuration *configuration, Value linearizations)
{
    const Problem *problem = problem_of(&configuration->automaton->interface);
    Value fields[FIELDS] = {(problem->pack ? problem->pack : pack_plainly)(configuration),
                            linearizations};

    return value_list(configuration->automaton->heap, fields, FIELDS);
}

static void load(Configuration *scratch, Value ledger)
{
    const Problem *problem = problem_of(&scratch->automaton->interface);

    for (uint32_t process = 0; process < scratch->automaton->processes; process++)
        scratch->processes[process] = (Process){.operation = STEP_IDLE};
    (problem->unpack ? problem->unpack : unpack_plainly)(scratch, value_items(ledger)[PROCESSES]);
    scratch->linearizations = value_items(ledger)[LINEARIZATIONS];
    scratch->exhaustive = true;
}

Value ledger_initial(const Configuration *initial, bool atomic)
{
    assert(!atomic || problem_of(&initial->automaton->interface)->may_be_atomic);
    return store(initial, atomic ? linearizations_initial(initial->automaton->heap)
                                 : initial->linearizations);
}

bool ledger_begin(Configuration *scratch, Value *ledger, uint32_t process, StepKind operation,
                  Value argument, Error *error)
{
    load(scratch, *ledger);
    if (!problem_begin(scratch, process, operation, argument, error))
        return false;
    *ledger = store(scratch, scratch->linearizations);
    return true;
}

bool ledger_end(Configuration *scratch, Value *ledger, uint32_t process, Value result,
                StepKind *operation, Error *error)
{
    Judgement judgement;

    load(scratch, *ledger);
    *operation = scratch->processes[process].operation;
    if (!problem_end(scratch, process, result, &judgement, error))
        return false;
    *ledger = judgement.fault == NO_FAULT ? store(scratch, scratch->linearizations) : VALUE_UNSET;
    return true;
}

Value ledger_forget(Heap *heap, Value ledger, Value value)
{
    const Value *old = value_items(ledger);
    Value fields[FIELDS] = {old[PROCESSES],
                            linearizations_forget(heap, old[LINEARIZATIONS], value)};

    return value_list(heap, fields, FIELDS);
}
