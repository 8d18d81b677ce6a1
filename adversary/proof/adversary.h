/* What the parts of a proof share: one run, which starts at a corner of the trees in play. A proof
 * that builds no confusion has one corner, the initial configuration. */
#ifndef COVERUP_ADVERSARY_H
#define COVERUP_ADVERSARY_H

#include "adversary/proof/tree.h"
#include "confusion/model/run.h"
#include "confusion/report/story.h"

/* Each "must" of the proof either happens, or fails and so refutes the candidate. */
typedef enum {
    PROCEED,
    REFUTED,        /* the report has the witness */
    STOPPED,        /* the error says why */
    DOES_NOT_APPLY, /* the candidate is outside the theorem, or withstood the proof: see the error
                     */
} Outcome;

#define TRY(move)                                                                                  \
    do {                                                                                           \
        Outcome tried = (move);                                                                    \
        if (tried != PROCEED)                                                                      \
            return tried;                                                                          \
    } while (0)

#define STOP(adversary, kind, ...) (error_set((adversary)->error, (kind), __VA_ARGS__), STOPPED)

#define OUT_OF_REACH(adversary, ...)                                                               \
    (error_set((adversary)->error, ERROR_BUDGET, __VA_ARGS__), DOES_NOT_APPLY)

typedef struct {
    Automaton *automaton;
    Report *report;
    Story *story;
    Error *error;
    uint64_t allowance;    /* in steps: a move that is sure to take more is not followed */
    bool beyond_allowance; /* that is why it stopped */

    Tree old, moved; /* `moved` is {0} but from beta to delta */

    /* The run: it starts in `origin`, which is a corner of `tree`. */
    const Tree *tree;
    uint32_t *corner;
    Configuration *origin;
    Run run;
    uint32_t hidden; /* the process whose steps nobody else has seen, or NOBODY */

    Fork fork; /* the latest */
    Text name; /* for scene.h */
} Adversary;

/* Begins again from the initial configuration, with no confusion. */
Outcome adversary_start(Adversary *adversary);
void adversary_free(Adversary *adversary);

/* Starts a run at the corner that leaves this register uncovered; NO_REGISTER if S is empty. */
void start_at_corner(Adversary *adversary, const Tree *tree, uint32_t uncovered);

/* `judgement` may be NULL. */
Outcome take_step(Adversary *adversary, Step step, Judgement *judgement);

/* The process takes the step that it would take if left to itself. */
Outcome take_next_step(Adversary *adversary, uint32_t process);

static inline uint32_t covered_by(const Adversary *adversary, uint32_t process)
{
    return configuration_covered(adversary->run.now, process);
}

/* From the initial configuration to the run's first `count` steps. */
Schedule whole_schedule(const Adversary *adversary, size_t count);

/* Makes the run so far the witness of this verdict, and returns REFUTED. */
Outcome refute_by_run(Adversary *adversary, Verdict verdict, uint32_t victim);

/* The run as all but the hidden process see it. */
Schedule visible_steps(const Adversary *adversary);

/* Makes the run so far one side of the adversary's fork on this process. */
void keep_fork_side(Adversary *adversary, uint32_t process, int side);

/* Lemma 8 with the adversary's fork. */
Outcome extend_by_fork(Adversary *adversary, Tree *tree);

#endif
