/* Fuzzes the commands of `coverup play`. The first byte picks the candidate. Nothing is written:
 * a saved report goes back through the referee instead. */
#include "algorithms/load.h"
#include "cli/play/player.h"
#include "confusion/referee/referee.h"
#include "support/allocate.h"
#include "tests/fuzz/fuzz.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { LONGEST_SCRIPT = 1000, STEPS_FOR_A_COMMAND = 150 };

static bool verify(const Report *report, const char *path, Error *error)
{
    Report copy = *report;
    Budget budget = {0};
    Automaton *automaton = referee_load(report, NULL, &budget, error);

    (void)path;
    /* The referee replaces these, and the originals belong to the caller. */
    copy.summary = NULL;
    copy.warnings = NULL;
    copy.warning_count = 0;
    copy.register_names = NULL;
    copy.notes = (Notes){0};
    copy.interface = (Interface){0};
    interface_assign(&copy.interface, &report->interface);
    require(automaton && referee_witness(&copy, automaton, error), "a saved report is not valid",
            error);
    release(copy.summary);
    notes_free(&copy.notes);
    interface_free(&copy.interface);
    warnings_free(copy.warnings, copy.warning_count);
    register_names_free(copy.register_names, copy.registers);
    automaton_free(automaton);
    return true;
}

/* Whatever was undone, the present configuration is the one that the run reaches. */
static void check_run(Game *game)
{
    Error error = {0};

    *game->automaton->budget = (Budget){0};
    Configuration *replayed = configuration_copy(game->initial);
    require(configuration_replay(replayed, game->run.steps.steps, game->run.steps.count, &error),
            "the run does not replay", &error);
    for (uint32_t p = 0; p < game->automaton->processes; p++)
        require(configurations_look_alike(replayed, game->run.now, p) &&
                    replayed->processes[p].writes == game->run.now->processes[p].writes,
                "the run leads elsewhere", &error);
    configuration_free(replayed);
}

static void play(Player *player, char *script)
{
    for (char *line; (line = strsep(&script, "\n"));) {
        Error error = {0};

        require(player_obey(player, line, &error) ||
                    (error.kind != ERROR_NONE && error.kind != ERROR_INTERNAL),
                "a command fails without a cause", &error);
    }
    check_run(player->session.game);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct {
        const char *name;
        uint32_t processes, registers;
    } candidates[] = {{"lock-free", 2, 0},    {"lock-free", 3, 2},   {"hasty", 2, 0},
                      {"polite", 3, 0},       {"any-missing", 3, 0}, {"plain-reads", 2, 0},
                      {"full-history", 2, 0}, {"stable-set", 2, 1}};
    if (size == 0 || size > LONGEST_SCRIPT)
        return 0;
    size_t choice = data[0] % COUNT_OF(candidates);
    Setup setup = {.processes = candidates[choice].processes,
                   .registers = candidates[choice].registers};
    Budget budget = {0};
    Error error = {0};
    Automaton *automaton = automaton_load(candidates[choice].name, &setup, &budget, &error);
    require(automaton != NULL, "a candidate does not load", &error);

    Player player = {.output = "win.json", .save = verify};
    require(session_start(&player.session, automaton, (Progress){2, 2},
                          &(Budget){.max_steps = STEPS_FOR_A_COMMAND}, &error),
            "a game does not start", &error);
    Text script = {0};
    text_append(&script, (const char *)data + 1, size - 1);

    fflush(stdout);
    int terminal = dup(STDOUT_FILENO), sink = open("/dev/null", O_WRONLY);
    require(dup2(sink, STDOUT_FILENO) >= 0, "the output cannot be silenced", &error);
    play(&player, script.data);
    fflush(stdout);
    dup2(terminal, STDOUT_FILENO);
    close(terminal);
    close(sink);

    text_free(&script);
    session_free(&player.session);
    automaton_free(automaton);
    return 0;
}
