#include "cli/play/player.h"

#include "cli/play/view.h"
#include "cli/play/words.h"
#include "cli/tell/tell.h"
#include "cli/terminal.h"
#include "support/allocate.h"
#include "support/file.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/* `operands` ends with NULL. */
typedef bool Action(Player *player, char *const *operands, Error *error);

static bool save_report(const Player *player, const Report *report, const char *path, Error *error)
{
    if (!player->save(report, path, error))
        return false;
    say(STYLE_PLAIN, "Saved as %s, which `coverup verify` replays.\n", path);
    return true;
}

static bool announce(Player *player, Error *error)
{
    Finding finding = game_finding(player->session.game);
    Report report = {0};
    bool done = session_report(&player->session, &report, error);

    if (done && verdict_has_loop(finding.verdict))
        say(STYLE_GREEN, "%s loop! Steps %zu to %zu can repeat for ever.\n",
            finding.grows ? "An endless" : "A closed", finding.loop_start + 1, finding.loop_end);
    else if (done)
        say(STYLE_GREEN, "%s!\n", win_name(finding.verdict));
    if (done)
        tell_claim(&report);
    if (done && player->output)
        player->output_written |= done = save_report(player, &report, player->output, error);
    else if (done)
        say(STYLE_PLAIN, "`save FILE.json` keeps this run as a report.\n");
    report_free(&report);
    return done;
}

static bool play(Player *player, Move move, Error *error)
{
    Game *game = player->session.game;
    size_t first = game->run.steps.count;

    if (!session_move(&player->session, &move, error)) {
        if (error->kind != ERROR_REJECTED)
            error_append(error, "\nThe move is taken back.");
        return false;
    }
    view_steps(game, first, true);
    player->owes_covering = false;
    if (game_finding(game).end > first)
        return announce(player, error);
    if (!verdict_has_loop(game_finding(game).verdict) && game->run.steps.count > first)
        view_harmless_loop(game);
    player->owes_covering = true;
    return true;
}

/* A move of the process that the first operand names. */
static bool play_process(Player *player, Move move, char *const *operands, Error *error)
{
    return word_as_process(operands[0], player->session.game->automaton, &move.process, error) &&
           play(player, move, error);
}

static bool do_step(Player *player, char *const *operands, Error *error)
{
    Move move = {.kind = MOVE_STEP, .number = 1};

    return (!operands[1] || word_as_count(operands[1], &move.number, error)) &&
           play_process(player, move, operands, error);
}

static bool do_solo(Player *player, char *const *operands, Error *error)
{
    Move move = {.kind = MOVE_CALL};

    if (!operands[1])
        return play_process(player, (Move){.kind = MOVE_SOLO}, operands, error);
    return words_as_step(operands, player->session.game->automaton, &move.step, error) &&
           (step_is_invocation(move.step) ||
            FAIL(error, ERROR_INPUT, "after `solo P` comes an operation to call, or nothing")) &&
           play_process(player, move, operands, error);
}

static bool do_collect(Player *player, char *const *operands, Error *error)
{
    return play_process(player, (Move){.kind = MOVE_COLLECT}, operands, error);
}

static bool do_cover(Player *player, char *const *operands, Error *error)
{
    Move move = {.kind = MOVE_COVER, .number = NO_REGISTER};

    return (!operands[1] ||
            word_as_register(operands[1], player->session.game->automaton, &move.number, error)) &&
           play_process(player, move, operands, error);
}

static bool do_block(Player *player, char *const *operands, Error *error)
{
    Move move = {.kind = MOVE_BLOCK};
    bool named = true;

    while (operands[move.number])
        move.number++;
    uint32_t *writers = NEW(uint32_t, move.number);
    for (uint32_t i = 0; named && i < move.number; i++)
        named = word_as_process(operands[i], player->session.game->automaton, &writers[i], error);
    move.writers = writers;
    bool played = named && play(player, move, error);
    release(writers);
    return played;
}

/* "p1" alone, or a step as a report spells it. */
static bool do_exact(Player *player, char *const *words, Error *error)
{
    Move move = {.kind = MOVE_EXACT};

    if (!words[1])
        return do_step(player, words, error);
    return words_as_step(words, player->session.game->automaton, &move.step, error) &&
           play_process(player, move, words, error);
}

