/* The instruction loop. The heap is collected only between instructions, where every value in use
 * is in a slot or a builder. */
#include "algorithms/lang/run/builtins.h"
#include "algorithms/lang/run/containers.h"
#include "algorithms/lang/run/operators.h"
#include "algorithms/lang/run/overrun.h"
#include "algorithms/lang/run/shortcuts.h"

#include <string.h>

/* Instructions between two looks at the budget and the heap. */
enum { FUEL = 4096 };

static void refuel(Machine *machine)
{
    machine_account(machine);
    heap_poll(machine->heap);

    int64_t left = MAX_LOCAL_INSTRUCTIONS - machine->used;
    machine->granted = machine->fuel = left < FUEL ? left : FUEL;
}

static _Noreturn void refuse_unassigned(Machine *machine, SlotIndex slot)
{
    MACHINE_FAIL(machine,
                 "assign it on every path that leads here; only top-level variables are kept "
                 "between calls",
                 "`%.60s` has no value yet", machine->program->slots[slot].name);
}

static _Noreturn void refuse_assertion(Machine *machine, Value message)
{
    bool explained = message != VALUE_UNSET;

    MACHINE_FAIL(machine, "the candidate's own `assert` does not hold in this run",
                 "assertion failed%s%s", explained ? ": " : "",
                 explained ? machine_show(machine, message) : "");
}

static Value run_builtin(Machine *machine, const Instruction *call)
{
    const SlotIndex *operands = call->operands;
    Value arguments[] = {machine->slots[operands[0]], machine->slots[operands[1]],
                         machine->slots[operands[2]], machine->slots[operands[3]]};

    if (call->builtin->apply)
        return call->builtin->apply(machine, arguments);

    Span span = {0};
    if (machine->program->slots[operands[0]].kind == SLOT_BUILDER) {
        Buffer *buffer = &machine->cursors[operands[0]].buffer;
        span = (Span){buffer->items, buffer->count};
        buffer->count = 0;
    } else if (arguments[0] != VALUE_UNSET) {
        span = elements_of(machine, arguments[0]);
    }
    machine_charge(machine, span.count);
    return call->builtin->consume(machine, span, arguments[1]);
}

static inline Value fetch_indexed(Machine *machine, Value container, Value index)
{
    /* For anything but a small natural number, this is beyond every list. */
    uint64_t position = index - value_small(0);

    if (value_type(container) == TYPE_LIST && position < value_count(container))
        return value_items(container)[position];
    return element_at(machine, container, index);
}

static bool fetch_element(Machine *machine, const Instruction *next)
{
    Value sequence = machine->slots[next->operands[0]];
    Cursor *cursor = &machine->cursors[next->operands[0]];

    if (cursor->position == value_count(sequence))
        return false;
    cursor->filled = machine->cursors[next->operands[1]].buffer.count;
    machine->slots[next->result] = value_items(sequence)[cursor->position++];
    return true;
}

/* The cells of a snapshot are mostly equal to their neighbours. */
static void repeat_element(Machine *machine, const Instruction *repeat)
{
    Value sequence = machine->slots[repeat->operands[0]];
    Cursor *cursor = &machine->cursors[repeat->operands[0]];
    size_t equal = run_length(value_items(sequence) + cursor->position - 1,
                              value_count(sequence) - cursor->position + 1) -
                   1;

    if (equal > 0) {
        cursor->position += (uint32_t)equal;
        machine_charge(machine, equal);
        builder_repeat(machine, &machine->cursors[repeat->operands[1]], cursor->filled, equal);
    }
}

static bool fetch_number(Machine *machine, const Instruction *count)
{
    Value *counter = &machine->slots[count->operands[0]];
    int64_t number = value_number(*counter), following;
    int64_t stop = value_number(machine->slots[count->operands[1]]);
    int64_t step = value_number(machine->slots[count->operands[2]]);

    if (step > 0 ? number >= stop : number <= stop)
        return false;
    machine->slots[count->result] = *counter;
    if (__builtin_add_overflow(number, step, &following))
        following = stop;
    *counter = value_int(machine->heap, following);
    return true;
}

static uint32_t enter(Machine *machine, const Instruction *call)
{
    const Function *callee = &machine->program->functions[call->callee];

    if (call->recursive && machine->calls_end - machine->calls >= MAX_CALL_DEPTH)
        MACHINE_OUTGROWN(machine,
                         "does the recursion end? To try again and again, write a `while` loop",
                         "calls are nested more than %d deep, which is the limit", MAX_CALL_DEPTH);
    if (call->recursive)
        state_push_caller(machine, call);
    *--machine->calls = (uint32_t)(call - machine->program->code);
    for (size_t i = 0; i < callee->unassigned.count; i++)
        machine->slots[callee->unassigned.slots[i]] = VALUE_UNSET;
    machine_charge(machine, callee->unassigned.count);
    return callee->entry;
}

