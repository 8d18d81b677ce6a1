/* Judges an object's run without the configuration's set of linearizations, which doubles with each
 * operation that is running. A covering leaves nearly n of them running. */
#ifndef COVERUP_ADVERSARY_JUDGE_H
#define COVERUP_ADVERSARY_JUDGE_H

#include "confusion/model/run.h"

/* Call it after each step of a run from the initial configuration. It does nothing unless the step
 * has returned a result, and the configuration has stopped following the linearizations. */
bool judge_whole_run(const Run *run, Judgement *judgement, Error *error);

/* The call that the last step belongs to. The steps start in the initial configuration. */
Step last_invocation(const Schedule *steps);

#endif
