#include "confusion/referee/results.h"

#include "confusion/referee/linearize.h"
#include "confusion/report/summary.h"
#include "support/allocate.h"

#include <assert.h>

static bool is_inside(const Call *latest)
{
    return latest && latest->invocation.kind == STEP_LOCK && latest->last != NEVER_ENDS;
}

static bool check_exclusion(Report *report, const Calls *calls, const Call *last, Error *error)
{
    for (uint32_t other = 0; is_inside(last) && other < report->processes; other++) {
        const Call *latest = calls_latest(calls, other);

        if (latest != last && is_inside(latest)) {
            summarize_not_exclusive(report, other, latest->last);
            return true;
        }
    }
    return FAIL(error, ERROR_REJECTED, "witness.prefix[%zu]: %s", last->last,
                is_inside(last) ? "nobody else is in the critical section at the last step"
                                : "the last step does not enter the critical section");
}

static Value inputs_or_outputs(const Calls *calls, bool outputs)
{
    Value *entries = NEW(Value, 2 * calls->count);
    size_t count = 0;

    for (uint32_t process = 0; process < calls->automaton->processes; process++) {
        const Call *call = calls_latest(calls, process);

        if (call && (!outputs || call->last != NEVER_ENDS)) {
            entries[count++] = value_id(process);
            entries[count++] = outputs ? call->result : call->argument;
        }
    }
    Value dict = value_container(calls->automaton->heap, TYPE_DICT, entries, count);
    release(entries);
    return dict;
}

static bool check_outputs(Report *report, const Calls *calls, const Call *last, Error *error)
{
    Automaton *automaton = calls->automaton;
    Value inputs = inputs_or_outputs(calls, false), outputs = inputs_or_outputs(calls, true);
    Value objection = VALUE_UNSET;

    if (!automaton->ops->allowed(automaton, inputs, outputs, &objection, error))
        return false;
    if (objection == VALUE_UNSET)
        return FAIL(error, ERROR_REJECTED,
                    "witness.prefix[%zu]: the outputs after the last step are allowed", last->last);
    summarize_bad_output(report, inputs, outputs, objection);
    return true;
}

static bool check_linearization(Report *report, const Calls *calls, const Call *last, Error *error)
{
    Linearization outcome;

    if (!linearize(calls, &outcome, error))
        return false;
    if (outcome.linearizable || value_count(outcome.possible) == 0)
        return FAIL(error, ERROR_REJECTED, "witness.prefix[%zu]: %s", last->last,
                    outcome.linearizable ? "the operations up to the last step are linearizable"
                                         : "the run is wrong even before the last step");
    summarize_not_linearizable(report, last->invocation, last->result, outcome.possible);
    return true;
}

static bool check_last_call(Report *report, const Calls *calls, Error *error)
{
    const Witness *witness = &report->witness;
    size_t index = witness->prefix.count - 1;
    Step step = witness->prefix.steps[index];
    const Call *last = calls_latest(calls, step.process);

    if (!step.ends)
        return FAIL(error, ERROR_REJECTED, "witness.prefix[%zu]: the last step ends no operation",
                    index);
    assert(last && last->last == index);
    if (witness->victim != step.process)
        return FAIL(error, ERROR_REJECTED, "witness.victim: the last step is p%u's, not p%u's",
                    step.process + 1U, witness->victim + 1);
    if (report->verdict == VERDICT_NOT_EXCLUSIVE)
        return check_exclusion(report, calls, last, error);
    return report->verdict == VERDICT_BAD_OUTPUT ? check_outputs(report, calls, last, error)
                                                 : check_linearization(report, calls, last, error);
}

bool referee_last_call(Report *report, Configuration *configuration, Judgements *judgements,
                       Error *error)
{
    Schedule *prefix = &report->witness.prefix;
    Heap *heap = configuration->automaton->heap;
    Calls calls;

    calls_init(&calls, configuration->automaton);
    judgements->calls = &calls;
    bool valid = referee_replay(configuration, prefix->steps, prefix->count, "witness.prefix",
                                judgements, error);
    judgements->calls = NULL;
    heap_pause(heap);
    valid = valid && check_last_call(report, &calls, error);
    heap_resume(heap);
    judgements->any_wrong |= valid;
    calls_free(&calls);
    return valid;
}
