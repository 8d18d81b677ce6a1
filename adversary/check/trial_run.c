#include "adversary/check/trial_run.h"

#include "adversary/growth.h"
#include "support/allocate.h"
#include "support/random.h"

#include <inttypes.h>

enum { STEPS_PER_REGISTER = 16, MOST_FIRST_STEPS = 256 };

/* The first operation is the one that stores, as a rule, so it gets all but one in so many calls.
 */
enum { CALLS_PER_OTHER = 4 };

/* Each sample is twice as late as the one before, and the last few are compared. Steps get slower
 * as things grow, so the run also ends once it has enough samples and has done this much work. */
enum { MOST_SAMPLES = GROWTH_SAMPLES + 4, MOST_INSTRUCTIONS = 30000000 };

typedef struct {
    const Model *model;
    Configuration *now;
    Random random;
    uint32_t process;
    uint32_t *begun; /* operations, by process */
} TrialRun;

static OperationSet calls_of(const TrialRun *run, Pending pending)
{
    return model_calls(run->model, run->process, pending.operand, run->begun[run->process]);
}

static Step random_arguments(TrialRun *run, OperationSet calls)
{
    const Interface *interface = &run->model->automaton->interface;
    uint32_t operation = (uint32_t)__builtin_ctz(calls);
    uint32_t way = signature_fields(&interface->operations[operation]) > 0
                       ? random_below(&run->random, call_count(interface, operation))
                       : 0;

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
    Error ignored;

    /* In bursts, so that operations end. */
    if (random_below(&run->random, 4 * model->registers) == 0)
        run->process = random_below(&run->random, model->processes);
    for (uint32_t tried = 1; !can_step(run); tried++) {
        if (tried == model->processes)
            return false;
        run->process = (run->process + 1) % model->processes;
    }
    Step step = random_step(run);
    run->begun[run->process] += model_counts(model, step);
    return configuration_replay(run->now, &step, 1, &ignored);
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

void trial_run_find_growth(const Model *model, Text *finding)
{
    TrialRun run = {
        model, configuration_copy(model->initial), {1}, 0, NEW(uint32_t, model->processes)};
    Budget *budget = model->automaton->budget;
    Configuration *samples[MOST_SAMPLES];
    uint32_t first = STEPS_PER_REGISTER * model->registers;
    uint64_t last_work = budget->work + MOST_INSTRUCTIONS;
    size_t count = 0;
    bool enough = false;

    configuration_stop_judging(run.now);
    first = first < MOST_FIRST_STEPS ? first : MOST_FIRST_STEPS;
    for (uint32_t taken = 1; !enough && take_step(&run); taken++) {
        budget_status(budget, "a trial run, to see whether anything grows: %" PRIu32 " steps",
                      taken);
        if (taken == first << count)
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
