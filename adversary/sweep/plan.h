/* Lays out the cells of a sweep. */
#ifndef COVERUP_SWEEP_PLAN_H
#define COVERUP_SWEEP_PLAN_H

#include "adversary/sweep/sweep.h"

/* Adds the values from range[0] to range[1], apart from those that the axis has already. */
bool axis_add_range(Axis *axis, const int64_t range[2], Error *error);

/* Makes a cell for each combination of the axes. The caller has set those, the algorithm and the
 * settings. Fails if the candidate loads in no cell, or does not suit the settings. */
bool sweep_plan(Sweep *sweep, Error *error);

/* Fails if --atomic asks nothing of this candidate, before any search does. */
bool atomicity_applies(const Automaton *automaton, Error *error);

#endif
