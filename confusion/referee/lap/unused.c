#include "confusion/referee/lap/unused.h"

#include "algorithms/lang/run/builtins.h"
#include "support/allocate.h"

typedef struct {
    const Program *program;
    bool *called;    /* by function: from the loop, directly or not */
    bool *seen;      /* by instruction */
    uint32_t *queue; /* of instructions, or of functions */
    size_t work;
} SlotSurvey;

static size_t add_callees(SlotSurvey *survey, uint32_t from, uint32_t to, size_t count)
{
    for (uint32_t i = from; i < to; i++) {
        const Instruction *call = &survey->program->code[i];

        if (call->opcode == OP_CALL && !survey->called[call->callee]) {
            survey->called[call->callee] = true;
            survey->queue[count++] = call->callee;
        }
    }
    return count;
}

static void find_callees(SlotSurvey *survey, uint32_t head, uint32_t end)
{
    for (size_t count = add_callees(survey, head, end + 1, 0); count > 0;) {
        const Function *function = &survey->program->functions[survey->queue[--count]];

        count = add_callees(survey, function->entry, function->end, count);
    }
}

static bool reads(const Instruction *instruction, SlotIndex slot)
{
    for (size_t i = 0; i < OPERAND_COUNT; i++)
        if (instruction->operands[i] == slot)
            return true;
    return false;
}

static size_t visit(SlotSurvey *survey, uint32_t at, size_t count)
{
    if (!survey->seen[at]) {
        survey->seen[at] = true;
        survey->queue[count++] = at;
    }
    return count;
}

/* Whether some path from the head reads the slot before it sets it. */
static bool is_live(SlotSurvey *survey, uint32_t head, SlotIndex slot)
{
    size_t count = visit(survey, head, 0);
    bool live = false;

    for (size_t i = 0; i < count && !live; i++) {
        const Instruction *now = &survey->program->code[survey->queue[i]];
        unsigned traits = opcode_traits(now->opcode);

        live = reads(now, slot);
        if (traits & JUMPS)
            count = visit(survey, now->jump, count);
        if (traits & GOES_ON && now->result != slot)
            count = visit(survey, survey->queue[i] + 1, count);
    }
    for (size_t i = 0; i < count; i++)
        survey->seen[survey->queue[i]] = false;
    survey->work += count;
    return live;
}

static uint32_t function_at(const Program *program, uint32_t at)
{
    uint32_t index = 0;

    for (uint32_t i = 1; i < program->function_count; i++)
        if (program->functions[i].entry <= at && at < program->functions[i].end)
            index = i;
    return index;
}

bool *find_unused_slots(Prover *prover, const Program *program, uint32_t head, uint32_t end)
{
    SlotSurvey survey = {program, NEW(bool, program->function_count), NEW(bool, program->length),
                         NEW(uint32_t, program->length), program->length};
    bool *unused = NEW(bool, program->slot_count);
    uint32_t function = function_at(program, head);

    find_callees(&survey, head, end);
    for (SlotIndex i = 0; i < program->slot_count; i++) {
        const Slot *slot = &program->slots[i];

        if (slot->kind >= SLOT_LOCAL)
            unused[i] = slot->function == function ? !is_live(&survey, head, i)
                                                   : survey.called[slot->function];
    }
    release(survey.called);
    release(survey.seen);
    release(survey.queue);

    /* A charge could fail, and lose the result. */
    prover->work += survey.work;
    return unused;
}

static bool tests_truths(const Program *program, const Instruction *call)
{
    return call->opcode == OP_BUILTIN && program->slots[call->operands[0]].kind == SLOT_BUILDER &&
           (call->builtin->id == BUILTIN_ANY || call->builtin->id == BUILTIN_ALL);
}

/* Where the builder of the call begins; or the call itself, if a state might show the builder. */
static size_t start_of_builder(const Program *program, size_t call)
{
    SlotIndex builder = program->code[call].operands[0];

    for (size_t i = call; i-- > 0 && !has_effect(program, &program->code[i]);)
        if (program->code[i].opcode == OP_BEGIN && program->code[i].result == builder)
            return program->code[i].variant == TYPE_LIST ? i : call;
    return call;
}

bool *find_truth_appends(const Program *program)
{
    const Instruction *code = program->code;
    bool *flags = NEW(bool, program->length);

    for (size_t call = 0; call < program->length; call++) {
        if (!tests_truths(program, &code[call]))
            continue;
        for (size_t i = start_of_builder(program, call); i < call; i++)
            flags[i] |=
                code[i].opcode == OP_APPEND && code[i].operands[0] == code[call].operands[0];
    }
    return flags;
}
