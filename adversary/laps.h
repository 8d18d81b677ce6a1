/* Puts loops in which no configuration repeats before the lap proof, for every search. A loop is a
 * candidate once its steps have repeated, which run_period finds without running any code. */
#ifndef COVERUP_ADVERSARY_LAPS_H
#define COVERUP_ADVERSARY_LAPS_H

#include "adversary/effort.h"
#include "confusion/model/run.h"
#include "confusion/referee/lap/lap.h"
#include "confusion/report/report.h"

/* The attempts of one search. Starts as {0}. They do not count against the limits on steps and
 * work, so that a search takes the same course however many of them fail. */
typedef struct {
    uint64_t effort;    /* as search_effort counts it */
    char obstacle[512]; /* why the latest loop whose laps look alike was not proved, or empty */
    uint64_t sure_laps; /* that loop takes the same steps for at least so many laps */
} LapAttempts;

/* These three are as lap_prove, with two differences. A loop in which nothing grows is not proved,
 * since a repeat will close it. Only LAP_STOPPED sets the error, for time, memory or Ctrl-C. */
LapOutcome laps_prove(LapAttempts *attempts, const Configuration *start, Schedule loop,
                      Growth *growth, Error *error);

/* Replays the witness's prefix first, and sets its growth. */
LapOutcome laps_prove_witness(LapAttempts *attempts, Automaton *automaton, Witness *witness,
                              Error *error);

/* The run ends with laps of this period. LAP_PROVED fills an empty witness, apart from its victim.
 * The prefix starts where the run does, and ends before the first lap if the proof allows. After
 * LAP_UNKNOWN, `sure_laps` counts from the end of the run. */
LapOutcome laps_prove_run(LapAttempts *attempts, const Run *run, Period period, Witness *witness,
                          Error *error);

/* The last lap of the period. It borrows the run's steps. */
static inline Schedule last_lap(const Run *run, Period period)
{
    return run_since(run, run->steps.count - period.length);
}

#endif
