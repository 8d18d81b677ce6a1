/* Shares the effort among the kinds of trial, until one finds a witness. docs/hunt.md has the idea.
 * Effort is counted, not timed, so a seed gives the same trials on any machine. */
#include "adversary/search/hunt.h"

#include "adversary/search/hunt_moves.h"
#include "adversary/search/hunt_trials.h"
#include "algorithms/support/allocate.h"

#include <inttypes.h>
#include <string.h>

enum {
    DEFAULT_EFFORT = 800000000,
    FIRST_ALLOWANCE = DEFAULT_EFFORT / 2, /* of one trial; it grows with the effort spent */
    LEAST_PATIENCE = 32,
    LONGEST_OPERATION = 1 << 16, /* in steps, as far as patience is concerned */
    GAUGED_PROCESSES = 8,
};

typedef struct {
    Run run;
    uint64_t seed;
    uint64_t start, end; /* in effort */
    uint32_t patience;
    uint64_t trials, played[TRIAL_KINDS], spent[TRIAL_KINDS];
    int64_t *given_ids;
    bool varies_ids;
} Hunt;

static bool hunt_over(const Hunt *hunt)
{
    const Run *run = &hunt->run;

    return run->failed || run->verdict != VERDICT_INCONCLUSIVE ||
           search_effort(run->automaton) >= hunt->end;
}

static bool begin_trial(Hunt *hunt, uint64_t allowance)
{
    Run *run = &hunt->run;
    uint64_t deadline = search_effort(run->automaton) + allowance;

    run->deadline = deadline < hunt->end ? deadline : hunt->end;
    run->patience = hunt->patience;
    run->equal_puts = false;
    return run_restart(run);
}

/* Sets the patience by how long this candidate's operations take when they meet no contention. */
static void gauge_patience(Hunt *hunt)
{
    Run *run = &hunt->run;
    size_t longest = run->automaton->registers;

    if (!begin_trial(hunt, DEFAULT_EFFORT / 32))
        return;
    run->patience = LONGEST_OPERATION;
    run->first_options = true;
    for (uint32_t i = 0; i < run->automaton->processes && i < GAUGED_PROCESSES; i++) {
        size_t start = run->steps.count;

        if (!move_operate(run, i) || !move_collect(run, i))
            break;
        longest = run->steps.count - start > longest ? run->steps.count - start : longest;
    }
    hunt->patience = LEAST_PATIENCE + 4 * (uint32_t)longest;
}

static size_t kind_most_behind(const Hunt *hunt)
{
    size_t best = TRIAL_KINDS;

    for (size_t kind = 0; kind < TRIAL_KINDS; kind++) {
        if (trial_kinds[kind].for_loops && hunt->run.progress.runners == 0)
            continue;
        if (best == TRIAL_KINDS || hunt->spent[kind] / trial_kinds[kind].share <
                                       hunt->spent[best] / trial_kinds[best].share)
            best = kind;
    }
    return best;
}

static void restore_ids(const Hunt *hunt)
{
    Automaton *automaton = hunt->run.automaton;

    memcpy(automaton->ids, hunt->given_ids, automaton->processes * sizeof *automaton->ids);
}

static void draw_ids(Run *run)
{
    uint32_t gap = 2 * run->automaton->registers;
    int64_t id = 0;

    for (uint32_t i = 0; i < run->automaton->processes; i++)
        run->automaton->ids[i] = id += 1 + run_roll(run, gap);
}

static void play_trial(Hunt *hunt)
{
    Run *run = &hunt->run;
    size_t kind = kind_most_behind(hunt);
    uint64_t number = hunt->played[kind]++, before = search_effort(run->automaton);
    bool other_ids = hunt->varies_ids && number % 4 == 3;

    budget_status(run->automaton->budget, "hunting: trial %" PRIu64, ++hunt->trials);
    run->dice.state = scramble(scramble(hunt->seed) + number * TRIAL_KINDS + kind);
    restore_ids(hunt);
    if (other_ids)
        draw_ids(run);
    if (begin_trial(hunt, FIRST_ALLOWANCE + (before - hunt->start) / 4))
        trial_kinds[kind].play(run, number);
    hunt->spent[kind] += search_effort(run->automaton) - before + 1;

    /* A candidate may be written for the ids 1 to n. That it fails on others is no finding. */
    if (other_ids && run->failed && run->error->kind == ERROR_CANDIDATE)
        run->failed = hunt->varies_ids = false;
}

static void hand_over_witness(const Run *run, Report *report)
{
    Witness *witness = &report->witness;

    witness_free(witness);
    schedule_append(&witness->prefix, run->steps.steps, run->loop_start);
    schedule_append(&witness->loop, run->steps.steps + run->loop_start,
                    run->steps.count - run->loop_start);
    witness->victim = run->victim;
    report->verdict = run->verdict;
    report_identify(report, run->automaton);
}

static void explain_failure(const Hunt *hunt, uint64_t steps, Error *error)
{
    const Run *run = &hunt->run;
    Text text = {0};

    if (run->failed && error->kind != ERROR_BUDGET) {
        error_add_steps(error, &run->steps, run->automaton->stable_set);
        return;
    }
    text_add(&text, "the hunt found no wrong Collect");
    if (run->progress.runners > 0) {
        text_add(&text, ", and no run that is not ");
        progress_name(&text, run->progress, run->automaton->processes);
        text_add(&text, ",");
    }
    text_printf(&text, " in %" PRIu64 " trial%s and %" PRIu64 " steps with seed %" PRIu64,
                hunt->trials, hunt->trials == 1 ? "" : "s", steps, hunt->seed);
    text_printf(&text, ". That proves nothing: %s",
                run->failed ? error->message
                            : "hunt for longer with --max-steps, try another --seed, or explore "
                              "every run with coverup check");
    error_set(error, ERROR_BUDGET, "%s", text_string(&text));
    text_free(&text);
}

bool hunt(Automaton *automaton, uint64_t seed, Report *report, Error *error)
{
    uint64_t start = search_effort(automaton), steps_before = automaton->budget->steps;
    Hunt state = {
        .run = {.automaton = automaton, .progress = report->progress, .error = error},
        .seed = seed,
        .start = start,
        .end = automaton->budget->max_steps ? UINT64_MAX : start + DEFAULT_EFFORT,
        .given_ids = duplicate(automaton->ids, automaton->processes, sizeof *automaton->ids),
        .varies_ids = automaton->uses_id_values && !automaton->ids_fixed,
    };

    gauge_patience(&state);
    while (!hunt_over(&state))
        play_trial(&state);

    bool found = state.run.verdict != VERDICT_INCONCLUSIVE;
    if (found) {
        hand_over_witness(&state.run, report);
    } else {
        restore_ids(&state);
        explain_failure(&state, automaton->budget->steps - steps_before, error);
    }
    run_free(&state.run);
    release(state.given_ids);
    return found;
}
