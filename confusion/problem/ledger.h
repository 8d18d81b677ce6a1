/* What the specification remembers, as one value that is renumbered and renamed with the rest of a
 * state. It is [processes, linearizations], the first as the Problem packs them. */
#ifndef COVERUP_LEDGER_H
#define COVERUP_LEDGER_H

#include "confusion/problem/problem.h"

/* `atomic` adds atomicity to the safety of a problem that may be asked for it. */
Value ledger_initial(const Configuration *initial, bool atomic);

/* Both apply the specification itself, in a scratch configuration, and fail as it does. */
bool ledger_begin(Configuration *scratch, Value *ledger, uint32_t process, StepKind operation,
                  Value argument, Error *error);

/* Sets `ledger` to VALUE_UNSET if the operation is at fault, and `operation` to the one that
 * ended. */
bool ledger_end(Configuration *scratch, Value *ledger, uint32_t process, Value result,
                StepKind *operation, Error *error);

/* For atomicity: no register or process holds this Write value, so no Collect will return it. */
Value ledger_forget(Heap *heap, Value ledger, Value value);

#endif
