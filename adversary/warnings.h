/* The warnings that a search has met, and those that take more than one step to show. */
#ifndef COVERUP_ADVERSARY_WARNINGS_H
#define COVERUP_ADVERSARY_WARNINGS_H

#include "confusion/report/report.h"

/* Whether some run has carried the order of a set or dict across a step. */
bool orders_in_doubt(Automaton *automaton);

/* For a search that goes on from a checkpoint, which says that they were. */
void doubt_orders(Automaton *automaton);

/* Only while they are in doubt. In between, every run also follows those orders, and warns where
 * they matter. Its states and contents are opaque, and of no use afterwards. */
void follow_orders(Automaton *automaton, bool follow);

/* Follows orders that are in doubt through these steps. */
void follow_orders_along(Automaton *automaton, const Step *steps, size_t count);

/* For the end of a search. Follows orders that are in doubt through the report's witness and some
 * seeded runs. Then gives the report the automaton's warnings, and its format. */
void report_take_warnings(Report *report, Automaton *automaton);

#endif
