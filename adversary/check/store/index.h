/* A hash table of the numbers of items that are stored elsewhere. A slot has 32 bits: the number
 * plus 1, and in the bits left over a part of the hash. So a match only says which item to compare.
 */
#ifndef COVERUP_CHECK_INDEX_H
#define COVERUP_CHECK_INDEX_H

#include "adversary/check/store/pipeline.h"
#include "support/budget.h"

#define NOT_FOUND UINT32_MAX

/* Starts as {0}, and needs index_grow before any search. */
typedef struct {
    uint32_t *slots;
    uint32_t size, capacity; /* in slots, and in items */
    uint32_t hash_mask;      /* the bits of a slot that come from the hash */
} Index;

void index_free(Index *index);

static inline uint32_t index_home(const Index *index, uint64_t hash)
{
    return (uint32_t)((hash >> 32) * index->size >> 32);
}

static inline uint32_t index_after(const Index *index, uint32_t slot)
{
    return slot + 1 == index->size ? 0 : slot + 1;
}

/* Moves `slot` on until it is free or matches the hash. Returns its number, or NOT_FOUND. */
static inline uint32_t index_probe(const Index *index, uint32_t *slot, uint64_t hash)
{
    uint32_t at = *slot, entry;

    while ((entry = published(&index->slots[at])) && (entry ^ (uint32_t)hash) & index->hash_mask)
        at = index_after(index, at);
    *slot = at;
    return (entry & ~index->hash_mask) - 1;
}

static inline void index_put(Index *index, uint32_t slot, uint64_t hash, uint32_t number)
{
    publish(&index->slots[slot], ((uint32_t)hash & index->hash_mask) | (number + 1));
}

/* Fills in the hashes of `count` items, from number `first` on. */
typedef void Hasher(const void *items, uint32_t first, uint32_t count, uint64_t *hashes);

/* Makes room for more than the `count` items that there are. It is made again from them, so that
 * the old table and the new one are never in memory together. After a failure it is good only for
 * index_free. */
bool index_grow(Index *index, uint32_t count, Hasher *hasher, const void *items, Budget *budget,
                Error *error);

#endif
