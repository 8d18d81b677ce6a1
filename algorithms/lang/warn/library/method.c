/* What the methods give and change in Python. */
#include "algorithms/lang/warn/library/library.h"

typedef struct {
    Call call;
    const Node *receiver;
    Place place;
    const Type *type; /* of the receiver */
} Method;

static Operand method_argument(const Method *method, size_t position)
{
    return position < method->call.count ? method->call.arguments[position].value : (Operand){0};
}

static bool is_method(const Method *method, BuiltinId id)
{
    return method->call.builtin->id == id;
}

static const char *dotted_name(Analysis *analysis, const Method *method)
{
    return PHRASE(analysis, ".%s() on", method->call.builtin->name);
}

/* The receiver gains the items of `more`. */
static Operand change(Analysis *analysis, const Method *method, Operand more)
{
    Types *types = &analysis->types;
    const Type *type = type_store(types, method->type, 0, NULL);

    check_python_allows(analysis, type, ANY_CONTAINER & ~ANY_MUTABLE, method->receiver,
                        dotted_name(analysis, method));
    more.type = type_change_kinds(types, more.type, ANY_KIND, kinds_of(type) & ANY_KIND);
    more.type = type_join(types, type, more.type);
    place_change(analysis, &method->place, more, method->receiver);
    return operand_plain(analysis, MAY_NONE);
}

static Operand add_element(Analysis *analysis, const Method *method)
{
    Operand element = method_argument(method, is_method(method, METHOD_INSERT));
    Operand more = operand_container(analysis, MAY_LIST, element);

    if (is_method(method, METHOD_ADD))
        check_new_key(analysis, element.type, method->type, method->call.node->at);
    more.shares = shares_if_duplicate(analysis, method->call.node->last,
                                      method->place.part.variable, more.shares);
    return change(analysis, method, more);
}

static Operand all_elements(Analysis *analysis, const Method *method)
{
    Operand element = {0};

    for (size_t i = 0; i < method->call.count; i++)
        element =
            operand_join(analysis, element,
                         operand_element(analysis, each_of(analysis, &method->call.arguments[i])));
    return element;
}

static Operand add_elements(Analysis *analysis, const Method *method)
{
    Kinds kinds = kinds_of(method->type);
    Operand element = all_elements(analysis, method);

    if (kinds & MAY_DICT)
        return change(analysis, method,
                      operand_from_pairs(analysis, &method->call, 0, kinds & IS_COUNTER));
    if (kinds & ANY_SET)
        check_hashable(analysis, element.type, method->call.node->at);
    return change(analysis, method, operand_container(analysis, MAY_LIST, element));
}

/* It drops elements, or moves them. */
static Operand rearrange(Analysis *analysis, const Method *method)
{
    if (is_method(method, METHOD_REMOVE) || is_method(method, METHOD_DISCARD))
        check_member(analysis, method_argument(method, 0).type, method->type,
                     method->call.node->at);
    follow_key(analysis, &method->call, operand_element(analysis, method->place.value));
    return change(analysis, method, (Operand){0});
}

static Operand entry_of(Analysis *analysis, Operand dict)
{
    Operand pair[] = {{.type = type_element(dict.type)}, operand_item(analysis, dict, 0)};

    return pair[0].type ? operand_record(analysis, MAY_TUPLE, pair, NULL, 2) : (Operand){0};
}

/* What is taken out is no longer a part of the receiver. */
static Operand pop(Analysis *analysis, const Method *method)
{
    Operand receiver = method->place.value;
    Operand item = is_method(method, METHOD_POPITEM) ? entry_of(analysis, receiver)
                                                     : operand_element(analysis, receiver);

    if (kinds_of(method->type) & MAY_DICT && is_method(method, METHOD_POP)) {
        check_member(analysis, method_argument(method, 0).type, method->type,
                     method->call.node->at);
        item =
            operand_join(analysis, operand_item(analysis, receiver, 0), method_argument(method, 1));
    }
    change(analysis, method, (Operand){0});
    item.shares = shares_without(&analysis->arena, item.shares, method->place.part.variable);
    return item;
}

static Operand find(Analysis *analysis, const Method *method)
{
    check_python_allows(analysis, method->type, ANY_VIEW, method->receiver,
                        dotted_name(analysis, method));
    check_member(analysis, method_argument(method, 0).type, method->type, method->call.node->at);
    return operand_plain(analysis, MAY_INT);
}

