/* Follows assignments, and changes in place. */
#include "algorithms/lang/warn/analysis.h"

#include <string.h>

void follow_binding(Analysis *analysis, uint32_t variable, Operand value)
{
    Variable *bound = variable_at(analysis, variable);

    state_bind(&analysis->arena, &analysis->state, variable, value.type, value.shares);
    bound->bound_at = bound->changed_at = ++analysis->clock;
    if (variable == VARIABLE_INITIAL)
        learn_type(analysis, &analysis->content, value.type);
}

static const Type *replace_part(Types *types, const Type *whole, const Place *place, uint32_t level,
                                const Type *part)
{
    if (level == place->depth)
        return part;
    if (level == DEEPEST_PLACE)
        return type_plain(types, MAY_UNKNOWN);

    uint32_t field = place->fields[level];
    return type_store(types, whole, field,
                      replace_part(types, type_item(types, whole, field), place, level + 1, part));
}

/* Another item of the same variable, which that variable then holds twice. */
Shares shares_if_duplicate(Analysis *analysis, const Node *source, uint32_t variable, Shares added)
{
    const Node *root = source && source->kind == NODE_INDEX ? tree_root_name(source) : NULL;

    if (!root || !added.count || names_find(&analysis->names, root) != variable)
        return added;
    return shares_add(&analysis->arena, added, SHARE_OF_REPEATED_ITEMS);
}

/* `changed.shares` are those of the new items, as items of the place. */
static void update_place(Analysis *analysis, const Place *place, Operand changed)
{
    Arena *arena = &analysis->arena;
    uint32_t variable = place->part.variable;
    Contents *contents = state_at(arena, &analysis->state, variable);
    Shares added = shares_without(arena, changed.shares, variable);
    bool was_inside = added.count < changed.shares.count;

    for (size_t i = place->part.path.length; i-- > 0;)
        added = shares_as_item(arena, added, place->part.path.items[i]);
    contents->type = replace_part(&analysis->types, contents->type, place, 0, changed.type);
    contents->shares = was_inside ? shares_join(arena, contents->shares, added)
                                  : shares_collect(arena, contents->shares, added);
    variable_at(analysis, variable)->changed_at = ++analysis->clock;
}

static uint32_t sequence_of_loop(Analysis *analysis, const Loop *loop)
{
    return names_hidden(&analysis->names, loop->sequence, ROLE_SEQUENCE);
}

/* Whether the place lies in the item whose key or index the loop has just given. */
static bool is_in_present_item(Analysis *analysis, const Loop *loop, const Node *place)
{
    const Node *key = loop->target;

    if (key && key->kind == NODE_DISPLAY && key->first)
        key = key->first;
    else if (!key || !type_is(state_get(&analysis->state, sequence_of_loop(analysis, loop)).type,
                              MAY_DICT | MAY_KEYS))
        return false;
    for (; place && place->kind != NODE_NAME; place = place->first)
        if (place->kind == NODE_INDEX && trees_equal(place->last, key))
            return true;
    return false;
}

/* A change to the item that a loop has just given changes nothing that is still to come. */
void place_change(Analysis *analysis, const Place *place, Operand changed, const Node *cause)
{
    const Loop *loop = analysis->loop;

    if (!place->part.variable || !analysis->state.reached)
        return;
    while (loop && !is_in_present_item(analysis, loop, cause))
        loop = loop->outer;

    uint32_t sequence = loop ? sequence_of_loop(analysis, loop) : 0;
    const Stale *before = state_get(&analysis->state, sequence).stale;
    state_change_object(&analysis->arena, &analysis->state, place->value.shares, place->part,
                        cause);
    if (loop)
        state_at(&analysis->arena, &analysis->state, sequence)->stale = before;
    update_place(analysis, place, changed);
}

static bool is_self(const Variable *variable)
{
    return variable->scope && variable->scope->kind == NODE_DEF && variable->scope->member &&
           variable->scope->decorator != DECORATOR_STATIC &&
           variable->node == variable->scope->first->next;
}

/* A call stores the method's `self` where it came from, so that place has seen its changes. */
void place_take_back(Analysis *analysis, const Place *place, Operand object)
{
    uint32_t variable = place->part.variable;
    const Stale *old = state_get(&analysis->state, variable).stale;

    if (!variable || !object.type || !analysis->state.reached)
        return;
    state_at(&analysis->arena, &analysis->state, variable)->stale = NULL;
    for (; old; old = old->next)
        if (old->reason != STALE_SHARED || !is_self(variable_at(analysis, old->through)))
            state_add_stale(&analysis->arena, &analysis->state, variable, *old);

    /* What it shared before the call is still known. */
    Shares gained = {0};
    for (uint32_t i = 0; i < object.shares.count; i++)
        if (object.shares.items[i].path.length > 0)
            gained = shares_add(&analysis->arena, gained, object.shares.items[i]);
    update_place(analysis, place,
                 (Operand){object.type, shares_without(&analysis->arena, gained, variable)});
}

