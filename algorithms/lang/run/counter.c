#include "algorithms/lang/run/counter.h"

Value empty_counter(Machine *machine)
{
    return make_labelled(machine, TYPE_DICT, NULL, 0, COUNTER_LABEL);
}

static int64_t combine_counts(Machine *machine, Operator operation, Value left, Value right)
{
    int64_t a = require_integer(machine, left, "a count");
    int64_t b = require_integer(machine, right, "a count");

    if (operation == OPERATOR_OR || operation == OPERATOR_AND)
        return (a > b) == (operation == OPERATOR_OR) ? a : b;
    if (operation == OPERATOR_ADD ? __builtin_add_overflow(a, b, &a)
                                  : __builtin_sub_overflow(a, b, &a))
        refuse_overflow(machine);
    return a;
}

static Value merge_counts(Machine *machine, Operator operation, Value a, Value b, bool keep_all)
{
    Span left = span_of(a), right = span_of(b);
    Value *items = buffer_room(machine, &machine->scratch, left.count + right.count);
    size_t count = 0;

    machine_charge(machine, left.count + right.count);
    for (size_t i = 0, j = 0; i < left.count || j < right.count;) {
        int order = i == left.count    ? 1
                    : j == right.count ? -1
                                       : order_of(machine, left.items[i], right.items[j]);
        int64_t number =
            combine_counts(machine, operation, order <= 0 ? left.items[i + 1] : value_small(0),
                           order >= 0 ? right.items[j + 1] : value_small(0));
        if (keep_all || number > 0) {
            items[count++] = order <= 0 ? left.items[i] : right.items[j];
            items[count++] = value_int(machine->heap, number);
        }
        i += order <= 0 ? 2 : 0;
        j += order >= 0 ? 2 : 0;
    }
    return make_labelled(machine, TYPE_DICT, items, count, COUNTER_LABEL);
}

static Value count_elements(Machine *machine, Span elements)
{
    Value *sorted = copy_to_scratch(machine, elements);
    size_t count = 0;

    sort_entries(machine, sorted, elements.count, 1);

    Value *items = buffer_room(machine, &machine->spare, 2 * elements.count);
    for (size_t i = 0, end = 0; i < elements.count; i = end) {
        while (end < elements.count && is_equal(machine, sorted[i], sorted[end]))
            end++;
        items[count++] = sorted[i];
        items[count++] = value_small((int64_t)(end - i));
    }
    return make_container(machine, TYPE_DICT, items, count);
}

Value count_into(Machine *machine, Value counter, Value counted, Operator operation)
{
    bool dict = value_type(counted) == TYPE_DICT;
    Value given = dict ? counted : sequence_of(machine, counted);
    Value sum = merge_counts(machine, operation, counter,
                             dict ? given : count_elements(machine, span_of(given)), true);

    return keeps_insertion_order(machine)
               ? note_insertions(machine, sum, counter, given, dict ? 2 : 1)
               : sum;
}

Value combine_counters(Machine *machine, Operator operation, Value a, Value b)
{
    return in_order_of(machine, merge_counts(machine, operation, a, b, false), a, b);
}

bool counter_within(Machine *machine, Value a, Value b)
{
    return value_count(combine_counters(machine, OPERATOR_SUBTRACT, a, b)) == 0;
}
