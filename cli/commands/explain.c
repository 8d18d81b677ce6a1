/* coverup explain: writes the walkthrough of an attack, or of a stored report. */
#include "adversary/attack.h"
#include "adversary/reconstruct.h"
#include "algorithms/catalog_index.h"
#include "algorithms/load.h"
#include "cli/options.h"
#include "cli/tell/tell.h"
#include "cli/terminal.h"
#include "confusion/referee/referee.h"
#include "confusion/report/borrowed_name.h"
#include "confusion/report/json.h"
#include "support/allocate.h"
#include "support/file.h"
#include "support/limits.h"
#include "viz/page/page.h"

#include <ctype.h>
#include <sys/stat.h>

static const char DEFAULT_PATH[] = "proof.html";

static const Option option_page = {"output", 'o', "FILE", "where the page goes (proof.html)"};

/* The first byte that is neither white space nor part of a byte order mark or a wide character. */
static int first_visible_byte(FILE *file)
{
    int byte = getc(file);

    while (byte != EOF && (byte == 0 || byte > 127 || isspace(byte)))
        byte = getc(file);
    return byte;
}

/* No candidate begins as JSON does. A pipe can be read only once, so its name has to tell. */
static bool is_report(const char *operand)
{
    bool named_json = path_has_suffix(operand, ".json");
    struct stat status;

    if (algorithm_is_standard_input(operand))
        return ungetc(getc(stdin), stdin) == '{';
    if (catalog_find(operand))
        return false;
    FILE *file =
        stat(operand, &status) == 0 && S_ISREG(status.st_mode) ? fopen(operand, "rb") : NULL;
    if (!file)
        return named_json;
    int byte = first_visible_byte(file);
    fclose(file);
    return byte == '{' || (named_json && (byte == '[' || byte == EOF));
}

/* A name that the user did not choose must not cost them a file, and neither must a slip. */
static bool check_path(const Arguments *arguments, const char *path, bool stored, Error *error)
{
    struct stat page, input;

    if (stat(path, &page) != 0)
        return file_check_writable(path, error);
    if (!argument(arguments, &option_page) && !(S_ISREG(page.st_mode) && page_is_in_file(path)))
        return FAIL(error, ERROR_INPUT,
                    "%s exists and is not a page of coverup's; name the page with -o FILE", path);
    for (size_t i = 0; i < arguments->operand_count; i++)
        if (stat(arguments->operands[i], &input) == 0 && input.st_dev == page.st_dev &&
            input.st_ino == page.st_ino)
            return FAIL(error, ERROR_INPUT, "-o %s would overwrite the %s", path,
                        stored && i == 0 ? "report" : "candidate");
    return file_check_writable(path, error);
}

static bool has_evidence(const Report *report)
{
    return report_has_witness(report) || report->verdict == VERDICT_DILEMMA;
}

static void tell(const Report *report, const char *path)
{
    Text note = {0};

    tell_candidate(report);
    if (report->format && borrowed_name_note(&note, report))
        say(STYLE_YELLOW, "%s\n", text_string(&note));
    text_free(&note);
    if (has_evidence(report))
        tell_claim(report);
    else
        tell_verdict(report);
    if (report->format && !has_evidence(report))
        say(STYLE_PLAIN, "That is what the report says. It has no witness to replay.\n");
    if (report->processes > PAGE_MAX_DETAILED_PROCESSES)
        say(STYLE_PLAIN, "Above %d processes the page keeps only the stages and the witness.\n",
            PAGE_MAX_DETAILED_PROCESSES);
    say(STYLE_PLAIN, "Wrote %s. Open it in a browser.\n", path);
}

/* What a page is made from. */
typedef struct {
    Budget budget;
    Automaton *automaton;
    Report report;
    Story story;
} Subject;

static bool attack_candidate(const Arguments *arguments, Subject *subject, Error *error)
{
    AttackOptions options = {0};

    if (arguments->operand_count > 1)
        return FAIL(error, ERROR_INPUT,
                    "unexpected '%s': explain takes one ALGORITHM, or a REPORT and its PLUGIN",
                    arguments->operands[1]);
    Automaton *automaton = options_candidate(arguments, 3, &subject->budget, error);
    if (!automaton)
        return false;
    subject->automaton = automaton;
    subject->story.detailed = automaton->processes <= PAGE_MAX_DETAILED_PROCESSES;
    if (!options_seed(arguments, &options.seed, error) ||
        !options_progress(arguments, &automaton->interface, &options.progress, error))
        return false;
    bool attacked = attack(automaton, &options, &subject->report, &subject->story, error);

    /* A warning from the run may explain its error, so it is printed either way. */
    Error ignored = {0};
    return options_warn_of(arguments, automaton, attacked ? error : &ignored) && attacked;
}

