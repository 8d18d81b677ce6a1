#include "confusion/report/sentence.h"

#include "support/allocate.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

bool sentence_begin_item(Text *text, size_t index, size_t count)
{
    if (count > MOST_LISTED && index == MOST_LISTED - 2) {
        text_printf(text, " and %zu others", count - index);
        return false;
    }
    text_add(text, index == 0 ? "" : index + 1 < count ? ", " : " and ");
    return true;
}

static void add_settings(Text *text, const Report *report)
{
    for (size_t i = 0; i < report->param_count; i++)
        text_printf(text, "%s%s = %" PRId64, i ? ", " : "; this is for ", report->params[i].name,
                    report->params[i].value);
    if (!report->uses_id_values && !report->numbered_ids)
        return;
    text_add(text, report->param_count ? " and the ids " : "; this is for the ids ");
    if (report->numbered_ids) {
        text_printf(text, "0 to %u", report->processes - 1);
        return;
    }
    for (uint32_t i = 0; i < report->processes && sentence_begin_item(text, i, report->processes);
         i++)
        text_printf(text, "%" PRId64, report->ids[i]);
}

/* A bound on operations narrows nothing where each process calls only one anyway. */
static bool is_bounded(const Report *report)
{
    return report->ops && report->interface.operations[0].next;
}

static void add_operation_bound(Text *text, const Report *report)
{
    const char *plural = report->ops == 1 ? "" : "s";

    if (problem_of(&report->interface)->counted == ALL_OPERATIONS)
        text_printf(text, "at most %u operation%s", report->ops, plural);
    else
        text_printf(text, "at most %u %s%s", report->ops,
                    invoked_name(&report->interface, STEP_CALL), plural);
}

static bool registers_overridden(const Report *report)
{
    return report->registers_asked && report->registers_asked != report->registers;
}

static bool rests_on_promises(const Report *report)
{
    return report->plugin_digest &&
           (report->verdict == VERDICT_STARVATION || report->verdict == VERDICT_HOLDS ||
            report->verdict == VERDICT_DILEMMA);
}

/* Whatever narrows a claim, whichever the verdict is. */
static void add_limits(Text *text, const Report *report)
{
    add_settings(text, report);
    if (registers_overridden(report))
        text_printf(text, "; it ran on %u register%s where the %s asks for %u", report->registers,
                    report->registers == 1 ? "" : "s", report->plugin_digest ? "plug-in" : "source",
                    report->registers_asked);
    if (is_bounded(report) && report->verdict != VERDICT_HOLDS) {
        text_add(text, "; each process runs ");
        add_operation_bound(text, report);
    }
    if (report->verdict == VERDICT_HOLDS && interface_restricts_callers(&report->interface))
        text_add(text, "; only the listed callers call");
    if (rests_on_promises(report))
        text_add(text, "; this rests on the plug-in's promises, which are tested but not proved");
    if (report->warning_count)
        text_printf(text, "; the source has %zu warning%s, so it may not mean what was intended",
                    report->warning_count, report->warning_count == 1 ? "" : "s");
}

/* The same list in few words. */
static void add_brief_limits(Text *text, const Report *report)
{
    for (size_t i = 0; i < report->param_count; i++)
        text_printf(text, "%s%s = %" PRId64, i ? ", " : "; ", report->params[i].name,
                    report->params[i].value);
    if (report->numbered_ids)
        text_printf(text, "; ids 0 to %u", report->processes - 1);
    else if (report->uses_id_values)
        text_add(text, "; for given ids");
    if (registers_overridden(report))
        text_printf(text, "; %u register%s, not %u", report->registers,
                    report->registers == 1 ? "" : "s", report->registers_asked);
    if (is_bounded(report) && report->verdict != VERDICT_HOLDS) {
        text_add(text, "; ");
        add_operation_bound(text, report);
        text_add(text, " each");
    }
    if (report->verdict == VERDICT_HOLDS && interface_restricts_callers(&report->interface))
        text_add(text, "; listed callers only");
    if (rests_on_promises(report))
        text_add(text, "; trusting the plug-in");
    if (report->warning_count)
        text_printf(text, "; %zu warning%s", report->warning_count,
                    report->warning_count == 1 ? "" : "s");
}

void report_set_summary(Report *report, Wording *wording)
{
    Text *text = &wording->finding;

    snprintf(report->brief, sizeof report->brief, "%s",
             wording->brief.length && wording->brief.length < sizeof report->brief
                 ? wording->brief.data
                 : "");
    if (growth_present(&report->witness.growth))
        growth_describe(&wording->remarks, &report->witness.growth, report->register_names);
    report->finding_end = text->length;
    add_limits(text, report);
    text_add(text, wording->remarks.length ? ". " : ".");
    report->remarks_start = text->length;
    text_add(text, text_string(&wording->remarks));
    release(report->summary);
    report->summary = text_take(text);
    wording_free(wording);
}

/* Safety says nothing about an operation that never completes. */
static void add_holding_safety(Text *text, const Report *report, bool brief)
{
    const Interface *interface = &report->interface;
    const Problem *problem = problem_of(interface);
    OperationSet stuck = interface_all(interface) & ~report->coverage.completed;

    for (uint32_t i = 0, listed = 0; i < interface->operation_count; i++)
        if (stuck >> i & 1)
            text_printf(text, "%s %s", listed++ ? " and no" : "No", interface->operations[i].name);
    if (stuck && !brief && problem->in_paper)
        text_printf(
            text,
            " ever completes, so no %s can be missed, and only in that empty sense is %s safe",
            invoked_name(&report->interface, STEP_WRITE), report->name);
    else
        text_printf(text, "%s%s %s", stuck ? " ever completes, and so " : "", report->name,
                    problem->holding);
}

