/* Turns a path among normal states back into steps of the processes under their own names. These
 * functions fail with the space's Error. */
#ifndef COVERUP_TRACE_H
#define COVERUP_TRACE_H

#include "adversary/check/loops/cycles.h"
#include "confusion/report/report.h"

/* A shortest way to a stored state. */
bool trace_state(const Space *space, uint32_t state, Schedule *schedule);

/* The steps to the state that the search stopped at, and through the move that stopped it. */
bool trace_fault(const Space *space, Schedule *schedule);

/* The loop goes round the cycle until every process has its own name again. */
bool trace_cycle(const Space *space, const Cycle *cycle, Witness *witness);

#endif
