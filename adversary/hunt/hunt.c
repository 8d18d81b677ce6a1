/* Shares the effort among the kinds of trial, until one finds a witness. docs/internals/hunt.md has
 * the idea. Effort is counted, not timed, so a seed gives the same trials on any machine. */
#include "adversary/hunt/hunt.h"

#include "adversary/growth.h"
#include "adversary/hunt/beside.h"
#include "adversary/hunt/kinds.h"
#include "adversary/hunt/moves.h"
#include "adversary/ids.h"
#include "support/allocate.h"

#include <inttypes.h>
#include <string.h>

enum {
    DEFAULT_EFFORT = 800000000,
    BRIEF_EFFORT = DEFAULT_EFFORT / 16,
    PRECEDENCE_EFFORT = DEFAULT_EFFORT / 8, /* until then the hunt's witness is preferred */
    MEASURING_EFFORT = DEFAULT_EFFORT / 32,
    LAP_PROOF_SHARE = 8, /* the lap proof may add about one part in so many to the effort */
    FIRST_ALLOWANCE = DEFAULT_EFFORT / 2, /* of one trial; it grows with the effort spent */
    LEAST_MOVE_LIMIT = 32,
    LONGEST_OPERATION = 1 << 16, /* in steps, for the limit on a move */
    MEASURED_PROCESSES = 8,
    OPERATIONS_IN_MOVE = 4, /* a move may be so many times as long as those that were measured */
    OTHER_IDS_EVERY = 4,    /* trials */
};

typedef struct {
    Trial trial;
    HuntOptions options;
    uint64_t start, end; /* in effort */
    uint32_t move_limit;
    uint64_t trials, played[TRIAL_KINDS], spent[TRIAL_KINDS];
    int64_t *given_ids;
    bool varies_ids;
    Beside beside;

    /* The first loop that the lap proof has accepted. It is kept in reserve for a while, because a
     * witness that needs no such proof is easier to check, and earlier releases can verify it. */
    LapAttempts attempts;
    Witness reserve;
    int64_t *reserve_ids; /* NULL while there is none */

    /* From the trial that lasted longest and closed no loop: it may show what keeps growing. */
    uint64_t most_laps;
    Configuration *samples[GROWTH_SAMPLES];
} Hunt;

static uint64_t effort_spent(const Hunt *hunt)
{
    return search_effort(hunt->trial.automaton) - hunt->start;
}

/* Whether what was found beside the hunt has waited long enough. A reserve is preferred to it. */
static bool beside_decides(const Hunt *hunt)
{
    const Beside *beside = &hunt->beside;
    bool waits =
        hunt_has_precedence(hunt->trial.automaton) || growth_present(&beside->trial.growth);

    if (beside->trial.failed && beside->error.kind == ERROR_BUDGET)
        return true;
    return beside_has_ended(beside) && !hunt->reserve_ids &&
           (!waits || effort_spent(hunt) >= PRECEDENCE_EFFORT);
}

static bool hunt_over(const Hunt *hunt)
{
    const Trial *trial = &hunt->trial;
    uint64_t beside = hunt_has_precedence(trial->automaton) ? 0 : beside_effort(&hunt->beside);

    return trial->failed || trial->verdict != VERDICT_INCONCLUSIVE || beside_decides(hunt) ||
           search_effort(trial->automaton) + beside >= hunt->end;
}

static bool begin_trial(Hunt *hunt, uint64_t allowance)
{
    Trial *trial = &hunt->trial;
    uint64_t deadline = search_effort(trial->automaton) + allowance;

    trial->deadline = deadline < hunt->end ? deadline : hunt->end;
    trial->move_limit = hunt->move_limit;
    trial->equal_puts = false;
    return trial_restart(trial);
}

/* Sets the limit on a move by how long this candidate's operations take when they meet no
 * contention. */
static void measure_move_limit(Hunt *hunt)
{
    Trial *trial = &hunt->trial;
    size_t longest = trial->automaton->registers;

    if (!begin_trial(hunt, MEASURING_EFFORT))
        return;
    trial->move_limit = LONGEST_OPERATION;
    trial->first_options = true;
    for (uint32_t i = 0; i < trial->automaton->processes && i < MEASURED_PROCESSES; i++) {
        size_t start = trial->run.steps.count;

        if (!move_operate(trial, i) || !move_observe(trial, i))
            break;
        longest =
            trial->run.steps.count - start > longest ? trial->run.steps.count - start : longest;
    }
    hunt->move_limit = LEAST_MOVE_LIMIT + OPERATIONS_IN_MOVE * (uint32_t)longest;
}

static size_t kind_most_behind(const Hunt *hunt)
{
    size_t best = TRIAL_KINDS;

    for (size_t kind = 0; kind < TRIAL_KINDS; kind++) {
        if (trial_kinds[kind].for_loops && hunt->trial.progress.runners == 0)
            continue;
        if (best == TRIAL_KINDS || hunt->spent[kind] / trial_kinds[kind].share <
                                       hunt->spent[best] / trial_kinds[best].share)
            best = kind;
    }
    return best;
}