/* For two processes these are one condition, and outside the paper either name may be meant. */
void sentence_condition(Text *text, const Report *report, Progress progress)
{
    const Problem *problem = problem_of(&report->interface);
    bool two_names =
        !problem->in_paper && !problem->fair && report->processes == 2 && progress.finishers == 2;

    progress_name(text, progress, &report->interface);
    text_add(text, two_names ? " (wait-free)" : "");
}

void sentence_progress(Text *text, const Report *report, Progress progress)
{
    if (!is_bounded(report))
        sentence_condition(text, report, progress);
    else if (progress.runners == report->processes)
        text_add(text, "never loops");
    else if (progress.runners == 1)
        text_add(text, "never loops with 1 process running");
    else
        text_printf(text, "never loops with at most %u processes running", progress.runners);
}

static void add_holding(Text *text, const Report *report, bool brief)
{
    const Interface *interface = &report->interface;
    const Problem *problem = problem_of(interface);
    bool has_progress = report->progress.runners > 0, bounded = is_bounded(report);
    uint32_t values = report->coverage.values ? report->coverage.values : interface->value_count;

    add_holding_safety(text, report, brief);
    if (report->atomic)
        text_add(text, has_progress && !bounded ? ", atomic" : " and atomic");
    if (has_progress) {
        text_add(text, bounded || strncmp(problem->holding, "is ", 3) == 0 ? " and " : " and is ");
        sentence_progress(text, report, report->progress);
    }
    text_printf(text, brief ? " for %u processes" : " in every run of %u processes",
                report->processes);
    if (interface_takes_values(interface) && interface->values)
        text_printf(text, " with the %u listed value%s", values, values == 1 ? "" : "s");
    else if (interface_takes_values(interface))
        text_printf(text, brief ? ", only values 1 to %u" : " with values from 1 to %u", values);
    if (bounded) {
        text_add(text, brief ? ", " : " in which each process runs ");
        add_operation_bound(text, report);
        text_add(text, brief ? " each" : "");
    }
    text_add(text, brief || bounded ? "" : ", however long");
}

static void add_holding_remarks(Text *text, const Report *report)
{
    if (report->progress.runners > 0 && is_bounded(report))
        text_add(text, "Progress within that bound is not progress against endless operations.");
    if (report->progress.runners > 0 && problem_of(&report->interface)->ever_new_values)
        text_printf(text, "%sProgress for these few values is not progress for ever new ones.",
                    text->length ? " " : "");
}

bool report_wording(const Report *report, Wording *wording)
{
    if (report->verdict == VERDICT_HOLDS) {
        add_holding(&wording->finding, report, false);
        add_holding(&wording->brief, report, true);
        add_holding_remarks(&wording->remarks, report);
    } else if (report->verdict != VERDICT_INCONCLUSIVE && report->summary) {
        text_append(&wording->finding, report->summary, report->finding_end);
        text_add(&wording->brief, *report->brief ? report->brief : wording->finding.data);
        text_add(&wording->remarks, report->summary + report->remarks_start);
    } else {
        return false;
    }
    add_limits(&wording->limits, report);
    add_brief_limits(&wording->brief_limits, report);
    wording->limits_say_more = (report->uses_id_values && !report->numbered_ids) ||
                               registers_overridden(report) || rests_on_promises(report) ||
                               report->warning_count > 0;
    return true;
}

void wording_free(Wording *wording)
{
    text_free(&wording->finding);
    text_free(&wording->brief);
    text_free(&wording->limits);
    text_free(&wording->brief_limits);
    text_free(&wording->remarks);
}

void report_sentence(Text *text, const Report *report)
{
    Wording wording = {0};

    if (report_wording(report, &wording))
        text_printf(text, "%s%s.%s%s", text_string(&wording.finding), text_string(&wording.limits),
                    wording.remarks.length ? " " : "", text_string(&wording.remarks));
    else if (report->verdict == VERDICT_INCONCLUSIVE)
        text_add(text, report->reason ? report->reason : "no reason is given");
    else
        text_printf(text, "The report claims \"%s\", which has not been checked.",
                    verdict_name(report->verdict));
    wording_free(&wording);
}

void sentence_operation(Text *text, const Operation *operation)
{
    if (operation->kind == STEP_WRITE)
        text_printf(text, "p%u's Write of %s", operation->process + 1, operation->value);
    else
        text_printf(text, "p%u's Collect at step %zu", operation->process + 1,
                    operation->first + 1);
}

void sentence_precedence(Text *text, const Report *report, size_t index)
{
    const Precedence *precedence = &report->cycle[index];
    const Operation *before = &precedence->operation;
    const Operation *after = &report->cycle[(index + 1) % report->cycle_length].operation;

    sentence_operation(text, before);
    text_add(text, " comes before ");
    sentence_operation(text, after);
    if (precedence->reason == ORDER_REAL_TIME)
        text_printf(text, ", because it ends at step %zu and the other begins at step %zu.",
                    before->last + 1, after->first + 1);
    else if (precedence->reason == ORDER_SEEN)
        text_printf(text, ", because that Collect returns its value: %s.", after->value);
    else
        text_printf(text, ", because it does not return that value yet: %s.", before->value);
}
