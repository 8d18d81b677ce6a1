/* The results of a lock, a task or an object are compared as they are, and its ids are opaque only
 * if nothing could tell them from 0 to n - 1. */
#include "algorithms/lang/run/builtins.h"
#include "algorithms/lang/symmetry/symmetry.h"

#define KIND_CONTAINERS (KIND_LISTS | KIND_SETS | KIND_DICTS)

/* Below this depth, any part of one value is taken to meet any part of the other. */
enum { DEPTH_TOLD_APART = 2 };

static Kinds any_value(Symmetry *symmetry, Kinds parts)
{
    Sites *sites = &symmetry->sites;
    Kinds all = (parts & KIND_ATOMS) | symmetry->no_number;

    if (!(parts & KIND_CONTAINERS))
        return all;
    for (ValueType type = TYPE_LIST; type <= TYPE_DICT; type++)
        all |= site_new(sites, type);
    site_fill(sites, all, EVERY_FIELD, all);
    return all;
}

static Kinds dict_by_id(Symmetry *symmetry, Kinds parts)
{
    Sites *sites = &symmetry->sites;
    Kinds dict = site_fill(sites, site_new(sites, TYPE_DICT), FIELD_KEYS, KIND_ID);

    return site_fill(sites, dict, FIELD_VALUES, any_value(symmetry, parts));
}

Kinds kinds_of_input(Symmetry *symmetry)
{
    Sites *sites = &symmetry->sites;
    const Boundary *boundary = symmetry->boundary;

    if (!symmetry->input && boundary->by_id) {
        symmetry->input = site_new(sites, TYPE_LIST);
        site_fill(sites, symmetry->input, 0, dict_by_id(symmetry, boundary->arguments));
        site_fill(sites, symmetry->input, 1, dict_by_id(symmetry, boundary->outputs));
    } else if (!symmetry->input) {
        symmetry->input = any_value(symmetry, boundary->arguments);
    }
    return symmetry->input;
}

static bool is_id_and_integer(Kinds a, Kinds b)
{
    return ((a & KIND_ID) && (b & KIND_PLAIN)) || ((a & KIND_PLAIN) && (b & KIND_ID));
}

/* Whether comparing two such values may compare an id with an integer. */
static bool may_meet(const Sites *sites, Kinds a, Kinds b, int depth)
{
    if (!is_id_and_integer(kinds_within(sites, a), kinds_within(sites, b)))
        return false;
    if (depth == DEPTH_TOLD_APART || is_id_and_integer(a, b))
        return true;
    for (size_t i = 0; i < FIELD_COUNT; i++)
        if (may_meet(sites, kinds_field(sites, a, i), kinds_field(sites, b, i), depth + 1))
            return true;
    return false;
}

/* A built-in may sort, search or merge the elements of its first argument. */
static bool builtin_mixes(const Sites *sites, const Instruction *call, const Kinds *arguments)
{
    Kinds elements = kinds_elements(sites, arguments[0]);
    bool tests_truth = builtin_is(call->builtin, BUILTIN_ANY) ||
                       builtin_is(call->builtin, BUILTIN_ALL) ||
                       builtin_is(call->builtin, BUILTIN_BOOL);

    return (tests_truth && ((arguments[0] | elements) & KIND_ID)) ||
           may_meet(sites, elements, elements | arguments[1] | kinds_elements(sites, arguments[1]),
                    0);
}

/* The id 0 is false, and an opaque id is true. */
static bool tells_id_from_number(const Symmetry *symmetry, const Instruction *now)
{
    const Sites *sites = &symmetry->sites;
    Kinds a = symmetry->operands[0], b = symmetry->operands[1];
    Kinds keys = kinds_elements(sites, a & ~KIND_LISTS);

    switch (now->opcode) {
    case OP_NOT:
    case OP_JUMP_IF:
        return a & KIND_ID;
    case OP_COMPARE:
    case OP_JUMP_COMPARE:
        return may_meet(sites, a, now->variant >= OPERATOR_IN ? kinds_elements(sites, b) : b, 0);
    case OP_INDEX:
    case OP_REPLACE:
    case OP_APPEND:
        return may_meet(sites, keys, b, 0);
    case OP_ARITHMETIC:
        return may_meet(sites, keys, kinds_elements(sites, b), 0);
    case OP_BUILTIN:
        return builtin_mixes(sites, now, symmetry->operands);
    default:
        return false;
    }
}

static bool compares_id_with_number(const Symmetry *symmetry, const Instruction *now)
{
    Kinds a = symmetry->operands[0], b = symmetry->operands[1];

    if (now->opcode != OP_COMPARE && now->opcode != OP_JUMP_COMPARE)
        return false;
    b = now->variant >= OPERATOR_IN ? kinds_elements(&symmetry->sites, b) : b;
    return (a == KIND_ID && b == KIND_PLAIN) || (a == KIND_PLAIN && b == KIND_ID);
}

void look_at_boundary(Symmetry *symmetry, const Instruction *now)
{
    Kinds result = now->opcode == OP_END ? symmetry->operands[0] : 0;

    symmetry->observed |= (result & KIND_SHUFFLED) != 0;

    /* Only then does KIND_PLAIN stand for an integer alone. */
    if (symmetry->no_number == 0) {
        symmetry->boundary->results |= kinds_within(&symmetry->sites, result);
        symmetry->id_perhaps_number |= tells_id_from_number(symmetry, now);
        symmetry->id_surely_number |= compares_id_with_number(symmetry, now);
    }
}
