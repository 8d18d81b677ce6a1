/* coverup sweep: verdicts over ranges of n, m and params. */
#include "adversary/check/check.h"
#include "adversary/sweep/plan.h"
#include "adversary/sweep/store.h"
#include "adversary/sweep/summary.h"
#include "adversary/sweep/workers.h"
#include "algorithms/load.h"
#include "cli/sweep/axes.h"
#include "cli/sweep/options.h"
#include "cli/sweep/script.h"
#include "cli/sweep/show.h"
#include "cli/terminal.h"
#include "support/allocate.h"
#include "support/file.h"

#include <string.h>

enum { DEFAULT_CHECK_MEMORY = 32 << 20 };

const Option sweep_option_processes = {"processes", 'n', "RANGE", "numbers of processes (3)"};
const Option sweep_option_registers = {"registers", 'm', "RANGE",
                                       "numbers of registers (the candidate's)"};
const Option sweep_option_define = {"define", 'D', "NAME=RANGE", "values of one of its params"};
const Option sweep_option_progress = {"progress", 0, "CONDITION",
                                      "ask only about of:K, lf:K, wf, L,K, none or a name (all)"};
const Option sweep_option_no_summary = {"no-summary", 0, NULL,
                                        "write only the cells, as the printed commands do"};
static const Option option_output = {"output", 'o', "DIR",
                                     "keep the results there, and resume from there"};
static const Option option_commands = {"commands", 0, NULL,
                                       "print a command for each cell, and run none"};

static const struct {
    const char *file;
    void (*make)(Text *text, const Sweep *sweep);
} summaries[] = {
    {"sweep.csv", summary_csv}, {"sweep.json", summary_json}, {"sweep.svg", show_chart}};

static bool read_settings(Sweep *sweep, const Arguments *arguments, uint32_t *jobs, Error *error)
{
    int64_t ops = 0;
    bool json = argument(arguments, &option_json), commands = argument(arguments, &option_commands);

    if (!options_seed(arguments, &sweep->seed, error) ||
        !options_values(arguments, &sweep->values, error) ||
        !argument_integer(arguments, &option_ops, 1, CHECK_MOST_OPS, &ops, error) ||
        !options_jobs(arguments, jobs, error) || !options_budget(arguments, &sweep->budget, error))
        return false;
    sweep->question = argument(arguments, &sweep_option_progress);
    sweep->algorithm = arguments->operands[0];
    sweep->ops = (uint32_t)ops;
    sweep->atomic = argument(arguments, &option_atomic) != NULL;
    sweep->one_of_many = argument(arguments, &sweep_option_no_summary) != NULL;
    sweep->shares_memory = !argument(arguments, &option_max_memory);
    sweep->check_memory = sweep->shares_memory ? DEFAULT_CHECK_MEMORY : sweep->budget.max_memory;
    if (commands && json)
        return FAIL(error, ERROR_INPUT, "--commands runs nothing, so it has no --json to print");
    return !commands || argument(arguments, &option_output) ||
           FAIL(error, ERROR_INPUT, "--commands needs -o, the folder where the results meet");
}

/* Writes the summaries, or only sees that they could be written. */
static bool write_summaries(const Sweep *sweep, bool in_earnest, Error *error)
{
    Text path = {0}, content = {0};
    bool written = true;

    for (size_t i = 0; written && i < COUNT_OF(summaries); i++) {
        text_clear(&path);
        text_clear(&content);
        text_printf(&path, "%s/%s", sweep->folder, summaries[i].file);
        if (in_earnest)
            summaries[i].make(&content, sweep);
        written = in_earnest ? file_write(path.data, content.data, content.length, error)
                             : file_check_writable(path.data, error);
    }
    text_free(&path);
    text_free(&content);
    return written;
}

static void print_results(const Sweep *sweep, const Arguments *arguments)
{
    Text json = {0};

    if (!argument(arguments, &option_json)) {
        show_table(sweep);
        return;
    }
    summary_json(&json, sweep);
    say(STYLE_PLAIN, "%s", json.data);
    text_free(&json);
}

static bool run_sweep(Sweep *sweep, const Arguments *arguments, uint32_t jobs, Error *error)
{
    bool summarizes = !sweep->temporary && !sweep->one_of_many;

    if (!store_lock(sweep, error) || (summarizes && !write_summaries(sweep, false, error)))
        return false;
    bool finished = sweep_work(sweep, jobs, error);
    if (!finished && error->kind == ERROR_BUDGET)
        error_append(error, "\nhint: %s",
                     sweep->temporary ? "with -o, a sweep keeps its cells and can be resumed"
                                      : "the same command resumes the sweep");

    Error strict = {0};
    if (!options_warn(arguments, algorithm_path(sweep->algorithm), sweep->warnings,
                      sweep->warning_count, &strict))
        return FAIL(error, strict.kind, "%s", strict.message);

    bool written = !summarizes || write_summaries(sweep, true, error);
    terminal_clear_progress();
    print_results(sweep, arguments);
    if (summarizes && written && !argument(arguments, &option_json))
        say(STYLE_PLAIN, "\nWrote %s: sweep.csv, sweep.json, sweep.svg, and reports in cells/\n",
            sweep->folder);
    return finished && written && sweep_has_no_mistakes(sweep, error);
}

static int run(const Arguments *arguments)
{
    uint32_t jobs = 0;
    Sweep sweep = {0};
    Error error = {0};
    bool done =
        read_settings(&sweep, arguments, &jobs, &error) && axes_parse(&sweep, arguments, &error) &&
        sweep_plan(&sweep, &error) &&
        options_warn(arguments, algorithm_path(sweep.algorithm), sweep.warnings,
                     sweep.warning_count, &error) &&
        store_open(&sweep, argument(arguments, &option_output), &error) &&
        (argument(arguments, &option_commands) ? sweep_print_commands(&sweep, arguments, &error)
                                               : run_sweep(&sweep, arguments, jobs, &error));

    store_close(&sweep);
    sweep_free(&sweep);
    return done ? EXIT_ESTABLISHED : complain(&error);
}

const Command command_sweep = {
    .name = "sweep",
    .operands = "ALGORITHM",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "chart registers against progress, over ranges of n and params",
    .description =
        "For each combination of the numbers given, finds the strongest progress condition that\n"
        "`check` proves, the weakest that is refuted, and what withstood `attack` in between. A\n"
        "RANGE is 3, 2..6 or 2,4,8. The limits are those of each search, and here --max-memory is\n"
        "32M for a check, so that cells beyond its reach cost little.\n"
        "\n"
        "Exit status: 0 every cell is finished; 2 bad input or a mistake in the candidate;\n"
        "3 stopped before the end.\n",
    .examples = "coverup sweep k-lock-free -n 2..6 -D k=1..6 -o out\n"
                "coverup sweep lock-free -n 3 -m 2..4 --json\n"
                "coverup sweep as-printed -n 2 -D k=1..2 --ops 2\n"
                "coverup sweep one-bit -n 2..4 -D short=0..1\n"
                "coverup sweep mine.alg -D a=0..9 --progress wf -o out --jobs 4 --commands | "
                "parallel -j 4\n",
    .options =
        (const Option *const[]){&sweep_option_processes, &sweep_option_registers,
                                &sweep_option_define, &sweep_option_progress, &option_output,
                                &option_json, &option_jobs, &option_commands,
                                &sweep_option_no_summary, &option_seed, &option_values, &option_ops,
                                &option_atomic, &option_strict, BUDGET_OPTIONS, NULL},
    .run = run,
};
