#include "confusion/referee/lap/instruction.h"

#include "algorithms/lang/run/builtins.h"
#include "algorithms/lang/run/operators.h"
#include "confusion/referee/lap/builtins.h"
#include "confusion/referee/lap/family.h"

static SlotKind kind_of(const Machine *machine, SlotIndex slot)
{
    return machine->program->slots[slot].kind;
}

Value slot_save(Execution *execution, SlotIndex slot)
{
    Machine *machine = execution->machine;
    const Cursor *cursor = &machine->cursors[slot];
    Value value = machine->slots[slot];

    if (value == VALUE_DROPPED)
        return value;
    if (kind_of(machine, slot) == SLOT_BUILDER && cursor->type >= TYPE_LIST)
        return sequence_from(execution->prover, cursor->type, cursor->buffer.items,
                             cursor->buffer.count);
    if (kind_of(machine, slot) == SLOT_ITERATOR && value_is_container(value))
        return sequence_from(execution->prover, TYPE_LIST, value_items(value) + cursor->position,
                             value_count(value) - cursor->position);
    return value;
}

void slot_load(Execution *execution, SlotIndex slot, Value term)
{
    Machine *machine = execution->machine;

    machine->slots[slot] = term;
    machine->cursors[slot].position = 0;
    if (kind_of(machine, slot) == SLOT_BUILDER && value_is_container(term))
        builder_resume(machine, &machine->cursors[slot], term);
}

static bool holds_terms(Execution *execution, SlotIndex slot)
{
    const Machine *machine = execution->machine;
    const Buffer *buffer = &machine->cursors[slot].buffer;

    if (kind_of(machine, slot) != SLOT_BUILDER)
        return is_symbolic(machine->slots[slot]);
    prover_charge(execution->prover, buffer->count / 4);
    for (size_t i = 0; i < buffer->count; i++)
        if (is_symbolic(buffer->items[i]))
            return true;
    return false;
}

static bool meets_terms(Execution *execution, const Instruction *now)
{
    for (size_t i = 0; i < OPERAND_COUNT; i++)
        if (now->operands[i] != SLOT_ABSENT && holds_terms(execution, now->operands[i]))
            return true;
    return false;
}

static bool is_integer(Value term)
{
    return term == VALUE_UNTRACKED || term_type(term) == TYPE_INT;
}

static bool is_growing_integer(Value term)
{
    return is_symbolic(term) && term_type(term) == TYPE_INT;
}

/* Whether the result is surely an integer, but not one that is linear in the unknowns. */
static bool gives_untracked(const Machine *machine, const Instruction *now)
{
    if (now->opcode != OP_ARITHMETIC)
        return false;

    Value a = machine->slots[now->operands[0]], b = machine->slots[now->operands[1]];
    if (a != VALUE_UNTRACKED && b != VALUE_UNTRACKED)
        return now->variant == OPERATOR_MULTIPLY && is_growing_integer(a) && is_growing_integer(b);
    if (now->variant == OPERATOR_SHIFT_LEFT)
        return value_type(b) == TYPE_INT && value_number(b) >= 0;
    return is_integer(a) && is_integer(b) &&
           (now->variant == OPERATOR_ADD || now->variant == OPERATOR_SUBTRACT ||
            now->variant == OPERATOR_MULTIPLY);
}

static void check_operands(Execution *execution, const Instruction *now)
{
    bool moves = now->opcode == OP_MOVE || now->opcode == OP_CHECK || now->opcode == OP_RETURN;

    execution->machine->instruction = now;
    execution->prover->at = now->at;
    for (size_t i = 0; i < OPERAND_COUNT; i++) {
        Value operand = execution->machine->slots[now->operands[i]];

        if (operand == VALUE_DROPPED)
            give_up(execution->prover,
                    "reads a variable that a loop over a growing collection set");
        if (operand == VALUE_UNTRACKED && !moves)
            give_up(execution->prover, "uses a number that does not grow by a fixed amount");
    }
}

static int64_t machine_work(const Machine *machine)
{
    return machine->used + machine->granted - machine->fuel;
}

static const Instruction *execute_plainly(Execution *execution, const Instruction *now)
{
    int64_t before = machine_work(execution->machine);
    const Instruction *next = machine_execute(execution->machine, now);

    prover_charge(execution->prover, (size_t)(machine_work(execution->machine) - before));
    return next;
}

static const Instruction *jump_if(const Machine *machine, const Instruction *now, bool jumps)
{
    return jumps ? machine->program->code + now->jump : now + 1;
}

static bool sorts_last(Prover *prover, const Cursor *builder, Value key)
{
    const Buffer *buffer = &builder->buffer;
    size_t size = builder->type == TYPE_DICT ? 2 : 1;

    if (buffer->count == 0)
        return true;
    if (buffer->count < size || is_family(buffer->items[buffer->count - 1]) ||
        is_family(buffer->items[buffer->count - size]))
        return false;
    return term_order(prover, buffer->items[buffer->count - size], key) < 0;
}

