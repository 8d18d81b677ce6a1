/* Reads variables and their items, and warns if Python would find something else there. */
#include "algorithms/lang/warn/analysis.h"

#include <string.h>

static Place variable_place(Analysis *analysis, uint32_t variable)
{
    Place place = {.part.variable = variable};

    place.value.type = state_get(&analysis->state, variable).type;
    if (place.value.type && place.value.type->shareable)
        place.value.shares = state_shares(&analysis->arena, &analysis->state, variable);
    return place;
}

Place place_item(Analysis *analysis, Place container, uint32_t field)
{
    Place item = container;

    item.value = operand_item(analysis, container.value, field);
    if (item.part.path.length < LONGEST_PATH)
        item.part.path.items[item.part.path.length++] =
            kinds_of(container.value.type) & MAY_LIST ? ANY_ITEM : (uint8_t)field;
    if (item.depth < DEEPEST_PLACE)
        item.fields[item.depth] = field;
    item.depth++;
    return item;
}

uint32_t field_of_index(const Type *container, const Node *index)
{
    bool negative = index->kind == NODE_UNARY && index->operation == OPERATOR_SUBTRACT;
    const Node *constant = negative ? index->first : index;

    if (!container || constant->kind != NODE_CONSTANT)
        return 0;
    if (value_type(constant->value) == TYPE_STRING)
        return type_find_label(
            container, type_label(value_bytes(constant->value), value_count(constant->value)));
    if (value_type(constant->value) != TYPE_INT || container->kinds & MAY_DICT)
        return 0;

    int64_t number = value_number(constant->value), width = container->width;
    if (number < 0 || number > width)
        return 0;
    number = negative && number ? width - number : number;
    return number < width ? (uint32_t)number + 1 : 0;
}

/* Reading d[k] adds the key. Here it does so only in a variable that was assigned the dict. */
static void read_defaultdict(Analysis *analysis, const Place *dict, const Node *node,
                             const Type *key)
{
    uint32_t variable = dict->part.variable;
    Operand changed = with_key(analysis, dict, key);

    for (uint32_t i = 0; i < dict->value.shares.count; i++) {
        Share share = dict->value.shares.items[i];
        bool gains = share.kind == SHARE_OWN && dict->depth == 0 &&
                     variable_at(analysis, variable)->defaultdict;
        if (share.path.length == 0 && share.kind <= SHARE_SAME && !gains)
            state_add_stale(&analysis->arena, &analysis->state, share.part.variable,
                            (Stale){.reason = STALE_DEFAULT_KEY,
                                    .path = share.part.path,
                                    .cause = node,
                                    .through = variable});
    }
    if (variable && dict->depth == 0)
        state_at(&analysis->arena, &analysis->state, variable)->type = changed.type;
}

static Place index_place(Analysis *analysis, const Node *node)
{
    Place container = place_find(analysis, node->first);
    const Type *type = container.value.type, *index = follow(analysis, node->last).type;

    check_python_allows(analysis, type, ANY_VIEW, node->first, "an index into");
    if (type_is(type, MAY_DICT) && !(type->kinds & (IS_DEFAULTDICT | IS_COUNTER)))
        check_member(analysis, index, type, node->last->at);
    else if (type_is(type, MAY_DICT))
        check_hashable(analysis, index, node->last->at);
    if (kinds_of(type) & IS_DEFAULTDICT)
        read_defaultdict(analysis, &container, node, index);
    return place_item(analysis, container, field_of_index(type, node->last));
}

static Place attribute_place(Analysis *analysis, const Node *node)
{
    const char *name = node->symbol->name;
    Place record = place_find(analysis, node->first);
    const Type *type = record.value.type;
    uint32_t field = type_find_label(type, type_label(name, strlen(name)));

    if (field)
        return place_item(analysis, record, field);
    place_read(analysis, &record, node->first);
    if (node->kind == NODE_OWNER && !(kinds_of(type) & (MAY_TUPLE | MAY_UNKNOWN)))
        return (Place){
            .value = operand_plain(analysis, analysis->automaton->numbered_ids ? MAY_INT : MAY_ID)};
    if (strcmp(name, "get") == 0 && type_is(type, MAY_DICT)) {
        Place method = {.value = operand_site(analysis, MAY_FUNCTION, node)};
        for (uint32_t i = 0; i < analysis->site_count; i++)
            if (analysis->sites[i].node == node)
                learn_type(analysis, &analysis->sites[i].content, type->value);
        return method;
    }
    return (Place){
        .value = operand_plain(analysis, kinds_of(type) & ~(Kinds)MAY_NONE ? MAY_UNKNOWN : 0)};
}

static Place name_place(Analysis *analysis, const Node *node)
{
    uint32_t variable = names_find(&analysis->names, node);
    const Node *definition = variable_at(analysis, variable)->definition;

    if (definition)
        return (Place){.value = operand_site(analysis, MAY_FUNCTION, definition)};
    return variable_place(analysis, variable);
}

