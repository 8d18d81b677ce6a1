/* Arithmetic and comparison, with Python's rounding and an error on overflow. */
#include "algorithms/lang/run/operators.h"

#include "algorithms/lang/run/counter.h"

#include <string.h>

static bool needs_id_as_number(Operator operation, Value id, Value other)
{
    return value_type(id) == TYPE_ID &&
           (value_type(other) == TYPE_ID || value_type(other) == TYPE_INT ||
            (value_type(other) == TYPE_LIST && operation == OPERATOR_MULTIPLY));
}

static _Noreturn void refuse_operands(Machine *machine, Operator operation, Value a, Value b)
{
    const char *hint = advice_on(a) ? advice_on(a) : advice_on(b);
    const char *left = machine_show(machine, a), *right = machine_show(machine, b);

    machine->id_as_number =
        needs_id_as_number(operation, a, b) || needs_id_as_number(operation, b, a);
    if (!hint)
        hint = "`+` joins two lists and `|` two sets; set(xs) and sorted(s) convert, and an empty "
               "set is set(), not {}";
    MACHINE_FAIL(machine, hint, "`%s` does not apply to %s and %s: %s %s %s",
                 operator_spelling(operation), value_type_name(a), value_type_name(b), left,
                 operator_spelling(operation), right);
}

int64_t multiply(Machine *machine, int64_t a, int64_t b)
{
    if (__builtin_mul_overflow(a, b, &a))
        refuse_overflow(machine);
    return a;
}

static int64_t divide(Machine *machine, Operator operation, int64_t a, int64_t b)
{
    if (b == 0)
        MACHINE_FAIL(machine, "test the divisor first", "division by zero");
    if (b == -1)
        return operation == OPERATOR_DIVIDE ? multiply(machine, a, -1) : 0;

    bool rounded_up = a % b != 0 && (a < 0) != (b < 0);
    return operation == OPERATOR_DIVIDE ? a / b - rounded_up : a % b + (rounded_up ? b : 0);
}

static int64_t raise_to(Machine *machine, int64_t base, int64_t exponent)
{
    int64_t power = 1;

    if (exponent < 0)
        MACHINE_FAIL(machine, "there are only integers: divide with `//`",
                     "the exponent is negative");
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2)
            power = multiply(machine, power, base);
        if (exponent > 1)
            base = multiply(machine, base, base);
    }
    return power;
}

static int64_t shift(Machine *machine, Operator operation, int64_t number, int64_t places)
{
    if (places < 0)
        MACHINE_FAIL(machine, "shift the other way instead", "the shift count is negative");
    if (operation == OPERATOR_SHIFT_RIGHT)
        return number >> (places < 63 ? places : 63);
    for (; places > 0 && number != 0; places -= 32)
        number = multiply(machine, number, (int64_t)1 << (places < 32 ? places : 32));
    return number;
}

static int64_t compute(Machine *machine, Operator operation, int64_t a, int64_t b)
{
    switch (operation) {
    case OPERATOR_OR:
        return a | b;
    case OPERATOR_XOR:
        return a ^ b;
    case OPERATOR_AND:
        return a & b;
    case OPERATOR_SHIFT_LEFT:
    case OPERATOR_SHIFT_RIGHT:
        return shift(machine, operation, a, b);
    case OPERATOR_MULTIPLY:
        return multiply(machine, a, b);
    case OPERATOR_DIVIDE:
    case OPERATOR_REMAINDER:
        return divide(machine, operation, a, b);
    case OPERATOR_POWER:
        return raise_to(machine, a, b);
    default:
        if (operation == OPERATOR_ADD ? __builtin_add_overflow(a, b, &a)
                                      : __builtin_sub_overflow(a, b, &a))
            refuse_overflow(machine);
        return a;
    }
}

static Value repeat_list(Machine *machine, Value list, int64_t times)
{
    Span span = span_of(list);

    if (times < 0 || span.count == 0)
        times = 0;
    check_length(machine, (uint64_t)times);
    check_length(machine, (uint64_t)times * span.count);

    size_t count = (size_t)times * span.count;
    Value *items = buffer_room(machine, &machine->scratch, count);
    for (size_t i = 0; i < count; i++)
        items[i] = i < span.count ? span.items[i] : items[i - span.count];
    return make_list_like(machine, list, items, count);
}

Value merge_dicts(Machine *machine, Value a, Value b)
{
    Span left = span_of(a), right = span_of(b);
    size_t count = left.count + right.count;
    Value *items = buffer_room(machine, &machine->scratch, count);

    for (size_t i = 0; i < count; i++)
        items[i] = i < left.count ? left.items[i] : right.items[i - left.count];

    Value merged = make_labelled(machine, TYPE_DICT, items, sort_distinct(machine, items, count, 2),
                                 dict_label(a));
    return in_order_of(machine, merged, a, b);
}

/* In Python, `|` gives a defaultdict if either side is one, and otherwise a plain dict. */
static Value merged_label(Value a, Value b)
{
    return is_defaultdict(a) ? dict_label(a) : is_defaultdict(b) ? dict_label(b) : VALUE_NONE;
}

static int sign_of(Value number)
{
    if (value_type(number) != TYPE_INT)
        return infinity_sign(number);
    return (value_number(number) > 0) - (value_number(number) < 0);
}

static bool is_number(Value value)
{
    return value_type(value) == TYPE_INT || infinity_sign(value);
}

