/* Finds what each function may do. From that follow the comprehensions that are pure, and the
 * top-level variables that are constant, which need no place in a state. */
#include "algorithms/lang/compile/passes.h"

#include "support/allocate.h"

#define NOWHERE UINT32_MAX

typedef struct {
    uint64_t reads[MAX_FRAME_WORDS], writes[MAX_FRAME_WORDS]; /* top-level variables */
    bool steps, uses_me, uses_fresh, declares, assigns;
} Effects;

static void add_global(uint64_t *bits, const Slot *slot)
{
    if (slot->kind == SLOT_GLOBAL)
        bits[slot->position / 64] |= (uint64_t)1 << slot->position % 64;
}

static bool has_global(const uint64_t *bits, const Slot *slot)
{
    return slot->kind == SLOT_GLOBAL && (bits[slot->position / 64] >> slot->position % 64 & 1);
}

static void add_effects(Effects *sum, const Effects *part)
{
    for (size_t word = 0; word < MAX_FRAME_WORDS; word++) {
        sum->reads[word] |= part->reads[word];
        sum->writes[word] |= part->writes[word];
    }
    sum->steps |= part->steps;
    sum->uses_me |= part->uses_me;
    sum->uses_fresh |= part->uses_fresh;
    sum->declares |= part->declares;
    sum->assigns |= part->assigns;
}

static Effects effects_of(const Program *program, const Effects *of_function, uint32_t from,
                          uint32_t to)
{
    Effects effects = {0};

    for (const Instruction *next = program->code + from; next < program->code + to; next++) {
        for (size_t i = 0; i < OPERAND_COUNT; i++) {
            add_global(effects.reads, &program->slots[next->operands[i]]);
            effects.uses_me |= next->operands[i] == SLOT_ME;
        }
        add_global(effects.writes, &program->slots[next->result]);
        effects.assigns |= program->slots[next->result].kind == SLOT_GLOBAL;
        effects.steps |= (opcode_traits(next->opcode) & STOPS) != 0;
        effects.uses_fresh |= next->opcode == OP_FRESH;
        effects.declares |= next->opcode == OP_DECLARE;
        if (next->opcode == OP_CALL)
            add_effects(&effects, &of_function[next->callee]);
    }
    return effects;
}

/* Only a pure body gives equal elements equal results. A recursive call loses the element that
 * was fetched last, since it saves only those to come. */
static void keep_pure_repeats(Program *program)
{
    uint32_t after_effect = 0;

    for (uint32_t i = 0; i < program->length; i++) {
        Instruction *next = &program->code[i];
        if (has_effect(program, next) || (next->opcode == OP_CALL && next->recursive))
            after_effect = i + 1;
        if (next->opcode == OP_REPEAT && next->jump < after_effect)
            *next = (Instruction){.opcode = OP_JUMP, .jump = next->jump, .at = next->at};
    }
}

/* Adds to `per_process` the variables whose first value may differ between processes. Returns the
 * place of the first such statement that declares a register, or NOWHERE. */
static uint32_t follow_top_level(Program *program, const Effects *of_function,
                                 uint64_t *per_process)
{
    uint32_t place = NOWHERE;

    for (size_t i = 0; i + 1 < program->statement_count; i++) {
        Effects effects =
            effects_of(program, of_function, program->statements[i], program->statements[i + 1]);
        bool differs = effects.uses_me || effects.uses_fresh;
        for (size_t word = 0; word < MAX_FRAME_WORDS; word++)
            differs |= (effects.reads[word] & per_process[word]) != 0;
        for (size_t word = 0; differs && word < MAX_FRAME_WORDS; word++)
            per_process[word] |= effects.writes[word];
        program->starts_differ |= differs;
        if (differs && effects.declares && place == NOWHERE)
            place = program->code[program->statements[i]].at;
    }
    return place;
}

static void check_setting(const Program *program, Source *source, Setting setting,
                          const uint64_t *per_process)
{
    const Slot *slot = &program->slots[setting.slot];

    if (has_global(per_process, slot))
        source_note(source, setting.at, "it is the same for every process: use `n` and params",
                    "`%.60s` may not depend on `me` or fresh()", slot->name);
}