static void restore_ids(const Hunt *hunt)
{
    Automaton *automaton = hunt->trial.automaton;

    memcpy(automaton->ids, hunt->given_ids, automaton->processes * sizeof *automaton->ids);
}

static void draw_ids(Trial *trial)
{
    uint32_t gap = 2 * trial->automaton->registers;
    int64_t id = 0;

    for (uint32_t i = 0; i < trial->automaton->processes; i++)
        trial->automaton->ids[i] = id += 1 + trial_draw(trial, gap);
}

static void sample_laps(Hunt *hunt)
{
    const Trial *trial = &hunt->trial;

    if (trial->laps_run <= hunt->most_laps || trial->laps.count < 1U << (GROWTH_SAMPLES - 1))
        return;
    hunt->most_laps = trial->laps_run;
    for (size_t i = 0; i < GROWTH_SAMPLES; i++) {
        size_t lap = (trial->laps.count - 1) >> (GROWTH_SAMPLES - 1 - i);

        configuration_free(hunt->samples[i]);
        hunt->samples[i] = configuration_copy(trial->laps.points[lap].configuration);
    }
}

/* A reader of format 1 cannot verify a lap proof. So for a source that it can read, the search for
 * plainer evidence gets the whole default effort. */
static void keep_in_reserve(Hunt *hunt)
{
    const Automaton *automaton = hunt->trial.automaton;
    uint64_t end = hunt->start + (automaton->format > 1 ? BRIEF_EFFORT : DEFAULT_EFFORT);

    hunt->reserve.victim = loop_victim(&hunt->reserve.loop);
    hunt->reserve_ids = duplicate(automaton->ids, automaton->processes, sizeof *automaton->ids);
    hunt->end = end < hunt->end ? end : hunt->end;
}

static void try_lap_proof(Hunt *hunt)
{
    Trial *trial = &hunt->trial;

    if (hunt->options.repeats_only || hunt->reserve_ids || trial->failed ||
        trial->verdict != VERDICT_INCONCLUSIVE ||
        hunt->attempts.effort > (effort_spent(hunt) + BRIEF_EFFORT) / LAP_PROOF_SHARE)
        return;
    Period period = trial_open_loop(trial);
    if (period.length == 0)
        return;
    LapOutcome outcome =
        laps_prove_run(&hunt->attempts, &trial->run, period, &hunt->reserve, trial->error);
    trial->failed = outcome == LAP_STOPPED;
    if (outcome == LAP_PROVED)
        keep_in_reserve(hunt);
}

static void play_trial(Hunt *hunt)
{
    Trial *trial = &hunt->trial;
    size_t kind = kind_most_behind(hunt);
    uint64_t number = hunt->played[kind]++, before = search_effort(trial->automaton);
    bool other_ids = hunt->varies_ids && number % OTHER_IDS_EVERY == OTHER_IDS_EVERY - 1;

    budget_status(trial->automaton->budget, "hunting: trial %" PRIu64, ++hunt->trials);
    trial->random.state = scramble(scramble(hunt->options.seed) + number * TRIAL_KINDS + kind);
    restore_ids(hunt);
    if (other_ids)
        draw_ids(trial);
    if (begin_trial(hunt, FIRST_ALLOWANCE + (before - hunt->start) / 4))
        trial_kinds[kind].play(trial, number);
    hunt->spent[kind] += search_effort(trial->automaton) - before + 1;
    if (trial_kinds[kind].for_loops) {
        sample_laps(hunt);
        try_lap_proof(hunt);
    }

    /* A candidate may be written for the ids 1 to n. Its failure on other ids refutes nothing. */
    if (other_ids && trial->failed && trial->error->kind == ERROR_CANDIDATE)
        trial->failed = hunt->varies_ids = false;
}

static void play_beside(Hunt *hunt)
{
    if (hunt->options.brief || hunt->reserve_ids || hunt_over(hunt))
        return;
    restore_ids(hunt);
    hunt->beside.trial.move_limit = hunt->move_limit;
    beside_catch_up(&hunt->beside, effort_spent(hunt));
}

static bool hand_over_witness(Hunt *hunt, Report *report)
{
    const Trial *trial = &hunt->trial;
    Automaton *automaton = trial->automaton;

    if (trial->verdict == VERDICT_INCONCLUSIVE && !hunt->reserve_ids) {
        trial = &hunt->beside.trial;
        restore_ids(hunt);
        if (trial->verdict == VERDICT_INCONCLUSIVE)
            return false;
    }
    witness_free(&report->witness);
    if (trial->verdict != VERDICT_INCONCLUSIVE) {
        report->witness = trial_witness(trial);
        report->verdict = trial->verdict;
    } else {
        report->witness = hunt->reserve;
        report->verdict = loop_verdict(&automaton->interface, &hunt->reserve.loop);
        hunt->reserve = (Witness){0};
        memcpy(automaton->ids, hunt->reserve_ids, automaton->processes * sizeof *automaton->ids);
    }
    report_identify(report, automaton);
    return true;
}

