#include "confusion/referee/lap/laps.h"

#include "support/allocate.h"

/* The machine's work for all laps, in instructions: a fixed part, and so many first laps. */
enum { LEAST_WORK = 60000000, FIRST_LAPS = 100, WORK_PER_STEP = 40 };

static void mark_laps(Heap *heap, const void *owner)
{
    const Laps *laps = owner;

    heap_mark(heap, laps->configurations, laps->count);
}

static void add_configuration(Laps *laps, Value configuration)
{
    RESERVE(laps->configurations, laps->capacity, laps->count + 1);
    laps->configurations[laps->count++] = configuration;
}

void laps_open(Laps *laps, Driver *driver, const Configuration *start, const Step *loop,
               size_t count)
{
    *laps = (Laps){.driver = driver, .real = configuration_copy(start), .work_limit = LEAST_WORK};
    configuration_stop_judging(laps->real);
    schedule_append(&laps->loop, loop, count);
    heap_add_roots(start->automaton->heap, &laps->roots, mark_laps, laps);
}

void laps_close(Laps *laps)
{
    heap_remove_roots(&laps->roots);
    configuration_free(laps->real);
    schedule_free(&laps->loop);
    release(laps->configurations);
}

static bool take_real_step(Laps *laps, size_t index, Error *error)
{
    Step *listed = &laps->loop.steps[index], step = *listed;
    Judgement judgement;

    if (!configuration_step(laps->real, &step, &judgement, error))
        return false;
    if (laps->count > 1 && step.ends != listed->ends)
        return FAIL(error, ERROR_REJECTED,
                    "p%u %s an operation at step %zu, unlike in the first lap", step.process + 1U,
                    step.ends ? "ends" : "does not end", index + 1);
    listed->ends = step.ends;
    return true;
}

static LapsOutcome take_real_lap(Laps *laps)
{
    Prover *prover = laps->driver->execution.prover;
    Error *error = prover->error;

    for (size_t i = 0; i < laps->loop.count; i++) {
        uint64_t before = prover->budget->work;

        if (!take_real_step(laps, i, error)) {
            if (error->kind == ERROR_BUDGET)
                prover_fail(prover, (Failure){.kind = FAILURE_STOPPED});
            error_set(error, ERROR_REJECTED, "in lap %zu, %s%s", laps->count,
                      error->kind == ERROR_CANDIDATE ? "the candidate fails: " : "",
                      error->message);
            return LAPS_BROKEN;
        }

        uint64_t work = prover->budget->work - before + WORK_PER_STEP;
        laps->work += work;
        laps->work_limit += laps->count == 1 ? FIRST_LAPS * work : 0;
        if (laps->work > laps->work_limit)
            return LAPS_TOO_SLOW;
    }
    add_configuration(laps, configuration_term(prover, laps->real));
    return LAPS_TAKEN;
}

static void take_late_lap(void *context)
{
    Laps *laps = context;

    add_configuration(
        laps, take_lap(laps->driver, laps_ago(laps, 0), laps->loop.steps, laps->loop.count));
}

static LapsOutcome take_one(Laps *laps)
{
    Prover *prover = laps->driver->execution.prover;

    if (laps->real)
        return take_real_lap(laps);
    if (prover_try(prover, take_late_lap, laps))
        return LAPS_TAKEN;
    if (prover->failure.kind >= FAILURE_WORK)
        prover_fail(prover, prover->failure);
    return LAPS_LOST;
}

LapsOutcome laps_take(Laps *laps, size_t count)
{
    LapsOutcome outcome = LAPS_TAKEN;

    if (laps->count == 0)
        add_configuration(laps, configuration_term(laps->driver->execution.prover, laps->real));
    for (size_t i = 0; i < count && outcome == LAPS_TAKEN; i++)
        outcome = take_one(laps);
    return outcome;
}

static uint64_t saturated_sum(uint64_t a, uint64_t b)
{
    return a > UINT64_MAX - b ? UINT64_MAX : a + b;
}

void laps_skip(Laps *laps, Value configuration, uint64_t periods, size_t period)
{
    laps->skipped = saturated_sum(laps_total(laps),
                                  periods > UINT64_MAX / period ? UINT64_MAX : periods * period);
    configuration_free(laps->real);
    laps->real = NULL;
    laps->count = 0;
    add_configuration(laps, configuration);
}

uint64_t laps_total(const Laps *laps)
{
    return saturated_sum(laps->skipped, laps->count ? laps->count - 1 : 0);
}
