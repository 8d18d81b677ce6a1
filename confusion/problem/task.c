/* A one-shot task. Whenever an operation ends, the candidate's `allowed` judges the inputs of those
 * who have begun and the outputs of those who have ended. `completed` is [input, output]. */
#include "confusion/problem/problem.h"

#include "support/allocate.h"

enum { INPUT, OUTPUT };

/* Each process's input or output, as a dict by id. */
static Value by_id(const Configuration *configuration, int side)
{
    const Automaton *automaton = configuration->automaton;
    Value *entries = NEW(Value, 2 * (size_t)automaton->processes);
    size_t count = 0;

    for (uint32_t i = 0; i < automaton->processes; i++) {
        const Process *process = &configuration->processes[i];
        bool ended = process->completed != VALUE_NONE;

        if (ended || (side == INPUT && process->operation != STEP_IDLE)) {
            entries[count++] = value_id(i);
            entries[count++] = ended ? value_items(process->completed)[side] : process->operand;
        }
    }
    Value dict = value_container(automaton->heap, TYPE_DICT, entries, count);
    release(entries);
    return dict;
}

static bool end(Configuration *configuration, uint32_t process, Value result, Judgement *judgement,
                Error *error)
{
    Automaton *automaton = configuration->automaton;
    Process *caller = &configuration->processes[process];
    Value objection = VALUE_UNSET;

    caller->completed = value_list(automaton->heap, (Value[]){caller->operand, result}, 2);
    if (!automaton->ops->allowed(automaton, by_id(configuration, INPUT),
                                 by_id(configuration, OUTPUT), &objection, error))
        return false;
    if (objection != VALUE_UNSET)
        *judgement = (Judgement){VERDICT_BAD_OUTPUT, process, objection, NULL};
    return true;
}

/* A later invocation takes an input away from `allowed`, which may well make it more lenient. */
const Problem task_problem = {
    .name = "task",
    .format = 3,
    .unsafe = VERDICT_BAD_OUTPUT,
    .safety = "the rule on outputs",
    .holding = "gives only allowed outputs",
    .promise = "Each process calls the operation at most once. Whenever one returns, the outputs "
               "so far must be allowed for the inputs so far.",
    .progress = "of:1",
    .counted = ALL_OPERATIONS,
    .end = end,
};
