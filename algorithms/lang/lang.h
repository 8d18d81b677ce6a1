/* The .alg language, behind the automaton interface. docs/language.md is its manual. */
#ifndef COVERUP_LANG_H
#define COVERUP_LANG_H

#include "algorithms/automaton.h"

/* Compiles the bytes of a file, in any encoding that text_normalize knows. `path` is only shown in
 * errors, and gives the automaton its name. */
Automaton *lang_load(const char *path, const char *bytes, size_t length, const Setup *setup,
                     Budget *budget, Error *error);

/* As with Setup.plain, which must be set. It links neither the warnings nor the pass that finds
 * shortcuts. It does follow the flow of ids, because that says how they are read. */
Automaton *lang_load_plain(const char *path, const char *bytes, size_t length, const Setup *setup,
                           Budget *budget, Error *error);

/* Whether the candidate's own code does more with ids than compare them with each other, whatever
 * its reference does. The automaton was loaded with one. */
bool lang_looks_inside_ids(const Automaton *automaton);

/* For the lap proof: the machine that runs the automaton, or NULL for a plug-in. */
struct Machine *lang_machine(Automaton *automaton);

#endif
