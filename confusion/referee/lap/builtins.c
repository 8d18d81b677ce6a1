#include "confusion/referee/lap/builtins.h"

#include "algorithms/lang/run/containers.h"
#include "support/allocate.h"

static const Linear ZERO = {0};

Value list_of_terms(Prover *prover, const Value *terms, size_t count)
{
    return sequence_from(prover, TYPE_LIST, terms, count);
}

/* The elements of an argument that may be left out. */
static Value elements(Prover *prover, Value argument)
{
    return argument == VALUE_UNSET ? list_of_terms(prover, NULL, 0)
                                   : term_elements(prover, argument);
}

Fold pass_over(Prover *prover, Value argument, bool (*turn)(Prover *, Fold *), Value total,
               int option)
{
    return (Fold){
        turn, {.container = elements(prover, argument)}, .total = total, .option = option};
}

static Value call_len(Prover *prover, const Value *arguments)
{
    return term_integer(prover, term_length(prover, arguments[0]));
}

static Value call_range(Prover *prover, const Value *arguments)
{
    bool from_zero = arguments[1] == VALUE_UNSET;
    Linear start = from_zero ? ZERO : integer_of(prover, arguments[0]);
    Linear stop = integer_of(prover, arguments[!from_zero]);
    int64_t step = arguments[2] == VALUE_UNSET ? 1 : constant_of(prover, arguments[2]);
    int64_t sign = step < 0 ? -1 : 1;
    Linear distance = linear_times(prover, linear_subtract(prover, stop, start), sign);

    if (step == 0)
        give_up(prover, "has a range whose step is 0");
    if (!linear_less(prover, ZERO, distance))
        return list_of_terms(prover, NULL, 0);

    Value first = term_integer(prover, start);
    Value second = term_integer(prover, linear_plus(prover, start, step));
    int64_t stride = linear_times(prover, linear_constant(step), sign).constant;
    Linear last = linear_divide(prover, linear_plus(prover, distance, -1), stride);
    Family family = {list_of_terms(prover, &first, 1), list_of_terms(prover, &second, 1),
                     linear_plus(prover, last, 1)};
    return list_of_terms(prover, (Value[]){family_term(prover, family)}, 1);
}

static bool keep_best(Prover *prover, Fold *fold)
{
    if (!reader_has_item(prover, &fold->left))
        return false;

    Value item = reader_take(prover, &fold->left);
    if (fold->total == VALUE_UNSET || term_order(prover, item, fold->total) == fold->option)
        fold->total = item;
    return true;
}

static Value extreme(Prover *prover, const Value *arguments, int direction)
{
    Value best =
        fold_total(prover, pass_over(prover, arguments[0], keep_best, VALUE_UNSET, direction));

    if (best == VALUE_UNSET && arguments[1] == VALUE_UNSET)
        give_up(prover, "looks for the best of no elements");
    return best == VALUE_UNSET ? arguments[1] : best;
}

static Value call_min(Prover *prover, const Value *arguments)
{
    return extreme(prover, arguments, -1);
}

static Value call_max(Prover *prover, const Value *arguments)
{
    return extreme(prover, arguments, 1);
}

/* Applies the operator `option` to the total and each element, which must have the total's type. */
static bool accumulate(Prover *prover, Fold *fold)
{
    if (!reader_has_item(prover, &fold->left))
        return false;

    Value item = require_type(prover, reader_take(prover, &fold->left), term_type(fold->total));
    fold->total = term_arithmetic(prover, (Operator)fold->option, fold->total, item);
    return true;
}

static Value call_sum(Prover *prover, const Value *arguments)
{
    Value start = arguments[1] == VALUE_UNSET ? value_small(0) : arguments[1];

    if (term_type(start) == TYPE_LIST)
        start = sequence_as(prover, TYPE_LIST, start);
    else
        require_type(prover, start, TYPE_INT);
    return fold_total(prover, pass_over(prover, arguments[0], accumulate, start, OPERATOR_ADD));
}

