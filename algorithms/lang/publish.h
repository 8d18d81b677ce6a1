/* Stages that fill in the automaton from what the top level has left. */
#ifndef COVERUP_LANG_PUBLISH_H
#define COVERUP_LANG_PUBLISH_H

#include "algorithms/lang/interpreter.h"

void publish_settings(Interpreter *candidate); /* the parameters and the registers */
void publish_operations(Interpreter *candidate);

/* `values` and `callers`, of the candidate or its reference. After publish_operations. */
void publish_calls(Interpreter *interpreter);

#endif
