/* The states found so far, numbered in that order. A state is cut in two halves, which are far
 * fewer than the states, and is kept as the pair of their numbers (tree compression). Nothing is
 * lost: a hash only says where to look, and never that two states are the same. */
#ifndef COVERUP_STORE_H
#define COVERUP_STORE_H

#include "adversary/check/store/pairs.h"
#include "adversary/check/store/tuples.h"

typedef struct {
    uint32_t width;
    Tuples halves[2];
    Pairs states;
    Index index;
} Store;

/* What store_find learnt of a state, which store_add need not work out again. */
typedef struct {
    uint32_t number; /* these two may be NOT_FOUND */
    uint32_t halves[2];
    uint32_t slot, index_size; /* where the search ended, in an index of this size; or size 0 */
} Lookup;

#define NO_LOOKUP ((Lookup){NOT_FOUND, {NOT_FOUND, NOT_FOUND}, 0, 0})

/* The first half of a state has `cut` of its words. */
Store store_new(uint32_t width, uint32_t cut, const Budget *budget);
void store_free(Store *store);

static inline uint32_t store_count(const Store *store)
{
    return store->states.count;
}

/* Copies out the states with these numbers. */
void store_get(const Store *store, const uint32_t *numbers, uint32_t count, uint32_t *states);

/* Looks up many states at once, so that the waits for memory overlap. There must be some state. */
void store_find(const Store *store, const uint32_t *states, uint32_t count, Lookup *lookups);

/* Fetches what store_add will need for these. */
void store_prefetch(const Store *store, const Lookup *lookups, uint32_t count);

/* The state's number, new or old; or NOT_FOUND if a budget ends, after which only store_get and
 * store_count work. Other states may have been added since the lookup. */
uint32_t store_add(Store *store, const uint32_t *state, Lookup lookup, Budget *budget,
                   Error *error);

/* For a store whose halves and pairs have been read from a checkpoint. */
bool store_make_indexes(Store *store, Budget *budget, Error *error);

#endif