static void append(Execution *execution, SlotIndex slot, Value key, Value value)
{
    Prover *prover = execution->prover;
    Cursor *builder = &execution->machine->cursors[slot];
    bool pair = builder->type == TYPE_DICT;

    if (builder->type == TYPE_LIST || sorts_last(prover, builder, key)) {
        builder_append(execution->machine, builder, key, value);
        return;
    }

    Value entry = sequence_from(prover, builder->type, (Value[]){key, value}, pair ? 2 : 1);
    slot_load(
        execution, slot,
        term_merge(prover, slot_save(execution, slot), entry, KEEP_ALL | (pair ? MERGE_PAIRS : 0)));
}

static void append_truth(Execution *execution, SlotIndex slot, Value element)
{
    Cursor *builder = &execution->machine->cursors[slot];
    Value truth = value_small(term_is_true(execution->prover, element));

    for (size_t i = 0; i < builder->buffer.count; i++)
        if (builder->buffer.items[i] == truth)
            return;
    builder_append(execution->machine, builder, truth, VALUE_UNSET);
}

static const Instruction *fetch_element(Execution *execution, const Instruction *now)
{
    Prover *prover = execution->prover;
    Machine *machine = execution->machine;
    SlotIndex iterator = now->operands[0];
    Reader reader = {machine->slots[iterator], .segment = machine->cursors[iterator].position};
    size_t base = prover->height;

    if (reader.segment == value_count(reader.container) ||
        !is_family(value_items(reader.container)[reader.segment]))
        return execute_plainly(execution, now);
    if (!reader_has_item(prover, &reader))
        return jump_if(machine, now, true);

    Value element = reader_take(prover, &reader);
    push_rest(prover, &reader);
    slot_load(execution, iterator, pop_object(prover, TYPE_LIST, base));
    machine->slots[now->result] = element;
    return now + 1;
}

static const Instruction *fetch_number(Execution *execution, const Instruction *now)
{
    Prover *prover = execution->prover;
    Value *slots = execution->machine->slots, counter = slots[now->operands[0]];
    Value stop = slots[now->operands[1]], step = slots[now->operands[2]];
    bool rises = constant_of(prover, step) > 0;

    if (!term_compare(prover, rises ? OPERATOR_LESS : OPERATOR_GREATER, counter, stop))
        return jump_if(execution->machine, now, true);
    slots[now->result] = counter;
    slots[now->operands[0]] = term_arithmetic(prover, OPERATOR_ADD, counter, step);
    return now + 1;
}

static Value start_range(Prover *prover, Value start, Value stop, Value step)
{
    require_type(prover, stop, TYPE_INT);
    if (constant_of(prover, step) == 0)
        give_up(prover, "has a range whose step is 0");
    return require_type(prover, start, TYPE_INT);
}

/* The built-in only moves the items of its leading arguments, and looks into none but the keys of a
 * dict. So the machine's own function serves. */
static Value move_items(Execution *execution, const Builtin *builtin, Value *arguments)
{
    Prover *prover = execution->prover;
    bool binds = builtin->id == INTERNAL_BIND || builtin->id == INTERNAL_MORE_NAMES;
    size_t count = binds ? builtin->most : 1;

    for (size_t i = 0; i < count; i++) {
        Value container = arguments[i] = without_families(prover, arguments[i]);

        prover_charge(prover, value_count(container));
        for (size_t j = 0; value_type(container) == TYPE_DICT && j < value_count(container); j += 2)
            if (is_symbolic(value_items(container)[j]))
                give_up(prover, "names an argument by something that grows");
    }

    /* These are the registers for `select`, the field for `with_field` and the places for `rotate`.
     */
    if (count == 1 && is_symbolic(arguments[1]))
        give_up(prover, builtin->id == METHOD_ROTATE
                            ? "rotates by a number that grows"
                            : "takes a snapshot of registers that change from lap to lap");
    return builtin->apply(execution->machine, arguments);
}

static Value owner_of_term(Execution *execution, Value stamp)
{
    Value series = series_of(require_type(execution->prover, stamp, TYPE_STAMP));

    return machine_id(execution->machine, value_owner(series));
}

static Value field_of_term(Execution *execution, Value record, Value field)
{
    if (term_type(record) == TYPE_STAMP)
        return field_of(execution->machine, series_of(record), field);
    return field_of(execution->machine, without_families(execution->prover, record), field);
}

static Value call_builtin(Execution *execution, const Instruction *call, Value *arguments)
{
    Machine *machine = execution->machine;
    const TermBuiltin *builtin = term_builtin(call->builtin);
    SlotIndex first = call->operands[0];

    if (builtin_has(call->builtin, MOVES_ITEMS))
        return move_items(execution, call->builtin, arguments);
    for (size_t i = builtin ? builtin->most : 0; i < OPERAND_COUNT; i++)
        if (arguments[i] != VALUE_UNSET || !builtin)
            give_up(execution->prover,
                    "calls a built-in that the proof cannot apply to what grows");
    if (kind_of(machine, first) == SLOT_BUILDER) {
        arguments[0] = slot_save(execution, first);
        machine->cursors[first].buffer.count = 0;
    }
    if (call->builtin->id == BUILTIN_DEQUE) {
        if (is_symbolic(arguments[1]))
            give_up(execution->prover, "makes a deque whose bound grows");
        arguments[1] = call->builtin->consume(machine, (Span){0}, arguments[1]);
    }
    return builtin->apply(execution->prover, arguments);
}

