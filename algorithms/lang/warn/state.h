/* What is known of the variables at one point of the file. */
#ifndef COVERUP_LANG_WARN_STATE_H
#define COVERUP_LANG_WARN_STATE_H

#include "algorithms/lang/parse/syntax.h"
#include "algorithms/lang/warn/sharing.h"
#include "algorithms/lang/warn/type.h"

/* Why a part of a variable may hold something else in Python. */
typedef enum {
    STALE_SHARED,      /* it changed through another variable */
    STALE_VIEW,        /* it follows something that changed */
    STALE_DEFAULT_KEY, /* it is a defaultdict, which gained the key that was read */
} StaleReason;

typedef struct Stale {
    const struct Stale *next;
    StaleReason reason;
    Path path;
    const Node *cause;
    uint32_t through; /* the variable that `cause` names */
} Stale;

typedef struct {
    const Type *type; /* NULL if it has no value */
    Shares shares;    /* only one of two variables that share an object lists it */
    const Stale *stale;
} Contents;

/* {0} is the state of code that is never reached. */
typedef struct {
    bool reached;
    uint32_t count;
    Contents *variables;
} State;

Contents state_get(const State *state, uint32_t variable);
Contents *state_at(Arena *arena, State *state, uint32_t variable);
State state_copy(Arena *arena, const State *state);

/* Returns whether `into` changed. */
bool state_join(Types *types, State *into, const State *from);

/* Everything that the variable's value shares, itself included. */
Shares state_shares(Arena *arena, const State *state, uint32_t variable);

/* Gives the variable another value, which is not stale. */
void state_bind(Arena *arena, State *state, uint32_t variable, const Type *type, Shares shares);

void state_add_stale(Arena *arena, State *state, uint32_t variable, Stale stale);

/* Notes that `cause` changes, in place, the object that has these shares. */
void state_change_object(Arena *arena, State *state, Shares object, Part own, const Node *cause);

#endif
