/* Notices when a run goes on for ever. It compares each configuration, up to renumbering, with the
 * one at the latest power of two (Brent's method), so it keeps a few and not all. At each power of
 * two it also tries the lap proof, if the steps have repeated although no configuration has. */
#ifndef COVERUP_WATCH_H
#define COVERUP_WATCH_H

#include "adversary/growth.h"
#include "adversary/laps.h"
#include "adversary/proof/adversary.h"

/* Starts as {.victim, .failure}. */
typedef struct {
    uint32_t victim;
    Failure failure; /* what a loop would mean */
    uint64_t looks;
    Checkpoint marks[GROWTH_SAMPLES]; /* a ring; the older ones are evidence of growth */
    size_t marked;
    LapAttempts *attempts; /* NULL until the first */
} Watch;

/* Call it before each step of the victim. The victim ends no operation in a loop, which is then
 * the witness. */
Outcome watch_look(Adversary *adversary, Watch *watch);

/* Call it when the victim has ended an operation, which no loop may hold. */
void watch_restart(Watch *watch);

/* Frees the watch, and passes the outcome on. If a budget ran out, it adds what kept growing. */
Outcome watch_finish(Adversary *adversary, Watch *watch, Outcome outcome);

#endif
