#include "cli/tell/coverage.h"

#include "cli/terminal.h"
#include "confusion/report/json.h"

#include <inttypes.h>

static void tell_answer(Answer answer, int width)
{
    static const Style styles[] = {STYLE_YELLOW, STYLE_GREEN, STYLE_RED};

    say(styles[answer], "%-*s", width, answer_name(answer));
}

/* The conditions are in order of K and then L. */
static void tell_table(const Report *report)
{
    const Coverage *coverage = &report->coverage;

    say(STYLE_PLAIN,
        "\n(L,K)-freedom: if at most K processes run for ever, L of them (or all) keep "
        "completing operations.\n");
    say(STYLE_BOLD, "%8s", "");
    for (uint32_t finishers = 1; finishers <= report->processes; finishers++)
        say(STYLE_BOLD, "L=%-*u", finishers < report->processes ? 8 : 0, finishers);
    for (size_t i = 0; i < coverage->condition_count; i++) {
        Progress progress = coverage->conditions[i].progress;

        if (progress.finishers == 1)
            say(STYLE_BOLD, "\n  K=%-4u", progress.runners);
        tell_answer(coverage->conditions[i].answer, progress.finishers < progress.runners ? 10 : 0);
    }
    say(STYLE_DIM,
        "\n(K,K) is K-obstruction-free, (K,%u) is K-lock-free, and (%u,%u) is wait-free.\n",
        report->processes, report->processes, report->processes);
}

static void tell_operations(const Report *report)
{
    const Coverage *coverage = &report->coverage;
    const char *write = report->stable_set ? "put" : "Write";
    const char *collect = report->stable_set ? "get" : "Collect";
    const char *when = coverage->safety == ANSWER_HOLDS ? "ever completes" : "completed in these";

    if ((coverage->completed & 1) && (coverage->completed & 2))
        say(STYLE_PLAIN, "Both %ss and %ss complete in them.\n", write, collect);
    if (!(coverage->completed & 1))
        say(STYLE_YELLOW, "No %s %s.\n", write, when);
    if (!(coverage->completed & 2))
        say(STYLE_YELLOW, "No %s %s.\n", collect, when);
}

void tell_coverage(const Report *report)
{
    const Coverage *coverage = &report->coverage;
    bool any_answer = false;

    if (!coverage->present)
        return;
    say(STYLE_PLAIN, "Explored %" PRIu64 " states, up to renumbering", coverage->states);
    if (report->stable_set)
        say(STYLE_PLAIN, ", for the values 1 to %u", coverage->values);
    if (report->ops)
        say(STYLE_PLAIN, ", with at most %u operation%s for each process", report->ops,
            report->ops == 1 ? "" : "s");
    say(STYLE_PLAIN, ".\n");
    tell_operations(report);
    say(STYLE_PLAIN, report->atomic ? "Safety, with atomicity: " : "Safety: ");
    tell_answer(coverage->safety, 0);
    say(STYLE_PLAIN, "\n");
    for (size_t i = 0; i < coverage->condition_count; i++)
        any_answer |= coverage->conditions[i].answer != ANSWER_UNKNOWN;
    if (coverage->condition_count > 1 && any_answer)
        tell_table(report);
}
