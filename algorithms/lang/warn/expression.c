/* Follows expressions. */
#include "algorithms/lang/warn/analysis.h"

#include "support/limits.h"

/* Each call adds its function's nesting to that of its caller, and the C stack holds them all. */
enum { DEEPEST = 2 * MAX_NESTING + 50 };

bool analysis_enter(Analysis *analysis)
{
    analysis->arena.work++;
    analysis->too_deep |= analysis->depth == DEEPEST;
    if (analysis->too_deep || arena_is_spent(&analysis->arena)) {
        analysis->findings.muted = true;
        analysis->state = (State){0};
    }
    analysis->depth += analysis->state.reached;
    return analysis->state.reached;
}

static Operand follow_constant(Analysis *analysis, const Node *node)
{
    const char *text = analysis->findings.source->text + node->at;

    if (value_type(node->value) == TYPE_INT)
        return operand_plain(analysis, *text == 'T' || *text == 'F' ? MAY_BOOL : MAY_INT);
    if (is_none(node))
        return operand_plain(analysis, MAY_NONE);

    /* The parser also makes up strings, as for the members of an Enum. */
    text += strspn(text, "rRuU");
    return operand_plain(analysis, *text == '"' || *text == '\'' ? MAY_STRING : MAY_UNKNOWN);
}

static bool may_change_variables(const Node *node, const void *names)
{
    if (node->kind == NODE_METHOD)
        return changes_receiver(node->symbol->name);
    return node->kind == NODE_APPLY || node->kind == NODE_WALRUS ||
           (node->kind == NODE_CALL && !names_library(names, node));
}

static Argument follow_argument(Analysis *analysis, const Node *node)
{
    Argument argument = {.node = node, .keyword = node->keyword ? node->keyword->name : NULL};

    argument.spread = is_starred(node);
    argument.value = follow(analysis, argument.spread ? node->first : node);
    return argument;
}

/* In Python an operand is a reference, and so sees what the operands after it change. */
static void follow_in_turn(Analysis *analysis, Argument *arguments, size_t count)
{
    size_t held = 0;

    for (size_t i = 1; i < count; i++)
        if (tree_has(&analysis->arena, arguments[i].node, may_change_variables, &analysis->names))
            held = i;
    for (size_t i = 0; i < count; i++) {
        arguments[i] = follow_argument(analysis, arguments[i].node);
        if (i < held && arguments[i].value.shares.count && !arguments[i].spread)
            hold_operand(analysis, arguments[i].node, ROLE_OPERAND, arguments[i].value);
    }
    for (size_t i = 0; i < held; i++) {
        Operand *value = &arguments[i].value;
        if (!value->shares.count || arguments[i].spread)
            continue;
        value->shares = read_held(analysis, arguments[i].node, ROLE_OPERAND).shares;
        drop_variable(analysis, names_hidden(&analysis->names, arguments[i].node, ROLE_OPERAND),
                      value);
    }
}

size_t follow_arguments(Analysis *analysis, const Node *first, Argument **arguments)
{
    size_t count = 0;

    for (const Node *node = first; node; node = node->next)
        count += node->kind == NODE_PAIR ? 2 : 1;
    *arguments = ARENA_NEW(&analysis->arena, Argument, count);
    count = 0;
    for (const Node *node = first; node; node = node->next) {
        if (node->kind == NODE_PAIR)
            (*arguments)[count++].node = node->first;
        (*arguments)[count++].node = node->kind == NODE_PAIR ? node->last : node;
    }
    follow_in_turn(analysis, *arguments, count);
    return count;
}

