/* Compiles expressions, from left to right. */
#include "algorithms/lang/compile/iterator.h"

#include "algorithms/lang/run/builtins.h"

#include <assert.h>

SlotIndex compile_value(Compiler *compiler, const Node *node)
{
    if (node->kind == NODE_CONSTANT)
        return new_constant(compiler, node->value);
    if (node->kind == NODE_NAME && !node->scope && !is_lazy(node, ITERATOR_DRAINED))
        return node->variable ? read_variable(compiler, node->variable, node->at) : SLOT_NONE;

    SlotIndex result = take_temporary(compiler, SLOT_LOCAL, node->at);
    compile_into(compiler, node, result);
    return result;
}

SlotIndex copy_variable(Compiler *compiler, SlotIndex slot, uint32_t at)
{
    if (!slot_at(compiler, slot)->name || slot_at(compiler, slot)->setting)
        return slot;

    SlotIndex copy = take_temporary(compiler, SLOT_LOCAL, at);
    emit_move(compiler, at, copy, slot);
    return copy;
}

SlotIndex compile_copy(Compiler *compiler, const Node *node)
{
    return copy_variable(compiler, compile_value(compiler, node), node->at);
}

SlotIndex compile_operand(Compiler *compiler, const Node *node, const Node *parent)
{
    SlotIndex slot = compile_value(compiler, node);
    bool exposed =
        node->next &&
        (parent->assigns || (parent->calls_helper && slot_at(compiler, slot)->kind == SLOT_GLOBAL));

    return exposed ? copy_variable(compiler, slot, node->at) : slot;
}

/* One instruction whose operands are the node's children. */
static void compile_simple(Compiler *compiler, const Node *node, Opcode opcode, SlotIndex result)
{
    Instruction instruction = {.opcode = (uint8_t)opcode,
                               .variant = (uint8_t)node->operation,
                               .result = result,
                               .at = node->at};
    size_t count = 0;

    for (const Node *child = node->first; child; child = child->next)
        instruction.operands[count++] = compile_operand(compiler, child, node);
    emit(compiler, instruction);
}

/* An iterator after `in` is told what to look for. */
static SlotIndex compile_right_operand(Compiler *compiler, const Node *right, SlotIndex left)
{
    if (last_of_sequence(right)->lazy)
        last_of_sequence(right)->lazy->sought = left;
    return compile_value(compiler, right);
}

static void compile_chain(Compiler *compiler, const Node *node, Opcode opcode, SlotIndex result)
{
    SlotIndex left = compile_operand(compiler, node->first, node);
    SlotIndex partial = node->count > 2 ? take_temporary(compiler, SLOT_LOCAL, node->at) : result;
    Temporaries before = compiler->temporaries;

    for (const Node *right = node->first->next; right; right = right->next) {
        SlotIndex operand = compile_right_operand(compiler, right, left);
        EMIT(compiler, (uint8_t)opcode, right->joiner_at, .variant = (uint8_t)right->joiner,
             .result = right->next ? partial : result, .operands = {left, operand});
        left = partial;
        compiler->temporaries = before;
    }
}

/* a < b < c evaluates b once, and c only if a < b. */
static void branch_on_comparison(Compiler *compiler, const Node *node, bool when, Jumps *jumps)
{
    SlotIndex left = compile_operand(compiler, node->first, node);
    SlotIndex middle = node->count > 2 ? take_temporary(compiler, SLOT_LOCAL, node->at) : 0;
    Temporaries before = compiler->temporaries;
    Jumps failed = 0;

    for (const Node *right = node->first->next; right; right = right->next) {
        SlotIndex operand = compile_right_operand(compiler, right, left);
        uint32_t jump =
            EMIT(compiler, OP_JUMP_COMPARE, right->joiner_at, .variant = (uint8_t)right->joiner,
                 .when = when && !right->next, .operands = {left, operand});
        defer_jump(compiler, jump, when && right->next ? &failed : jumps);
        if (right->next)
            emit_move(compiler, right->at, left = middle, operand);
        compiler->temporaries = before;
    }
    land_jumps(compiler, failed);
}

static void branch_on_logic(Compiler *compiler, const Node *node, bool when, Jumps *jumps)
{
    bool decisive = node->kind == NODE_OR;
    Jumps decided = 0;

    for (const Node *operand = node->first; operand->next; operand = operand->next)
        compile_branch(compiler, operand, decisive, decisive == when ? jumps : &decided);
    compile_branch(compiler, node->last, when, jumps);
    land_jumps(compiler, decided);
}

void compile_branch(Compiler *compiler, const Node *node, bool when, Jumps *jumps)
{
    Temporaries before = compiler->temporaries;

    if (node->kind == NODE_NOT) {
        compile_branch(compiler, node->first, !when, jumps);
    } else if (node->kind == NODE_AND || node->kind == NODE_OR) {
        branch_on_logic(compiler, node, when, jumps);
    } else if (node->kind == NODE_COMPARISON) {
        branch_on_comparison(compiler, node, when, jumps);
    } else if (node->kind == NODE_CONSTANT && value_type(node->value) == TYPE_INT) {
        /* Liveness must see that `while True` has no way out here. */
        if ((node->value != value_small(0)) == when)
            emit_jump(compiler, node->at, jumps);
    } else {
        SlotIndex value = compile_value(compiler, node);
        defer_jump(compiler,
                   EMIT(compiler, OP_JUMP_IF, node->at, .when = when, .operands = {value}), jumps);
    }
    compiler->temporaries = before;
}

