/* The passes of one check. A first pass without the reductions for large searches settles small
 * cases, and gives the shortest witnesses. If the states are many, a second starts again with them.
 * If that finds a violation, a third looks for a shorter witness without them. */
#ifndef COVERUP_CHECK_PASSES_H
#define COVERUP_CHECK_PASSES_H

#include "adversary/check/pass.h"

typedef enum { PASS_SMALL, PASS_LARGE, PASS_SHORTER } PassKind;

struct Passes {
    Automaton *automaton;
    const CheckOptions *options;
    Report *report;
    Error *error;
    PassFindings findings;

    PassKind kind;
    Pass *pass;           /* NULL between two */
    bool starved_earlier; /* a starvation was found before the large pass */

    /* The last kind keeps its results apart, since it may find nothing. */
    Report shorter;
    PassFindings shorter_findings;
    Error shorter_error;
};

/* Opens the report, which is empty. `passes` must stay where it is. */
void passes_init(Passes *passes, Automaton *automaton, const CheckOptions *options, Report *report,
                 Error *error);
void passes_free(Passes *passes);

/* Makes the pass of the present kind. */
bool passes_open(Passes *passes);

/* Goes on from wherever they are. False if the Error has stopped them before a decision. */
bool passes_run(Passes *passes);

#endif