static void say_position(Player *player)
{
    size_t steps = player->session.game->run.steps.count;

    if (steps == 0)
        say(STYLE_PLAIN, "At the start.\n");
    else
        say(STYLE_PLAIN, "After step %zu.\n", steps);
    player->owes_covering = true;
}

static bool do_undo(Player *player, char *const *operands, Error *error)
{
    uint32_t count = 1;

    if ((operands[0] && !word_as_count(operands[0], &count, error)) ||
        !session_undo(&player->session, count, error))
        return false;
    say_position(player);
    return true;
}

static bool do_show(Player *player, char *const *operands, Error *error)
{
    uint32_t process = 0;

    if (operands[0] &&
        !word_as_process(operands[0], player->session.game->automaton, &process, error))
        return false;
    if (operands[0])
        view_process(player->session.game, process);
    else
        view_configuration(player->session.game);
    return true;
}

static bool do_history(Player *player, char *const *operands, Error *error)
{
    size_t steps = player->session.game->run.steps.count;
    uint32_t count = LONGEST_RUN;

    if (operands[0] && !word_as_count(operands[0], &count, error))
        return false;
    if (steps == 0)
        say(STYLE_PLAIN, "No step has been taken.\n");
    view_steps(player->session.game, steps > count ? steps - count : 0, false);
    return true;
}

static bool do_mark(Player *player, char *const *operands, Error *error)
{
    if (!session_mark(&player->session, operands[0], error))
        return false;
    say(STYLE_PLAIN, "Marked as %s.\n", operands[0]);
    return true;
}

static bool do_goto(Player *player, char *const *operands, Error *error)
{
    if (!session_goto(&player->session, operands[0], error))
        return false;
    say_position(player);
    return true;
}

static bool do_compare(Player *player, char *const *operands, Error *error)
{
    const char *const names[2] = {operands[0], operands[1] ? operands[1] : "now"};
    Configuration *first = session_configuration(&player->session, names[0], error);
    Configuration *second = first ? session_configuration(&player->session, names[1], error) : NULL;
    bool found = second != NULL;

    if (found)
        view_difference((const Configuration *const[]){first, second}, names);
    configuration_free(first);
    configuration_free(second);
    return found;
}

static void advise(const Player *player, const Advice *advice)
{
    const WinningLine *line = &player->session.line;
    size_t left = (size_t)(line->moves + line->count - advice);
    Text move = {0};

    move_format(&move, &advice->move, player->session.game->automaton);
    say(STYLE_BOLD, "Try: %s\n", move.data);
    say(STYLE_PLAIN, "%s\n", advice->reason);
    say(STYLE_DIM, "%s is %zu move%s away.\n", win_name(line->verdict), left, left == 1 ? "" : "s");
    text_free(&move);
}

static bool do_hint(Player *player, char *const *operands, Error *error)
{
    const Advice *advice = NULL;

    (void)operands;
    if (game_finding(player->session.game).verdict != VERDICT_INCONCLUSIVE) {
        say(STYLE_PLAIN, "You have won already. `save FILE.json` keeps the run, and `goto start` "
                         "begins another.\n");
        return true;
    }
    if (!session_hint(&player->session, &advice, error))
        return false;
    if (advice) {
        advise(player, advice);
    } else if (player->session.line.count > 0) {
        say(STYLE_BOLD, "Try: goto start\n");
        say(STYLE_PLAIN, "No win was found from here, but there is one from the start.\n");
    } else {
        say(STYLE_PLAIN, "No win was found, which does not prove that there is none. "
                         "`coverup check` explores every run.\n");
    }
    return true;
}

static bool do_save(Player *player, char *const *operands, Error *error)
{
    const char *path = operands[0];
    struct stat status;
    Report report = {0};

    if (!path_has_suffix(path, ".json") && stat(path, &status) == 0 && S_ISREG(status.st_mode))
        return FAIL(error, ERROR_INPUT, "%s exists, and only a .json file is overwritten", path);
    bool saved = session_report(&player->session, &report, error) &&
                 save_report(player, &report, path, error);
    report_free(&report);
    return saved;
}

static bool do_quit(Player *player, char *const *operands, Error *error)
{
    (void)operands, (void)error;
    player->has_quit = true;
    return true;
}

static Action do_help;

