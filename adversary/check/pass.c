/* Safety and progress are two searches. A wrong Collect outranks a starvation, so safety has the
 * first turn; but its states are more, so progress goes before the rest of it. */
#include "adversary/check/pass.h"

#include "adversary/check/evidence.h"
#include "adversary/check/pilot.h"
#include "support/allocate.h"

/* In states expanded. */
enum {
    FIRST_SAFETY_TURN = 1 << 18,
    FIRST_LOOK_FOR_LOOPS = 1 << 12,
    COSTLY_LOOK = 1 << 20,
    MOST_IF_GROWING = 1 << 20,
};

typedef struct {
    const Plan *plan;
    PassFindings *findings;
    Report *report;
    Error *error;
    Model model;
    Space safety, progress;
    bool too_large;
} Pass;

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
            return !(pass->plan->stops_at_starvation && has_starvation(pass));
    return false;
}

static void send_pilot(Pass *pass)
{
    Budget *budget = pass->model.automaton->budget;
    uint64_t max_steps = budget->max_steps;

    budget->max_steps = 0;
    if (!pass->findings->piloted)
        pilot_find_growth(&pass->model, &pass->findings->growth);
    pass->findings->piloted = true;
    budget->max_steps = max_steps;
}

/* Where something grows the states have no end, and only a shallow violation can be found. */
static bool stops_for_growth(const Pass *pass)
{
    return pass->findings->growth.length && !pass->model.automaton->budget->max_steps;
}

static uint64_t most_states(const Pass *pass)
{
    return stops_for_growth(pass) ? MOST_IF_GROWING : pass->plan->most_states;
}

/* False if the pass ends here, for whatever reason. */
static bool explore(Pass *pass, Space *space, uint64_t quota)
{
    uint64_t most = most_states(pass);
    Result result = space_explore(space, quota < most ? quota : most);

    *(space->for_safety ? &pass->findings->safety_states : &pass->findings->progress_states) =
        store_count(&space->store);
    if (result == WRONG_COLLECT || (result == HALTED && pass->error->kind == ERROR_CANDIDATE)) {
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
    if (!pass->safety.model && space_init(&pass->safety, &pass->model, true,
                                          pass->plan->options.threads, pass->error) != DONE)
        return false;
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

/* `clear` marks the conditions that no loop among the present states breaks. */
static bool try_condition(Pass *pass, size_t index, bool *clear)
{
    const Coverage *coverage = &pass->report->coverage;
    Progress progress = coverage->conditions[index].progress;
    Cycle cycle = {0};

    if (clear[index] || coverage->conditions[index].answer != ANSWER_UNKNOWN)
        return true;
    bool tried = find_cycle(&pass->progress, progress, &cycle) &&
                 (cycle.count == 0 || note_starvation(pass, &cycle, progress));
    for (size_t i = 0; tried && cycle.count == 0 && i < coverage->condition_count; i++)
        clear[i] |= coverage->conditions[i].progress.finishers <= progress.finishers &&
                    coverage->conditions[i].progress.runners <= progress.runners;
    release(cycle.moves);
    return tried;
}

/* The strongest first, since one that is clear clears all weaker ones. */
static bool look_for_loops(Pass *pass)
{
    Coverage *coverage = &pass->report->coverage;
    bool *clear = NEW(bool, coverage->condition_count), looked = true;

    for (size_t i = coverage->condition_count; looked && i-- > 0;)
        looked = try_condition(pass, i, clear);
    for (size_t i = 0; space_is_complete(&pass->progress) && i < coverage->condition_count; i++)
        if (clear[i])
            coverage->conditions[i].answer = ANSWER_HOLDS;
    release(clear);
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
    bool going =
        space_init(space, &pass->model, false, pass->plan->options.threads, pass->error) == DONE;

    for (uint64_t quota = FIRST_LOOK_FOR_LOOPS; going && progress_is_open(pass);
         quota = next_look(space)) {
        going = explore(pass, space, quota);
        if (going && look_can_wait(space) && 3 * quota <= most_states(pass))
            going = explore(pass, space, 3 * quota);
        going = going && look_for_loops(pass);
    }
    space_free(space);
    return going;
}

static bool decide(Pass *pass)
{
    const Plan *plan = pass->plan;

    if (!decide_safety(pass, FIRST_SAFETY_TURN))
        return false;
    if (pass->report->coverage.safety == ANSWER_UNKNOWN)
        send_pilot(pass);
    if (progress_is_open(pass) && !decide_progress(pass))
        return false;
    if (has_starvation(pass) && (plan->stops_at_starvation || !plan->options.whole_table))
        return true;
    return decide_safety(pass, UINT64_MAX);
}

PassResult run_pass(Automaton *automaton, const Plan *plan, PassFindings *findings, Report *report,
                    Error *error)
{
    Configuration *initial = configuration_new(automaton, error);
    Coverage *coverage = &report->coverage;

    if (!initial)
        return PASS_FAILED;
    Pass *pass = NEW(Pass, 1);
    *pass = (Pass){.plan = plan, .findings = findings, .report = report, .error = error};
    model_init(&pass->model, initial, &plan->options);

    PassResult result = decide(pass) || coverage->safety == ANSWER_VIOLATED ? PASS_DECIDED
                        : pass->too_large                                   ? PASS_TOO_LARGE
                                                                            : PASS_FAILED;
    coverage->completed |= pass->model.completed;
    coverage->values = report->stable_set ? pass->model.values : 0;
    space_free(&pass->safety);
    if (result == PASS_FAILED && error->kind == ERROR_BUDGET)
        send_pilot(pass);
    model_free(&pass->model);
    release(pass);
    return result;
}
