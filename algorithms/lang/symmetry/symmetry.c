/* The rule for each instruction, and the search for a fixed point. A function's own slots are
 * followed from one instruction to the next; all else only gathers what it is ever given. */
#include "algorithms/lang/symmetry/symmetry.h"

#include "algorithms/lang/run/containers.h"
#include "support/allocate.h"

#include <assert.h>
#include <string.h>

/* In slots. A program that needs more is taken to observe the order. */
enum { MOST_STORED = 1 << 19, MOST_EFFORT = 1 << 25, INSTRUCTION_EFFORT = 64 };

static Kinds site_here(Symmetry *symmetry, size_t which, ValueType type)
{
    Kinds *site = &symmetry->points[symmetry->index].sites[which];

    assert(which < COUNT_OF(symmetry->points->sites));
    if (!*site)
        *site = site_new(&symmetry->sites, type);
    return *site;
}

Kinds made_here(Symmetry *symmetry, ValueType type, Kinds elements)
{
    return site_fill(&symmetry->sites, site_here(symmetry, type - TYPE_LIST, type), EVERY_FIELD,
                     elements);
}

Kinds tuple_here(Symmetry *symmetry)
{
    return site_here(symmetry, 3, TYPE_LIST);
}

Kinds elements_in_order(Symmetry *symmetry, Kinds container)
{
    symmetry->observed |= kinds_unordered(&symmetry->sites, container);
    return kinds_elements(&symmetry->sites, container);
}

static bool takes_shuffled(const Instruction *now, size_t operand)
{
    switch (now->opcode) {
    case OP_COMPARE:
    case OP_JUMP_COMPARE:
        return operand == 1 && now->variant >= OPERATOR_IN;
    case OP_BUILTIN:
        return operand == 0 && builtin_takes_shuffled(now);
    case OP_APPEND:
        return operand == 0;
    case OP_MOVE:
    case OP_CHECK:
    case OP_NOT:
    case OP_JUMP_IF:
    case OP_FINISH:
    case OP_ITERATE:
    case OP_NEXT:
    case OP_REPEAT:
    case OP_RETURN:
    case OP_END:
        return true;
    default:
        return false;
    }
}

static void read_operands(Symmetry *symmetry, const Instruction *now)
{
    for (size_t i = 0; i < OPERAND_COUNT; i++) {
        Kinds kinds = symmetry->operands[i] = kinds_in(symmetry, symmetry->frame, now->operands[i]);
        symmetry->observed |=
            (kinds & KIND_ARBITRARY) || ((kinds & KIND_SHUFFLED) && !takes_shuffled(now, i));
    }
}

/* Values of different types compare by type, and two sets by inclusion. */
static Kinds comparison(Symmetry *symmetry, Operator operation, Kinds a, Kinds b)
{
    Kinds sorted = ((a & KIND_LISTS) && (b & KIND_LISTS) ? KIND_LISTS : 0) |
                   ((a & KIND_DICTS) && (b & KIND_DICTS) ? KIND_DICTS : 0) | (a & b & KIND_ATOMS);

    if (operation >= OPERATOR_LESS && operation <= OPERATOR_AT_LEAST)
        symmetry->observed |= kinds_hold_ids(&symmetry->sites, (a | b) & sorted);
    return KIND_PLAIN;
}

static Kinds arithmetic(Symmetry *symmetry, Operator operation, Kinds a, Kinds b)
{
    Kinds result = a & b & KIND_PLAIN, lists = (a | b) & KIND_LISTS;

    if (operation <= OPERATOR_AND || operation == OPERATOR_SUBTRACT)
        return result | ((a | b) & (KIND_SETS | KIND_DICTS));
    if (symmetry->program->uses_labels)
        result |= (a | b) & KIND_DICTS;
    if (lists)
        result |= made_here(symmetry, TYPE_LIST, kinds_elements(&symmetry->sites, lists));
    return result;
}

static size_t field_at(int64_t position)
{
    return position < 0 ? EVERY_FIELD : position < FIELD_COUNT ? (size_t)position : FIELD_COUNT - 1;
}

