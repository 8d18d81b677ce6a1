/* Explores every run of a candidate, up to renumbering. docs/internals/check.md says how. */
#ifndef COVERUP_CHECK_H
#define COVERUP_CHECK_H

#include "adversary/check/options.h"
#include "confusion/report/report.h"

/* Fills an empty report: holds, a witness that the referee has accepted, or inconclusive. A budget
 * with no limit on memory gets the default. Free the report whatever the result. If a budget ends
 * after a starvation was found, that is the verdict, and `error` holds the ERROR_BUDGET though the
 * result is true.
 *
 * It fails with an ERROR_INPUT if the options do not suit the candidate, and with an
 * ERROR_CANDIDATE if the candidate does. Where a step of the candidate fails, the report has the
 * verdict VERDICT_ERROR and the run that ends with that step. */
bool check(Automaton *automaton, const CheckOptions *options, Report *report, Error *error);

/* What `check` asks first, for a caller that has something to prepare. */
bool check_options_suit(const Automaton *automaton, const CheckOptions *options, Error *error);

#endif