static const struct {
    const char *name, *alias, *operands;
    size_t least, most;
    Action *action;
    const char *help;
} verbs[] = {
    {"step", NULL, "P [N]", 1, 2, do_step, "P takes a step, or N; if idle, it starts an operation"},
    {"solo", NULL, "P [CALL]", 1, 3, do_solo, "P runs alone to the end of an operation (of CALL)"},
    {"cover", NULL, "P [R]", 1, 2, do_cover, "P runs alone until it is about to write (to R)"},
    {"block", NULL, "[P...]", 0, SIZE_MAX, do_block,
     "all who cover a register write; or these, in order"},
    {"collect", "get", "P", 1, 1, do_collect,
     "P ends its operation, then runs a whole Collect, or read, alone"},
    {"undo", NULL, "[N]", 0, 1, do_undo, "take back a move, or N"},
    {"show", NULL, "[P]", 0, 1, do_show, "the registers and processes; or P and its line of code"},
    {"history", NULL, "[N]", 0, 1, do_history, "the steps of this run, or the last N"},
    {"mark", NULL, "NAME", 1, 1, do_mark, "name this configuration; start and now are built in"},
    {"goto", NULL, "NAME", 1, 1, do_goto, "return to a mark"},
    {"compare", NULL, "NAME [NAME]", 1, 2, do_compare,
     "who can tell two marks apart, or one from now"},
    {"hint", NULL, "", 0, 0, do_hint, "suggest a move that leads to a win"},
    {"save", NULL, "FILE", 1, 1, do_save, "write a win as a report"},
    {"help", "?", "", 0, 1, do_help, "this list"},
    {"quit", "exit", "", 0, 0, do_quit, "leave, as Ctrl-D does"},
};

static bool do_help(Player *player, char *const *operands, Error *error)
{
    const Automaton *automaton = player->session.game->automaton;
    const Interface *interface = &automaton->interface;
    bool can_collect = false;
    Text name = {0}, calls = {0};

    (void)operands, (void)error;
    for (uint32_t process = 0; process < automaton->processes; process++)
        can_collect |= observer_of(interface, process) != MAX_OPERATIONS;
    for (size_t i = 0; i < COUNT_OF(verbs); i++)
        if (can_collect || verbs[i].action != do_collect)
            say(STYLE_PLAIN, "  %s %-*s %s\n", verbs[i].name, 20 - (int)strlen(verbs[i].name),
                verbs[i].operands, verbs[i].help);
    register_add_name(&name, automaton->register_names, 0);
    for (uint32_t i = 0; i < interface->operation_count; i++) {
        text_add(&calls, i ? "` or `p2 " : "`p2 ");
        add_example_call(&calls, interface, i);
    }
    say(STYLE_PLAIN,
        "P is a process like p1, and R a register like %s. A step can also be spelt as in a "
        "report:\n%s` only starts that operation, and `p1 choose 1` picks an option.\n",
        name.data, calls.data);
    text_free(&calls);
    text_free(&name);
    return true;
}

static bool obey(Player *player, Words *words, Error *error)
{
    const char *verb = words->items[0];
    size_t count = words->count - 1;

    RESERVE(words->items, words->capacity, words->count + 1);
    words->items[words->count] = NULL;
    if ((verb[0] | 0x20) == 'p' && verb[1] >= '0' && verb[1] <= '9')
        return do_exact(player, words->items, error);
    for (size_t i = 0; i < COUNT_OF(verbs); i++) {
        if (strcasecmp(verb, verbs[i].name) != 0 &&
            (!verbs[i].alias || strcasecmp(verb, verbs[i].alias) != 0))
            continue;
        if (count < verbs[i].least || count > verbs[i].most)
            return FAIL(error, ERROR_INPUT, "usage: %s %s", verbs[i].name, verbs[i].operands);
        return verbs[i].action(player, words->items + 1, error);
    }
    return FAIL(error, ERROR_INPUT, "'%.40s' is no command; `help` lists them", verb);
}

bool player_obey(Player *player, const char *line, Error *error)
{
    bool obeyed = true;

    while (obeyed && *line && !player->has_quit) {
        Words words = {0};

        obeyed =
            words_split(&words, &line, error) && (words.count == 0 || obey(player, &words, error));
        words_free(&words);
    }
    if (player->owes_covering)
        view_covering(player->session.game);
    player->owes_covering = false;
    return obeyed;
}
