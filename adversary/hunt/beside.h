/* The searches that run beside the hunt: two over block writes, and two over single steps. Each
 * gets a fixed share of the effort that the hunt has spent. Their steps do not count, so the hunt
 * takes the same course as it would without them. */
#ifndef COVERUP_HUNT_BESIDE_H
#define COVERUP_HUNT_BESIDE_H

#include "adversary/hunt/trial.h"

enum { KINDS_BESIDE = 4 };

/* Starts as {.trial = {.automaton, .progress, .move_limit}, .seed}. */
typedef struct {
    Trial trial; /* once it has a verdict or has failed, nothing more is played */
    Error error;
    uint64_t seed;
    uint64_t played[KINDS_BESIDE], spent[KINDS_BESIDE];
} Beside;

/* Plays the trials that are due once the hunt has spent so much. */
void beside_catch_up(Beside *beside, uint64_t hunt_effort);

static inline bool beside_has_ended(const Beside *beside)
{
    return beside->trial.failed || beside->trial.verdict != VERDICT_INCONCLUSIVE;
}

uint64_t beside_effort(const Beside *beside);
uint64_t beside_trials(const Beside *beside);

/* Whether stored reports fix what the hunt alone finds for this problem. The searches beside it
 * then get a small share, and their witness has to wait. */
static inline bool hunt_has_precedence(const Automaton *automaton)
{
    return problem_of(&automaton->interface)->format < 3;
}

#endif
