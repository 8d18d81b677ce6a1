/* Picks the lower-bound proof for a candidate's problem, and runs it. */
#ifndef COVERUP_PROOF_H
#define COVERUP_PROOF_H

#include "confusion/report/story.h"

typedef enum {
    PROOF_REFUTED,
    PROOF_DOES_NOT_APPLY, /* or the candidate withstood it */
    PROOF_OUT_OF_STEPS,   /* or of local instructions */
    PROOF_STOPPED,        /* for any other error */
} ProofEnd;

/* Tells the story, and puts any stages in the report. If it refutes the candidate, it adds the
 * verdict and a witness, whose loop need not break the report's condition; else it sets the error.
 * It may choose the automaton's ids. It does not follow a move that is sure to take more steps than
 * the allowance, if the stages refute the candidate without it. */
ProofEnd prove(Automaton *automaton, uint64_t allowance, Report *report, Story *story,
               Error *error);

/* Whether the proof for this candidate's problem is told in chapters, and builds confusions. */
bool proof_builds_confusions(const Automaton *automaton);

/* Whether the candidate has numbered ids, and the theorem holds only for others. */
bool proof_excludes_ids(const Automaton *automaton);

/* For a proof that applies but was cut short. If the theorem says that it would have refuted the
 * condition, this adds that to the error. */
void proof_add_what_follows(Error *error, const Automaton *automaton, Progress progress);

#endif
