/* Safety and progress are two searches. A fault outranks a starvation, so safety has the
 * first turn; but its states are more, so progress goes before the rest of it. */
#include "adversary/check/pass.h"

#include "adversary/check/evidence.h"
#include "adversary/check/trial_run.h"
#include "support/allocate.h"

/* In states expanded. */
enum {
    FIRST_SAFETY_TURN = 1 << 18,
    FIRST_LOOK_FOR_LOOPS = 1 << 12,
    COSTLY_LOOK = 1 << 20,
    MOST_IF_GROWING = 1 << 20,
};

void pass_findings_free(PassFindings *findings)
{
    witness_free(&findings->starvation);
    text_free(&findings->growth);
}

static bool has_starvation(const Pass *pass)
{
    return pass->findings->starvation.loop.count > 0;
}

static bool progress_is_open(const Pass *pass)
{
    const Coverage *coverage = &pass->report->coverage;

    for (size_t i = 0; i < coverage->condition_count; i++)
        if (coverage->conditions[i].answer == ANSWER_UNKNOWN)
            return !(pass->plan.stops_at_starvation && has_starvation(pass));
    return false;
}

/* False if a budget has cut it short. */
static bool make_trial_run(Pass *pass, Error *error)
{
    Budget *budget = pass->model.automaton->budget;
    uint64_t max_steps = budget->max_steps;
    PassFindings *findings = pass->findings;

    if (findings->had_trial_run)
        return true;
    budget->max_steps = 0;
    trial_run_find_growth(&pass->model, pass->safety.expanded ? &pass->safety : NULL,
                          &findings->growth);
    findings->had_trial_run = findings->growth.length > 0 || budget_poll(budget, error);
    budget->max_steps = max_steps;
    return findings->had_trial_run;
}

/* Where something grows the states have no end, and only a shallow violation can be found. */
static bool stops_for_growth(const Pass *pass)
{
    return pass->findings->growth.length && !pass->model.automaton->budget->max_steps;
}

static uint64_t most_states(const Pass *pass)
{
    return stops_for_growth(pass) ? MOST_IF_GROWING : pass->plan.most_states;
}

/* False if the pass ends here, for whatever reason. */
static bool explore(Pass *pass, Space *space, uint64_t quota)
{
    uint64_t most = most_states(pass);

    if (!space->model)
        space_init(space, &pass->model, space == &pass->safety, pass->plan.options.threads,
                   pass->error);
    Result result = space_explore(space, quota < most ? quota : most);

    *(space->for_safety ? &pass->findings->safety_states : &pass->findings->progress_states) =
        store_count(&space->store);
    if (result == AT_FAULT || (result == HALTED && pass->error->kind == ERROR_CANDIDATE)) {
        if (evidence_of_fault(space, pass->report))
            pass->report->coverage.safety = ANSWER_VIOLATED;
        return false;
    }
    if (result != DONE || quota <= most || space_is_complete(space))
        return result == DONE;
    pass->too_large = !stops_for_growth(pass);
    return FAIL(pass->error, ERROR_BUDGET,
                "the states seem to have no end, so the search stopped early; with --max-steps it "
                "goes on");
}

static bool decide_safety(Pass *pass, uint64_t quota)
{
    Coverage *coverage = &pass->report->coverage;

    if (coverage->safety != ANSWER_UNKNOWN)
        return true;
    if (!explore(pass, &pass->safety, quota))
        return false;
    if (space_is_complete(&pass->safety)) {
        coverage->safety = ANSWER_HOLDS;
        space_free(&pass->safety);
    }
    return true;
}

/* A condition is marked as violated only by a witness that the referee has accepted. */
static bool note_starvation(Pass *pass, const Cycle *cycle, Progress progress)
{
    Coverage *coverage = &pass->report->coverage;
    Witness witness = {0};
    bool confirmed = evidence_of_cycle(&pass->progress, cycle, progress, pass->report, &witness);
    Progress activity = loop_activity(&witness.loop);

    for (size_t i = 0; confirmed && i < coverage->condition_count; i++)
        if (progress_broken_by(coverage->conditions[i].progress, activity))
            coverage->conditions[i].answer = ANSWER_VIOLATED;
    if (confirmed && !has_starvation(pass) && progress_broken_by(pass->report->progress, activity))
        pass->findings->starvation = witness;
    else
        witness_free(&witness);
    return confirmed;
}

/* Whether a loop against `progress` would answer a condition that is open in this look. */
static bool is_worth_trying(const Pass *pass, Progress progress)
{
    const Coverage *coverage = &pass->report->coverage;

    for (size_t i = 0; i < coverage->condition_count; i++) {
        Progress open = coverage->conditions[i].progress;

        if (!pass->clear[i] && coverage->conditions[i].answer == ANSWER_UNKNOWN &&
            open.runners == progress.runners &&
            (pass->model.fair ? open.finishers >= progress.finishers
                              : open.finishers == progress.finishers))
            return true;
    }
    return false;
}

