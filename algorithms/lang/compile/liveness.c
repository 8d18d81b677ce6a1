/* Finds the slots that are live wherever a process can stop: those that it may read before it
 * overwrites them. Nothing else goes into a state.
 *
 * Which top-level variables are live inside a helper depends on its caller. So each function is
 * solved twice, with none and with all of them live when it returns, and state.c composes the
 * answers along the calls in progress. Slots are solved 64 at a time, which keeps memory linear. */
#include "algorithms/lang/compile/passes.h"

#include "support/allocate.h"

#include <string.h>

typedef enum { LOCALS, NEEDED, NEEDED_OR_KEPT } Question;

typedef struct {
    uint64_t needed, needed_or_kept;
} Summary;

typedef struct {
    Program *program;
    Source *source;
    uint64_t *live;     /* in front of each instruction */
    Summary *summaries; /* at the entry of each function */
    uint32_t function;
    Question question;
    size_t word;
    bool spent; /* the budget */
} Flow;

static uint64_t bit_of(const Flow *flow, SlotIndex index)
{
    const Slot *slot = &flow->program->slots[index];
    bool asked = flow->question == LOCALS
                     ? slot->kind >= SLOT_LOCAL && slot->function == flow->function
                     : slot->kind == SLOT_GLOBAL;

    return asked && slot->position / 64 == flow->word ? (uint64_t)1 << slot->position % 64 : 0;
}

static uint64_t live_after(const Flow *flow, uint32_t index)
{
    const Instruction *instruction = &flow->program->code[index];
    unsigned traits = opcode_traits(instruction->opcode);
    uint64_t live = traits & JUMPS ? flow->live[instruction->jump] : 0;

    if (traits & GOES_ON)
        live |= flow->live[index + 1] & ~bit_of(flow, instruction->result);
    return instruction->opcode == OP_RETURN && flow->question == NEEDED_OR_KEPT ? UINT64_MAX : live;
}

static uint64_t live_before(const Flow *flow, uint32_t index)
{
    const Instruction *instruction = &flow->program->code[index];
    uint64_t live = live_after(flow, index);

    if (instruction->opcode == OP_CALL && flow->question != LOCALS) {
        const Summary *callee = &flow->summaries[instruction->callee];
        live = callee->needed | (callee->needed_or_kept & live);
    }
    for (size_t i = 0; i < OPERAND_COUNT; i++)
        live |= bit_of(flow, instruction->operands[i]);
    return live;
}

/* Fills in the function's stops, and returns what is live at its entry. */
static uint64_t solve(Flow *flow, Question question)
{
    const Function *function = &flow->program->functions[flow->function];
    size_t length = function->end - function->entry;

    flow->question = question;
    memset(flow->live + function->entry, 0, length * sizeof *flow->live);
    for (bool changed = true; changed && !flow->spent;) {
        changed = false;
        for (uint32_t i = function->end; i-- > function->entry;) {
            uint64_t live = live_before(flow, i);
            changed |= live != flow->live[i];
            flow->live[i] = live;
        }
        flow->spent = length > 1000 && !budget_poll(flow->source->budget, flow->source->error);
    }
    for (uint32_t i = function->entry; i < function->end; i++) {
        if (!may_stop(flow->program, &flow->program->code[i]))
            continue;
        Stop *stop = flow->program->code[i].stop;
        uint64_t *bits = question == LOCALS   ? stop->locals
                         : question == NEEDED ? stop->needed
                                              : stop->needed_or_kept;
        bits[flow->word] = live_after(flow, i);
    }
    return flow->live[function->entry];
}

static void make_stops(Program *program, Source *source, uint32_t index)
{
    const Function *function = &program->functions[index];
    size_t locals = frame_words(&function->frame), globals = frame_words(&program->globals);

    for (uint32_t i = function->entry; i < function->end; i++) {
        Instruction *instruction = &program->code[i];
        if (!may_stop(program, instruction))
            continue;
        Stop *stop = allocate(1, sizeof(Stop) + (locals + 2 * globals) * sizeof(uint64_t));
        stop->function = index;
        stop->line = instruction->opcode == OP_IDLE ? 0 : source_line(source, instruction->at);
        stop->needed = stop->locals + locals;
        stop->needed_or_kept = stop->needed + globals;
        instruction->stop = stop;
        if (i % 1024 == 1023)
            source_poll(source);
    }
}

static void solve_locals(Flow *flow)
{
    Function *function = &flow->program->functions[flow->function];

    for (flow->word = 0; flow->word < frame_words(&function->frame); flow->word++) {
        for (uint64_t live = solve(flow, LOCALS); live; live &= live - 1) {
            size_t position = flow->word * 64 + (size_t)__builtin_ctzll(live);
            if (position >= function->parameter_count)
                frame_add(&function->unassigned, function->frame.slots[position]);
        }
    }
}

/* The summaries of functions that call each other grow until none changes. */
static void solve_component(Flow *flow, size_t first, size_t end)
{
    const Program *program = flow->program;
    bool recursive = false;

    for (size_t i = first; i < end; i++) {
        const Function *function = &program->functions[program->order[i]];
        flow->summaries[program->order[i]] = (Summary){0};
        for (uint32_t j = function->entry; j < function->end; j++)
            recursive |= program->code[j].opcode == OP_CALL && program->code[j].recursive;
    }
    for (bool again = true; again && !flow->spent;) {
        again = false;
        for (size_t i = first; i < end; i++) {
            Summary *summary = &flow->summaries[flow->function = program->order[i]];
            Summary found = {.needed = solve(flow, NEEDED)};
            found.needed_or_kept = solve(flow, NEEDED_OR_KEPT);
            again |= recursive && (found.needed != summary->needed ||
                                   found.needed_or_kept != summary->needed_or_kept);
            *summary = found;
        }
        flow->spent |= again && !budget_poll(flow->source->budget, flow->source->error);
    }
}

void find_live_slots(Program *program, Source *source)
{
    Flow flow = {.program = program, .source = source};

    for (uint32_t i = 0; i < program->function_count; i++)
        make_stops(program, source, i);
    flow.live = NEW(uint64_t, program->length);
    flow.summaries = NEW(Summary, program->function_count);
    for (flow.function = 0; flow.function < program->function_count; flow.function++)
        solve_locals(&flow);
    for (flow.word = 0; flow.word < frame_words(&program->globals); flow.word++) {
        for (size_t first = 0, end; first < program->function_count; first = end) {
            end = component_end(program, first);
            solve_component(&flow, first, end);
        }
    }
    release(flow.live);
    release(flow.summaries);
    if (flow.spent)
        source_escape(source);
}
