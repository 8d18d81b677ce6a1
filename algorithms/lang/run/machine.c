/* The machine's storage, and its accounts with the limits and the budget. */
#include "algorithms/lang/run/machine.h"

#include "support/allocate.h"

#include <string.h>

enum { LONGEST_SHOWN = 200 };

void machine_open(Machine *machine, const Program *program, Automaton *automaton, Source *source)
{
    *machine = (Machine){.program = program,
                         .automaton = automaton,
                         .source = source,
                         .heap = automaton->heap,
                         .uses_labels = program->uses_labels};
    for (size_t i = 0; i < program->length; i++)
        machine->uses_labels |= instruction_makes_class(&program->code[i]);
    machine->slots = NEW(Value, program->slot_count);
    machine->cursors = NEW(Cursor, program->slot_count);
    machine->call_space = NEW(uint32_t, 2 * (program->function_count + MAX_CALL_DEPTH));
    machine->layout = NEW(SlotIndex, program->slot_count);
    machine->known_results = NEW(KnownResult, KNOWN_RESULT_COUNT);
    for (size_t i = 0; i < program->slot_count; i++) {
        machine->slots[i] = program->slots[i].value;
        machine->cursors[i].united = VALUE_NONE;
    }
}

void machine_close(Machine *machine)
{
    for (size_t i = 0; machine->cursors && i < machine->program->slot_count; i++)
        release(machine->cursors[i].buffer.items);
    release(machine->slots);
    release(machine->cursors);
    release(machine->call_space);
    release(machine->layout);
    release(machine->state.items);
    release(machine->saved.items);
    release(machine->declared.items);
    release(machine->known_results);
    release(machine->scratch.items);
    release(machine->spare.items);
    text_free(&machine->shown[0]);
    text_free(&machine->shown[1]);
}

void machine_mark(Heap *heap, const Machine *machine)
{
    const Transition *transition = machine->transition;

    heap_mark(heap, machine->slots, machine->program->slot_count);
    for (size_t i = 0; i < machine->program->slot_count; i++) {
        heap_mark(heap, machine->cursors[i].buffer.items, machine->cursors[i].buffer.count);
        heap_mark(heap, &machine->cursors[i].united, 1);
    }
    heap_mark(heap, machine->saved.items, machine->saved.count);
    heap_mark(heap, machine->declared.items, machine->declared.count);
    for (const KnownResult *known = machine->latest; known < machine->latest + KNOWN_OPERATIONS;
         known++)
        heap_mark(heap, (Value[]){known->left, known->right, known->result}, 3);
    if (transition)
        heap_mark(heap, (Value[]){transition->input, transition->state, transition->result}, 3);

    /* The hash table keeps nothing alive, so it cannot outlast a collection. */
    memset(machine->known_results, 0, sizeof(KnownResult) * KNOWN_RESULT_COUNT);
}

const char *machine_show(Machine *machine, Value value)
{
    Text text = machine->shown[1];

    machine->shown[1] = machine->shown[0];
    machine->shown[0] = text;
    text_clear(&machine->shown[0]);
    value_print(&machine->shown[0], value, LONGEST_SHOWN);
    return text_string(&machine->shown[0]);
}

void machine_needs_format_3(Machine *machine)
{
    if (machine->automaton->format < 3)
        machine->automaton->format = 3;
}

void machine_account(Machine *machine)
{
    int64_t work = machine->granted - machine->fuel;

    machine->granted = machine->fuel = 0;
    machine->used += work;
    if (machine->used > MAX_LOCAL_INSTRUCTIONS)
        MACHINE_FAIL(machine,
                     "is this an endless loop? To wait for another process, read a register again",
                     "more than %d local instructions without a step, which is the limit",
                     MAX_LOCAL_INSTRUCTIONS);
    if (!budget_work(machine->source->budget, (uint64_t)work, machine->source->error))
        source_escape(machine->source);
}
