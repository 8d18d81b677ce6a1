#include "confusion/report/sentence.h"

#include "support/allocate.h"

#include <assert.h>
#include <inttypes.h>

enum { MOST_LISTED = 6, SHOWN_BYTES = 120 };

static const char *operation_name(const Report *report, StepKind kind)
{
    if (report->stable_set)
        return kind == STEP_WRITE ? "put" : "get";
    return kind == STEP_WRITE ? "Write" : "Collect";
}

/* Begins item `index` of a list in words. Returns false once it has cut a long list short. */
static bool begin_item(Text *text, size_t index, size_t count)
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
    for (uint32_t i = 0; i < report->processes && begin_item(text, i, report->processes); i++)
        text_printf(text, "%" PRId64, report->ids[i]);
}

static void add_operation_bound(Text *text, const Report *report)
{
    text_printf(text, "each process runs at most %u operation%s", report->ops,
                report->ops == 1 ? "" : "s");
}

/* Ends a sentence with whatever narrows it, whichever the verdict is. */
static void add_limits(Text *text, const Report *report)
{
    Verdict verdict = report->verdict;

    add_settings(text, report);
    if (report->registers_asked && report->registers_asked != report->registers)
        text_printf(text, "; it ran on %u register%s where the %s asks for %u", report->registers,
                    report->registers == 1 ? "" : "s", report->plugin_digest ? "plug-in" : "source",
                    report->registers_asked);
    if (report->ops && verdict != VERDICT_HOLDS) {
        text_add(text, "; ");
        add_operation_bound(text, report);
    }
    if (report->plugin_digest &&
        (verdict == VERDICT_STARVATION || verdict == VERDICT_HOLDS || verdict == VERDICT_DILEMMA))
        text_add(text, "; this rests on the plug-in's promises, which are tested but not proved");
    if (report->warning_count)
        text_printf(text, "; the source has %zu warning%s, so it may not mean what was intended",
                    report->warning_count, report->warning_count == 1 ? "" : "s");
    text_add(text, ".");
}

static void set_summary(Report *report, Text *finding)
{
    add_limits(finding, report);
    if (growth_present(&report->witness.growth)) {
        text_add(finding, " ");
        growth_describe(finding, &report->witness.growth, report->register_names);
    }
    release(report->summary);
    report->summary = text_take(finding);
}

/* Safety says nothing about an operation that never completes. */
static void add_holding_safety(Text *text, const Report *report)
{
    const Coverage *coverage = &report->coverage;
    const char *write = operation_name(report, STEP_WRITE);
    const char *collect = operation_name(report, STEP_COLLECT);

    if ((coverage->completed & 1) && (coverage->completed & 2)) {
        text_printf(text, "%s is safe", report->name);
        return;
    }
    if (!(coverage->completed & 1) && !(coverage->completed & 2))
        text_printf(text, "No %s and no %s ever completes", write, collect);
    else
        text_printf(text, "No %s ever completes", (coverage->completed & 1) ? collect : write);
    text_printf(text, ", so no %s can be missed, and only in that empty sense is %s safe", write,
                report->name);
}

static void add_holding(Text *text, const Report *report)
{
    bool has_progress = report->progress.runners > 0;

    add_holding_safety(text, report);
    if (report->atomic)
        text_add(text, has_progress ? ", atomic" : " and atomic");
    if (has_progress) {
        text_add(text, " and ");
        progress_name(text, report->progress, &report->interface);
    }
    text_printf(text, " in every run of %u processes", report->processes);
    if (report->stable_set)
        text_printf(text, " with values from 1 to %u", report->coverage.values);
    text_add(text, report->ops ? " in which " : ", however long");
    if (report->ops)
        add_operation_bound(text, report);
    if (has_progress && report->ops)
        text_add(text, "; progress within that bound is not progress against endless operations");
    if (has_progress && report->stable_set)
        text_add(text, "; progress for these few values is not progress for ever new ones");
    add_limits(text, report);
}

void report_sentence(Text *text, const Report *report)
{
    if (report->verdict == VERDICT_INCONCLUSIVE)
        text_add(text, report->reason ? report->reason : "no reason is given");
    else if (report->verdict == VERDICT_HOLDS)
        add_holding(text, report);
    else if (report->summary)
        text_add(text, report->summary);
    else
        text_printf(text, "The report claims \"%s\", which has not been checked.",
                    verdict_name(report->verdict));
}

/* "p1, p2 and p4": the `count` processes that are marked. */
static void add_processes(Text *text, const bool *marked, uint32_t processes, uint32_t count)
{
    uint32_t listed = 0;

    for (uint32_t process = 0; process < processes; process++) {
        if (!marked[process])
            continue;
        if (!begin_item(text, listed++, count))
            return;
        text_printf(text, "p%u", process + 1);
    }
}