static size_t field_indexed(const Symmetry *symmetry, const Instruction *now)
{
    Value index = literal_in(symmetry->program, now->operands[1]);

    return value_type(index) == TYPE_INT ? field_at(value_number(index)) : EVERY_FIELD;
}

static Kinds field_read(const Symmetry *symmetry, const Instruction *now)
{
    Value field = literal_in(symmetry->program, now->operands[1]);
    Kinds record = symmetry->operands[0], result = 0;

    for (size_t i = FIELD_ENTRY_SIZE; i < value_count(field); i += FIELD_ENTRY_SIZE)
        result |= kinds_field(&symmetry->sites, record & KIND_LISTS,
                              field_at(value_number(value_items(field)[i])));
    if (strcmp(value_bytes(value_items(field)[0]), "owner") == 0 && (record & KIND_STAMP))
        result |= KIND_ID;
    return result;
}

static Kinds add_entry(Sites *sites, Kinds dicts, Kinds key, Kinds value)
{
    site_fill(sites, dicts, FIELD_KEYS, key);
    return site_fill(sites, dicts, FIELD_VALUES, value);
}

static Kinds replacement(Symmetry *symmetry, const Instruction *now)
{
    const Kinds *operands = symmetry->operands;
    Kinds result = operands[0];

    if (result & KIND_LISTS)
        result |= site_fill(&symmetry->sites, made_here(symmetry, TYPE_LIST, 0),
                            field_indexed(symmetry, now), operands[2]);
    if (result & KIND_DICTS)
        result |= add_entry(&symmetry->sites, made_here(symmetry, TYPE_DICT, 0), operands[1],
                            operands[2]);
    return result;
}

static Kinds unpacking(Symmetry *symmetry, Kinds container)
{
    Kinds elements = elements_in_order(symmetry, container & ~KIND_LISTS);

    return (container & KIND_LISTS) | (elements ? made_here(symmetry, TYPE_LIST, elements) : 0);
}

/* An iterator has the Kinds of its elements, and is shuffled if they come in the order of ids. */
static Kinds result_of(Symmetry *symmetry, const Instruction *now)
{
    Sites *sites = &symmetry->sites;
    Kinds a = symmetry->operands[0], b = symmetry->operands[1];

    switch ((Opcode)now->opcode) {
    case OP_MOVE:
    case OP_FINISH:
        return a;
    case OP_ARITHMETIC:
        return arithmetic(symmetry, (Operator)now->variant, a, b);
    case OP_COMPARE:
    case OP_JUMP_COMPARE:
        return comparison(symmetry, (Operator)now->variant, a, b);
    case OP_INDEX:
        return kinds_field(sites, a & KIND_LISTS, field_indexed(symmetry, now)) |
               kinds_field(sites, a & KIND_DICTS, FIELD_VALUES);
    case OP_SLICE:
        return made_here(symmetry, TYPE_LIST, kinds_elements(sites, a & KIND_LISTS));
    case OP_REPLACE:
        return replacement(symmetry, now);
    case OP_UNPACK:
        return unpacking(symmetry, a);
    case OP_OWNER:
        return KIND_ID;
    case OP_FIELD:
        return field_read(symmetry, now);
    case OP_DECLARE:
        kinds_widen(sites, &symmetry->memory, (a & ~KIND_TAINTS) | symmetry->no_number);
        return symmetry->no_number;
    case OP_BUILTIN:
        return builtin_result(symmetry, now);
    case OP_FRESH:
        return KIND_STAMP;
    case OP_BEGIN:
        return made_here(symmetry, (ValueType)now->variant, 0);
    case OP_APPEND:
        site_fill(sites, a & ~KIND_DICTS, field_at(now->variant - 1), b);
        return add_entry(sites, a & KIND_DICTS, b, symmetry->operands[2]);
    case OP_ITERATE:
        return kinds_elements(sites, a) | (kinds_unordered(sites, a) ? KIND_SHUFFLED : 0);
    case OP_NEXT:
        if (a & KIND_SHUFFLED)
            enter_unordered_loop(symmetry);
        return a & ~KIND_SHUFFLED;
    case OP_CALL:
        return symmetry->returned[now->callee];
    case OP_RETURN:
        kinds_widen(sites, &symmetry->returned[symmetry->function], a);
        return 0;
    case OP_IDLE:
        if (symmetry->boundary)
            return kinds_of_input(symmetry);
        return symmetry->program->stable_set ? KIND_PLAIN : KIND_STAMP;
    case OP_READ:
        return symmetry->memory;
    case OP_UPDATE:
        kinds_widen(sites, &symmetry->memory, b & ~KIND_TAINTS);
        return symmetry->no_number;
    case OP_SNAPSHOT:
        return made_here(symmetry, TYPE_LIST, symmetry->memory);
    case OP_CHOOSE:
        return elements_in_order(symmetry, a);
    case OP_UNARY: /* also of a Counter */
        return KIND_PLAIN | (symmetry->program->uses_labels ? a & KIND_DICTS : 0);
    case OP_NOT:
    case OP_RANGE:
    case OP_COUNT:
        return KIND_PLAIN;
    case OP_CHECK:
    case OP_REPEAT:
    case OP_JUMP:
    case OP_JUMP_IF:
    case OP_FAIL:
    case OP_END:
        break;
    }
    return 0;
}

