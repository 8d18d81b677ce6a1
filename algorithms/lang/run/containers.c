/* Construction, indexes and slices. */
#include "algorithms/lang/run/containers.h"

#include "support/allocate.h"

#include <string.h>

/* Smaller allocations are left to the budget's regular look at the memory. */
enum { MANY_ITEMS = 1 << 14 };

void check_length(Machine *machine, uint64_t elements)
{
    if (elements > MAX_ELEMENTS)
        MACHINE_OUTGROWN(
            machine, "does it grow at every step? Keep only what is needed, as newest() does",
            "this value would have more than %d elements, which is the limit", MAX_ELEMENTS);
}

static void afford_items(Machine *machine, size_t count)
{
    Source *source = machine->source;

    if (count >= MANY_ITEMS && !budget_afford(source->budget, count * sizeof(Value), source->error))
        source_escape(source);
}

Value *buffer_room(Machine *machine, Buffer *buffer, size_t items)
{
    if (items >= buffer->capacity) {
        afford_items(machine, items);
        RESERVE(buffer->items, buffer->capacity, items + 1);
    }
    return buffer->items;
}

Value make_labelled(Machine *machine, ValueType type, const Value *items, size_t count, Value label)
{
    check_length(machine, type == TYPE_DICT ? count / 2 : count);
    afford_items(machine, count);
    machine_charge(machine, count);

    Value container = value_labelled(machine->heap, type, items, count, label);
    if (value_depth(container) > MAX_NESTING)
        MACHINE_OUTGROWN(machine, "does it wrap its own earlier value at every step? Keep it flat",
                         "this value is nested more than %d deep, which is the limit", MAX_NESTING);
    return container;
}

Value make_container(Machine *machine, ValueType type, const Value *items, size_t count)
{
    return make_labelled(machine, type, items, count, VALUE_NONE);
}

Value relabelled(Machine *machine, Value container, Value label)
{
    if (value_label(container) == label)
        return container;
    return make_labelled(machine, value_type(container), value_items(container),
                         value_count(container), label);
}

Value make_list(Machine *machine, const Value *items, size_t count)
{
    return make_container(machine, TYPE_LIST, items, count);
}

Value make_list_like(Machine *machine, Value model, const Value *items, size_t count)
{
    size_t dropped = count > deque_bound(model) ? count - (size_t)deque_bound(model) : 0;

    return make_labelled(machine, TYPE_LIST, items + dropped, count - dropped,
                         value_is_deque(model) ? value_label(model) : VALUE_NONE);
}

Value make_pair(Machine *machine, Value first, Value second)
{
    return make_list(machine, (Value[]){first, second}, 2);
}

Value splice(Machine *machine, Value container, size_t position, size_t removed, Span added)
{
    Span old = span_of(container);
    size_t count = old.count - removed + added.count;
    Value *items = buffer_room(machine, &machine->scratch, count);

    memcpy(items, old.items, position * sizeof(Value));
    for (size_t i = 0; i < added.count; i++)
        items[position + i] = added.items[i];
    memcpy(items + position + added.count, old.items + position + removed,
           (old.count - position - removed) * sizeof(Value));
    if (value_is_deque(container))
        return make_list_like(machine, container, items, count);
    return make_labelled(machine, value_type(container), items, count,
                         value_type(container) == TYPE_DICT ? value_label(container) : VALUE_NONE);
}

Value dict_column(Machine *machine, Value dict, size_t column)
{
    size_t count = value_count(dict) / 2;
    const Value *entries = value_items(entries_of(machine, dict));
    Value *items = buffer_room(machine, &machine->spare, count);

    for (size_t i = 0; i < count; i++)
        items[i] = entries[2 * i + column];
    return make_list(machine, items, count);
}

Value sequence_of(Machine *machine, Value value)
{
    if (!value_is_container(value))
        refuse_type(machine, value, "this", "a list, a set or a dict");
    if (value_type(value) == TYPE_DICT)
        return dict_column(machine, value, 0);
    return value_type(value) == TYPE_SET ? entries_of(machine, value) : value;
}

