/* The memory and every process, and the one way to take a step. */
#ifndef COVERUP_CONFIGURATION_H
#define COVERUP_CONFIGURATION_H

#include "confusion/model/schedule.h"
#include "confusion/problem/problem.h"

/* The initial configuration. Free every configuration before its automaton. */
Configuration *configuration_new(Automaton *automaton, Error *error);
Configuration *configuration_copy(const Configuration *configuration);
void configuration_assign(Configuration *to, const Configuration *from);
void configuration_free(Configuration *configuration);

Pending configuration_pending(const Configuration *configuration, uint32_t process);

/* The register that the process is about to update, or NO_REGISTER. */
uint32_t configuration_covered(const Configuration *configuration, uint32_t process);

/* The operations that the process may call now. */
OperationSet configuration_calls(const Configuration *configuration, uint32_t process);

/* What the process does next if left to itself. A choose takes its first option. An idle process
 * calls the first operation that it may, with other arguments than its neighbours as far as there
 * are any. If it may call none, the kind is STEP_IDLE, which is no step. */
Step configuration_next_step(const Configuration *configuration, uint32_t process);

/* Follows the linearizations no further, for those who judge the whole run in another way. */
static inline void configuration_stop_judging(Configuration *configuration)
{
    configuration->linearizations = VALUE_NONE;
}

/* Takes the step, charges it to the budget, sets its `ends`, and judges an operation that it ends.
 * Fails with ERROR_REJECTED if the process is not about to take this step; or as the automaton
 * does, with the process named. On failure nothing has changed. */
bool configuration_step(Configuration *configuration, Step *step, Judgement *judgement,
                        Error *error);

/* Takes steps whose judgements are of no interest. */
bool configuration_replay(Configuration *configuration, const Step *steps, size_t count,
                          Error *error);

/* The paper's indistinguishability: the same memory, and the same state of this process. */
bool configurations_same_memory(const Configuration *a, const Configuration *b);
bool configurations_look_alike(const Configuration *a, const Configuration *b, uint32_t process);

#endif