/* Returns the instruction after the call. */
static const Instruction *leave(Machine *machine, Value result)
{
    const Instruction *call = machine->program->code + *machine->calls++;

    if (call->recursive)
        state_pop_caller(machine, call);
    machine->slots[call->result] = result;
    return call + 1;
}

static Value declare_register(Machine *machine, Value initial)
{
    Buffer *declared = &machine->declared;

    if (declared->count == MAX_REGISTERS)
        MACHINE_FAIL(machine, "lower -n or a parameter",
                     "the file declares more than %d registers, which is the limit", MAX_REGISTERS);
    buffer_room(machine, declared, declared->count + 1)[declared->count] =
        initial == VALUE_UNSET ? VALUE_NONE : initial;
    return VALUE_REGISTER | declared->count++;
}

/* The number of the register that a step names. */
static uint32_t machine_register(Machine *machine, Value name)
{
    uint32_t registers = machine->automaton->registers;

    if (value_is_register(name))
        return register_index(name);
    if (machine->instruction->variant == STEP_AS_METHOD)
        refuse_register(machine, name, "the value before the dot");

    int64_t number = require_integer(machine, name, "a register's number");
    if (number < 0 || number >= registers)
        MACHINE_FAIL(
            machine,
            source_hint(machine->source,
                        "the registers are numbered 0 to %u; %s how many there are", registers - 1,
                        machine->program->declares_registers ? "the calls of register() set"
                                                             : "`registers = ...` or -m sets"),
            "register %s is out of range", machine_show(machine, name));
    return (uint32_t)number;
}

Value machine_stop(Machine *machine, const Instruction *step)
{
    Value first = machine->slots[step->operands[0]];

    if (step->opcode == OP_READ || step->opcode == OP_UPDATE)
        return state_save(machine, machine_register(machine, first),
                          machine->slots[step->operands[1]]);
    if (step->opcode != OP_CHOOSE)
        return state_save(machine, 0, VALUE_NONE);

    Value options = list_of(machine, first);
    if (value_count(options) == 0)
        MACHINE_FAIL(machine, "test first that it is not empty",
                     "choose() has nothing to choose from");
    return state_save(machine, value_count(options), options);
}

/* Returns the next instruction, or NULL if this one has still to run. */
static inline const Instruction *take_shortcut(Machine *machine, const Instruction *now)
{
    if (now->action == SHORTCUT_NEXT)
        return shortcut_next(machine, now);
    if (now->action == SHORTCUT_COUNT) {
        shortcut_count(machine, now);
        return NULL;
    }
    machine->effects++;
    machine->last_effect = now;
    switch (now->action) {
    case SHORTCUT_ENUMERATE:
        return shortcut_enumerate(machine, now);
    case SHORTCUT_UNITE:
        return shortcut_unite(machine, now);
    case SHORTCUT_BEGIN_SET:
        builder_begin(&machine->cursors[now->result], TYPE_SET);
        return now + 1;
    case SHORTCUT_FINISH_SET:
        machine->slots[now->result] = builder_finish(machine, &machine->cursors[now->operands[0]]);
        return now + 1;
    default:
        return NULL;
    }
}

#define A slots[now->operands[0]]
#define B slots[now->operands[1]]
#define C slots[now->operands[2]]
#define D slots[now->operands[3]]
#define RESULT slots[now->result]

