#include "adversary/attack.h"

#include "adversary/hunt/hunt.h"
#include "adversary/ids.h"
#include "adversary/proof/construction.h"
#include "adversary/shrink/shrink.h"
#include "adversary/verdict.h"

typedef struct {
    Automaton *automaton;
    uint64_t seed;
    Report *report;
    Story *story;
    Error *error;
} Attack;

/* With snapshots the construction takes about 9n^2 steps, and with plain reads n times as many. The
 * defaults leave room for that, yet end a run of a few processes that never closes in seconds. */
static ConstructionEnd construct_within_limits(const Attack *state)
{
    Budget *budget = state->automaton->budget;
    uint64_t n = state->automaton->processes;
    uint64_t max_steps = budget->max_steps, max_work = budget->max_work;

    if (!max_steps) {
        budget->max_steps = budget->steps + 2000000 + 100 * n * n * n;
        budget->max_work = budget->work + 400000000 + 10000 * n * n * n;
    }
    ConstructionEnd end = construct(state->automaton, state->report, state->story, state->error);
    budget->max_steps = max_steps;
    budget->max_work = max_work;
    report_identify(state->report, state->automaton);
    return end;
}

/* Stages are about the ids that they were built with, so the hunt may not choose others then. */
static bool hunt_after_stages(const Attack *state, HuntOptions options, Error *error)
{
    Automaton *automaton = state->automaton;
    bool ids_fixed = automaton->ids_fixed;

    options.seed = state->seed;
    automaton->ids_fixed |= state->report->stage_count > 0;
    bool found = hunt(automaton, options, state->report, error);
    automaton->ids_fixed = ids_fixed;
    report_identify(state->report, automaton);
    return found;
}

/* The report has a verdict, from a run in which no configuration repeats. Some other run may lose a
 * Write or close a loop, and that is plainer evidence. Under --max-steps the construction has the
 * whole budget. */
static void hunt_for_plainer_evidence(const Attack *state)
{
    HuntOptions options = {.brief = true, .repeats_only = report_has_witness(state->report)};
    Error ignored = {0};

    if (state->automaton->budget->max_steps || !hunt_after_stages(state, options, &ignored))
        return;
    state->story->searched = true;
    state->story->failure = FAILURE_NONE;
}

/* If the hunt finds nothing, the construction's reason is the one that helps. */
static bool hunt_instead(const Attack *state)
{
    Error failure = {0};

    state->story->searched = hunt_after_stages(state, (HuntOptions){0}, &failure);
    if (!state->story->searched && failure.kind != ERROR_BUDGET)
        *state->error = failure;
    return state->story->searched;
}

static void add_why_the_proof_is_not_enough(Text *why, const Attack *state)
{
    const Report *report = state->report;

    if (state->story->count > 0) {
        text_add(why, "the proof starves a process, but that run does not show that the candidate "
                      "is not ");
        progress_name(why, report->progress, &report->interface);
    } else if (report->numbered_ids) {
        text_add(why,
                 "the candidate has numbered ids, so it is outside the theorem and may well be "
                 "right: each process can keep a register to itself, and n such registers "
                 "are enough");
    } else {
        text_printf(why,
                    "the proof does not apply: it needs a process to cover each register, and "
                    "there are %u registers for %u processes",
                    report->registers, report->processes);
    }
}

/* The error says why the proof is not enough. If the hunt finds nothing, that is added to it. */
static bool hunt_for_that_reason(const Attack *state)
{
    Error failure = {0};

    state->story->searched = true;
    if (hunt_after_stages(state, (HuntOptions){0}, &failure))
        return true;
    if (failure.kind == ERROR_BUDGET)
        error_append(state->error, ".\nThe hunt found no witness: %s", failure.message);
    else
        *state->error = failure;
    return false;
}

static bool hunt_beyond_the_proof(const Attack *state)
{
    Text why = {0};

    add_why_the_proof_is_not_enough(&why, state);
    error_set(state->error, ERROR_BUDGET, "%s", why.data);
    text_free(&why);
    return hunt_for_that_reason(state);
}

