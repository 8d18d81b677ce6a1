/* coverup attack: refutes a candidate. */
#include "adversary/attack.h"
#include "cli/options.h"
#include "cli/results.h"
#include "cli/terminal.h"
#include "viz/page/page.h"

static const Option option_shrink = {"shrink", 0, NULL, "cut the witness down to what matters"};

static int attack_candidate(const Arguments *arguments, Automaton *automaton,
                            const AttackOptions *options)
{
    Story story = {.detailed = argument(arguments, &option_folder) &&
                               automaton->processes <= PAGE_MAX_DETAILED_PROCESSES};
    Report report = {0};
    Error error = {0};
    bool done = attack(automaton, options, &report, &story, &error) &&
                results_deliver(arguments, automaton, &report, &story, &error);
    int status = report_refutes(&report) ? EXIT_ESTABLISHED : EXIT_NO_VERDICT;
    story_free(&story);
    report_free(&report);
    if (!done)
        options_warn_of(arguments, automaton, &(Error){0});
    return done ? status : complain(&error);
}

static int run(const Arguments *arguments)
{
    AttackOptions options = {.shrink = argument(arguments, &option_shrink) != NULL};
    Budget budget;
    Error error = {0};

    if (!options_seed(arguments, &options.seed, &error) ||
        !options_budget(arguments, &budget, &error))
        return complain(&error);

    Automaton *automaton = options_candidate(arguments, 3, &budget, &error);
    bool ready = automaton &&
                 options_progress(arguments, &automaton->interface, &options.progress, &error) &&
                 results_prepare(arguments, &error);
    int status = ready ? attack_candidate(arguments, automaton, &options) : complain(&error);
    automaton_free(automaton);
    return status;
}

const Command command_attack = {
    .name = "attack",
    .operands = "ALGORITHM",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "refute a candidate, with a run that anyone can replay",
    .description =
        "Runs the lower-bound proof for the candidate's problem, and gives a run that is unsafe "
        "or\n"
        "starves a process. The proofs refute a memory on at most n registers, a lock on fewer "
        "than\n"
        "n, a counter or max register on fewer than n - 1, and 2-obstruction-free consensus. For "
        "a\n"
        "memory the answer may be a `dilemma`: proof that one of the two happens. Outside a "
        "proof's\n"
        "reach it says why, and hunts for a run with the same moves. It never says `holds`.\n"
        "\n"
        "--python also executes the file under python3, on the witness and on a sample of "
        "schedules.\n"
        "Use it only on a file that you trust. A step that differs ends the command with status "
        "2.\n"
        "\n"
        "Exit status: 0 refuted; 2 bad input or a mistake in the candidate; 3 no verdict.\n",
    .examples = "coverup attack as-printed -n 4 -o out\n"
                "coverup attack mine.alg -n 8 --shrink\n"
                "coverup attack k-lock-free -n 6 -D k=3 --progress of:4\n"
                "coverup attack one-bit -n 8 -D short=1\n"
                "coverup attack by-id --json\n",
    .options = (const Option *const[]){SETUP_OPTIONS, &option_values, &option_progress,
                                       &option_shrink, &option_seed, &option_folder, &option_json,
                                       &option_python, BUDGET_OPTIONS, NULL},
    .run = run,
};
