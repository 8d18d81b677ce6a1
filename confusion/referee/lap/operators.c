#include "confusion/referee/lap/operators.h"

#include "algorithms/lang/run/containers.h"
#include "confusion/referee/lap/family.h"

enum { LONGEST_SHIFT = 62 };

static const Linear ZERO = {0};

Value require_type(Prover *prover, Value term, ValueType type)
{
    if (term_type(term) != type)
        give_up(prover, "meets a value of a type that the proof does not expect there");
    return term;
}

bool term_is_true(Prover *prover, Value term)
{
    ValueType type = term_type(term);

    if (type == TYPE_INT)
        return linear_order(prover, linear_of(term), ZERO) != 0;
    if (term_is_container(term))
        return reader_has_item(prover, &(Reader){.container = term});
    return type == TYPE_STRING ? value_count(term) > 0 : term != VALUE_NONE;
}

static Linear multiply(Prover *prover, Linear a, Linear b)
{
    if (!linear_is_constant(a) && !linear_is_constant(b))
        give_up(prover, "multiplies two numbers that both grow");
    return linear_is_constant(a) ? linear_times(prover, b, a.constant)
                                 : linear_times(prover, a, b.constant);
}

/* Rounds down, as Python does. */
static Linear quotient(Prover *prover, Linear a, Linear b)
{
    int sign = linear_order(prover, b, ZERO);

    if (sign == 0)
        give_up(prover, "divides by zero");
    a = linear_times(prover, a, sign);
    b = linear_times(prover, b, sign);
    if (linear_is_constant(b))
        return linear_divide(prover, a, b.constant);
    for (int64_t times = -1; times <= 1; times++)
        if (!linear_less(prover, a, linear_times(prover, b, times)) &&
            linear_less(prover, a, linear_times(prover, b, times + 1)))
            return linear_constant(times);
    give_up(prover, "divides by a number that grows");
}

static Linear modulo(Prover *prover, Linear a, Linear b)
{
    return linear_subtract(prover, a, multiply(prover, quotient(prover, a, b), b));
}

static Linear power_of_two(Prover *prover, Linear places)
{
    if (!linear_is_constant(places) || places.constant < 0 || places.constant > LONGEST_SHIFT)
        give_up(prover, "shifts by a number that grows or is out of range");
    return linear_constant((int64_t)1 << places.constant);
}

/* A constant that is not negative touches only the low bits of the other number. */
static Linear bitwise(Prover *prover, Operator operation, Linear a, Linear b)
{
    Linear mask = linear_is_constant(a) ? a : b, number = linear_is_constant(a) ? b : a;
    int64_t places = 0;

    if (!linear_is_constant(mask) || mask.constant < 0)
        give_up(prover, "works on the bits of a number that grows");
    while (mask.constant >> places != 0)
        places++;

    int64_t low = modulo(prover, number, power_of_two(prover, linear_constant(places))).constant;
    if (operation == OPERATOR_AND)
        return linear_constant(low & mask.constant);
    int64_t changed = operation == OPERATOR_OR ? low | mask.constant : low ^ mask.constant;
    return linear_plus(prover, number, changed - low);
}

static Linear compute(Prover *prover, Operator operation, Linear a, Linear b)
{
    switch (operation) {
    case OPERATOR_ADD:
        return linear_add(prover, a, b);
    case OPERATOR_SUBTRACT:
        return linear_subtract(prover, a, b);
    case OPERATOR_MULTIPLY:
        return multiply(prover, a, b);
    case OPERATOR_DIVIDE:
        return quotient(prover, a, b);
    case OPERATOR_REMAINDER:
        return modulo(prover, a, b);
    case OPERATOR_SHIFT_LEFT:
        return multiply(prover, a, power_of_two(prover, b));
    case OPERATOR_SHIFT_RIGHT:
        return quotient(prover, a, power_of_two(prover, b));
    case OPERATOR_AND:
    case OPERATOR_OR:
    case OPERATOR_XOR:
        return bitwise(prover, operation, a, b);
    default:
        give_up(prover, "takes a power of a number that grows, or to one");
    }
}

static Value repeat_list(Prover *prover, Value list, Linear times)
{
    size_t base = prover->height;

    list = term_flatten(prover, list);
    if (has_families(list)) {
        if (!linear_is_constant(times))
            give_up(prover, "repeats a list that grows, a number of times that grows");
        for (int64_t i = 0; i < times.constant; i++) {
            prover_charge(prover, value_count(list));
            push_all(prover, value_items(list), value_count(list));
        }
        return pop_sequence(prover, TYPE_LIST, base);
    }
    if (value_count(list) > 0 && linear_less(prover, ZERO, times))
        push(prover, family_term(prover, (Family){list, list, times}));
    return term_flatten(prover, pop_object(prover, TYPE_LIST, base));
}

