/* Shares the budget between the proof and the hunt.
 *
 * What is tried, and in which order, never depends on the limit on steps, which only cuts that
 * short. So a larger limit finds a witness whenever a smaller one does. */
#include "adversary/attack.h"

#include "adversary/effort.h"
#include "adversary/hunt/beside.h"
#include "adversary/hunt/hunt.h"
#include "adversary/ids.h"
#include "adversary/proof/proof.h"
#include "adversary/shrink/shrink.h"
#include "adversary/verdict.h"
#include "adversary/warnings.h"
#include "support/allocate.h"

#include <ctype.h>
#include <string.h>

/* With snapshots the construction takes about 9n^2 steps, and with plain reads n times as many. The
 * allowance leaves room for that, yet ends a run of a few processes that never closes in seconds.
 */
enum {
    LEAST_STEPS = 2000000,
    STEPS_PER_N_CUBED = 100,
    LEAST_WORK = 400000000,
    WORK_PER_N_CUBED = 10000,
};

/* Each attempt has so many times the allowance of the one before, so little is done twice. */
enum { SCALE_FACTOR = 8 };

static const char NUMBERED_IDS[] =
    "the candidate has numbered ids, so it is outside the theorem and may well be right: each "
    "process can keep a register to itself, and n such registers are enough";

/* One attempt: the proof, and then perhaps the hunt. */
typedef struct {
    Automaton *automaton;
    uint64_t seed;
    uint64_t scale; /* of the allowances; the first attempt has 1 */
    Report *report;
    Story *story;
    Error *error;
    bool cut_short; /* the proof used up its allowance, and the user's limit would allow more */
} Attack;

static uint64_t scaled(uint64_t amount, uint64_t scale)
{
    return amount < UINT64_MAX / 2 / scale ? amount * scale : UINT64_MAX / 2;
}

static ProofEnd prove_within_allowance(Attack *state, Report *report, Story *story)
{
    Budget *budget = state->automaton->budget;
    uint64_t n = state->automaton->processes;
    uint64_t allowance = scaled(LEAST_STEPS + STEPS_PER_N_CUBED * n * n * n, state->scale);
    uint64_t max_steps = budget->max_steps, max_work = budget->max_work;
    uint64_t last_step = budget->steps + allowance;
    uint64_t last_work =
        budget->work + scaled(LEAST_WORK + WORK_PER_N_CUBED * n * n * n, state->scale);
    bool own_steps = !max_steps || last_step < max_steps,
         own_work = !max_work || last_work < max_work;

    budget->max_steps = own_steps ? last_step : max_steps;
    budget->max_work = own_work ? last_work : max_work;
    ProofEnd end = prove(state->automaton, allowance, report, story, state->error);
    budget->max_steps = max_steps;
    budget->max_work = max_work;
    report_identify(report, state->automaton);
    state->cut_short = end == PROOF_OUT_OF_STEPS &&
                       (budget->work > (own_work ? last_work : max_work) ? own_work : own_steps);
    return end;
}

static void say_why_searched(const Attack *state, const char *why)
{
    Text sentence = {0};

    text_printf(&sentence, "%s, so the adversary searches with its moves.", why);
    release(state->story->why_searched);
    state->story->why_searched = text_take(&sentence);
    state->story->searched = true;
}

/* The error says why the proof is not enough. A story says it better, if there is one. */
static void note_search(const Attack *state)
{
    if (state->story->count + state->story->scene_count > 0)
        say_why_searched(state, "the proof gives no witness for the question asked");
    else if (proof_excludes_ids(state->automaton))
        say_why_searched(state, "numbered ids are outside the theorem, since one register for each "
                                "process is enough for them");
    else
        say_why_searched(state, state->error->kind == ERROR_BUDGET && !state->cut_short
                                    ? state->error->message
                                    : "the proof was cut short");
}

/* Stages are about the ids that they were built with, so the hunt may not choose others then. */
static bool hunt_after_stages(const Attack *state, HuntOptions options, Error *error)
{
    Automaton *automaton = state->automaton;
    bool ids_fixed = automaton->ids_fixed;

    options.seed = state->seed;
    options.scale = state->cut_short ? state->scale : 0;
    automaton->ids_fixed |= state->report->stage_count > 0;
    bool found = hunt(automaton, options, state->report, error);
    automaton->ids_fixed = ids_fixed;
    report_identify(state->report, automaton);
    return found;
}

