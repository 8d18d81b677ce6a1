/* A candidate's warnings. Some come from its text, and others from its runs. */
#ifndef COVERUP_WARNINGS_H
#define COVERUP_WARNINGS_H

#include "algorithms/automaton.h"

/* Only those at the first places are kept. */
enum { MOST_WARNINGS = 100 };

/* Copies the warning. A place keeps one, and which does not depend on the order of the calls. */
void warnings_add(Automaton *automaton, const Warning *warning);

#endif
