#include "confusion/referee/coverage.h"

#include "support/allocate.h"

static bool is_counted(const Report *report, Step step)
{
    return step_is_invocation(step) &&
           (problem_of(&report->interface)->counted >> step_operation(step) & 1);
}

bool referee_operation_bound(const Report *report, Error *error)
{
    const Witness *witness = &report->witness;

    if (!report->ops)
        return true;
    for (size_t i = 0; i < witness->loop.count; i++)
        if (is_counted(report, witness->loop.steps[i]))
            return FAIL(error, ERROR_REJECTED,
                        "witness.loop[%zu]: it starts an operation on every lap, but ops is %u", i,
                        report->ops);

    uint32_t *begun = NEW(uint32_t, report->processes);
    bool valid = true;
    for (size_t i = 0; valid && i < witness->prefix.count; i++) {
        Step step = witness->prefix.steps[i];

        if (is_counted(report, step) && ++begun[step.process] > report->ops)
            valid = FAIL(error, ERROR_REJECTED,
                         "witness.prefix[%zu]: it starts operation %u of p%u, but ops is %u", i,
                         begun[step.process], step.process + 1U, report->ops);
    }
    release(begun);
    return valid;
}

static bool check_arguments(const Report *report, Step step, Error *error)
{
    const Signature *signature = &report->interface.operations[step_operation(step)];
    uint32_t values = report->coverage.values;

    for (uint32_t i = 0; !report->interface.values && i < signature_fields(signature); i++) {
        uint32_t argument = call_field(signature, step.operand, i);

        if (argument < 1 || argument > values)
            return FAIL(error, ERROR_REJECTED,
                        "coverage.values: it is %u, but the witness gives %s the argument %u",
                        values, signature->name, argument);
    }
    return true;
}

/* `running` has each process's operation, and is carried from the prefix into the loop. */
static bool check_operations(const Report *report, const Schedule *steps, uint32_t *running,
                             Error *error)
{
    for (size_t i = 0; i < steps->count; i++) {
        Step step = steps->steps[i];

        if (step_is_invocation(step) && !check_arguments(report, step, error))
            return false;
        if (step_is_invocation(step))
            running[step.process] = step_operation(step);
        uint32_t operation = running[step.process];
        if (!step.ends || (report->coverage.completed >> operation & 1))
            continue;
        if (problem_of(&report->interface)->in_paper)
            return FAIL(error, ERROR_REJECTED,
                        "coverage.%s_completed: it is false, but the witness completes one",
                        operation == 0 ? "write" : "collect");
        return FAIL(error, ERROR_REJECTED,
                    "coverage.completed: it lacks %s, but the witness completes one",
                    report->interface.operations[operation].function);
    }
    return true;
}

static bool check_safety(const Report *report, bool any_wrong, Error *error)
{
    const Coverage *coverage = &report->coverage;
    bool unsafe = any_wrong || (report->verdict == VERDICT_NOT_ATOMIC && report->atomic);

    if (coverage->safety == ANSWER_HOLDS && unsafe)
        return FAIL(error, ERROR_REJECTED,
                    "coverage.safety: it is \"holds\", but the witness is an unsafe run");
    if (coverage->safety == ANSWER_VIOLATED && !unsafe)
        return FAIL(error, ERROR_REJECTED,
                    "coverage.safety: it is \"violated\", but the witness is a safe run");
    if (report->verdict == VERDICT_ERROR && coverage->safety == ANSWER_HOLDS)
        return FAIL(error, ERROR_REJECTED,
                    "coverage.safety: it is \"holds\", but the witness makes the candidate fail");
    return !coverage->complete || coverage->safety == ANSWER_HOLDS ||
           FAIL(error, ERROR_REJECTED,
                "coverage.complete: it is true, but the search did not find that safety holds");
}

/* A condition implies each one whose L and K are no greater. So one that is violated may not have
 * a holding one at or beyond it: `holding[K]` is the greatest L that holds for K or more runners.
 */
static bool check_conditions(const Report *report, Error *error)
{
    const Coverage *coverage = &report->coverage;
    Progress activity = loop_activity(&report->witness.loop);
    uint32_t *holding = NEW(uint32_t, report->processes + 1);
    const char *flaw = NULL;
    size_t at = 0;

    for (size_t i = 0; i < coverage->condition_count; i++) {
        Progress progress = coverage->conditions[i].progress;
        if (coverage->conditions[i].answer == ANSWER_HOLDS &&
            holding[progress.runners] < progress.finishers)
            holding[progress.runners] = progress.finishers;
    }
    for (uint32_t runners = report->processes; runners-- > 0;)
        if (holding[runners] < holding[runners + 1])
            holding[runners] = holding[runners + 1];
    for (size_t i = 0; i < coverage->condition_count && !flaw; i++) {
        Condition condition = coverage->conditions[at = i];

        if (condition.answer == ANSWER_HOLDS && progress_broken_by(condition.progress, activity))
            flaw = "it is \"holds\", but the witness's loop breaks that condition";
        else if (condition.answer == ANSWER_UNKNOWN && coverage->complete)
            flaw = "it is \"unknown\", but the search is said to be complete";
        else if (condition.answer == ANSWER_VIOLATED &&
                 condition.progress.finishers <= holding[condition.progress.runners])
            flaw = "it is \"violated\", but a condition that implies it is said to hold";
    }
    release(holding);
    return !flaw || FAIL(error, ERROR_REJECTED, "coverage.conditions[%zu].answer: %s", at, flaw);
}

bool referee_coverage(const Report *report, bool any_wrong, Error *error)
{
    const Coverage *coverage = &report->coverage;

    if (!coverage->present)
        return true;
    if (report->verdict == VERDICT_DILEMMA)
        return FAIL(error, ERROR_REJECTED, "coverage: a check never gives \"dilemma\"");
    if (coverage->states == 0)
        return FAIL(error, ERROR_REJECTED, "states: it is 0, but the report has a witness");
    if (!coverage->conditions) /* The report has `states` alone. */
        return true;
    if (coverage->values && !interface_takes_values(&report->interface))
        return FAIL(error, ERROR_REJECTED, "coverage.values: no operation takes any");

    uint32_t *running = NEW(uint32_t, report->processes);
    bool valid = check_safety(report, any_wrong, error) && check_conditions(report, error) &&
                 check_operations(report, &report->witness.prefix, running, error) &&
                 check_operations(report, &report->witness.loop, running, error);
    release(running);
    return valid;
}
