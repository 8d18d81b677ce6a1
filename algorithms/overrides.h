/* Whether the user's choices fit a candidate whose source settles them. */
#ifndef COVERUP_OVERRIDES_H
#define COVERUP_OVERRIDES_H

#include "algorithms/automaton.h"

/* Fails if the setup gives a number of registers to a candidate that declares its own, ids to
 * one whose ids are numbered, or values to one that lists or takes none. A report always gives
 * them, so the referee does not call this. */
bool overrides_allowed(const Setup *setup, const Automaton *automaton, Error *error);

#endif