static Operand join_sequences(Analysis *analysis, Operand left, Operand right, uint32_t at)
{
    Kinds a = kinds_of(left.type), b = kinds_of(right.type);
    Kinds odd = (a | b) & ANY_SEQUENCE & ~(Kinds)(MAY_LIST | MAY_TUPLE);

    if (odd || ((a & ANY_SEQUENCE) && (b & ANY_SEQUENCE) && !(a & b & ANY_SEQUENCE)))
        WARN(analysis, at, "convert both sides with list(...), or both with tuple(...)",
             "in Python, `+` on %s and %s is a TypeError; here it joins them",
             kinds_name(a & ANY_SEQUENCE), kinds_name(b & ANY_SEQUENCE));

    Operand first = operand_copy(analysis, left, 0, 0),
            second = operand_copy(analysis, right, 0, 0);
    Operand element =
        operand_join(analysis, operand_element(analysis, left), operand_element(analysis, right));
    Operand sum = operand_container(analysis, a & (ANY_SEQUENCE | OWN_CLASS), element);
    sum.shares = shares_collect(&analysis->arena, first.shares, second.shares);
    return sum;
}

static Operand repeat_sequence(Analysis *analysis, Operand sequence, uint32_t at)
{
    Operand element = operand_element(analysis, sequence);
    Kinds kinds = kinds_of(sequence.type) & (ANY_SEQUENCE | OWN_CLASS);
    Operand repeated = operand_container(analysis, kinds, element);

    if (kinds & ANY_SEQUENCE & ~(Kinds)(MAY_LIST | MAY_TUPLE))
        WARN(analysis, at, "make it a list first: list(...)",
             "in Python, `*` on %s is a TypeError; here it repeats it", kinds_name(kinds));
    if (kinds_of(element.type) & MAY_REGISTER)
        WARN(analysis, at, "write [register(...) for _ in range(n)]",
             "this repeats one register, here and in Python, and declares no others");
    return with_repeated_items(analysis, repeated, element);
}

static Operand combine_sets(Analysis *analysis, Operator operation, Operand left, Operand right,
                            uint32_t at)
{
    Kinds kinds = kinds_of(left.type), made = kinds & MAY_FROZENSET;
    const Type *element = type_element(left.type), *other = type_element(right.type);

    if (kinds & (MAY_SET | MAY_KEYS))
        made |= MAY_SET;
    if (operation == OPERATOR_OR || operation == OPERATOR_XOR) {
        check_new_key(analysis, kinds_of(other) == MAY_ID ? other : NULL, left.type, at);
        check_new_key(analysis, kinds_of(element) == MAY_ID ? element : NULL, right.type, at);
        element = type_join(&analysis->types, element, other);
    } else {
        check_elements_match(analysis, left.type, right.type, at);
    }
    return (Operand){.type = type_container(&analysis->types, made, element)};
}

Operand follow_operator(Analysis *analysis, Operator operation, Operand left, Operand right,
                        uint32_t at)
{
    Kinds a = kinds_of(left.type), b = kinds_of(right.type);
    Operand result = {0};

    if ((a | b) & MAY_UNKNOWN)
        return operand_plain(analysis, MAY_UNKNOWN);
    if (a & b & MAY_BOOL && operation <= OPERATOR_AND)
        result = operand_plain(analysis, (a | b) & ANY_NUMBER);
    else if (a & ANY_NUMBER && b & ANY_NUMBER)
        result = operand_plain(analysis, MAY_INT);
    if (a & ANY_SEQUENCE && b & ANY_SEQUENCE && operation == OPERATOR_ADD)
        result = operand_join(analysis, result, join_sequences(analysis, left, right, at));
    if ((a | b) & ANY_SEQUENCE && operation == OPERATOR_MULTIPLY)
        result = operand_join(analysis, result,
                              repeat_sequence(analysis, a & ANY_SEQUENCE ? left : right, at));
    if (a & ANY_SET && b & ANY_SET)
        result = operand_join(analysis, result, combine_sets(analysis, operation, left, right, at));
    if (a & b & MAY_DICT)
        result = operand_join(
            analysis, result,
            operand_copy(analysis, operand_join(analysis, left, right), ANY_KIND, MAY_DICT));
    return result;
}

