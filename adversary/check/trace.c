#include "adversary/check/trace.h"

#include "confusion/model/renumber.h"
#include "support/allocate.h"

typedef struct {
    const Space *space;
    Expander expander;
    uint32_t state;
    uint32_t renaming; /* from the processes' own names to those in `state` */

    Part *source, *wanted;
    const Label *label; /* NULL for any move that leads there */
    bool found;
    Label taken;
} Trace;

static bool same_label(Label a, Label b)
{
    return a.process == b.process && a.ends == b.ends && a.renaming == b.renaming &&
           a.readers == b.readers && a.finishers == b.finishers;
}

static bool take_unless_wanted(Expander *expander, const Part *successor, Label label)
{
    Trace *trace = expander->context;

    trace->taken = label;
    trace->found = same_words(successor, trace->wanted, expander->width) &&
                   (!trace->label || same_label(*trace->label, label));
    return !trace->found;
}

static void trace_init(Trace *trace, const Space *space)
{
    uint32_t width = space->store.width;

    *trace = (Trace){.space = space,
                     .renaming = space->first_renaming,
                     .source = NEW(Part, width),
                     .wanted = NEW(Part, width)};
    trace->expander = expander_new(space->model, width, take_unless_wanted, trace, space->error);
}

static void trace_free(Trace *trace)
{
    expander_free(&trace->expander);
    release(trace->source);
    release(trace->wanted);
}

static uint32_t own_name(const Trace *trace, uint32_t process)
{
    const Renamings *renamings = &trace->space->model->parts.renamings;

    return renamed(renamings, renamings->inverse[trace->renaming], process);
}

static void add_move(const Trace *trace, const Expander *expander, Schedule *schedule)
{
    size_t first = schedule->count;

    expander_add_steps(expander, schedule);
    for (size_t i = first; i < schedule->count; i++)
        schedule->steps[i].process = (uint16_t)own_name(trace, schedule->steps[i].process);
}

/* Finds the first move to `target` out of the `count` states from `*source` on. Leaves the move in
 * the expander, and its state in `source`. */
static bool find_move(Trace *trace, uint32_t *source, uint32_t count, uint32_t target,
                      const Label *label)
{
    const Store *store = &trace->space->store;

    store_get(store, &target, 1, trace->wanted);
    trace->label = label;
    trace->found = false;
    for (; count > 0 && *source < store_count(store); count--, ++*source) {
        store_get(store, source, 1, trace->source);
        Result result = expand(&trace->expander, trace->source, (Restriction){0});
        if (trace->found || result == HALTED)
            return trace->found;
    }
    return FAIL(trace->space->error, ERROR_INTERNAL, "a move could not be made again");
}

static bool follow(Trace *trace, uint32_t target, const Label *label, Schedule *schedule)
{
    if (!find_move(trace, &trace->state, 1, target, label))
        return false;
    add_move(trace, &trace->expander, schedule);
    trace->state = target;
    trace->renaming =
        trace->space->model->parts.renamings.then[trace->renaming][trace->taken.renaming];
    return true;
}

static bool reach(Trace *trace, uint32_t goal, Schedule *schedule)
{
    uint32_t *path = NULL;
    size_t count = 0, capacity = 0;
    bool followed = true;

    while (followed && goal != 0) {
        RESERVE(path, capacity, count + 1);
        path[count++] = goal;
        goal = space_near_parent(trace->space, goal);
        followed = find_move(trace, &goal, STATES_PER_MILESTONE, path[count - 1], NULL);
    }
    while (followed && count > 0)
        followed = follow(trace, path[--count], NULL, schedule);
    release(path);
    return followed;
}

bool trace_state(const Space *space, uint32_t state, Schedule *schedule)
{
    Trace trace;

    trace_init(&trace, space);
    bool reached = reach(&trace, state, schedule);
    trace_free(&trace);
    return reached;
}

bool trace_fault(const Space *space, Schedule *schedule)
{
    Trace trace;

    trace_init(&trace, space);
    bool reached = reach(&trace, space->expanded, schedule);
    if (reached)
        add_move(&trace, batch_expander(space->batch), schedule);
    trace_free(&trace);
    return reached;
}

/* A state with lookahead leaves out variables that no longer matter. The referee compares them too,
 * so the laps in which they still change go into the prefix. */
static bool settle_loop(const Model *model, Witness *witness, Error *error)
{
    Configuration *before = configuration_copy(model->initial);
    const Schedule *loop = &witness->loop;
    bool going = configuration_replay(before, witness->prefix.steps, witness->prefix.count, error);
    Configuration *after = configuration_copy(before);

    for (uint32_t lap = 0; going && lap <= MOST_LIVE_STAMPS; lap++) {
        going = configuration_replay(after, loop->steps, loop->count, error);
        if (!going || configurations_equivalent(before, after))
            break;
        schedule_append(&witness->prefix, loop->steps, loop->count);
        configuration_assign(before, after);
    }
    configuration_free(before);
    configuration_free(after);
    return going;
}

bool trace_cycle(const Space *space, const Cycle *cycle, Witness *witness)
{
    Trace trace;

    trace_init(&trace, space);
    bool followed = reach(&trace, cycle->start, &witness->prefix);
    uint32_t renaming = trace.renaming;
    witness->victim = own_name(&trace, cycle->victim);
    do {
        for (const Move *move = cycle->moves; followed && move < cycle->moves + cycle->count;
             move++)
            followed = follow(&trace, move->target, &move->label, &witness->loop);
    } while (followed && trace.renaming != renaming);
    trace_free(&trace);
    return followed &&
           (!space->model->looks_ahead || settle_loop(space->model, witness, space->error));
}
