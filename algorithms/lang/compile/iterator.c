/* A lazy iterator is a few variables, and code at each place that asks it for an element. That code
 * is made of plain jumps and indexes, so no analysis needs to know of iterators. */
#include "algorithms/lang/compile/iterator.h"

#include "algorithms/lang/run/builtins.h"

#include <stdio.h>

/* What the slots of each kind of iterator hold. */
enum { VALUE_HELD, VALUE_POSITION };
enum { COUNTER, COUNTER_STEP, COUNTER_STOP };
enum { GENERATOR_DEPTH }; /* how many of its `for` clauses are under way; 0 once it has ended */

static SlotIndex state_slot(Compiler *compiler, const Node *node, size_t which)
{
    Iterator *iterator = node->lazy;

    if (!iterator->slots[which])
        iterator->slots[which] =
            new_variable(compiler, iterator->global ? SLOT_GLOBAL : SLOT_LOCAL, NULL, node->at);
    return iterator->slots[which];
}

static SlotIndex number(Compiler *compiler, int64_t value)
{
    return new_constant(compiler, value_small(value));
}

static void jump_if(Compiler *compiler, uint32_t at, SlotIndex a, Operator operation, SlotIndex b,
                    Jumps *jumps)
{
    defer_jump(compiler,
               EMIT(compiler, OP_JUMP_COMPARE, at, .variant = (uint8_t)operation, .when = true,
                    .operands = {a, b}),
               jumps);
}

static void emit_addition(Compiler *compiler, uint32_t at, SlotIndex counter, SlotIndex step)
{
    EMIT(compiler, OP_ARITHMETIC, at, .variant = OPERATOR_ADD, .result = counter,
         .operands = {counter, step});
}

static void emit_builtin(Compiler *compiler, uint32_t at, BuiltinId id, SlotIndex result,
                         SlotIndex argument)
{
    EMIT(compiler, OP_BUILTIN, at, .result = result, .operands = {argument},
         .builtin = builtin_entry(id));
}

/* ---- Values that may name a kept iterator ---- */

/* A string, which shows where the variables of a process are listed. */
static SlotIndex name_of(Compiler *compiler, const Node *kept)
{
    char name[64];

    if (!kept->lazy->name) {
        int length =
            snprintf(name, sizeof name, "<iterator %zu, of line %u>", compiler->program->slot_count,
                     source_line(compiler->source, kept->at));
        kept->lazy->name =
            new_constant(compiler, value_string(compiler->heap, name, (size_t)length));
    }
    return kept->lazy->name;
}

/* Code for each iterator that `value` may name. What follows it runs if it names none. */
typedef struct {
    Compiler *compiler;
    const Node *node;
    SlotIndex value, result;
    Jumps *exhausted, done;
    void (*compile)(void *choice, const Node *kept);
} Choice;

static void compile_case(void *context, const Node *kept)
{
    Choice *choice = context;
    Compiler *compiler = choice->compiler;
    Temporaries before = compiler->temporaries;
    Jumps another = 0;

    jump_if(compiler, choice->node->at, choice->value, OPERATOR_UNEQUAL, name_of(compiler, kept),
            &another);
    if (choice->compile)
        choice->compile(choice, kept);
    emit_jump(compiler, choice->node->at, &choice->done);
    land_jumps(compiler, another);
    compiler->temporaries = before;
}

static void compile_cases(Choice *choice)
{
    if (!makes_iterator(choice->node))
        visit_kept(choice->node, compile_case, choice);
}

static void evaluate(Compiler *compiler, const Node *node, SlotIndex result)
{
    if (node->kind == NODE_NAME && node->variable)
        emit_move(compiler, node->at, result, read_variable(compiler, node->variable, node->at));
    else
        compile_eagerly(compiler, node, result);
}

/* ---- Making one ---- */