/* The victim ends no operation in the loop, so it began this one in the prefix. */
static StepKind starved_operation(const Witness *witness)
{
    for (size_t i = witness->prefix.count; i-- > 0;) {
        Step step = witness->prefix.steps[i];
        if (step.process == witness->victim && step_is_invocation(step))
            return (StepKind)step.kind;
    }
    assert(false && "a starving process has begun an operation");
    return STEP_WRITE;
}

static void add_runners(Text *text, const Report *report, Progress activity)
{
    const Schedule *loop = &report->witness.loop;
    bool *runs = NEW(bool, report->processes), *finishes = NEW(bool, report->processes);

    for (size_t i = 0; i < loop->count; i++) {
        runs[loop->steps[i].process] = true;
        finishes[loop->steps[i].process] |= loop->steps[i].ends;
    }
    add_processes(text, runs, report->processes, activity.runners);
    text_add(text, " run for ever, ");
    add_processes(text, finishes, report->processes, activity.finishers);
    text_add(text, activity.finishers == 0   ? "nobody completes an operation"
                   : activity.finishers == 1 ? " keeps completing operations"
                                             : " keep completing operations");
    release(runs);
    release(finishes);
}

void summarize_starvation(Report *report)
{
    const Witness *witness = &report->witness;
    const char *operation = operation_name(report, starved_operation(witness));
    Progress activity = loop_activity(&witness->loop);
    Text text = {0};

    text_printf(&text, "p%u starves: ", witness->victim + 1);
    if (activity.runners == 1) {
        text_printf(&text, "it runs alone for ever and never finishes its %s", operation);
    } else {
        add_runners(&text, report, activity);
        text_printf(&text, ", and p%u never finishes its %s", witness->victim + 1, operation);
    }
    text_printf(&text, ", so %s is not ", report->name);
    progress_name(&text, report->progress, &report->interface);
    set_summary(report, &text);
}

void summarize_wrong_collect(Report *report, const Judgement *judgement, Value result)
{
    const Schedule *prefix = &report->witness.prefix;
    const char *collect = operation_name(report, STEP_COLLECT);
    uint32_t collector = prefix->steps[prefix->count - 1].process;
    Text text = {0};

    if (judgement->fault == VERDICT_LOST_WRITE) {
        text_printf(&text, "The %s of ", operation_name(report, STEP_WRITE));
        value_print(&text, judgement->value, SHOWN_BYTES);
        text_printf(&text, " by p%u is lost: it had completed, yet a later %s by p%u returns ",
                    judgement->victim + 1, collect, collector + 1);
        value_print(&text, result, SHOWN_BYTES);
    } else {
        text_printf(&text, "A %s by p%u is wrong: it returns ", collect, collector + 1);
        if (judgement->value != result) {
            value_print(&text, result, SHOWN_BYTES);
            text_add(&text, ", with ");
        }
        value_print(&text, judgement->value, SHOWN_BYTES);
        text_printf(&text, ", which %s", judgement->reason);
    }
    set_summary(report, &text);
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

void summarize_not_atomic(Report *report)
{
    Text text = {0};

    text_printf(&text, "%s is not an atomic snapshot: ", report->name);
    for (size_t i = 0; i < report->cycle_length && begin_item(&text, i, report->cycle_length); i++)
        sentence_operation(&text, &report->cycle[i].operation);
    text_add(&text, " cannot be put in one order, as each must come before the next and the last "
                    "before the first");
    set_summary(report, &text);
}

void summarize_error(Report *report, const char *message)
{
    Text text = {0};

    text_printf(&text, "p%u fails at step %zu of this run: %s", report->witness.victim + 1,
                report->witness.prefix.count, message);
    set_summary(report, &text);
}

void summarize_dilemma(Report *report, uint32_t sample)
{
    const Graph *graph = &report->confusion.graph;
    const char *write = operation_name(report, STEP_WRITE);
    uint32_t hider = 0;
    Text text = {0};

    while (!graph->confused[hider])
        hider++;
    text_printf(&text, "%s is not both safe and ", report->name);
    progress_name(&text, report->progress, &report->interface);
    text_printf(&text,
                ": p%u can never tell which of the %u registers the others are about to overwrite, "
                "so it must keep writing to all of them, and can erase every update of another "
                "process; then either that process ends a %s, which is lost, or some process never "
                "finishes, and we do not know which",
                hider + 1, report->registers, write);
    if (sample)
        text_printf(&text,
                    "; all %zu forks of the confusion were checked, and a sample of %u of its "
                    "2^%zu corners",
                    graph->edge_count, sample, graph->edge_count);
    set_summary(report, &text);
}
