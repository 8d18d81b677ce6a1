#include "adversary/hunt/blocks.h"

#include "adversary/hunt/block_order.h"
#include "adversary/hunt/visited.h"
#include "support/allocate.h"

#include <assert.h>

enum {
    MOST_CHOICES = 16, /* of one process in one configuration: options, or ways to make one call */
    VISITS_OF_SHAPE = 3, /* the configurations of one shape may differ in what matters */
    FIRST_PERIOD_DEPTH = 64,
};

/* A configuration on the path, with the moves that have been tried from it. */
typedef struct {
    Checkpoint at;
    Value key; /* the table keeps it alive */
    HiddenSpan hidden;

    uint32_t chooser, choice; /* choices come first, by runner */
    BlockOrder order;
} PathEntry;

typedef struct {
    Trial *trial;
    Team runners;
    BlockRule rule;
    Visited visited;
    PathEntry *path;
    size_t depth, capacity;
    size_t period_depth; /* the next one at which to look for steps that repeat */
    uint64_t start, lap_effort_before;
} BlockSearch;

/* The process's choice of this number, if it has one: an option of `choose`, or a call. */
static bool find_choice(const BlockSearch *search, uint32_t process, uint32_t number, Step *step)
{
    const Trial *trial = search->trial;
    const Interface *interface = &trial->automaton->interface;
    Pending pending = configuration_pending(trial->run.now, process);
    OperationSet calls = problem_calls(trial->automaton, process, pending);

    *step = (Step){(uint16_t)process, STEP_CHOOSE, false, number};
    if (pending.kind == STEP_CHOOSE)
        return number < pending.operand && number < MOST_CHOICES;
    for (uint32_t i = 0; search->rule == BLOCKS_SEEN && i < interface->operation_count; i++) {
        uint32_t ways = calls >> i & 1 ? call_count(interface, i) : 0;

        ways = ways < MOST_CHOICES ? ways : MOST_CHOICES;
        if (number < ways) {
            *step = step_call(process, i, call_operand(interface, i, number));
            return true;
        }
        number -= ways;
    }
    return false;
}

static bool has_finished(const Trial *trial, uint32_t process)
{
    return run_is_idle(&trial->run, process) && !configuration_calls(trial->run.now, process);
}

static bool can_run_on(const BlockSearch *search, uint32_t process)
{
    Step second;

    return configuration_covered(search->trial->run.now, process) == NO_REGISTER &&
           !has_finished(search->trial, process) && !find_choice(search, process, 1, &second);
}

/* Runs the process alone to its next cover or choice. One that only waits stops once it has come
 * round, which Brent's method notices. False if a step was refused. */
static bool run_on(const BlockSearch *search, uint32_t process)
{
    Trial *trial = search->trial;
    const Value *state = &trial->run.now->processes[process].state;
    uint64_t first = value_shape(*state), marked = first;

    for (uint32_t steps = 1; steps <= trial->move_limit && can_run_on(search, process); steps++) {
        if (!trial_step(trial, process))
            return false;

        uint64_t shape = value_shape(*state);
        if (shape == first || shape == marked)
            break;
        if ((steps & (steps - 1)) == 0)
            marked = shape;
    }
    return true;
}

static bool write_block(const BlockSearch *search, RunnerSet block, uint32_t last)
{
    Team runners = search->runners;

    for (uint32_t i = 0; i < runners.count; i++)
        if (block >> i & 1 && i != last && !trial_step(search->trial, runners.members[i]))
            return false;
    if (!trial_step(search->trial, runners.members[last]))
        return false;
    for (uint32_t i = 0; i < runners.count; i++)
        if (block >> i & 1 && !run_on(search, runners.members[i]))
            return false;
    return true;
}

/* Those who cover one register are a group, and so is each one that waits. Returns how many.
 * Later runners come first, so that they catch up with earlier ones and hide them too. That drives
 * a helper to a register that it uses only under contention. */
