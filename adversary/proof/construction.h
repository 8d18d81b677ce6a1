/* The lower-bound proof as a program. docs/internals/proof.md goes through it. */
#ifndef COVERUP_CONSTRUCTION_H
#define COVERUP_CONSTRUCTION_H

#include "confusion/report/story.h"

typedef enum {
    CONSTRUCTION_REFUTED,
    CONSTRUCTION_DOES_NOT_APPLY, /* to these ids, or to these values of a stable set */
    CONSTRUCTION_OUT_OF_STEPS,   /* or of local instructions */
    CONSTRUCTION_STOPPED,        /* for any other error */
} ConstructionEnd;

/* For at most as many registers as processes. Puts the stages in the report. If it refutes the
 * candidate, it adds the verdict and a witness in which at most two processes loop; else it sets
 * the error. It may choose the automaton's ids. */
ConstructionEnd construct(Automaton *automaton, Report *report, Story *story, Error *error);

#endif
