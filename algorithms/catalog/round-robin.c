/* Lock-free memory on n registers: write round-robin until the value is in all of them.
 * The twin of lock-free.alg. To try it:
 *
 *     cc -shared -fPIC $(pkg-config --cflags coverup) round-robin.c -o round-robin.so
 *     coverup attack ./round-robin.so */
#include <coverup_plugin.h>

enum { MAX_PROCESSES = 64 };

/* The newest value of each process, as coverup_keep_newest arranges them. */
typedef struct {
    CoverupStamp values[MAX_PROCESSES];
} View;

typedef struct {
    View view;
    int pos, done;
} State;

/* Adds a snapshot to the view, and counts the registers that hold this Write's value. */
static int merge(View *view, const CoverupTurn *turn)
{
    const View *snapshot = turn->memory;
    int holders = 0;

    for (int r = 0; r < turn->registers; r++) {
        for (int i = 0; i < turn->n && snapshot[r].values[i].owner; i++) {
            coverup_keep_newest(view->values, turn->n, snapshot[r].values[i]);
            holders += coverup_compare(snapshot[r].values[i], turn->value) == 0;
        }
    }
    return holders;
}

static CoverupStep write_turn(void *state, CoverupTurn *turn)
{
    State *my = state;

    if (turn->after == COVERUP_BEGIN) {
        coverup_keep_newest(my->view.values, turn->n, turn->value);
    } else if (turn->after == COVERUP_SNAPSHOT) {
        my->done = merge(&my->view, turn) == turn->registers;
        return coverup_update(turn, my->pos, &my->view);
    } else if (my->done) {
        *my = (State){.view = my->view}; /* leftovers would make equal states look different */
        return coverup_end(turn, NULL, 0);
    } else {
        my->pos = (my->pos + 1) % turn->registers;
    }
    return coverup_snapshot(turn);
}

static CoverupStep collect_turn(void *state, CoverupTurn *turn)
{
    View seen = {0};

    (void)state;
    if (turn->after == COVERUP_BEGIN)
        return coverup_snapshot(turn);
    merge(&seen, turn);
    return coverup_end(turn, seen.values, turn->n);
}

const CoverupPlugin coverup_plugin = {
    .abi = COVERUP_PLUGIN_ABI,
    .state = {sizeof(State),
              {COVERUP_FIELD(State, view, COVERUP_STAMP), COVERUP_FIELD(State, pos, COVERUP_INT),
               COVERUP_FIELD(State, done, COVERUP_INT)}},
    .content = {sizeof(View), {COVERUP_FIELD(View, values, COVERUP_STAMP)}},
    .write = write_turn,
    .collect = collect_turn,
    .max_processes = MAX_PROCESSES,
};