static void open_value(Compiler *compiler, const Node *node)
{
    SlotIndex held = state_slot(compiler, node, VALUE_HELD);
    Choice choice = {compiler, node, .value = held};

    evaluate(compiler, node, held);
    emit_move(compiler, node->at, state_slot(compiler, node, VALUE_POSITION), number(compiler, 0));
    compile_cases(&choice);
    emit_builtin(compiler, node->at, BUILTIN_LIST, held, held);
    land_jumps(compiler, choice.done);
}

static void open_range(Compiler *compiler, const Node *call)
{
    const Node *next = call->first;
    SlotIndex counter = state_slot(compiler, call, COUNTER),
              stop = state_slot(compiler, call, COUNTER_STOP),
              step = state_slot(compiler, call, COUNTER_STEP);

    if (call->count > 1) {
        compile_into(compiler, next, counter);
        next = next->next;
    } else {
        emit_move(compiler, call->at, counter, number(compiler, 0));
    }
    compile_into(compiler, next, stop);
    if (next->next)
        compile_into(compiler, next->next, step);
    else
        emit_move(compiler, call->at, step, number(compiler, 1));
    EMIT(compiler, OP_RANGE, call->at, .result = counter, .operands = {counter, stop, step});
}

void open_iterator(Compiler *compiler, const Node *node)
{
    node = compile_preparations(compiler, node);
    switch (fetch_of(node)) {
    case FETCH_GENERATOR:
        open_iterator(compiler, node->first->next->last);
        emit_move(compiler, node->at, state_slot(compiler, node, GENERATOR_DEPTH),
                  number(compiler, 1));
        break;
    case FETCH_ZIP:
        for (const Node *source = node->first; source; source = source->next)
            open_iterator(compiler, source);
        break;
    case FETCH_ENUMERATE:
        open_iterator(compiler, node->first);
        emit_move(compiler, node->at, state_slot(compiler, node, COUNTER),
                  node->count > 1 ? compile_value(compiler, node->last) : number(compiler, 0));
        break;
    case FETCH_COUNT:
        compile_eagerly(compiler, node, state_slot(compiler, node, COUNTER));
        compile_into(compiler, node->last, state_slot(compiler, node, COUNTER_STEP));
        break;
    case FETCH_RANGE:
        open_range(compiler, node);
        break;
    case FETCH_VALUE:
        open_value(compiler, node);
    }
}

void compile_kept(Compiler *compiler, const Node *node, SlotIndex result)
{
    open_iterator(compiler, node);
    emit_move(compiler, node->at, result, name_of(compiler, node));
}

/* ---- Fetching an element ---- */

static void fetch_from_kept(void *context, const Node *kept)
{
    Choice *choice = context;

    fetch_next(choice->compiler, kept, choice->result, choice->exhausted);
}

static void fetch_from_value(Compiler *compiler, const Node *node, SlotIndex element,
                             Jumps *exhausted)
{
    SlotIndex held = state_slot(compiler, node, VALUE_HELD),
              position = state_slot(compiler, node, VALUE_POSITION),
              length = take_temporary(compiler, SLOT_LOCAL, node->at);
    Choice choice = {compiler, node, held, element, exhausted, .compile = fetch_from_kept};

    compile_cases(&choice);
    emit_builtin(compiler, node->at, BUILTIN_LEN, length, held);
    jump_if(compiler, node->at, position, OPERATOR_AT_LEAST, length, exhausted);
    EMIT(compiler, OP_INDEX, node->at, .result = element, .operands = {held, position});
    emit_addition(compiler, node->at, position, number(compiler, 1));
    land_jumps(compiler, choice.done);
}

static void fetch_number(Compiler *compiler, const Node *call, SlotIndex element, Jumps *exhausted)
{
    SlotIndex counter = state_slot(compiler, call, COUNTER),
              step = state_slot(compiler, call, COUNTER_STEP);

    if (fetch_of(call) == FETCH_RANGE) {
        SlotIndex stop = state_slot(compiler, call, COUNTER_STOP);
        Jumps falling = 0, within = 0;
        jump_if(compiler, call->at, step, OPERATOR_LESS, number(compiler, 0), &falling);
        jump_if(compiler, call->at, counter, OPERATOR_LESS, stop, &within);
        emit_jump(compiler, call->at, exhausted);
        land_jumps(compiler, falling);
        jump_if(compiler, call->at, counter, OPERATOR_AT_MOST, stop, exhausted);
        land_jumps(compiler, within);
    }
    emit_move(compiler, call->at, element, counter);
    emit_addition(compiler, call->at, counter, step);
}