Span elements_of(Machine *machine, Value value)
{
    return span_of(sequence_of(machine, value));
}

Value list_of(Machine *machine, Value value)
{
    value = sequence_of(machine, value);
    if (value_type(value) == TYPE_LIST && !value_is_deque(value))
        return value;
    return make_list(machine, value_items(value), value_count(value));
}

Value unpacked(Machine *machine, Value value, int64_t count)
{
    if (value_type(value) == TYPE_LIST && value_count(value) == count)
        return value;
    if (!value_is_container(value))
        refuse_type(machine, value, "what is unpacked", "a tuple");

    Value list = list_of(machine, value);
    if (value_count(list) != count)
        MACHINE_FAIL(machine, "there must be one target for each element",
                     "cannot unpack %s into %u targets", machine_show(machine, value),
                     (unsigned)count);
    return list;
}

Value *copy_to_scratch(Machine *machine, Span elements)
{
    Value *items = buffer_room(machine, &machine->scratch, elements.count);

    for (size_t i = 0; i < elements.count; i++)
        items[i] = elements.items[i];
    return items;
}

Value set_of(Machine *machine, Span elements)
{
    Value *items = copy_to_scratch(machine, elements);

    return make_container(machine, TYPE_SET, items,
                          sort_distinct(machine, items, elements.count, 1));
}

Value dict_of(Machine *machine, Value pairs)
{
    if (value_type(pairs) == TYPE_DICT)
        return in_order_of(machine, relabelled(machine, pairs, VALUE_NONE), VALUE_NONE, pairs);

    Span span = pairs == VALUE_UNSET ? (Span){0} : elements_of(machine, pairs);
    Value *items = buffer_room(machine, &machine->scratch, 2 * span.count);
    for (size_t i = 0; i < span.count; i++)
        memcpy(items + 2 * i, value_items(unpacked(machine, span.items[i], 2)), 2 * sizeof(Value));

    Value given = keeps_insertion_order(machine) ? value_list(machine->heap, items, 2 * span.count)
                                                 : VALUE_NONE;
    Value dict =
        make_container(machine, TYPE_DICT, items, sort_distinct(machine, items, 2 * span.count, 2));
    return in_order_of(machine, dict, VALUE_NONE, given);
}

size_t list_position(Machine *machine, Value list, Value index)
{
    if (value_type(list) != TYPE_LIST)
        refuse_type(machine, list, "what is indexed", "a list or a dict");

    int64_t position = require_integer(machine, index, "a list's index"), count = value_count(list);
    if (position < -count || position >= count)
        MACHINE_FAIL(machine, "indexes run from 0 to len(xs) - 1, or back from -1",
                     "index %s is out of range for a list of length %u",
                     machine_show(machine, index), value_count(list));
    return (size_t)(position < 0 ? position + count : position);
}

/* Whether it is a value of the type, or a tuple with one in it. */
static bool is_or_has(Value key, ValueType type)
{
    for (size_t i = 0; value_type(key) == TYPE_LIST && i < value_count(key); i++)
        if (value_type(value_items(key)[i]) == type)
            return true;
    return value_type(key) == type;
}

static _Noreturn void refuse_key(Machine *machine, Value dict, Value key)
{
    Value first = value_count(dict) > 0 ? value_items(dict)[0] : VALUE_NONE;

    machine->id_as_number =
        is_or_has(key, TYPE_ID) && is_or_has(first, TYPE_INT) && !is_or_has(first, TYPE_ID);
    MACHINE_FAIL(machine,
                 machine->id_as_number ? advice_on(value_id(0))
                                       : "test with `key in d`, or write d.get(key, default)",
                 "the dict has no key %s", machine_show(machine, key));
}

