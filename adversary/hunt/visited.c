#include "adversary/hunt/visited.h"

#include "support/allocate.h"
#include "support/random.h"

#include <assert.h>

enum { FIRST_SIZE = 64 }; /* a power of two */

static void mark_keys(Heap *heap, const void *owner)
{
    const Visited *visited = owner;

    for (size_t i = 0; i < visited->size; i++)
        heap_mark(heap, &visited->slots[i].key, 1);
}

void visited_open(Visited *visited, Heap *heap)
{
    *visited = (Visited){.slots = NEW(Visit, FIRST_SIZE), .size = FIRST_SIZE};
    heap_add_roots(heap, &visited->roots, mark_keys, visited);
}

void visited_close(Visited *visited)
{
    heap_remove_roots(&visited->roots);
    release(visited->slots);
}

static Visit *slot_of(const Visited *visited, Value key)
{
    size_t at = scramble(key) & (visited->size - 1);

    while (visited->slots[at].key != VALUE_NONE && visited->slots[at].key != key)
        at = (at + 1) & (visited->size - 1);
    return &visited->slots[at];
}

static void grow(Visited *visited)
{
    Visit *old = visited->slots;
    size_t old_size = visited->size;

    visited->slots = NEW(Visit, 2 * old_size);
    visited->size *= 2;
    for (size_t i = 0; i < old_size; i++)
        if (old[i].key != VALUE_NONE)
            *slot_of(visited, old[i].key) = old[i];
    release(old);
}

Visit *visited_find(Visited *visited, Value key)
{
    assert(key != VALUE_NONE);
    if (2 * visited->count >= visited->size)
        grow(visited);

    Visit *visit = slot_of(visited, key);
    visited->count += visit->key == VALUE_NONE;
    visit->key = key;
    return visit;
}
