/* A depth-first search over block writes.
 *
 * A covering proof stops a process only where it covers a register, so the search visits only such
 * configurations. A move is a block write: some of those who cover one register write it in turn,
 * and each then runs on alone to its next cover. A process also stops where it has a choice, or
 * only waits. A configuration that is already on the path closes a loop. */
#ifndef COVERUP_HUNT_BLOCKS_H
#define COVERUP_HUNT_BLOCKS_H

#include "adversary/hunt/moves.h"

enum { MOST_BLOCK_RUNNERS = 32 }; /* a set of them is one word */

typedef enum {
    /* The victim is never the last of a block, so nobody sees its updates. */
    BLOCKS_HIDDEN,
    /* The same for a candidate that counts, and so never comes back to a configuration. A path that
     * comes back to the same shape goes before the lap proof. */
    BLOCKS_BY_SHAPE,
    /* The victim may be seen, and an idle process may make any call. */
    BLOCKS_SEEN,
    BLOCK_RULES
} BlockRule;

/* Goes on from where the trial is, until it stops or no move is left. Only the runners move. The
 * first of them is the victim, which must starve by its policy. */
void search_block_writes(Trial *trial, Team runners, BlockRule rule);

#endif
