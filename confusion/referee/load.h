/* Loads the candidate that a report is about. For .alg that is the source inside. A report never
 * causes code to be loaded: for a plug-in the user names it in `plugin`, else NULL. */
#ifndef COVERUP_REFEREE_LOAD_H
#define COVERUP_REFEREE_LOAD_H

#include "algorithms/lang/lang.h"
#include "confusion/report/report.h"

typedef Automaton *SourceLoader(const char *path, const char *bytes, size_t length,
                                const Setup *setup, Budget *budget, Error *error);

Automaton *referee_load_with(SourceLoader *load, const Report *report, const char *plugin,
                             Budget *budget, Error *error);

/* With the shortcuts and the warnings. It is inline so that the referee links neither. */
static inline Automaton *referee_load(const Report *report, const char *plugin, Budget *budget,
                                      Error *error)
{
    return referee_load_with(lang_load, report, plugin, budget, error);
}

#endif
