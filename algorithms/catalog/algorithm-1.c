/* k-lock-free memory on n + k - 1 registers (Imbs, Kuznetsov and Rieutord, Algorithm 1).
 * The twin of k-lock-free.alg. Build it as round-robin.c says, and choose k with -D k=3. */
#include <coverup_plugin.h>

enum { MAX_PROCESSES = 64 };

typedef struct {
    CoverupStamp view[MAX_PROCESSES];
} Register;

typedef struct {
    Register own;
    CoverupId active[MAX_PROCESSES]; /* those seen to write during this Write, in order */
    int active_count, pos, limit, done;
} State;

static void note_active(State *my, CoverupId id)
{
    int place = 0;

    while (place < my->active_count && my->active[place] < id)
        place++;
    if (place < my->active_count && my->active[place] == id)
        return;
    for (int i = my->active_count++; i > place; i--)
        my->active[i] = my->active[i - 1];
    my->active[place] = id;
}

static CoverupStep begin_write(State *my, CoverupTurn *turn)
{
    note_active(my, turn->me);
    coverup_keep_newest(my->own.view, turn->n, turn->value);
    my->limit = turn->n;
    return coverup_snapshot(turn);
}

static CoverupStep after_snapshot(State *my, CoverupTurn *turn)
{
    const Register *snapshot = turn->memory;
    int copies = 0;

    for (const Register *cell = snapshot; cell < snapshot + turn->registers; cell++) {
        for (int i = 0; i < turn->n; i++) {
            if (coverup_keep_newest(my->own.view, turn->n, cell->view[i]))
                note_active(my, cell->view[i].owner);
            copies += coverup_compare(cell->view[i], turn->value) == 0;
        }
    }
    my->done = copies >= turn->n;
    return coverup_update(turn, my->pos, &my->own);
}

/* Each rival that it has seen lets a process use one more register. */
static CoverupStep after_update(State *my, CoverupTurn *turn)
{
    int wanted = turn->n + my->active_count - 1;

    if (my->done) {
        *my = (State){.own = my->own};
        return coverup_end(turn, NULL, 0);
    }
    my->pos = (my->pos + 1) % my->limit;
    my->limit = wanted < turn->registers ? wanted : turn->registers;
    return coverup_snapshot(turn);
}

static CoverupStep write_turn(void *state, CoverupTurn *turn)
{
    if (turn->after == COVERUP_BEGIN)
        return begin_write(state, turn);
    return (turn->after == COVERUP_SNAPSHOT ? after_snapshot : after_update)(state, turn);
}

static CoverupStep collect_turn(void *state, CoverupTurn *turn)
{
    const Register *snapshot = turn->memory;
    CoverupStamp newest[MAX_PROCESSES] = {{0}};

    (void)state;
    if (turn->after == COVERUP_BEGIN)
        return coverup_snapshot(turn);
    for (int r = 0; r < turn->registers; r++)
        for (int i = 0; i < turn->n; i++)
            coverup_keep_newest(newest, turn->n, snapshot[r].view[i]);
    return coverup_end(turn, newest, turn->n);
}

static int64_t count_registers(int n, const int64_t *params)
{
    int64_t k = params[0];

    return k < INT64_MAX - n ? n - 1 + k : INT64_MAX;
}

const CoverupPlugin coverup_plugin = {
    .abi = COVERUP_PLUGIN_ABI,
    .state = {sizeof(State),
              {COVERUP_FIELD(State, own.view, COVERUP_STAMP),
               COVERUP_FIELD(State, active, COVERUP_ID),
               COVERUP_FIELD(State, active_count, COVERUP_INT),
               COVERUP_FIELD(State, pos, COVERUP_INT), COVERUP_FIELD(State, limit, COVERUP_INT),
               COVERUP_FIELD(State, done, COVERUP_INT)}},
    .content = {sizeof(Register), {COVERUP_FIELD(Register, view, COVERUP_STAMP)}},
    .write = write_turn,
    .collect = collect_turn,
    .params = {{"k", 2}},
    .registers = count_registers,
    .max_processes = MAX_PROCESSES,
};
