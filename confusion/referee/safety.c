#include "confusion/referee/safety.h"

#include "confusion/problem/memory/memory.h"
#include "confusion/report/summary.h"
#include "support/allocate.h"

#include <assert.h>
#include <string.h>

/* Whether the result has this value, or for a Write's value a later one of its owner. */
static bool accounts_for(Value result, Value value)
{
    for (uint32_t i = 0; i < result_size(result); i++) {
        Value item = result_value(result, i);
        if (item == value ||
            (value_type(value) == TYPE_STAMP && stamp_same_series(item, value) && item > value))
            return true;
    }
    return false;
}

/* The last Write that the victim completed before the final Collect began and that its result
 * misses, or None. A Collect may miss several processes, and the report may name any of them. */
static Value missed_write(const Report *report, const Automaton *automaton, Value result)
{
    const Step *steps = report->witness.prefix.steps;
    size_t begun = report->witness.prefix.count - 1;
    uint32_t collector = steps[begun].process, victim = report->witness.victim;
    Value writing = VALUE_NONE, missed = VALUE_NONE;
    uint64_t writes = 0;

    while (steps[begun].process != collector || steps[begun].kind != STEP_COLLECT) {
        assert(begun > 0); /* The replay has ended this Collect, so it began. */
        begun--;
    }
    for (size_t i = 0; i < begun; i++) {
        if (steps[i].process != victim)
            continue;
        if (steps[i].kind == STEP_WRITE)
            writing =
                automaton_input(automaton, victim, STEP_WRITE, steps[i].operand, NULL, writes++);
        else if (steps[i].kind == STEP_COLLECT)
            writing = VALUE_NONE;
        if (steps[i].ends && writing != VALUE_NONE && !accounts_for(result, writing))
            missed = writing;
    }
    return missed;
}

static bool check_fault(const Report *report, const Configuration *end, Judgement *judgement,
                        Error *error)
{
    const Witness *witness = &report->witness;
    size_t last = witness->prefix.count - 1;
    uint32_t collector = witness->prefix.steps[last].process;
    Verdict shown = judgement->fault;

    if (judgement->fault == NO_FAULT)
        return FAIL(error, ERROR_REJECTED,
                    "witness.prefix[%zu]: the last step does not end a wrong Collect", last);
    if (shown != report->verdict)
        return FAIL(error, ERROR_REJECTED, "verdict: it is \"%s\", but the witness shows a \"%s\"",
                    verdict_name(report->verdict), verdict_name(shown));
    if (shown == VERDICT_BAD_COLLECT)
        return witness->victim == collector ||
               FAIL(error, ERROR_REJECTED, "witness.victim: the bad Collect is p%u's, not p%u's",
                    collector + 1, witness->victim + 1);

    Value missed = missed_write(report, end->automaton, end->result);
    if (missed == VALUE_NONE)
        return FAIL(error, ERROR_REJECTED,
                    "witness.victim: the Collect misses a completed Write of p%u, but none of p%u",
                    judgement->victim + 1, witness->victim + 1);
    if (judgement->victim != witness->victim)
        *judgement = (Judgement){VERDICT_LOST_WRITE, witness->victim, missed, NULL};
    return true;
}

bool referee_wrong_collect(Report *report, Configuration *configuration, Judgements *judgements,
                           Error *error)
{
    Schedule *prefix = &report->witness.prefix;

    if (!referee_replay(configuration, prefix->steps, prefix->count, "witness.prefix", judgements,
                        error) ||
        !check_fault(report, configuration, &judgements->last, error))
        return false;
    if (report->verdict == VERDICT_LOST_WRITE && !result_fits_format_1(configuration->result))
        report_require_format(report, 2);
    /* A plug-in's result is a list only if it has a value twice, which format 1 counts once. */
    if (report->plugin_digest && value_type(configuration->result) == TYPE_LIST)
        report_require_format(report, 2);
    summarize_wrong_collect(report, &judgements->last, configuration);
    return true;
}

/* The first line of a candidate's error, with the candidate's name in place of its path. */
static char *error_in_brief(const Report *report, const char *message)
{
    const char *label = report->source ? strstr(message, ": error: ") : NULL;
    Text text = {0};

    if (label) {
        for (int colons = 0; colons < 2 && label > message;) /* Back over the column and line. */
            colons += *--label == ':';
        message = label;
        text_printf(&text, "%s.alg", report->name);
    }
    text_append(&text, message, strcspn(message, "\n"));
    return text_take(&text);
}

bool referee_error(Report *report, Configuration *configuration, Judgements *judgements,
                   Error *error)
{
    Step *steps = report->witness.prefix.steps;
    size_t last = report->witness.prefix.count - 1;
    Error failure = {0};

    assert(report->witness.prefix.count > 0);
    if (!referee_replay(configuration, steps, last, "witness.prefix", judgements, error))
        return false;
    if (referee_witness_step(configuration, &steps[last], "witness.prefix", last, judgements,
                             &failure))
        return FAIL(error, ERROR_REJECTED,
                    "witness.prefix[%zu]: the candidate does not fail at the last step", last);
    if (failure.kind != ERROR_CANDIDATE) {
        *error = failure;
        return false;
    }
    if (report->witness.victim != steps[last].process)
        return FAIL(error, ERROR_REJECTED, "witness.victim: it is p%u that fails, not p%u",
                    steps[last].process + 1U, report->witness.victim + 1);

    char *message = error_in_brief(report, failure.message);
    summarize_error(report, message);
    if (report->reason)
        release(message);
    else
        report->reason = message;
    return true;
}
