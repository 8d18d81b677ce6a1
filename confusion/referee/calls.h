/* The operations of a run, as an observer of its calls and returns sees them. The referee judges
 * locks, tasks and objects from these, and not by what the Problem says. */
#ifndef COVERUP_REFEREE_CALLS_H
#define COVERUP_REFEREE_CALLS_H

#include "confusion/model/configuration.h"

#define NEVER_ENDS SIZE_MAX

typedef struct {
    Step invocation;
    Value argument;
    Value result;       /* None if it has none, or never ends */
    size_t first, last; /* the indexes of its steps; `last` may be NEVER_ENDS */
} Call;

/* It must stay where it is from calls_init to calls_free. */
typedef struct {
    Automaton *automaton;
    Call *items; /* in the order in which they began */
    size_t count, capacity;
    size_t *latest; /* by process: one more than the index of its latest call, or 0 */
    size_t steps;
    Roots roots;
} Calls;

void calls_init(Calls *calls, Automaton *automaton);
void calls_free(Calls *calls);

/* For each step of a run from the initial configuration, once it has been taken. */
void calls_note(Calls *calls, const Configuration *after, Step step);

/* NULL if the process has called nothing. */
const Call *calls_latest(const Calls *calls, uint32_t process);

static inline const Signature *call_signature(const Calls *calls, const Call *call)
{
    return &calls->automaton->interface.operations[step_operation(call->invocation)];
}

#endif
