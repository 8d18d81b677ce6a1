/* A turn with each series of its stamps numbered 1, 2, ... That is all that a plug-in is ever
 * shown, so it cannot tell two configurations apart that renumbering makes equal. */
#ifndef COVERUP_PLUGIN_RANKS_H
#define COVERUP_PLUGIN_RANKS_H

#include "algorithms/automaton.h"

/* The distinct stamps that a turn is given, both lists sorted. Starts as {0}. */
typedef struct {
    Value *real, *ranked;
    size_t count, capacity, ranked_capacity;
    uint64_t real_tags, ranked_tags; /* the process's count of tags before the turn */
} Ranks;

void ranks_apply(Ranks *ranks, Heap *heap, Transition *before);

/* Gives the outcome of that turn its real numbers, those of its fresh tags too. */
void ranks_undo(Ranks *ranks, Heap *heap, Transition *after);
void ranks_free(Ranks *ranks);

#endif
