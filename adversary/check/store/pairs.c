#include "adversary/check/store/pairs.h"

#include "adversary/check/store/pipeline.h"

#include <assert.h>

Pairs pairs_new(const Budget *budget)
{
    return (Pairs){.words = blocks_new(sizeof(uint64_t), budget)};
}

void pairs_free(Pairs *pairs)
{
    release(pairs->pages);
    blocks_free(&pairs->words);
    *pairs = (Pairs){0};
}

/* Enough for any number of the coming page. */
static uint8_t bits_needed(uint32_t bound)
{
    return (uint8_t)(32 - __builtin_clz(bound + PAGE_PAIRS - 1));
}

static void add_page(Pairs *pairs)
{
    size_t index = pairs->count / PAGE_PAIRS;
    PairPage last = index ? pairs->pages[index - 1] : (PairPage){0};
    uint8_t low_bits = bits_needed(pairs->bounds[0]);

    RESERVE_SHARED(pairs->pages, pairs->page_capacity, index + 1);
    pairs->pages[index] = (PairPage){last.first_word + PAGE_PAIRS / 64U * last.bits,
                                     (uint8_t)(low_bits + bits_needed(pairs->bounds[1])), low_bits};
}

/* Other threads may be reading an earlier pair in the same word. */
static void add_bits(uint64_t *word, uint64_t bits)
{
    __atomic_store_n(word, *word | bits, __ATOMIC_RELAXED);
}

bool pairs_add(Pairs *pairs, const uint32_t pair[2], const Budget *budget, Error *error)
{
    unsigned shift;

    if (pairs->count % PAGE_PAIRS == 0)
        add_page(pairs);
    size_t word = pairs_locate(pairs, pairs->count, &shift);
    while (pairs->words.count < word + 2)
        if (!blocks_add(&pairs->words, budget, error))
            return false;

    uint64_t packed = pair[0] | (uint64_t)pair[1]
                                    << pairs->pages[pairs->count / PAGE_PAIRS].low_bits;
    add_bits(blocks_at(&pairs->words, word), packed << shift);
    add_bits(blocks_at(&pairs->words, word + 1), packed >> 1 >> (63 - shift));
    for (int i = 0; i < 2; i++) {
        assert(pair[i] <= pairs->bounds[i]);
        pairs->bounds[i] += pair[i] == pairs->bounds[i];
    }
    pairs->count++;
    return true;
}