/* The report has a verdict, from a run in which no configuration repeats. Some other run may be
 * unsafe or close a loop, and that is plainer evidence. */
static void hunt_for_plainer_evidence(const Attack *state)
{
    HuntOptions options = {.brief = true, .repeats_only = report_has_witness(state->report)};
    Error ignored = {0};

    if (state->scale > 1 || !hunt_after_stages(state, options, &ignored))
        return;
    say_why_searched(state, "the proof's run never repeats, and another may be easier to check");
    state->story->failure = FAILURE_NONE;
}

/* The proof ran out of steps. If the hunt finds nothing, the proof's reason is the one that helps.
 */
static bool hunt_instead(const Attack *state)
{
    Error failure = {0};

    if (hunt_after_stages(state, (HuntOptions){0}, &failure)) {
        note_search(state);
        return true;
    }
    if (failure.kind == ERROR_BUDGET)
        error_append(state->error, "\nAfter that, %.*s", (int)strcspn(failure.message, "\n"),
                     failure.message);
    else
        *state->error = failure;
    return false;
}

/* The error says why the proof is not enough. If the hunt finds nothing, that comes second, after
 * the hunt's first line. */
static bool hunt_for_that_reason(const Attack *state)
{
    Error failure = {0}, *error = state->error;

    note_search(state);
    if (hunt_after_stages(state, (HuntOptions){0}, &failure))
        return true;
    if (failure.kind != ERROR_BUDGET) {
        *error = failure;
        return false;
    }
    int first_line = (int)strcspn(failure.message, "\n");
    return FAIL(error, ERROR_BUDGET, "%.*s\n%c%s.%s", first_line, failure.message,
                toupper((unsigned char)error->message[0]), error->message + 1,
                failure.message + first_line);
}

static void say_that_the_loop_is_allowed(const Attack *state)
{
    Text condition = {0};

    progress_name(&condition, state->report->progress, &state->report->interface);
    error_set(
        state->error, ERROR_BUDGET,
        "the proof starves a process, but that run does not show that the candidate is not %s",
        text_string(&condition));
    text_free(&condition);
}

static bool use_witness(const Attack *state)
{
    Report *report = state->report;

    if (verdict_has_loop(report->verdict) &&
        !progress_broken_by(report->progress, loop_activity(&report->witness.loop))) {
        witness_free(&report->witness);
        report->verdict = VERDICT_INCONCLUSIVE;
        if (proof_excludes_ids(state->automaton))
            error_set(state->error, ERROR_BUDGET, "%s", NUMBERED_IDS);
        else
            say_that_the_loop_is_allowed(state);
        return hunt_for_that_reason(state);
    }
    /* Who sets a limit on steps is asking for the proof's own run. */
    if (growth_present(&report->witness.growth) && !state->automaton->budget->max_steps)
        hunt_for_plainer_evidence(state);
    return true;
}

/* A number that doubles in each lap soon overflows here, though on paper it does not. */
static bool ran_into_a_limit(const Attack *state)
{
    return state->error->kind == ERROR_BUDGET ||
           (state->error->kind == ERROR_CANDIDATE && state->automaton->beyond_limits);
}

/* The theorem says nothing about numbered ids, so the report gets no stages and no dilemma. But
 * where two processes share their first register, the proof is still the surest way to a witness.
 */
static ProofEnd borrow_the_proof(Attack *state)
{
    Report built = {0}, *report = state->report;
    Story story = {0};

    report_identify(&built, state->automaton);
    ProofEnd end = prove_within_allowance(state, &built, &story);
    report->verdict = built.verdict;
    report->witness = built.witness;
    built.witness = (Witness){0};
    report_free(&built);
    story_free(&story);

    note_search(state);
    if (end == PROOF_REFUTED || state->error->kind != ERROR_BUDGET)
        return end;
    error_set(state->error, ERROR_BUDGET, "%s", NUMBERED_IDS);
    return PROOF_DOES_NOT_APPLY;
}

static bool attempt(Attack *state)
{
    ProofEnd end = proof_excludes_ids(state->automaton)
                       ? borrow_the_proof(state)
                       : prove_within_allowance(state, state->report, state->story);

    if (end == PROOF_REFUTED)
        return use_witness(state);
    if (ran_into_a_limit(state) && stages_give_dilemma(state->report)) {
        state->report->verdict = VERDICT_DILEMMA;
        hunt_for_plainer_evidence(state);
        return true;
    }
    if (end == PROOF_DOES_NOT_APPLY)
        return hunt_for_that_reason(state);
    if (end != PROOF_OUT_OF_STEPS)
        return false;
    if (state->cut_short && hunt_instead(state))
        return true;
    proof_add_what_follows(state->error, state->automaton, state->report->progress);
    return false;
}

