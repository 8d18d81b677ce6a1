#include "adversary/check/state/items.h"

#include "support/allocate.h"

#include <string.h>

enum { VALUE_KEY_WORDS = 2 };

static void mark_items(Heap *heap, const void *owner)
{
    const Items *items = owner;

    for (size_t item = 1; item < items->count; item++)
        heap_mark(heap, &items->all[item].value, 1);
}

void items_init(Items *items, Automaton *automaton)
{
    *items = (Items){.automaton = automaton,
                     .series = automaton->processes * (automaton->uses_tags ? 2 : 1),
                     .count = 1,
                     .by_value = {.width = VALUE_KEY_WORDS}};
    items->field_bits = 64 / items->series;
    for (uint32_t series = 0; items->field_bits && series < items->series; series++) {
        items->field_ones |= (uint64_t)1 << series * items->field_bits;
        items->field_tops |= (uint64_t)1 << ((series + 1) * items->field_bits - 1);
    }
    heap_add_roots(automaton->heap, &items->roots, mark_items, items);
}

void items_free(Items *items)
{
    heap_remove_roots(&items->roots);
    release(items->all);
    release(items->masks);
    map_free(&items->by_value);
}

size_t items_next_bytes(const Items *items)
{
    return map_next_bytes(&items->by_value) +
           array_next_bytes(items->count, items->capacity,
                            sizeof(Item) + items->series * sizeof *items->masks);
}

static uint64_t summarize(const Items *items, const uint64_t *masks)
{
    uint64_t summary = 0;

    for (uint32_t series = 0; items->field_bits && series < items->series; series++) {
        uint64_t top = (uint64_t)1 << (items->field_bits - 1);

        summary |= (masks[series] < top ? masks[series] : top) << series * items->field_bits;
    }
    return summary;
}

typedef struct {
    const Items *items;
    uint64_t *masks;
    bool overflow;
} StampMasks;

static void note_stamp(void *context, Value atom)
{
    StampMasks *found = context;

    if (value_type(atom) != TYPE_STAMP)
        return;
    uint32_t series = series_of(found->items, value_owner(atom), stamp_kind(atom));
    if (stamp_number(atom) > MOST_LIVE_STAMPS || series >= found->items->series)
        found->overflow = true;
    else
        found->masks[series] |= (uint64_t)1 << (stamp_number(atom) - 1);
}

uint32_t item_of(Items *items, Value value, Error *error)
{
    const uint32_t key[VALUE_KEY_WORDS] = {(uint32_t)value, (uint32_t)(value >> 32)};
    const uint32_t *known = map_find(&items->by_value, key, VALUE_KEY_WORDS);

    if (known)
        return known[0];
    size_t item = items->count;
    RESERVE_SHARED(items->all, items->capacity, item + 1);
    RESERVE_SHARED(items->masks, items->mask_capacity, (item + 1) * items->series);

    StampMasks found = {items, items->masks + item * items->series, false};
    memset(found.masks, 0, items->series * sizeof *found.masks);
    values_visit(items->automaton->heap, &value, 1, note_stamp, &found);
    if (found.overflow) {
        error_set(error, ERROR_BUDGET,
                  "a configuration holds more than %d stamps of one process, which is the limit",
                  MOST_LIVE_STAMPS);
        return 0;
    }
    items->all[items->count++] = (Item){value, summarize(items, found.masks)};
    map_add(&items->by_value, key, (uint32_t)item, 0);
    return (uint32_t)item;
}
