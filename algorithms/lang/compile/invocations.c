/* Compiles what function 0 does after the top level: it waits for a call, runs it, and waits again.
 */
#include "algorithms/lang/compile/compiler.h"

#include <assert.h>

/* Several arguments come as one list. */
static void emit_operation(Compiler *compiler, Entry entry, bool has_result, SlotIndex value)
{
    const Node *definition = entry.definition;
    uint32_t at = definition->at, arity = definition->count - 1 - (entry.id != NULL), position = 0;

    for (const Node *name = definition->first->next; name; name = name->next) {
        SlotIndex parameter = name->variable->slot;
        if (name == entry.id)
            emit_move(compiler, at, parameter, SLOT_ME);
        else if (arity == 1)
            emit_move(compiler, at, parameter, value);
        else
            emit_element(compiler, at, parameter, value, position++);
    }
    EMIT(compiler, OP_CALL, at, .result = has_result ? value : SLOT_DISCARD,
         .callee = definition->scope->index);
    EMIT(compiler, OP_END, at, .operands = {has_result ? value : SLOT_NONE});
}

/* Its jump leads nowhere else: on a path that skips the result, the last call's would be live. */
static uint32_t emit_idle(Compiler *compiler, SlotIndex value)
{
    return EMIT(compiler, OP_IDLE, 0, .result = value, .jump = (uint32_t)compiler->program->length);
}

static void emit_function(Compiler *compiler, const Operation *operation, SlotIndex value)
{
    emit_operation(compiler, compiler->judge ? operation->method : operation->function,
                   operation->has_result, value);
}

static void emit_return_to(Compiler *compiler, uint32_t idle)
{
    const Program *program = compiler->program;

    EMIT(compiler, OP_JUMP, program->code[program->length - 1].at, .jump = idle);
}

/* The machine itself takes a Collect to the jump of the idle instruction. */
static void compile_memory(Compiler *compiler, const Operations *operations, SlotIndex value)
{
    Program *program = compiler->program;

    emit_function(compiler, &operations->each[0], value);
    emit_return_to(compiler, program->idle);
    program->code[program->idle].jump = (uint32_t)program->length;
    emit_function(compiler, &operations->each[1], value);
    emit_return_to(compiler, program->idle);
}

/* The second idle instruction is the critical section. */
static void compile_lock(Compiler *compiler, const Operations *operations, SlotIndex value)
{
    emit_function(compiler, &operations->each[0], value);
    emit_idle(compiler, value);
    emit_function(compiler, &operations->each[1], value);
    emit_return_to(compiler, compiler->program->idle);
}

/* No call follows the second idle instruction, so no variable is live there. */
static void compile_task(Compiler *compiler, const Operations *operations, SlotIndex value)
{
    if (compiler->judge) {
        emit_operation(compiler, operations->allowed, true, value);
        emit_return_to(compiler, compiler->program->idle);
    } else {
        emit_function(compiler, &operations->each[0], value);
        emit_return_to(compiler, emit_idle(compiler, value));
    }
}

static void compile_object(Compiler *compiler, const Operations *operations, SlotIndex value)
{
    for (uint32_t i = 0; i < operations->count; i++) {
        Jumps another = 0;

        if (i + 1 < operations->count) {
            SlotIndex index = new_constant(compiler, value_small(i));
            defer_jump(compiler,
                       EMIT(compiler, OP_JUMP_COMPARE, 0, .variant = OPERATOR_EQUAL,
                            .operands = {compiler->called, index}),
                       &another);
        }
        emit_function(compiler, &operations->each[i], value);
        emit_return_to(compiler, compiler->program->idle);
        land_jumps(compiler, another);
    }
}

void compile_invocations(Compiler *compiler)
{
    Program *program = compiler->program;
    const Operations *operations = &compiler->names->operations;
    SlotIndex value = take_temporary(compiler, SLOT_LOCAL, 0);

    assert(operations->complete);
    program->idle = emit_idle(compiler, value);
    if (!is_memory_or_stable_set(operations->problem))
        compiler->called = new_constant(compiler, value_small(0));
    if (operations->problem == PROBLEM_LOCK)
        compile_lock(compiler, operations, value);
    else if (operations->problem == PROBLEM_TASK)
        compile_task(compiler, operations, value);
    else if (operations->problem == PROBLEM_OBJECT)
        compile_object(compiler, operations, value);
    else
        compile_memory(compiler, operations, value);
    program->functions[0].end = (uint32_t)program->length;
}