/* Its outcome replaces that of the attempts so far, unless they gave a dilemma and it gives
 * nothing. */
static bool attempt_again(Attack *state, bool found)
{
    Report report = {.progress = state->report->progress};
    Story story = {.detailed = state->story->detailed};
    Attack again = {
        state->automaton, state->seed, scaled(state->scale, SCALE_FACTOR), &report, &story,
        state->error,     false};

    report_identify(&report, state->automaton);
    bool found_again = attempt(&again);
    state->scale = again.scale;
    state->cut_short = again.cut_short;
    if (found && !found_again) {
        report_free(&report);
        story_free(&story);
        return true;
    }
    report_free(state->report);
    story_free(state->story);
    *state->report = report;
    *state->story = story;
    return found_again;
}

/* A proof may never end, and must not keep the hunt from its turn. So under a large limit on steps
 * both start again with ever larger allowances, and each attempt has the whole limit. */
static bool find_evidence(Attack *state)
{
    Budget *budget = state->automaton->budget;
    uint64_t steps_before = budget->steps;
    bool found = attempt(state);
    Error spent = {0};

    while (budget->max_steps && state->cut_short && !report_has_witness(state->report) &&
           state->error->kind == ERROR_BUDGET) {
        budget->steps = steps_before;
        if (!budget_poll(budget, &spent))
            break;
        found = attempt_again(state, found);
    }
    return found;
}

/* Its effort is bounded, so the limit on steps does not apply. A shrink that is cut short by the
 * clock gives no verdict, or the report would depend on it. */
static bool shrink_witness(const Attack *state)
{
    if (!report_has_witness(state->report))
        return true;

    SavedCounts counts = counts_suspend(state->automaton);
    state->story->shrunk = shrink(state->automaton, state->report, state->error);
    counts_restore(state->automaton, counts);
    if (!state->story->shrunk && state->error->kind == ERROR_BUDGET)
        error_append(state->error,
                     "\nhint: that was while shrinking; without --shrink there is a witness");
    return state->story->shrunk;
}

/* A hunted witness is mostly the random steps that led to it. Unlike the proof's it tells no story,
 * so it is cut down unasked. If that is cut short, it stays as far as it came. */
static void tidy_hunted_witness(const Attack *state)
{
    Error ignored = {0};

    if (!state->story->searched || hunt_has_precedence(state->automaton))
        return;

    SavedCounts counts = counts_suspend(state->automaton);
    shrink_briefly(state->automaton, state->report, &ignored);
    counts_restore(state->automaton, counts);
}

/* A candidate may be written for the ids 1 to n, and fail only because it got others. */
static void add_picked_ids(Error *error, const Automaton *automaton)
{
    Text ids = {0};

    ids_add_list(&ids, automaton);
    error_append(error,
                 "\nThe adversary picked the ids %s for this run.\n"
                 "hint: if the candidate is meant for certain ids only, give them with --ids",
                 ids.data);
    text_free(&ids);
}

bool attack(Automaton *automaton, const AttackOptions *options, Report *report, Story *story,
            Error *error)
{
    Attack state = {automaton, options->seed, 1, report, story, error, false};

    report_identify(report, automaton);
    report->progress = options->progress;
    bool found = find_evidence(&state);
    if (found && options->shrink)
        found = shrink_witness(&state);
    else if (found)
        tidy_hunted_witness(&state);
    report_identify(report, automaton);
    report_take_warnings(report, automaton);
    if (found && verdict_confirm(automaton, report, error))
        return true;
    if (error->kind == ERROR_CANDIDATE && ids_are_free(automaton))
        add_picked_ids(error, automaton);
    story->shrunk = false;
    return verdict_withhold(report, error);
}

void attack_by_proof(Automaton *automaton, Report *report, Story *story)
{
    Error error = {0};
    Attack state = {automaton, 0, 1, report, story, &error, false};

    report_identify(report, automaton);
    if (proof_excludes_ids(automaton) ||
        prove_within_allowance(&state, report, story) != PROOF_REFUTED)
        note_search(&state);
}
