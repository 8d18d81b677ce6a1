/* The functions that build a container, or reduce one to a value. */
#include "algorithms/lang/warn/library/library.h"

#include <string.h>

static Operand call_len(Analysis *analysis, const Call *call)
{
    if (call->count)
        check_python_allows(analysis, call->arguments[0].value.type, MAY_ITERATOR,
                            call->arguments[0].node, "len() of");
    return operand_plain(analysis, MAY_INT);
}

static Operand call_bool(Analysis *analysis, const Call *call)
{
    if (call->count)
        check_truth(analysis, call->arguments[0].value.type, call->arguments[0].node);
    return operand_plain(analysis, MAY_BOOL);
}

static Operand call_range(Analysis *analysis, const Call *call)
{
    (void)call;
    return operand_container(analysis, MAY_RANGE, operand_plain(analysis, MAY_INT));
}

static Operand call_divmod(Analysis *analysis, const Call *call)
{
    (void)call;
    return operand_container(analysis, MAY_TUPLE, operand_plain(analysis, MAY_INT));
}

static Operand call_sum(Analysis *analysis, const Call *call)
{
    Operand element = element_of_first(analysis, call), start = value_at(call, 1, "start");

    if (!(kinds_of(start.type) & ANY_CONTAINER))
        return operand_plain(analysis, MAY_INT);

    return operand_join(analysis, start,
                        follow_operator(analysis, OPERATOR_ADD, start, element, call->node->at));
}

static Operand call_any_or_all(Analysis *analysis, const Call *call)
{
    if (call->count)
        check_truth(analysis, element_of_first(analysis, call).type, call->arguments[0].node);
    return operand_plain(analysis, MAY_BOOL);
}

static Operand call_sequence(Analysis *analysis, const Call *call)
{
    BuiltinId id = call->builtin->id;
    Kinds kinds = id == BUILTIN_TUPLE   ? MAY_TUPLE
                  : id == BUILTIN_DEQUE ? MAY_LIST | OWN_CLASS
                                        : MAY_LIST;
    Operand source = value_at(call, 0, "iterable"), element = operand_element(analysis, source);
    Operand copy = operand_copy(analysis, source, ANY_KIND | OWN_CLASS, kinds);

    follow_key(analysis, call, element);
    if (!type_is(source.type, MAY_LIST | MAY_TUPLE) || id == BUILTIN_SORTED || id == BUILTIN_DEQUE)
        copy.type = type_container(&analysis->types, kinds, element.type);
    if (kinds_of(source.type) & MAY_DICT)
        copy.shares = (Shares){0};
    return copy;
}

static Operand call_extreme(Analysis *analysis, const Call *call)
{
    bool several = argument_at(call, 1, NULL) || (call->count && call->arguments[0].spread);
    Operand best = several ? (Operand){0} : element_of_first(analysis, call);

    for (size_t i = 0; several && argument_at(call, i, NULL); i++)
        best = operand_join(analysis, best, each_of(analysis, &call->arguments[i]));
    follow_key(analysis, call, best);
    return operand_join(analysis, best, value_at(call, SIZE_MAX, "default"));
}

static Operand call_set(Analysis *analysis, const Call *call)
{
    const Type *element = element_of_first(analysis, call).type;

    check_hashable(analysis, element, call->node->at);
    return (Operand){
        .type = type_container(
            &analysis->types, call->builtin->id == BUILTIN_SET ? MAY_SET : MAY_FROZENSET, element)};
}

/* From a dict or from pairs at `first`, and from named arguments. */
Operand operand_from_pairs(Analysis *analysis, const Call *call, size_t first, Kinds kinds)
{
    Operand dict = operand_dict(analysis, kinds, (Operand){0}, (Operand){0});

    for (size_t i = first; i < call->count; i++) {
        const Argument *argument = &call->arguments[i];
        Operand pair = operand_element(analysis, argument->value), more;
        if (argument->keyword) {
            more = operand_dict(analysis, 0, operand_plain(analysis, MAY_STRING), argument->value);
        } else if (kinds_of(argument->value.type) & (MAY_DICT | MAY_UNKNOWN)) {
            more = operand_copy(analysis, argument->value, ANY_KIND | IS_COUNTER | IS_DEFAULTDICT,
                                MAY_DICT);
        } else {
            more = kinds & IS_COUNTER
                       ? operand_dict(analysis, 0, pair, operand_plain(analysis, MAY_INT))
                       : operand_dict(analysis, 0, operand_item(analysis, pair, 1),
                                      operand_item(analysis, pair, 2));
            check_hashable(analysis, type_element(more.type), argument->node->at);
        }
        dict = operand_join(analysis, dict, more);
    }
    return dict;
}

