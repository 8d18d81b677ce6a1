/* Builders gather the elements of a display or comprehension, so that it is stored only once. */
#include "algorithms/lang/run/containers.h"

#include <string.h>

void builder_begin(Cursor *builder, ValueType type)
{
    builder->type = type;
    builder->united = VALUE_NONE;
    builder->buffer.count = 0;
}

void builder_resume(Machine *machine, Cursor *builder, Value container)
{
    Span span = span_of(machine->orders ? entries_as_inserted(machine, container) : container);

    builder_begin(builder, value_type(container));
    memcpy(buffer_room(machine, &builder->buffer, span.count), span.items,
           span.count * sizeof(Value));
    builder->buffer.count = span.count;
}

static size_t entry_size(const Cursor *builder)
{
    return builder->type == TYPE_DICT ? 2 : 1;
}

static void drop_repeats(Machine *machine, Cursor *builder)
{
    Buffer *buffer = &builder->buffer;
    size_t count = buffer->count;

    /* A sort that fails midway leaves nothing worth marking. */
    buffer->count = 0;
    buffer->count = sort_distinct(machine, buffer->items, count, entry_size(builder));
    check_length(machine, buffer->count / entry_size(builder));
}

void builder_grow(Machine *machine, Cursor *builder)
{
    Buffer *buffer = &builder->buffer;

    if (builder->type == TYPE_LIST)
        check_length(machine, buffer->count + 1);
    else if (buffer->count >= 2 * entry_size(builder) * MAX_ELEMENTS)
        drop_repeats(machine, builder);
    buffer_room(machine, buffer, buffer->count + 2);
}

void builder_repeat(Machine *machine, Cursor *builder, size_t from, size_t times)
{
    Buffer *buffer = &builder->buffer;

    /* A set or dict that is given the same entries again stays as it is. */
    if (builder->type != TYPE_LIST)
        return;

    size_t period = buffer->count - from;
    check_length(machine, buffer->count + (uint64_t)period * times);

    size_t count = buffer->count + period * times;
    Value *items = buffer_room(machine, buffer, count);
    for (size_t done = buffer->count; done < count;) {
        size_t part = done - from < count - done ? done - from : count - done;
        memcpy(items + done, items + from, part * sizeof(Value));
        done += part;
    }
    buffer->count = count;
    machine_charge(machine, period * times);
}

void builder_unite(Machine *machine, Cursor *builder, Value set)
{
    Value united = builder->united;

    /* Many small sets cost less to sort once than to merge one by one. */
    if (united == VALUE_NONE) {
        builder->united = set;
    } else if (value_count(united) <= 2 * value_count(set)) {
        builder->united = combine_sets(machine, OPERATOR_OR, united, set);
    } else {
        machine_charge(machine, value_count(set));
        for (size_t i = 0; i < value_count(set); i++)
            builder_append(machine, builder, value_items(set)[i], VALUE_UNSET);
    }
}

Value builder_finish(Machine *machine, Cursor *builder)
{
    Value *items = buffer_room(machine, &builder->buffer, 0), united = builder->united;

    builder->united = VALUE_NONE;
    if (united != VALUE_NONE && builder->buffer.count == 0)
        return united;

    Value given = VALUE_NONE;
    if (builder->type == TYPE_DICT && keeps_insertion_order(machine))
        given = value_list(machine->heap, items, builder->buffer.count);
    if (builder->type != TYPE_LIST && !machine->driver)
        drop_repeats(machine, builder);

    size_t count = builder->buffer.count;
    builder->buffer.count = 0;

    Value container = make_container(machine, builder->type, items, count);
    if (given != VALUE_NONE)
        return in_order_of(machine, container, VALUE_NONE, given);
    return united == VALUE_NONE ? container : combine_sets(machine, OPERATOR_OR, united, container);
}
