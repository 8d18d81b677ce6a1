/* One long run ahead of the search, to see whether the states can be finitely many. */
#ifndef COVERUP_CHECK_TRIAL_RUN_H
#define COVERUP_CHECK_TRIAL_RUN_H

#include "adversary/check/state/model.h"

/* If something grows throughout the run, appends what it is and what to do. Always the same run. */
void trial_run_find_growth(const Model *model, Text *finding);

#endif