static uint32_t find_groups(const BlockSearch *search, RunnerSet *groups)
{
    uint32_t targets[MOST_BLOCK_RUNNERS], count = 0;

    for (uint32_t i = search->runners.count; i-- > 0;) {
        uint32_t process = search->runners.members[i], group = 0;
        uint32_t target = configuration_covered(search->trial->run.now, process);

        if (target == NO_REGISTER && !can_run_on(search, process))
            continue;
        while (group < count && (target == NO_REGISTER || targets[group] != target))
            group++;
        if (group == count) {
            targets[count] = target;
            groups[count++] = 0;
        }
        groups[group] |= (RunnerSet)1 << i;
    }
    return count;
}

typedef enum { MOVE_MADE, MOVE_REFUSED, NO_MOVE_LEFT } MoveOutcome;

static MoveOutcome make_next_move(const BlockSearch *search, PathEntry *entry)
{
    RunnerSet groups[MOST_BLOCK_RUNNERS];
    Step step;

    for (; entry->chooser < search->runners.count; entry->chooser++, entry->choice = 0) {
        uint32_t process = search->runners.members[entry->chooser];

        if (!can_run_on(search, process) && find_choice(search, process, entry->choice++, &step))
            return trial_take(search->trial, step) && run_on(search, process) ? MOVE_MADE
                                                                              : MOVE_REFUSED;
    }
    if (!block_order_next(&entry->order, groups, find_groups(search, groups)))
        return NO_MOVE_LEFT;

    uint32_t last = search->runners.members[entry->order.last];
    if (can_run_on(search, last))
        return run_on(search, last) ? MOVE_MADE : MOVE_REFUSED;
    if (entry->order.last == 0 && search->rule != BLOCKS_SEEN)
        return MOVE_REFUSED;
    return write_block(search, entry->order.block, entry->order.last) ? MOVE_MADE : MOVE_REFUSED;
}

static void mix_in_integer(void *context, const char *name, Value value)
{
    uint64_t *shape = context;

    (void)name;
    if (value_type(value) == TYPE_INT)
        *shape = scramble(*shape + value_shape(value));
}

static uint64_t steps_in_operation(const Run *run, uint32_t process)
{
    uint64_t steps = 0;

    for (size_t i = run->steps.count; i-- > 0;) {
        if (run->steps.steps[i].process != process)
            continue;
        if (run->steps.steps[i].ends)
            break;
        steps++;
    }
    return steps;
}

/* Leaves out all that may grow from one operation to the next. What stays is each runner's next
 * step, and how far it is into its operation: in steps, or by its integers if it is to starve. */
static Value shape_key(const BlockSearch *search)
{
    const Trial *trial = search->trial;
    uint64_t shape = 0;

    for (uint32_t i = 0; i < search->runners.count; i++) {
        uint32_t process = search->runners.members[i];
        Pending pending = configuration_pending(trial->run.now, process);

        shape = scramble(scramble(scramble(shape + pending.kind) + pending.operand) + pending.line);
        if (trial->policies[process].must_starve)
            trial->automaton->ops->variables(
                trial->automaton, trial->run.now->processes[process].state, mix_in_integer, &shape);
        else
            shape += steps_in_operation(&trial->run, process);
    }
    return value_small((int64_t)(shape % VALUE_INT_BIAS));
}

/* The lap proof may spend as much as the search itself. */
static void try_lap_proof(const BlockSearch *search, size_t start)
{
    Trial *trial = search->trial;
    LapAttempts *attempts = &trial->block_attempts;
    Schedule lap = run_since(&trial->run, start);

    if (attempts->effort - search->lap_effort_before >
            search_effort(trial->automaton) - search->start ||
        !trial_breaks_progress(trial, &lap))
        return;
    LapOutcome outcome = laps_prove(attempts, trial->run.now, lap, &trial->growth, trial->error);
    trial->failed = outcome == LAP_STOPPED;
    if (outcome != LAP_PROVED)
        return;

    Schedule loop = schedule_copy(&lap);
    trial->verdict = loop_verdict(&trial->automaton->interface, &loop);
    trial->victim = loop_victim(&loop);
    trial->loop_start = trial->run.steps.count;
    schedule_append(&trial->run.steps, loop.steps, loop.count);
    schedule_free(&loop);
}

