/* The moves that the three classic proofs share. Every step of theirs is judged, so any of them may
 * refute the candidate. */
#ifndef COVERUP_ALONE_H
#define COVERUP_ALONE_H

#include "adversary/proof/moves.h"

Outcome take_judged_step(Adversary *adversary, Step step);

/* Runs the process alone until its operation ends, or it covers a register that is `wanted`. That
 * is by register, or NULL for none. */
Outcome run_alone(Adversary *adversary, uint32_t process, const bool *wanted);

/* The invocation, and then run_alone. */
Outcome call_alone(Adversary *adversary, Step call, const bool *wanted);

#endif
