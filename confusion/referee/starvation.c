#include "confusion/referee/starvation.h"

#include "confusion/model/renumber.h"
#include "confusion/referee/lap/lap.h"
#include "confusion/report/summary.h"
#include "support/allocate.h"

#include <assert.h>

static bool check_victim(const Witness *witness, Error *error)
{
    bool steps = false, ends = false;

    for (size_t i = 0; i < witness->loop.count; i++) {
        if (witness->loop.steps[i].process == witness->victim) {
            steps = true;
            ends |= witness->loop.steps[i].ends;
        }
    }
    return (steps && !ends) ||
           FAIL(error, ERROR_REJECTED, "witness.victim: p%u does not starve: it %s in the loop",
                witness->victim + 1, steps ? "completes an operation" : "takes no step");
}

/* A process is in the remainder if it has called nothing, or has ended an unlock last of all. */
static bool check_fairness(const Report *report, Error *error)
{
    const Witness *witness = &report->witness;
    bool *owes_steps = NEW(bool, report->processes), *unlocking = NEW(bool, report->processes);
    uint32_t neglected = 0;

    for (size_t i = 0; i < witness->prefix.count; i++) {
        Step step = witness->prefix.steps[i];

        if (step_is_invocation(step))
            unlocking[step.process] = step.kind == STEP_UNLOCK;
        owes_steps[step.process] = !step.ends || !unlocking[step.process];
    }
    for (size_t i = 0; i < witness->loop.count; i++)
        owes_steps[witness->loop.steps[i].process] = false;
    while (neglected < report->processes && !owes_steps[neglected])
        neglected++;
    release(owes_steps);
    release(unlocking);
    return neglected == report->processes ||
           FAIL(error, ERROR_REJECTED,
                "witness.loop: it is not fair: p%u is outside the remainder, but takes no step",
                neglected + 1);
}

static bool check_fair_loop(const Report *report, Error *error)
{
    bool stuck = loop_activity(&report->witness.loop).finishers == 0;

    if (stuck != (report->verdict == VERDICT_DEADLOCK))
        return FAIL(error, ERROR_REJECTED,
                    "verdict: it is \"%s\", but %s operation ends in the loop",
                    verdict_name(report->verdict), stuck ? "no" : "an");
    if (!stuck && report->progress.finishers == 1)
        return FAIL(error, ERROR_REJECTED,
                    "progress: the loop does not break deadlock-freedom: operations end in it");
    return check_fairness(report, error);
}

static bool check_condition(const Report *report, Error *error)
{
    Progress claimed = report->progress, activity = loop_activity(&report->witness.loop);

    if (claimed.runners == 0)
        return FAIL(error, ERROR_REJECTED, "progress: it is none, which no starvation breaks");
    return progress_broken_by(claimed, activity) ||
           FAIL(error, ERROR_REJECTED,
                "progress: the loop does not break (%u,%u)-freedom: %u processes step in it, "
                "and %u of them complete%s operations",
                claimed.finishers, claimed.runners, activity.runners, activity.finishers,
                activity.finishers == 1 ? "s" : "");
}

static bool check_closed(const Configuration *before, const Configuration *after, Error *error)
{
    if (configurations_equivalent(before, after))
        return true;
    error_set(error, ERROR_REJECTED,
              "witness.loop: it does not close: the configuration after it differs from the one "
              "before it, even up to renumbering");
    for (uint32_t process = 0; process < before->automaton->processes; process++) {
        if (value_shape(before->processes[process].state) !=
            value_shape(after->processes[process].state)) {
            error_append(error, ", first in the state of p%u", process + 1);
            break;
        }
    }
    return false;
}

static bool check_endless(const Witness *witness, const Configuration *before,
                          const Configuration *after, Error *error)
{
    return growth_present(&witness->growth)
               ? lap_verify(before, &witness->loop, &witness->growth, error)
               : check_closed(before, after, error);
}

bool referee_starvation(Report *report, Configuration *configuration, Judgements *judgements,
                        Error *error)
{
    Schedule *prefix = &report->witness.prefix, *loop = &report->witness.loop;

    assert(verdict_has_loop(report->verdict) && report->witness.victim < report->processes);
    if (!referee_replay(configuration, prefix->steps, prefix->count, "witness.prefix", judgements,
                        error))
        return false;
    if (loop->count == 0)
        return FAIL(error, ERROR_REJECTED,
                    "witness.loop: it is empty, but the verdict \"%s\" needs a loop",
                    verdict_name(report->verdict));

    Configuration *before = configuration_copy(configuration);
    bool valid = referee_replay(configuration, loop->steps, loop->count, "witness.loop", judgements,
                                error) &&
                 check_endless(&report->witness, before, configuration, error) &&
                 check_victim(&report->witness, error) &&
                 (!problem_of(&report->interface)->fair || check_fair_loop(report, error)) &&
                 check_condition(report, error);
    configuration_free(before);
    if (valid)
        summarize_starvation(report);
    return valid;
}
