/* A search for a witness with the proof's own moves, where the proof does not apply. */
#ifndef COVERUP_HUNT_H
#define COVERUP_HUNT_H

#include "confusion/report/report.h"

typedef struct {
    uint64_t seed;
    uint64_t scale;    /* of the default effort; with 0 a limit on steps replaces that effort */
    bool brief;        /* a small part of the default effort, for a caller who has a verdict */
    bool repeats_only; /* no loop goes before the lap proof */
} HuntOptions;

/* Looks for an unsafe run, or a loop that breaks the report's progress condition, and puts the
 * verdict and the witness in the report. The same seed finds the same witness. Fails with
 * ERROR_BUDGET, if it finds none: a short first line, and then what it tried; when the budget has
 * no limit on steps it stops by itself within seconds. A failure leaves the report as it was. */
bool hunt(Automaton *automaton, HuntOptions options, Report *report, Error *error);

#endif
