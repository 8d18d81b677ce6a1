#include "algorithms/lang/warn/type.h"

#include "support/allocate.h"

#include <assert.h>
#include <string.h>
#include <xxhash.h>

enum { DEEPEST = 6 };

static bool same_model(const Type *a, const Type *b)
{
    bool same = a->kinds == b->kinds && a->width == b->width && a->sites == b->sites &&
                a->element == b->element && a->value == b->value;

    for (uint32_t i = 0; same && i < a->width; i++)
        same = a->fields[i] == b->fields[i] && a->labels[i] == b->labels[i];
    return same;
}

static const Type *cut(Types *types, const Type *type, uint32_t depth)
{
    if (!type || type->depth <= depth)
        return type;
    if (depth == 0 || arena_is_spent(types->arena))
        return type_plain(types, MAY_UNKNOWN);

    Type model = *type;
    model.element = cut(types, type->element, depth - 1);
    model.value = cut(types, type->value, depth - 1);
    for (uint32_t i = 0; i < type->width; i++)
        model.fields[i] = cut(types, type->fields[i], depth - 1);
    return type_make(types, model);
}

static void add_part(Types *types, Type *model, const Type **part, uint64_t *hash)
{
    *part = cut(types, *part, DEEPEST - 1);
    *hash = *hash * 31 + ((uintptr_t)*part >> 3);
    if (*part && (*part)->depth >= model->depth)
        model->depth = (*part)->depth + 1;
    model->shareable |= *part && (*part)->shareable;
}

const Type *type_make(Types *types, Type model)
{
    uint64_t hash = model.kinds + model.sites;

    assert(model.width <= MOST_FIELDS);
    if (!(model.kinds & ANY_KIND))
        return NULL;
    types->arena->work++;
    model.depth = 0;
    model.shareable = (model.kinds & (ANY_MUTABLE | ANY_VIEW | MAY_UNKNOWN | OWN_CLASS)) != 0;
    add_part(types, &model, &model.element, &hash);
    add_part(types, &model, &model.value, &hash);
    for (uint32_t i = 0; i < model.width; i++)
        add_part(types, &model, &model.fields[i], &hash);

    Type **bucket = &types->buckets[XXH3_64bits(&hash, sizeof hash) % TYPE_BUCKETS];
    for (const Type *known = *bucket; known; known = known->next)
        if (same_model(known, &model))
            return known;
    types->arena->work += MOST_FIELDS;
    model.next = *bucket;
    *bucket = ARENA_NEW(types->arena, Type, 1);
    **bucket = model;
    return *bucket;
}

const Type *type_plain(Types *types, Kinds kinds)
{
    return type_make(types, (Type){.kinds = kinds});
}

const Type *type_container(Types *types, Kinds kinds, const Type *element)
{
    return type_make(types, (Type){.kinds = kinds, .element = element});
}

const Type *type_dict(Types *types, Kinds kinds, const Type *key, const Type *value)
{
    return type_make(types, (Type){.kinds = kinds | MAY_DICT, .element = key, .value = value});
}

const Type *type_record(Types *types, Kinds kinds, const Type *const *fields,
                        const uint64_t *labels, size_t count)
{
    Type model = {.kinds = kinds, .width = count <= MOST_FIELDS ? (uint32_t)count : 0};

    for (size_t i = 0; i < count; i++)
        model.element = type_join(types, model.element, fields[i]);
    for (uint32_t i = 0; i < model.width; i++) {
        model.fields[i] = fields[i];
        model.labels[i] = labels ? labels[i] : 0;
    }
    return type_make(types, model);
}

/* An empty container, like None, has no item that the other's fields could misdescribe. */
static void join_fields(Types *types, Type *model, const Type *a, const Type *b)
{
    if (!a->element || !b->element) {
        const Type *full = a->element ? a : b;
        model->width = full->width;
        memcpy(model->fields, full->fields, sizeof model->fields);
        memcpy(model->labels, full->labels, sizeof model->labels);
        return;
    }
    model->width = a->width == b->width && !((a->kinds ^ b->kinds) & MAY_DICT) ? a->width : 0;
    for (uint32_t i = 0; i < model->width; i++) {
        if (a->labels[i] && b->labels[i] && a->labels[i] != b->labels[i])
            model->width = 0;
        model->labels[i] = a->labels[i] | b->labels[i];
        model->fields[i] = type_join(types, a->fields[i], b->fields[i]);
    }
}

const Type *type_join(Types *types, const Type *a, const Type *b)
{
    if (!a || !b || a == b)
        return a ? a : b;
    if (((a->kinds | b->kinds) & MAY_UNKNOWN) || arena_is_spent(types->arena))
        return type_plain(types, MAY_UNKNOWN);

    Type model = {.kinds = a->kinds | b->kinds, .sites = a->sites | b->sites};
    model.element = type_join(types, a->element, b->element);
    model.value = type_join(types, a->value, b->value);
    join_fields(types, &model, a, b);
    return type_make(types, model);
}

const Type *type_change_kinds(Types *types, const Type *type, Kinds dropped, Kinds added)
{
    if (!type || (type->kinds & MAY_UNKNOWN))
        return type;

    Type model = *type;
    model.kinds = (model.kinds & ~dropped) | added;
    return type_make(types, model);
}

uint64_t type_label(const char *name, size_t length)
{
    return XXH3_64bits(name, length) | 1;
}

uint32_t type_find_label(const Type *type, uint64_t label)
{
    for (uint32_t i = 0; type && i < type->width; i++)
        if (type->labels[i] == label)
            return i + 1;
    return 0;
}

const Type *type_element(const Type *type)
{
    return !type || (type->kinds & MAY_UNKNOWN) ? type : type->element;
}

const Type *type_item(Types *types, const Type *type, uint32_t field)
{
    if (!type || (type->kinds & MAY_UNKNOWN))
        return type;
    if (field > 0 && field <= type->width)
        return type->fields[field - 1];
    return type_join(types, type->kinds & ANY_SEQUENCE ? type->element : NULL, type->value);
}

const Type *type_store(Types *types, const Type *type, uint32_t field, const Type *item)
{
    if (!type || (type->kinds & MAY_UNKNOWN))
        return type;

    Type model = *type;
    if (type->kinds & MAY_DICT)
        model.value = type_join(types, model.value, item);
    if (type->kinds & ANY_SEQUENCE)
        model.element = type_join(types, model.element, item);
    if (field > 0 && field <= type->width)
        model.fields[field - 1] = item;
    else
        model.width = 0;
    return type_make(types, model);
}

const char *kinds_name(Kinds kinds)
{
    static const char *const names[] = {
        "None",
        "a number",
        "a number",
        "a string",
        "an id",
        "a stamp",
        "a list",
        "a tuple",
        "a range",
        "an iterator",
        "a dict's values()",
        "a dict's items()",
        "a dict's keys()",
        "a set",
        "a frozenset",
        "a dict",
        "a function",
        "a register",
    };

    for (size_t i = 1; i < COUNT_OF(names); i++)
        if (kinds >> i & 1)
            return names[i];
    return names[0];
}
