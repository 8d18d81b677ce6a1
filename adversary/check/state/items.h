/* The values that parts are made of, each numbered once with the stamps that it holds. A process's
 * states may be millions, but the values of its variables are far fewer, and only those stay in
 * the heap. */
#ifndef COVERUP_CHECK_ITEMS_H
#define COVERUP_CHECK_ITEMS_H

#include "adversary/check/store/map.h"
#include "algorithms/automaton.h"

/* A series is one owner's stamps of one kind. Bit k of a mask stands for the one numbered k + 1. */
enum { MOST_LIVE_STAMPS = 64 };

typedef struct {
    Value value;
    uint64_t summary;
} Item;

typedef struct {
    Automaton *automaton;
    uint32_t series;

    /* A summary is all the masks side by side in one word, the first series lowest. The top bit of
     * a field stands for a mask that does not fit below it. */
    uint32_t field_bits; /* 0 if the series are too many */
    uint64_t field_ones, field_tops;

    Item *all;       /* from 1 */
    uint64_t *masks; /* by item, then series */
    size_t count, capacity, mask_capacity;
    WordMap by_value;
    Roots roots;
} Items;

/* `items` must stay where it is. */
void items_init(Items *items, Automaton *automaton);
void items_free(Items *items);

/* The value's number; or 0, with an ERROR_BUDGET, if it has a stamp beyond MOST_LIVE_STAMPS. */
uint32_t item_of(Items *items, Value value, Error *error);

/* What its tables may soon take at once. */
size_t items_next_bytes(const Items *items);

static inline uint32_t series_of(const Items *items, uint32_t owner, StampKind kind)
{
    return kind == STAMP_WRITE ? owner : items->automaton->processes + owner;
}

/* There must be fields. */
static inline uint64_t summary_field(const Items *items, uint64_t summary, uint32_t series)
{
    return summary >> series * items->field_bits & UINT64_MAX >> (64 - items->field_bits);
}

#endif