static Value call_union(Prover *prover, const Value *arguments)
{
    Value empty = sequence_from(prover, TYPE_SET, NULL, 0);

    return fold_total(prover, pass_over(prover, arguments[0], accumulate, empty, OPERATOR_OR));
}

static bool seek_truth(Prover *prover, Fold *fold)
{
    if (!reader_has_item(prover, &fold->left))
        return false;
    if (term_is_true(prover, reader_take(prover, &fold->left)) != fold->option)
        return true;
    fold->total = value_small(fold->option);
    return false;
}

static Value call_any(Prover *prover, const Value *arguments)
{
    return fold_total(prover, pass_over(prover, arguments[0], seek_truth, value_small(0), true));
}

static Value call_all(Prover *prover, const Value *arguments)
{
    return fold_total(prover, pass_over(prover, arguments[0], seek_truth, value_small(1), false));
}

static Value call_abs(Prover *prover, const Value *arguments)
{
    bool keep = not_negative(prover, integer_of(prover, arguments[0]));

    return keep ? arguments[0] : term_unary(prover, OPERATOR_SUBTRACT, arguments[0]);
}

static Value call_int(Prover *prover, const Value *arguments)
{
    return require_type(prover, arguments[0], TYPE_INT);
}

static Value call_list(Prover *prover, const Value *arguments)
{
    return sequence_as(prover, TYPE_LIST, elements(prover, arguments[0]));
}

Value term_set(Prover *prover, const Value *arguments)
{
    Value items = elements(prover, arguments[0]);

    if (value_type(arguments[0]) != TYPE_LIST)
        return sequence_as(prover, TYPE_SET, items);
    return term_sort(prover, items, TYPE_SET, KEEP_ALL);
}

static Value call_sorted(Prover *prover, const Value *arguments)
{
    Value list = call_list(prover, arguments);

    if (value_type(arguments[0]) == TYPE_LIST)
        list = term_sort(prover, list, TYPE_LIST, KEEP_ALL | KEEP_REPEATS);
    if (arguments[1] != VALUE_UNSET && term_is_true(prover, arguments[1]))
        return sequence_reverse(prover, list);
    return list;
}

static Value call_reversed(Prover *prover, const Value *arguments)
{
    return sequence_reverse(prover, elements(prover, arguments[0]));
}

static bool number_next(Prover *prover, Fold *fold)
{
    if (!reader_has_item(prover, &fold->left))
        return false;
    push(prover,
         list_of_terms(prover, (Value[]){fold->total, reader_take(prover, &fold->left)}, 2));
    fold->total = term_arithmetic(prover, OPERATOR_ADD, fold->total, value_small(1));
    return true;
}

static Value call_enumerate(Prover *prover, const Value *arguments)
{
    Value start = arguments[1] == VALUE_UNSET ? value_small(0) : arguments[1];

    require_type(prover, start, TYPE_INT);
    return fold_items(prover, pass_over(prover, arguments[0], number_next, start, 0), TYPE_LIST);
}

/* Adds the next element on the right to the next row on the left. */
static bool lengthen_row(Prover *prover, Fold *fold)
{
    if ((fold->option && !reader_has_item(prover, &fold->left)) ||
        !reader_has_item(prover, &fold->right))
        return false;

    Value row = list_of_terms(prover, (Value[]){reader_take(prover, &fold->right)}, 1);
    push(prover, fold->option ? sequence_join(prover, reader_take(prover, &fold->left), row) : row);
    return true;
}

static Value call_zip(Prover *prover, const Value *arguments)
{
    Value columns = term_flatten(prover, elements(prover, arguments[0]));
    Value rows = list_of_terms(prover, NULL, 0);

    if (has_families(columns))
        give_up(prover, "zips ever more collections");
    for (uint32_t i = 0; i < value_count(columns); i++) {
        Value column = term_elements(prover, value_items(columns)[i]);
        Fold fold = {lengthen_row, {.container = rows}, {.container = column}, .option = i > 0};

        rows = fold_items(prover, fold, TYPE_LIST);
    }
    return rows;
}

