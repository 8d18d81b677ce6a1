/* An array of pairs of numbers, packed into as few bits as the numbers so far need. */
#ifndef COVERUP_CHECK_PAIRS_H
#define COVERUP_CHECK_PAIRS_H

#include "adversary/check/store/blocks.h"

enum { PAGE_PAIRS = 1 << 15 };

/* The pairs of a page all have the same layout. */
typedef struct {
    uint32_t first_word;
    uint8_t bits, low_bits; /* of a pair, and of its first number */
} PairPage;

typedef struct {
    uint32_t count;
    uint32_t bounds[2]; /* above all the first numbers, and all the second */
    PairPage *pages;
    size_t page_capacity;
    Blocks words; /* uint64_t */
} Pairs;

Pairs pairs_new(const Budget *budget);
void pairs_free(Pairs *pairs);

/* Each number may be at most 1 more than the greatest before it in its place, and starts at 0. */
bool pairs_add(Pairs *pairs, const uint32_t pair[2], const Budget *budget, Error *error);

/* Where the pair begins. `shift` is set to its first bit in that word. */
static inline size_t pairs_locate(const Pairs *pairs, uint32_t number, unsigned *shift)
{
    PairPage page = pairs->pages[number / PAGE_PAIRS];
    uint32_t bit = number % PAGE_PAIRS * page.bits;

    *shift = bit % 64;
    return (size_t)page.first_word + bit / 64;
}

static inline void pairs_prefetch(const Pairs *pairs, uint32_t number)
{
    unsigned shift;
    const uint64_t *word = blocks_at(&pairs->words, pairs_locate(pairs, number, &shift));

    __builtin_prefetch(word);
    __builtin_prefetch(word + 1);
}

static inline void pairs_get(const Pairs *pairs, uint32_t number, uint32_t pair[2])
{
    PairPage page = pairs->pages[number / PAGE_PAIRS];
    unsigned shift;
    size_t word = pairs_locate(pairs, number, &shift);
    uint64_t low =
        __atomic_load_n((const uint64_t *)blocks_at(&pairs->words, word), __ATOMIC_RELAXED);
    uint64_t high =
        __atomic_load_n((const uint64_t *)blocks_at(&pairs->words, word + 1), __ATOMIC_RELAXED);
    uint64_t packed = (low >> shift | high << 1 << (63 - shift)) & UINT64_MAX >> (64 - page.bits);

    pair[0] = (uint32_t)(packed & (((uint64_t)1 << page.low_bits) - 1));
    pair[1] = (uint32_t)(packed >> page.low_bits);
}

#endif
