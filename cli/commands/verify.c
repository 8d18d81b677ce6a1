/* coverup verify: replays a report. */
#include "cli/options.h"
#include "cli/tell/tell.h"
#include "cli/terminal.h"
#include "confusion/referee/referee.h"
#include "confusion/report/borrowed_name.h"
#include "confusion/report/json.h"

static const Option option_witness_only = {"witness-only", 0, NULL,
                                           "skip the confusion, unless the verdict rests on it"};

static void tell_borrowed_name(const Report *report)
{
    Text note = {0};

    if (borrowed_name_note(&note, report))
        say(STYLE_YELLOW, "%s\n", text_string(&note));
    text_free(&note);
}

static void tell_witness(const Report *report)
{
    const Witness *witness = &report->witness;
    const Problem *problem = problem_of(&report->interface);

    if (report->verdict == VERDICT_DILEMMA)
        say(STYLE_PLAIN, "Witness: none. The verdict rests on the confusion, by Theorem 3.\n");
    else if (verdict_has_loop(report->verdict))
        say(STYLE_PLAIN, "Witness: after a prefix of %zu steps, a %sloop of %zu %s.\n",
            witness->prefix.count, problem->fair ? "fair " : "", witness->loop.count,
            growth_present(&witness->growth) ? "leads from every lap to the next, by induction"
                                             : "closes up to renumbering");
    else if (report->verdict == VERDICT_NOT_ATOMIC)
        say(STYLE_PLAIN, "Witness: the operations in its %zu steps have no linearization.\n",
            witness->prefix.count);
    else if (report->verdict == VERDICT_ERROR)
        say(STYLE_PLAIN, "Witness: the last of %zu steps makes the candidate fail.\n",
            witness->prefix.count);
    else if (!problem->in_paper)
        say(STYLE_PLAIN, "Witness: the last of %zu steps breaks %s.\n", witness->prefix.count,
            problem->safety);
    else
        say(STYLE_PLAIN, "Witness: the last of %zu steps ends a wrong %s.\n", witness->prefix.count,
            invoked_name(&report->interface, STEP_COLLECT));
}

static void tell_confusion(const Report *report, const CornerCount *count)
{
    if (report->stage_count == 0)
        return;
    if (!count) {
        say(STYLE_DIM, "Confusion: not checked, as --witness-only asks.\n");
        return;
    }
    say(STYLE_PLAIN, "Confusion: on %u registers, its four conditions hold ", count->forks + 1);
    if (count->sampled)
        say(STYLE_PLAIN, "at all %u forks, and in a seeded sample of %u of the 2^%u corners.\n",
            count->forks, count->replayed, count->forks);
    else
        say(STYLE_PLAIN, "in all %u corners.\n", count->replayed);
}

/* The replay looks for no warnings, and a report may have been stripped of its own. */
static void add_missing_warnings(Report *report, Budget *budget)
{
    Automaton *automaton = report->source && report->warning_count == 0
                               ? referee_load(report, NULL, budget, &(Error){0})
                               : NULL;

    if (automaton)
        report_adopt_warnings(report, automaton);
    automaton_free(automaton);
}

static bool warn(const Arguments *arguments, const Report *report, Error *error)
{
    Text path = {0};

    text_printf(&path, "%s.alg", report->name);
    bool accepted =
        options_warn(arguments, text_string(&path), report->warnings, report->warning_count, error);
    text_free(&path);
    return accepted;
}

static int run(const Arguments *arguments)
{
    const char *path = arguments->operands[0];
    const char *plugin = arguments->operand_count > 1 ? arguments->operands[1] : NULL;
    CornerCount corners = {0};
    Report report = {0};
    Budget budget = {0};
    Error error = {0};

    if (!options_budget(arguments, &budget, &error) || !report_load(&report, path, &error))
        return complain(&error);
    bool skips = argument(arguments, &option_witness_only) && report.verdict != VERDICT_DILEMMA;
    CornerCount *count = skips ? NULL : &corners;
    bool valid = referee_report(&report, plugin, &budget, count, &error);
    if (valid)
        add_missing_warnings(&report, &budget);
    valid = valid && warn(arguments, &report, &error);
    terminal_clear_progress();
    if (valid && argument(arguments, &option_json)) {
        report_write(&report, stdout);
    } else if (valid) {
        tell_candidate(&report);
        tell_borrowed_name(&report);
        tell_witness(&report);
        tell_confusion(&report, count);
        if (report.coverage.present)
            say(STYLE_DIM, "Search: not repeated, so its other answers are not checked.\n");
        say(STYLE_GREEN, "The report is valid.\n");
        tell_claim(&report);
    } else if (error.kind == ERROR_REJECTED) {
        error_set(&error, ERROR_REJECTED, "%s is rejected at %s", path, error.message);
    }
    report_free(&report);
    return valid ? EXIT_ESTABLISHED : complain(&error);
}

const Command command_verify = {
    .name = "verify",
    .operands = "REPORT [PLUGIN]",
    .least_operands = 1,
    .most_operands = 2,
    .summary = "replay a report's witness and confusion",
    .description =
        "Replays the report on the candidate inside it, and trusts nothing else that it says.\n"
        "A report about a plug-in needs that plug-in's file as well; it never loads one by "
        "itself.\n"
        "With --json, a valid report is written out again.\n"
        "\n"
        "Exit status: 0 valid; 1 rejected, with the first place that fails; 2 malformed;\n"
        "3 no witness to replay, or a budget ran out.\n",
    .examples = "coverup attack lock-free -n 4 -o out\n"
                "coverup verify out/report.json\n"
                "coverup verify out/report.json --witness-only\n"
                "coverup verify mine/report.json ./mine.so\n",
    .options = (const Option *const[]){&option_witness_only, &option_json, &option_strict,
                                       BUDGET_OPTIONS, NULL},
    .run = run,
};