static Operand follow_arithmetic(Analysis *analysis, const Node *node)
{
    Argument *operands;
    size_t count = follow_arguments(analysis, node->first, &operands);
    Operand result = operands[0].value;

    for (size_t i = 1; i < count; i++)
        result = follow_operator(analysis, operands[i].node->joiner, result, operands[i].value,
                                 operands[i].node->joiner_at);
    return result;
}

static Operand follow_comparison(Analysis *analysis, const Node *node)
{
    Argument *operands;
    size_t count = follow_arguments(analysis, node->first, &operands);

    for (size_t i = 1; i < count; i++)
        check_comparison(analysis, operands[i].node, operands[i - 1].value.type,
                         operands[i].value.type);
    return operand_plain(analysis, MAY_BOOL);
}

static Operand follow_logic(Analysis *analysis, const Node *node)
{
    Operand value = {0};
    State otherwise = follow_condition(analysis, node, &value);

    state_join(&analysis->types, &analysis->state, &otherwise);
    return value;
}

static Operand follow_conditional(Analysis *analysis, const Node *node)
{
    State otherwise = follow_condition(analysis, node->first, NULL);
    Operand value = follow(analysis, node->first->next);
    State chosen = analysis->state;

    analysis->state = otherwise;
    value = operand_join(analysis, value, follow(analysis, node->last));
    state_join(&analysis->types, &analysis->state, &chosen);
    return value;
}

/* A dict whose keys are all written as strings is a record, with a type for each of them. */
Operand operand_labelled_dict(Analysis *analysis, const Operand *fields, const uint64_t *labels,
                              size_t count)
{
    Operand dict = operand_record(analysis, MAY_DICT, fields, labels, count);
    Type model = *dict.type;

    model.value = model.element;
    model.element = type_plain(&analysis->types, MAY_STRING);
    dict.type = type_make(&analysis->types, model);
    return dict;
}

static Operand make_labelled_dict(Analysis *analysis, const Argument *parts, size_t count)
{
    Operand fields[MOST_FIELDS];
    uint64_t labels[MOST_FIELDS];

    for (size_t i = 0; i < count; i++) {
        Value key = parts[2 * i].node->value;
        fields[i] = parts[2 * i + 1].value;
        labels[i] = type_label(value_bytes(key), value_count(key));
    }
    return operand_labelled_dict(analysis, fields, labels, count);
}

static Operand make_dict_display(Analysis *analysis, Argument *parts, size_t count)
{
    Operand dict = operand_dict(analysis, 0, (Operand){0}, (Operand){0});
    bool labelled = count > 0 && count / 2 <= MOST_FIELDS;

    for (size_t i = 0; i < count; i++) {
        const Node *key = parts[i].node;
        Operand more = operand_copy(analysis, parts[i].value,
                                    ANY_KIND | IS_COUNTER | IS_DEFAULTDICT, MAY_DICT);
        if (!parts[i].spread) {
            check_hashable(analysis, parts[i].value.type, key->at);
            more = operand_dict(analysis, 0, parts[i].value, parts[i + 1].value);
            i++;
        }
        labelled &= is_string(key);
        dict.type = type_join(&analysis->types, dict.type, more.type);
        dict.shares = shares_collect(&analysis->arena, dict.shares, more.shares);
    }
    return labelled ? make_labelled_dict(analysis, parts, count / 2) : dict;
}

