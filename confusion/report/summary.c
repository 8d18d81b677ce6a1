#include "confusion/report/summary.h"

#include "confusion/report/sentence.h"
#include "support/allocate.h"

#include <assert.h>

enum { SHOWN_BYTES = 120, BRIEF_BYTES = 24 };

/* "p1, p2 and p4": the `count` processes that are marked. */
static void add_processes(Text *text, const bool *marked, uint32_t processes, uint32_t count)
{
    uint32_t listed = 0;

    for (uint32_t process = 0; process < processes; process++) {
        if (!marked[process])
            continue;
        if (!sentence_begin_item(text, listed++, count))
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
    const char *operation = invoked_name(&report->interface, starved_operation(witness));
    Progress activity = loop_activity(&witness->loop);
    uint32_t victim = witness->victim + 1;
    Wording wording = {0};
    Text *text = &wording.finding, *brief = &wording.brief;

    text_printf(text,
                report->verdict == VERDICT_DEADLOCK ? "p%u is stuck: " : "p%u starves: ", victim);
    if (activity.runners > 1) {
        add_runners(text, report, activity);
        text_printf(text, ", and p%u never finishes its %s", victim, operation);
    } else if (problem_of(&report->interface)->fair) {
        text_printf(text, "the others stay in the remainder, yet it never finishes its %s",
                    operation);
    } else {
        text_printf(text, "it runs alone for ever and never finishes its %s", operation);
    }
    text_printf(text, ", so %s is not ", report->name);
    sentence_condition(text, report, report->progress);
    if (report->verdict == VERDICT_DEADLOCK)
        text_printf(brief, "p%u never finishes its %s, and nobody else gets on", victim, operation);
    else
        text_printf(brief, "p%u starves: it never finishes its %s", victim, operation);
    text_printf(brief, ", so %s is not ", report->name);
    sentence_condition(brief, report, report->progress);
    report_set_summary(report, &wording);
}

/* Whether some register starts with this value, or with a list that holds it. */
static bool is_first_value(const Automaton *automaton, Value value)
{
    for (uint32_t i = 0; value != VALUE_NONE && i < automaton->registers; i++) {
        Value first = automaton_initial(automaton, i);

        if (first == value)
            return !value_is_container(value);
        for (uint32_t k = 0; value_type(first) == TYPE_LIST && k < value_count(first); k++)
            if (value_items(first)[k] == value)
                return !value_is_container(value);
    }
    return false;
}

void summarize_wrong_collect(Report *report, const Judgement *judgement, const Configuration *end)
{
    const Schedule *prefix = &report->witness.prefix;
    const char *write = invoked_name(&report->interface, STEP_WRITE);
    const char *collect = invoked_name(&report->interface, STEP_COLLECT);
    uint32_t collector = prefix->steps[prefix->count - 1].process + 1U;
    Wording wording = {0};
    Text *text = &wording.finding, *brief = &wording.brief, value = {0};

    value_print(&value, judgement->value, SHOWN_BYTES);
    if (judgement->fault == VERDICT_LOST_WRITE) {
        text_printf(text, "The %s of %s by p%u is lost: ", write, value.data,
                    judgement->victim + 1);
        text_printf(brief, "%sa later %s by p%u misses it", text->data, collect, collector);
        text_printf(text, "it had completed, yet a later %s by p%u returns ", collect, collector);
        value_print(text, end->result, SHOWN_BYTES);
    } else {
        text_printf(text, "A %s by p%u is wrong: it returns ", collect, collector);
        text_add(brief, text->data);
        value_print(brief, judgement->value, BRIEF_BYTES);
        text_printf(brief, ", which %s", judgement->reason);
        if (judgement->value != end->result) {
            value_print(text, end->result, SHOWN_BYTES);
            text_add(text, ", with ");
        }
        text_printf(text, "%s, which %s", value.data, judgement->reason);
        if (judgement->value != end->result && is_first_value(end->automaton, judgement->value))
            text_printf(&wording.remarks,
                        "The registers start at %s, and the %s returns that first value as if it "
                        "had been written. Start them at None, which stands for a process that has "
                        "not written.",
                        value.data, collect);
    }
    text_free(&value);
    report_set_summary(report, &wording);
}

void summarize_not_exclusive(Report *report, uint32_t other, size_t entered)
{
    uint32_t victim = report->witness.victim;
    Wording wording = {0};

    text_printf(&wording.finding,
                "p%u and p%u are in the critical section together, so %s breaks mutual exclusion",
                (other < victim ? other : victim) + 1, (other < victim ? victim : other) + 1,
                report->name);
    text_printf(&wording.remarks,
                "p%u enters at step %zu, and is still inside when p%u enters at step %zu.",
                other + 1, entered + 1, victim + 1, report->witness.prefix.count);
    report_set_summary(report, &wording);
}

void summarize_bad_output(Report *report, Value inputs, Value outputs, Value objection)
{
    Wording wording = {0};
    Text *text = &wording.finding, *brief = &wording.brief;

    text_printf(text, "%s gives outputs that are not allowed", report->name);
    if (value_type(objection) == TYPE_STRING) {
        text_add(text, ": ");
        text_add_printable(text, value_bytes(objection), false);
    } else if (objection != VALUE_NONE) {
        text_add(text, ": ");
        value_print(text, objection, SHOWN_BYTES);
    }
    text_add(brief, text->data);
    text_add(&wording.remarks, "The outputs are ");
    value_print(&wording.remarks, outputs, SHOWN_BYTES);
    if (interface_takes_values(&report->interface)) {
        text_add(&wording.remarks, ", for the inputs ");
        value_print(&wording.remarks, inputs, SHOWN_BYTES);
    } else {
        text_printf(&wording.remarks, ", and %u of the processes %s begun", value_count(inputs) / 2,
                    value_count(inputs) == 2 ? "has" : "have");
    }
    text_add(&wording.remarks, ".");
    report_set_summary(report, &wording);
}

static void add_wrong_result(Text *text, const Report *report, Step call, Value result,
                             Value possible, size_t bytes)
{
    uint32_t count = value_count(possible), shown = count > MOST_LISTED ? MOST_LISTED - 1 : count;

    text_printf(text, "%s is not linearizable: p%u's ", report->name, call.process + 1U);
    call_add(text, &report->interface, step_operation(call), call.operand);
    text_add(text, " returns ");
    value_print(text, result, bytes);
    text_add(text, ", but could only return ");
    for (uint32_t i = 0; i < shown; i++) {
        text_add(text, i == 0 ? "" : i + 1 < count ? ", " : " or ");
        value_print(text, value_items(possible)[i], bytes);
    }
    if (shown < count) {
        text_printf(text, " or one of %u more, up to ", count - shown);
        value_print(text, value_items(possible)[count - 1], bytes);
    }
}

void summarize_not_linearizable(Report *report, Step call, Value result, Value possible)
{
    Wording wording = {0};

    add_wrong_result(&wording.finding, report, call, result, possible, SHOWN_BYTES);
    add_wrong_result(&wording.brief, report, call, result, possible, BRIEF_BYTES);
    report_set_summary(report, &wording);
}

void summarize_not_atomic(Report *report)
{
    Wording wording = {0};
    Text *text = &wording.finding;

    text_printf(text, "%s is not an atomic snapshot: ", report->name);
    text_printf(&wording.brief, "%s%zu of its operations cannot be put in one order", text->data,
                report->cycle_length);
    for (size_t i = 0;
         i < report->cycle_length && sentence_begin_item(text, i, report->cycle_length); i++)
        sentence_operation(text, &report->cycle[i].operation);
    text_add(text, " cannot be put in one order, as each must come before the next and the last "
                   "before the first");
    report_set_summary(report, &wording);
}

void summarize_error(Report *report, const char *message)
{
    Wording wording = {0};

    text_printf(&wording.finding, "p%u fails at step %zu of this run: %s",
                report->witness.victim + 1, report->witness.prefix.count, message);
    report_set_summary(report, &wording);
}

void summarize_dilemma(Report *report, uint32_t sample)
{
    const Graph *graph = &report->confusion.graph;
    const char *write = invoked_name(&report->interface, STEP_WRITE);
    uint32_t hider = 0;
    Wording wording = {0};
    Text *text = &wording.finding;

    while (!graph->confused[hider])
        hider++;
    text_printf(text, "%s is not both safe and ", report->name);
    sentence_condition(text, report, report->progress);
    text_printf(&wording.brief, "%s, though we do not know which fails%s", text->data,
                sample ? "; corners were sampled" : "");
    text_printf(text,
                ": p%u can never tell which of the %u registers the others are about to overwrite, "
                "so it must keep writing to all of them, and can erase every update of another "
                "process; then either that process ends a %s, which is lost, or some process never "
                "finishes, and we do not know which",
                hider + 1, report->registers, write);
    if (sample)
        text_printf(text,
                    "; all %zu forks of the confusion were checked, and a sample of %u of its "
                    "2^%zu corners",
                    graph->edge_count, sample, graph->edge_count);
    report_set_summary(report, &wording);
}
