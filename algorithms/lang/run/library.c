/* What a candidate may import from the rest of Python's library. */
#include "algorithms/lang/run/natives.h"

#include "algorithms/lang/run/counter.h"

Value builtin_counter(Machine *machine, const Value *arguments)
{
    if (arguments[0] == VALUE_UNSET)
        return empty_counter(machine);
    return count_into(machine, empty_counter(machine), arguments[0], OPERATOR_ADD);
}

Value builtin_deque(Machine *machine, Span elements, Value bound)
{
    Value *items = copy_to_scratch(machine, elements);
    bool bounded = bound != VALUE_UNSET && bound != VALUE_NONE;

    if (bounded && require_integer(machine, bound, "`maxlen`") < 0)
        MACHINE_FAIL(machine, "leave it out for a deque without a bound", "`maxlen` is negative");
    if (!bounded && machine->source->reading.equal_across_types)
        return make_list(machine, items, elements.count);

    Value label = value_list(machine->heap, &bound, bounded);
    return make_list_like(machine, value_labelled(machine->heap, TYPE_LIST, NULL, 0, label), items,
                          elements.count);
}

Value builtin_copy(Machine *machine, const Value *arguments)
{
    (void)machine;
    return arguments[0];
}

/* The tuples of `size` elements that a choice of indexes gives, in lexicographic order. */
typedef struct {
    Span pool; /* the elements; for a product, the columns */
    size_t size;
    enum { PRODUCT, INCREASING, NOT_DECREASING, DISTINCT } rule;
} Selection;

static Span column_of(const Selection *selection, size_t place)
{
    Span pool = selection->pool;

    return selection->rule == PRODUCT ? span_of(pool.items[place % pool.count]) : pool;
}

static bool is_taken(Machine *machine, const Value *indexes, size_t place)
{
    machine_charge(machine, place);
    for (size_t i = 0; i < place; i++)
        if (indexes[i] == indexes[place])
            return true;
    return false;
}

/* Moves the index at `place` on to the first that the rule allows. False if there is none. */
static bool settle_index(Machine *machine, const Selection *selection, Value *indexes, size_t place)
{
    size_t end = column_of(selection, place).count;

    if (selection->rule == INCREASING)
        end -= selection->size - 1 - place;
    while (selection->rule == DISTINCT && indexes[place] < end && is_taken(machine, indexes, place))
        indexes[place]++;
    machine_charge(machine, 1);
    return indexes[place] < end;
}

static Value select_all(Machine *machine, const Selection *selection)
{
    size_t size = selection->size, count = 0, place = 0;
    Value *indexes = buffer_room(machine, &machine->spare, 2 * size + 1), *row = indexes + size + 1;

    for (indexes[0] = 0;;) {
        if (place < size && settle_index(machine, selection, indexes, place)) {
            bool ordered = selection->rule == INCREASING || selection->rule == NOT_DECREASING;
            row[place] = column_of(selection, place).items[indexes[place]];
            indexes[place + 1] = ordered ? indexes[place] + (selection->rule == INCREASING) : 0;
            place++;
            continue;
        }
        if (place == size) {
            check_length(machine, count + 1);
            Value tuple = make_list(machine, row, size);
            buffer_room(machine, &machine->scratch, count + 1)[count] = tuple;
            count++;
        }
        if (place == 0)
            return make_list(machine, buffer_room(machine, &machine->scratch, 0), count);
        indexes[--place]++;
    }
}

static size_t size_argument(Machine *machine, Value value)
{
    int64_t size = require_integer(machine, value, "the length of each tuple");

    if (size < 0)
        MACHINE_FAIL(machine, "test for that case first", "the length of each tuple is negative");
    check_length(machine, (uint64_t)size);
    return (size_t)size;
}

static Value select_from(Machine *machine, const Value *arguments, Selection selection)
{
    bool whole =
        selection.rule == DISTINCT && (arguments[1] == VALUE_UNSET || arguments[1] == VALUE_NONE);

    selection.pool = elements_of(machine, arguments[0]);
    selection.size = whole ? selection.pool.count : size_argument(machine, arguments[1]);
    if (selection.rule != NOT_DECREASING && selection.size > selection.pool.count)
        return make_list(machine, NULL, 0);
    return select_all(machine, &selection);
}

Value builtin_combinations(Machine *machine, const Value *arguments)
{
    return select_from(machine, arguments, (Selection){.rule = INCREASING});
}

Value builtin_multisets(Machine *machine, const Value *arguments)
{
    return select_from(machine, arguments, (Selection){.rule = NOT_DECREASING});
}

Value builtin_permutations(Machine *machine, const Value *arguments)
{
    return select_from(machine, arguments, (Selection){.rule = DISTINCT});
}

Value builtin_product(Machine *machine, Span arguments, Value repeat)
{
    Value *columns = copy_to_scratch(machine, arguments);
    uint64_t size =
        (uint64_t)arguments.count * (repeat == VALUE_UNSET ? 1 : size_argument(machine, repeat));

    check_length(machine, size);
    for (size_t i = 0; i < arguments.count; i++) {
        columns[i] = sequence_of(machine, columns[i]);
        if (size > 0 && value_count(columns[i]) == 0)
            return make_list(machine, NULL, 0);
    }
    Span pool = span_of(make_list(machine, columns, arguments.count));
    return select_all(machine, &(Selection){pool, (size_t)size, PRODUCT});
}
