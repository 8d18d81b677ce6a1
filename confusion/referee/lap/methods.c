/* The methods of lists, sets and dicts, on terms. */
#include "confusion/referee/lap/builtins.h"

#include "algorithms/lang/run/containers.h"

static Value method_append(Prover *prover, const Value *arguments)
{
    return sequence_join(prover, require_type(prover, arguments[0], TYPE_LIST),
                         list_of_terms(prover, &arguments[1], 1));
}

static Value merge_one(Prover *prover, const Value *arguments, int rule)
{
    return term_merge(prover, require_type(prover, arguments[0], TYPE_SET),
                      sequence_from(prover, TYPE_SET, &arguments[1], 1), rule);
}

static Value method_add(Prover *prover, const Value *arguments)
{
    return merge_one(prover, arguments, KEEP_ALL);
}

static Value method_discard(Prover *prover, const Value *arguments)
{
    return merge_one(prover, arguments, KEEP_LEFT);
}

static Value position_in(Prover *prover, Value container, Value element)
{
    refuse_counters(prover, container, element);

    Value position = term_find(prover, container, element);

    if (position == VALUE_NONE)
        give_up(prover, "looks for an element that will be missing");
    return position;
}

static Value method_remove(Prover *prover, const Value *arguments)
{
    if (term_type(arguments[0]) != TYPE_LIST)
        require_type(prover, arguments[0], TYPE_SET);

    Linear at = linear_of(position_in(prover, arguments[0], arguments[1]));
    return sequence_splice(prover, arguments[0], at, linear_plus(prover, at, 1),
                           list_of_terms(prover, NULL, 0));
}

static Value method_index(Prover *prover, const Value *arguments)
{
    return position_in(prover, require_type(prover, arguments[0], TYPE_LIST), arguments[1]);
}

static bool count_next(Prover *prover, Fold *fold)
{
    if (!reader_has_item(prover, &fold->left))
        return false;
    if (term_equal(prover, reader_take(prover, &fold->left), fold->operand))
        fold->total = term_arithmetic(prover, OPERATOR_ADD, fold->total, value_small(1));
    return true;
}

static Value method_count(Prover *prover, const Value *arguments)
{
    Value list = require_type(prover, arguments[0], TYPE_LIST);
    Fold fold = pass_over(prover, list, count_next, value_small(0), 0);

    refuse_counters(prover, list, arguments[1]);
    fold.operand = arguments[1];
    return fold_total(prover, fold);
}

static Value method_get(Prover *prover, const Value *arguments)
{
    if (term_find(prover, require_type(prover, arguments[0], TYPE_DICT), arguments[1]) !=
        VALUE_NONE)
        return term_index(prover, arguments[0], arguments[1]);
    return arguments[2] == VALUE_UNSET ? VALUE_NONE : arguments[2];
}

static Value method_keys(Prover *prover, const Value *arguments)
{
    require_type(prover, arguments[0], TYPE_DICT);
    return term_set(prover, arguments);
}

static Value method_values(Prover *prover, const Value *arguments)
{
    return term_column(prover, require_type(prover, arguments[0], TYPE_DICT), 1);
}

static bool pair_next(Prover *prover, Fold *fold)
{
    if (!reader_has_item(prover, &fold->left))
        return false;

    Value key = reader_take(prover, &fold->left);
    push(prover, list_of_terms(prover, (Value[]){key, reader_take(prover, &fold->left)}, 2));
    return true;
}

static Value method_items(Prover *prover, const Value *arguments)
{
    Value dict = require_type(prover, arguments[0], TYPE_DICT);

    return fold_items(prover, (Fold){pair_next, .left = {.container = dict}}, TYPE_LIST);
}

static Value method_copy(Prover *prover, const Value *arguments)
{
    return term_is_container(arguments[0]) ? arguments[0]
                                           : require_type(prover, arguments[0], TYPE_LIST);
}

static Value method_clear(Prover *prover, const Value *arguments)
{
    Value container = method_copy(prover, arguments);

    return sequence_splice(prover, container, linear_constant(0),
                           sequence_length(prover, container), list_of_terms(prover, NULL, 0));
}

static Value method_extend(Prover *prover, const Value *arguments)
{
    return sequence_join(prover, require_type(prover, arguments[0], TYPE_LIST),
                         term_elements(prover, arguments[1]));
}

static bool is_full(Prover *prover, Value list, Linear length)
{
    return deque_bound(list) != UINT64_MAX &&
           !linear_less(prover, length, linear_constant((int64_t)deque_bound(list)));
}

static Value method_appendleft(Prover *prover, const Value *arguments)
{
    Value list = require_type(prover, arguments[0], TYPE_LIST);
    Linear length = sequence_length(prover, list), start = linear_constant(0);

    if (deque_bound(list) > 0 && is_full(prover, list, length))
        list = sequence_splice(prover, list, linear_plus(prover, length, -1), length,
                               list_of_terms(prover, NULL, 0));
    return sequence_splice(prover, list, start, start, list_of_terms(prover, &arguments[1], 1));
}

