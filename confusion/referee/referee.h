/* Checks a report by plain replay. docs/internals/referee.md says what it shares with the searches.
 * A false claim is an ERROR_REJECTED that names the first place that fails. */
#ifndef COVERUP_REFEREE_H
#define COVERUP_REFEREE_H

#include "confusion/referee/confusion.h"
#include "confusion/referee/load.h"

/* Holds the evidence to the verdict, the victim and the progress condition. The evidence is the
 * witness, or for a dilemma the confusion. On success it has marked `ends` on the witness's steps
 * and written the report's summary. */
bool referee_witness(Report *report, Automaton *automaton, Error *error);

/* Loads the candidate plainly, and does that and referee_confusion, for a stranger's report.
 * `count` is NULL to skip a confusion that the verdict does not rest on. A report with no evidence
 * is an ERROR_BUDGET, which gives no verdict. A budget that limits neither steps nor time gets a
 * limit on work, in proportion to the steps to replay. */
bool referee_report(Report *report, const char *plugin, Budget *budget, CornerCount *count,
                    Error *error);

#endif