Place place_find(Analysis *analysis, const Node *node)
{
    Place place = {0};

    if (!analysis_enter(analysis))
        return place;
    if (node->kind != NODE_CALL && node->kind != NODE_METHOD &&
        names_library(&analysis->names, node))
        place.value = builtin_is(names_builtin_entry(&analysis->names, node), BUILTIN_INF)
                          ? operand_plain(analysis, MAY_INT)
                          : operand_site(analysis, MAY_FUNCTION, node);
    else if (node->kind == NODE_NAME)
        place = name_place(analysis, node);
    else if (node->kind == NODE_INDEX)
        place = index_place(analysis, node);
    else if (node->kind == NODE_OWNER || node->kind == NODE_ATTRIBUTE)
        place = attribute_place(analysis, node);
    else if (node->kind == NODE_METHOD && node_has_name(node, "setdefault"))
        follow_method(analysis, node, &place);
    else
        place.value = follow(analysis, node);
    analysis->depth--;
    return place;
}

static void warn_of_sharing(Analysis *analysis, const Stale *stale, const Variable *reader,
                            const Node *node)
{
    const Variable *changer = variable_at(analysis, stale->through);
    const char *changed = changer->name, *read = reader->name;
    uint32_t at = stale->cause->at, line = line_of(analysis, node);

    if (reader->role == ROLE_SEQUENCE)
        WARN(
            analysis, at,
            PHRASE(analysis,
                   "loop over a copy, `list(%s)`; or, to follow the changes, write a `while` loop",
                   CODE(analysis, node)),
            "this changes `%s` while the loop on line %u goes through it: in Python the loop sees "
            "the change, or fails; here it goes through the elements that were there when it began",
            changed, line);
    else if (reader->role == ROLE_OPERAND)
        WARN(analysis, node->at, "compute the later part first, in a statement of its own",
             "line %u changes `%s` before this expression is finished: Python would use it as "
             "changed, but here it is used as it was",
             line_of(analysis, stale->cause), CODE(analysis, node));
    else if (reader->role == ROLE_DEFAULT)
        WARN(analysis, at, "make the default None, and build the value inside the function",
             "in Python this changes the default value of `%s` for later calls too; here each call "
             "starts with the same one",
             changed);
    else if (stale->reason != STALE_SHARED)
        WARN(analysis, at,
             PHRASE(analysis, "make `%s` a list where it is assigned: list(...)", read),
             "in Python, `%s` is computed only when line %u uses it, and sees this change of `%s`; "
             "here it was computed in full before",
             read, line, changed);
    else if (reader == changer)
        WARN(analysis, at,
             "build each item on its own, as in [set() for _ in range(n)], or store copies",
             "in Python several items of `%s` may be one object, so this changes them all; here it "
             "changes only one",
             read);
    else if (changer->role == ROLE_PARAMETER && changer->scope != reader->scope)
        WARN(analysis, at,
             PHRASE(analysis, "return the new value and assign it in the caller: `%s = helper(%s)`",
                    read, read),
             "in Python this also changes the caller's `%s`, which line %u reads; here it changes "
             "only the parameter `%s`",
             read, line, changed);
    else
        WARN(analysis, at,
             PHRASE(analysis,
                    "change `%s` itself; or, to leave it as it is, assign `%s` a copy, made with "
                    ".copy()",
                    read, changed),
             "in Python `%s` and `%s` share this object, so line %u would see the change in `%s`; "
             "here only `%s` changes",
             changed, read, line, read, changed);
}

static void warn_of_stale(Analysis *analysis, const Stale *stale, const Variable *reader,
                          const Node *node)
{
    if (stale->reason == STALE_DEFAULT_KEY)
        WARN(analysis, stale->cause->at, "read with .get(key, default), which adds no key",
             "in Python, reading a missing key adds it to the defaultdict, and line %u would see "
             "it in `%s`; here it would not",
             line_of(analysis, node), reader->name);
    else
        warn_of_sharing(analysis, stale, reader, node);
}

Operand place_read(Analysis *analysis, const Place *place, const Node *node)
{
    uint32_t variable = place->part.variable;

    if (!variable || analysis->findings.muted)
        return place->value;

    bool only_keys = variable_at(analysis, variable)->role == ROLE_SEQUENCE &&
                     type_is(place->value.type, MAY_DICT);
    for (const Stale *stale = state_get(&analysis->state, variable).stale; stale;
         stale = stale->next) {
        bool only_whole = stale->reason == STALE_DEFAULT_KEY;
        if (only_keys && stale->path.length > 0)
            continue;
        analysis->arena.work++;
        /* A reader finds the next use of a variable further down, if there is one. */
        analysis->findings.provisional = node->at < stale->cause->at;
        if (paths_overlap(stale->path, place->part.path) &&
            !(only_whole && place->part.path.length > stale->path.length))
            warn_of_stale(analysis, stale, variable_at(analysis, variable), node);
    }
    analysis->findings.provisional = false;
    return place->value;
}

void hold_operand(Analysis *analysis, const Node *node, Role role, Operand value)
{
    uint32_t variable = names_hidden(&analysis->names, node, role);

    state_bind(&analysis->arena, &analysis->state, variable, value.type, value.shares);
}

Operand read_held(Analysis *analysis, const Node *node, Role role)
{
    Place place = variable_place(analysis, names_hidden(&analysis->names, node, role));

    return place_read(analysis, &place, node);
}

void drop_variable(Analysis *analysis, uint32_t variable, Operand *survivor)
{
    state_bind(&analysis->arena, &analysis->state, variable, NULL, (Shares){0});
    if (survivor)
        survivor->shares = shares_without(&analysis->arena, survivor->shares, variable);
}