Operand with_key(Analysis *analysis, const Place *dict, const Type *key)
{
    const Type *type = dict->value.type;

    if (!(kinds_of(type) & MAY_DICT))
        return (Operand){.type = type};

    Type model = *type;
    model.element = type_join(&analysis->types, model.element, key);
    return (Operand){.type = type_make(&analysis->types, model)};
}

/* After `row = m[i]; row.append(x); m[i] = row`, m is as it is in Python. */
static void note_write_back(Analysis *analysis, uint32_t variable, const Node *source)
{
    uint32_t stored =
        source && source->kind == NODE_NAME ? names_find(&analysis->names, source) : 0;
    const Stale *old = state_get(&analysis->state, variable).stale;

    if (!stored || !old)
        return;
    state_at(&analysis->arena, &analysis->state, variable)->stale = NULL;
    for (; old; old = old->next)
        if (old->reason != STALE_SHARED || old->through != stored)
            state_add_stale(&analysis->arena, &analysis->state, variable, *old);
}

static void assign_item(Analysis *analysis, const Node *target, Place container, const Type *key,
                        Operand value, const Node *source)
{
    const Type *type = container.value.type;
    uint32_t field = field_of_index(type, target->last);
    Operand changed = with_key(analysis, &container, key);
    Place item = place_item(analysis, container, field);

    check_python_allows(analysis, type, MAY_TUPLE | MAY_RANGE | ANY_VIEW, target->first,
                        "assigning to an item of");
    if (type_is(type, MAY_DICT))
        check_new_key(analysis, key, type, target->last->at);
    changed.type = type_store(&analysis->types, changed.type, field, value.type);
    changed.shares = shares_as_item(
        &analysis->arena, value.shares,
        item.depth <= LONGEST_PATH ? item.part.path.items[item.depth - 1] : ANY_ITEM);
    changed.shares = shares_if_duplicate(analysis, source, container.part.variable, changed.shares);
    place_change(analysis, &container, changed, target);
}

static void assign_slice(Analysis *analysis, const Node *target, Operand value)
{
    Place list = place_find(analysis, target->first);

    for (const Node *bound = target->first->next; bound; bound = bound->next)
        follow(analysis, bound);

    Operand changed = operand_container(analysis, MAY_LIST, operand_element(analysis, value));
    changed.type = type_join(&analysis->types, changed.type, list.value.type);
    place_change(analysis, &list, changed, target);
}

/* The parts that are still to be assigned share nothing with the variable's new value. */
static void forget_target(Analysis *analysis, const Node *target, Operand *parts, size_t count)
{
    uint32_t variable = target->kind == NODE_NAME ? names_find(&analysis->names, target) : 0;

    for (size_t i = 0; variable && i < count && !arena_is_spent(&analysis->arena); i++)
        parts[i].shares = shares_without(&analysis->arena, parts[i].shares, variable);
}

static void unpack(Analysis *analysis, const Node *targets, Operand value, const Node *source)
{
    Operand *parts = ARENA_NEW(&analysis->arena, Operand, targets->count);
    bool by_field = type_is(value.type, MAY_LIST | MAY_TUPLE);
    uint32_t width = by_field ? value.type->width : 0, i = 0, field = 1;
    bool parallel = source && source->kind == NODE_DISPLAY && source->count == targets->count;
    const Node *part_source = parallel ? source->first : source;

    for (const Node *target = targets->first; target; target = target->next, i++, field++) {
        parts[i] = width ? operand_item(analysis, value, field <= width ? field : 0)
                         : operand_element(analysis, value);
        if (target->kind == NODE_STAR) {
            parts[i] = operand_container(analysis, MAY_LIST, operand_element(analysis, value));
            field = width + 1 >= targets->count ? field + width - targets->count : MOST_FIELDS;
        }
    }
    i = 0;
    for (const Node *target = targets->first; target; target = target->next, i++) {
        const Node *name = target->kind == NODE_STAR ? target->first : target;
        follow_store(analysis, name, parts[i], part_source);
        forget_target(analysis, name, parts + i + 1, targets->count - i - 1);
        part_source = parallel ? part_source->next : source;
    }
}

/* x.field = value, on an instance. */
static void assign_field(Analysis *analysis, const Node *target, Operand value)
{
    const char *name = target->symbol->name;
    Place record = place_find(analysis, target->first);
    uint32_t field = type_find_label(record.value.type, type_label(name, strlen(name)));

    value.type = field ? type_store(&analysis->types, record.value.type, field, value.type)
                       : type_plain(&analysis->types, MAY_UNKNOWN);
    value.shares = shares_as_item(&analysis->arena, value.shares, field);
    place_change(analysis, &record, value, target);
}

