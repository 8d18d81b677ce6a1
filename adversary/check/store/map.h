/* A hash table from a few words to two. Other threads may read it meanwhile. */
#ifndef COVERUP_CHECK_MAP_H
#define COVERUP_CHECK_MAP_H

#include "adversary/check/store/hash.h"
#include "adversary/check/store/pipeline.h"

/* Starts as {.width}. A row is the two words of an answer, then the key. */
typedef struct {
    uint32_t width;
    uint32_t *rows;
    size_t slots, count;
} WordMap;

enum { MAP_ANSWER_WORDS = 2 };

/* The answer, or NULL. It lasts until the next map_add. `width` is the map's: where it is a
 * constant, the loops unroll. */
static inline const uint32_t *map_find(const WordMap *map, const uint32_t *key, uint32_t width)
{
    if (!map->rows)
        return NULL;
    for (size_t slot = (size_t)hash_words(key, width);; slot++) {
        const uint32_t *row = map->rows + (slot & (map->slots - 1)) * (width + MAP_ANSWER_WORDS);

        if (published(row) == 0)
            return NULL;
        if (same_words(row + MAP_ANSWER_WORDS, key, width))
            return row;
    }
}

static inline void map_prefetch(const WordMap *map, const uint32_t *key, uint32_t width)
{
    size_t slot = (size_t)hash_words(key, width) & (map->slots - 1);

    if (!map->rows)
        return;
    __builtin_prefetch(map->rows + slot * (width + MAP_ANSWER_WORDS));
    __builtin_prefetch(map->rows + (slot + 1) * (width + MAP_ANSWER_WORDS));
}

/* Whether the next map_add would enlarge it. */
static inline bool map_is_full(const WordMap *map)
{
    return map->count >= map->slots / 8 * 5;
}

void map_clear(WordMap *map);

/* The key is new, and `first` is not 0. */
void map_add(WordMap *map, const uint32_t *key, uint32_t first, uint32_t second);

/* What it will allocate when it next grows. */
size_t map_next_bytes(const WordMap *map);
void map_free(WordMap *map);

#endif
