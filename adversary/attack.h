/* Refutes a candidate: by the proof of its problem's lower bound, and else by the hunt. */
#ifndef COVERUP_ATTACK_H
#define COVERUP_ATTACK_H

#include "confusion/report/story.h"

typedef struct {
    Progress progress;
    uint64_t seed; /* of the hunt */
    bool shrink;
} AttackOptions;

/* Fills an empty report, with a witness or a dilemma that the referee has accepted, or as
 * inconclusive. A budget with no limit on steps gets default ones, and a larger limit never loses a
 * witness. It may choose the automaton's
 * ids. False only for a mistake in the candidate. Free the report and the story either way. */
bool attack(Automaton *automaton, const AttackOptions *options, Report *report, Story *story,
            Error *error);

/* The proof alone, within its default allowance, for those who want only its story. Its witness has
 * not been before the referee, and need not break the report's condition. */
void attack_by_proof(Automaton *automaton, Report *report, Story *story);

#endif
