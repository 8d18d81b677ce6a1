/* Mutual exclusion. From the end of `lock` to the start of `unlock` a process is in the critical
 * section, and no two may be there at once. Its `completed` says whether it is. */
#include "confusion/problem/problem.h"

#define INSIDE value_small(1)

static bool begin(Configuration *configuration, uint32_t process, Error *error)
{
    (void)error;
    configuration->processes[process].completed = VALUE_NONE;
    return true;
}

static bool end(Configuration *configuration, uint32_t process, Value result, Judgement *judgement,
                Error *error)
{
    (void)result;
    (void)error;
    if (configuration->processes[process].operation != STEP_LOCK)
        return true;
    for (uint32_t other = 0; other < configuration->automaton->processes; other++)
        if (configuration->processes[other].completed == INSIDE)
            *judgement = (Judgement){VERDICT_NOT_EXCLUSIVE, process, value_id(other), NULL};
    configuration->processes[process].completed = INSIDE;
    return true;
}

const Problem lock_problem = {
    .name = "lock",
    .format = 3,
    .unsafe = VERDICT_NOT_EXCLUSIVE,
    .safety = "mutual exclusion",
    .holding = "keeps mutual exclusion",
    .promise = "A process is in the critical section from the end of its lock to the start of its "
               "unlock. No two may be there at once.",
    .held = "critical section",
    .progress = "deadlock-free",
    .counted = 1U << (STEP_LOCK - STEP_CALL),
    .fair = true,
    .treats_all_alike = true,
    .late_calls_are_stricter = true,
    .begin = begin,
    .end = end,
};
