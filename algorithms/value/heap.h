/* Where values live. A heap belongs to one thread.
 *
 * Values are collected only inside heap_poll, which automata call while they run. So a Value held
 * across a step must be reachable from a registered Roots; a Configuration registers its own. */
#ifndef COVERUP_HEAP_H
#define COVERUP_HEAP_H

#include "algorithms/value/value.h"

typedef struct Roots {
    void (*mark)(Heap *heap, const void *owner); /* calls heap_mark on all that the owner holds */
    const void *owner;
    struct Roots *previous, *next;
} Roots;

Heap *heap_new(void);
void heap_free(Heap *heap);

/* `roots` must stay where it is until it is removed. */
void heap_add_roots(Heap *heap, Roots *roots, void (*mark)(Heap *, const void *),
                    const void *owner);
void heap_remove_roots(Roots *roots);
void heap_mark(Heap *heap, const Value *values, size_t count);

/* Collects if enough has been allocated since the last time. Cheap otherwise. */
void heap_poll(Heap *heap);

/* Nothing is collected between these two, so the values in hand need no roots. They nest. */
void heap_pause(Heap *heap);
void heap_resume(Heap *heap);

/* Makes every poll collect, so that tests find values that lack a root. */
void heap_stress(Heap *heap);

/* The items of a container, with its label. */
static inline uint32_t object_span(const Object *object)
{
    return object->count + object->labelled;
}

/* A number for a new walk. */
uint64_t heap_begin_walk(Heap *heap);

#endif
