/* Looks for a loop that breaks a progress condition, among the states expanded so far. */
#ifndef COVERUP_CYCLES_H
#define COVERUP_CYCLES_H

#include "adversary/check/loops/trim.h"

/* Where loops must be fair, a set of processes is one word. */
enum { MOST_FAIR_PROCESSES = 32 };

typedef struct {
    uint32_t target;
    Label label;
} Move;

/* Moves that lead from `start` back to it, though perhaps with the processes renamed. It starts as
 * {0}. */
typedef struct {
    uint32_t start;
    uint32_t
        victim; /* by its name in `start`; it steps, and ends no operation in however many laps */
    Move *moves;
    size_t count, capacity;
} Cycle;

/* The search for one condition. It starts as {0}, and can go on after a budget has ended. */
typedef struct {
    const Space *space; /* NULL until it begins */
    Progress progress;
    Assignments assignments;
    uint32_t assignments_done;
    Sweep sweep;
    bool trimmed; /* so the sweep's `kept` has the nodes to search */

    /* By kept node, as in Pearce's form of Tarjan's algorithm: 0 before its visit; then the least
     * order that it is known to reach; at last its component, counted down from the top. */
    uint32_t *ranks;
    uint32_t *kept_before; /* by word of `kept` */
    uint32_t kept_count, next_order, next_component;
    Blocks frames, edges, waiting;
    uint64_t visits;
    uint32_t start;      /* the earliest kept node that is known to begin a cycle, or NOT_FOUND */
    uint32_t assignment; /* of the node whose edges are being listed */
} LoopSearch;

void loop_search_begin(LoopSearch *search, const Space *space, Progress progress);
void loop_search_free(LoopSearch *search); /* leaves {0} */

/* For one that is trimmed: makes `ranks`, with no node visited. */
bool loop_search_number_nodes(LoopSearch *search);

/* Finds a short cycle that breaks the condition, or leaves `cycle` empty. False, with the space's
 * Error, if a budget ends. */
bool find_cycle(LoopSearch *search, Cycle *cycle);

#endif