static Operand follow_display(Analysis *analysis, const Node *node)
{
    Argument *parts;
    size_t count = follow_arguments(analysis, node->first, &parts);
    Operand *fields = ARENA_NEW(&analysis->arena, Operand, count);
    Kinds kinds = node->type == TYPE_SET ? MAY_SET : node->round ? MAY_TUPLE : MAY_LIST;
    bool spread = false;

    if (node->type == TYPE_DICT)
        return make_dict_display(analysis, parts, count);
    for (size_t i = 0; i < count; i++) {
        fields[i] = parts[i].spread ? operand_element(analysis, parts[i].value) : parts[i].value;
        spread |= parts[i].spread;
        if (node->type == TYPE_SET)
            check_hashable(analysis, fields[i].type, parts[i].node->at);
    }

    Operand display = operand_record(analysis, kinds, fields, NULL, count);
    if (spread || node->type == TYPE_SET) {
        display.type = type_container(&analysis->types, kinds, display.type->element);
        display.shares = shares_of_copy(&analysis->arena, display.shares);
    }
    return display;
}

static Operand follow_slice(Analysis *analysis, const Node *node)
{
    Argument *parts;

    follow_arguments(analysis, node->first, &parts);

    Operand list = parts[0].value;
    Kinds kinds = kinds_of(list.type);
    bool whole = is_none(parts[1].node) && is_none(parts[2].node);
    check_python_allows(analysis, list.type, ANY_VIEW, node->first, "a slice of");
    if (kinds & MAY_UNKNOWN)
        return list;

    /* What a star takes in `match` is a list, whatever the subject is. */
    if (node->first->kind == NODE_NAME && node->first->symbol->generated)
        return operand_container(analysis, MAY_LIST, operand_element(analysis, list));
    if (whole && is_none(parts[3].node))
        return operand_copy(analysis, list, ANY_KIND & ~ANY_SEQUENCE, 0);

    Operand slice = operand_copy(analysis, list, 0, 0);
    slice.type = type_container(&analysis->types, kinds & ~(Kinds)(ANY_KIND & ~ANY_SEQUENCE),
                                type_element(list.type));
    return slice;
}

static Operand follow_walrus(Analysis *analysis, const Node *node)
{
    follow_store(analysis, node->last, follow(analysis, node->first), node->first);
    return place_find(analysis, node->last).value;
}

static Operand follow_parts(Analysis *analysis, const Node *node, Kinds kinds)
{
    for (const Node *part = node->first; part; part = part->next)
        follow(analysis, part);
    return operand_plain(analysis, kinds);
}

static Operand follow_kind(Analysis *analysis, const Node *node)
{
    Place place;

    switch (node->kind) {
    case NODE_CONSTANT:
        return follow_constant(analysis, node);
    case NODE_NAME:
    case NODE_INDEX:
    case NODE_OWNER:
    case NODE_ATTRIBUTE:
        place = place_find(analysis, node);
        return place_read(analysis, &place, node);
    case NODE_ARITHMETIC:
        return follow_arithmetic(analysis, node);
    case NODE_COMPARISON:
        return follow_comparison(analysis, node);
    case NODE_AND:
    case NODE_OR:
    case NODE_NOT:
        return follow_logic(analysis, node);
    case NODE_CONDITIONAL:
        return follow_conditional(analysis, node);
    case NODE_DISPLAY:
        return follow_display(analysis, node);
    case NODE_COMPREHENSION:
        return follow_comprehension(analysis, node);
    case NODE_SLICE:
        return follow_slice(analysis, node);
    case NODE_CALL:
    case NODE_METHOD:
    case NODE_APPLY:
        return follow_call(analysis, node);
    case NODE_WALRUS:
        return follow_walrus(analysis, node);
    case NODE_LAMBDA:
        keep_defaults(analysis, node);
        return operand_site(analysis, MAY_FUNCTION, node);
    case NODE_UNARY:
        return follow_parts(analysis, node, MAY_INT);
    default:
        return follow_parts(analysis, node, node->kind == NODE_FORMAT ? MAY_STRING : MAY_UNKNOWN);
    }
}

Operand follow(Analysis *analysis, const Node *node)
{
    if (!analysis_enter(analysis))
        return (Operand){0};

    Operand value = follow_kind(analysis, node);
    analysis->depth--;
    return value;
}
