/* Loops whose elements come in the order of ids. That order is harmless if no round can see what
 * another did, and what they leave behind commutes. So whatever a round assigns is arbitrary to the
 * next round and after the loop, unless the loop only accumulates into it. */
#include "algorithms/lang/run/builtins.h"
#include "algorithms/lang/symmetry/symmetry.h"

#include <assert.h>

/* The head and the body. The head jumps to the first instruction after them. */
typedef struct {
    const Instruction *head, *end;
} Loop;

static Loop loop_at(Symmetry *symmetry, uint32_t head)
{
    const Instruction *code = symmetry->program->code;

    assert(code[head].opcode == OP_NEXT && code[head].jump > head);
    assert(code[head].jump <= symmetry->program->functions[symmetry->function].end);
    symmetry->effort -= code[head].jump - head;
    return (Loop){code + head, code + code[head].jump};
}

/* Whether the instruction is x |= y, x.add(y) or x.update(y), for some y that is not x. */
static bool joins(const Instruction *now, SlotIndex slot)
{
    bool joining = now->opcode == OP_BUILTIN
                       ? builtin_has(now->builtin, JOINS)
                       : now->opcode == OP_ARITHMETIC && now->variant == OPERATOR_OR;

    return joining && now->result == slot && now->operands[0] == slot && now->operands[1] != slot;
}

/* x += 1 or the like. With terms of both signs, the order could decide an overflow. */
static bool counts(const Program *program, const Instruction *now, SlotIndex slot)
{
    Value term = literal_in(program, now->operands[1]);

    return now->opcode == OP_ARITHMETIC && now->variant == OPERATOR_ADD && now->result == slot &&
           now->operands[0] == slot && value_type(term) == TYPE_INT && value_number(term) >= 0;
}

/* The value in x = False or the like, or VALUE_UNSET. */
static Value flag_set_by(const Program *program, const Instruction *now)
{
    return now->opcode == OP_MOVE ? literal_in(program, now->operands[0]) : VALUE_UNSET;
}

/* A CHECK comes only with a read, which is judged in its place. */
static bool mentions(const Instruction *now, SlotIndex slot)
{
    bool found = now->result == slot;

    for (size_t i = 0; i < OPERAND_COUNT; i++)
        found |= now->operands[i] == slot;
    return found && now->opcode != OP_CHECK;
}

/* Whether all that the loop does with the result of `assignment` is one commuting operation. */
static bool accumulates(Symmetry *symmetry, Loop loop, const Instruction *assignment)
{
    const Program *program = symmetry->program;
    SlotIndex slot = assignment->result;
    Value flag = flag_set_by(program, assignment);
    bool joined = !(kinds_in(symmetry, symmetry->frame, slot) & KIND_DICTS);
    bool counted = true, flagged = flag != VALUE_UNSET;

    symmetry->effort -= loop.end - loop.head;
    for (const Instruction *now = loop.head; now < loop.end; now++) {
        if (now->opcode == OP_CALL && !is_own_slot(symmetry, slot))
            return false;
        if (mentions(now, slot)) {
            joined &= joins(now, slot);
            counted &= counts(program, now, slot);
            flagged &= flag_set_by(program, now) == flag;
        }
    }
    return joined || counted || flagged;
}

static void make_arbitrary(Symmetry *symmetry, SlotIndex slot)
{
    if (is_own_slot(symmetry, slot))
        symmetry->frame[symmetry->program->slots[slot].position] |= KIND_ARBITRARY;
}

static bool cannot_fail(const Symmetry *symmetry, const Instruction *now)
{
    const Instruction *code = symmetry->program->code;
    const Kinds *frame = symmetry->points[now - code].frame;

    /* A warning is no verdict, so it may overlook an error that only another order would meet. */
    if (symmetry->sites.every_order)
        return now->opcode != OP_FAIL;
    switch (now->opcode) {
    case OP_COMPARE:
    case OP_JUMP_COMPARE:
        return now->variant < OPERATOR_IN ||
               !(kinds_in(symmetry, frame, now->operands[1]) & KIND_ATOMS);
    case OP_OWNER:
        return !(kinds_in(symmetry, frame, now->operands[0]) & ~KIND_STAMP);
    case OP_ITERATE:
        return !(kinds_in(symmetry, frame, now->operands[0]) & KIND_ATOMS);
    case OP_JUMP: /* a `while` might not end */
        return code + now->jump > now || code[now->jump].opcode == OP_NEXT;
    case OP_MOVE:
    case OP_NOT:
    case OP_JUMP_IF:
    case OP_NEXT:
    case OP_RETURN:
        return true;
    default:
        return false;
    }
}