/* The sign of a result that is infinite, or 0 where Python's is nan or a finite float. */
static int infinite_result(Operator operation, Value a, Value b)
{
    if (operation == OPERATOR_MULTIPLY)
        return sign_of(a) * sign_of(b);
    if (operation == OPERATOR_ADD)
        return infinity_sign(a) + infinity_sign(b);
    return operation == OPERATOR_SUBTRACT ? infinity_sign(a) - infinity_sign(b) : 0;
}

Value apply_arithmetic(Machine *machine, Operator operation, Value a, Value b)
{
    ValueType left = value_type(a), right = value_type(b);

    if (left == TYPE_INT && right == TYPE_INT)
        return value_int(machine->heap,
                         compute(machine, operation, value_number(a), value_number(b)));
    if (left == TYPE_SET && right == TYPE_SET &&
        (operation <= OPERATOR_AND || operation == OPERATOR_SUBTRACT))
        return combine_sets(machine, operation, a, b);
    if (left == TYPE_LIST && right == TYPE_LIST && operation == OPERATOR_ADD)
        return splice(machine, a, value_count(a), 0, span_of(b));
    if (left == TYPE_LIST && right == TYPE_INT && operation == OPERATOR_MULTIPLY)
        return repeat_list(machine, a, value_number(b));
    if (left == TYPE_INT && right == TYPE_LIST && operation == OPERATOR_MULTIPLY)
        return repeat_list(machine, b, value_number(a));
    if (is_counter(a) && is_counter(b) && counters_combine_by(operation))
        return combine_counters(machine, operation, a, b);
    if (left == TYPE_DICT && right == TYPE_DICT && operation == OPERATOR_OR)
        return in_order_of(
            machine, merge_dicts(machine, relabelled(machine, a, merged_label(a, b)), b), a, b);
    if (is_number(a) && is_number(b) && infinite_result(operation, a, b))
        return value_infinity(machine->heap, infinite_result(operation, a, b) > 0 ? 1 : -1);
    refuse_operands(machine, operation, a, b);
}

Value add_integers(Machine *machine, int64_t sum, Span terms)
{
    int64_t wraps = 0;

    for (size_t i = 0, run; i < terms.count; i += run) {
        int64_t term = require_integer(machine, terms.items[i], "each element for sum()");

        /* Mostly it counts the cells that pass a test, which come in long runs. */
        run = term == 0 || term == 1 ? run_length(terms.items + i, terms.count - i) : 1;
        if (__builtin_add_overflow(sum, term * (int64_t)run, &sum))
            wraps += term < 0 ? -1 : 1;
    }
    if (wraps != 0)
        refuse_overflow(machine);
    return value_int(machine->heap, sum);
}

Value apply_unary(Machine *machine, Operator operation, Value value)
{
    if (is_counter(value) && operation != OPERATOR_INVERT)
        return combine_counters(machine, operation, empty_counter(machine), value);
    if (infinity_sign(value) && operation != OPERATOR_INVERT)
        return apply_arithmetic(machine, operation, value_small(0), value);

    int64_t number = require_integer(machine, value, "the operand of a sign");

    return value_int(machine->heap, operation == OPERATOR_INVERT
                                        ? ~number
                                        : compute(machine, operation, 0, number));
}

bool search_container(Machine *machine, Value container, Value element)
{
    size_t position;

    if (!value_is_container(container))
        refuse_type(machine, container, "the right side of `in`", "a list, a set or a dict");

    bool found = value_type(container) == TYPE_LIST
                     ? find_element(machine, container, element) < value_count(container)
                     : find_key(machine, container, element, &position);
    machine->latest[KNOWN_SEARCH] =
        (KnownResult){.left = container, .right = element, .result = value_small(found)};
    return found;
}

bool equal_without_labels(Machine *machine, Value a, Value b)
{
    if (is_counter(a) && is_counter(b))
        return counter_within(machine, a, b) && counter_within(machine, b, a);
    return is_equal(machine, a, b);
}

static bool is_less(Machine *machine, Value a, Value b)
{
    if (value_type(a) == TYPE_SET && value_type(b) == TYPE_SET)
        return value_count(a) < value_count(b) && is_subset(machine, a, b);
    if (is_counter(a) && is_counter(b))
        return counter_within(machine, a, b) && !counter_within(machine, b, a);
    return sorts_before(machine, a, b);
}

bool compare_others(Machine *machine, Operator operation, Value a, Value b)
{
    bool equal = a == b || (machine->uses_labels && equal_without_labels(machine, a, b));
    if (operation <= OPERATOR_UNEQUAL) {
        if (equal ? value_is_container(a) : value_type(a) == TYPE_ID || value_type(b) == TYPE_ID)
            notice_equality(machine, a, b);
        return equal == (operation == OPERATOR_EQUAL);
    }
    if (equal) {
        notice_order(machine, a, a, false);
        return operation == OPERATOR_AT_MOST || operation == OPERATOR_AT_LEAST;
    }
    return operation <= OPERATOR_AT_MOST ? is_less(machine, a, b) : is_less(machine, b, a);
}

Value owner_of(Machine *machine, Value stamp)
{
    if (value_type(stamp) != TYPE_STAMP)
        refuse_type(machine, stamp, "what has an `.owner`", "a stamp");
    return machine_id(machine, value_owner(stamp));
}

Value field_of(Machine *machine, Value record, Value field)
{
    if (value_type(record) == TYPE_STAMP &&
        strcmp(value_bytes(value_items(field)[0]), "owner") == 0)
        return owner_of(machine, record);

    size_t position = record_position(machine, record, field);
    return value_items(record)[position];
}
