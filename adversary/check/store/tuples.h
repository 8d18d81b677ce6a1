/* Arrays of words, all of one length, each stored once and numbered from 0. */
#ifndef COVERUP_CHECK_TUPLES_H
#define COVERUP_CHECK_TUPLES_H

#include "adversary/check/store/blocks.h"
#include "adversary/check/store/hash.h"
#include "adversary/check/store/index.h"

typedef struct {
    uint32_t width;
    Blocks rows;
    Index index;
} Tuples;

Tuples tuples_new(uint32_t width, const Budget *budget);
void tuples_free(Tuples *tuples);

static inline const uint32_t *tuples_at(const Tuples *tuples, uint32_t number)
{
    return blocks_at(&tuples->rows, number);
}

/* Searches from `slot`, and leaves it where the tuple is or would go. There must be some tuple. */
static inline uint32_t tuples_seek(const Tuples *tuples, const uint32_t *tuple, uint64_t hash,
                                   uint32_t *slot)
{
    for (;; *slot = index_after(&tuples->index, *slot)) {
        uint32_t number = index_probe(&tuples->index, slot, hash);

        if (number == NOT_FOUND || same_words(tuples_at(tuples, number), tuple, tuples->width))
            return number;
    }
}

/* The tuple's number, or NOT_FOUND. */
static inline uint32_t tuples_find(const Tuples *tuples, const uint32_t *tuple)
{
    uint64_t hash = hash_words(tuple, tuples->width);
    uint32_t slot = index_home(&tuples->index, hash);

    return tuples->index.slots ? tuples_seek(tuples, tuple, hash, &slot) : NOT_FOUND;
}

/* Makes the index anew, with room for one tuple more. */
bool tuples_make_index(Tuples *tuples, Budget *budget, Error *error);

/* The tuple's number, new or old; or NOT_FOUND if a budget ends. */
uint32_t tuples_add(Tuples *tuples, const uint32_t *tuple, Budget *budget, Error *error);

#endif
