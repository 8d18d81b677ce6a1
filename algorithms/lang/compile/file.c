/* Compiles a whole file: declares its slots, then the top level, then each function. */
#include "algorithms/lang/compile/compiler.h"

#include "support/allocate.h"

static void declare_constant(Compiler *compiler, Variable *variable, SlotIndex slot)
{
    variable->slot = slot;
    slot_at(compiler, slot)->name = duplicate_string(variable->symbol->name);
    slot_at(compiler, slot)->setting = true;
}

/* The parameters come first in a frame, and the captures count among them. */
static void declare_function_slots(Compiler *compiler, Scope *scope)
{
    compiler->scope = scope;
    for (const Node *name = scope->node->first->next; name; name = name->next) {
        Variable *fallback = name->variable->fallback;
        slot_of(compiler, name->variable);
        if (fallback && !fallback->scope)
            slot_of(compiler, fallback);
    }
    for (size_t i = 0; i < scope->capture_count; i++)
        scope->captures[i].slot = declare_variable(compiler, scope->captures[i].variable);

    Function *function = &compiler->program->functions[scope->index];
    function->parameter_count = (uint32_t)function->frame.count;
    compiler->scope = compiler->names->scopes[0];
}

/* The variable in `NAME = ...`, or NULL for any other statement. */
static Variable *plainly_assigned(const Node *statement)
{
    return is_plain_assignment(statement) ? statement->last->variable : NULL;
}

/* It is constant with its default value, unless the file sets it. */
static Setting declare_setting(Compiler *compiler, const Node *file, Variable *variable,
                               Value value)
{
    for (const Node *statement = file->first; variable && statement; statement = statement->next) {
        if (plainly_assigned(statement) == variable) {
            variable->at = statement->last->at;
            slot_of(compiler, variable);
            slot_at(compiler, variable->slot)->setting = true;
            return (Setting){variable->slot, statement->first->at};
        }
    }

    SlotIndex slot = new_constant(compiler, value);
    if (variable)
        declare_constant(compiler, variable, slot);
    return (Setting){slot, 0};
}

static void declare_slots(Compiler *compiler, const Node *file)
{
    Program *program = compiler->program;
    const Names *names = compiler->names;
    const Setup *setup = compiler->setup;

    for (SlotIndex slot = SLOT_ABSENT; slot <= SLOT_ME; slot++)
        new_constant(compiler, slot == SLOT_ABSENT ? VALUE_UNSET : VALUE_NONE);
    program->functions = NEW(Function, names->scope_count);
    for (size_t i = 0; i < names->scope_count; i++)
        program->functions[program->function_count++].name =
            duplicate_string(scope_name(names->scopes[i]));
    declare_constant(compiler, names->me, SLOT_ME);
    declare_constant(compiler, names->n, new_constant(compiler, value_small(setup->processes)));
    program->registers_asked = names->n->slot;
    program->registers =
        declare_setting(compiler, file, names->registers,
                        value_small(setup->registers ? setup->registers : setup->processes));
    program->initial = declare_setting(compiler, file, names->initial, VALUE_NONE);
    for (size_t i = 1; i < names->scope_count; i++)
        declare_function_slots(compiler, names->scopes[i]);
    for (Variable *global = names->globals.first; global; global = global->next)
        slot_of(compiler, global);
}

/* The file's own value is worked out even if the user has chosen another: a helper in it may set
 * variables, and the referee, which overrides every setting, must run the same program. */
static void compile_setting(Compiler *compiler, const Node *value, SlotIndex slot, SlotIndex chosen)
{
    Program *program = compiler->program;
    bool count = slot == program->registers.slot, overridden = count && compiler->setup->registers;
    SlotIndex asked = overridden ? new_constant(compiler, VALUE_UNSET) : slot;

    compile_into(compiler, value, asked);
    if (count)
        program->registers_asked = chosen ? chosen : asked;
    if (overridden)
        chosen = new_constant(compiler, value_small(compiler->setup->registers));
    if (chosen)
        emit_move(compiler, value->at, slot, chosen);
    note_assigned(compiler, slot);
}

