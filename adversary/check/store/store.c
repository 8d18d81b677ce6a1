#include "adversary/check/store/store.h"

#include <assert.h>

/* So many states go through each pass of a lookup together. */
enum { GROUP = 64 };

Store store_new(uint32_t width, uint32_t cut, const Budget *budget)
{
    assert(0 < cut && cut < width);
    return (Store){.width = width,
                   .halves = {tuples_new(cut, budget), tuples_new(width - cut, budget)},
                   .states = pairs_new(budget)};
}

void store_free(Store *store)
{
    tuples_free(&store->halves[0]);
    tuples_free(&store->halves[1]);
    pairs_free(&store->states);
    index_free(&store->index);
}

void store_get(const Store *store, const uint32_t *numbers, uint32_t count, uint32_t *states)
{
    uint32_t pair[2];

    for (uint32_t i = 0; i < count; i++) {
        assert(numbers[i] < store_count(store));
        pairs_get(&store->states, numbers[i], pair);
        __builtin_prefetch(tuples_at(&store->halves[0], pair[0]));
        __builtin_prefetch(tuples_at(&store->halves[1], pair[1]));
    }
    for (uint32_t i = 0; i < count; i++) {
        pairs_get(&store->states, numbers[i], pair);
        for (int side = 0; side < 2; side++) {
            uint32_t width = store->halves[side].width;

            copy_words(states, tuples_at(&store->halves[side], pair[side]), width);
            states += width;
        }
    }
}

/* `width` is the half's. Where it is a constant, the loops unroll. */
static inline __attribute__((always_inline)) void
find_halves_of_width(const Store *store, int side, uint32_t width, const uint32_t *states,
                     uint32_t count, Lookup *lookups)
{
    Tuples tuples = store->halves[side]; /* a copy, which no write to `lookups` can change */
    const uint32_t *halves = states + (side ? store->halves[0].width : 0);
    size_t stride = store->width;
    uint64_t hashes[GROUP];
    uint32_t slots[GROUP];

    tuples.width = width;
    tuples.rows.element_size = width * sizeof *halves;
    for (uint32_t i = 0; i < count; i++) {
        hashes[i] = hash_words(halves + i * stride, width);
        slots[i] = index_home(&tuples.index, hashes[i]);
        __builtin_prefetch(&tuples.index.slots[slots[i]]);
    }
    for (uint32_t i = 0; i < count; i++) {
        uint32_t number = index_probe(&tuples.index, &slots[i], hashes[i]);

        if (number == NOT_FOUND)
            continue;
        __builtin_prefetch(tuples_at(&tuples, number));
        __builtin_prefetch(tuples_at(&tuples, number) + width - 1);
    }
    for (uint32_t i = 0; i < count; i++)
        lookups[i].halves[side] = tuples_seek(&tuples, halves + i * stride, hashes[i], &slots[i]);
}

static void find_halves(const Store *store, int side, const uint32_t *states, uint32_t count,
                        Lookup *lookups)
{
    uint32_t width = store->halves[side].width;

    if (width == 2)
        find_halves_of_width(store, side, 2, states, count, lookups);
    else if (width == 3)
        find_halves_of_width(store, side, 3, states, count, lookups);
    else if (width == 4)
        find_halves_of_width(store, side, 4, states, count, lookups);
    else if (width == 5)
        find_halves_of_width(store, side, 5, states, count, lookups);
    else
        find_halves_of_width(store, side, width, states, count, lookups);
}

/* Searches from the lookup's slot, and leaves that where the state is or would go. */
static inline uint32_t seek(const Store *store, Lookup *lookup, uint64_t hash)
{
    for (;; lookup->slot = index_after(&store->index, lookup->slot)) {
        uint32_t number = index_probe(&store->index, &lookup->slot, hash), pair[2];

        if (number == NOT_FOUND)
            return number;
        pairs_get(&store->states, number, pair);
        if (same_words(pair, lookup->halves, 2))
            return number;
    }
}

/* A half that was not found makes a pair that no state has. */
static void find_pairs(const Store *store, uint32_t count, Lookup *lookups)
{
    uint64_t hashes[GROUP];

    for (uint32_t i = 0; i < count; i++) {
        hashes[i] = hash_words(lookups[i].halves, 2);
        lookups[i].slot = index_home(&store->index, hashes[i]);
        lookups[i].index_size = store->index.size;
        __builtin_prefetch(&store->index.slots[lookups[i].slot]);
    }
    for (uint32_t i = 0; i < count; i++) {
        uint32_t number = index_probe(&store->index, &lookups[i].slot, hashes[i]);

        if (number != NOT_FOUND)
            pairs_prefetch(&store->states, number);
    }
    for (uint32_t i = 0; i < count; i++)
        lookups[i].number = seek(store, &lookups[i], hashes[i]);
}

void store_find(const Store *store, const uint32_t *states, uint32_t count, Lookup *lookups)
{
    assert(store_count(store) > 0);
    for (uint32_t first = 0; first < count; first += GROUP) {
        uint32_t group = count - first < GROUP ? count - first : GROUP;

        for (int side = 0; side < 2; side++)
            find_halves(store, side, states + (size_t)first * store->width, group, lookups + first);
        find_pairs(store, group, lookups + first);
    }
}

void store_prefetch(const Store *store, const Lookup *lookups, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (lookups[i].number == NOT_FOUND)
            __builtin_prefetch(&store->index.slots[lookups[i].slot], 1);
}

static void hash_states(const void *items, uint32_t first, uint32_t count, uint64_t *hashes)
{
    uint32_t pair[2];

    for (uint32_t i = 0; i < count; i++) {
        pairs_get(items, first + i, pair);
        hashes[i] = hash_words(pair, 2);
    }
}

bool store_make_indexes(Store *store, Budget *budget, Error *error)
{
    return tuples_make_index(&store->halves[0], budget, error) &&
           tuples_make_index(&store->halves[1], budget, error) &&
           index_grow(&store->index, store_count(store), hash_states, &store->states, budget,
                      error);
}

uint32_t store_add(Store *store, const uint32_t *state, Lookup lookup, Budget *budget, Error *error)
{
    for (int side = 0; side < 2; side++) {
        if (lookup.halves[side] != NOT_FOUND)
            continue;
        lookup.halves[side] = tuples_add(
            &store->halves[side], state + (side ? store->halves[0].width : 0), budget, error);
        lookup.index_size = 0;
        if (lookup.halves[side] == NOT_FOUND)
            return NOT_FOUND;
    }
    if (store_count(store) == store->index.capacity &&
        !index_grow(&store->index, store_count(store), hash_states, &store->states, budget, error))
        return NOT_FOUND;

    uint64_t hash = hash_words(lookup.halves, 2);
    if (lookup.index_size != store->index.size)
        lookup.slot = index_home(&store->index, hash);
    uint32_t number = seek(store, &lookup, hash);
    if (number != NOT_FOUND || !pairs_add(&store->states, lookup.halves, budget, error))
        return number;
    index_put(&store->index, lookup.slot, hash, store_count(store) - 1);
    return store_count(store) - 1;
}
