/* Compiles assignments and `del`. */
#include "algorithms/lang/compile/compiler.h"
#include "algorithms/lang/resolve/signature.h"

/* Beyond this, `a, b = x, y` builds the tuple instead of taking a temporary for each part. */
enum { LONGEST_PARALLEL_ASSIGNMENT = 16 };

static void emit_unpacking(Compiler *compiler, const Node *targets, SlotIndex list, SlotIndex value)
{
    int64_t before = 0;

    for (const Node *target = targets->first; target && target->kind != NODE_STAR;
         target = target->next)
        before++;

    SlotIndex count = new_constant(compiler, value_small(before));
    if (before == targets->count)
        EMIT(compiler, OP_UNPACK, targets->at, .result = list, .operands = {value, count});
    else
        emit_internal(compiler, "unpack_rest", targets->at, list, value, count,
                      new_constant(compiler, value_small(targets->count - before - 1)));
}

static void unpack(Compiler *compiler, const Node *targets, SlotIndex value)
{
    SlotIndex list = take_temporary(compiler, SLOT_LOCAL, targets->at);
    SlotIndex part = take_temporary(compiler, SLOT_LOCAL, targets->at);
    size_t position = 0;

    emit_unpacking(compiler, targets, list, value);
    for (const Node *each = targets->first; each; each = each->next) {
        const Node *target = each->kind == NODE_STAR ? each->first : each;
        SlotIndex result = target->kind == NODE_NAME ? variable_to_assign(compiler, target) : part;
        emit_element(compiler, target->at, result, list, position++);
        assign_target(compiler, target, result);
    }
}

/* xs[i:j] = value; without a value, it deletes the slice. */
static void assign_slice(Compiler *compiler, const Node *slice, SlotIndex value)
{
    Place place = open_place(compiler, slice->first);
    Instruction change = internal_call("with_slice", slice->at);
    SlotIndex bounds = compile_elements(compiler, slice->first->next, TYPE_LIST, slice->at);

    change.operands[1] = take_temporary(compiler, SLOT_LOCAL, slice->at);
    EMIT(compiler, OP_FINISH, slice->at, .result = change.operands[1], .operands = {bounds});
    change.operands[0] = load_place(compiler, place);
    change.operands[2] = value;
    store_place(compiler, place, change);
}

void assign_target(Compiler *compiler, const Node *target, SlotIndex value)
{
    Temporaries before = compiler->temporaries;

    if (target->kind == NODE_NAME) {
        SlotIndex variable = variable_to_assign(compiler, target);
        emit_move(compiler, target->at, variable, value);
        note_assigned(compiler, variable);
    } else if (target->kind == NODE_INDEX || is_field(target)) {
        store_place(compiler, open_place(compiler, target),
                    (Instruction){.opcode = OP_MOVE, .at = target->at, .operands = {value}});
    } else if (target->kind == NODE_SLICE) {
        assign_slice(compiler, target, value);
    } else if (target->kind == NODE_DISPLAY) {
        unpack(compiler, target, value);
    }
    compiler->temporaries = before;
}

static bool is_parallel(const Node *target, const Node *value)
{
    return target->kind == NODE_DISPLAY && value->kind == NODE_DISPLAY &&
           value->type == TYPE_LIST && target->count == value->count &&
           value->count <= LONGEST_PARALLEL_ASSIGNMENT && !has_stars(target->first) &&
           !has_stars(value->first);
}

static void assign_in_parallel(Compiler *compiler, const Node *targets, const Node *values)
{
    SlotIndex slots[LONGEST_PARALLEL_ASSIGNMENT] = {0};
    size_t count = 0;

    for (const Node *value = values->first; value; value = value->next)
        slots[count++] = compile_copy(compiler, value);
    count = 0;
    for (const Node *target = targets->first; target; target = target->next)
        assign_target(compiler, target, slots[count++]);
}

void compile_assignment(Compiler *compiler, const Node *node)
{
    const Node *value = node->first, *target = value->next;

    if (!target->next && target->kind == NODE_NAME) {
        SlotIndex variable = variable_to_assign(compiler, target);
        compile_into(compiler, value, variable);
        note_assigned(compiler, variable);
    } else if (!target->next && is_parallel(target, value)) {
        assign_in_parallel(compiler, target, value);
    } else {
        SlotIndex slot =
            target->next ? compile_copy(compiler, value) : compile_operand(compiler, value, node);
        for (; target; target = target->next)
            assign_target(compiler, target, slot);
    }
}

void compile_augmented(Compiler *compiler, const Node *node)
{
    Place place = open_place(compiler, node->first);
    SlotIndex left = node->first->kind == NODE_NAME ? compile_operand(compiler, node->first, node)
                                                    : load_place(compiler, place);
    SlotIndex right = compile_value(compiler, node->last);

    store_place(compiler, place,
                (Instruction){.opcode = OP_ARITHMETIC,
                              .variant = (uint8_t)node->operation,
                              .at = node->at,
                              .operands = {left, right}});
}

void compile_delete(Compiler *compiler, const Node *target)
{
    if (target->kind == NODE_NAME) {
        read_variable(compiler, target->variable, target->at);
        emit_move(compiler, target->at, variable_to_assign(compiler, target), SLOT_ABSENT);
    } else if (target->kind == NODE_SLICE) {
        assign_slice(compiler, target, SLOT_ABSENT);
    } else if (target->kind == NODE_INDEX) {
        Place place = open_place(compiler, target->first);
        Instruction change = internal_call("without", target->at);
        change.operands[1] = compile_value(compiler, target->last);
        change.operands[0] = load_place(compiler, place);
        store_place(compiler, place, change);
    }
}