/* `source` is the expression that gave the value, or NULL for a loop's element. */
void follow_store(Analysis *analysis, const Node *target, Operand value, const Node *source)
{
    if (!analysis_enter(analysis))
        return;
    if (target->kind == NODE_NAME) {
        follow_binding(analysis, names_find(&analysis->names, target), value);
    } else if (is_field(target)) {
        assign_field(analysis, target, value);
    } else if (target->kind == NODE_INDEX) {
        Place container = place_find(analysis, target->first);
        assign_item(analysis, target, container, follow(analysis, target->last).type, value,
                    source && source->next == target && !trees_equal(source, target) ? source
                                                                                     : NULL);
        note_write_back(analysis, container.part.variable, source);
    } else if (target->kind == NODE_SLICE) {
        assign_slice(analysis, target, value);
    } else if (target->kind == NODE_DISPLAY) {
        unpack(analysis, target, value, source);
    }
    analysis->depth--;
}

void follow_assignment(Analysis *analysis, const Node *node)
{
    const Node *source = node->first, *first = source->next;
    Operand value = follow(analysis, source);

    if (!first->next) {
        follow_store(analysis, first, value, source);
        return;
    }

    uint32_t held = names_hidden(&analysis->names, node, ROLE_OPERAND);
    hold_operand(analysis, node, ROLE_OPERAND, value);
    for (const Node *target = first; target; target = target->next) {
        value.shares = state_shares(&analysis->arena, &analysis->state, held);
        follow_store(analysis, target, value, source);
    }
    drop_variable(analysis, held, NULL);
}

static void check_overwritten(Analysis *analysis, const Node *node, const Place *place,
                              uint64_t began)
{
    const Variable *variable = variable_at(analysis, place->part.variable);
    const char *operation = operator_spelling(node->operation);

    if (place->depth == 0 && kinds_of(place->value.type) & ANY_MUTABLE &&
        variable->changed_at > began)
        WARN(analysis, node->at,
             PHRASE(analysis, "take two statements: `more = ...`, then `%s %s= more`",
                    variable->name, operation),
             "the right side changes `%s` too: Python keeps a change that is made in place, but "
             "here `%s=` starts from the old value and drops it",
             variable->name, operation);
}

/* In Python, `+=` and the like change a list, a set or a dict in place. */
void follow_augmented(Analysis *analysis, const Node *node)
{
    const Node *target = node->first;
    bool item = target->kind == NODE_INDEX;
    Place container = item ? place_find(analysis, target->first) : (Place){0};
    const Type *key = item ? follow(analysis, target->last).type : NULL;
    Place place =
        item ? place_item(analysis, container, field_of_index(container.value.type, target->last))
             : place_find(analysis, target);

    Operand left = place_read(analysis, &place, target);
    uint64_t began = analysis->clock;
    Operand right = follow(analysis, node->last);
    bool extends = type_is(left.type, MAY_LIST) && node->operation == OPERATOR_ADD;
    check_overwritten(analysis, node, &place, began);
    if (extends)
        right = operand_container(analysis, MAY_LIST, operand_element(analysis, right));

    Operand result =
        follow_operator(analysis, node->operation, (Operand){.type = left.type}, right, node->at);
    if (kinds_of(left.type) & ANY_MUTABLE) {
        check_python_allows(analysis, container.value.type, MAY_TUPLE, target,
                            "assigning to an item of");
        if (extends && trees_equal(target, node->last) && result.shares.count)
            result.shares = shares_add(&analysis->arena, result.shares, SHARE_OF_REPEATED_ITEMS);
        if (item && kinds_of(container.value.type) & IS_DEFAULTDICT)
            place_change(analysis, &container, with_key(analysis, &container, key), target);
        place_change(analysis, &place, result, node);
    } else if (item) {
        assign_item(analysis, target, container, key, result, NULL);
    } else if (target->kind == NODE_NAME) {
        result.shares = shares_join(&analysis->arena, result.shares,
                                    shares_of_copy(&analysis->arena, left.shares));
        follow_binding(analysis, names_find(&analysis->names, target), result);
    } else if (is_field(target)) {
        assign_field(analysis, target, result);
    }
}

void follow_deletion(Analysis *analysis, const Node *target)
{
    if (target->kind == NODE_NAME) {
        drop_variable(analysis, names_find(&analysis->names, target), NULL);
    } else if (target->kind == NODE_DISPLAY) {
        for (const Node *part = target->first; part; part = part->next)
            follow_deletion(analysis, part);
    } else {
        Place container = place_find(analysis, target->first);
        const Type *type = container.value.type;
        for (const Node *index = target->first->next; index; index = index->next)
            follow(analysis, index);
        check_python_allows(analysis, type, MAY_TUPLE | MAY_RANGE | ANY_VIEW, target->first,
                            "`del` on an item of");
        place_change(analysis, &container,
                     (Operand){.type = type_store(&analysis->types, type, 0, NULL)}, target->first);
    }
}
