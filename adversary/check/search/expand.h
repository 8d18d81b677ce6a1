/* The moves out of a state.
 *
 * A step is *local* if no other process can tell that it was taken. A move is some local steps of
 * one process and then one more step, since local steps can be put off until then. With the
 * reduction `merge` the local steps are the choices, and the invocations if the problem allows.
 *
 * With `postpone` they are also the reads and snapshots that end no operation. A read cannot be put
 * off past an update that changes its outcome. So a move that ends with an update may begin with
 * local steps of other processes, each up to such a read. docs/internals/check.md has the
 * arguments. */
#ifndef COVERUP_EXPAND_H
#define COVERUP_EXPAND_H

#include "adversary/check/state/model.h"

/* Processes have the names that they had before the move. The two sets cover the first 8. */
typedef struct {
    uint16_t process; /* that takes the last step */
    bool ends;        /* that step ends its operation */
    uint8_t renaming; /* that made the successor normal */
    uint8_t readers;  /* the others that step */

    /* Those that end an operation in any cycle with this move. A process that begins one must; and
     * so must one of whose Write values the last copy goes, for it has to make up for the loss. */
    uint8_t finishers;
} Label;

/* Sets of the first 8 processes, which spare the search for loops the moves that it has no use for.
 * {0} allows every move. */
typedef struct {
    uint8_t no_step;
    uint8_t no_finish; /* that may not be among a label's `finishers` */
} Restriction;

typedef struct Expander Expander;

/* Takes a normal successor. False ends the expansion, as HALTED. */
typedef bool Taker(Expander *expander, const Part *successor, Label label);

/* A step that a process can come to in the present memory. They form a tree for each process. */
typedef struct PathStep {
    Action action;
    const struct PathStep *previous; /* NULL for the first */
    const struct PathStep *first;
    Part ledger;     /* with the path's invocation, if it has one; NO_PART where states have none */
    uint32_t length; /* of the path up to and with this step */

    /* For an update: the memory after it, in its least renaming; NOT_FOUND if nobody asks. */
    uint32_t memory, renaming;
} PathStep;

struct Expander {
    Model *model;
    uint32_t width;
    Error *error; /* NULL to only look up */
    Taker *take;
    void *context;

    /* The move under way, or the one that the expansion ended with: the last step of each path. */
    const PathStep *last, *readers[MOST_POSTPONING];
    uint32_t reader_count;

    const Part *source;
    Restriction restriction;
    uint32_t memory; /* the source's, or NOT_FOUND until it is needed */
    PathStep *steps;
    PathStep **updates;        /* which wait until all reads are known */
    const PathStep **reads;    /* the local ones, with the snapshots */
    const PathStep **affected; /* those whose outcome the update under way changes */
    uint32_t step_count, update_count, read_count, affected_count;
    Part *room;
};

Expander expander_new(Model *model, uint32_t width, Taker *take, void *context, Error *error);
void expander_free(Expander *expander); /* also of {0} */

/* Hands over the successors, always in the same order. */
Result expand(Expander *expander, const Part *state, Restriction restriction);

/* For `count` states in a row, just before the first is expanded: fetches some of what `expand`
 * will look up for the next two. */
void expand_prefetch(const Model *model, const Part *states, uint32_t width, uint32_t count);

/* Appends the steps of the move that the expansion ended with. */
void expander_add_steps(const Expander *expander, Schedule *schedule);

#endif
