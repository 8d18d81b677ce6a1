/* Rules out most of the graph before the search for cycles, in sweeps that run on all threads.
 *
 * A node is a state with an assignment of roles, and has the moves that the assignment allows. A
 * node on a cycle can be reached from a back move of that cycle. A sweep keeps the nodes that can
 * be reached from some back move, and only their back moves count in the next. */
#ifndef COVERUP_CHECK_TRIM_H
#define COVERUP_CHECK_TRIM_H

#include "adversary/check/loops/roles.h"
#include "adversary/check/search/space.h"

typedef struct {
    uint32_t state, assignment;
} Node;

/* A set of the nodes of the expanded states, one bit for each. */
typedef struct {
    uint64_t *words;
    size_t word_count;
    uint32_t per_state;
} NodeSet;

bool node_set_init(NodeSet *set, const Space *space, uint32_t per_state);

static inline uint64_t node_bit(const NodeSet *set, Node node)
{
    return (uint64_t)node.state * set->per_state + node.assignment;
}

static inline bool node_set_has(const NodeSet *set, Node node)
{
    uint64_t bit = node_bit(set, node);

    return set->words[bit / 64] >> bit % 64 & 1;
}

uint64_t node_set_size(const NodeSet *set);

enum { TASK_SIZE = 48 };

/* Starts as {0}, but for its task. */
typedef struct {
    char task[TASK_SIZE]; /* opens the progress line */
    NodeSet kept;   /* at first the targets of back moves; the sweep adds what follows from them */
    NodeSet next;   /* the targets of the back moves that this sweep meets */
    uint32_t round; /* from 1, once `kept` has those targets */
    uint32_t position; /* the states before it are swept */
    uint64_t targets;  /* how many there were when this round began */
} Sweep;

/* Leaves every node that lies on a cycle in `kept`. It can go on after a budget has ended. */
bool trim(Sweep *sweep, const Space *space, const Assignments *assignments);

/* Frees the sets, and keeps the task. */
void sweep_reset(Sweep *sweep);

#endif
