/* The states that a depth-first search has met, by key. */
#ifndef COVERUP_HUNT_VISITED_H
#define COVERUP_HUNT_VISITED_H

#include "algorithms/value/heap.h"

typedef struct {
    Value key;      /* never VALUE_NONE, which marks a free slot */
    uint32_t depth; /* of its latest visit */
    uint32_t visits;
} Visit;

/* It keeps its keys alive, so it must stay where it is. */
typedef struct {
    Visit *slots;
    size_t size, count;
    Roots roots;
} Visited;

void visited_open(Visited *visited, Heap *heap);
void visited_close(Visited *visited);

/* Adds the key, with no visits, if it is new. The pointer lasts until the next call. */
Visit *visited_find(Visited *visited, Value key);

#endif
