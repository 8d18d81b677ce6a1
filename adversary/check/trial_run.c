#include "adversary/check/trial_run.h"

#include "adversary/check/trace.h"
#include "adversary/growth.h"
#include "support/allocate.h"
#include "support/random.h"

#include <inttypes.h>

enum { BURST_PER_REGISTER = 4, STEPS_PER_REGISTER = 16, MOST_FIRST_STEPS = 256 };

/* The first operation is the one that stores, as a rule, so it gets all but one in so many calls.
 */
enum { CALLS_PER_OTHER = 4 };

/* Each sample is twice as late as the one before, and the last few are compared. Steps get slower
 * as things grow, so the run also ends once it has enough samples and has done this much work. */
enum { MOST_SAMPLES = GROWTH_SAMPLES + 4, MOST_INSTRUCTIONS = 30000000 };

/* A ticket or a round may grow only while processes contend, which a random run soon ends. So runs
 * in turns are tried too, with every length of turn up to this, and with one that is long. */
enum { LONGEST_SHORT_TURN = 8 };

/* A shortest way that is this long is suspect. Its samples are shifted by up to so many steps,
 * since a variable may be dead or reset at any one of them. */
enum { LEAST_SUSPECT_STEPS = 512, SHIFTS = 16 };

typedef struct {
    const Model *model;
    Configuration *now;
    Random random;
    uint32_t process;
    uint32_t *begun; /* operations, by process */
    uint32_t turn;   /* a process takes so many steps, or ends an operation; 0 for a random run */
    uint32_t left;   /* of the present turn */
    bool entered;    /* the last step ended the first operation of the first process */
} TrialRun;

static OperationSet calls_of(const TrialRun *run, Pending pending)
{
    return model_calls(run->model, run->process, pending.operand, run->begun[run->process]);
}

static Step random_arguments(TrialRun *run, OperationSet calls)
{
    const Interface *interface = &run->model->automaton->interface;
    uint32_t operation = (uint32_t)__builtin_ctz(calls);
    uint32_t count = call_count(interface, operation), way = run->process % count;

    /* Those who take turns contend best with different arguments. */
    if (!run->turn && signature_fields(&interface->operations[operation]) > 0)
        way = random_below(&run->random, count);
    return step_call(run->process, operation, call_operand(interface, operation, way));
}

static Step random_call(TrialRun *run, OperationSet calls)
{
    Step first = random_arguments(run, calls);
    OperationSet others = calls & (calls - 1);
    uint32_t count = (uint32_t)__builtin_popcount(others);

    if (count == 0 || random_below(&run->random, CALLS_PER_OTHER) != 0)
        return first;
    for (uint32_t skipped = count > 1 ? random_below(&run->random, count) : 0; skipped > 0;
         skipped--)
        others &= others - 1;
    return random_arguments(run, others);
}

static Step random_step(TrialRun *run)
{
    Pending pending = configuration_pending(run->now, run->process);

    if (pending.kind == STEP_IDLE)
        return random_call(run, calls_of(run, pending));
    Step step = configuration_next_step(run->now, run->process);
    if (step.kind == STEP_CHOOSE)
        step.operand = random_below(&run->random, pending.operand);
    return step;
}

static bool can_step(const TrialRun *run)
{
    Pending pending = configuration_pending(run->now, run->process);

    return pending.kind != STEP_IDLE || calls_of(run, pending) != 0;
}

/* A mistake in the candidate ends the run. It is for the search to find, by the shortest way. */
static bool take_step(TrialRun *run)
{
    const Model *model = run->model;
    Judgement judgement;
    Error ignored;

    /* In bursts, so that operations end. */
    if (!run->turn && random_below(&run->random, BURST_PER_REGISTER * model->registers) == 0)
        run->process = random_below(&run->random, model->processes);
    if (run->turn && run->left-- == 0) {
        run->process = (run->process + 1) % model->processes;
        run->left = run->turn - 1;
    }
    for (uint32_t tried = 1; !can_step(run); tried++) {
        if (tried == model->processes)
            return false;
        run->process = (run->process + 1) % model->processes;
    }
    Step step = random_step(run);
    run->begun[run->process] += model_counts(model, step);
    bool in_first = run->now->processes[run->process].operation == STEP_CALL;
    bool taken = configuration_step(run->now, &step, &judgement, &ignored);

    run->entered = step.ends && in_first && run->process == 0;
    run->left = step.ends ? 0 : run->left;
    return taken;
}

