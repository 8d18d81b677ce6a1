/* Does numbered jobs side by side, each in a process of its own, so that one which fails or hangs
 * costs no other. No worker outlives this process, however it ends. */
#ifndef COVERUP_SWEEP_POOL_H
#define COVERUP_SWEEP_POOL_H

#include "support/budget.h"

typedef struct {
    size_t count;
    uint32_t at_a_time;
    double deadline;  /* seconds after which a worker is killed; 0 for never */
    const char *verb; /* for the line of progress: "sweeping" */
    const char *noun; /* "cells" */
    void *context;

    /* Whether the job needs no worker. May be NULL. */
    bool (*is_done)(void *context, size_t job);

    /* In the worker, which leaves its result in files. */
    bool (*perform)(void *context, size_t job, Error *error);

    /* When the worker has ended. `failure` is NULL, or says what went wrong. Returns false to stop
     * all jobs. It is not called for a worker that fails once they have been stopped. */
    bool (*gather)(void *context, size_t job, const Error *failure, Error *error);
} Jobs;

/* False if the jobs were stopped, by `gather` or by the budget's flag for Ctrl-C. Of the budget it
 * uses only that flag and the display of progress. */
bool pool_run(const Jobs *jobs, const Budget *budget, Error *error);

#endif
