/* Makes witnesses of what a search found, and puts them before the referee. That is a finite job,
 * and no budget or Ctrl-C stops it: a violation, once found, is never lost. */
#ifndef COVERUP_CHECK_EVIDENCE_H
#define COVERUP_CHECK_EVIDENCE_H

#include "adversary/check/loops/cycles.h"
#include "confusion/report/report.h"

/* For a search that stopped at a fault or a failing step. Gives the report its verdict and
 * witness. For a failing step it returns false, and the space's Error is the candidate's. */
bool evidence_of_fault(const Space *space, Report *report);

/* Fills an empty witness against this condition. The report lends its candidate. */
bool evidence_of_cycle(const Space *space, const Cycle *cycle, Progress progress, Report *report,
                       Witness *witness);

/* Makes the report a starvation or a deadlock, and moves the witness into it. */
bool evidence_adopt_starvation(Automaton *automaton, Report *report, Witness *witness,
                               Error *error);

#endif
