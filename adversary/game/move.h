/* The adversary's moves, each a number of steps. */
#ifndef COVERUP_GAME_MOVE_H
#define COVERUP_GAME_MOVE_H

#include "adversary/game/game.h"

typedef enum {
    MOVE_EXACT,   /* one step, spelt as in a report */
    MOVE_STEP,    /* so many steps */
    MOVE_SOLO,    /* alone to the end of an operation */
    MOVE_COVER,   /* alone until it covers a register */
    MOVE_COLLECT, /* alone through a whole Collect, or whatever observer_of gives */
    MOVE_BLOCK,   /* covering processes write */
    MOVE_CALL,    /* alone to the end of its operation, and through the whole of another */
} MoveKind;

typedef struct {
    MoveKind kind;
    uint32_t process;
    uint32_t number;         /* of steps; or the register to cover, NO_REGISTER for any */
    Step step;               /* for MOVE_EXACT; for MOVE_CALL, the invocation */
    const uint32_t *writers; /* for MOVE_BLOCK, `number` of them; with none, all who cover */
} Move;

/* The first operation of this process that only asks, as a Collect does: it takes no argument, has
 * a result, and may be called again. MAX_OPERATIONS if there is none. */
uint32_t observer_of(const Interface *interface, uint32_t process);

/* A move stops early at a new finding. One that fails is taken back. */
bool move_make(Game *game, const Move *move, Error *error);

/* As it is typed. A block write names no writers. */
void move_format(Text *text, const Move *move, const Automaton *automaton);

#endif
