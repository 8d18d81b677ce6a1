/* Notices when a run comes back to a configuration, up to renumbering. It compares with the one at
 * the latest power of two (Brent's method), so it keeps a few configurations and not all. */
#ifndef COVERUP_WATCH_H
#define COVERUP_WATCH_H

#include "adversary/growth.h"
#include "adversary/proof/adversary.h"

/* Starts as {.victim, .failure}. */
typedef struct {
    uint32_t victim;
    Failure failure; /* what a repeat would mean */
    uint64_t looks;
    Checkpoint marks[GROWTH_SAMPLES]; /* a ring; the older ones are evidence of growth */
    size_t marked;
} Watch;

/* Call it before each step of the victim. A repeat is the victim's starvation. */
Outcome watch_look(Adversary *adversary, Watch *watch);

/* Call it when the victim has ended an operation, which no loop may hold. */
void watch_restart(Watch *watch);

/* Frees the watch, and passes the outcome on. If a budget ran out, it adds what kept growing. */
Outcome watch_finish(Adversary *adversary, Watch *watch, Outcome outcome);

#endif