static void check_top_level(const Program *program, Source *source, const uint64_t *per_process)
{
    for (const Instruction *next = program->code; next < program->code + program->idle; next++)
        if (next->opcode == OP_CALL ? program->functions[next->callee].steps
                                    : opcode_traits(next->opcode) & STOPS)
            source_note(source, next->at, "take it inside an operation",
                        "the top level cannot take a step");
    check_setting(program, source, program->registers, per_process);
    check_setting(program, source, program->initial, per_process);
    for (size_t i = 0; i < program->param_count; i++)
        check_setting(program, source, program->params[i], per_process);
}

/* Follows the calls from an operation down to a register() that it may reach. */
static void refuse_late_declaration(const Program *program, Source *source)
{
    bool *reached = NEW(bool, program->function_count);
    const Instruction *found = NULL;

    reached[program->functions[0].component] = true;
    for (size_t i = program->function_count; i-- > 0;) {
        const Function *function = &program->functions[program->order[i]];
        uint32_t from = program->order[i] == 0 ? program->idle : function->entry;
        for (uint32_t j = from; reached[function->component] && j < function->end; j++) {
            if (program->code[j].opcode == OP_CALL)
                reached[program->functions[program->code[j].callee].component] = true;
            if (program->code[j].opcode == OP_DECLARE)
                found = &program->code[j];
        }
    }
    release(reached);
    if (found)
        source_note(source, found->at, "declare every register at the top level: X = register(0)",
                    "an operation cannot declare a register");
}

/* A defaultdict keeps one default, where Python would make another for each key. */
static const Instruction *find_varying_default(const Program *program, const Effects *of_function,
                                               const Effects *operations)
{
    for (const Instruction *call = program->code; call < program->code + program->length; call++) {
        if (call->opcode != OP_CALL || call->variant != CALL_FOR_DEFAULT)
            continue;

        bool varies = has_effect(program, call);
        for (size_t word = 0; word < MAX_FRAME_WORDS; word++)
            varies |= (of_function[call->callee].reads[word] & operations->writes[word]) != 0;
        if (varies)
            return call;
    }
    return NULL;
}

/* Functions that call each other may all do the same. */
static void summarize_component(Program *program, Effects *of_function, size_t first, size_t end)
{
    Effects sum = {0};

    for (size_t i = first; i < end; i++) {
        const Function *function = &program->functions[program->order[i]];
        Effects own = effects_of(program, of_function, function->entry, function->end);
        add_effects(&sum, &own);
    }
    for (size_t i = first; i < end; i++) {
        Function *function = &program->functions[program->order[i]];
        of_function[program->order[i]] = sum;
        function->steps = sum.steps;
        function->uses_fresh = sum.uses_fresh;
        function->declares = sum.declares;
        function->assigns = sum.assigns;
    }
}

void find_effects(Program *program, Source *source)
{
    Effects *of_function = NEW(Effects, program->function_count);
    uint64_t per_process[MAX_FRAME_WORDS] = {0};

    for (size_t first = 0, end; first < program->function_count; first = end) {
        end = component_end(program, first);
        summarize_component(program, of_function, first, end);
    }
    uint32_t differing_declaration = follow_top_level(program, of_function, per_process);
    Effects operations = effects_of(program, of_function, program->idle, program->functions[0].end);
    const Instruction *varying_default = find_varying_default(program, of_function, &operations);
    release(of_function);

    if (varying_default)
        source_note(source, varying_default->at,
                    "use a plain dict and test with `in`; declare registers in a list",
                    "the default of a defaultdict must be the same each time, and have no effect");

    /* An __init__ may both declare registers and use `me`. registers.c then compares the runs. */
    if (differing_declaration != NOWHERE && !source->has_methods)
        source_note(source, differing_declaration,
                    "every process declares the same registers; to pick one's own, write A[me] in "
                    "another statement",
                    "a statement that calls register() may not depend on `me` or fresh()");
    refuse_late_declaration(program, source);
    check_top_level(program, source, per_process);
    keep_pure_repeats(program);
    for (size_t i = 0; i < program->globals.count; i++) {
        Slot *slot = &program->slots[program->globals.slots[i]];
        if (!has_global(per_process, slot) && !has_global(operations.writes, slot))
            slot->kind = SLOT_CONSTANT;
    }
}