/* A victim that counts its own tries never comes back even to a shape, but the steps repeat. */
static void look_for_period(BlockSearch *search)
{
    Period period = trial_open_loop(search->trial);

    search->period_depth *= 2;
    if (period.length > 0)
        try_lap_proof(search, search->trial->run.steps.count - period.length);
}

/* Adds the steps since the entry before. */
static void measure_hiding(const BlockSearch *search, PathEntry *entry)
{
    Trial *trial = search->trial;
    const PathEntry *before = entry - 1;
    bool erased = false;

    entry->hidden = before->hidden;
    for (size_t i = before->at.length; i < entry->at.length; i++) {
        Step step = trial->run.steps.steps[i];
        bool own = step.process == entry->hidden.victim;

        entry->hidden.steps += own;
        entry->hidden.operations += step.ends;
        erased |= own && step.kind == STEP_UPDATE;
    }
    if (erased && search->rule != BLOCKS_SEEN && entry->hidden.steps > trial->longest_hidden.steps)
        trial->longest_hidden = entry->hidden;
}

static void push(BlockSearch *search, Value key)
{
    RESERVE(search->path, search->capacity, search->depth + 1);
    PathEntry *entry = &search->path[search->depth++];

    *entry = (PathEntry){.at = trial_save(search->trial),
                         .key = key,
                         .hidden.victim = search->runners.members[0],
                         .order.size = search->runners.count};
    search->trial->configurations++;
    if (search->depth > 1)
        measure_hiding(search, entry);
    if (search->depth == search->period_depth)
        look_for_period(search);
}

/* Goes deeper from the present configuration, unless it has been there. */
static void visit(BlockSearch *search)
{
    Trial *trial = search->trial;
    const Automaton *automaton = trial->automaton;
    uint64_t parts = automaton->processes + automaton->registers;
    bool by_shape = search->rule == BLOCKS_BY_SHAPE;

    trial->failed = !budget_work(automaton->budget, parts * WORK_PER_PART_COMPARED, trial->error);
    if (trial->failed)
        return;

    Value key = by_shape ? shape_key(search) : run_key(&trial->run);
    Visit *earlier = visited_find(&search->visited, key);
    bool on_path = earlier->visits > 0 && earlier->depth < search->depth &&
                   search->path[earlier->depth].key == key;

    if (on_path && by_shape)
        try_lap_proof(search, search->path[earlier->depth].at.length);
    else if (on_path)
        trial_close_loop(trial, search->path[earlier->depth].at.length, search->runners.members[0]);
    if (trial_stopped(trial) || earlier->visits >= (by_shape ? VISITS_OF_SHAPE : 1))
        return;
    earlier->visits++;
    earlier->depth = (uint32_t)search->depth;
    push(search, key);
}

void search_block_writes(Trial *trial, Team runners, BlockRule rule)
{
    BlockSearch search = {.trial = trial,
                          .runners = runners,
                          .rule = rule,
                          .period_depth = FIRST_PERIOD_DEPTH,
                          .start = search_effort(trial->automaton),
                          .lap_effort_before = trial->block_attempts.effort};

    assert(runners.count > 0 && runners.count <= MOST_BLOCK_RUNNERS);
    assert(trial->policies[runners.members[0]].must_starve);
    visited_open(&search.visited, trial->automaton->heap);
    for (uint32_t i = 0; i < runners.count; i++)
        run_on(&search, runners.members[i]);
    if (!trial_stopped(trial))
        visit(&search);
    while (search.depth > 0 && !trial_stopped(trial)) {
        PathEntry *entry = &search.path[search.depth - 1];

        trial_rewind(trial, &entry->at);
        MoveOutcome outcome = make_next_move(&search, entry);
        if (outcome == MOVE_MADE)
            visit(&search);
        else if (outcome == NO_MOVE_LEFT)
            checkpoint_free(&search.path[--search.depth].at);
    }
    while (search.depth > 0)
        checkpoint_free(&search.path[--search.depth].at);
    release(search.path);
    visited_close(&search.visited);
}
