/* Decides whether the ids are opaque or the numbers 0 to n - 1. */
#ifndef COVERUP_LANG_IDS_H
#define COVERUP_LANG_IDS_H

#include "algorithms/lang/interpreter.h"

/* Runs the candidate's top level and publishes its settings, since a trial run may have to decide.
 * Sets `numbered_ids`, `uses_id_values` and `symmetric`. `asker` is the candidate or its reference.
 */
bool start_with_ids(Interpreter *candidate, const Interpreter *asker, Error *error);

#endif