/* Runs up to the next step, or only one instruction. Returns where it has come to. */
static inline __attribute__((always_inline)) const Instruction *
run(Machine *machine, const Instruction *next, bool only_one)
{
    const Instruction *code = machine->program->code;
    Transition *transition = machine->transition;
    Value *slots = machine->slots;

    do {
        const Instruction *now = machine->instruction = next++;
        if (!only_one && --machine->fuel < 0)
            refuel(machine);

        unsigned action = only_one ? now->opcode : now->action;
        if (!only_one && action >= SHORTCUT_EFFECT) {
            const Instruction *following = take_shortcut(machine, now);
            if (following) {
                next = following;
                continue;
            }
            action = now->opcode;
        }
        switch ((Opcode)action) {
        case OP_MOVE:
            RESULT = A;
            break;
        case OP_CHECK:
            if (A == VALUE_UNSET)
                refuse_unassigned(machine, now->operands[0]);
            break;
        case OP_ARITHMETIC:
            RESULT = apply_arithmetic(machine, (Operator)now->variant, A, B);
            break;
        case OP_COMPARE:
            RESULT = value_small(apply_comparison(machine, (Operator)now->variant, A, B));
            break;
        case OP_UNARY:
            RESULT = apply_unary(machine, (Operator)now->variant, A);
            break;
        case OP_NOT:
            RESULT = value_small(!is_true(A));
            break;
        case OP_INDEX:
            RESULT = fetch_indexed(machine, A, B);
            break;
        case OP_SLICE:
            RESULT = slice_of(machine, A, B, C, D);
            break;
        case OP_REPLACE:
            RESULT = with_element(machine, A, B, C);
            break;
        case OP_UNPACK:
            RESULT = unpacked(machine, A, value_number(B));
            break;
        case OP_OWNER:
            RESULT = owner_of(machine, A);
            break;
        case OP_FIELD:
            RESULT = field_of(machine, A, B);
            break;
        case OP_DECLARE:
            RESULT = declare_register(machine, A);
            break;
        case OP_BUILTIN:
            RESULT = run_builtin(machine, now);
            break;
        case OP_FRESH:
            RESULT = value_stamp(transition->process, STAMP_TAG, ++transition->tags);
            break;
        case OP_BEGIN:
            builder_begin(&machine->cursors[now->result], (ValueType)now->variant);
            break;
        case OP_APPEND:
            builder_append(machine, &machine->cursors[now->operands[0]], B, C);
            break;
        case OP_FINISH:
            RESULT = builder_finish(machine, &machine->cursors[now->operands[0]]);
            break;
        case OP_ITERATE:
            RESULT = sequence_of(machine, A);
            machine->cursors[now->result].position = 0;
            break;
        case OP_NEXT:
            if (!fetch_element(machine, now))
                next = code + now->jump;
            break;
        case OP_REPEAT:
            repeat_element(machine, now);
            next = code + now->jump;
            break;
        case OP_RANGE:
            check_range(machine, A, B, C);
            RESULT = A;
            break;
        case OP_COUNT:
            if (!fetch_number(machine, now))
                next = code + now->jump;
            break;
        case OP_JUMP:
            next = code + now->jump;
            break;
        case OP_JUMP_IF:
            if (is_true(A) == now->when)
                next = code + now->jump;
            break;
        case OP_JUMP_COMPARE:
            if (apply_comparison(machine, (Operator)now->variant, A, B) == now->when)
                next = code + now->jump;
            break;
        case OP_CALL:
            next = code + enter(machine, now);
            break;
        case OP_RETURN:
            next = leave(machine, A);
            break;
        case OP_FAIL:
            refuse_assertion(machine, A);
        case OP_END:
            transition->ended = true;
            transition->result = A;
            break;
        case OP_IDLE:
        case OP_READ:
        case OP_UPDATE:
        case OP_SNAPSHOT:
        case OP_CHOOSE:
            return now;
        }
    } while (!only_one);
    return next;
}

const Instruction *machine_execute(Machine *machine, const Instruction *now)
{
    return run(machine, now, true);
}

static void begin_transition(Machine *machine, Transition *transition)
{
    machine->transition = transition;
    machine->slots[SLOT_ME] = machine_id(machine, transition->process);
    memset(machine->latest, 0, sizeof machine->latest);
    /* What an earlier transition left in them must not change which passes run, and are charged. */
    for (size_t i = 0; i < machine->program->loop_variables.count; i++)
        machine->slots[machine->program->loop_variables.slots[i]] = VALUE_UNSET;
    machine->used = 0;
    machine->granted = machine->fuel = FUEL;
    transition->ended = false;
    transition->result = VALUE_NONE;
}

static void run_on(void *context)
{
    Machine *machine = context;

    run(machine, machine->instruction, false);
}

static Value run_to_step(Machine *machine, const Instruction *next)
{
    machine->instruction = next;
    while (!source_attempt(machine->source, run_on, machine))
        machine->instruction = overrun_recover(machine);
    return machine_stop(machine, machine->instruction);
}

static void finish_transition(Machine *machine, const Instruction *next)
{
    Value state = machine->driver ? machine->driver(machine, next) : run_to_step(machine, next);

    machine_account(machine);
    machine->transition->state = state;
    heap_poll(machine->heap);
}

void machine_start(Machine *machine, Transition *transition)
{
    const Frame *globals = &machine->program->globals;

    transition->input = transition->state = VALUE_NONE;
    begin_transition(machine, transition);
    machine->calls = machine->calls_end =
        machine->call_space + machine->program->function_count + MAX_CALL_DEPTH;
    machine->saved.count = machine->declared.count = 0;
    for (size_t i = 0; i < globals->count; i++)
        machine->slots[globals->slots[i]] = VALUE_UNSET;
    finish_transition(machine, machine->program->code);
}

void machine_advance(Machine *machine, Transition *transition)
{
    begin_transition(machine, transition);

    const Instruction *step = state_restore(machine, transition->state);
    if (step->opcode == OP_UPDATE || transition->kind == STEP_COLLECT)
        transition->input = VALUE_NONE;

    Value input = transition->input;
    if (step->opcode == OP_CHOOSE)
        input = value_items(
            state_pending(machine->program, transition->state).content)[value_number(input)];
    machine->slots[step->result] = input;
    finish_transition(
        machine, transition->kind == STEP_COLLECT ? machine->program->code + step->jump : step + 1);
}
