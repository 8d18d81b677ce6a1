/* The block writes that are possible in a configuration, in the order in which to try them: larger
 * blocks first, and of those the ones with the victim. */
#ifndef COVERUP_HUNT_BLOCK_ORDER_H
#define COVERUP_HUNT_BLOCK_ORDER_H

#include <stdbool.h>
#include <stdint.h>

/* Bit i stands for runner i, and runner 0 is the victim. */
typedef uint32_t RunnerSet;

/* Starts as {.size = the number of runners}. */
typedef struct {
    RunnerSet block; /* the present one */
    uint32_t last;   /* its member that writes last */

    uint32_t size;
    bool without_victim;
    uint32_t group;
    uint64_t subset; /* of the group's members, as bits by their rank in it; 0 before the first */
} BlockOrder;

/* Goes on to the next block and last writer, if there is one. Each group is those who cover one
 * register, and the groups must be the same in every call. */
bool block_order_next(BlockOrder *order, const RunnerSet *groups, uint32_t count);

#endif
