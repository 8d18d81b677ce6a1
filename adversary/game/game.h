/* A game: every position that has been reached, as a tree of steps, and the run to the present one.
 * Each step is judged, so a wrong result or a starving loop is noticed as it happens. */
#ifndef COVERUP_GAME_GAME_H
#define COVERUP_GAME_GAME_H

#include "confusion/model/run.h"
#include "confusion/report/report.h"

enum { LONGEST_RUN = 100000 }; /* each step is compared with all before it */

typedef struct {
    Verdict verdict; /* VERDICT_INCONCLUSIVE while there is nothing */
    uint32_t victim;
    size_t loop_start, loop_end; /* counted in steps; both are `end` if there is no loop */
    size_t end;                  /* the number of steps after which it was noticed */
    bool grows;                  /* the loop rests on the lap proof, and not on a repeat */
} Finding;

/* What one step changed. */
typedef struct {
    size_t parent, depth;
    Step step;
    Process process;
    Value value;  /* what the step stored or saw */
    Value result; /* of the last operation that ended with one */
    Value linearizations;
    Value key;       /* the whole configuration, renumbered */
    Finding finding; /* the latest on the way here */
} Position;

typedef struct {
    Automaton *automaton;
    Progress progress;
    Configuration *initial;
    Position *positions; /* the first is the initial one */
    size_t position_count, position_capacity;
    Run run;
    size_t *path; /* the position after each number of steps of the run */
    Value *keys;  /* and its key */
    size_t path_capacity, key_capacity;
    Roots roots;
} Game;

Game *game_new(Automaton *automaton, Progress progress, Error *error);
void game_free(Game *game);

static inline size_t game_position(const Game *game)
{
    return game->path[game->run.steps.count];
}

static inline Finding game_finding(const Game *game)
{
    return game->positions[game_position(game)].finding;
}

/* On failure nothing has changed. */
bool game_step(Game *game, Step step, Error *error);

/* For steps that come again although no configuration does. If they have done so twice, four times,
 * eight times and so on, and had not after `since` steps, it tries the lap proof. A proved loop
 * that breaks the progress condition becomes the finding. Sets `endless` to the start of a proved
 * loop, or to NO_REPEAT. Fails only for time, memory or Ctrl-C. */
bool game_try_lap_proof(Game *game, size_t since, size_t *endless, Error *error);

/* It runs no code of the candidate's, so it cannot fail. */
void game_go(Game *game, size_t position);

/* A moment of the game. Going back to it forgets every position made since. */
typedef struct {
    size_t position, position_count;
} Moment;

Moment game_moment(const Game *game);
void game_take_back(Game *game, Moment moment);

/* The latest number of steps, `since` or more, after which the run had the present configuration
 * already, up to renumbering; or NO_REPEAT. */
size_t game_repeat(const Game *game, size_t since);

/* As game_repeat from the start, and tells who was active in that loop. It passes over a loop in
 * which nobody updates and all finish, since almost every Collect is one. */
size_t game_harmless_loop(const Game *game, Progress *activity);

/* A process that must step, but takes none after `since` steps; or NOBODY. */
uint32_t game_neglected(const Game *game, size_t since);

/* The invocation that began the operation to which the step of this position belongs. */
StepKind game_operation(const Game *game, const Position *at);

/* What a win with this verdict is called, to begin a sentence: "A lost write". */
const char *win_name(Verdict verdict);

/* Fills an empty report with the finding, which the referee checks. Free the report either way. */
bool game_report(const Game *game, Report *report, Error *error);

#endif
