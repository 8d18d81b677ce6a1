#include "algorithms/lang/symmetry/kinds.h"

#include <assert.h>

_Static_assert((KIND_ATOMS ^ KIND_TAINTS ^ KIND_LISTS ^ KIND_SETS ^ KIND_DICTS) == UINT64_MAX,
               "each bit has one meaning");

void kinds_widen(Sites *sites, Kinds *kinds, Kinds more)
{
    sites->changed |= (more & ~*kinds) != 0;
    *kinds |= more;
}

Kinds site_new(Sites *sites, ValueType type)
{
    Kinds range = type == TYPE_LIST ? KIND_LISTS : type == TYPE_SET ? KIND_SETS : KIND_DICTS;

    assert(type >= TYPE_LIST);
    if (!(range & ~sites->taken))
        sites->taken &= ~range;

    Kinds site = (Kinds)1 << __builtin_ctzll(range & ~sites->taken);
    sites->taken |= site;
    return site;
}

static Kinds only_sites(Kinds kinds)
{
    return kinds & (KIND_LISTS | KIND_SETS | KIND_DICTS);
}

Kinds site_fill(Sites *sites, Kinds containers, size_t field, Kinds elements)
{
    assert(field <= EVERY_FIELD);
    containers = only_sites(containers);
    for (Kinds rest = containers; rest; rest &= rest - 1)
        for (size_t i = 0; i < FIELD_COUNT; i++)
            if (field == i || field == EVERY_FIELD)
                kinds_widen(sites, &sites->fields[__builtin_ctzll(rest)][i],
                            elements & ~KIND_TAINTS);
    if (kinds_hold_ids(sites, elements))
        kinds_widen(sites, &sites->with_ids, containers);
    return containers;
}

Kinds kinds_field(const Sites *sites, Kinds containers, size_t field)
{
    Kinds elements = 0;

    for (Kinds rest = only_sites(containers); rest; rest &= rest - 1)
        for (size_t i = 0; i < FIELD_COUNT; i++)
            if (field == i || field == EVERY_FIELD)
                elements |= sites->fields[__builtin_ctzll(rest)][i];

    /* To put a tainted value into a container loses the proof, so no element needs the taint. */
    assert(field <= EVERY_FIELD && !(elements & KIND_TAINTS));
    return elements;
}

Kinds kinds_elements(const Sites *sites, Kinds containers)
{
    return kinds_field(sites, containers & ~KIND_DICTS, EVERY_FIELD) |
           kinds_field(sites, containers & KIND_DICTS, FIELD_KEYS);
}

Kinds kinds_within(const Sites *sites, Kinds kinds)
{
    for (Kinds before = 0; kinds != before;) {
        before = kinds;
        kinds |= kinds_field(sites, kinds, EVERY_FIELD);
    }
    return kinds & ~KIND_TAINTS;
}

bool kinds_hold_ids(const Sites *sites, Kinds kinds)
{
    return !sites->every_order && (kinds & (KIND_ID | KIND_STAMP | sites->with_ids)) != 0;
}

bool kinds_unordered(const Sites *sites, Kinds containers)
{
    if (sites->every_order)
        return (containers & (KIND_SHUFFLED | KIND_SETS | KIND_DICTS)) != 0;
    return (containers & KIND_SHUFFLED) ||
           kinds_hold_ids(sites, kinds_elements(sites, containers & ~KIND_LISTS));
}