static size_t frame_size(const Symmetry *symmetry)
{
    return symmetry->program->functions[symmetry->function].frame.count;
}

/* A state must be renamed along with its process, so it holds nothing that the order has shaped. */
static void check_stop(Symmetry *symmetry, const Stop *stop)
{
    assert(stop && stop->function == symmetry->function);
    for (size_t i = 0; i < frame_size(symmetry); i++)
        symmetry->observed |=
            (stop->locals[i / 64] >> i % 64 & 1) && (symmetry->frame[i] & KIND_TAINTS);
}

/* An argument of a recursive call is for the next frame, not for this one. */
static void assign(Symmetry *symmetry, const Instruction *now, Kinds kinds)
{
    SlotIndex index = now->result;
    const Slot *slot = &symmetry->program->slots[index];

    if (is_own_slot(symmetry, index) &&
        !(now->opcode == OP_MOVE && now->variant == MOVE_ARGUMENT)) {
        symmetry->frame[slot->position] = kinds;
    } else if (index > SLOT_ME) {
        symmetry->observed |= slot->kind != SLOT_LOCAL && (kinds & KIND_TAINTS);
        kinds_widen(&symmetry->sites, &symmetry->shared[index], kinds);
    }
}

static void flow_to(Symmetry *symmetry, uint32_t index)
{
    assert(index >= symmetry->program->functions[symmetry->function].entry &&
           index < symmetry->program->functions[symmetry->function].end);
    for (size_t i = 0; i < frame_size(symmetry); i++)
        kinds_widen(&symmetry->sites, &symmetry->points[index].frame[i], symmetry->frame[i]);
}

static void follow_instruction(Symmetry *symmetry)
{
    const Instruction *now = &symmetry->program->code[symmetry->index];
    const Point *point = &symmetry->points[symmetry->index];

    symmetry->effort -= (int64_t)frame_size(symmetry) + INSTRUCTION_EFFORT;
    memcpy(symmetry->frame, point->frame, frame_size(symmetry) * sizeof(Kinds));
    read_operands(symmetry, now);
    look_for_id_as_number(symmetry, now);
    if (symmetry->boundary)
        look_at_boundary(symmetry, now);
    if (may_stop(symmetry->program, now))
        check_stop(symmetry, now->stop);
    if (point->broken_loop)
        break_unordered_loop(symmetry, point->broken_loop);

    Kinds result = result_of(symmetry, now);
    if (opcode_traits(now->opcode) & JUMPS)
        flow_to(symmetry, now->jump);
    if (opcode_traits(now->opcode) & GOES_ON) {
        assign(symmetry, now, result);
        flow_to(symmetry, symmetry->index + 1);
    }
}

