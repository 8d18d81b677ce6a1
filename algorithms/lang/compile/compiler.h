/* Turns a resolved syntax tree into a program. compile_file is the way in; the rest is what the
 * files of this folder share. After a mistake it goes on, only to note more. */
#ifndef COVERUP_LANG_COMPILER_H
#define COVERUP_LANG_COMPILER_H

#include "algorithms/automaton.h"
#include "algorithms/lang/resolve/scope.h"
#include "algorithms/lang/run/program.h"

/* Jumps whose target is not known yet, linked through their `jump` fields. Starts as 0. */
typedef uint32_t Jumps;

typedef struct Loop {
    struct Loop *outer;
    uint32_t head;
    Jumps breaks;
} Loop;

/* How many temporaries, iterators and builders are taken. */
typedef struct {
    size_t taken[3];
} Temporaries;

/* Starts with the first seven fields set. */
typedef struct {
    Program *program;
    Names *names;
    Syntax *syntax;
    Source *source;
    Heap *heap;
    const Setup *setup;
    bool judge; /* the program invokes `allowed` or `Specification`, in place of the operations */

    /* Set to the index of each operation as it is called. A memory has no such slot. */
    SlotIndex called;

    const Scope *scope; /* being compiled */
    Loop *loop;
    Frame pools[3]; /* the function's temporaries, iterators and builders */
    Temporaries temporaries;
    Frame assigned;  /* the slots whose `assigned` is set, oldest first */
    Frame arguments; /* of the calls being compiled, innermost last */
} Compiler;

void compile_file(Compiler *compiler, const Node *file);
void compiler_free(Compiler *compiler);

/* invocations.c. */
void compile_invocations(Compiler *compiler);

/* compiler.c: instructions and slots. */
#define EMIT(compiler, code, place, ...)                                                           \
    emit((compiler), (Instruction){.opcode = (code), .at = (place), __VA_ARGS__})
uint32_t emit(Compiler *compiler, Instruction instruction);
void emit_move(Compiler *compiler, uint32_t at, SlotIndex to, SlotIndex from);
Instruction element_of(Compiler *compiler, SlotIndex list, size_t position, uint32_t at);
void emit_element(Compiler *compiler, uint32_t at, SlotIndex to, SlotIndex list, size_t position);
void emit_jump(Compiler *compiler, uint32_t at, Jumps *jumps);
void defer_jump(Compiler *compiler, uint32_t instruction, Jumps *jumps);
void land_jumps(Compiler *compiler, Jumps jumps); /* at the next instruction */

SlotIndex new_constant(Compiler *compiler, Value value);
SlotIndex new_variable(Compiler *compiler, SlotKind kind, const char *name, uint32_t at);

/* It is free again once `compiler->temporaries` is set back to an earlier value. */
SlotIndex take_temporary(Compiler *compiler, SlotKind kind, uint32_t at);

static inline Slot *slot_at(const Compiler *compiler, SlotIndex slot)
{
    return &compiler->program->slots[slot];
}

/* variable.c. */
SlotIndex declare_variable(Compiler *compiler, const Variable *variable); /* a new slot for it */
SlotIndex slot_of(Compiler *compiler, Variable *variable); /* in the function being compiled */
void note_assigned(Compiler *compiler, SlotIndex index);
void forget_assigned(Compiler *compiler, size_t keep);
SlotIndex read_variable(Compiler *compiler, Variable *variable, uint32_t at);
SlotIndex variable_to_assign(Compiler *compiler, const Node *name);

/* expression.c. `result` is set last, so the expression may read it. */
void compile_into(Compiler *compiler, const Node *node, SlotIndex result);
SlotIndex compile_value(Compiler *compiler, const Node *node);
SlotIndex compile_copy(Compiler *compiler, const Node *node); /* no assignment changes it */
SlotIndex copy_variable(Compiler *compiler, SlotIndex slot, uint32_t at);

/* For a child of `parent`: nothing that a later child assigns can change it. */
SlotIndex compile_operand(Compiler *compiler, const Node *node, const Node *parent);

/* Jumps if the truth of the node is `when`. */
void compile_branch(Compiler *compiler, const Node *node, bool when, Jumps *jumps);

/* Compiles all of a sequence but its last expression, which it returns. Any other node is that. */
const Node *compile_preparations(Compiler *compiler, const Node *node);

/* loop.c: loops over sequences, and the containers that they fill. */
void compile_for(Compiler *compiler, const Node *node);
void compile_first(Compiler *compiler, const Node *node, SlotIndex result);
SlotIndex compile_builder(Compiler *compiler, const Node *node); /* display or comprehension */

/* Up to the first that has a name, or in a list the first with `**`. */
SlotIndex compile_elements(Compiler *compiler, const Node *first, ValueType type, uint32_t at);

/* call.c: the file's own functions. */
void compile_call(Compiler *compiler, const Node *node, SlotIndex result);
void compile_defaults(Compiler *compiler, const Node *definition);
void compile_function_value(Compiler *compiler, const Node *node, SlotIndex result);
void emit_return(Compiler *compiler, SlotIndex value, uint32_t at);

/* builtin.c. */
void compile_builtin(Compiler *compiler, const Node *call, SlotIndex result);
bool calls_builtin(const Node *node, const char *name);
Instruction internal_call(const char *name, uint32_t at);
void emit_internal(Compiler *compiler, const char *name, uint32_t at, SlotIndex result, SlotIndex a,
                   SlotIndex b, SlotIndex c);
SlotIndex field_constant(Compiler *compiler, const Node *attribute); /* for FIELD */

/* place.c. A place is a variable with its indexes, which are evaluated once. */
typedef struct {
    const Node *target;
    size_t first_index; /* in `compiler->arguments` */
} Place;

Place open_place(Compiler *compiler, const Node *target);
SlotIndex load_place(Compiler *compiler, Place place);
void store_place(Compiler *compiler, Place place, Instruction making_the_value); /* and closes it */
void compile_inserting_index(Compiler *compiler, const Node *index, SlotIndex result);

/* assignment.c. */
void assign_target(Compiler *compiler, const Node *target, SlotIndex value);
void compile_assignment(Compiler *compiler, const Node *node);
void compile_augmented(Compiler *compiler, const Node *node);
void compile_delete(Compiler *compiler, const Node *target);

/* statement.c. */
void compile_statement(Compiler *compiler, const Node *node);
void compile_block(Compiler *compiler, const Node *block);
Jumps compile_loop_body(Compiler *compiler, const Node *block, uint32_t head); /* its breaks */

#endif
