/* A breadth-first search of the states, which can pause and go on. For safety the states have a
 * ledger. For progress they need none, which makes them fewer.
 *
 * No move is stored. Whoever needs one expands its state again. */
#ifndef COVERUP_SPACE_H
#define COVERUP_SPACE_H

#include "adversary/check/search/batch.h"

enum { STATES_PER_MILESTONE = 64 };

/* In an entry of `back_moves`. A lower bit p is set if such a move does not need p to finish. */
enum { HAS_BACK_MOVE = 0x80 };

typedef struct {
    Model *model;
    bool for_safety;
    Error *error;
    Store store;
    Batch *batch;
    uint8_t first_renaming; /* that made state 0 normal */

    /* The states before this one have all their successors stored. After AT_FAULT or an
     * ERROR_CANDIDATE, the move at fault leads out of this one. */
    uint32_t expanded;
    uint64_t moves; /* out of that one, so far */

    Blocks milestones; /* uint32_t: the count of states before each 64th was expanded */
    Blocks back_moves; /* uint8_t, for progress: of the back moves that lead to each state */
} Space;

/* With no state yet. `space` must stay where it is. */
void space_init(Space *space, Model *model, bool for_safety, uint32_t threads, Error *error);
void space_free(Space *space); /* also of {0} */

/* Goes on until it is complete or has expanded so many states. */
Result space_explore(Space *space, uint64_t quota);

static inline bool space_is_complete(const Space *space)
{
    return space->expanded > 0 && space->expanded == store_count(&space->store);
}

/* Any other move leads to a later run of BATCH_STATES states, so each cycle has a back move. */
static inline bool is_back_move(uint32_t source, uint32_t target)
{
    return target / BATCH_STATES <= source / BATCH_STATES;
}

/* The state from which this one was first reached is among the STATES_PER_MILESTONE from here. */
uint32_t space_near_parent(const Space *space, uint32_t state);

#endif
