/* The methods of lists, sets and dicts. */
#include "algorithms/lang/run/natives.h"

#include "algorithms/lang/run/counter.h"
#include "algorithms/lang/run/operators.h"

static Value receiver(Machine *machine, const Value *arguments, ValueType type)
{
    static const char *const names[] = {"a list", "a set", "a dict"};
    const Builtin *method = machine->instruction->builtin;

    if (value_type(arguments[0]) == TYPE_NONE)
        refuse_type(machine, arguments[0], "the value before the dot", names[type - TYPE_LIST]);
    if (value_type(arguments[0]) != type)
        MACHINE_FAIL(machine,
                     "lists have append and extend, sets have add and discard, and dicts have get "
                     "and items; "
                     "{} is a dict, and an empty set is set()",
                     "`%s` is a method of %s, but this is %s: %s", method->name,
                     names[type - TYPE_LIST], value_type_name(arguments[0]),
                     machine_show(machine, arguments[0]));
    return arguments[0];
}

static _Noreturn void refuse_absent(Machine *machine, const Value *arguments)
{
    const char *element = machine_show(machine, arguments[1]);

    MACHINE_FAIL(machine, "test with `in` first", "%s is not in %s", element,
                 machine_show(machine, arguments[0]));
}

Value method_append(Machine *machine, const Value *arguments)
{
    Value list = receiver(machine, arguments, TYPE_LIST);

    return splice(machine, list, value_count(list), 0, (Span){&arguments[1], 1});
}

Value method_add(Machine *machine, const Value *arguments)
{
    Value set = receiver(machine, arguments, TYPE_SET);
    size_t position;

    if (find_key(machine, set, arguments[1], &position))
        return set;
    return splice(machine, set, position, 0, (Span){&arguments[1], 1});
}

Value method_discard(Machine *machine, const Value *arguments)
{
    Value set = receiver(machine, arguments, TYPE_SET);
    size_t position;

    if (!find_key(machine, set, arguments[1], &position))
        return set;
    return splice(machine, set, position, 1, (Span){0});
}

static size_t position_in_list(Machine *machine, const Value *arguments)
{
    Value list = receiver(machine, arguments, TYPE_LIST);
    size_t position = find_element(machine, list, arguments[1]);

    if (position == value_count(list))
        refuse_absent(machine, arguments);
    return position;
}

Value method_remove(Machine *machine, const Value *arguments)
{
    if (value_type(arguments[0]) == TYPE_LIST)
        return splice(machine, arguments[0], position_in_list(machine, arguments), 1, (Span){0});

    Value set = method_discard(machine, arguments);
    if (set == arguments[0])
        refuse_absent(machine, arguments);
    return set;
}

Value method_index(Machine *machine, const Value *arguments)
{
    if (arguments[2] == VALUE_UNSET)
        return value_small((int64_t)position_in_list(machine, arguments));

    Value list = receiver(machine, arguments, TYPE_LIST);
    Value stop = arguments[3] == VALUE_UNSET ? VALUE_NONE : arguments[3];
    Value part[] = {slice_of(machine, list, arguments[2], stop, VALUE_NONE), arguments[1]};
    return value_small(slice_in(machine, list, arguments[2], stop, VALUE_NONE).from +
                       (int64_t)position_in_list(machine, part));
}

Value method_count(Machine *machine, const Value *arguments)
{
    Span list = span_of(receiver(machine, arguments, TYPE_LIST));
    int64_t count = 0;

    machine_charge(machine, list.count);
    for (size_t i = 0; i < list.count; i++)
        count += is_equal(machine, list.items[i], arguments[1]);
    if (count > 0)
        notice_match(machine, arguments[1]);
    return value_small(count);
}

Value method_get(Machine *machine, const Value *arguments)
{
    Value dict = receiver(machine, arguments, TYPE_DICT);
    size_t position;

    if (find_key(machine, dict, arguments[1], &position))
        return value_items(dict)[position + 1];
    return arguments[2] == VALUE_UNSET ? VALUE_NONE : arguments[2];
}

