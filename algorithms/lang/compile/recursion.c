/* Orders the functions by Tarjan's algorithm for strongly connected components, and prepares those
 * that call each other. */
#include "algorithms/lang/compile/passes.h"

#include "support/allocate.h"

#include <assert.h>

typedef struct {
    uint32_t number, low; /* from 1; 0 before the visit */
    uint32_t next;        /* instruction */
    uint32_t caller;      /* the function to go back to */
    uint32_t below;       /* on the stack of functions that have no component yet */
    bool ordered;
} Visit;

typedef struct {
    Program *program;
    Visit *visits;
    uint32_t visited, ordered, top;
} Ordering;

static uint32_t begin_visit(Ordering *ordering, uint32_t function, uint32_t caller)
{
    ordering->visited++;
    ordering->visits[function] = (Visit){ordering->visited,
                                         ordering->visited,
                                         ordering->program->functions[function].entry,
                                         caller,
                                         ordering->top,
                                         false};
    ordering->top = function;
    return function;
}

static void end_visit(Ordering *ordering, uint32_t function)
{
    Visit *visit = &ordering->visits[function], *caller = &ordering->visits[visit->caller];

    if (visit->low < caller->low)
        caller->low = visit->low;
    while (visit->low == visit->number && !visit->ordered) {
        uint32_t member = ordering->top;
        ordering->top = ordering->visits[member].below;
        ordering->visits[member].ordered = true;
        ordering->program->functions[member].component = function;
        ordering->program->order[ordering->ordered++] = member;
    }
}

/* Depth first, without the C stack. */
static void order_from(Ordering *ordering, uint32_t root)
{
    Program *program = ordering->program;

    for (uint32_t current = begin_visit(ordering, root, root); !ordering->visits[root].ordered;) {
        Visit *visit = &ordering->visits[current];
        if (visit->next == program->functions[current].end) {
            end_visit(ordering, current);
            current = visit->caller;
            continue;
        }
        const Instruction *call = &program->code[visit->next++];
        if (call->opcode != OP_CALL)
            continue;

        const Visit *callee = &ordering->visits[call->callee];
        if (callee->number == 0)
            current = begin_visit(ordering, call->callee, current);
        else if (!callee->ordered && callee->number < visit->low)
            visit->low = callee->number;
    }
}

size_t component_end(const Program *program, size_t first)
{
    uint32_t component = program->functions[program->order[first]].component;

    while (first < program->function_count &&
           program->functions[program->order[first]].component == component)
        first++;
    return first;
}

static bool mark_recursive_calls(Program *program, const Function *function)
{
    bool found = false;

    for (uint32_t i = function->entry; i < function->end; i++) {
        Instruction *call = &program->code[i];
        if (call->opcode == OP_CALL) {
            call->recursive = program->functions[call->callee].component == function->component;
            found |= call->recursive;
        }
    }
    return found;
}

/* The copies of the parameters are at the end of the frame. */
static SlotIndex working_copy(const Program *program, const Function *function, SlotIndex index)
{
    const Slot *slot = &program->slots[index];
    bool parameter = slot->kind == SLOT_LOCAL && &program->functions[slot->function] == function &&
                     slot->position < function->parameter_count;

    return parameter
               ? function->frame
                     .slots[function->frame.count - function->parameter_count + slot->position]
               : index;
}

/* A caller sets the parameters before the call saves any slot. So a function that may be running
 * already works on copies of them, which it makes as it starts. */
static void copy_parameters(Program *program, Function *function, Instruction *code, size_t *length)
{
    for (uint32_t i = 0; i < function->parameter_count; i++) {
        SlotIndex parameter = function->frame.slots[i], copy = (SlotIndex)program->slot_count++;
        RESERVE(program->slots, program->slot_capacity, program->slot_count);
        program->slots[copy] = program->slots[parameter];
        program->slots[copy].name = duplicate_string(program->slots[parameter].name);
        program->slots[copy].position = (uint32_t)function->frame.count;
        frame_add(&function->frame, copy);
        code[(*length)++] = (Instruction){.opcode = OP_MOVE,
                                          .at = program->code[function->entry].at,
                                          .result = copy,
                                          .operands = {parameter}};
    }
    for (Instruction *now = program->code + function->entry; now < program->code + function->end;
         now++) {
        if (now->opcode != OP_MOVE || now->variant != MOVE_ARGUMENT)
            now->result = working_copy(program, function, now->result);
        for (size_t i = 0; i < OPERAND_COUNT; i++)
            now->operands[i] = working_copy(program, function, now->operands[i]);
    }
}

static void prepare_recursion(Program *program)
{
    size_t capacity = program->length, length = 0;

    for (size_t i = 0; i < program->function_count; i++)
        capacity += program->functions[i].parameter_count;

    Instruction *code = NEW(Instruction, capacity);
    for (size_t i = 0; i < program->function_count; i++) {
        Function *function = &program->functions[i];
        uint32_t entry = (uint32_t)length;
        if (mark_recursive_calls(program, function)) {
            copy_parameters(program, function, code, &length);
            program->extended = true;
        }
        assert(length >= function->entry);

        uint32_t shift = (uint32_t)length - function->entry;
        for (uint32_t j = function->entry; j < function->end; j++, length++) {
            code[length] = program->code[j];
            if (opcode_traits(code[length].opcode) & JUMPS)
                code[length].jump += shift;
        }
        function->entry = entry;
        function->end = (uint32_t)length;
    }
    release(program->code);
    program->code = code;
    program->length = length;
    program->code_capacity = capacity;
}

void order_functions(Program *program)
{
    Ordering ordering = {.program = program, .visits = NEW(Visit, program->function_count)};

    program->order = NEW(uint32_t, program->function_count);
    for (uint32_t root = 0; root < program->function_count; root++)
        if (ordering.visits[root].number == 0)
            order_from(&ordering, root);
    release(ordering.visits);
    assert(ordering.ordered == program->function_count);
    prepare_recursion(program);
    for (uint32_t i = 0; i < program->length; i++) {
        if (program->code[i].opcode == OP_CALL) {
            program->functions[program->code[i].callee].call_count++;
            program->functions[program->code[i].callee].last_call = i;
        }
    }
}
