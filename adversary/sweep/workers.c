#include "adversary/sweep/workers.h"

#include "adversary/sweep/measure.h"
#include "adversary/sweep/pool.h"
#include "adversary/sweep/store.h"

#include <unistd.h>

static bool is_stored(void *context, size_t job)
{
    Sweep *sweep = context;
    Error not_there;

    return sweep->cells[job].finished || store_gather(sweep, &sweep->cells[job], &not_there);
}

static bool measure(void *context, size_t job, Error *error)
{
    const Sweep *sweep = context;

    /* The lock must not outlast the parent, even for the moment that a worker takes to end. */
    if (sweep->locked)
        close(sweep->lock);
    return cell_measure(sweep, &sweep->cells[job], error);
}

/* A folder that cannot be written ends the sweep. A cell that runs out of memory does not. */
static bool gather(void *context, size_t job, const Error *failure, Error *error)
{
    Sweep *sweep = context;
    Error unreadable = {0};
    Text name = {0};

    if (!failure && store_gather(sweep, &sweep->cells[job], &unreadable))
        return true;
    bool ends_sweep = failure && failure->kind == ERROR_INPUT;
    cell_describe(&name, sweep, &sweep->cells[job]);
    error_set(error, ends_sweep ? ERROR_INPUT : ERROR_BUDGET,
              "the cell %s was not finished: %.3500s", name.data,
              failure ? failure->message : unreadable.message);
    text_free(&name);
    return !ends_sweep;
}

bool sweep_work(Sweep *sweep, uint32_t jobs, Error *error)
{
    Jobs cells = {.count = sweep->cell_count,
                  .at_a_time = jobs,
                  .verb = "sweeping",
                  .noun = "cells",
                  .context = sweep,
                  .is_done = is_stored,
                  .perform = measure,
                  .gather = gather};

    /* GNU parallel too runs one command for each CPU, unless it is told another number. */
    if (sweep->shares_memory)
        sweep->budget.max_memory /=
            jobs < sweep->cell_count || sweep->one_of_many ? jobs : sweep->cell_count;
    pool_run(&cells, &sweep->budget, error);
    for (size_t i = 0; i < sweep->cell_count; i++)
        if (!sweep->cells[i].finished)
            return false;
    return true;
}