static bool try_condition(Pass *pass, Progress progress)
{
    const Coverage *coverage = &pass->report->coverage;
    Cycle cycle = {0};

    if (!is_worth_trying(pass, progress))
        return true;
    if (!pass->loops.space)
        loop_search_begin(&pass->loops, &pass->progress, progress);
    bool tried = find_cycle(&pass->loops, &cycle);
    if (tried)
        loop_search_free(&pass->loops);
    tried = tried && (cycle.count == 0 || note_starvation(pass, &cycle, progress));
    for (size_t i = 0; tried && cycle.count == 0 && i < coverage->condition_count; i++)
        pass->clear[i] |= coverage->conditions[i].progress.finishers <= progress.finishers &&
                          coverage->conditions[i].progress.runners <= progress.runners;
    release(cycle.moves);
    return tried;
}

/* The strongest first, since one that is clear clears all weaker ones. But where loops are fair, a
 * deadlock goes before a starvation, which says less. */
static bool look_for_loops(Pass *pass)
{
    Coverage *coverage = &pass->report->coverage;
    uint32_t processes = pass->model.processes;
    const Progress fair[] = {{1, processes}, {processes, processes}};
    size_t count = pass->model.fair ? COUNT_OF(fair) : coverage->condition_count;
    bool looked = true;

    while (looked && pass->tried < count) {
        looked = try_condition(pass, pass->model.fair
                                         ? fair[pass->tried]
                                         : coverage->conditions[count - 1 - pass->tried].progress);
        pass->tried += looked;
    }
    for (size_t i = 0; i < coverage->condition_count; i++) {
        if (pass->clear[i] && space_is_complete(&pass->progress))
            coverage->conditions[i].answer = ANSWER_HOLDS;
        pass->clear[i] = pass->clear[i] && !looked;
    }
    return looked;
}

static uint64_t next_look(const Space *space)
{
    return (uint64_t)space->expanded * (space->expanded > COSTLY_LOOK ? 8 : 4);
}

/* Few states wait, so the search may soon be complete, and one look then does for two. */
static bool look_can_wait(const Space *space)
{
    return space->expanded >= COSTLY_LOOK &&
           store_count(&space->store) - space->expanded < space->expanded / 4;
}

/* Looks for loops as the search grows, so that a shallow one is found early, and is short. */
static bool decide_progress(Pass *pass)
{
    Space *space = &pass->progress;

    while (progress_is_open(pass)) {
        if (pass->phase == PHASE_EXPLORE) {
            if (!explore(pass, space, pass->quota))
                return false;
            pass->phase = look_can_wait(space) && 3 * pass->quota <= most_states(pass)
                              ? PHASE_EXPLORE_MORE
                              : PHASE_LOOK;
        }
        if (pass->phase == PHASE_EXPLORE_MORE && !explore(pass, space, 3 * pass->quota))
            return false;
        pass->phase = PHASE_LOOK;
        if (!look_for_loops(pass))
            return false;
        pass->phase = PHASE_EXPLORE;
        pass->quota = next_look(space);
        pass->tried = 0;
    }
    loop_search_free(&pass->loops);
    space_free(space);
    return true;
}

static bool decide(Pass *pass)
{
    const Plan *plan = &pass->plan;

    if (!decide_safety(pass, FIRST_SAFETY_TURN))
        return false;
    if (pass->report->coverage.safety == ANSWER_UNKNOWN && !make_trial_run(pass, pass->error))
        return false;
    if (!decide_progress(pass))
        return false;
    if (has_starvation(pass) && (plan->stops_at_starvation || !plan->options.whole_table))
        return true;
    return decide_safety(pass, UINT64_MAX);
}

Pass *pass_new(Automaton *automaton, Plan plan, PassFindings *findings, Report *report,
               Error *error)
{
    Configuration *initial = configuration_new(automaton, error);

    if (!initial)
        return NULL;
    Pass *pass = NEW(Pass, 1);
    *pass = (Pass){.plan = plan,
                   .findings = findings,
                   .report = report,
                   .error = error,
                   .quota = FIRST_LOOK_FOR_LOOPS,
                   .clear = NEW(bool, report->coverage.condition_count)};
    model_init(&pass->model, initial, &plan.options);
    return pass;
}

PassResult pass_run(Pass *pass)
{
    Coverage *coverage = &pass->report->coverage;
    bool decided = decide(pass) || coverage->safety == ANSWER_VIOLATED;

    coverage->completed |= pass->model.completed;
    return decided ? PASS_DECIDED : pass->too_large ? PASS_TOO_LARGE : PASS_FAILED;
}

static void drop_states(Pass *pass)
{
    loop_search_free(&pass->loops);
    space_free(&pass->safety);
    space_free(&pass->progress);
}

void pass_explain_size(Pass *pass)
{
    Error ignored;

    drop_states(pass);
    make_trial_run(pass, &ignored);
}

void pass_free(Pass *pass)
{
    if (!pass)
        return;
    drop_states(pass);
    model_free(&pass->model);
    release(pass->clear);
    release(pass);
}
