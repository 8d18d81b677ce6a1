#include "adversary/check/store/tuples.h"

#include <string.h>

Tuples tuples_new(uint32_t width, const Budget *budget)
{
    return (Tuples){.width = width, .rows = blocks_new(width * sizeof(uint32_t), budget)};
}

void tuples_free(Tuples *tuples)
{
    blocks_free(&tuples->rows);
    index_free(&tuples->index);
}

static void hash_tuples(const void *items, uint32_t first, uint32_t count, uint64_t *hashes)
{
    const Tuples *tuples = items;

    for (uint32_t i = 0; i < count; i++)
        hashes[i] = hash_words(tuples_at(tuples, first + i), tuples->width);
}

bool tuples_make_index(Tuples *tuples, Budget *budget, Error *error)
{
    return index_grow(&tuples->index, (uint32_t)tuples->rows.count, hash_tuples, tuples, budget,
                      error);
}

uint32_t tuples_add(Tuples *tuples, const uint32_t *tuple, Budget *budget, Error *error)
{
    if (tuples->rows.count == tuples->index.capacity && !tuples_make_index(tuples, budget, error))
        return NOT_FOUND;

    uint64_t hash = hash_words(tuple, tuples->width);
    uint32_t slot = index_home(&tuples->index, hash);
    uint32_t number = tuples_seek(tuples, tuple, hash, &slot);
    if (number != NOT_FOUND)
        return number;

    uint32_t *row = blocks_add(&tuples->rows, budget, error);
    if (!row)
        return NOT_FOUND;
    memcpy(row, tuple, tuples->rows.element_size);
    number = (uint32_t)tuples->rows.count - 1;
    index_put(&tuples->index, slot, hash, number);
    return number;
}