static int rule_for_sets(Operator operation)
{
    switch (operation) {
    case OPERATOR_OR:
        return KEEP_ALL;
    case OPERATOR_AND:
        return KEEP_SHARED;
    case OPERATOR_XOR:
        return KEEP_LEFT | KEEP_RIGHT;
    case OPERATOR_SUBTRACT:
        return KEEP_LEFT;
    default:
        return 0;
    }
}

Value term_arithmetic(Prover *prover, Operator operation, Value a, Value b)
{
    ValueType left = term_type(a), right = term_type(b);

    if (left == TYPE_INT && right == TYPE_INT)
        return term_integer(prover, compute(prover, operation, linear_of(a), linear_of(b)));
    if (left == TYPE_SET && right == TYPE_SET && rule_for_sets(operation))
        return term_merge(prover, a, b, rule_for_sets(operation));
    if (left == TYPE_LIST && right == TYPE_LIST && operation == OPERATOR_ADD)
        return sequence_join(prover, a, b);
    if (left == TYPE_LIST && right == TYPE_INT && operation == OPERATOR_MULTIPLY)
        return sequence_like(prover, a, repeat_list(prover, a, linear_of(b)));
    if (left == TYPE_INT && right == TYPE_LIST && operation == OPERATOR_MULTIPLY)
        return sequence_like(prover, b, repeat_list(prover, b, linear_of(a)));
    if (left == TYPE_DICT && right == TYPE_DICT && operation == OPERATOR_OR && !is_counter(a) &&
        !is_counter(b))
        return term_relabel(prover, term_merge(prover, a, b, KEEP_ALL | MERGE_PAIRS),
                            value_label(is_defaultdict(a) ? a : b));
    give_up(prover, "has an operator that the proof cannot apply to these values");
}

Value term_unary(Prover *prover, Operator operation, Value a)
{
    Linear number = integer_of(prover, a);

    if (operation == OPERATOR_ADD)
        return a;
    return term_integer(
        prover,
        linear_subtract(prover, linear_constant(operation == OPERATOR_INVERT ? -1 : 0), number));
}

static bool is_at_most(Prover *prover, Value a, Value b)
{
    if (term_type(a) == TYPE_SET && term_type(b) == TYPE_SET)
        return !term_is_true(prover, term_merge(prover, a, b, KEEP_LEFT));
    if (term_type(a) == TYPE_INT && term_type(b) == TYPE_INT)
        return !linear_less(prover, linear_of(b), linear_of(a));
    return term_order(prover, a, b) <= 0;
}

static bool is_below(Prover *prover, Value a, Value b)
{
    if (term_type(a) == TYPE_SET && term_type(b) == TYPE_SET && !is_at_most(prover, a, b))
        return false;
    return !is_at_most(prover, b, a);
}

static Value require_container(Prover *prover, Value term)
{
    return term_is_container(term) ? term : require_type(prover, term, TYPE_LIST);
}

/* A value may be small in the heap and huge as a tree, so the walk is charged. */
static bool holds_counter(Prover *prover, Value term)
{
    prover_charge(prover, 1);
    if (!value_holds_label(term) || is_counter(term))
        return is_counter(term);
    for (uint32_t i = 0; i < value_count(term); i++)
        if (holds_counter(prover, value_items(term)[i]))
            return true;
    return false;
}

void refuse_counters(Prover *prover, Value a, Value b)
{
    if (a != b && value_holds_label(a) && holds_counter(prover, b) && holds_counter(prover, a))
        give_up(prover, "compares two Counters");
}

bool term_compare(Prover *prover, Operator operation, Value a, Value b)
{
    refuse_counters(prover, a, b);
    switch (operation) {
    case OPERATOR_EQUAL:
    case OPERATOR_UNEQUAL:
        return term_equal(prover, a, b) == (operation == OPERATOR_EQUAL);
    case OPERATOR_LESS:
        return is_below(prover, a, b);
    case OPERATOR_GREATER:
        return is_below(prover, b, a);
    case OPERATOR_AT_MOST:
        return is_at_most(prover, a, b);
    case OPERATOR_AT_LEAST:
        return is_at_most(prover, b, a);
    case OPERATOR_IN:
    case OPERATOR_NOT_IN:
        return (term_find(prover, require_container(prover, b), a) != VALUE_NONE) ==
               (operation == OPERATOR_IN);
    default:
        give_up(prover, "has a comparison that the proof does not know");
    }
}

