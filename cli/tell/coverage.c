#include "cli/tell/coverage.h"

#include "cli/terminal.h"
#include "confusion/report/json.h"

#include <ctype.h>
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

/* Within a bound no loop completes an operation, so L makes no difference, and no condition is
 * proved. */
static void tell_bounded_answers(const Report *report)
{
    const Coverage *coverage = &report->coverage;

    if (problem_of(&report->interface)->fair) {
        say(STYLE_PLAIN, "Every fair run within that bound ends: ");
        tell_answer(coverage->conditions[0].answer, 0);
        say(STYLE_PLAIN, "\n");
        return;
    }
    say(STYLE_PLAIN,
        "\nWithin that bound every operation ends, if at most K processes keep running:\n");
    for (size_t i = 0; i < coverage->condition_count; i++) {
        if (coverage->conditions[i].progress.finishers > 1)
            continue;
        say(STYLE_BOLD, "  K=%-4u", coverage->conditions[i].progress.runners);
        tell_answer(coverage->conditions[i].answer, 0);
        say(STYLE_PLAIN, "\n");
    }
}

static void tell_named_answers(const Report *report)
{
    Text name = {0};

    for (size_t i = 0; i < report->coverage.condition_count; i++) {
        text_clear(&name);
        progress_name(&name, report->coverage.conditions[i].progress, &report->interface);
        say(STYLE_PLAIN, "%c%s: ", toupper((unsigned char)name.data[0]), name.data + 1);
        tell_answer(report->coverage.conditions[i].answer, 0);
        say(STYLE_PLAIN, "\n");
    }
    text_free(&name);
}

static void tell_operations(const Report *report)
{
    const Coverage *coverage = &report->coverage;
    const Interface *interface = &report->interface;
    const Signature *operations = interface->operations;
    const char *when = coverage->safety == ANSWER_HOLDS ? "ever completes" : "completed in these";

    for (uint32_t i = 0; i < interface->operation_count; i++)
        if (!(coverage->completed >> i & 1))
            say(STYLE_YELLOW, "No %s %s.\n", operations[i].name, when);
    if (coverage->completed != interface_all(interface))
        return;
    if (problem_of(interface)->in_paper)
        say(STYLE_PLAIN, "Both %ss and %ss complete in them.\n", operations[0].name,
            operations[1].name);
    else
        say(STYLE_PLAIN, "Each operation completes in some of them.\n");
}

static void tell_bound(const Report *report)
{
    const Interface *interface = &report->interface;
    OperationSet counted = problem_of(interface)->counted & interface_all(interface);
    const char *plural = report->ops == 1 ? "" : "s";

    if (counted == interface_all(interface))
        say(STYLE_PLAIN, ", with at most %u operation%s for each process", report->ops, plural);
    else
        say(STYLE_PLAIN, ", with at most %u call%s of %s for each process", report->ops, plural,
            interface->operations[__builtin_ctz(counted)].name);
}

void tell_coverage(const Report *report)
{
    const Coverage *coverage = &report->coverage;
    const Problem *problem = problem_of(&report->interface);
    bool any_answer = false;

    if (!coverage->present)
        return;
    say(STYLE_PLAIN, "Explored %" PRIu64 " states, up to renumbering", coverage->states);
    if (coverage->values && report->interface.values)
        say(STYLE_PLAIN, ", for the %u listed value%s", coverage->values,
            coverage->values == 1 ? "" : "s");
    else if (coverage->values)
        say(STYLE_PLAIN, ", for the values 1 to %u", coverage->values);
    if (report->ops)
        tell_bound(report);
    say(STYLE_PLAIN, ".\n");
    tell_operations(report);
    if (!problem->in_paper)
        say(STYLE_PLAIN, "Safety (%s): ", problem->safety);
    else
        say(STYLE_PLAIN, report->atomic ? "Safety, with atomicity: " : "Safety: ");
    tell_answer(coverage->safety, 0);
    say(STYLE_PLAIN, "\n");
    for (size_t i = 0; i < coverage->condition_count; i++)
        any_answer |= coverage->conditions[i].answer != ANSWER_UNKNOWN;
    if (coverage->condition_count <= 1 || !any_answer)
        return;
    if (report->ops)
        tell_bounded_answers(report);
    else if (problem->fair)
        tell_named_answers(report);
    else
        tell_table(report);
}