/* A set, because Python's keys() takes part in set operations. */
Value method_keys(Machine *machine, const Value *arguments)
{
    Value dict = receiver(machine, arguments, TYPE_DICT);
    size_t count = value_count(dict) / 2;
    Value *items = buffer_room(machine, &machine->spare, count);

    for (size_t i = 0; i < count; i++)
        items[i] = value_items(dict)[2 * i];
    machine_charge(machine, count);

    Value keys = make_container(machine, TYPE_SET, items, count);
    return machine->orders ? keys_in_order(machine, keys, dict) : keys;
}

Value method_values(Machine *machine, const Value *arguments)
{
    return dict_column(machine, receiver(machine, arguments, TYPE_DICT), 1);
}

Value method_items(Machine *machine, const Value *arguments)
{
    Span dict = span_of(entries_of(machine, receiver(machine, arguments, TYPE_DICT)));
    Value *pairs = buffer_room(machine, &machine->scratch, dict.count / 2);

    for (size_t i = 0; i < dict.count / 2; i++)
        pairs[i] = make_list(machine, dict.items + 2 * i, 2);
    return make_list(machine, pairs, dict.count / 2);
}

static Value any_receiver(Machine *machine, const Value *arguments)
{
    if (!value_is_container(arguments[0]))
        refuse_type(machine, arguments[0], "the value before the dot", "a list, a set or a dict");
    return arguments[0];
}

Value method_copy(Machine *machine, const Value *arguments)
{
    return any_receiver(machine, arguments);
}

Value method_clear(Machine *machine, const Value *arguments)
{
    Value container = any_receiver(machine, arguments);

    return splice(machine, container, 0, value_count(container), (Span){0});
}

Value method_extend(Machine *machine, const Value *arguments)
{
    Value list = receiver(machine, arguments, TYPE_LIST);

    return splice(machine, list, value_count(list), 0, elements_of(machine, arguments[1]));
}

Value method_insert(Machine *machine, const Value *arguments)
{
    Value list = receiver(machine, arguments, TYPE_LIST);

    require_integer(machine, arguments[1], "a list's index");
    if (value_count(list) == deque_bound(list))
        MACHINE_FAIL(machine, "take an element out first, or use append() or appendleft()",
                     "the deque is already at its maximum size");
    return splice(machine, list,
                  slice_in(machine, list, VALUE_NONE, arguments[1], VALUE_NONE).count, 0,
                  (Span){&arguments[2], 1});
}

Value method_appendleft(Machine *machine, const Value *arguments)
{
    Value list = receiver(machine, arguments, TYPE_LIST);

    if (value_count(list) > 0 && value_count(list) == deque_bound(list))
        list = splice(machine, list, value_count(list) - 1, 1, (Span){0});
    return splice(machine, list, 0, 0, (Span){&arguments[1], 1});
}

Value method_rotate(Machine *machine, const Value *arguments)
{
    Span old = span_of(receiver(machine, arguments, TYPE_LIST));
    int64_t count = (int64_t)old.count, places = 1;
    Value *items = buffer_room(machine, &machine->scratch, old.count);

    if (arguments[1] != VALUE_UNSET)
        places = require_integer(machine, arguments[1], "the argument of rotate()");
    for (int64_t i = 0; i < count; i++)
        items[(i + places % count + count) % count] = old.items[i];
    return make_list_like(machine, arguments[0], items, old.count);
}

Value method_reverse(Machine *machine, const Value *arguments)
{
    Value list = receiver(machine, arguments, TYPE_LIST);
    Value reversed = slice_of(machine, list, VALUE_NONE, VALUE_NONE, value_small(-1));

    return value_is_deque(list) ? relabelled(machine, reversed, value_label(list)) : reversed;
}

Value method_update(Machine *machine, const Value *arguments)
{
    Value other = arguments[1];

    if (is_counter(arguments[0]))
        return count_into(machine, arguments[0], other, OPERATOR_ADD);
    if (value_type(arguments[0]) == TYPE_DICT)
        return merge_dicts(machine, arguments[0], dict_of(machine, other));

    Value set = receiver(machine, arguments, TYPE_SET);
    if (value_type(other) != TYPE_SET)
        other = set_of(machine, elements_of(machine, other));
    return combine_sets(machine, OPERATOR_OR, set, other);
}

