/* Holds a witness to `starvation` or `deadlock`. */
#ifndef COVERUP_REFEREE_STARVATION_H
#define COVERUP_REFEREE_STARVATION_H

#include "confusion/referee/replay.h"
#include "confusion/report/report.h"

/* `configuration` is the initial one, and is used up. */
bool referee_starvation(Report *report, Configuration *configuration, Judgements *judgements,
                        Error *error);

#endif
