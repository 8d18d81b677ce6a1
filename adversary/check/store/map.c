#include "adversary/check/store/map.h"

#include "support/allocate.h"

#include <string.h>

enum { FIRST_SLOTS = 64 };

static size_t row_words(const WordMap *map)
{
    return (size_t)map->width + MAP_ANSWER_WORDS;
}

static size_t table_bytes(const WordMap *map)
{
    return map->slots * row_words(map) * sizeof *map->rows;
}

static uint32_t *free_row(const WordMap *map, const uint32_t *key)
{
    size_t slot = (size_t)hash_words(key, map->width) & (map->slots - 1);

    while (map->rows[slot * row_words(map)] != 0)
        slot = (slot + 1) & (map->slots - 1);
    return map->rows + slot * row_words(map);
}

static void grow(WordMap *map)
{
    WordMap old = *map;

    pipeline_exclude();
    map->slots = old.slots ? 2 * old.slots : FIRST_SLOTS;
    map->rows = allocate_pages(table_bytes(map));
    if (!map->rows)
        memory_exhausted();
    for (size_t slot = 0; slot < old.slots; slot++) {
        const uint32_t *row = old.rows + slot * row_words(map);

        if (row[0] != 0)
            memcpy(free_row(map, row + MAP_ANSWER_WORDS), row, row_words(map) * sizeof *row);
    }
    map_free(&old);
}

void map_add(WordMap *map, const uint32_t *key, uint32_t first, uint32_t second)
{
    if (map_is_full(map))
        grow(map);
    map->count++;
    uint32_t *row = free_row(map, key);
    row[1] = second;
    memcpy(row + MAP_ANSWER_WORDS, key, map->width * sizeof *key);
    publish(row, first);
}

void map_clear(WordMap *map)
{
    pipeline_exclude();
    memset(map->rows, 0, table_bytes(map));
    map->count = 0;
}

size_t map_next_bytes(const WordMap *map)
{
    return map->count > map->slots / 32 * 19 ? 2 * table_bytes(map) : 0;
}

void map_free(WordMap *map)
{
    release_pages(map->rows, table_bytes(map));
    *map = (WordMap){.width = map->width};
}
