/* Decides step by step whether the operations so far are those of a linearizable snapshot.
 *
 * It keeps the set of all ways in which they can have taken effect. One such linearization is
 * [memory, seen]: the set of each process's latest Write value to have taken effect, and the set of
 * pairs [id, memory] for the running Collects that have. The history is linearizable exactly as
 * long as one is left. */
#ifndef COVERUP_LINEARIZATIONS_H
#define COVERUP_LINEARIZATIONS_H

#include "confusion/problem/state.h"

Value linearizations_initial(Heap *heap);

/* Adds all that come from letting running operations take effect. For after an invocation. */
Value linearizations_extend(const Configuration *configuration, Value linearizations);

/* Both keep those in which the operation has taken effect. `returned` is a set of Write values. */
Value linearizations_end_write(Heap *heap, Value linearizations, Value value);
Value linearizations_end_collect(Heap *heap, Value linearizations, uint32_t process,
                                 Value returned);

/* Drops those in which a running Collect has to return this value, which nobody holds any more.
 * Otherwise a slow Collect would make the set grow with every Write. */
Value linearizations_forget(Heap *heap, Value linearizations, Value value);

#endif