static Operand call_dict(Analysis *analysis, const Call *call)
{
    Operand fields[MOST_FIELDS];
    uint64_t labels[MOST_FIELDS];
    size_t count = 0;

    for (; count < call->count && count < MOST_FIELDS && call->arguments[count].keyword; count++) {
        fields[count] = call->arguments[count].value;
        labels[count] =
            type_label(call->arguments[count].keyword, strlen(call->arguments[count].keyword));
    }
    return count > 0 && count == call->count
               ? operand_labelled_dict(analysis, fields, labels, count)
               : operand_from_pairs(analysis, call, 0, 0);
}

static Operand call_counter(Analysis *analysis, const Call *call)
{
    return operand_join(analysis, operand_from_pairs(analysis, call, 0, IS_COUNTER),
                        operand_dict(analysis, 0, (Operand){0}, operand_plain(analysis, MAY_INT)));
}

/* A function that gives an object of some variable gives it to every key. */
static Operand call_defaultdict(Analysis *analysis, const Call *call)
{
    Operand value =
        call->count ? follow_callback(analysis, call->arguments, NULL, 0) : (Operand){0};
    Operand dict = operand_join(analysis, operand_from_pairs(analysis, call, 1, IS_DEFAULTDICT),
                                operand_dict(analysis, 0, (Operand){0}, value));

    for (uint32_t i = 0; i < value.shares.count; i++)
        if (value.shares.items[i].path.length == 0)
            return with_repeated_items(analysis, dict, value);
    return dict;
}

static Operand call_fromkeys(Analysis *analysis, const Call *call)
{
    Operand key = element_of_first(analysis, call);
    Operand value = call->count > 1 ? call->arguments[1].value : operand_plain(analysis, MAY_NONE);

    check_hashable(analysis, key.type, call->node->at);
    return with_repeated_items(analysis, operand_dict(analysis, 0, key, value), value);
}

/* The new record shares every field that the call does not name. */
Operand replace_fields(Analysis *analysis, Operand record, const Call *call)
{
    Operand fields[MOST_FIELDS];
    const Type *type = record.type;

    if (!type || !type->width)
        return operand_plain(analysis, type ? MAY_UNKNOWN : 0);
    for (uint32_t i = 0; i < type->width; i++)
        fields[i] = operand_item(analysis, record, i + 1);
    for (size_t i = 0; i < call->count; i++) {
        const char *name = call->arguments[i].keyword;
        uint32_t field = name ? type_find_label(type, type_label(name, strlen(name))) : 0;
        if (field)
            fields[field - 1] = call->arguments[i].value;
        else if (name || call->arguments[i].spread)
            return operand_plain(analysis, MAY_UNKNOWN);
    }
    return operand_record(analysis, type->kinds & ~(Kinds)MAY_NONE, fields, type->labels,
                          type->width);
}

static Operand call_replace(Analysis *analysis, const Call *call)
{
    return replace_fields(analysis, value_at(call, 0, NULL), call);
}

static Operand call_namedtuple(Analysis *analysis, const Call *call)
{
    return operand_site(analysis, MAY_FUNCTION, call->node);
}

static Operand call_copy(Analysis *analysis, const Call *call)
{
    Operand source = value_at(call, 0, NULL);

    return call->builtin->id == BUILTIN_DEEPCOPY ? (Operand){.type = source.type}
                                                 : operand_copy(analysis, source, 0, 0);
}

LibraryRule *const container_rules[NUMBER_OF_BUILTINS] = {
    [BUILTIN_LEN] = call_len,
    [BUILTIN_BOOL] = call_bool,
    [BUILTIN_RANGE] = call_range,
    [BUILTIN_DIVMOD] = call_divmod,
    [BUILTIN_SUM] = call_sum,
    [BUILTIN_ANY] = call_any_or_all,
    [BUILTIN_ALL] = call_any_or_all,
    [BUILTIN_LIST] = call_sequence,
    [BUILTIN_TUPLE] = call_sequence,
    [BUILTIN_DEQUE] = call_sequence,
    [BUILTIN_SORTED] = call_sequence,
    [BUILTIN_MIN] = call_extreme,
    [BUILTIN_MAX] = call_extreme,
    [BUILTIN_SET] = call_set,
    [BUILTIN_FROZENSET] = call_set,
    [BUILTIN_DICT] = call_dict,
    [BUILTIN_COUNTER] = call_counter,
    [BUILTIN_DEFAULTDICT] = call_defaultdict,
    [METHOD_FROMKEYS] = call_fromkeys,
    [BUILTIN_REPLACE] = call_replace,
    [BUILTIN_NAMEDTUPLE] = call_namedtuple,
    [BUILTIN_COPY] = call_copy,
    [BUILTIN_DEEPCOPY] = call_copy,
};
