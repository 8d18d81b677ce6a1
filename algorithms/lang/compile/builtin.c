/* Compiles calls of built-ins, steps and methods. The resolver has checked their arguments. */
#include "algorithms/lang/compile/compiler.h"
#include "algorithms/lang/parse/hints.h"
#include "algorithms/lang/resolve/signature.h"
#include "algorithms/lang/run/containers.h"
#include "support/allocate.h"

#include <assert.h>

bool calls_builtin(const Node *node, const char *name)
{
    return node->kind == NODE_CALL && node->builtin && strcmp(node->builtin->name, name) == 0;
}

Instruction internal_call(const char *name, uint32_t at)
{
    const Builtin *builtin = builtin_find(internal_functions, name);

    assert(builtin);
    return (Instruction){.opcode = OP_BUILTIN, .at = at, .builtin = builtin};
}

void emit_internal(Compiler *compiler, const char *name, uint32_t at, SlotIndex result, SlotIndex a,
                   SlotIndex b, SlotIndex c)
{
    EMIT(compiler, OP_BUILTIN, at, .result = result, .operands = {a, b, c},
         .builtin = internal_call(name, at).builtin);
}

static Instruction builtin_instruction(const Node *call)
{
    const Builtin *builtin = call->builtin;
    bool step = opcode_traits(builtin->opcode) & STOPS;

    return (Instruction){.opcode = builtin->opcode,
                         .variant = step && call->kind == NODE_METHOD ? STEP_AS_METHOD : 0,
                         .at = call->at,
                         .builtin = builtin->opcode == OP_BUILTIN ? builtin : NULL};
}

/* A list that is made only to be consumed stays in its builder. */
static SlotIndex first_argument(Compiler *compiler, const Node *call)
{
    const Node *argument = call->first;
    bool made_here = argument->kind == NODE_COMPREHENSION || argument->kind == NODE_DISPLAY;

    if (call->builtin->consume && made_here && argument->type == TYPE_LIST)
        return compile_builder(compiler, argument);
    return compile_operand(compiler, argument, call);
}

static void compile_plain_call(Compiler *compiler, const Node *call, SlotIndex result)
{
    Instruction instruction = builtin_instruction(call);
    const Node *named = call->first, *argument = call->first;
    size_t count = 0;

    for (; named && !named->keyword; named = named->next)
        count++;
    if (count > call->builtin->most) {
        instruction.operands[0] = compile_elements(compiler, call->first, TYPE_LIST, call->at);
        argument = named;
    }
    for (size_t position = 0; argument; argument = argument->next, position++) {
        size_t i = argument->keyword ? builtin_keyword(call->builtin, argument) : position;
        instruction.operands[i] = position == 0 && !argument->keyword
                                      ? first_argument(compiler, call)
                                      : compile_operand(compiler, argument, call);
    }
    instruction.result = result;
    emit(compiler, instruction);
}

/* The method's result replaces its receiver. One that also gives a value returns both. */
static void compile_change(Compiler *compiler, const Node *call, SlotIndex result)
{
    Instruction instruction = builtin_instruction(call);
    Place place = open_place(compiler, call->first);
    size_t count = 1;

    for (const Node *argument = call->first->next; argument; argument = argument->next)
        instruction.operands[count++] = compile_operand(compiler, argument, call);
    instruction.operands[0] = load_place(compiler, place);
    if (!call->builtin->yields) {
        store_place(compiler, place, instruction);
        if (result != SLOT_DISCARD)
            emit_move(compiler, call->at, result, SLOT_NONE);
        return;
    }
    instruction.result = take_temporary(compiler, SLOT_LOCAL, call->at);
    emit(compiler, instruction);
    store_place(compiler, place, element_of(compiler, instruction.result, 0, call->at));
    emit_element(compiler, call->at, result, instruction.result, 1);
}

static bool is_plainly_no_id(const Node *node)
{
    return node->kind == NODE_COMPARISON || node->kind == NODE_NOT || node->kind == NODE_CONSTANT ||
           node->kind == NODE_ARITHMETIC || node->kind == NODE_UNARY;
}

void compile_builtin(Compiler *compiler, const Node *call, SlotIndex result)
{
    Program *program = compiler->program;

    if (call->builtin->id == BUILTIN_INT && !is_plainly_no_id(call->first))
        program->uses_id_values = !program->stable_set;
    if (!call->builtin->rebinds) {
        compile_plain_call(compiler, call, result);
    } else if (place_root(call->first)->kind == NODE_NAME && place_root(call->first)->variable) {
        compile_change(compiler, call, result);
    } else {
        SlotIndex pair = take_temporary(compiler, SLOT_LOCAL, call->at);
        compile_plain_call(compiler, call, pair);
        emit_element(compiler, call->at, result, pair, 1);
    }
}

/* ---- Fields ---- */

static void refuse_field(Compiler *compiler, const Node *attribute)
{
    const char *name = attribute->symbol->name, *hint = hint_for_method(name);
    const Builtin *method = builtin_find(builtin_methods, name);
    Suggestion suggestion = {.wanted = name};

    suggestion_consider(&suggestion, "owner");
    for (size_t i = 0; i < SYMBOL_BUCKETS; i++)
        for (const Symbol *known = compiler->syntax->symbols[i]; known; known = known->next)
            if (known->fields)
                suggestion_consider(&suggestion, known->name);
    if (method)
        hint = source_hint(compiler->source, "call it, as in %s, or wrap it in a lambda",
                           method->usage);
    else if (suggestion.best)
        hint = source_hint(compiler->source, "did you mean `%s`?", suggestion.best);
    source_note(compiler->source, attribute->at,
                hint ? hint : "a stamp has `.owner`, and a namedtuple has the fields that it lists",
                method ? "the method `%.60s` is not a value" : "nothing has a field `%.60s`", name);
}

SlotIndex field_constant(Compiler *compiler, const Node *attribute)
{
    const Symbol *symbol = attribute->symbol;
    Value items[1 + FIELD_ENTRY_SIZE * MAX_RECORD_TYPES];
    size_t count = 0;

    if (!symbol->fields && !symbol->doubtful)
        refuse_field(compiler, attribute);
    items[count++] = value_string(compiler->heap, symbol->name, strlen(symbol->name));
    for (const Field *field = symbol->fields; field && count < COUNT_OF(items);
         field = field->next) {
        items[count++] = value_small(field->record->node->count - 1);
        items[count++] = field->record->label;
        items[count++] = value_small(field->position);
    }
    return new_constant(compiler, value_list(compiler->heap, items, count));
}
