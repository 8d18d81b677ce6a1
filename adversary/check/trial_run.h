/* Long runs ahead of the search, to see whether the states can be finitely many. */
#ifndef COVERUP_CHECK_TRIAL_RUN_H
#define COVERUP_CHECK_TRIAL_RUN_H

#include "adversary/check/search/space.h"

/* If something grows throughout one, appends what it is and what to do. Always the same runs.
 * `space` is a search that has expanded some states, or NULL. */
void trial_run_find_growth(const Model *model, const Space *space, Text *finding);

#endif