static Operand get(Analysis *analysis, const Method *method)
{
    if (!method->call.count)
        return (Operand){0};

    uint32_t field = field_of_index(method->type, method->call.arguments[0].node);
    Operand value = operand_item(analysis, method->place.value, field);
    check_member(analysis, method_argument(method, 0).type, method->type, method->call.node->at);
    if (!field)
        value = operand_join(analysis, value,
                             method->call.count > 1 ? method_argument(method, 1)
                                                    : operand_plain(analysis, MAY_NONE));
    return value;
}

static Operand setdefault(Analysis *analysis, const Method *method)
{
    if (!method->call.count)
        return (Operand){0};

    const Node *key = method->call.arguments[0].node;
    Operand value =
        method->call.count > 1 ? method_argument(method, 1) : operand_plain(analysis, MAY_NONE);
    Operand changed = with_key(analysis, &method->place, method_argument(method, 0).type);

    check_new_key(analysis, method_argument(method, 0).type, method->type, key->at);
    changed.type = type_store(&analysis->types, changed.type, 0, value.type);
    changed.shares = shares_as_item(&analysis->arena, value.shares, ANY_ITEM);
    place_change(analysis, &method->place, changed, method->receiver);
    changed.shares = shares_join(&analysis->arena, changed.shares, method->place.value.shares);
    return changed;
}

static Operand view(Analysis *analysis, const Method *method)
{
    Operand dict = method->place.value;

    if (is_method(method, METHOD_VALUES))
        return operand_view(analysis, MAY_VALUES, operand_item(analysis, dict, 0), dict);
    if (is_method(method, METHOD_ITEMS))
        return operand_view(analysis, MAY_ITEMS, entry_of(analysis, dict), dict);
    if (is_method(method, METHOD_MOST_COMMON))
        return operand_container(analysis, MAY_LIST, entry_of(analysis, dict));
    return operand_view(analysis, is_method(method, METHOD_KEYS) ? MAY_KEYS : MAY_ITERATOR,
                        (Operand){.type = type_element(dict.type)}, dict);
}

static Operand combine(Analysis *analysis, const Method *method)
{
    Operand other = operand_container(analysis, MAY_SET, all_elements(analysis, method));
    bool gains = is_method(method, METHOD_UNION) || is_method(method, METHOD_SYMMETRIC_DIFFERENCE);
    Operand result = follow_operator(analysis, gains ? OPERATOR_OR : OPERATOR_AND,
                                     method->place.value, other, method->call.node->at);

    check_hashable(analysis, type_element(other.type), method->call.node->at);
    return result;
}

static Operand relate(Analysis *analysis, const Method *method)
{
    combine(analysis, method);
    return operand_plain(analysis, MAY_BOOL);
}

static Operand copy(Analysis *analysis, const Method *method)
{
    check_python_allows(analysis, method->type, ANY_VIEW | MAY_TUPLE | MAY_RANGE, method->receiver,
                        ".copy() on");
    return operand_copy(analysis, method->place.value, 0, 0);
}

static Operand replace(Analysis *analysis, const Method *method)
{
    return replace_fields(analysis, method->place.value, &method->call);
}

static Operand access_register(Analysis *analysis, const Method *method)
{
    Operand content = content_read(analysis, method->type);

    if (is_method(method, METHOD_READ))
        return content;
    content_write(analysis, method->type, method_argument(method, 0).type);
    return operand_plain(analysis, MAY_NONE);
}

