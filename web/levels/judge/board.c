#include "web/levels/judge/board.h"

#include "support/allocate.h"

#include <assert.h>

typedef enum { VERB_STEP, VERB_SOLO, VERB_COVER, VERB_COLLECT, VERB_BLOCK, VERB_HIDE } Verb;

static const char *const VERB_NAMES[] = {"step", "solo", "cover", "collect", "block", "hide"};

bool board_start(Board *board, Automaton *automaton, uint32_t run_count, Error *error)
{
    Budget limits = *automaton->budget;
    Progress progress;

    assert(run_count <= MOST_RUNS);
    board->run_count = run_count;
    return progress_parse(NULL, &automaton->interface, &progress, error) &&
           session_start(&board->session, automaton, progress, &limits, error);
}

void board_free(Board *board)
{
    session_free(&board->session);
}

Game *board_run(Board *board, uint32_t run)
{
    assert(run < board->run_count);
    game_go(board->session.game, board->positions[run]);
    return board->session.game;
}

/* Hides one update, and brings the hidden process to its next. Like any move, it stops early at a
 * new finding. */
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
