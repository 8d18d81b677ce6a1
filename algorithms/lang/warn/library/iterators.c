/* The functions that give an iterator in Python, and those that take one apart. */
#include "algorithms/lang/warn/library/library.h"

/* Its elements are some of those of its first argument that is no function. */
static Operand call_iter(Analysis *analysis, const Call *call)
{
    bool tests = builtin_has(call->builtin, CALLS_ARGUMENT);
    Operand element = operand_element(analysis, value_at(call, tests, NULL));

    if (tests && call->count)
        follow_callback(analysis, call->arguments, &element, 1);
    if (call->builtin->id == BUILTIN_REVERSED && call->count)
        check_python_allows(analysis, call->arguments[0].value.type,
                            MAY_ITERATOR | MAY_SET | MAY_FROZENSET, call->arguments[0].node,
                            "reversed() of");
    return iterator_over(analysis, call, element);
}

static Operand call_enumerate(Analysis *analysis, const Call *call)
{
    Operand pair[] = {operand_plain(analysis, MAY_INT), element_of_first(analysis, call)};

    return iterator_over(analysis, call, operand_record(analysis, MAY_TUPLE, pair, NULL, 2));
}

/* An element of each argument from `first` on. Returns their number. */
static size_t elements_across(Analysis *analysis, const Call *call, size_t first,
                              Operand **elements)
{
    size_t count = 0;

    *elements = ARENA_NEW(&analysis->arena, Operand, call->count);
    for (; argument_at(call, first + count, NULL); count++)
        (*elements)[count] =
            operand_element(analysis, each_of(analysis, &call->arguments[first + count]));
    return count;
}

static Operand call_zip(Analysis *analysis, const Call *call)
{
    Operand *fields;
    size_t count = elements_across(analysis, call, 0, &fields);
    Operand tuple = operand_record(analysis, MAY_TUPLE, fields, NULL, count);
    bool fixed = !argument_at(call, SIZE_MAX, "repeat");

    for (size_t i = 0; i < count; i++)
        fixed &= !call->arguments[i].spread;
    if (!fixed)
        tuple = operand_container(analysis, MAY_TUPLE, operand_element(analysis, tuple));
    return call->builtin->id == BUILTIN_ZIP ? iterator_over(analysis, call, tuple)
                                            : operand_container(analysis, MAY_ITERATOR, tuple);
}

static Operand call_combinations(Analysis *analysis, const Call *call)
{
    return operand_container(
        analysis, MAY_ITERATOR,
        operand_container(analysis, MAY_TUPLE, element_of_first(analysis, call)));
}

static Operand call_chain(Analysis *analysis, const Call *call)
{
    Operand *parts, element = {0};

    for (size_t i = elements_across(analysis, call, 0, &parts); i-- > 0;)
        element = operand_join(analysis, element, parts[i]);
    if (call->builtin->id == METHOD_FROM_ITERABLE)
        element = operand_element(analysis, element);
    return iterator_over(analysis, call, element);
}

static Operand call_repeat(Analysis *analysis, const Call *call)
{
    Operand element = value_at(call, 0, "object");

    return with_repeated_items(analysis, operand_container(analysis, MAY_ITERATOR, element),
                               element);
}

static Operand call_map(Analysis *analysis, const Call *call)
{
    Operand *elements;
    size_t count = elements_across(analysis, call, 1, &elements);

    if (count == 0)
        return operand_plain(analysis, MAY_UNKNOWN);
    return iterator_over(analysis, call,
                         follow_callback(analysis, call->arguments, elements, count));
}

/* Of one element, or of none, it gives that element or the first value itself. */
static Operand call_reduce(Analysis *analysis, const Call *call)
{
    Operand element = operand_element(analysis, value_at(call, 1, NULL));
    Operand pair[] = {call->count > 2 ? value_at(call, 2, NULL) : element, element};

    for (int turn = 0; turn < 2 && call->count > 1; turn++)
        pair[0] =
            operand_join(analysis, pair[0], follow_callback(analysis, call->arguments, pair, 2));
    return pair[0];
}

static Operand call_next(Analysis *analysis, const Call *call)
{
    Operand source = value_at(call, 0, NULL);

    if (type_is(source.type, ANY_CONTAINER & ~MAY_ITERATOR))
        WARN(analysis, call->arguments[0].node->at,
             "write next(iter(...)), or take the element at index 0",
             "in Python, next() of %s is a TypeError; here it gives the first element",
             kinds_name(source.type->kinds));
    return operand_join(analysis, operand_element(analysis, source), value_at(call, 1, NULL));
}

LibraryRule *const iterator_rules[NUMBER_OF_BUILTINS] = {
    [BUILTIN_ITER] = call_iter,
    [BUILTIN_REVERSED] = call_iter,
    [BUILTIN_ISLICE] = call_iter,
    [BUILTIN_CYCLE] = call_iter,
    [BUILTIN_COMPRESS] = call_iter,
    [BUILTIN_FILTER] = call_iter,
    [BUILTIN_FILTERFALSE] = call_iter,
    [BUILTIN_TAKEWHILE] = call_iter,
    [BUILTIN_DROPWHILE] = call_iter,
    [BUILTIN_ENUMERATE] = call_enumerate,
    [BUILTIN_ZIP] = call_zip,
    [BUILTIN_PRODUCT] = call_zip,
    [BUILTIN_COMBINATIONS] = call_combinations,
    [BUILTIN_COMBINATIONS_WITH_REPLACEMENT] = call_combinations,
    [BUILTIN_PERMUTATIONS] = call_combinations,
    [BUILTIN_PAIRWISE] = call_combinations,
    [BUILTIN_CHAIN] = call_chain,
    [METHOD_FROM_ITERABLE] = call_chain,
    [BUILTIN_REPEAT] = call_repeat,
    [BUILTIN_MAP] = call_map,
    [BUILTIN_REDUCE] = call_reduce,
    [BUILTIN_NEXT] = call_next,
};