static void describe(const Model *model, Configuration *const *samples, Text *finding)
{
    Error growth = {.kind = ERROR_BUDGET};

    error_add_growth(&growth, (const Configuration *const *)samples, GROWTH_SAMPLES);
    if (!growth.message[0])
        return;
    text_add(finding, growth.message);
    text_add(
        finding,
        model->ops
            ? "\nhint: a lower --ops may help, unless it grows within one operation"
            : "\nhint: --ops 2 checks the runs in which each process has at most 2 operations");
}

static void try_run(const Model *model, uint32_t turn, Text *finding)
{
    TrialRun run = {.model = model,
                    .now = configuration_copy(model->initial),
                    .random = {1},
                    .begun = NEW(uint32_t, model->processes),
                    .turn = turn,
                    .left = turn};
    Budget *budget = model->automaton->budget;
    Configuration *samples[MOST_SAMPLES];
    uint32_t first = STEPS_PER_REGISTER * model->registers;
    uint64_t last_work = budget->work + MOST_INSTRUCTIONS;
    size_t count = 0;
    bool enough = false;

    configuration_stop_judging(run.now);
    first = first < MOST_FIRST_STEPS ? first : MOST_FIRST_STEPS;
    for (uint32_t taken = 1; !enough && taken <= first << MOST_SAMPLES && take_step(&run);
         taken++) {
        budget_status(budget, "a trial run, to see whether anything grows: %" PRIu32 " steps",
                      taken);
        /* What a lock's process holds is comparable only at the same point of its cycle. */
        if (taken >= first << count && (!turn || !model->fair || run.entered))
            samples[count++] = configuration_copy(run.now);
        enough = count == MOST_SAMPLES || (count >= GROWTH_SAMPLES && budget->work > last_work);
    }
    if (enough)
        describe(model, samples + count - GROWTH_SAMPLES, finding);
    while (count > 0)
        configuration_free(samples[--count]);
    configuration_free(run.now);
    release(run.begun);
}

/* The way to the deepest state has the schedule that keeps things growing, however odd it is. */
static void try_deepest_state(const Space *space, Text *finding)
{
    Schedule way = {0};
    Configuration *now = configuration_copy(space->model->initial),
                  *samples[SHIFTS][GROWTH_SAMPLES] = {0};
    bool going = trace_state(space, space->expanded - 1, &way) && way.count >= LEAST_SUSPECT_STEPS;
    size_t taken = 0;
    Error ignored;

    configuration_stop_judging(now);
    for (size_t sample = 0; going && sample < GROWTH_SAMPLES; sample++) {
        for (size_t shift = 0; going && shift < SHIFTS; shift++) {
            size_t end = (way.count >> (GROWTH_SAMPLES - 1 - sample)) - SHIFTS + shift;

            going = configuration_replay(now, way.steps + taken, end - taken, &ignored);
            samples[shift][sample] = configuration_copy(now);
            taken = end;
        }
    }
    for (size_t shift = 0; shift < SHIFTS; shift++) {
        if (going && !finding->length)
            describe(space->model, samples[shift], finding);
        for (size_t sample = 0; sample < GROWTH_SAMPLES && samples[shift][sample]; sample++)
            configuration_free(samples[shift][sample]);
    }
    configuration_free(now);
    schedule_free(&way);
}

void trial_run_find_growth(const Model *model, const Space *space, Text *finding)
{
    try_run(model, 0, finding);

    /* A memory's counters count operations, and so grow in any run. */
    if (problem_of(&model->automaton->interface)->in_paper)
        return;
    for (uint32_t turn = 0; turn <= LONGEST_SHORT_TURN && !finding->length; turn++)
        try_run(model, turn ? turn : STEPS_PER_REGISTER * model->registers, finding);
    if (space && !finding->length)
        try_deepest_state(space, finding);
}
