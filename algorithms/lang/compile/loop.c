/* Compiles `for` statements, comprehensions and displays. */
#include "algorithms/lang/compile/iterator.h"

#include "support/allocate.h"

/* A range is counted, never built. */
static Instruction start_range(Compiler *compiler, const Node *call)
{
    const Node *next = call->first;
    SlotIndex start = new_constant(compiler, value_small(0));

    if (call->count > 1) {
        start = compile_operand(compiler, next, call);
        next = next->next;
    }
    SlotIndex stop = compile_copy(compiler, next);
    SlotIndex step =
        next->next ? compile_copy(compiler, next->next) : new_constant(compiler, value_small(1));
    SlotIndex counter = take_temporary(compiler, SLOT_LOCAL, call->at);
    EMIT(compiler, OP_RANGE, call->at, .result = counter, .operands = {start, stop, step});
    return (Instruction){.opcode = OP_COUNT, .at = call->at, .operands = {counter, stop, step}};
}

/* Nothing ends this loop, so it needs only a counter. It starts one step early. */
static Instruction start_count(Compiler *compiler, const Node *call)
{
    SlotIndex counter = take_temporary(compiler, SLOT_LOCAL, call->at);

    compile_into(compiler, call, counter);

    SlotIndex step = compile_value(compiler, call->last);
    EMIT(compiler, OP_ARITHMETIC, call->at, .variant = OPERATOR_SUBTRACT, .result = counter,
         .operands = {counter, step});
    return (Instruction){.opcode = OP_ARITHMETIC,
                         .variant = OPERATOR_ADD,
                         .at = call->at,
                         .operands = {counter, step}};
}

/* Returns the instruction that fetches each element. A lazy iterator needs more than one. */
static Instruction start_loop(Compiler *compiler, const Node *sequence, SlotIndex builder)
{
    sequence = compile_preparations(compiler, sequence);
    if (is_lazy(sequence, ITERATOR_FETCHED)) {
        open_iterator(compiler, sequence);
        return (Instruction){0};
    }
    if (fetch_of(sequence) == FETCH_RANGE)
        return start_range(compiler, sequence);
    if (fetch_of(sequence) == FETCH_COUNT)
        return start_count(compiler, sequence);

    SlotIndex iterator = take_temporary(compiler, SLOT_ITERATOR, sequence->at);
    SlotIndex value = compile_value(compiler, sequence);
    EMIT(compiler, OP_ITERATE, sequence->at, .result = iterator, .operands = {value});
    return (Instruction){.opcode = OP_NEXT, .at = sequence->at, .operands = {iterator, builder}};
}

/* The sequence is the node after the target. */
static uint32_t emit_head(Compiler *compiler, Instruction fetch, const Node *target, Jumps *done)
{
    uint32_t head = (uint32_t)compiler->program->length;

    if (is_lazy(last_of_sequence(target->next), ITERATOR_FETCHED)) {
        SlotIndex element = take_temporary(compiler, SLOT_LOCAL, target->at);
        fetch_next(compiler, target->next, element, done);
        assign_target(compiler, target, element);
        return head;
    }
    if (fetch.opcode == OP_ARITHMETIC)
        fetch.result = fetch.operands[0];
    else if (target->kind == NODE_NAME)
        fetch.result = variable_to_assign(compiler, target);
    else
        fetch.result = take_temporary(compiler, SLOT_LOCAL, target->at);
    emit(compiler, fetch);
    if (opcode_traits(fetch.opcode) & JUMPS)
        defer_jump(compiler, head, done);
    assign_target(compiler, target, fetch.result);
    return head;
}

void compile_for(Compiler *compiler, const Node *node)
{
    const Node *target = node->first, *body = target->next->next;
    size_t assigned = compiler->assigned.count;
    Jumps done = 0;

    uint32_t head = emit_head(compiler, start_loop(compiler, target->next, 0), target, &done);
    Jumps breaks = compile_loop_body(compiler, body, head);
    forget_assigned(compiler, assigned);
    land_jumps(compiler, done);
    if (body->next)
        compile_block(compiler, body->next);
    land_jumps(compiler, breaks);
}

/* `place` counts from 1 and stops at UINT8_MAX. It is 0 where it is not known. */
static void append_element(Compiler *compiler, const Node *element, SlotIndex builder,
                           uint8_t place)
{
    Temporaries before = compiler->temporaries;
    bool pair = element->kind == NODE_PAIR;
    SlotIndex key = pair ? compile_operand(compiler, element->first, element)
                         : compile_value(compiler, element);
    SlotIndex value = pair ? compile_value(compiler, element->last) : SLOT_ABSENT;

    EMIT(compiler, OP_APPEND, element->at, .variant = place, .operands = {builder, key, value});
    compiler->temporaries = before;
}