/* Of zip() or enumerate(). */
static void fetch_tuple(Compiler *compiler, const Node *call, SlotIndex element, Jumps *exhausted)
{
    bool numbered = fetch_of(call) == FETCH_ENUMERATE;
    size_t base = compiler->arguments.count;

    if (numbered)
        frame_add(&compiler->arguments, state_slot(compiler, call, COUNTER));
    for (const Node *source = call->first; source; source = numbered ? NULL : source->next) {
        SlotIndex part = take_temporary(compiler, SLOT_LOCAL, call->at);
        fetch_next(compiler, source, part, exhausted);
        frame_add(&compiler->arguments, part);
    }

    SlotIndex builder = compile_elements(compiler, NULL, TYPE_LIST, call->at);
    for (size_t i = base; i < compiler->arguments.count; i++)
        EMIT(compiler, OP_APPEND, call->at,
             .variant = i - base < UINT8_MAX ? (uint8_t)(i - base + 1) : UINT8_MAX,
             .operands = {builder, compiler->arguments.slots[i]});
    EMIT(compiler, OP_FINISH, call->at, .result = element, .operands = {builder});
    compiler->arguments.count = base;
    if (numbered)
        emit_addition(compiler, call->at, state_slot(compiler, call, COUNTER), number(compiler, 1));
}

typedef struct {
    const Node *node;
    SlotIndex depth, element;
    Jumps ended, found;
} Generator;

/* Compiles the `for` clause at this depth, with all that follow it. It comes back here when its
 * sequence has no more elements. */
static void fetch_from_clauses(Compiler *compiler, Generator *generator, const Node *clause,
                               int64_t depth)
{
    const Node *inner = clause->next;
    uint32_t at = clause->at;
    Jumps exhausted = 0, resumed = 0, again = 0;

    while (inner && inner->kind != NODE_FOR_CLAUSE)
        inner = inner->next;
    if (inner)
        jump_if(compiler, at, generator->depth, OPERATOR_GREATER, number(compiler, depth),
                &resumed);

    uint32_t head = (uint32_t)compiler->program->length;
    fetch_next(compiler, clause->last, generator->element, &exhausted);
    assign_target(compiler, clause->first, generator->element);
    for (const Node *test = clause->next; test != inner; test = test->next)
        compile_branch(compiler, test->first, false,
                       is_while_clause(test) ? &generator->ended : &again);
    if (inner) {
        open_iterator(compiler, inner->last);
        emit_move(compiler, at, generator->depth, number(compiler, depth + 1));
        land_jumps(compiler, resumed);
        fetch_from_clauses(compiler, generator, inner, depth + 1);
    } else {
        compile_into(compiler, generator->node->first, generator->element);
        emit_jump(compiler, at, &generator->found);
    }
    land_jumps(compiler, again);
    EMIT(compiler, OP_JUMP, at, .jump = head);
    land_jumps(compiler, exhausted);
}

static void fetch_from_generator(Compiler *compiler, const Node *node, SlotIndex element,
                                 Jumps *exhausted)
{
    Generator generator = {node, state_slot(compiler, node, GENERATOR_DEPTH), .element = element};

    jump_if(compiler, node->at, generator.depth, OPERATOR_EQUAL, number(compiler, 0), exhausted);
    fetch_from_clauses(compiler, &generator, node->first->next, 1);
    land_jumps(compiler, generator.ended);
    emit_move(compiler, node->at, generator.depth, number(compiler, 0));
    emit_jump(compiler, node->at, exhausted);
    land_jumps(compiler, generator.found);
}

