#include "adversary/check/store/index.h"

#include "adversary/check/store/blocks.h"
#include "support/allocate.h"

#include <assert.h>
#include <inttypes.h>

/* A small table doubles and stays sparse, for speed. A large one grows by a quarter. */
enum { FIRST_SLOTS = 1 << 10, LARGE_SLOTS = 1 << 22 };
enum { SMALL_LOAD_PERCENT = 60, LARGE_LOAD_PERCENT = 85 };

/* So many items are fetched ahead of their insertion, and so many go in between two polls. */
enum { GROUP = 64, ITEMS_BETWEEN_POLLS = 1 << 20 };

void index_free(Index *index)
{
    release_pages(index->slots, index->size * sizeof *index->slots);
    *index = (Index){0};
}

static void insert_group(Index *index, uint32_t first, uint32_t count, const uint64_t *hashes)
{
    for (uint32_t i = 0; i < count; i++)
        __builtin_prefetch(&index->slots[index_home(index, hashes[i])], 1);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t slot = index_home(index, hashes[i]);

        while (index->slots[slot])
            slot = index_after(index, slot);
        index_put(index, slot, hashes[i], first + i);
    }
}

static bool refill(Index *index, uint32_t count, Hasher *hasher, const void *items, Budget *budget,
                   Error *error)
{
    uint64_t hashes[GROUP];

    for (uint32_t first = 0; first < count; first += GROUP) {
        uint32_t group = count - first < GROUP ? count - first : GROUP;

        hasher(items, first, group, hashes);
        insert_group(index, first, group, hashes);
        if ((first + GROUP) % ITEMS_BETWEEN_POLLS != 0)
            continue;
        budget_status(budget, "enlarging a table: %" PRIu32 " of %" PRIu32 " entries", first,
                      count);
        if (!budget_poll(budget, error))
            return false;
    }
    return true;
}

static uint64_t capacity_of(uint64_t size)
{
    return size * (size < LARGE_SLOTS ? SMALL_LOAD_PERCENT : LARGE_LOAD_PERCENT) / 100;
}

bool index_grow(Index *index, uint32_t count, Hasher *hasher, const void *items, Budget *budget,
                Error *error)
{
    uint64_t size = FIRST_SLOTS;

    while (capacity_of(size) <= count)
        size = size < LARGE_SLOTS ? 2 * size : size / 4 * 5;
    if (size > UINT32_MAX)
        return FAIL(error, ERROR_BUDGET, "the limit of %" PRIu32 " states was reached", count);
    pipeline_exclude();
    index_free(index);
    index->slots = afford_pages(size * sizeof *index->slots, budget, error);
    if (!index->slots)
        return false;
    index->size = (uint32_t)size;
    index->capacity = (uint32_t)capacity_of(size);
    index->hash_mask = ~(UINT32_MAX >> __builtin_clz(index->capacity));
    assert(count < index->capacity);
    return refill(index, count, hasher, items, budget, error);
}