static Operand (*const rules[NUMBER_OF_BUILTINS])(Analysis *analysis, const Method *method) = {
    [METHOD_APPEND] = add_element,
    [METHOD_APPENDLEFT] = add_element,
    [METHOD_INSERT] = add_element,
    [METHOD_ADD] = add_element,
    [METHOD_EXTEND] = add_elements,
    [METHOD_UPDATE] = add_elements,
    [METHOD_SUBTRACT] = add_elements,
    [METHOD_SYMMETRIC_DIFFERENCE_UPDATE] = add_elements,
    [METHOD_REMOVE] = rearrange,
    [METHOD_DISCARD] = rearrange,
    [METHOD_CLEAR] = rearrange,
    [METHOD_INTERSECTION_UPDATE] = rearrange,
    [METHOD_DIFFERENCE_UPDATE] = rearrange,
    [METHOD_SORT] = rearrange,
    [METHOD_REVERSE] = rearrange,
    [METHOD_ROTATE] = rearrange,
    [METHOD_POP] = pop,
    [METHOD_POPLEFT] = pop,
    [METHOD_POPITEM] = pop,
    [METHOD_INDEX] = find,
    [METHOD_COUNT] = find,
    [METHOD_GET] = get,
    [METHOD_SETDEFAULT] = setdefault,
    [METHOD_KEYS] = view,
    [METHOD_VALUES] = view,
    [METHOD_ITEMS] = view,
    [METHOD_ELEMENTS] = view,
    [METHOD_MOST_COMMON] = view,
    [METHOD_UNION] = combine,
    [METHOD_INTERSECTION] = combine,
    [METHOD_DIFFERENCE] = combine,
    [METHOD_SYMMETRIC_DIFFERENCE] = combine,
    [METHOD_ISSUBSET] = relate,
    [METHOD_ISSUPERSET] = relate,
    [METHOD_ISDISJOINT] = relate,
    [METHOD_COPY] = copy,
    [METHOD_REPLACE] = replace,
    [METHOD_READ] = access_register,
    [METHOD_WRITE] = access_register,
};

/* Python finds the receiver before the arguments, and here it is found after them. */
static void check_receiver_kept(Analysis *analysis, const Method *method, uint64_t began)
{
    const Variable *variable = variable_at(analysis, method->place.part.variable);

    if (method->place.part.variable && variable->bound_at > began)
        WARN(analysis, method->receiver->at,
             "compute the argument first, in a statement of its own",
             "the argument assigns `%s`: Python would change the old value, which is then lost; "
             "here "
             "the new one changes",
             variable->name);
}

static Operand follow_own_method(Analysis *analysis, const Node *node)
{
    Call call = {.node = node};
    Operand result = {0}, object = {0};

    call.count = follow_arguments(analysis, node->first, &call.arguments);
    for (const Node *entry = node->symbol->methods->first; entry; entry = entry->next) {
        const Node *definition = entry->symbol->definition;
        bool skips = definition && definition->decorator == DECORATOR_STATIC;
        if (!definition || !analysis->state.reached)
            continue;
        analysis->object = (Operand){0};
        result = operand_join(
            analysis, result,
            follow_function(analysis, definition,
                            &(Call){node, NULL, call.arguments + skips, call.count - skips}));
        object = skips ? object : operand_join(analysis, object, analysis->object);
    }
    if (place_root(node->first)->kind == NODE_NAME && analysis->state.reached) {
        Place place = place_find(analysis, node->first);
        place_take_back(analysis, &place, object);
    }
    return result;
}

static bool calls_own_method(Analysis *analysis, const Node *node, const Builtin *builtin)
{
    if (!node->symbol->methods)
        return false;
    if (!builtin || place_root(node->first)->kind != NODE_NAME)
        return true;

    const Type *type = place_find(analysis, node->first).value.type;
    return !(kinds_of(type) & (ANY_MUTABLE | MAY_FROZENSET | MAY_REGISTER));
}

/* With `item`, it also gives the place of the value that setdefault() returns. */
Operand follow_method(Analysis *analysis, const Node *node, Place *item)
{
    Method method = {
        .call = {.node = node, .builtin = builtin_find(builtin_methods, node->symbol->name)},
        .receiver = node->first};
    const Builtin *builtin = method.call.builtin;
    Operand result = {0};

    if (calls_own_method(analysis, node, builtin))
        return follow_own_method(analysis, node);
    if (changes_receiver(node->symbol->name)) {
        uint64_t began = analysis->clock;
        method.call.count = follow_arguments(analysis, node->first->next, &method.call.arguments);
        method.place = place_find(analysis, method.receiver);
        check_receiver_kept(analysis, &method, began);
        place_read(analysis, &method.place, method.receiver);
    } else {
        method.call.count = follow_arguments(analysis, node->first, &method.call.arguments) - 1;
        method.place.value = method.call.arguments++->value;
    }
    method.type = method.place.value.type;
    if (!method.type || !analysis->state.reached)
        return result;
    if (!builtin || !rules[builtin->id])
        return operand_plain(analysis, MAY_UNKNOWN);
    result = rules[builtin->id](analysis, &method);
    if (builtin->id != METHOD_SETDEFAULT)
        return result;
    method.place.value = result;
    if (item)
        *item = place_item(analysis, method.place, 0);
    return operand_item(analysis, result, 0);
}
