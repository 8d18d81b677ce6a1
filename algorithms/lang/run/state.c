/* A process between steps, as one list:
 *
 *   - a number that holds the pending instruction and its register or count of options;
 *   - what an update stores, or the options of a choose;
 *   - for each function in progress that several places call, the place, innermost first;
 *   - the live top-level variables, then the live slots of each function, outermost first;
 *   - the slots that recursive calls have saved, which the line before leaves out. */
#include "algorithms/lang/run/containers.h"

#include <assert.h>

enum { OPERAND_BITS = 24 };

static bool has_content(const Instruction *step)
{
    return step->opcode == OP_UPDATE || step->opcode == OP_CHOOSE;
}

static const Instruction *pending_step(const Program *program, Value state)
{
    return &program->code[value_number(value_items(state)[0]) >> OPERAND_BITS];
}

Pending state_pending(const Program *program, Value state)
{
    static const StepKind kinds[] = {STEP_IDLE, STEP_READ, STEP_UPDATE, STEP_SNAPSHOT, STEP_CHOOSE};
    const Instruction *step = pending_step(program, state);
    const Value *items = value_items(state);

    return (Pending){.kind = kinds[step->opcode - OP_IDLE],
                     .operand = (uint32_t)(value_number(items[0]) & ((1 << OPERAND_BITS) - 1)),
                     .content = has_content(step) ? items[1] : VALUE_NONE,
                     .line = step->stop->line};
}

static SlotIndex *list_word(SlotIndex *next, const Frame *frame, size_t word, uint64_t live)
{
    for (; live; live &= live - 1)
        *next++ = frame->slots[word * 64 + (size_t)__builtin_ctzll(live)];
    return next;
}

static SlotIndex *list_locals(SlotIndex *next, const Program *program, const Stop *stop)
{
    const Frame *frame = &program->functions[stop->function].frame;

    for (size_t word = 0; word < frame_words(frame); word++)
        next = list_word(next, frame, word, stop->locals[word]);
    return next;
}

/* Lists the live slots in `machine->layout`, and counts them. */
static size_t lay_out(Machine *machine, const Stop *innermost)
{
    const Program *program = machine->program;
    SlotIndex *next = machine->layout;

    for (size_t word = 0; word < frame_words(&program->globals); word++) {
        uint64_t live = 0;
        for (const uint32_t *call = machine->calls_end; call > machine->calls;) {
            const Stop *stop = program->code[*--call].stop;
            live = stop->needed[word] | (stop->needed_or_kept[word] & live);
        }
        live = innermost->needed[word] | (innermost->needed_or_kept[word] & live);
        next = list_word(next, &program->globals, word, live);
    }
    for (const uint32_t *call = machine->calls_end; call > machine->calls;)
        if (!program->code[*--call].recursive)
            next = list_locals(next, program, program->code[*call].stop);
    return (size_t)(list_locals(next, program, innermost) - machine->layout);
}

static Value save_slot(Machine *machine, SlotIndex slot)
{
    SlotKind kind = machine->program->slots[slot].kind;
    Value value = machine->slots[slot];
    Cursor *cursor = &machine->cursors[slot];

    if (kind == SLOT_BUILDER)
        return builder_finish(machine, cursor);
    if (kind == SLOT_ITERATOR)
        return make_list(machine, value_items(value) + cursor->position,
                         value_count(value) - cursor->position);
    return value;
}

static void restore_slots(Machine *machine, const Value *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        SlotIndex slot = machine->layout[i];
        SlotKind kind = machine->program->slots[slot].kind;
        machine->slots[slot] = values[i];
        if (kind == SLOT_ITERATOR)
            machine->cursors[slot].position = 0;
        if (kind == SLOT_BUILDER)
            builder_resume(machine, &machine->cursors[slot], values[i]);
    }
}

static size_t lay_out_caller(Machine *machine, const Instruction *call)
{
    return (size_t)(list_locals(machine->layout, machine->program, call->stop) - machine->layout);
}

void state_push_caller(Machine *machine, const Instruction *call)
{
    size_t live = lay_out_caller(machine, call);
    Value *items = buffer_room(machine, &machine->saved, machine->saved.count + live);

    for (size_t i = 0; i < live; i++) {
        Value value = save_slot(machine, machine->layout[i]);
        items[machine->saved.count++] = value;
    }
    machine_charge(machine, live);
}

void state_pop_caller(Machine *machine, const Instruction *call)
{
    size_t live = lay_out_caller(machine, call);

    assert(live <= machine->saved.count);
    machine->saved.count -= live;
    restore_slots(machine, buffer_room(machine, &machine->saved, 0) + machine->saved.count, live);
}

Value state_save(Machine *machine, uint32_t operand, Value content)
{
    const Program *program = machine->program;
    const Instruction *step = machine->instruction;
    size_t live = lay_out(machine, step->stop), count = 0;
    size_t depth = (size_t)(machine->calls_end - machine->calls);
    Value *items = buffer_room(machine, &machine->state, 2 + depth + live + machine->saved.count);

    items[count++] = value_small((int64_t)(step - program->code) << OPERAND_BITS | operand);
    if (has_content(step))
        items[count++] = content;
    for (const uint32_t *call = machine->calls; call < machine->calls_end; call++)
        if (program->functions[program->code[*call].callee].call_count > 1)
            items[count++] = value_small(*call);
    for (size_t i = 0; i < live; i++)
        items[count++] = save_slot(machine, machine->layout[i]);
    for (size_t i = 0; i < machine->saved.count; i++)
        items[count++] = machine->saved.items[i];
    machine_charge(machine, count + depth);
    return value_list(machine->heap, items, count);
}

/* Sets the calls in progress, and returns the values of the live slots. */
static const Value *restore_calls(Machine *machine, Value state, const Instruction *step)
{
    const Program *program = machine->program;
    const Value *next = value_items(state) + 1 + has_content(step);

    machine->calls = machine->calls_end =
        machine->call_space + program->function_count + MAX_CALL_DEPTH;
    for (uint32_t index = step->stop->function; index != 0;) {
        const Function *function = &program->functions[index];
        uint32_t call =
            function->call_count > 1 ? (uint32_t)value_number(*next++) : function->last_call;
        *machine->calls_end++ = call;
        index = program->code[call].stop->function;
    }
    return next;
}

const Instruction *state_restore(Machine *machine, Value state)
{
    const Instruction *step = machine->instruction = pending_step(machine->program, state);
    const Value *values = restore_calls(machine, state, step);
    size_t live = lay_out(machine, step->stop);

    restore_slots(machine, values, live);
    machine->saved.count = 0;
    for (values += live; values < value_items(state) + value_count(state); values++) {
        Value *items = buffer_room(machine, &machine->saved, machine->saved.count + 1);
        items[machine->saved.count++] = *values;
    }
    return step;
}

void state_variables(Machine *machine, Value state, VariableVisitor *visit, void *context)
{
    const Instruction *step = pending_step(machine->program, state);
    const Value *values = restore_calls(machine, state, step);
    size_t live = lay_out(machine, step->stop);

    for (size_t i = 0; i < live; i++) {
        const char *name = machine->program->slots[machine->layout[i]].name;
        if (name && values[i] != VALUE_UNSET)
            visit(context, name, values[i]);
    }
}