static void follow_function(Symmetry *symmetry, uint32_t index)
{
    const Function *function = &symmetry->program->functions[index];

    symmetry->function = index;
    for (size_t i = 0; i < function->frame.count; i++)
        symmetry->frame[i] = symmetry->shared[function->frame.slots[i]];
    flow_to(symmetry, function->entry);
    for (symmetry->index = function->entry;
         symmetry->index < function->end && symmetry->effort >= 0; symmetry->index++)
        follow_instruction(symmetry);
}

static Kinds kinds_of_literal(const Symmetry *symmetry, Value literal)
{
    return literal == VALUE_UNSET            ? 0
           : value_type(literal) == TYPE_INT ? KIND_PLAIN
                                             : symmetry->no_number;
}

static void find_fixed_point(Symmetry *symmetry, Kinds *frames)
{
    const Program *program = symmetry->program;

    for (const Function *function = program->functions;
         function < program->functions + program->function_count; function++)
        for (uint32_t i = function->entry; i < function->end; i++, frames += function->frame.count)
            symmetry->points[i].frame = frames;
    for (SlotIndex slot = 0; slot < program->slot_count; slot++)
        symmetry->shared[slot] = kinds_of_literal(symmetry, literal_in(program, slot));
    symmetry->shared[SLOT_ME] = KIND_ID;
    do {
        symmetry->sites.changed = false;
        symmetry->id_perhaps_number = symmetry->id_surely_number = false;
        kinds_widen(&symmetry->sites, &symmetry->memory, symmetry->shared[program->initial.slot]);
        for (uint32_t i = 0; i < program->function_count; i++)
            follow_function(symmetry, i);
    } while (symmetry->sites.changed && symmetry->effort >= 0);

    /* Whatever is written has been checked for the order of ids on its way there. */
    assert(symmetry->observed || !(symmetry->memory & KIND_TAINTS));
}

typedef struct {
    bool finished, observed, converts_id, id_perhaps_number, id_surely_number;
} Findings;

static Findings analyse(const Program *program, Boundary *boundary, bool every_order,
                        Kinds no_number)
{
    size_t stored = 0;

    for (size_t i = 0; i < program->function_count; i++) {
        const Function *function = &program->functions[i];
        stored += (function->end - function->entry) * function->frame.count;
        if (stored > MOST_STORED || function->frame.count > MAX_VARIABLES)
            return (Findings){0};
    }

    Symmetry *symmetry = NEW(Symmetry, 1);
    Kinds *frames = NEW(Kinds, stored);
    symmetry->program = program;
    symmetry->points = NEW(Point, program->length);
    symmetry->shared = NEW(Kinds, program->slot_count);
    symmetry->returned = NEW(Kinds, program->function_count);
    symmetry->boundary = boundary;
    symmetry->effort = MOST_EFFORT;
    symmetry->no_number = no_number;
    symmetry->sites.every_order = every_order;
    find_fixed_point(symmetry, frames);

    Findings findings = {symmetry->effort >= 0, symmetry->observed, symmetry->converts_id,
                         symmetry->id_perhaps_number, symmetry->id_surely_number};
    release(frames);
    release(symmetry->points);
    release(symmetry->shared);
    release(symmetry->returned);
    release(symmetry);
    return findings;
}

void find_symmetry(Program *program, Boundary *boundary)
{
    Findings findings = analyse(program, boundary, false, KIND_PLAIN);

    program->ids_as_numbers =
        findings.id_perhaps_number || !findings.finished ? IDS_PERHAPS : IDS_NEVER;
    if (!findings.finished)
        return;

    /* Which label a set keeps, of equal elements, depends on the order in which they come. */
    program->symmetric = !findings.observed && !findings.converts_id && !program->uses_labels;
    program->uses_id_values = findings.converts_id;
    if (!findings.id_perhaps_number && !boundary)
        return;
    findings = analyse(program, boundary, false, 0);
    if (findings.finished && findings.id_surely_number)
        program->ids_as_numbers = IDS_SURELY;
    else if (findings.id_perhaps_number || !findings.finished)
        program->ids_as_numbers = IDS_PERHAPS;
}

bool may_depend_on_order(const Program *program, Boundary *boundary)
{
    Findings findings = analyse(program, boundary, true, KIND_PLAIN);

    return !findings.finished || findings.observed;
}
