#include "adversary/check/evidence.h"

#include "adversary/check/trace.h"
#include "adversary/verdict.h"
#include "support/allocate.h"

/* Returns the budget as it was. */
static Budget lift_limits(Budget *budget)
{
    Budget limited = *budget;

    budget->max_steps = budget->max_work = 0;
    budget->max_memory = 0;
    budget->timeout = 0;
    budget->interrupted = NULL;
    budget_status(budget, "replaying a witness");
    return limited;
}

static void restore_limits(Budget *budget, const Budget *limited)
{
    budget->max_steps = limited->max_steps;
    budget->max_work = limited->max_work;
    budget->max_memory = limited->max_memory;
    budget->timeout = limited->timeout;
    budget->interrupted = limited->interrupted;
}

/* The last of the steps has failed, with this Error. */
static void report_failure(Automaton *automaton, Report *report, Error *error)
{
    Schedule *steps = &report->witness.prefix;
    Error refusal;

    error_add_steps(error, steps, &report->interface);
    report->verdict = VERDICT_ERROR;
    report->witness.victim = steps->steps[steps->count - 1].process;
    if (error->kind != ERROR_CANDIDATE || !verdict_confirm(automaton, report, &refusal))
        report->verdict = VERDICT_INCONCLUSIVE;
}

/* Replays the steps on plain configurations, to see how they end. */
static bool judge_fault(const Model *model, Report *report, Error *error)
{
    Schedule *steps = &report->witness.prefix;
    Configuration *configuration = configuration_copy(model->initial);
    Judgement judgement = {.fault = NO_FAULT};
    size_t taken = 0;

    while (taken < steps->count &&
           configuration_step(configuration, &steps->steps[taken], &judgement, error))
        taken++;
    configuration_free(configuration);
    if (taken < steps->count) {
        steps->count = taken + 1;
        report_failure(model->automaton, report, error);
        return false;
    }
    bool right = judgement.fault == NO_FAULT;
    report->verdict = right ? VERDICT_NOT_ATOMIC : judgement.fault;
    report->witness.victim = right ? steps->steps[steps->count - 1].process : judgement.victim;
    return verdict_confirm(model->automaton, report, error);
}

bool evidence_of_fault(const Space *space, Report *report)
{
    Budget *budget = space->model->automaton->budget, limited = lift_limits(budget);
    bool confirmed = trace_fault(space, &report->witness.prefix) &&
                     judge_fault(space->model, report, space->error);

    restore_limits(budget, &limited);
    return confirmed;
}

bool evidence_adopt_starvation(Automaton *automaton, Report *report, Witness *witness, Error *error)
{
    Budget limited = lift_limits(automaton->budget);

    report->verdict = loop_verdict(&automaton->interface, &witness->loop);
    report->witness = *witness;
    *witness = (Witness){0};
    bool confirmed = verdict_confirm(automaton, report, error);
    restore_limits(automaton->budget, &limited);
    return confirmed;
}

bool evidence_of_cycle(const Space *space, const Cycle *cycle, Progress progress, Report *report,
                       Witness *witness)
{
    Automaton *automaton = space->model->automaton;
    Budget limited = lift_limits(automaton->budget);
    Progress asked = report->progress;

    report->progress = progress;
    bool confirmed = trace_cycle(space, cycle, witness) &&
                     evidence_adopt_starvation(automaton, report, witness, space->error);
    restore_limits(automaton->budget, &limited);
    witness_free(witness);
    *witness = report->witness;

    report->witness = (Witness){0};
    report->verdict = VERDICT_INCONCLUSIVE;
    report->progress = asked;
    release(report->summary);
    report->summary = NULL;
    return confirmed;
}
