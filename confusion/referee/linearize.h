/* Decides whether a whole run is linearizable to the candidate's Specification, by the search of
 * Wing and Gong (1993): take a call that nothing must precede, apply it, and go back if its result
 * is another. It shares nothing with the sets of linearizations that the searches keep. */
#ifndef COVERUP_REFEREE_LINEARIZE_H
#define COVERUP_REFEREE_LINEARIZE_H

#include "confusion/referee/calls.h"

typedef struct {
    bool linearizable;
    /* If not: the set of what the call that ended last could have returned. It is empty if the run
     * was wrong even before. It has no root. */
    Value possible;
} Linearization;

/* Fails as the Specification does, or with ERROR_BUDGET if the orders are too many to try. */
bool linearize(const Calls *calls, Linearization *outcome, Error *error);

/* The same for steps from the initial configuration, which it replays. */
bool linearize_steps(Automaton *automaton, const Schedule *steps, Linearization *outcome,
                     Error *error);

#endif