Linear term_length(Prover *prover, Value container)
{
    Linear items = sequence_length(prover, require_container(prover, container));

    return value_type(container) == TYPE_DICT ? linear_divide(prover, items, 2) : items;
}

Linear term_position(Prover *prover, Value list, Value index)
{
    Linear length = sequence_length(prover, require_type(prover, list, TYPE_LIST));
    Linear position = integer_of(prover, index);

    if (!not_negative(prover, position))
        position = linear_add(prover, position, length);
    if (!not_negative(prover, position) || !linear_less(prover, position, length))
        give_up(prover, "has an index that goes out of range");
    return position;
}

Value term_index(Prover *prover, Value container, Value index)
{
    if (value_type(container) != TYPE_DICT)
        return sequence_item(prover, container, term_position(prover, container, index));

    Value position = term_find(prover, container, index);
    if (position == VALUE_NONE && is_counter(container))
        return value_small(0);
    if (position == VALUE_NONE && is_defaultdict(container))
        return value_items(value_label(container))[0];
    if (position == VALUE_NONE)
        give_up(prover, "looks for a key that will be missing");
    return sequence_item(prover, container, linear_plus(prover, linear_of(position), 1));
}

Value term_update(Prover *prover, Value dict, Value other)
{
    return term_relabel(prover, term_merge(prover, dict, other, KEEP_ALL | MERGE_PAIRS),
                        value_label(dict));
}

Value term_replace(Prover *prover, Value container, Value index, Value element)
{
    bool dict = value_type(container) == TYPE_DICT;

    if ((!dict || term_find(prover, container, index) != VALUE_NONE) &&
        value_is_register(term_index(prover, container, index)))
        give_up(prover, "assigns to an element that is a register");
    if (dict)
        return term_update(prover, container,
                           sequence_from(prover, TYPE_DICT, (Value[]){index, element}, 2));

    Linear position = term_position(prover, container, index);
    return sequence_splice(prover, container, position, linear_plus(prover, position, 1),
                           sequence_from(prover, TYPE_LIST, &element, 1));
}

Linear term_bound(Prover *prover, Value bound, Linear length, bool backwards, Linear otherwise)
{
    if (bound == VALUE_NONE)
        return otherwise;

    Linear position = integer_of(prover, bound);
    if (!not_negative(prover, position))
        position = linear_add(prover, position, length);
    if (backwards)
        position = linear_subtract(prover, linear_plus(prover, length, -1), position);
    if (!not_negative(prover, position))
        return ZERO;
    return linear_less(prover, length, position) ? length : position;
}

static bool keep_first_of_stride(Prover *prover, Fold *fold)
{
    for (int64_t i = 0; i < value_number(fold->operand); i++) {
        if (!reader_has_item(prover, &fold->left))
            return false;

        Value item = reader_take(prover, &fold->left);
        prover_charge(prover, 1);
        if (i == 0)
            push(prover, item);
    }
    return true;
}

Value term_slice(Prover *prover, Value list, Value start, Value stop, Value step)
{
    Linear length = sequence_length(prover, require_type(prover, list, TYPE_LIST));
    int64_t stride = step == VALUE_NONE ? 1 : constant_of(prover, step);

    if (stride == 0)
        give_up(prover, "has a slice whose step is 0");

    Linear from = term_bound(prover, start, length, stride < 0, ZERO);
    Linear to = term_bound(prover, stop, length, stride < 0, length);
    if (linear_less(prover, to, from))
        to = from;
    list = sequence_slice(prover, stride < 0 ? sequence_reverse(prover, list) : list, from, to);
    if (stride == 1 || stride == -1)
        return list;

    Value distance =
        term_integer(prover, linear_times(prover, linear_constant(stride), stride < 0 ? -1 : 1));
    return fold_items(
        prover, (Fold){keep_first_of_stride, {.container = list}, .operand = distance}, TYPE_LIST);
}

Value term_unpack(Prover *prover, Value term, int64_t count)
{
    Value elements = term_elements(prover, term);

    if (linear_order(prover, sequence_length(prover, elements), linear_constant(count)) != 0)
        give_up(prover, "unpacks a collection of another size");
    return sequence_as(prover, TYPE_LIST, elements);
}