static Value method_insert(Prover *prover, const Value *arguments)
{
    Linear length = sequence_length(prover, require_type(prover, arguments[0], TYPE_LIST));
    Linear at =
        term_bound(prover, require_type(prover, arguments[1], TYPE_INT), length, false, length);

    if (is_full(prover, arguments[0], length))
        give_up(prover, "inserts into a deque that will be full");
    return sequence_splice(prover, arguments[0], at, at, list_of_terms(prover, &arguments[2], 1));
}

static Value method_reverse(Prover *prover, const Value *arguments)
{
    return sequence_like(prover, arguments[0],
                         sequence_reverse(prover, require_type(prover, arguments[0], TYPE_LIST)));
}

/* The operand says whether each key comes with a count of its own. */
static bool count_into_total(Prover *prover, Fold *fold)
{
    if (!reader_has_item(prover, &fold->left))
        return false;

    Value key = reader_take(prover, &fold->left);
    Value more = is_true(fold->operand) ? reader_take(prover, &fold->left) : value_small(1);
    Value count = require_type(prover, term_index(prover, fold->total, key), TYPE_INT);
    fold->total = term_replace(prover, fold->total, key,
                               term_arithmetic(prover, (Operator)fold->option, count,
                                               require_type(prover, more, TYPE_INT)));
    return true;
}

Value term_count_into(Prover *prover, Value counter, Value counted, Operator operation)
{
    bool dict = value_type(counted) == TYPE_DICT;

    return fold_total(prover, (Fold){count_into_total,
                                     {.container = dict ? counted : term_elements(prover, counted)},
                                     .total = counter,
                                     .operand = value_small(dict),
                                     .option = (int)operation});
}

static Value method_update(Prover *prover, const Value *arguments)
{
    if (is_counter(arguments[0]))
        return term_count_into(prover, arguments[0], arguments[1], OPERATOR_ADD);
    if (value_type(arguments[0]) == TYPE_DICT)
        return term_update(prover, arguments[0], term_dict(prover, &arguments[1]));
    return term_merge(prover, require_type(prover, arguments[0], TYPE_SET),
                      term_set(prover, &arguments[1]), KEEP_ALL);
}

Value term_take_out(Prover *prover, Value container, Linear position, int64_t size)
{
    Value taken = sequence_item(prover, container, linear_plus(prover, position, size - 1));
    Value rest = sequence_splice(prover, container, position, linear_plus(prover, position, size),
                                 list_of_terms(prover, NULL, 0));

    return list_of_terms(prover, (Value[]){rest, taken}, 2);
}

static Value pop_key(Prover *prover, const Value *arguments)
{
    if (arguments[2] != VALUE_UNSET && term_find(prover, arguments[0], arguments[1]) == VALUE_NONE)
        return list_of_terms(prover, (Value[]){arguments[0], arguments[2]}, 2);
    return term_take_out(prover, arguments[0],
                         linear_of(position_in(prover, arguments[0], arguments[1])), 2);
}

static Value method_pop(Prover *prover, const Value *arguments)
{
    Value container = arguments[0], index = arguments[1];
    bool set = value_type(container) == TYPE_SET;

    if (value_type(container) == TYPE_DICT && index != VALUE_UNSET)
        return pop_key(prover, arguments);
    if (arguments[set ? 1 : 2] != VALUE_UNSET || (set && !term_is_true(prover, container)))
        give_up(prover, "has a pop() that will fail");
    return term_take_out(
        prover, container,
        set ? linear_constant(0)
            : term_position(prover, container, index == VALUE_UNSET ? value_small(-1) : index),
        1);
}

static Value method_setdefault(Prover *prover, const Value *arguments)
{
    Value value = method_get(prover, arguments);

    return list_of_terms(
        prover, (Value[]){term_replace(prover, arguments[0], arguments[1], value), value}, 2);
}

const TermBuiltin term_methods[NUMBER_OF_BUILTINS] = {
    [METHOD_ADD] = {2, method_add},
    [METHOD_APPEND] = {2, method_append},
    [METHOD_APPENDLEFT] = {2, method_appendleft},
    [METHOD_CLEAR] = {1, method_clear},
    [BUILTIN_COPY] = {1, method_copy},
    [METHOD_COPY] = {1, method_copy},
    [METHOD_COUNT] = {2, method_count},
    [METHOD_DISCARD] = {2, method_discard},
    [METHOD_EXTEND] = {2, method_extend},
    [METHOD_GET] = {3, method_get},
    [METHOD_INDEX] = {2, method_index},
    [METHOD_INSERT] = {3, method_insert},
    [METHOD_ITEMS] = {1, method_items},
    [METHOD_KEYS] = {1, method_keys},
    [METHOD_POP] = {3, method_pop},
    [METHOD_REMOVE] = {2, method_remove},
    [METHOD_REVERSE] = {1, method_reverse},
    [METHOD_SETDEFAULT] = {3, method_setdefault},
    [METHOD_UPDATE] = {2, method_update},
    [METHOD_VALUES] = {1, method_values},
};
