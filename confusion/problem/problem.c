#include "confusion/problem/problem.h"

#include <assert.h>

const Problem *const problems[PROBLEM_COUNT] = {
    [PROBLEM_MEMORY] = &memory_problem, [PROBLEM_STABLE_SET] = &stable_set_problem,
    [PROBLEM_LOCK] = &lock_problem,     [PROBLEM_TASK] = &task_problem,
    [PROBLEM_OBJECT] = &object_problem,
};

OperationSet problem_calls(const Automaton *automaton, uint32_t process, Pending pending)
{
    return pending.kind == STEP_IDLE
               ? pending.operand & interface_callable(&automaton->interface, process)
               : 0;
}

/* A process may rest only where it could also start: for a lock, in the remainder. */
bool problem_must_step(const Interface *interface, Pending pending)
{
    return problem_of(interface)->fair &&
           (pending.kind != STEP_IDLE || (pending.operand & ~interface->first) != 0);
}

bool problem_begin(Configuration *configuration, uint32_t process, StepKind operation,
                   Value argument, Error *error)
{
    const Problem *problem = problem_of(&configuration->automaton->interface);
    Process *caller = &configuration->processes[process];

    assert(caller->operation == STEP_IDLE && operation >= STEP_CALL);
    caller->operation = operation;
    caller->operand = argument;
    heap_pause(configuration->automaton->heap);
    bool begun = !problem->begin || problem->begin(configuration, process, error);
    heap_resume(configuration->automaton->heap);
    return begun;
}

bool problem_end(Configuration *configuration, uint32_t process, Value result, Judgement *judgement,
                 Error *error)
{
    const Problem *problem = problem_of(&configuration->automaton->interface);
    Process *caller = &configuration->processes[process];

    assert(caller->operation >= STEP_CALL);
    *judgement = (Judgement){.fault = NO_FAULT};
    heap_pause(configuration->automaton->heap);
    bool judged = problem->end(configuration, process, result, judgement, error);
    heap_resume(configuration->automaton->heap);
    caller->operation = STEP_IDLE;
    caller->operand = VALUE_NONE;
    return judged;
}
