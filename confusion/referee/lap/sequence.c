#include "confusion/referee/lap/sequence.h"

#include "algorithms/lang/run/containers.h"
#include "confusion/referee/lap/family.h"

#include <assert.h>

static bool at_end(const Reader *reader)
{
    return reader->segment == value_count(reader->container);
}

static Value segment_at(const Reader *reader)
{
    return value_items(reader->container)[reader->segment];
}

bool reader_has_item(Prover *prover, Reader *reader)
{
    for (; !at_end(reader); reader->segment++) {
        if (!is_family(segment_at(reader)) || reader->place > 0 ||
            linear_less(prover, reader->block, family_of(prover, segment_at(reader)).count))
            return true;
        reader->block = linear_constant(0);
    }
    return false;
}

Value reader_peek(Prover *prover, Reader *reader)
{
    if (!reader_has_item(prover, reader))
        reject_guess(prover);
    if (!is_family(segment_at(reader)))
        return segment_at(reader);

    Family family = family_of(prover, segment_at(reader));
    return family_item(prover, &family, reader->block, reader->place);
}

Value reader_take(Prover *prover, Reader *reader)
{
    Value item = reader_peek(prover, reader);

    if (!is_family(segment_at(reader))) {
        reader->segment++;
        return item;
    }

    Family family = family_of(prover, segment_at(reader));
    if (++reader->place == family_width(&family)) {
        reader->place = 0;
        reader->block = linear_plus(prover, reader->block, 1);
    }
    return item;
}

static void push_blocks(Prover *prover, const Family *family, Linear from, Linear to)
{
    Linear count = linear_subtract(prover, to, from);

    if (linear_is_constant(count) && count.constant == 0)
        return;

    Value first = extrapolate(prover, family->first, family->second, from);
    Value second = extrapolate(prover, family->first, family->second, linear_plus(prover, from, 1));
    push(prover, family_term(prover, (Family){first, second, count}));
}

void push_rest(Prover *prover, const Reader *reader)
{
    uint32_t next = reader->segment;

    if (!at_end(reader) && is_family(segment_at(reader))) {
        Family family = family_of(prover, segment_at(reader));

        for (uint32_t i = reader->place; i > 0 && i < family_width(&family); i++)
            push(prover, family_item(prover, &family, reader->block, i));
        push_blocks(prover, &family, linear_plus(prover, reader->block, reader->place > 0),
                    family.count);
        next++;
    }
    push_all(prover, value_items(reader->container) + next, value_count(reader->container) - next);
}

void push_start(Prover *prover, const Reader *reader)
{
    push_all(prover, value_items(reader->container), reader->segment);
    if (at_end(reader) || !is_family(segment_at(reader)))
        return;

    Family family = family_of(prover, segment_at(reader));
    push_blocks(prover, &family, linear_constant(0), reader->block);
    for (uint32_t i = 0; i < reader->place; i++)
        push(prover, family_item(prover, &family, reader->block, i));
}

static Linear segment_length(Prover *prover, Value segment)
{
    if (!is_family(segment))
        return linear_constant(1);

    Family family = family_of(prover, segment);
    return linear_times(prover, family.count, family_width(&family));
}

Linear sequence_length(Prover *prover, Value container)
{
    Linear length = linear_constant(value_count(container));

    prover_charge(prover, value_count(container) / 4);
    for (uint32_t i = 0; is_symbolic(container) && i < value_count(container); i++)
        if (is_family(value_items(container)[i]))
            length = linear_add(prover, linear_plus(prover, length, -1),
                                segment_length(prover, value_items(container)[i]));
    return length;
}

Reader sequence_seek(Prover *prover, Value container, Linear position)
{
    Reader reader = {.container = container};

    for (; !at_end(&reader); reader.segment++) {
        Linear beyond =
            linear_subtract(prover, position, segment_length(prover, segment_at(&reader)));

        prover_charge(prover, 1);
        if (!not_negative(prover, beyond))
            break;
        position = beyond;
    }
    if (!at_end(&reader) && is_family(segment_at(&reader))) {
        Family family = family_of(prover, segment_at(&reader));
        int64_t width = family_width(&family);

        reader.block = linear_divide(prover, position, width);
        reader.place = (uint32_t)linear_combine(prover, position, -width, reader.block).constant;
        assert(reader.place < width);
    }
    return reader;
}

Value sequence_item(Prover *prover, Value container, Linear position)
{
    Reader reader = sequence_seek(prover, container, position);

    return reader_peek(prover, &reader);
}

Value sequence_slice(Prover *prover, Value container, Linear from, Linear to)
{
    size_t base = prover->height;
    Reader reader = sequence_seek(prover, container, to);

    push_start(prover, &reader);
    reader = sequence_seek(prover, pop_object(prover, TYPE_LIST, base), from);
    push_rest(prover, &reader);
    return pop_sequence(prover, TYPE_LIST, base);
}

Value sequence_like(Prover *prover, Value model, Value container)
{
    if (!value_is_deque(model))
        return container;
    if (deque_bound(model) != UINT64_MAX) {
        Linear length = sequence_length(prover, container);
        Linear excess = linear_plus(prover, length, -(int64_t)deque_bound(model));

        if (linear_less(prover, linear_constant(0), excess))
            container = sequence_slice(prover, container, excess, length);
    }
    return term_relabel(prover, container, value_label(model));
}

Value sequence_splice(Prover *prover, Value container, Linear from, Linear to, Value added)
{
    size_t base = prover->height;
    Reader start = sequence_seek(prover, container, from);
    Reader end = sequence_seek(prover, container, to);

    push_start(prover, &start);
    push_all(prover, value_items(added), value_count(added));
    push_rest(prover, &end);

    Value spliced = pop_sequence(prover, value_type(container), base);
    return value_type(container) == TYPE_DICT
               ? term_relabel(prover, spliced, value_label(container))
               : sequence_like(prover, container, spliced);
}

Value sequence_join(Prover *prover, Value a, Value b)
{
    size_t base = prover->height;

    push_all(prover, value_items(a), value_count(a));
    push_all(prover, value_items(b), value_count(b));
    return sequence_like(prover, a, pop_sequence(prover, value_type(a), base));
}

static Value reversed_block(Prover *prover, const Family *family, int64_t from_end)
{
    Linear block = linear_plus(prover, family->count, -from_end);

    return sequence_reverse(prover, extrapolate(prover, family->first, family->second, block));
}

Value sequence_reverse(Prover *prover, Value container)
{
    size_t base = prover->height;

    for (uint32_t i = value_count(container); i-- > 0;) {
        Value segment = value_items(container)[i];

        if (is_family(segment)) {
            Family family = family_of(prover, segment);

            segment =
                family_term(prover, (Family){reversed_block(prover, &family, 1),
                                             reversed_block(prover, &family, 2), family.count});
        }
        push(prover, segment);
    }
    return pop_object(prover, TYPE_LIST, base);
}

Value sequence_from(Prover *prover, ValueType type, const Value *segments, size_t count)
{
    size_t base = prover->height;

    push_all(prover, segments, count);
    return pop_object(prover, type, base);
}

Value sequence_as(Prover *prover, ValueType type, Value container)
{
    if (value_type(container) == type && value_label(container) == VALUE_NONE)
        return container;
    return sequence_from(prover, type, value_items(container), value_count(container));
}