static bool check_report_options(const Arguments *arguments, Error *error)
{
    const Option *const settled[] = {&option_processes, &option_registers, &option_define,
                                     &option_ids,       &option_progress,  &option_seed,
                                     &option_values};

    for (size_t i = 0; i < COUNT_OF(settled); i++)
        if (argument(arguments, settled[i]))
            return FAIL(error, ERROR_INPUT,
                        "--%s does not go with a report, which has its own settings\n"
                        "hint: to choose others, explain the algorithm",
                        settled[i]->name);
    return true;
}

/* is_report has looked at standard input, so the rest must come through the same buffer. */
static bool read_report(Report *report, const char *operand, Error *error)
{
    char block[BUFSIZ];
    Text bytes = {0};

    if (!algorithm_is_standard_input(operand))
        return report_load(report, operand, error);
    while (!feof(stdin) && !ferror(stdin) && bytes.length <= MAX_REPORT_BYTES)
        text_append(&bytes, block, fread(block, 1, sizeof block, stdin));
    bool read = (bytes.length <= MAX_REPORT_BYTES ||
                 FAIL(error, ERROR_INPUT, "standard input is too large for a report")) &&
                report_parse(report, "stdin", &bytes, error);
    text_free(&bytes);
    return read;
}

/* The page shows the report's own evidence, and only after the referee has replayed it. */
static bool load_report(const Arguments *arguments, Subject *subject, Error *error)
{
    const char *plugin = arguments->operand_count > 1 ? arguments->operands[1] : NULL;
    Report *report = &subject->report;
    Budget refereeing = subject->budget;
    CornerCount corners = {0};

    if (!read_report(report, arguments->operands[0], error))
        return false;
    bool has_steps = report->witness.prefix.count + report->witness.loop.count > 0;
    if ((has_evidence(report) || has_steps) &&
        !referee_report(report, plugin, &refereeing, &corners, error))
        return false;
    subject->automaton = referee_load(report, plugin, &subject->budget, error);
    if (!subject->automaton)
        return false;
    report_adopt_facts(report, subject->automaton);
    return true;
}

static bool replay_report(const Arguments *arguments, Subject *subject, Error *error)
{
    const Report *report = &subject->report;
    Text source = {0};

    if (!check_report_options(arguments, error) || !load_report(arguments, subject, error)) {
        if (error->kind == ERROR_REJECTED)
            error_set(error, ERROR_REJECTED, "%s is rejected at %s", arguments->operands[0],
                      error->message);
        return false;
    }
    subject->story.detailed = report->processes <= PAGE_MAX_DETAILED_PROCESSES;
    text_printf(&source, "%s.alg", report->name);
    bool replayed =
        options_warn(arguments, source.data, report->warnings, report->warning_count, error) &&
        reconstruct_story(subject->automaton, report, &subject->story, error);
    text_free(&source);
    return replayed;
}

static int run(const Arguments *arguments)
{
    const char *chosen = argument(arguments, &option_page);
    const char *path = chosen ? chosen : DEFAULT_PATH;
    bool stored = is_report(arguments->operands[0]);
    Subject subject = {0};
    Error error = {0};
    Text html = {0};

    bool written = check_path(arguments, path, stored, &error) &&
                   options_budget(arguments, &subject.budget, &error) &&
                   (stored ? replay_report : attack_candidate)(arguments, &subject, &error) &&
                   page_write(subject.automaton, &subject.report, &subject.story, &html, &error) &&
                   file_write(path, html.data, html.length, &error);
    terminal_clear_progress();
    if (written && argument(arguments, &option_json))
        report_write(&subject.report, stdout);
    else if (written)
        tell(&subject.report, path);
    int status = has_evidence(&subject.report) ? EXIT_ESTABLISHED : EXIT_NO_VERDICT;
    text_free(&html);
    story_free(&subject.story);
    report_free(&subject.report);
    if (subject.automaton)
        automaton_free(subject.automaton);
    return written ? status : complain(&error);
}

const Command command_explain = {
    .name = "explain",
    .operands = "ALGORITHM | REPORT [PLUGIN]",
    .least_operands = 1,
    .most_operands = 2,
    .summary = "write the proof, as it runs on a candidate, as one HTML page",
    .description =
        "Runs the attack and writes a walkthrough of it that works offline: a chapter for each\n"
        "part of the proof, a question before each move, every step, and the witness.\n"
        "Given a report, it replays that as `verify` does, and shows the report's own evidence.\n"
        "A report about a plug-in needs that plug-in's file as well.\n"
        "\n"
        "Exit status: 0 the page shows a fault; 1 the report is rejected; 2 bad input;\n"
        "3 no fault to show, and the page says how far the search got.\n",
    .examples = "coverup explain lock-free -n 4 -o proof.html\n"
                "coverup explain claim-all -n 3\n"
                "coverup explain majority -n 2 --progress of:2\n"
                "coverup explain out/report.json\n",
    .options =
        (const Option *const[]){SETUP_OPTIONS, &option_values, &option_progress, &option_seed,
                                &option_page, &option_json, BUDGET_OPTIONS, NULL},
    .run = run,
};
