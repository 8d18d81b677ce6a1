/* The lap proof: that a loop of steps can be taken for ever, although counters and collections grow
 * and no configuration repeats. docs/internals/growth.md explains it. */
#ifndef COVERUP_LAP_H
#define COVERUP_LAP_H

#include "confusion/model/configuration.h"
#include "confusion/report/growth.h"

typedef enum {
    LAP_PROVED,  /* every lap takes these steps, and ends the same operations as the first */
    LAP_BROKEN,  /* a real lap took other steps, ended other operations, or failed */
    LAP_UNKNOWN, /* the laps that were run look alike, but nothing is proved */
    LAP_STOPPED, /* the budget ran out */
} LapOutcome;

/* Tries to prove that the steps repeat for ever from `start`, which is left as it is. The `ends` of
 * the steps are not read. It runs some real laps first, so the growth need not be regular from the
 * start, and the pattern may span several laps. The answer depends only on `start` and the steps.
 *
 * LAP_PROVED fills `growth`. LAP_STOPPED leaves the budget's error. The others leave an
 * ERROR_REJECTED with a plain clause, which for LAP_UNKNOWN says what grows and why it could not be
 * followed. A plug-in is always LAP_UNKNOWN. It may collect the heap. */
LapOutcome lap_prove(const Configuration *start, const Step *loop, size_t count, Growth *growth,
                     Error *error);

/* The same. After LAP_UNKNOWN, `lasts` is a number of laps that surely take these steps, and within
 * which no configuration repeats. If a way out opens late, it is more than anyone could run. */
LapOutcome lap_follow(const Configuration *start, const Step *loop, size_t count, Growth *growth,
                      uint64_t *lasts, Error *error);

/* For the referee: proves the loop again, and holds the claimed growth to the proof. A rejection
 * names its place in the report. */
bool lap_verify(const Configuration *start, const Schedule *loop, const Growth *claimed,
                Error *error);

#endif
