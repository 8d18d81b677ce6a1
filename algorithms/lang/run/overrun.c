#include "algorithms/lang/run/overrun.h"

#include "algorithms/lang/run/operators.h"
#include "support/allocate.h"

static bool is_decided(Machine *machine, const Overrun *overrun)
{
    const Buffer *elements = &machine->cursors[overrun->builder].buffer;
    Value sought = machine->slots[overrun->sought];

    for (size_t i = 0; i < elements->count; i++) {
        Value element = elements->items[i];
        if (overrun->until != UNTIL_EQUAL
                ? is_true(element) == (overrun->until == UNTIL_TRUE)
                : element == sought ||
                      (machine->uses_labels && equal_without_labels(machine, element, sought)))
            return true;
    }
    return false;
}

/* In a loop over a set, Python might have met the failure first. So might a renamed run,
 * also in a loop over a dict by id, or over a list that was made from either. */
static bool is_in_unordered_loop(const Machine *machine, const Overrun *overrun, uint32_t place)
{
    const Instruction *code = machine->program->code;
    bool renames = machine->program->symmetric && !machine->automaton->numbered_ids;

    for (uint32_t i = overrun->begin; i < place; i++)
        if (code[i].opcode == OP_NEXT && code[i].jump > place &&
            (value_type(machine->slots[code[i].operands[0]]) == TYPE_SET ||
             (renames && code[i].variant == NEXT_IN_ORDER_OF_IDS)))
            return true;
    return false;
}

/* Finds the innermost generator that has gone too far, and how many calls lie inside it. A
 * recursive call has saved its caller's builders, and those are not looked at. */
static const Overrun *find_overrun(Machine *machine, size_t *calls)
{
    const Program *program = machine->program;
    uint32_t place = (uint32_t)(machine->instruction - program->code);

    for (*calls = 0;; place = machine->calls[(*calls)++]) {
        bool saved = *calls > 0 && program->code[place].recursive;
        for (size_t i = 0; i < program->overrun_count && !saved; i++) {
            const Overrun *overrun = &program->overruns[i];
            if (overrun->begin < place && place < overrun->end && is_decided(machine, overrun) &&
                !is_in_unordered_loop(machine, overrun, place))
                return overrun;
        }
        if (machine->calls + *calls == machine->calls_end)
            return NULL;
    }
}

bool machine_has_overrun(Machine *machine)
{
    size_t calls;

    return !machine->driver && find_overrun(machine, &calls) != NULL;
}

const Instruction *overrun_recover(Machine *machine)
{
    const Instruction *code = machine->program->code;
    Source *source = machine->source;
    size_t calls;
    const Overrun *overrun = find_overrun(machine, &calls);

    if (!overrun)
        source_abandon(source);
    for (; calls > 0; calls--, machine->calls++)
        if (code[*machine->calls].recursive)
            state_pop_caller(machine, &code[*machine->calls]);
    while (source->mistake_count > 0)
        release(source->mistakes[--source->mistake_count].text);
    machine->id_as_number = machine->automaton->beyond_limits = false;

    /* The readers of older formats fail here. */
    if (machine->automaton->format < 3)
        machine->automaton->format = 3;
    return code + overrun->end;
}
