/* The built-in functions. */
#include "algorithms/lang/run/natives.h"

#include "algorithms/lang/run/containers.h"
#include "algorithms/lang/run/operators.h"

#include <string.h>

Value builtin_len(Machine *machine, const Value *arguments)
{
    if (!value_is_container(arguments[0]))
        refuse_type(machine, arguments[0], "the argument of len()", "a list, a set or a dict");
    return value_small(value_count(arguments[0]) >> (value_type(arguments[0]) == TYPE_DICT));
}

Value builtin_range(Machine *machine, const Value *arguments)
{
    bool from_zero = arguments[1] == VALUE_UNSET;
    Value start = from_zero ? value_small(0) : arguments[0], stop = arguments[!from_zero];
    Value step = arguments[2] == VALUE_UNSET ? value_small(1) : arguments[2];

    check_range(machine, start, stop, step);
    uint64_t count = range_length(value_number(start), value_number(stop), value_number(step));
    check_length(machine, count);

    Value *items = buffer_room(machine, &machine->scratch, (size_t)count);
    uint64_t number = (uint64_t)value_number(start);
    for (size_t i = 0; i < count; i++, number += (uint64_t)value_number(step))
        items[i] = value_int(machine->heap, (int64_t)number);
    return make_list(machine, items, (size_t)count);
}

static Value extreme(Machine *machine, Span elements, Value otherwise, int direction)
{
    if (elements.count == 0 && otherwise == VALUE_UNSET)
        MACHINE_FAIL(machine, "give it a value for that case: default=...", "%s() of no elements",
                     machine->instruction->builtin->name);

    Value best = elements.count ? elements.items[0] : otherwise;
    for (size_t i = 1; i < elements.count; i++)
        if (direction < 0 ? sorts_before(machine, elements.items[i], best)
                          : sorts_before(machine, best, elements.items[i]))
            best = elements.items[i];
    return best;
}

Value builtin_min(Machine *machine, Span elements, Value otherwise)
{
    return extreme(machine, elements, otherwise, -1);
}

Value builtin_max(Machine *machine, Span elements, Value otherwise)
{
    return extreme(machine, elements, otherwise, 1);
}

static Value join_lists(Machine *machine, Value first, Span others)
{
    size_t count = 0;

    for (size_t i = 0; i <= others.count; i++) {
        Value list = i == 0 ? first : others.items[i - 1];
        if (value_type(list) != TYPE_LIST)
            refuse_type(machine, list, "each element for this sum()", "a list");
        check_length(machine, count + value_count(list));
        memcpy(buffer_room(machine, &machine->scratch, count + value_count(list)) + count,
               value_items(list), value_count(list) * sizeof(Value));
        count += value_count(list);
    }
    return make_list(machine, machine->scratch.items, count);
}

Value builtin_sum(Machine *machine, Span elements, Value start)
{
    if (start == VALUE_UNSET)
        start = value_small(0);
    if (value_type(start) == TYPE_LIST)
        return join_lists(machine, start, elements);
    return add_integers(machine, require_integer(machine, start, "the start of sum()"), elements);
}

static bool has_truth(Span elements, bool truth)
{
    for (size_t i = 0; i < elements.count; i += run_length(elements.items + i, elements.count - i))
        if (is_true(elements.items[i]) == truth)
            return true;
    return false;
}

Value builtin_any(Machine *machine, Span elements, Value unused)
{
    (void)machine, (void)unused;
    return value_small(has_truth(elements, true));
}

Value builtin_all(Machine *machine, Span elements, Value unused)
{
    (void)machine, (void)unused;
    return value_small(!has_truth(elements, false));
}

Value builtin_abs(Machine *machine, const Value *arguments)
{
    if (infinity_sign(arguments[0]))
        return value_infinity(machine->heap, 1);

    bool negative = require_integer(machine, arguments[0], "the argument of abs()") < 0;

    return negative ? apply_unary(machine, OPERATOR_SUBTRACT, arguments[0]) : arguments[0];
}

static Value reversed_list(Machine *machine, Value *items, size_t count)
{
    for (size_t i = 0; i < count / 2; i++) {
        Value item = items[i];
        items[i] = items[count - 1 - i];
        items[count - 1 - i] = item;
    }
    return make_list(machine, items, count);
}

Value builtin_sorted(Machine *machine, Span elements, Value reverse)
{
    Value *items = copy_to_scratch(machine, elements);

    sort_for_program(machine, items, elements.count, 1);
    if (reverse != VALUE_UNSET && is_true(reverse))
        return reversed_list(machine, items, elements.count);
    return make_list(machine, items, elements.count);
}

Value builtin_reversed(Machine *machine, Span elements, Value unused)
{
    (void)unused;
    return reversed_list(machine, copy_to_scratch(machine, elements), elements.count);
}

Value builtin_enumerate(Machine *machine, Span elements, Value start)
{
    Value *items = copy_to_scratch(machine, elements);

    start = start == VALUE_UNSET ? value_small(0) : start;
    require_integer(machine, start, "the start of enumerate()");
    for (size_t i = 0; i < elements.count; i++) {
        Value number = apply_arithmetic(machine, OPERATOR_ADD, start, value_small((int64_t)i));
        items[i] = make_pair(machine, number, items[i]);
    }
    return make_list(machine, items, elements.count);
}

Value builtin_zip(Machine *machine, Span arguments, Value unused)
{
    Value *columns = copy_to_scratch(machine, arguments);
    size_t width = arguments.count, count = width ? MAX_ELEMENTS : 0;

    (void)unused;
    for (size_t j = 0; j < width; j++) {
        columns[j] = sequence_of(machine, columns[j]);
        count = value_count(columns[j]) < count ? value_count(columns[j]) : count;
    }

    Value *rows = buffer_room(machine, &machine->spare, count + width), *row = rows + count;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < width; j++)
            row[j] = value_items(columns[j])[i];
        rows[i] = make_list(machine, row, width);
    }
    return make_list(machine, rows, count);
}

Value builtin_list(Machine *machine, Span elements, Value unused)
{
    (void)unused;
    return make_list(machine, copy_to_scratch(machine, elements), elements.count);
}

Value builtin_set(Machine *machine, Span elements, Value unused)
{
    (void)unused;
    return set_of(machine, elements);
}

Value builtin_dict(Machine *machine, const Value *arguments)
{
    return dict_of(machine, arguments[0]);
}

Value builtin_int(Machine *machine, const Value *arguments)
{
    if (value_type(arguments[0]) == TYPE_ID)
        return value_int(machine->heap, machine->automaton->ids[value_owner(arguments[0])]);
    if (value_type(arguments[0]) != TYPE_INT)
        refuse_type(machine, arguments[0], "the argument of int()", "an id or an integer");
    return arguments[0];
}

Value builtin_union(Machine *machine, Span sets, Value unused)
{
    (void)unused;
    return union_of(machine, sets);
}

Value builtin_newest(Machine *machine, const Value *arguments)
{
    Value stamps = arguments[0];

    if (value_type(stamps) != TYPE_SET)
        stamps = set_of(machine, elements_of(machine, stamps));
    return newest_of(machine, stamps);
}

Value builtin_bool(Machine *machine, const Value *arguments)
{
    (void)machine;
    return value_small(arguments[0] != VALUE_UNSET && is_true(arguments[0]));
}
