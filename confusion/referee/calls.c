#include "confusion/referee/calls.h"

#include "support/allocate.h"

#include <assert.h>

static void mark_calls(Heap *heap, const void *owner)
{
    const Calls *calls = owner;

    for (size_t i = 0; i < calls->count; i++)
        heap_mark(heap, (Value[]){calls->items[i].argument, calls->items[i].result}, 2);
}

void calls_init(Calls *calls, Automaton *automaton)
{
    *calls = (Calls){automaton, .latest = NEW(size_t, automaton->processes)};
    heap_add_roots(automaton->heap, &calls->roots, mark_calls, calls);
}

void calls_free(Calls *calls)
{
    heap_remove_roots(&calls->roots);
    release(calls->items);
    release(calls->latest);
}

void calls_note(Calls *calls, const Configuration *after, Step step)
{
    if (step_is_invocation(step)) {
        uint64_t writes = after->processes[step.process].writes - (step.kind == STEP_WRITE);
        Value argument = automaton_input(calls->automaton, step.process, (StepKind)step.kind,
                                         step.operand, NULL, writes);

        RESERVE(calls->items, calls->capacity, calls->count + 1);
        calls->items[calls->count++] = (Call){step, argument, VALUE_NONE, calls->steps, NEVER_ENDS};
        calls->latest[step.process] = calls->count;
    }
    if (step.ends) {
        assert(calls->latest[step.process] > 0);
        Call *call = &calls->items[calls->latest[step.process] - 1];

        call->last = calls->steps;
        call->result = call_signature(calls, call)->has_result ? after->result : VALUE_NONE;
    }
    calls->steps++;
}

const Call *calls_latest(const Calls *calls, uint32_t process)
{
    return calls->latest[process] ? &calls->items[calls->latest[process] - 1] : NULL;
}