void fetch_next(Compiler *compiler, const Node *node, SlotIndex element, Jumps *exhausted)
{
    static void (*const fetchers[])(Compiler *, const Node *, SlotIndex,
                                    Jumps *) = {[FETCH_GENERATOR] = fetch_from_generator,
                                                [FETCH_ZIP] = fetch_tuple,
                                                [FETCH_ENUMERATE] = fetch_tuple,
                                                [FETCH_COUNT] = fetch_number,
                                                [FETCH_RANGE] = fetch_number,
                                                [FETCH_VALUE] = fetch_from_value};
    Temporaries before = compiler->temporaries;

    node = last_of_sequence(node);
    fetchers[fetch_of(node)](compiler, node, element, exhausted);
    compiler->temporaries = before;
}

/* ---- Fetching the rest ---- */

/* With an element to look for, the list holds only that one, or none. */
static SlotIndex gather(Compiler *compiler, const Node *source, const Iterator *consumer)
{
    uint32_t at = source->at;
    SlotIndex builder = compile_elements(compiler, NULL, TYPE_LIST, at),
              element = take_temporary(compiler, SLOT_LOCAL, at);
    uint32_t head = (uint32_t)compiler->program->length;
    Jumps exhausted = 0;

    fetch_next(compiler, source, element, &exhausted);
    if (consumer->until == UNTIL_EQUAL)
        EMIT(compiler, OP_JUMP_COMPARE, at, .variant = OPERATOR_EQUAL, .jump = head,
             .operands = {consumer->sought, element});
    else if (consumer->until != UNTIL_END)
        EMIT(compiler, OP_JUMP_IF, at, .when = consumer->until == UNTIL_FALSE, .jump = head,
             .operands = {element});
    EMIT(compiler, OP_APPEND, at, .operands = {builder, element});
    if (consumer->until == UNTIL_END)
        EMIT(compiler, OP_JUMP, at, .jump = head);
    land_jumps(compiler, exhausted);
    return builder;
}

SlotIndex drain_into_builder(Compiler *compiler, const Node *node)
{
    open_iterator(compiler, node);
    return gather(compiler, node, node->lazy);
}

static void drain_kept(void *context, const Node *kept)
{
    Choice *choice = context;
    SlotIndex builder = gather(choice->compiler, kept, choice->node->lazy);

    EMIT(choice->compiler, OP_FINISH, kept->at, .result = choice->result, .operands = {builder});
}

/* A value that names no iterator stays as it is. */
void compile_drained(Compiler *compiler, const Node *node, SlotIndex result)
{
    if (makes_iterator(node)) {
        SlotIndex builder = drain_into_builder(compiler, node);
        EMIT(compiler, OP_FINISH, node->at, .result = result, .operands = {builder});
        return;
    }

    Choice choice = {compiler, node, take_temporary(compiler, SLOT_LOCAL, node->at), result,
                     .compile = drain_kept};
    evaluate(compiler, node, choice.value);
    compile_cases(&choice);
    emit_move(compiler, node->at, result, choice.value);
    land_jumps(compiler, choice.done);
}

void compile_next(Compiler *compiler, const Node *call, SlotIndex result)
{
    SlotIndex element = take_temporary(compiler, SLOT_LOCAL, call->at);
    Jumps exhausted = 0, found = 0;

    open_iterator(compiler, call->first);

    SlotIndex otherwise = call->count > 1 ? compile_copy(compiler, call->last) : SLOT_ABSENT;
    fetch_next(compiler, call->first, element, &exhausted);
    emit_jump(compiler, call->at, &found);
    land_jumps(compiler, exhausted);
    if (otherwise)
        emit_move(compiler, call->at, element, otherwise);
    else
        emit_builtin(compiler, call->at, INTERNAL_REFUSE_NEXT, element, SLOT_ABSENT);
    land_jumps(compiler, found);
    emit_move(compiler, call->at, result, element);
}
