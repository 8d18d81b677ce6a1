/* The functions that only the compiler calls, on terms. See algorithms/lang/run/internal.c. */
#include "confusion/referee/lap/builtins.h"

#include "algorithms/lang/run/containers.h"

/* Each element comes as a pair, with its key first. */
static Value part_of_pair(Prover *prover, Value pair, int64_t part)
{
    return sequence_item(prover, pair, linear_constant(part));
}

static bool keep_best_pair(Prover *prover, Fold *fold)
{
    if (!reader_has_item(prover, &fold->left))
        return false;

    Value pair = reader_take(prover, &fold->left);
    if (fold->total == VALUE_UNSET ||
        term_compare(prover, (Operator)fold->option, part_of_pair(prover, pair, 0),
                     part_of_pair(prover, fold->total, 0)))
        fold->total = pair;
    return true;
}

static Value best_by_key(Prover *prover, const Value *arguments, Operator better)
{
    Value best = fold_total(
        prover, pass_over(prover, arguments[0], keep_best_pair, VALUE_UNSET, (int)better));

    if (best == VALUE_UNSET && arguments[1] == VALUE_UNSET)
        give_up(prover, "looks for the best of no elements");
    return best == VALUE_UNSET ? arguments[1] : part_of_pair(prover, best, 1);
}

static Value call_min_by(Prover *prover, const Value *arguments)
{
    return best_by_key(prover, arguments, OPERATOR_LESS);
}

static Value call_max_by(Prover *prover, const Value *arguments)
{
    return best_by_key(prover, arguments, OPERATOR_GREATER);
}

static bool open_pair(Prover *prover, Fold *fold)
{
    if (!reader_has_item(prover, &fold->left))
        return false;

    Value pair = reader_take(prover, &fold->left);
    push(prover, part_of_pair(prover, pair, 0));
    push(prover, part_of_pair(prover, pair, 1));
    return true;
}

/* Elements with equal keys keep their order, in reverse too. */
static Value call_sorted_by(Prover *prover, const Value *arguments)
{
    bool backwards = arguments[1] != VALUE_UNSET && term_is_true(prover, arguments[1]);
    Value pairs = backwards ? sequence_reverse(prover, arguments[0]) : arguments[0];
    Value entries =
        fold_items(prover, pass_over(prover, pairs, open_pair, VALUE_NONE, 0), TYPE_LIST);
    Value sorted = term_column(
        prover, term_sort(prover, entries, TYPE_LIST, KEEP_ALL | KEEP_REPEATS | MERGE_PAIRS), 1);

    return backwards ? sequence_reverse(prover, sorted) : sorted;
}

static Value call_mapping(Prover *prover, const Value *arguments)
{
    return sequence_as(prover, TYPE_DICT, require_type(prover, arguments[0], TYPE_DICT));
}

static Value call_with_label(Prover *prover, const Value *arguments)
{
    if (is_symbolic(arguments[1]))
        give_up(prover, "makes a defaultdict whose default grows");
    return term_relabel(prover, arguments[0], arguments[1]);
}

static Value with_keys(Prover *prover, Value container, const Value *path, size_t count)
{
    Value element = term_index(prover, container, path[0]);
    Value changed = count > 1 ? with_keys(prover, element, path + 1, count - 1) : element;

    if (changed == element &&
        (!is_defaultdict(container) || term_find(prover, container, path[0]) != VALUE_NONE))
        return container;
    return term_replace(prover, container, path[0], changed);
}

static Value call_with_keys(Prover *prover, const Value *arguments)
{
    Value path = without_families(prover, arguments[1]);

    return with_keys(prover, arguments[0], value_items(path), value_count(path));
}

static Value call_without(Prover *prover, const Value *arguments)
{
    Value container = arguments[0];

    if (value_type(container) != TYPE_DICT)
        return part_of_pair(
            prover,
            term_take_out(prover, container, term_position(prover, container, arguments[1]), 1), 0);

    Value position = term_find(prover, container, arguments[1]);
    if (position == VALUE_NONE)
        give_up(prover, "looks for a key that will be missing");
    return part_of_pair(prover, term_take_out(prover, container, linear_of(position), 2), 0);
}

static Value call_with_slice(Prover *prover, const Value *arguments)
{
    const Value *bounds = value_items(without_families(prover, arguments[1]));
    Linear length = sequence_length(prover, require_type(prover, arguments[0], TYPE_LIST));
    Linear from = term_bound(prover, bounds[0], length, false, linear_constant(0));
    Linear to = term_bound(prover, bounds[1], length, false, length);

    if (bounds[2] != VALUE_NONE && bounds[2] != value_small(1))
        give_up(prover, "changes a slice that has a step");
    return sequence_splice(prover, arguments[0], from, linear_less(prover, to, from) ? from : to,
                           arguments[2] == VALUE_UNSET ? list_of_terms(prover, NULL, 0)
                                                       : term_elements(prover, arguments[2]));
}

static Value call_unpack_rest(Prover *prover, const Value *arguments)
{
    Value list = sequence_as(prover, TYPE_LIST, term_elements(prover, arguments[0]));
    Linear from = linear_of(arguments[1]);
    Linear to = linear_subtract(prover, sequence_length(prover, list), linear_of(arguments[2]));

    if (linear_less(prover, to, from))
        give_up(prover, "unpacks a collection that is too small");

    Value rest = sequence_slice(prover, list, from, to);
    return sequence_splice(prover, list, from, to, list_of_terms(prover, &rest, 1));
}

static Value call_take_next(Prover *prover, const Value *arguments)
{
    if (term_is_true(prover, require_type(prover, arguments[0], TYPE_LIST)))
        return term_take_out(prover, arguments[0], linear_constant(0), 1);
    if (arguments[1] == VALUE_UNSET)
        give_up(prover, "has a next() that will find no element");
    return list_of_terms(prover, arguments, 2);
}

static Value call_become(Prover *prover, const Value *arguments)
{
    return require_type(prover, arguments[1], term_type(arguments[0]));
}

static Value call_count_for_ever(Prover *prover, const Value *arguments)
{
    require_type(prover, arguments[1], TYPE_INT);
    return require_type(prover, arguments[0], TYPE_INT);
}

static Value call_has_class(Prover *prover, const Value *arguments)
{
    (void)prover;
    return value_small(has_class(arguments[0], arguments[1]));
}

/* Like the limit of 64 bits, this one does not hold on paper. */
static Value call_fits_float(Prover *prover, const Value *arguments)
{
    (void)prover;
    return arguments[0];
}

const TermBuiltin term_internals[NUMBER_OF_BUILTINS] = {
    [INTERNAL_BECOME] = {2, call_become},
    [INTERNAL_COUNT_FOR_EVER] = {2, call_count_for_ever},
    [INTERNAL_FITS_FLOAT] = {1, call_fits_float},
    [INTERNAL_HAS_CLASS] = {2, call_has_class},
    [INTERNAL_MAPPING] = {1, call_mapping},
    [INTERNAL_MAX_BY] = {2, call_max_by},
    [INTERNAL_MIN_BY] = {2, call_min_by},
    [INTERNAL_SORTED_BY] = {2, call_sorted_by},
    [INTERNAL_TAKE_NEXT] = {2, call_take_next},
    [INTERNAL_UNPACK_REST] = {3, call_unpack_rest},
    [INTERNAL_WITH_KEYS] = {2, call_with_keys},
    [INTERNAL_WITH_LABEL] = {2, call_with_label},
    [INTERNAL_WITH_SLICE] = {3, call_with_slice},
    [INTERNAL_WITHOUT] = {2, call_without},
};
