/* coverup grade: marks a class's files against a reference. */
#include "adversary/check/options.h"
#include "cli/grade/files.h"
#include "cli/grade/workers.h"
#include "cli/options.h"
#include "cli/sweep/axes.h"
#include "cli/terminal.h"
#include "support/allocate.h"

#include <string.h>

enum { DEFAULT_SECONDS = 20, DEFAULT_MEMORY = 512 << 20, DEFAULT_OPS = 2 };

static const Option option_like = {"like", 0, "ALGORITHM",
                                   "the reference, whose problem and specification apply"};
static const Option option_sizes = {"processes", 'n', "RANGE", "numbers of processes (2)"};
static const Option option_param = {"define", 'D', "NAME=VALUE",
                                    "set a param of the reference, and of files that have it"};
static const Option option_max_registers = {"max-registers", 0, "EXPR",
                                            "fail a file on more, such as \"n+k-1\" (any number)"};
static const Option option_comparison_based = {"comparison-based", 0, NULL,
                                               "fail a file that does more with ids than compare"};
static const Option option_no_warnings = {"strict", 0, NULL, "fail a file that has a warning"};
static const Option option_bound = {"ops", 0, "K",
                                    "where a check has no end, try up to K operations each (2)"};
static const Option option_output = {"output", 'o', "DIR", "write grades.csv and the pages there"};
static const Option option_memory = {"max-memory", 0, "SIZE", "for each search (512M)"};
static const Option option_seconds = {"timeout", 0, "SECONDS", "for each search (20)"};

static bool read_limits(const Arguments *arguments, uint32_t jobs, Budget *budget, Error *error)
{
    if (!options_budget(arguments, budget, error))
        return false;
    if (!argument(arguments, &option_timeout))
        budget->timeout = DEFAULT_SECONDS;
    if (!argument(arguments, &option_max_memory))
        budget->max_memory =
            budget->max_memory / jobs < DEFAULT_MEMORY ? budget->max_memory / jobs : DEFAULT_MEMORY;
    return true;
}

static bool read_sizes(const Arguments *arguments, Assignment *assignment, Error *error)
{
    const char *range = argument(arguments, &option_sizes);
    bool wanted[MAX_PROCESSES + 1] = {false};
    Axis axis = {0};
    bool valid = axis_parse(&axis, "-n", range ? range : "2", MIN_PROCESSES, MAX_PROCESSES, error);

    for (size_t i = 0; i < axis.count; i++)
        wanted[axis.values[i]] = true;
    for (uint32_t n = MIN_PROCESSES; valid && n <= MAX_PROCESSES; n++)
        valid = !wanted[n] || assignment_add_size(assignment, n, error);
    release(axis.values);
    return valid;
}

static bool read_assignment(const Arguments *arguments, Assignment *assignment, uint32_t *jobs,
                            Error *error)
{
    int64_t ops = DEFAULT_OPS;

    assignment->reference = argument(arguments, &option_like);
    assignment->progress = argument(arguments, &option_progress);
    assignment->max_registers = argument(arguments, &option_max_registers);
    assignment->comparison_based = argument(arguments, &option_comparison_based) != NULL;
    assignment->atomic = argument(arguments, &option_atomic) != NULL;
    assignment->strict = argument(arguments, &option_no_warnings) != NULL;
    if (!assignment->reference)
        return FAIL(error, ERROR_INPUT,
                    "grade needs --like ALGORITHM, which says what problem the files must solve\n"
                    "hint: give it your own solution, or a name from `coverup list`");
    if (!argument_integer(arguments, &option_bound, 1, CHECK_MOST_OPS, &ops, error) ||
        !options_jobs(arguments, jobs, error))
        return false;
    assignment->ops = (uint32_t)ops;
    if (*jobs > arguments->operand_count)
        *jobs = (uint32_t)arguments->operand_count;
    return options_seed(arguments, &assignment->seed, error) &&
           options_values(arguments, &assignment->values, error) &&
           options_params(arguments, &assignment->params, &assignment->param_count, error) &&
           read_limits(arguments, *jobs, &assignment->budget, error) &&
           read_sizes(arguments, assignment, error);
}

static void show_grades(const Roll *roll)
{
    static const Style styles[GRADE_COUNT] = {STYLE_GREEN, STYLE_YELLOW, STYLE_RED, STYLE_DIM};
    Text text = {0};

    assignment_describe(&text, roll->assignment);
    say(STYLE_PLAIN, "%s\n\n", text.data);
    for (size_t i = 0; i < roll->count; i++) {
        const Row *row = &roll->rows[i];

        if (!row->graded)
            continue;
        text_clear(&text);
        text_add_printable(&text, roll->files[i], false);
        say(styles[row->grade], "%-12s ", grade_name(row->grade));
        say(STYLE_BOLD, "%s\n", text_string(&text));
        say(STYLE_PLAIN, "%-12s %s\n", "", row->reason);
    }
    text_clear(&text);
    roll_add_totals(&text, roll);
    say(STYLE_PLAIN, "\n%s.\n", text.data);
    text_free(&text);
}

static bool grade_class(const Roll *roll, const char *folder, uint32_t jobs, Error *error)
{
    Error later = {0};

    if (folder && !grades_begin(folder, error))
        return false;
    bool complete = grade_all(roll, folder, jobs, error);
    bool saved = folder && grades_end(folder, roll, complete, complete ? error : &later);

    show_grades(roll);
    if (saved)
        say(STYLE_PLAIN, "Wrote %s%s: grades.csv, index.html, pages/ and reports/\n", folder,
            complete ? "" : "/unfinished");
    return complete && (saved || !folder);
}

static int run(const Arguments *arguments)
{
    Assignment assignment = {0};
    Roll roll = {0};
    uint32_t jobs = 0;
    Error error = {0};
    bool done = read_assignment(arguments, &assignment, &jobs, &error);

    if (done) {
        roll_start(&roll, &assignment, arguments->operands, arguments->operand_count);
        done = grade_class(&roll, argument(arguments, &option_output), jobs, &error);
    }
    roll_free(&roll);
    param_list_free(assignment.params, assignment.param_count);
    assignment_free(&assignment);
    return done ? EXIT_ESTABLISHED : complain(&error);
}

const Command command_grade = {
    .name = "grade",
    .operands = "FILE...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "mark a class's files against a reference",
    .description =
        "Grades each file as `pass` (proved at every size), `fail` (a witness, or a broken\n"
        "rule), `not-refuted` or `error`. The problem and its specification are those of\n"
        "--like. Each file meets `attack`, then `check`, then `check --ops` if its states have\n"
        "no end. Files run side by side, each under its own limits, and none is run natively.\n"
        "\n"
        "Exit status: 0 every file has a grade; 2 bad usage, or a mistake in the reference;\n"
        "3 stopped before the end.\n",
    .examples = "coverup grade class/*.alg --like peterson --progress starvation-free -o marks\n"
                "coverup grade */memory.py --like k-lock-free -n 2..3 --max-registers \"n+1\" "
                "--comparison-based -o marks\n",
    .options = (const Option *const[]){&option_like, &option_sizes, &option_param, &option_progress,
                                       &option_max_registers, &option_comparison_based,
                                       &option_no_warnings, &option_atomic, &option_values,
                                       &option_bound, &option_output, &option_jobs, &option_seed,
                                       &option_max_steps, &option_memory, &option_seconds, NULL},
    .run = run,
};
