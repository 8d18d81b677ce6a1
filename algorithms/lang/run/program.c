/* A program's storage. */
#include "algorithms/lang/run/program.h"

#include "support/allocate.h"

void frame_add(Frame *frame, SlotIndex slot)
{
    RESERVE(frame->slots, frame->capacity, frame->count + 1);
    frame->slots[frame->count++] = slot;
}

void program_free(Program *program)
{
    for (size_t i = 0; i < program->length; i++) {
        Instruction *instruction = &program->code[i];
        if (instruction->opcode == OP_NEXT || instruction->opcode == OP_COUNT)
            release(instruction->loop);
        else if (instruction->opcode != OP_BUILTIN)
            release(instruction->stop);
    }
    for (size_t i = 0; i < program->slot_count; i++)
        release(program->slots[i].name);
    for (size_t i = 0; i < program->function_count; i++) {
        release(program->functions[i].name);
        release(program->functions[i].frame.slots);
        release(program->functions[i].unassigned.slots);
    }
    release(program->code);
    release(program->overruns);
    release(program->slots);
    release(program->functions);
    release(program->order);
    release(program->globals.slots);
    release(program->loop_variables.slots);
    release(program->statements);
    release(program->params);
}

bool has_effect(const Program *program, const Instruction *instruction)
{
    if (instruction->opcode != OP_CALL)
        return instruction->opcode == OP_FRESH || instruction->opcode == OP_DECLARE ||
               (opcode_traits(instruction->opcode) & STOPS);

    const Function *callee = &program->functions[instruction->callee];
    return callee->steps || callee->uses_fresh || callee->declares || callee->assigns;
}

bool may_stop(const Program *program, const Instruction *instruction)
{
    return instruction->opcode == OP_CALL
               ? program->functions[instruction->callee].steps || instruction->recursive
               : (opcode_traits(instruction->opcode) & STOPS) != 0;
}
