#include "adversary/check/store/blocks.h"

#include "adversary/check/store/pipeline.h"

/* Large, for huge pages; but a small share of the budget, since a block counts as soon as begun. */
enum { MOST_BLOCK_BYTES = 8 << 20, BLOCKS_IN_BUDGET = 256 };

Blocks blocks_new(size_t element_size, const Budget *budget)
{
    size_t share = budget->max_memory / BLOCKS_IN_BUDGET;
    size_t bytes = budget->max_memory && share < MOST_BLOCK_BYTES ? share : MOST_BLOCK_BYTES;
    Blocks blocks = {.element_size = element_size};

    while (element_size << (blocks.shift + 1) <= bytes)
        blocks.shift++;
    return blocks;
}

void blocks_free(Blocks *blocks)
{
    for (size_t i = 0; i < blocks->block_count; i++)
        release_pages(blocks->blocks[i], blocks->element_size << blocks->shift);
    release(blocks->blocks);
    *blocks = (Blocks){0};
}

void *afford_pages(uint64_t bytes, const Budget *budget, Error *error)
{
    size_t size = bytes < SIZE_MAX / 2 ? (size_t)bytes : SIZE_MAX / 2;

    if (!budget_afford(budget, size, error))
        return NULL;
    void *pages = size == bytes ? allocate_pages(size) : NULL;
    if (!pages)
        error_set(error, ERROR_BUDGET, "the system ran out of memory");
    return pages;
}

bool blocks_grow(Blocks *blocks, const Budget *budget, Error *error)
{
    pipeline_exclude();
    RESERVE(blocks->blocks, blocks->block_capacity, blocks->block_count + 1);
    char *block = afford_pages(blocks->element_size << blocks->shift, budget, error);

    if (block)
        blocks->blocks[blocks->block_count++] = block;
    return block != NULL;
}
