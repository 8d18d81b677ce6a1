/* A state does not say in which order Python would have its dicts, or the lists made from its sets.
 * Where that may matter, a second search follows those orders, only for the warnings. */
#ifndef COVERUP_CHECK_ORDERS_H
#define COVERUP_CHECK_ORDERS_H

#include "adversary/check/options.h"
#include "confusion/report/report.h"

/* For the end of a check, whatever its result. Gives the report all warnings, and its format. */
void check_take_warnings(Automaton *automaton, const CheckOptions *options, Report *report);

#endif
