/* coverup play: the user is the adversary. */
#include "adversary/warnings.h"
#include "algorithms/load.h"
#include "cli/options.h"
#include "cli/play/input.h"
#include "cli/play/player.h"
#include "cli/tell/tell.h"
#include "cli/terminal.h"
#include "confusion/report/json.h"
#include "support/file.h"

static const Option option_output = {"output", 'o', "FILE", "save each win here, as a report"};

static void welcome(const Game *game)
{
    const Problem *problem = problem_of(&game->automaton->interface);
    Report report = {0};
    Text condition = {0};

    report_identify(&report, game->automaton);
    tell_candidate(&report);
    progress_name(&condition, game->progress, &report.interface);
    if (!problem->in_paper)
        say(STYLE_PLAIN, "%s\nYou are the adversary. Break %s", problem->promise, problem->safety);
    else
        say(STYLE_PLAIN, "You are the adversary. Lose a completed %s",
            report.interface.operations[0].name);
    if (game->progress.runners > 0)
        say(STYLE_PLAIN, ", or close a loop that shows it is not %s", condition.data);
    say(STYLE_PLAIN, ".\n`help` lists the moves, and `hint` suggests one.\n");
    text_free(&condition);
    report_free(&report);
}

/* Orders are followed from the start after each line, which a long script cannot afford. */
enum { MOST_STEPS_FOLLOWED_AGAIN = 256 };

/* A mistake at the prompt is part of the game. One in a script sets the exit status. */
static int converse(const Arguments *arguments, Player *player, Input *input)
{
    bool typed = input_is_terminal(input);
    int status = EXIT_ESTABLISHED;

    for (size_t number = 1; !player->has_quit && !ferror(stdout); number++) {
        Error error = {0};
        const char *line = input_line(input, &error);

        if (!line)
            return error.kind == ERROR_NONE ? status : complain(&error);
        if (!typed && *line)
            say(STYLE_DIM, "> %s\n", line);
        bool obeyed = player_obey(player, line, &error);
        const Game *game = player->session.game;
        if (typed || game->run.steps.count <= MOST_STEPS_FOLLOWED_AGAIN)
            follow_orders_along(game->automaton, game->run.steps.steps, game->run.steps.count);
        if (!options_warn_of(arguments, game->automaton, &error))
            return complain(&error);
        if (obeyed)
            continue;
        if (!typed && error.kind == ERROR_CANDIDATE) /* it begins with its own place */
            error_append(&error, " It was on line %zu of the input.", number);
        else if (!typed)
            error_set(&error, error.kind == ERROR_REJECTED ? ERROR_INPUT : error.kind,
                      "line %zu: %s", number, error.message);
        int failure = complain(&error);
        if (!typed && status == EXIT_ESTABLISHED)
            status = failure;
        if (!typed && *player->session.limits.interrupted)
            break;
    }
    return status;
}

static int play(const Arguments *arguments, Player *player)
{
    Input *input = input_open(terminal_catch_interrupt());

    welcome(player->session.game);
    int status = converse(arguments, player, input);
    input_close(input);
    if (status != EXIT_ESTABLISHED || !player->output || player->output_written)
        return status;
    say(STYLE_YELLOW, "There was no win, so %s was not written.\n", player->output);
    return EXIT_NO_VERDICT;
}

static int run(const Arguments *arguments)
{
    Player player = {.output = argument(arguments, &option_output), .save = report_save};
    Progress progress;
    Budget limits;
    Error error = {0};

    if (algorithm_is_standard_input(arguments->operands[0])) {
        error_set(&error, ERROR_INPUT,
                  "play reads its commands from standard input, so the candidate cannot come from "
                  "there\nhint: save it in a file");
        return complain(&error);
    }
    if (!options_budget(arguments, &limits, &error) ||
        (player.output && !file_check_writable(player.output, &error)))
        return complain(&error);
    Budget budget = limits;
    Automaton *automaton = options_candidate(arguments, 3, &budget, &error);
    if (!automaton)
        return complain(&error);
    bool ready = options_progress(arguments, &automaton->interface, &progress, &error) &&
                 session_start(&player.session, automaton, progress, &limits, &error);
    int status = ready ? play(arguments, &player) : complain(&error);
    session_free(&player.session);
    automaton_free(automaton);
    return status;
}

const Command command_play = {
    .name = "play",
    .operands = "ALGORITHM",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "be the adversary, at a prompt",
    .description =
        "You schedule the processes. You win by breaking safety, as with a lost Write or two\n"
        "processes in a critical section, or by closing a loop in which a process starves.\n"
        "At the prompt, `help` lists the moves and `hint` suggests one.\n"
        "Commands can also be piped in. The limits apply to each command.\n"
        "\n"
        "Exit status: 0; or 2 if a piped command was wrong, and 3 if one ran out of budget or if\n"
        "-o had no win to save.\n",
    .examples = "coverup play lock-free -n 2\n"
                "coverup play hyman -n 2\n"
                "coverup play lock-free -n 2 -m 1 -o win.json < moves.txt\n"
                "echo 'cover p1; solo p2; block; collect p1' | coverup play by-id --ids 1,3\n",
    .options = (const Option *const[]){SETUP_OPTIONS, &option_progress, &option_values,
                                       &option_output, BUDGET_OPTIONS, NULL},
    .run = run,
};
