/* Reads a file for what no run can show: objects that Python would share, types that only Python
 * tells apart, and slips. run/watch.h has the other warnings. */
#ifndef COVERUP_LANG_WARN_H
#define COVERUP_LANG_WARN_H

#include "algorithms/automaton.h"
#include "algorithms/lang/parse/syntax.h"

/* Fills `automaton->warnings`, and changes nothing else. The file has loaded without an error. */
void find_warnings(Automaton *automaton, const Node *file, Source *source);

#endif
