/* coverup check: explores every run. */
#include "adversary/check/check.h"
#include "cli/checkpoint.h"
#include "cli/options.h"
#include "cli/results.h"
#include "cli/tell/tell.h"
#include "cli/terminal.h"
#include "support/allocate.h"

#include <string.h>

enum { MOST_THREADS_ASKED = 1024 };

static const Option option_threads = {"threads", 0, "N",
                                      "use at most N threads (one for each core)"};
const Option option_no_reduce = {"no-reduce", 0, "LIST", "switch off these reductions, or all"};

static bool read_reductions(const char *list, unsigned *disabled, Error *error)
{
    static const struct {
        const char *name;
        Reduction bits;
    } reductions[] = {{"symmetry", REDUCTION_SYMMETRY},   {"merge", REDUCTION_MERGE},
                      {"cache", REDUCTION_CACHE},         {"postpone", REDUCTION_POSTPONE},
                      {"lookahead", REDUCTION_LOOKAHEAD}, {"all", REDUCTION_ALL}};

    for (const char *word = list;; word++) {
        size_t length = strcspn(word, ","), i = 0;

        while (i < COUNT_OF(reductions) && (strlen(reductions[i].name) != length ||
                                            strncmp(word, reductions[i].name, length) != 0))
            i++;
        if (i == COUNT_OF(reductions))
            return FAIL(
                error, ERROR_INPUT,
                "--no-reduce takes symmetry, merge, cache, postpone, lookahead or all, not '%.*s'",
                (int)length, word);
        *disabled |= reductions[i].bits;
        word += length;
        if (!*word)
            return true;
    }
}

static bool read_options(const Arguments *arguments, const Automaton *automaton,
                         CheckOptions *options, Error *error)
{
    int64_t ops = 0, threads = 0;

    if (!options_progress(arguments, &automaton->interface, &options->progress, error) ||
        !argument_integer(arguments, &option_ops, 1, CHECK_MOST_OPS, &ops, error) ||
        !argument_integer(arguments, &option_threads, 1, MOST_THREADS_ASKED, &threads, error))
        return false;
    options->whole_table = !argument(arguments, &option_progress);
    options->ops = (uint32_t)ops;
    options->atomic = argument(arguments, &option_atomic) != NULL;
    options->threads = (uint32_t)threads;
    for (size_t i = 0; i < arguments->option_count; i++)
        if (arguments->options[i].option == &option_no_reduce &&
            !read_reductions(arguments->options[i].value, &options->disabled, error))
            return false;
    return check_options_suit(automaton, options, error);
}

/* The candidate has failed. The error is the message; a report goes only where one is wanted. */
static int deliver_failure(const Arguments *arguments, Automaton *automaton, const Report *report,
                           const Error *failure, bool *answered)
{
    Error error = {0};

    options_warn_of(arguments, automaton, &error);
    *answered = report->verdict == VERDICT_ERROR;
    if (*answered && results_wanted(arguments) &&
        !results_deliver(arguments, automaton, report, &(Story){0}, &error)) {
        *answered = false;
        complain(&error);
    }
    return complain(failure);
}

static int check_and_deliver(const Arguments *arguments, Automaton *automaton,
                             const CheckOptions *options, Report *report, bool *answered)
{
    Error error = {0};

    if (!check(automaton, options, report, &error))
        return deliver_failure(arguments, automaton, report, &error, answered);
    if (report_refutes(report) && error.kind == ERROR_BUDGET)
        remark("note: the verdict stands, but some other answers are unknown: %s\n", error.message);
    if (!results_deliver(arguments, automaton, report, &(Story){0}, &error))
        return complain(&error);
    *answered = report->verdict != VERDICT_INCONCLUSIVE;
    return report->verdict == VERDICT_HOLDS ? EXIT_ESTABLISHED
           : report_refutes(report)         ? EXIT_OPPOSITE
                                            : EXIT_NO_VERDICT;
}

static int run(const Arguments *given)
{
    Arguments arguments = *given;
    CheckpointFile *file = NULL;
    CheckOptions options = {0};
    Report report = {0};
    Automaton *automaton = NULL;
    Budget budget;
    Error error = {0};
    bool answered = false;

    if (options_budget(&arguments, &budget, &error) &&
        checkpoint_file_open(&file, &arguments, &error))
        automaton =
            options_candidate_from(&arguments, checkpoint_file_source(file), 2, &budget, &error);
    bool ready = automaton && read_options(&arguments, automaton, &options, &error) &&
                 results_prepare(&arguments, &error) &&
                 checkpoint_file_attach(file, &options, &error);
    int status = ready ? check_and_deliver(&arguments, automaton, &options, &report, &answered)
                       : complain(&error);
    report_free(&report);
    automaton_free(automaton);
    checkpoint_file_close(file, answered);
    return status;
}

const Command command_check = {
    .name = "check",
    .operands = "ALGORITHM",
    .least_operands = 0,
    .most_operands = 1,
    .summary = "explore every run, to prove a candidate right for one n",
    .description =
        "Explores every schedule, crash and choice, with any mix of operations, up to\n"
        "renumbering; so its answer holds for runs of any length. It decides safety and the\n"
        "condition of --progress. Without that it decides every condition, and the verdict is "
        "that\n"
        "of of:2 for a memory, deadlock-free for a lock, and of:1 for a task or an object.\n"
        "Two processes take moments, and three may take gigabytes. If the candidate has counters\n"
        "that grow, bound the runs with --ops.\n"
        "\n"
        "With -o it saves a checkpoint every few minutes, and at any limit or signal. --resume "
        "goes\n"
        "on from there, and needs no ALGORITHM.\n"
        "\n"
        "--python also executes the file under python3, on the witness and on a sample of "
        "schedules.\n"
        "Use it only on a file that you trust. A step that differs ends the command with status "
        "2.\n"
        "\n"
        "The reductions are symmetry, merge, cache, postpone and lookahead. None changes a "
        "verdict.\n"
        "\n"
        "Exit status: 0 holds; 1 violated, with a witness; 2 bad input or a failed assert; 3 no "
        "verdict.\n",
    .examples = "coverup check k-lock-free\n"
                "coverup check hasty -o out\n"
                "coverup check filter -n 3 --progress starvation-free\n"
                "coverup check lock-free -n 3 --progress lf:1\n"
                "coverup check as-printed --ops 2 --progress none\n"
                "coverup check lock-free --atomic --progress none\n"
                "coverup check stable-set --values 3 --progress of:1\n",
    .options =
        (const Option *const[]){SETUP_OPTIONS, &option_progress, &option_ops, &option_atomic,
                                &option_values, &option_folder, &option_resume, &option_save_every,
                                &option_json, BUDGET_OPTIONS, &option_threads, &option_no_reduce,
                                &option_python, &option_seed, NULL},
    .run = run,
};
