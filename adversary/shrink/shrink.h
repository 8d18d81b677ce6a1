/* Cuts a witness down to the processes and steps that matter. */
#ifndef COVERUP_SHRINK_H
#define COVERUP_SHRINK_H

#include "confusion/report/report.h"

/* The report keeps its verdict, its n and a valid witness, also when this fails with ERROR_BUDGET.
 * Its own effort is bounded, and the same report always shrinks in the same way. */
bool shrink(Automaton *automaton, Report *report, Error *error);

/* The same, with a small part of that effort. */
bool shrink_briefly(Automaton *automaton, Report *report, Error *error);

#endif