static void compile_logic(Compiler *compiler, const Node *node, SlotIndex result)
{
    SlotIndex value = take_temporary(compiler, SLOT_LOCAL, node->at);
    Jumps decided = 0;

    for (const Node *operand = node->first; operand; operand = operand->next) {
        compile_into(compiler, operand, value);
        if (operand->next)
            defer_jump(compiler,
                       EMIT(compiler, OP_JUMP_IF, operand->at, .when = node->kind == NODE_OR,
                            .operands = {value}),
                       &decided);
    }
    land_jumps(compiler, decided);
    emit_move(compiler, node->at, result, value);
}

static void compile_choice(Compiler *compiler, const Node *condition, const Node *value,
                           const Node *other, SlotIndex result)
{
    Jumps otherwise = 0, done = 0;

    compile_branch(compiler, condition, false, &otherwise);
    compile_into(compiler, value, result);
    emit_jump(compiler, condition->at, &done);
    land_jumps(compiler, otherwise);
    compile_into(compiler, other, result);
    land_jumps(compiler, done);
}

static void compile_comparison(Compiler *compiler, const Node *node, SlotIndex result)
{
    Node yes = {.kind = NODE_CONSTANT, .at = node->at, .value = value_small(1)};
    Node no = {.kind = NODE_CONSTANT, .at = node->at, .value = value_small(0)};

    if (node->count == 2)
        compile_chain(compiler, node, OP_COMPARE, result);
    else
        compile_choice(compiler, node, &yes, &no, result);
}

static void compile_container(Compiler *compiler, const Node *node, SlotIndex result)
{
    SlotIndex builder = compile_builder(compiler, node);

    EMIT(compiler, OP_FINISH, node->at, .result = result, .operands = {builder});
}

const Node *compile_preparations(Compiler *compiler, const Node *node)
{
    for (; node->kind == NODE_SEQUENCE; node = node->last)
        for (const Node *part = node->first; part != node->last; part = part->next)
            compile_into(compiler, part, SLOT_DISCARD);
    return node;
}

/* The variable is not noted as assigned, since `and`, `or` or `if` may skip the expression. */
static void compile_walrus(Compiler *compiler, const Node *node, SlotIndex result)
{
    SlotIndex variable = variable_to_assign(compiler, node->last);

    compile_into(compiler, node->first, variable);
    if (result != SLOT_DISCARD)
        emit_move(compiler, node->at, result, variable);
}

/* Without a receiver it stands for the field itself, as with_field takes it. */
static void compile_field(Compiler *compiler, const Node *node, SlotIndex result)
{
    SlotIndex record = node->first ? compile_value(compiler, node->first) : SLOT_ABSENT;
    SlotIndex field = field_constant(compiler, node);

    if (record)
        EMIT(compiler, OP_FIELD, node->at, .result = result, .operands = {record, field});
    else
        emit_move(compiler, node->at, result, field);
}

void compile_eagerly(Compiler *compiler, const Node *node, SlotIndex result)
{
    Temporaries before = compiler->temporaries;

    switch (node->kind) {
    case NODE_ARITHMETIC:
        compile_chain(compiler, node, OP_ARITHMETIC, result);
        break;
    case NODE_COMPARISON:
        compile_comparison(compiler, node, result);
        break;
    case NODE_AND:
    case NODE_OR:
        compile_logic(compiler, node, result);
        break;
    case NODE_NOT:
        compile_simple(compiler, node, OP_NOT, result);
        break;
    case NODE_UNARY:
        compile_simple(compiler, node, OP_UNARY, result);
        break;
    case NODE_CONDITIONAL:
        compile_choice(compiler, node->first, node->first->next, node->last, result);
        break;
    case NODE_DISPLAY:
    case NODE_COMPREHENSION:
        compile_container(compiler, node, result);
        break;
    case NODE_INDEX:
        if (node->inserts)
            compile_inserting_index(compiler, node, result);
        else
            compile_simple(compiler, node, OP_INDEX, result);
        break;
    case NODE_SLICE:
        compile_simple(compiler, node, OP_SLICE, result);
        break;
    case NODE_OWNER:
    case NODE_ATTRIBUTE:
        if (node->kind == NODE_OWNER && !node->symbol->fields)
            compile_simple(compiler, node, OP_OWNER, result);
        else
            compile_field(compiler, node, result);
        break;
    case NODE_CALL:
    case NODE_METHOD:
    case NODE_APPLY:
        if (builtin_is(node->builtin, INTERNAL_TAKE_NEXT) && last_of_sequence(node->first)->lazy)
            compile_next(compiler, node, result);
        else
            (node->builtin ? compile_builtin : compile_call)(compiler, node, result);
        break;
    case NODE_WALRUS:
        compile_walrus(compiler, node, result);
        break;
    case NODE_SEQUENCE:
        compile_into(compiler, compile_preparations(compiler, node), result);
        break;
    case NODE_FIRST:
        (last_of_sequence(node->first)->lazy ? compile_next : compile_first)(compiler, node,
                                                                             result);
        break;
    case NODE_FORMAT:
        emit_internal(compiler, "format", node->at, result,
                      compile_elements(compiler, node->first, TYPE_LIST, node->at), 0, 0);
        break;
    default:
        assert(node->kind == NODE_CONSTANT || node->kind == NODE_NAME || node->kind == NODE_LAMBDA);
        if (node->scope)
            compile_function_value(compiler, node, result);
        else
            emit_move(compiler, node->at, result, compile_value(compiler, node));
    }
    compiler->temporaries = before;
}

void compile_into(Compiler *compiler, const Node *node, SlotIndex result)
{
    Temporaries before = compiler->temporaries;

    if (is_lazy(node, ITERATOR_KEPT))
        compile_kept(compiler, node, result);
    else if (is_lazy(node, ITERATOR_DRAINED))
        compile_drained(compiler, node, result);
    else
        compile_eagerly(compiler, node, result);
    compiler->temporaries = before;
}
