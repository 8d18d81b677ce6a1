/* A level's board: several runs of one game, side by side. A move is made in some of them. */
#ifndef COVERUP_LEVELS_BOARD_H
#define COVERUP_LEVELS_BOARD_H

#include "adversary/game/session.h"
#include "support/field.h"

enum { MOST_RUNS = 8 };

/* Starts as {0}. */
typedef struct {
    Session session;
    size_t positions[MOST_RUNS];
    size_t given[MOST_RUNS]; /* how many steps of each run are the level's setup */
    uint32_t run_count;
    Automaton *automaton;
} Board;

/* Loads the candidate of a Request of web/levels/types.js, and makes the moves of its setup. Free
 * the board either way. */
bool board_start(Board *board, const Field *request, Budget *budget);
void board_free(Board *board);

/* The game, at the end of this run. It stays there until the next call. */
Game *board_run(Board *board, uint32_t run);

/* Makes a Move of web/levels/types.js in each run that it names. After a failure some of them may
 * have moved. */
bool board_move(Board *board, const Field *move);
bool board_moves(Board *board, const Field *moves);

#endif