Value element_at(Machine *machine, Value container, Value index)
{
    size_t position;

    if (value_type(container) != TYPE_DICT)
        position = list_position(machine, container, index);
    else if (find_key(machine, container, index, &position))
        position++;
    else if (is_counter(container))
        return value_small(0);
    else if (is_defaultdict(container))
        return value_items(dict_label(container))[0];
    else
        refuse_key(machine, container, index);
    return value_items(container)[position];
}

Value with_element(Machine *machine, Value container, Value index, Value element)
{
    bool dict = value_type(container) == TYPE_DICT, present = true;
    size_t position = dict ? 0 : list_position(machine, container, index);

    if (dict)
        present = find_key(machine, container, index, &position);
    if (present && value_is_register(value_items(container)[position + dict]) &&
        !value_is_register(element))
        MACHINE_FAIL(machine, "write A[i].write(x) in place of A[i] = x",
                     "this element is a register, and an assignment does not write to it");
    if (!dict)
        return splice(machine, container, position, 1, (Span){&element, 1});

    Value changed =
        splice(machine, container, position, present ? 2 : 0, (Span){(Value[]){index, element}, 2});
    if (present || !keeps_insertion_order(machine))
        return changed;
    return note_insertions(machine, changed, container, value_list(machine->heap, &index, 1), 1);
}

/* Clamps a bound to the list, or to one place before it when the slice runs backwards. */
static int64_t slice_bound(Machine *machine, Value bound, int64_t count, bool backwards,
                           int64_t otherwise)
{
    if (bound == VALUE_NONE)
        return otherwise;

    int64_t position = require_integer(machine, bound, "a slice's bound");
    int64_t least = backwards ? -1 : 0, most = least + count;
    position += position < 0 ? count : 0;
    return position < least ? least : position > most ? most : position;
}

Slice slice_in(Machine *machine, Value list, Value start, Value stop, Value step)
{
    if (value_type(list) != TYPE_LIST)
        refuse_type(machine, list, "what is sliced", "a list");

    int64_t length = value_count(list);
    int64_t stride = step == VALUE_NONE ? 1 : require_integer(machine, step, "a slice's step");
    if (stride == 0)
        MACHINE_FAIL(machine, "leave it out for a step of 1", "a slice's step cannot be 0");

    bool backwards = stride < 0;
    int64_t from = slice_bound(machine, start, length, backwards, backwards ? length - 1 : 0);
    int64_t to = slice_bound(machine, stop, length, backwards, backwards ? -1 : length);
    return (Slice){from, stride, (size_t)range_length(from, to, stride)};
}

Value slice_of(Machine *machine, Value list, Value start, Value stop, Value step)
{
    Slice slice = slice_in(machine, list, start, stop, step);
    Value *items = buffer_room(machine, &machine->scratch, slice.count);

    for (size_t i = 0; i < slice.count; i++)
        items[i] = value_items(list)[slice.from + (int64_t)i * slice.stride];
    return make_list(machine, items, slice.count);
}

static size_t field_position(Machine *machine, Value field, size_t length, Value label)
{
    const Value *entries = value_items(field);

    for (size_t i = 1; i < value_count(field); i += FIELD_ENTRY_SIZE)
        if (entries[i] == value_small((int64_t)length) && entries[i + 1] == label)
            return (size_t)value_number(entries[i + 2]);
    MACHINE_FAIL(machine, "make it with the namedtuple that has this field",
                 "this list of length %zu has no field `%.60s`", length, value_bytes(entries[0]));
}

size_t record_position(Machine *machine, Value record, Value field)
{
    if (value_type(record) != TYPE_LIST)
        MACHINE_FAIL(
            machine, advice_on(record) ? advice_on(record) : "only a namedtuple has fields",
            "%s has no field `%.60s`", record == VALUE_NONE ? "None" : value_type_name(record),
            value_bytes(value_items(field)[0]));
    return field_position(machine, field, value_count(record), value_label(record));
}
