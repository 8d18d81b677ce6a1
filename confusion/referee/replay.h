/* Takes a report's steps, and names the place of one that fails. */
#ifndef COVERUP_REFEREE_REPLAY_H
#define COVERUP_REFEREE_REPLAY_H

#include "confusion/referee/calls.h"
#include "confusion/report/notes.h"

/* Takes the step at `index` of the list called `place`. */
bool referee_step(Configuration *configuration, Step *step, const char *place, size_t index,
                  Judgement *judgement, Error *error);

/* What the specification made of the steps replayed so far. Starts as {0}. */
typedef struct {
    Judgement last;
    bool any_wrong;
    Notes *notes; /* these two are filled as well, unless they are NULL */
    Calls *calls;
} Judgements;

/* As referee_step, for the next step of a witness. */
bool referee_witness_step(Configuration *configuration, Step *step, const char *place, size_t index,
                          Judgements *judgements, Error *error);

/* Takes the first `count` steps of the list. */
bool referee_replay(Configuration *configuration, Step *steps, size_t count, const char *place,
                    Judgements *judgements, Error *error);

#endif