static bool unpack_pair(Prover *prover, Fold *fold)
{
    if (!reader_has_item(prover, &fold->left))
        return false;

    Reader pair = {.container = term_unpack(prover, reader_take(prover, &fold->left), 2)};
    push(prover, reader_take(prover, &pair));
    push(prover, reader_take(prover, &pair));
    return true;
}

Value term_dict(Prover *prover, const Value *arguments)
{
    if (value_type(arguments[0]) == TYPE_DICT)
        return sequence_as(prover, TYPE_DICT, arguments[0]);

    Fold fold = pass_over(prover, arguments[0], unpack_pair, VALUE_NONE, 0);
    return term_sort(prover, fold_items(prover, fold, TYPE_LIST), TYPE_DICT,
                     KEEP_ALL | MERGE_PAIRS);
}

static bool keep_last_of_series(Prover *prover, Fold *fold)
{
    if (!reader_has_item(prover, &fold->left))
        return false;

    Value stamp = require_type(prover, reader_take(prover, &fold->left), TYPE_STAMP);
    if (!reader_has_item(prover, &fold->left) ||
        series_of(require_type(prover, reader_peek(prover, &fold->left), TYPE_STAMP)) !=
            series_of(stamp))
        push(prover, stamp);
    return true;
}

static Value call_newest(Prover *prover, const Value *arguments)
{
    Value stamps = term_set(prover, arguments);

    return fold_items(prover, pass_over(prover, stamps, keep_last_of_series, VALUE_NONE, 0),
                      TYPE_SET);
}

static Value call_bool(Prover *prover, const Value *arguments)
{
    return value_small(term_is_true(prover, arguments[0]));
}

static Value call_counter(Prover *prover, const Value *arguments)
{
    Value empty = term_relabel(prover, sequence_from(prover, TYPE_DICT, NULL, 0), COUNTER_LABEL);

    return term_count_into(prover, empty, arguments[0], OPERATOR_ADD);
}

/* The machine has made the empty deque, which is the model. */
static Value call_deque(Prover *prover, const Value *arguments)
{
    return sequence_like(prover, arguments[1],
                         sequence_as(prover, TYPE_LIST, elements(prover, arguments[0])));
}

const TermBuiltin term_functions[NUMBER_OF_BUILTINS] = {
    [BUILTIN_ABS] = {1, call_abs},         [BUILTIN_ALL] = {1, call_all},
    [BUILTIN_ANY] = {1, call_any},         [BUILTIN_BOOL] = {1, call_bool},
    [BUILTIN_COUNTER] = {1, call_counter}, [BUILTIN_DEQUE] = {2, call_deque},
    [BUILTIN_DICT] = {1, term_dict},       [BUILTIN_ENUMERATE] = {2, call_enumerate},
    [BUILTIN_INT] = {1, call_int},         [BUILTIN_LEN] = {1, call_len},
    [BUILTIN_LIST] = {1, call_list},       [BUILTIN_MAX] = {2, call_max},
    [BUILTIN_MIN] = {2, call_min},         [BUILTIN_NEWEST] = {1, call_newest},
    [BUILTIN_RANGE] = {3, call_range},     [BUILTIN_REVERSED] = {1, call_reversed},
    [BUILTIN_SET] = {1, term_set},         [BUILTIN_SORTED] = {2, call_sorted},
    [BUILTIN_SUM] = {2, call_sum},         [BUILTIN_TUPLE] = {1, call_list},
    [BUILTIN_UNION] = {1, call_union},     [BUILTIN_ZIP] = {1, call_zip},
};

const TermBuiltin *term_builtin(const Builtin *builtin)
{
    static const TermBuiltin *const tables[] = {term_functions, term_methods, term_internals};

    for (size_t i = 0; i < COUNT_OF(tables); i++)
        if (tables[i][builtin->id].apply)
            return &tables[i][builtin->id];
    return NULL;
}
