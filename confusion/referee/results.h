/* Holds a witness to `not-exclusive`, to `bad-output`, or to an object's `not-atomic`. Each is
 * about the call that the last step ends. */
#ifndef COVERUP_REFEREE_RESULTS_H
#define COVERUP_REFEREE_RESULTS_H

#include "confusion/referee/replay.h"
#include "confusion/report/report.h"

/* `configuration` is the initial one, and is used up. The witness has a prefix and no loop. */
bool referee_last_call(Report *report, Configuration *configuration, Judgements *judgements,
                       Error *error);

#endif
