#include "adversary/proof/watch.h"

#include "adversary/verdict.h"
#include "support/allocate.h"

#include <assert.h>

/* Most runs arrive within a few steps, and need no copy at all. */
enum { FIRST_MARKED_LOOK = 4, LAPS_SINCE_MARK = 2 };

/* What the lap proof may spend beyond the effort of the run itself. */
enum { SPARE_EFFORT = 10000000 };

static Outcome starve(Adversary *adversary, const Watch *watch, size_t start, Schedule loop,
                      Growth growth)
{
    Progress activity = loop_activity(&loop);

    assert(activity.finishers < activity.runners);
    assert(loop_neglected(adversary->run.now, &loop) == NOBODY);
    adversary->report->witness = (Witness){.prefix = whole_schedule(adversary, start),
                                           .loop = schedule_copy(&loop),
                                           .victim = watch->victim,
                                           .growth = growth};
    adversary->report->verdict = loop_verdict(&adversary->automaton->interface, &loop);
    adversary->story->failure = watch->failure;
    adversary->story->culprit = watch->victim;
    return REFUTED;
}

static Outcome starve_by_repeat(Adversary *adversary, const Watch *watch, size_t start)
{
    size_t length = adversary->run.steps.count - start;

    /* A budget that ends now only leaves the prefix longer. */
    if (!run_find_first_lap(&adversary->run, &start, adversary->error) &&
        adversary->error->kind != ERROR_BUDGET)
        return STOPPED;
    Schedule loop = {.steps = adversary->run.steps.steps + start, .count = length};
    return starve(adversary, watch, start, loop, (Growth){0});
}

/* If the loop is sure to outlast the allowance, following it would only end in the same dilemma. */
static Outcome stop_if_out_of_reach(Adversary *adversary, uint64_t sure_laps, size_t lap_length)
{
    if (!stages_give_dilemma(adversary->report) ||
        sure_laps <= adversary->allowance / lap_length + 1)
        return PROCEED;
    adversary->beyond_allowance = true;
    return STOP(adversary, ERROR_BUDGET, "the last move would outlast the limit on steps");
}

/* The steps since the last mark must hold two laps. A loop that closes has then nearly always done
 * so, and only candidates that grow pay for the proof. */
static Outcome try_lap_proof(Adversary *adversary, Watch *watch, size_t since)
{
    Period period = run_period(&adversary->run, since, LAPS_SINCE_MARK);
    Witness found;

    if (period.length == 0 || period.start > since)
        return PROCEED;
    if (!watch->attempts)
        watch->attempts = NEW(LapAttempts, 1);

    /* A proof that fails late would fail as late again, so the run gets at least equal effort. */
    if (watch->attempts->effort > search_effort(adversary->automaton) + SPARE_EFFORT)
        return PROCEED;
    LapOutcome outcome =
        laps_prove_run(watch->attempts, &adversary->run, period, &found, adversary->error);
    if (outcome == LAP_UNKNOWN)
        return stop_if_out_of_reach(adversary, watch->attempts->sure_laps, period.length);
    if (outcome != LAP_PROVED)
        return outcome == LAP_STOPPED ? STOPPED : PROCEED;
    starve(adversary, watch, found.prefix.count, found.loop, growth_copy(&found.growth));
    witness_free(&found);
    return REFUTED;
}

Outcome watch_look(Adversary *adversary, Watch *watch)
{
    const Checkpoint *latest =
        watch->marked > 0 ? &watch->marks[(watch->marked - 1) % GROWTH_SAMPLES] : NULL;

    if (latest && run_is_back_at(&adversary->run, latest, watch->victim))
        return starve_by_repeat(adversary, watch, latest->length);
    if (++watch->looks < (uint64_t)FIRST_MARKED_LOOK << watch->marked)
        return PROCEED;
    if (latest)
        TRY(try_lap_proof(adversary, watch, latest->length));
    run_save(&adversary->run, &watch->marks[watch->marked++ % GROWTH_SAMPLES]);
    return PROCEED;
}

void watch_restart(Watch *watch)
{
    watch->looks = watch->marked = 0;
}

static void explain_growth(const Adversary *adversary, const Watch *watch)
{
    /* While a process makes its first pass over the registers, even its position grows. */
    uint64_t warm = 2 * (uint64_t)adversary->automaton->registers;
    const Configuration *samples[GROWTH_SAMPLES];
    size_t count = 0;

    for (size_t i = watch->marked > GROWTH_SAMPLES ? watch->marked - GROWTH_SAMPLES : 0;
         i < watch->marked; i++)
        if ((uint64_t)FIRST_MARKED_LOOK << i >= warm)
            samples[count++] = watch->marks[i % GROWTH_SAMPLES].configuration;
    error_add_growth(adversary->error, samples, count);
    error_add_obstacle(adversary->error, adversary->automaton,
                       watch->attempts ? watch->attempts->obstacle : "");
}

Outcome watch_finish(Adversary *adversary, Watch *watch, Outcome outcome)
{
    if (outcome == STOPPED)
        explain_growth(adversary, watch);
    for (size_t i = 0; i < GROWTH_SAMPLES; i++)
        checkpoint_free(&watch->marks[i]);
    release(watch->attempts);
    return outcome;
}