static bool use_witness(const Attack *state)
{
    Report *report = state->report;

    if (report->verdict == VERDICT_STARVATION &&
        !progress_broken_by(report->progress, loop_activity(&report->witness.loop))) {
        witness_free(&report->witness);
        report->verdict = VERDICT_INCONCLUSIVE;
        return hunt_beyond_the_proof(state);
    }
    if (growth_present(&report->witness.growth))
        hunt_for_plainer_evidence(state);
    return true;
}

static void add_that_the_theorem_refutes(const Attack *state)
{
    const Report *report = state->report;

    if (state->error->kind == ERROR_BUDGET && implies_2_obstruction_freedom(report->progress))
        error_append(state->error,
                     "\nThe theorem refutes it all the same, if it only compares ids: on %u "
                     "register%s, no such algorithm for %u processes is both safe and "
                     "2-obstruction-free.",
                     report->registers, report->registers == 1 ? "" : "s", report->processes);
}

/* A number that doubles in each lap soon overflows here, though on paper it does not. */
static bool ran_into_a_limit(const Attack *state)
{
    return state->error->kind == ERROR_BUDGET ||
           (state->error->kind == ERROR_CANDIDATE && state->automaton->beyond_limits);
}

static bool follow_the_proof(const Attack *state)
{
    ConstructionEnd end = construct_within_limits(state);

    if (end == CONSTRUCTION_REFUTED)
        return use_witness(state);
    if (ran_into_a_limit(state) && stages_give_dilemma(state->report)) {
        state->report->verdict = VERDICT_DILEMMA;
        hunt_for_plainer_evidence(state);
        return true;
    }
    if (end == CONSTRUCTION_DOES_NOT_APPLY)
        return hunt_for_that_reason(state);
    if (end != CONSTRUCTION_OUT_OF_STEPS)
        return false;
    if (!state->automaton->budget->max_steps && hunt_instead(state))
        return true;
    add_that_the_theorem_refutes(state);
    return false;
}

/* The theorem says nothing about numbered ids, so the report gets no stages and no dilemma. But on
 * fewer than n registers, or where two processes share their first one, the construction is still
 * the surest way to a witness. */
static bool hunt_with_numbered_ids(const Attack *state)
{
    Report built = {0}, *report = state->report;
    Story story = {0};
    Attack attempt = {state->automaton, state->seed, &built, &story, state->error};

    report_identify(&built, state->automaton);
    ConstructionEnd end = construct_within_limits(&attempt);
    report->verdict = built.verdict;
    report->witness = built.witness;
    built.witness = (Witness){0};
    report_free(&built);
    story_free(&story);

    state->story->searched = true;
    if (end == CONSTRUCTION_REFUTED)
        return use_witness(state);
    return state->error->kind == ERROR_BUDGET && hunt_beyond_the_proof(state);
}

static bool find_evidence(const Attack *state)
{
    const Automaton *automaton = state->automaton;

    if (automaton->registers > automaton->processes)
        return hunt_beyond_the_proof(state);
    return automaton->numbered_ids ? hunt_with_numbered_ids(state) : follow_the_proof(state);
}

/* A shrink that is cut short gives no verdict, or the report would depend on the clock. */
static bool shrink_witness(const Attack *state)
{
    if (!report_has_witness(state->report))
        return true;
    state->story->shrunk = shrink(state->automaton, state->report, state->error);
    if (!state->story->shrunk && state->error->kind == ERROR_BUDGET)
        error_append(state->error,
                     "\nhint: that was while shrinking; without --shrink there is a witness");
    return state->story->shrunk;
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
    Attack state = {automaton, options->seed, report, story, error};

    report_identify(report, automaton);
    report->progress = options->progress;
    if (find_evidence(&state) && (!options->shrink || shrink_witness(&state)) &&
        verdict_confirm(automaton, report, error))
        return true;
    if (error->kind == ERROR_CANDIDATE && ids_are_free(automaton))
        add_picked_ids(error, automaton);
    story->shrunk = false;
    return verdict_withhold(report, error);
}
