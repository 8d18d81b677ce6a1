/* Expands stored states, and looks their successors up in the store.
 *
 * Any thread does so for a chunk of states, and changes nothing. The caller's thread alone goes
 * through the results in order, and runs the candidate where a table had no answer. So no result
 * depends on the number of threads, or on their pace. */
#ifndef COVERUP_BATCH_H
#define COVERUP_BATCH_H

#include "adversary/check/search/expand.h"
#include "adversary/check/store/store.h"

enum { BATCH_STATES = 8192 };

/* Successors of one state, in order. The lookups may be older than the latest additions. */
typedef struct {
    uint32_t source, count;
    bool last; /* of that state's */
    const Part *states;
    const Label *labels;
    const Lookup *lookups;
} Successors;

typedef struct {
    /* Is called for each state in turn, at least once. It may add to the store. */
    bool (*visit)(void *context, const Successors *successors);
    void (*set_status)(void *context); /* for the progress line; may be NULL */
    void *context;
    const Restriction *restrictions; /* one for each state; may be NULL */
} Visitor;

typedef struct Batch Batch;

/* `threads` is 0 for one on each CPU. */
Batch *batch_new(Model *model, const Store *store, uint32_t threads, Error *error);
void batch_free(Batch *batch); /* accepts NULL */

/* For at most BATCH_STATES states. `finished` is set to how many have been visited whole. */
Result batch_visit(Batch *batch, const uint32_t *numbers, uint32_t count, const Visitor *visitor,
                   uint32_t *finished);

/* After AT_FAULT or an ERROR_CANDIDATE, it holds the move that was at fault. */
const Expander *batch_expander(const Batch *batch);

#endif
