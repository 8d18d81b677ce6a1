/* A growing array of values. It is no root. */
#ifndef COVERUP_VALUE_VECTOR_H
#define COVERUP_VALUE_VECTOR_H

#include "algorithms/value/value.h"
#include "support/allocate.h"

/* Starts as {0}. */
typedef struct {
    Value *items;
    size_t count, capacity;
} ValueVector;

static inline void vector_add(ValueVector *vector, Value value)
{
    RESERVE(vector->items, vector->capacity, vector->count + 1);
    vector->items[vector->count++] = value;
}

/* The set of its values. The vector starts again. */
static inline Value vector_take_set(Heap *heap, ValueVector *vector)
{
    Value set = vector->count ? value_set(heap, vector->items, vector->count)
                              : value_container(heap, TYPE_SET, NULL, 0);

    release(vector->items);
    *vector = (ValueVector){0};
    return set;
}

#endif