static void require_elements(Machine *machine, Value container)
{
    if (value_count(container) == 0)
        MACHINE_FAIL(machine, "test first that it is not empty", "%s() has nothing to take from %s",
                     machine->instruction->builtin->name, machine_show(machine, container));
}

/* The container without `size` items, paired with the last of them. */
static Value take_out(Machine *machine, Value container, size_t position, size_t size)
{
    return make_pair(machine, splice(machine, container, position, size, (Span){0}),
                     value_items(container)[position + size - 1]);
}

/* Where the entry is stored that a loop would come to after so many items. */
static size_t position_of_entry(Machine *machine, Value container, size_t items)
{
    Value entries = entries_of(machine, container);

    if (entries != container)
        find_key(machine, container, value_items(entries)[items], &items);
    return items;
}

static Value pop_key(Machine *machine, const Value *arguments)
{
    size_t position;

    if (arguments[1] == VALUE_UNSET)
        MACHINE_FAIL(machine, "write d.pop(key) or d.popitem()", "a dict's pop() needs a key");
    if (find_key(machine, arguments[0], arguments[1], &position))
        return take_out(machine, arguments[0], position, 2);
    if (arguments[2] == VALUE_UNSET)
        refuse_absent(machine, arguments);
    return make_pair(machine, arguments[0], arguments[2]);
}

Value method_pop(Machine *machine, const Value *arguments)
{
    Value container = any_receiver(machine, arguments), index = arguments[1];
    bool set = value_type(container) == TYPE_SET;

    if (value_type(container) == TYPE_DICT)
        return pop_key(machine, arguments);
    if (arguments[set ? 1 : 2] != VALUE_UNSET)
        MACHINE_FAIL(machine, "write xs.pop(), xs.pop(i), s.pop() or s.remove(x)",
                     "this is one argument too many for the pop() of %s",
                     value_type_name(container));
    require_elements(machine, container);
    if (set)
        return take_out(machine, container, position_of_entry(machine, container, 0), 1);
    return take_out(
        machine, container,
        list_position(machine, container, index == VALUE_UNSET ? value_small(-1) : index), 1);
}

Value method_popitem(Machine *machine, const Value *arguments)
{
    Value dict = receiver(machine, arguments, TYPE_DICT);

    require_elements(machine, dict);

    size_t last = position_of_entry(machine, dict, value_count(dict) - 2);
    Value item = make_list(machine, value_items(dict) + last, 2);
    return make_pair(machine, splice(machine, dict, last, 2, (Span){0}), item);
}

Value method_setdefault(Machine *machine, const Value *arguments)
{
    Value value = method_get(machine, arguments);

    return make_pair(machine, with_element(machine, arguments[0], arguments[1], value), value);
}

static Value counter_receiver(Machine *machine, const Value *arguments)
{
    if (!is_counter(arguments[0]))
        refuse_type(machine, arguments[0], "the value before the dot", "a Counter");
    return arguments[0];
}

Value method_subtract(Machine *machine, const Value *arguments)
{
    return count_into(machine, counter_receiver(machine, arguments), arguments[1],
                      OPERATOR_SUBTRACT);
}

Value method_total(Machine *machine, const Value *arguments)
{
    return add_integers(machine, 0,
                        span_of(dict_column(machine, counter_receiver(machine, arguments), 1)));
}

static uint64_t magnitude(Machine *machine, const Value *arguments)
{
    int64_t number = require_integer(machine, arguments[0], "the value before the dot");

    return number < 0 ? -(uint64_t)number : (uint64_t)number;
}

Value method_bit_length(Machine *machine, const Value *arguments)
{
    uint64_t bits = magnitude(machine, arguments);

    return value_small(bits ? 64 - __builtin_clzll(bits) : 0);
}

Value method_bit_count(Machine *machine, const Value *arguments)
{
    return value_small(__builtin_popcountll(magnitude(machine, arguments)));
}
