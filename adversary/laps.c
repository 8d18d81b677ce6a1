#include "adversary/laps.h"

#include <assert.h>
#include <stdio.h>

/* In local instructions. `verify` allows any report as much, so every proof passes there. */
enum { MOST_WORK = 1000000000 };

static SavedCounts begin_attempt(const Automaton *automaton)
{
    SavedCounts before = counts_suspend(automaton);

    automaton->budget->max_work = automaton->budget->work + MOST_WORK;
    return before;
}

static LapOutcome end_attempt(LapAttempts *attempts, const Automaton *automaton, SavedCounts before,
                              LapOutcome outcome, const Error *cause, Error *error)
{
    Budget *budget = automaton->budget;
    bool too_long = outcome == LAP_STOPPED && budget->work > budget->max_work;

    attempts->effort += counts_restore(automaton, before);
    if (too_long || (outcome == LAP_UNKNOWN && cause->kind == ERROR_REJECTED))
        snprintf(attempts->obstacle, sizeof attempts->obstacle, "%.500s",
                 too_long ? "its laps take too much computation" : cause->message);
    else if (outcome == LAP_STOPPED)
        *error = *cause;
    return too_long ? LAP_UNKNOWN : outcome;
}

static LapOutcome prove_growth(LapAttempts *attempts, const Configuration *start, Schedule loop,
                               Growth *growth, Error *cause)
{
    assert(loop.count > 0);
    LapOutcome outcome =
        lap_follow(start, loop.steps, loop.count, growth, &attempts->sure_laps, cause);

    if (outcome != LAP_UNKNOWN)
        attempts->sure_laps = 0;
    if (outcome != LAP_PROVED || growth->count > 0)
        return outcome;
    growth_free(growth);
    cause->kind = ERROR_NONE;
    return LAP_UNKNOWN;
}

/* `origin` is NULL for the initial configuration. */
static LapOutcome prove_after_prefix(LapAttempts *attempts, Automaton *automaton,
                                     const Configuration *origin, Witness *witness, Error *error)
{
    SavedCounts before = begin_attempt(automaton);
    Error cause = {0};
    Configuration *start =
        origin ? configuration_copy(origin) : configuration_new(automaton, &cause);
    LapOutcome outcome;

    if (start && configuration_replay(start, witness->prefix.steps, witness->prefix.count, &cause))
        outcome = prove_growth(attempts, start, witness->loop, &witness->growth, &cause);
    else
        outcome = cause.kind == ERROR_BUDGET ? LAP_STOPPED : LAP_BROKEN;
    configuration_free(start);
    return end_attempt(attempts, automaton, before, outcome, &cause, error);
}

LapOutcome laps_prove(LapAttempts *attempts, const Configuration *start, Schedule loop,
                      Growth *growth, Error *error)
{
    SavedCounts before = begin_attempt(start->automaton);
    Error cause = {0};
    LapOutcome outcome = prove_growth(attempts, start, loop, growth, &cause);

    return end_attempt(attempts, start->automaton, before, outcome, &cause, error);
}

LapOutcome laps_prove_witness(LapAttempts *attempts, Automaton *automaton, Witness *witness,
                              Error *error)
{
    return prove_after_prefix(attempts, automaton, NULL, witness, error);
}

static Witness cut_at(const Run *run, size_t prefix, size_t lap_start, size_t length)
{
    Witness witness = {0};

    schedule_append(&witness.prefix, run->steps.steps, prefix);
    schedule_append(&witness.loop, run->steps.steps + lap_start, length);
    return witness;
}

LapOutcome laps_prove_run(LapAttempts *attempts, const Run *run, Period period, Witness *witness,
                          Error *error)
{
    size_t start = run_extend_period(run, period).start, end = run->steps.count;

    *witness = cut_at(run, start, start, period.length);
    LapOutcome outcome =
        prove_after_prefix(attempts, run->now->automaton, run->origin, witness, error);

    /* The early laps may differ from the later ones in a way that their steps do not show. */
    if (outcome == LAP_UNKNOWN) {
        Growth growth = {0};

        witness_free(witness);
        outcome = laps_prove(attempts, run->now, last_lap(run, period), &growth, error);
        if (outcome == LAP_PROVED) {
            *witness = cut_at(run, end, end - period.length, period.length);
            witness->growth = growth;
        }
    }
    if (outcome != LAP_PROVED)
        witness_free(witness);
    return outcome;
}
