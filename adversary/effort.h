/* How the searches measure and share their time, without a clock. */
#ifndef COVERUP_ADVERSARY_EFFORT_H
#define COVERUP_ADVERSARY_EFFORT_H

#include "algorithms/automaton.h"

/* What has been spent so far: about one unit for each local instruction. */
uint64_t search_effort(const Automaton *automaton);

/* The budget's counts and their limits, as they were before some work that is not to count. */
typedef struct {
    uint64_t steps, work, max_steps, max_work;
    uint64_t effort;
} SavedCounts;

/* Between these two there is no limit on steps or work, and afterwards the counts are as before. So
 * the caller's search takes the same course whatever is done there. The second returns the effort
 * that was spent. */
SavedCounts counts_suspend(const Automaton *automaton);
uint64_t counts_restore(const Automaton *automaton, SavedCounts saved);

#endif