static Value result_of(Execution *execution, const Instruction *now, Value *operands)
{
    Prover *prover = execution->prover;
    Operator operation = (Operator)now->variant;
    Value a = operands[0], b = operands[1], c = operands[2];

    switch ((Opcode)now->opcode) {
    case OP_ARITHMETIC:
        return term_arithmetic(prover, operation, a, b);
    case OP_COMPARE:
        return value_small(term_compare(prover, operation, a, b));
    case OP_UNARY:
        return term_unary(prover, operation, a);
    case OP_NOT:
        return value_small(!term_is_true(prover, a));
    case OP_INDEX:
        return term_index(prover, a, b);
    case OP_SLICE:
        return term_slice(prover, a, b, c, operands[3]);
    case OP_REPLACE:
        return term_replace(prover, a, b, c);
    case OP_UNPACK:
        return term_unpack(prover, a, value_number(b));
    case OP_OWNER:
        return owner_of_term(execution, a);
    case OP_FIELD:
        return field_of_term(execution, a, b);
    case OP_BUILTIN:
        return call_builtin(execution, now, operands);
    case OP_ITERATE:
        execution->machine->cursors[now->result].position = 0;
        return term_elements(prover, a);
    case OP_RANGE:
        return start_range(prover, a, b, c);
    default:
        give_up(prover, "does something that the proof cannot follow on what grows");
    }
}

static const Instruction *execute_on_terms(Execution *execution, const Instruction *now)
{
    Prover *prover = execution->prover;
    Machine *machine = execution->machine;
    Value operands[OPERAND_COUNT];

    execution->symbolic_count++;
    for (size_t i = 0; i < OPERAND_COUNT; i++)
        operands[i] = machine->slots[now->operands[i]];
    if (now->opcode == OP_COUNT)
        return fetch_number(execution, now);
    if (now->opcode == OP_JUMP_IF)
        return jump_if(machine, now, term_is_true(prover, operands[0]) == now->when);
    if (now->opcode == OP_JUMP_COMPARE)
        return jump_if(machine, now,
                       term_compare(prover, (Operator)now->variant, operands[0], operands[1]) ==
                           now->when);

    Value result = result_of(execution, now, operands);
    if (value_depth(result) > MAX_NESTING)
        give_up(prover, "makes a value that is nested too deeply");
    machine->slots[now->result] = result;
    return now + 1;
}

static Value take_tag(Execution *execution)
{
    Prover *prover = execution->prover;
    Value series = value_stamp(execution->machine->transition->process, STAMP_TAG, 0);

    execution->tags = term_arithmetic(prover, OPERATOR_ADD, execution->tags, value_small(1));
    return term_number(prover, series, linear_of(execution->tags));
}

const Instruction *execute(Execution *execution, const Instruction *now)
{
    Machine *machine = execution->machine;
    Value *slots = machine->slots;

    prover_charge(execution->prover, 1);
    if (gives_untracked(machine, now)) {
        slots[now->result] = VALUE_UNTRACKED;
        return now + 1;
    }
    check_operands(execution, now);
    switch ((Opcode)now->opcode) {
    case OP_BEGIN:
        slots[now->result] = VALUE_UNSET;
        return execute_plainly(execution, now);
    case OP_MOVE:
    case OP_CHECK:
    case OP_FINISH:
    case OP_JUMP:
    case OP_CALL:
    case OP_RETURN:
    case OP_END:
        return execute_plainly(execution, now);
    case OP_FRESH:
        slots[now->result] = take_tag(execution);
        return now + 1;
    case OP_APPEND:
        if (execution->truth_only[now - machine->program->code])
            append_truth(execution, now->operands[0], slots[now->operands[1]]);
        else
            append(execution, now->operands[0], slots[now->operands[1]], slots[now->operands[2]]);
        return now + 1;
    case OP_NEXT:
        return fetch_element(execution, now);
    case OP_REPEAT: /* It only saves time. */
        return jump_if(machine, now, true);
    default:
        return meets_terms(execution, now) ? execute_on_terms(execution, now)
                                           : execute_plainly(execution, now);
    }
}

Value execute_stop(Execution *execution, const Instruction *step)
{
    Prover *prover = execution->prover;
    Value *first = &execution->machine->slots[step->operands[0]];

    check_operands(execution, step);
    if (step->opcode != OP_CHOOSE && is_symbolic(*first))
        give_up(prover, "picks its register by a number that grows");

    /* The machine counts the options by their segments. */
    *first = term_flatten(prover, *first);
    if (term_is_container(*first) && has_families(*first))
        give_up(prover, "chooses among ever more options");
    return machine_stop(execution->machine, step);
}
