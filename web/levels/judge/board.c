#include "web/levels/judge/board.h"

#include "algorithms/load.h"
#include "support/allocate.h"
#include "support/limits.h"

#include <assert.h>
#include <stdio.h>

enum { MOST_MOVES = 2000 };

typedef enum {
    VERB_STEP,
    VERB_SOLO,
    VERB_COVER,
    VERB_COLLECT,
    VERB_BLOCK,
    VERB_HIDE,
    VERB_BEGIN,
    VERB_RUN,
} Verb;

static const char *const VERB_NAMES[] = {"step",  "solo", "cover", "collect",
                                         "block", "hide", "begin", "run"};

static Automaton *load_candidate(const Field *request, Budget *budget)
{
    Setup setup = {0};
    char *path = NULL;

    if (!field_count(MEMBER(request, "processes"), MIN_PROCESSES, MAX_PROCESSES,
                     &setup.processes) ||
        !field_count(MEMBER(request, "registers"), 1, MAX_REGISTERS, &setup.registers) ||
        !field_string(MEMBER(request, "path"), FILENAME_MAX, &path))
        return NULL;
    Automaton *automaton = automaton_load(path, &setup, budget, request->error);
    release(path);
    return automaton;
}

bool board_start(Board *board, const Field *request, Budget *budget)
{
    const char *condition = json_string_value(MEMBER(request, "progress")->json);
    Budget limits = *budget;
    Progress progress;

    board->automaton = load_candidate(request, budget);
    if (!board->automaton ||
        !field_count(MEMBER(request, "runs"), 1, MOST_RUNS, &board->run_count) ||
        !progress_parse(condition, &board->automaton->interface, &progress, request->error) ||
        !session_start(&board->session, board->automaton, progress, &limits, request->error) ||
        !board_moves(board, MEMBER(request, "setup")))
        return false;
    for (uint32_t run = 0; run < board->run_count; run++)
        board->given[run] = board_run(board, run)->run.steps.count;
    return true;
}

void board_free(Board *board)
{
    session_free(&board->session);
    automaton_free(board->automaton);
}

Game *board_run(Board *board, uint32_t run)
{
    assert(run < board->run_count);
    game_go(board->session.game, board->positions[run]);
    return board->session.game;
}

/* Hides one update, and brings the hidden process to its next. Like any move, it stops early at a
 * new finding. No level offers it, but stored attempts hold it. */
static bool hide(Session *session, uint32_t hidden, uint32_t hider, Error *error)
{
    const Game *game = session->game;
    const uint32_t writers[] = {hidden, hider};
    size_t since = game->run.steps.count;
    Move moves[] = {
        {.kind = MOVE_COVER, .process = hidden, .number = NO_REGISTER},
        {.kind = MOVE_COVER, .process = hider},
        {.kind = MOVE_BLOCK, .number = COUNT_OF(writers), .writers = writers},
        {.kind = MOVE_COVER, .process = hidden, .number = NO_REGISTER},
    };

    for (size_t i = 0; i < COUNT_OF(moves) && game_finding(game).end <= since; i++) {
        moves[1].number = configuration_covered(game->run.now, hidden);
        if (!session_move(session, &moves[i], error))
            return false;
    }
    return true;
}

/* Begins a call such as "write_max(2)", and may run it alone to its end. */
static bool call(Session *session, uint32_t process, const Field *target, bool whole)
{
    const Game *game = session->game;
    uint32_t operation = 0, operand = 0;

    if (!json_is_string(target->json) ||
        !call_parse(&game->automaton->interface, json_string_value(target->json),
                    json_string_length(target->json), &operation, &operand))
        return FIELD_FAIL(target, "is no call of this candidate's");
    if (!whole && !run_is_idle(&game->run, process))
        return FAIL(target->error, ERROR_REJECTED, "p%u is still in an operation", process + 1);
    Move move = {.kind = whole ? MOVE_CALL : MOVE_EXACT,
                 .process = process,
                 .step = step_call(process, operation, operand)};
    return session_move(session, &move, target->error);
}

static bool make_move(Session *session, const Field *field)
{
    static const MoveKind kinds[] = {[VERB_STEP] = MOVE_STEP,
                                     [VERB_SOLO] = MOVE_SOLO,
                                     [VERB_COVER] = MOVE_COVER,
                                     [VERB_COLLECT] = MOVE_COLLECT,
                                     [VERB_BLOCK] = MOVE_BLOCK};
    const Automaton *automaton = session->game->automaton;
    Field target = field_member(field, "target");
    Move move = {0};
    size_t verb = 0;

    if (!field_choice(MEMBER(field, "verb"), VERB_NAMES, COUNT_OF(VERB_NAMES), &verb) ||
        (verb != VERB_BLOCK &&
         !field_process(MEMBER(field, "process"), automaton->processes, &move.process)))
        return false;
    if (verb == VERB_HIDE) {
        uint32_t hider = 0;
        return field_process(&target, automaton->processes, &hider) &&
               hide(session, move.process, hider, field->error);
    }
    if (verb == VERB_BEGIN || verb == VERB_RUN)
        return call(session, move.process, &target, verb == VERB_RUN);
    move.kind = kinds[verb];
    move.number = verb == VERB_STEP;
    return (verb != VERB_COVER || field_register(&target, automaton->registers, &move.number)) &&
           session_move(session, &move, field->error);
}

bool board_move(Board *board, const Field *move)
{
    Field runs = field_member(move, "runs");

    if (!field_object(move) || !field_array(&runs, 1, board->run_count))
        return false;
    for (size_t i = 0; i < json_array_size(runs.json); i++) {
        uint32_t run = 0;

        if (!field_count(ELEMENT(&runs, i), 0, board->run_count - 1, &run))
            return false;
        const Game *game = board_run(board, run);
        if (!make_move(&board->session, move))
            return false;
        board->positions[run] = game_position(game);
    }
    return true;
}

bool board_moves(Board *board, const Field *moves)
{
    bool made = field_array(moves, 0, MOST_MOVES);

    for (size_t i = 0; made && i < json_array_size(moves->json); i++)
        made = board_move(board, ELEMENT(moves, i));
    return made;
}
