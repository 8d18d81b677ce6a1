/* --python: runs the candidate under the installed python3 as well, and compares each step. */
#ifndef COVERUP_PYTHON_H
#define COVERUP_PYTHON_H

#include "cli/command.h"
#include "confusion/report/report.h"

/* For before a search, so that its work is not lost. It runs nothing of the candidate. */
bool python_is_installed(Error *error);

/* On the report's witness, and on a sample of schedules that --seed picks. Fails with the first
 * step that differs. Otherwise it says on standard error how much it has compared. */
bool python_compare(const Arguments *arguments, Automaton *automaton, const Report *report,
                    Error *error);

#endif
