/* One pass over the states, with one set of reductions. It answers what the report leaves unknown.
 */
#ifndef COVERUP_CHECK_PASS_H
#define COVERUP_CHECK_PASS_H

#include "adversary/check/loops/cycles.h"
#include "confusion/report/report.h"

/* What passes hand on to each other, besides the report's coverage. Starts as {0}. */
typedef struct {
    Witness starvation; /* against the condition in question, once its loop has steps */
    uint64_t safety_states, progress_states; /* of the latest search of each kind */
    bool had_trial_run;
    Text growth; /* what the trial run found */
} PassFindings;

void pass_findings_free(PassFindings *findings);

typedef struct {
    CheckOptions options;
    uint64_t most_states;     /* that either search may expand */
    bool stops_at_starvation; /* even if the whole table is asked for */
} Plan;

typedef enum {
    PASS_DECIDED,   /* a fault is in the report, and a starvation in the findings */
    PASS_TOO_LARGE, /* it came to `most_states` */
    PASS_FAILED,    /* the Error says why; where a step failed, the report has VERDICT_ERROR */
} PassResult;

/* The search for progress goes through these again and again. */
typedef enum { PHASE_EXPLORE, PHASE_EXPLORE_MORE, PHASE_LOOK } Phase;

/* All that the pass has done is in here, so a checkpoint can hold it. */
typedef struct {
    Plan plan;
    PassFindings *findings;
    Report *report;
    Error *error;
    Model model;
    Space safety, progress; /* {0} unless under way */
    bool too_large;

    Phase phase;
    uint64_t quota; /* of states for progress, before the next look for loops */
    uint32_t tried; /* conditions, in this look */
    bool *clear;    /* by condition: no loop among the present states breaks it */
    LoopSearch loops;
} Pass;

/* The report has its candidate, and its coverage has its conditions. NULL if the candidate cannot
 * start. */
Pass *pass_new(Automaton *automaton, Plan plan, PassFindings *findings, Report *report,
               Error *error);
PassResult pass_run(Pass *pass);

/* After an ERROR_BUDGET: drops the states, and looks for something that grows. */
void pass_explain_size(Pass *pass);

void pass_free(Pass *pass); /* accepts NULL */

#endif
