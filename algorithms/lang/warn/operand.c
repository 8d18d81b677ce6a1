/* Builds what is known of one value from what is known of others. */
#include "algorithms/lang/warn/analysis.h"

static Operand operand_of(const Type *type, Shares shares)
{
    return (Operand){.type = type, .shares = type && type->shareable ? shares : (Shares){0}};
}

Operand operand_plain(Analysis *analysis, Kinds kinds)
{
    return (Operand){.type = type_plain(&analysis->types, kinds)};
}

Operand operand_join(Analysis *analysis, Operand a, Operand b)
{
    return (Operand){type_join(&analysis->types, a.type, b.type),
                     shares_join(&analysis->arena, a.shares, b.shares)};
}

Operand operand_element(Analysis *analysis, Operand container)
{
    return operand_of(type_element(container.type),
                      shares_of_item(&analysis->arena, container.shares, ANY_ITEM));
}

/* A list's items may move, so only a tuple's or a dict's are told apart. */
static uint32_t item_of_field(Kinds kinds, uint32_t field)
{
    return kinds & MAY_LIST || field > MOST_FIELDS ? ANY_ITEM : field;
}

Operand operand_item(Analysis *analysis, Operand container, uint32_t field)
{
    return operand_of(type_item(&analysis->types, container.type, field),
                      shares_of_item(&analysis->arena, container.shares,
                                     item_of_field(kinds_of(container.type), field)));
}

Operand operand_container(Analysis *analysis, Kinds kinds, Operand element)
{
    return operand_of(type_container(&analysis->types, kinds, element.type),
                      shares_as_item(&analysis->arena, element.shares, ANY_ITEM));
}

Operand operand_dict(Analysis *analysis, Kinds kinds, Operand key, Operand value)
{
    return operand_of(type_dict(&analysis->types, kinds, key.type, value.type),
                      shares_as_item(&analysis->arena, value.shares, ANY_ITEM));
}

Operand operand_record(Analysis *analysis, Kinds kinds, const Operand *fields,
                       const uint64_t *labels, size_t count)
{
    Arena *arena = &analysis->arena;
    const Type **types = ARENA_NEW(arena, const Type *, count);
    Shares shares = {0};

    for (size_t i = 0; i < count; i++) {
        uint32_t item = count <= MOST_FIELDS ? item_of_field(kinds, (uint32_t)i + 1) : ANY_ITEM;
        types[i] = fields[i].type;
        shares = shares_collect(arena, shares, shares_as_item(arena, fields[i].shares, item));
    }
    return operand_of(type_record(&analysis->types, kinds, types, labels, count), shares);
}

Operand operand_copy(Analysis *analysis, Operand container, Kinds dropped, Kinds added)
{
    const Type *type = type_change_kinds(&analysis->types, container.type, dropped, added);

    return operand_of(type, shares_of_copy(&analysis->arena, container.shares));
}

Operand operand_view(Analysis *analysis, Kinds kinds, Operand element, Operand source)
{
    Operand view = operand_container(analysis, kinds, element);

    view.shares =
        shares_join(&analysis->arena, view.shares, shares_of_view(&analysis->arena, source.shares));
    return view;
}

Operand with_repeated_items(Analysis *analysis, Operand container, Operand item)
{
    if (item.type && item.type->shareable)
        container.shares = shares_add(&analysis->arena, container.shares, SHARE_OF_REPEATED_ITEMS);
    return container;
}

Operand operand_site(Analysis *analysis, Kinds kinds, const Node *node)
{
    uint32_t site = 0;

    while (site < analysis->site_count && analysis->sites[site].node != node)
        site++;
    if (site == MOST_SITES)
        return operand_plain(analysis, MAY_UNKNOWN);
    if (site == analysis->site_count)
        analysis->sites[analysis->site_count++].node = node;
    return (Operand){
        .type = type_make(&analysis->types, (Type){.kinds = kinds, .sites = (uint64_t)1 << site})};
}

void learn_type(Analysis *analysis, const Type **known, const Type *more)
{
    const Type *joined = type_join(&analysis->types, *known, more);

    analysis->learnt |= joined != *known;
    *known = joined;
}