static void add_ids_tried(Text *text, const Hunt *hunt)
{
    const Automaton *automaton = hunt->trial.automaton;

    if (!automaton->uses_id_values || automaton->numbered_ids || hunt->varies_ids)
        return;
    text_add(text, ids_are_free(automaton)
                       ? " The candidate failed on other ids, so from then on it"
                       : " It");
    text_add(text, " tried only the ids ");
    ids_add_list(text, automaton);
    text_add(text, ".");
}

static const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

static void add_headline(Text *text, const Hunt *hunt)
{
    HiddenSpan hidden = hunt->beside.trial.longest_hidden;
    uint64_t trials = hunt->trials + beside_trials(&hunt->beside);

    text_printf(text, "the hunt found no witness in %" PRIu64 " trial%s", trials, plural(trials));
    if (hidden.steps > 0)
        text_printf(text, "; at best p%u stayed hidden for %" PRIu64 " step%s", hidden.victim + 1,
                    hidden.steps, plural(hidden.steps));
    if (hidden.operations > 0)
        text_printf(text, ", through %" PRIu64 " operation%s of others", hidden.operations,
                    plural(hidden.operations));
    text_add(text, ".\n");
}

static void add_what_was_tried(Text *text, const Hunt *hunt, uint64_t steps)
{
    const Trial *trial = &hunt->trial;
    const Interface *interface = &trial->automaton->interface;
    uint64_t configurations = hunt->beside.trial.configurations, states = hunt->beside.trial.states;

    text_printf(text,
                "The hunt took %" PRIu64 " step%s with seed %" PRIu64
                ", and looked for a run that is not safe",
                steps, plural(steps), hunt->options.seed);
    if (trial->progress.runners > 0) {
        text_add(text, " or not ");
        progress_name(text, trial->progress, interface);
    }
    if (configurations > 0)
        text_printf(text,
                    ". Beside it, a search over block writes visited %" PRIu64 " configuration%s",
                    configurations, plural(configurations));
    if (states > 0)
        text_printf(text, ". A search over single steps explored %" PRIu64 " state%s", states,
                    plural(states));
    text_add(text, ". That proves nothing.");
    add_ids_tried(text, hunt);
    text_add(text, "\n");
}

static void explain_failure(const Hunt *hunt, uint64_t steps, Error *error)
{
    const Trial *trial = hunt->beside.trial.failed ? &hunt->beside.trial : &hunt->trial;
    Text text = {0};

    if (hunt->beside.trial.failed)
        *error = hunt->beside.error;
    if (trial->failed && error->kind != ERROR_BUDGET) {
        error_add_steps(error, &trial->run.steps, &trial->automaton->interface);
        return;
    }
    add_headline(&text, hunt);
    add_what_was_tried(&text, hunt, steps);
    if (trial->failed)
        text_printf(&text, "It stopped because %s", error->message);
    else
        text_add(&text, "hint: hunt for longer with --max-steps, try another --seed, or explore "
                        "every run with `coverup check`");
    error_set(error, ERROR_BUDGET, "%s", text_string(&text));
    text_free(&text);
    if (hunt->most_laps > 0)
        error_add_growth(error, (const Configuration *const *)hunt->samples, GROWTH_SAMPLES);
    if (*hunt->attempts.obstacle)
        error_add_obstacle(error, trial->automaton, hunt->attempts.obstacle);
}

static uint64_t planned_end(const Automaton *automaton, HuntOptions options)
{
    if (options.brief)
        return search_effort(automaton) + BRIEF_EFFORT;
    if (options.scale > 0 && options.scale < UINT32_MAX)
        return search_effort(automaton) + options.scale * DEFAULT_EFFORT;
    return automaton->budget->max_steps ? UINT64_MAX : search_effort(automaton) + DEFAULT_EFFORT;
}

bool hunt(Automaton *automaton, HuntOptions options, Report *report, Error *error)
{
    uint64_t steps_before = automaton->budget->steps;
    Hunt state = {
        .trial = {.automaton = automaton, .progress = report->progress, .error = error},
        .options = options,
        .start = search_effort(automaton),
        .end = planned_end(automaton, options),
        .given_ids = duplicate(automaton->ids, automaton->processes, sizeof *automaton->ids),
        .varies_ids = ids_are_free(automaton),
        .beside = {.trial = {.automaton = automaton, .progress = report->progress},
                   .seed = options.seed},
    };

    measure_move_limit(&state);
    while (!hunt_over(&state)) {
        play_trial(&state);
        play_beside(&state);
    }

    bool found = hand_over_witness(&state, report);
    if (!found)
        explain_failure(&state, automaton->budget->steps - steps_before, error);
    trial_free(&state.trial);
    trial_free(&state.beside.trial);
    witness_free(&state.reserve);
    release(state.reserve_ids);
    release(state.given_ids);
    for (size_t i = 0; i < GROWTH_SAMPLES; i++)
        configuration_free(state.samples[i]);
    return found;
}
