/* Places: a variable, or a part of one. Values are immutable, so xs[i][j] = x rebuilds xs[i] and
 * then xs. */
#include "algorithms/lang/compile/compiler.h"
#include "algorithms/lang/run/builtins.h"

#include <assert.h>

/* A template may put a few more on top of those that the parser allows. */
enum { MOST_PARTS = MAX_NESTING + 8 };

/* The variable, and then what each index or field selects. */
typedef struct {
    const Node *nodes[MOST_PARTS];
    SlotIndex values[MOST_PARTS];
    size_t depth;
} Path;

static SlotIndex compile_index(Compiler *compiler, const Node *part)
{
    SlotIndex index = compile_value(compiler, part->first->next);
    const Node *function = compiler->scope->node;

    if (slot_at(compiler, index)->kind != SLOT_GLOBAL && !(function && function->assigns))
        return index;

    SlotIndex copy = take_temporary(compiler, SLOT_LOCAL, part->at);
    emit_move(compiler, part->at, copy, index);
    return copy;
}

/* d.setdefault(key, x) is d[key], once it has made sure of the key. */
static void set_default(Compiler *compiler, Place dict, const Node *call, SlotIndex key)
{
    size_t indexes = compiler->arguments.count;
    SlotIndex value = compile_value(compiler, call->last),
              pair = take_temporary(compiler, SLOT_LOCAL, call->at);
    SlotIndex old = load_place(compiler, dict);

    EMIT(compiler, OP_BUILTIN, call->at, .result = pair, .operands = {old, key, value},
         .builtin = builtin_find(builtin_methods, "setdefault"));
    store_place(compiler, dict, element_of(compiler, pair, 0, call->at));
    compiler->arguments.count = indexes;
}

Place open_place(Compiler *compiler, const Node *target)
{
    if (!is_part_of_place(target))
        return (Place){target, compiler->arguments.count};

    Place place = open_place(compiler, target->first);
    SlotIndex index =
        is_field(target) ? field_constant(compiler, target) : compile_index(compiler, target);
    if (target->kind == NODE_METHOD)
        set_default(compiler, place, target, index);
    frame_add(&compiler->arguments, index);
    return (Place){target, place.first_index};
}

static void trace(Path *path, const Node *target)
{
    path->depth = 0;
    if (is_part_of_place(target)) {
        trace(path, target->first);
        path->depth++;
    }
    assert(path->depth < MOST_PARTS);
    path->nodes[path->depth] = target;
}

/* Loads the variable, and what each of the first `depth` indexes selects. */
static void load_path(Compiler *compiler, Place place, Path *path, size_t depth)
{
    const Node *root = path->nodes[0];

    path->values[0] = variable_to_assign(compiler, root);
    if (root->variable)
        read_variable(compiler, root->variable, root->at);
    for (size_t i = 0; i < depth; i++) {
        path->values[i + 1] = take_temporary(compiler, SLOT_LOCAL, place.target->at);
        EMIT(compiler, is_field(path->nodes[i + 1]) ? OP_FIELD : OP_INDEX, place.target->at,
             .result = path->values[i + 1],
             .operands = {path->values[i], compiler->arguments.slots[place.first_index + i]});
    }
}

SlotIndex load_place(Compiler *compiler, Place place)
{
    Path path;

    trace(&path, place.target);
    load_path(compiler, place, &path, path.depth);
    return path.values[path.depth];
}

void store_place(Compiler *compiler, Place place, Instruction making_the_value)
{
    uint32_t at = place.target->at;
    Path path;

    trace(&path, place.target);

    SlotIndex value = path.depth == 0 ? variable_to_assign(compiler, place.target)
                                      : take_temporary(compiler, SLOT_LOCAL, at);
    making_the_value.result = value;
    emit(compiler, making_the_value);
    if (path.depth > 0)
        load_path(compiler, place, &path, path.depth - 1);
    for (size_t i = path.depth; i-- > 0; value = path.values[i]) {
        SlotIndex container = path.values[i],
                  index = compiler->arguments.slots[place.first_index + i];
        if (is_field(path.nodes[i + 1]))
            emit_internal(compiler, "with_field", at, container, container, index, value);
        else
            EMIT(compiler, OP_REPLACE, at, .result = container,
                 .operands = {container, index, value});
    }
    compiler->arguments.count = place.first_index;
}

void compile_inserting_index(Compiler *compiler, const Node *index, SlotIndex result)
{
    Place place = open_place(compiler, index);
    SlotIndex value = load_place(compiler, place),
              variable = variable_to_assign(compiler, place_root(index));
    SlotIndex builder = compile_elements(compiler, NULL, TYPE_LIST, index->at);
    SlotIndex keys = take_temporary(compiler, SLOT_LOCAL, index->at);

    for (size_t i = place.first_index; i < compiler->arguments.count; i++)
        EMIT(compiler, OP_APPEND, index->at, .operands = {builder, compiler->arguments.slots[i]});
    EMIT(compiler, OP_FINISH, index->at, .result = keys, .operands = {builder});
    emit_internal(compiler, "with_keys", index->at, variable, variable, keys, 0);
    emit_move(compiler, index->at, result, value);
    compiler->arguments.count = place.first_index;
}