/* Adds all the elements of *xs, or the entries of **d. */
static void append_all(Compiler *compiler, const Node *stars, SlotIndex builder)
{
    Temporaries before = compiler->temporaries;
    uint32_t at = stars->at;
    SlotIndex all = compile_value(compiler, stars->first),
              iterator = take_temporary(compiler, SLOT_ITERATOR, at);
    SlotIndex element = take_temporary(compiler, SLOT_LOCAL, at), value = SLOT_ABSENT;
    Jumps done = 0;

    if (stars->kind == NODE_DOUBLE_STAR) {
        value = take_temporary(compiler, SLOT_LOCAL, at);
        emit_internal(compiler, "mapping", at, SLOT_DISCARD, all, 0, 0);
    }
    EMIT(compiler, OP_ITERATE, at, .result = iterator, .operands = {all});

    uint32_t head = EMIT(compiler, OP_NEXT, at, .result = element, .operands = {iterator, builder});
    defer_jump(compiler, head, &done);
    if (value)
        EMIT(compiler, OP_INDEX, at, .result = value, .operands = {all, element});
    EMIT(compiler, OP_APPEND, at, .operands = {builder, element, value});
    EMIT(compiler, OP_JUMP, at, .jump = head);
    land_jumps(compiler, done);
    compiler->temporaries = before;
}

static void declare_targets(Compiler *compiler, const Node *target)
{
    if (target->kind == NODE_NAME && target->variable)
        slot_of(compiler, target->variable);
    for (const Node *part = target->first; part; part = part->next)
        declare_targets(compiler, part);
}

/* A comprehension either fills a builder, or stops at its first element. */
typedef struct {
    const Node *node;
    SlotIndex builder, first;
    const Node *fallback; /* of next(); Python evaluates it just after the first sequence */
    SlotIndex otherwise;  /* its value */
    Jumps found;
} Comprehension;

/* Compiles a clause with all that follow it. */
static void compile_clauses(Compiler *compiler, const Node *clause, Comprehension *whole)
{
    const Node *element = whole->node->first;
    Jumps done = 0;

    for (; clause && clause->kind == NODE_IF_CLAUSE; clause = clause->next)
        compile_branch(compiler, clause->first, false, &done);
    if (!clause && whole->builder) {
        append_element(compiler, element, whole->builder, 0);
    } else if (!clause) {
        compile_into(compiler, element, whole->first);
        emit_jump(compiler, element->at, &whole->found);
    } else {
        Instruction fetch = start_loop(compiler, clause->last, whole->builder);
        if (whole->fallback && clause == element->next)
            whole->otherwise = compile_copy(compiler, whole->fallback);
        declare_targets(compiler, clause->first);
        uint32_t head = emit_head(compiler, fetch, clause->first, &done);
        compile_clauses(compiler, clause->next, whole);
        if (fetch.opcode == OP_NEXT && whole->builder && !whole->node->changes)
            EMIT(compiler, OP_REPEAT, clause->at, .jump = head,
                 .operands = {fetch.operands[0], whole->builder});
        else
            EMIT(compiler, OP_JUMP, clause->at, .jump = head);
    }
    land_jumps(compiler, done);
}

void compile_first(Compiler *compiler, const Node *node, SlotIndex result)
{
    Comprehension whole = {.node = compile_preparations(compiler, node->first),
                           .first = take_temporary(compiler, SLOT_LOCAL, node->at),
                           .fallback = node->count > 1 ? node->last : NULL};

    compile_clauses(compiler, whole.node->first->next, &whole);
    if (whole.fallback)
        emit_move(compiler, node->at, whole.first, whole.otherwise);
    else
        emit_internal(compiler, "refuse_next", node->at, whole.first, 0, 0, 0);
    land_jumps(compiler, whole.found);
    emit_move(compiler, node->at, result, whole.first);
}

SlotIndex compile_elements(Compiler *compiler, const Node *first, ValueType type, uint32_t at)
{
    SlotIndex builder = take_temporary(compiler, SLOT_BUILDER, at);
    bool counted = true;
    uint8_t place = 0;

    EMIT(compiler, OP_BEGIN, at, .variant = (uint8_t)type, .result = builder);
    for (const Node *element = first; element && !element->keyword; element = element->next) {
        if (element->kind == NODE_DOUBLE_STAR && type != TYPE_DICT)
            break;
        if (place < UINT8_MAX)
            place++;
        if (is_starred(element)) {
            append_all(compiler, element, builder);
            counted = false;
        } else {
            append_element(compiler, element, builder, counted ? place : 0);
        }
    }
    return builder;
}

static void add_overrun(Program *program, const Iterator *iterator, uint32_t begin)
{
    RESERVE(program->overruns, program->overrun_capacity, program->overrun_count + 1);
    program->overruns[program->overrun_count++] =
        (Overrun){begin, (uint32_t)program->length, program->code[begin].result, iterator->sought,
                  iterator->until};
}

SlotIndex compile_builder(Compiler *compiler, const Node *node)
{
    uint32_t begin = (uint32_t)compiler->program->length;

    if (is_lazy(node, ITERATOR_DRAINED))
        return drain_into_builder(compiler, node);
    if (node->kind == NODE_DISPLAY)
        return compile_elements(compiler, node->first, node->type, node->at);

    Comprehension whole = {node, .builder = compile_elements(compiler, NULL, node->type, node->at)};
    Temporaries before = compiler->temporaries;
    compile_clauses(compiler, node->first->next, &whole);
    compiler->temporaries = before;
    if (is_lazy(node, ITERATOR_OVERRUN))
        add_overrun(compiler->program, node->lazy, begin);
    return whole.builder;
}
