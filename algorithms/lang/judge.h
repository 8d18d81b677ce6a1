/* The judge of a task or an object: the file that holds its `allowed` or `Specification`, compiled
 * once more as a process whose operations are those functions. The state of that process is the
 * state of the sequential object. */
#ifndef COVERUP_LANG_JUDGE_H
#define COVERUP_LANG_JUDGE_H

#include "algorithms/lang/interpreter.h"

/* Sets `judge`, if the problem needs one. `asker` is the candidate or its reference. */
bool judge_load(Interpreter *asker, Interpreter **judge, Error *error);

/* Sets each operation's `same_for_all`. */
void judge_publish(Interpreter *judge);

/* As in AutomatonOps. */
bool judge_allowed(Interpreter *judge, Value inputs, Value outputs, Value *objection, Error *error);

#endif