static void compile_param(Compiler *compiler, const Node *name, const Node *call)
{
    Program *program = compiler->program;
    const Setup *setup = compiler->setup;
    SlotIndex slot = name->variable->slot, chosen = SLOT_ABSENT;

    if (slot_at(compiler, slot)->assigned)
        source_note(compiler->source, name->at, "a param is set once: use another name",
                    "`%.60s` already has a value", name->symbol->name);
    for (size_t i = 0; i < setup->param_count; i++)
        if (strcmp(setup->params[i].name, name->symbol->name) == 0)
            chosen = new_constant(compiler, value_int(compiler->heap, setup->params[i].value));
    slot_at(compiler, slot)->setting = true;
    RESERVE(program->params, program->param_capacity, program->param_count + 1);
    program->params[program->param_count++] = (Setting){slot, call->first->at};
    compile_setting(compiler, call->first, slot, chosen);
}

static bool is_param(const Node *value)
{
    return value->kind == NODE_CALL && !value->builtin && !value->scope && !value->variable;
}

static void compile_top_statement(Compiler *compiler, const Node *statement)
{
    const Variable *variable = plainly_assigned(statement);
    const Slot *slot = slot_at(compiler, variable ? variable->slot : SLOT_ABSENT);

    if (variable && is_param(statement->first))
        compile_param(compiler, statement->last, statement->first);
    else if (variable && slot->setting && !slot->assigned)
        compile_setting(compiler, statement->first, variable->slot, SLOT_ABSENT);
    else
        compile_statement(compiler, statement);
}

static void begin_statement(Program *program)
{
    RESERVE(program->statements, program->statement_capacity, program->statement_count + 1);
    program->statements[program->statement_count++] = (uint32_t)program->length;
}

static void compile_top_level(Compiler *compiler, const Node *file)
{
    Program *program = compiler->program;

    for (const Node *statement = file->first; statement; statement = statement->next) {
        begin_statement(program);
        compile_top_statement(compiler, statement);
    }
    begin_statement(program);

    /* A helper that the top level calls may run before the variables have values. */
    for (size_t i = 0; i < program->length; i++)
        if (program->code[i].opcode == OP_CALL)
            forget_assigned(compiler, 0);

    if (compiler->source->mistake_count == 0 && compiler->names->operations.complete)
        compile_invocations(compiler);
}

static void compile_function(Compiler *compiler, const Scope *scope)
{
    Function *function = &compiler->program->functions[scope->index];
    const Node *definition = scope->node;

    compiler->scope = scope;
    compiler->temporaries = (Temporaries){0};
    for (size_t i = 0; i < COUNT_OF(compiler->pools); i++)
        compiler->pools[i].count = 0;
    for (const Node *name = definition->first->next; name; name = name->next)
        note_assigned(compiler, name->variable->slot);
    for (size_t i = 0; i < scope->capture_count; i++)
        if (scope->captures[i].variable->always_set)
            note_assigned(compiler, scope->captures[i].slot);
    for (Variable *local = scope->locals.first; local; local = local->next)
        if (!local->function)
            slot_of(compiler, local);
    function->entry = (uint32_t)compiler->program->length;
    compile_block(compiler, definition->first);
    emit_return(compiler, SLOT_NONE, definition->at);
    function->end = (uint32_t)compiler->program->length;
}

void compile_file(Compiler *compiler, const Node *file)
{
    Program *program = compiler->program;
    const Names *names = compiler->names;

    program->stable_set = names->operations.stable_set;
    program->declares_registers = names->declares_registers;
    program->numbered_ids = names->numbered_ids;
    program->uses_labels = names->uses_labels;
    program->extended = compiler->syntax->extended;
    compiler->scope = names->scopes[0];
    declare_slots(compiler, file);
    compile_top_level(compiler, file);
    for (size_t i = 1; i < names->scope_count; i++)
        compile_function(compiler, names->scopes[i]);
}