static bool is_top_level_variable(const Program *program, SlotIndex slot)
{
    return slot > SLOT_ME && program->slots[slot].kind < SLOT_LOCAL;
}

/* A search for any element of some sort: it leaves the same way whichever it finds first, and the
 * rounds that it skips would not have failed. */
static bool is_search(const Symmetry *symmetry, Loop loop, const Instruction *exit)
{
    for (const Instruction *now = loop.head; now < loop.end; now++)
        if (!cannot_fail(symmetry, now) || is_top_level_variable(symmetry->program, now->result) ||
            (exit->opcode == OP_RETURN && now->result == exit->operands[0]))
            return false;
    return true;
}

static void check_exits(Symmetry *symmetry, Loop loop)
{
    const Instruction *code = symmetry->program->code, *exit = NULL;

    for (const Instruction *now = loop.head + 1; now < loop.end; now++) {
        if (now->opcode == OP_RETURN ||
            ((opcode_traits(now->opcode) & JUMPS) && code + now->jump >= loop.end)) {
            symmetry->observed |= exit != NULL;
            exit = now;
        }
    }
    if (exit) {
        symmetry->observed |= !is_search(symmetry, loop, exit);
        if (exit->opcode != OP_RETURN)
            symmetry->points[exit - code].broken_loop = symmetry->index;
    }
}

/* A comprehension's set is the same in any order. In a dict, the last value for a key wins. */
static void shuffle_builder(Symmetry *symmetry, SlotIndex slot)
{
    Kinds *builder = &symmetry->frame[symmetry->program->slots[slot].position];

    assert(is_own_slot(symmetry, slot) && symmetry->program->slots[slot].kind == SLOT_BUILDER);
    symmetry->observed |= (*builder & KIND_DICTS) != 0;
    if (*builder & KIND_LISTS)
        *builder |= KIND_SHUFFLED;
}

void enter_unordered_loop(Symmetry *symmetry)
{
    const Program *program = symmetry->program;
    Loop loop = loop_at(symmetry, symmetry->index);

    if (!symmetry->sites.every_order)
        program->code[symmetry->index].variant = NEXT_IN_ORDER_OF_IDS;
    check_exits(symmetry, loop);
    if (loop.head->operands[1] != SLOT_ABSENT)
        shuffle_builder(symmetry, loop.head->operands[1]);
    for (const Instruction *now = loop.head; now < loop.end && symmetry->effort >= 0; now++) {
        symmetry->observed |= has_effect(program, now);
        if (now->result > SLOT_ME && !accumulates(symmetry, loop, now)) {
            symmetry->observed |= is_top_level_variable(program, now->result);
            make_arbitrary(symmetry, now->result);
        }
    }
}

/* Only a flag that is set right before the `break` is the same whichever round gets there first. */
void break_unordered_loop(Symmetry *symmetry, uint32_t head)
{
    const Program *program = symmetry->program;
    const Instruction *before = &program->code[symmetry->index - 1];
    Loop loop = loop_at(symmetry, head);
    SlotIndex flag = flag_set_by(program, before) == VALUE_UNSET ? SLOT_ABSENT : before->result;

    assert(head < symmetry->index && program->code + symmetry->index < loop.end);
    for (const Instruction *now = loop.head; now < loop.end; now++)
        if ((opcode_traits(now->opcode) & JUMPS) && now->jump == symmetry->index)
            flag = SLOT_ABSENT;
    for (const Instruction *now = loop.head; now < loop.end; now++)
        if (now->result != flag)
            make_arbitrary(symmetry, now->result);
}
