#include "adversary/hunt/trial.h"

#include "support/allocate.h"

#include <assert.h>

enum { MOST_OPTIONS_TRIED = 64, LAPS_OF_OPEN_LOOP = 3, MOST_LINEARIZATIONS = 128 };

/* A trial keeps the ends of so many laps, or more while their states and registers are few. */
enum { LEAST_LAPS_KEPT = 32, PARTS_KEPT = 1 << 14 };

void trial_forget_laps(Trial *trial)
{
    history_free(&trial->laps);
    trial->laps_run = 0;
    trial->lap_spacing = 1;
}

bool trial_restart(Trial *trial)
{
    trial_forget_laps(trial);
    release(trial->policies);
    trial->policies = NEW(Policy, trial->automaton->processes);
    trial->failed = !run_start(&trial->run, trial->automaton, trial->error);
    return !trial->failed;
}

void trial_free(Trial *trial)
{
    trial_forget_laps(trial);
    release(trial->policies);
    growth_free(&trial->growth);
    run_free(&trial->run);
}

bool trial_stopped(const Trial *trial)
{
    return trial->failed || trial->verdict != VERDICT_INCONCLUSIVE ||
           search_effort(trial->automaton) >= trial->deadline;
}

uint32_t trial_draw(Trial *trial, uint32_t bound)
{
    return random_below(&trial->random, bound);
}

bool trial_toss(Trial *trial)
{
    return trial_draw(trial, 2) == 1;
}

bool trial_once_in(Trial *trial, uint32_t times)
{
    return trial_draw(trial, times) == 0;
}

/* An object's linearizations double with each running operation, and each call goes through them
 * all. A trial with too many goes on only for the sake of loops. */
static bool charge_linearizations(Trial *trial)
{
    Configuration *now = trial->run.now;

    if (now->linearizations == VALUE_NONE)
        return true;

    uint64_t count = value_count(now->linearizations);
    if (count > MOST_LINEARIZATIONS)
        configuration_stop_judging(now);
    trial->failed =
        !budget_work(trial->automaton->budget,
                     count * trial->automaton->processes * WORK_PER_PART_COMPARED, trial->error);
    return !trial->failed;
}

bool trial_take(Trial *trial, Step step)
{
    Judgement judgement;

    if (trial_stopped(trial))
        return false;
    Footprint before = run_footprint(&trial->run, step);
    trial->failed = !run_step(&trial->run, step, &judgement, trial->error);
    if (trial->failed) {
        schedule_add(&trial->run.steps, step); /* the error will list the steps that led to it */
        return false;
    }
    if (judgement.fault != NO_FAULT) {
        trial->verdict = judgement.fault;
        trial->victim = judgement.victim;
        trial->loop_start = trial->run.steps.count;
        return false;
    }
    if (run_last_step(&trial->run).ends && trial->policies[step.process].must_starve) {
        run_undo(&trial->run, &before);
        return false;
    }
    return !step_is_invocation(step) || charge_linearizations(trial);
}

/* Nothing is drawn where there is no choice. */
static uint32_t draw_if_several(Trial *trial, uint32_t count)
{
    return count > 1 ? trial_draw(trial, count) : 0;
}

static bool call_one_of(Trial *trial, uint32_t process, OperationSet calls)
{
    const Interface *interface = &trial->automaton->interface;
    uint32_t operation = 0;

    assert(calls != 0);
    for (uint32_t left = draw_if_several(trial, (uint32_t)__builtin_popcount(calls)); left > 0;
         left--)
        calls &= calls - 1;
    while (!(calls >> operation & 1))
        operation++;
    if (!problem_of(interface)->ever_new_values) {
        uint32_t way = draw_if_several(trial, call_count(interface, operation));

        return trial_take(trial,
                          step_call(process, operation, call_operand(interface, operation, way)));
    }

    /* Only the first operation of such a problem has an argument. */
    Step call = operation == 0 ? configuration_next_step(trial->run.now, process)
                               : step_call(process, operation, 0);
    if (trial->equal_puts && call.operand != 0)
        call.operand = process + 1;
    return trial_take(trial, call);
}

static OperationSet with_result(const Interface *interface, OperationSet operations)
{
    for (uint32_t i = 0; i < interface->operation_count; i++)
        if (!interface->operations[i].has_result)
            operations &= ~((OperationSet)1 << i);
    return operations;
}

static bool call_by_odds(Trial *trial, uint32_t process, bool observes)
{
    OperationSet calls = configuration_calls(trial->run.now, process);
    OperationSet observers = with_result(&trial->automaton->interface, calls);
    OperationSet wanted = observes ? observers : calls & ~observers;

    return calls != 0 && call_one_of(trial, process, wanted ? wanted : calls);
}

bool trial_observe(Trial *trial, uint32_t process)
{
    return call_by_odds(trial, process, true);
}

bool trial_step(Trial *trial, uint32_t process)
{
    uint32_t odds = trial->policies[process].observes;

    if (run_is_idle(&trial->run, process))
        return call_by_odds(trial, process, odds > 0 && trial_draw(trial, ALWAYS) < odds);

    Step step = configuration_next_step(trial->run.now, process);
    if (step.kind == STEP_CHOOSE && !trial->first_options)
        step.operand = trial_draw(trial, configuration_pending(trial->run.now, process).operand);
    return trial_take(trial, step);
}

bool trial_choose_towards(Trial *trial, uint32_t process, uint32_t target)
{
    Pending pending = configuration_pending(trial->run.now, process);

    if (pending.kind != STEP_CHOOSE)
        return false;
    uint32_t first = pending.operand > MOST_OPTIONS_TRIED ? trial_draw(trial, pending.operand) : 0;
    for (uint32_t i = 0; i < pending.operand && i < MOST_OPTIONS_TRIED; i++) {
        Step step = {(uint16_t)process, STEP_CHOOSE, false, (first + i) % pending.operand};
        Footprint before = run_footprint(&trial->run, step);

        if (!trial_take(trial, step))
            continue;
        if (configuration_covered(trial->run.now, process) == target)
            return true;
        run_undo(&trial->run, &before);
    }
    return false;
}

Checkpoint trial_save(const Trial *trial)
{
    Checkpoint checkpoint = {0};

    run_save(&trial->run, &checkpoint);
    return checkpoint;
}

void trial_rewind(Trial *trial, const Checkpoint *checkpoint)
{
    if (!trial_stopped(trial))
        run_rewind(&trial->run, checkpoint);
}

bool trial_breaks_progress(const Trial *trial, const Schedule *loop)
{
    return progress_broken_by(trial->progress, loop_activity(loop)) &&
           loop_neglected(trial->run.now, loop) == NOBODY;
}

/* The process only reads, and comes back to the state that it is in. */
static bool wait_for_a_lap(Trial *trial, uint32_t process, const Checkpoint *now)
{
    for (uint32_t left = trial->move_limit; left > 0; left--) {
        if (configuration_covered(trial->run.now, process) != NO_REGISTER ||
            !trial_step(trial, process) || run_last_step(&trial->run).ends)
            return false;
        if (trial->run.now->processes[process].state ==
            now->configuration->processes[process].state)
            return true;
    }
    return false;
}

static bool let_waiters_join(Trial *trial, size_t start, uint32_t wanted, const Checkpoint *now)
{
    Schedule loop = run_since(&trial->run, start);

    if (wanted != NOBODY && !trial_breaks_progress(trial, &loop) &&
        !wait_for_a_lap(trial, wanted, now))
        trial_rewind(trial, now);
    for (;;) {
        loop = run_since(&trial->run, start);

        uint32_t neglected = loop_neglected(trial->run.now, &loop);
        if (neglected == NOBODY)
            return !trial_stopped(trial) && trial_breaks_progress(trial, &loop);
        if (!wait_for_a_lap(trial, neglected, now))
            return false;
    }
}

void trial_close_loop(Trial *trial, size_t start, uint32_t wanted)
{
    Schedule loop = run_since(&trial->run, start);
    bool broken = trial_breaks_progress(trial, &loop);

    if (!broken && (wanted != NOBODY || loop_neglected(trial->run.now, &loop) != NOBODY)) {
        Checkpoint now = trial_save(trial);

        broken = let_waiters_join(trial, start, wanted, &now);
        if (!broken)
            trial_rewind(trial, &now);
        checkpoint_free(&now);
    }
    if (!broken)
        return;
    loop = run_since(&trial->run, start);
    trial->verdict = loop_verdict(&trial->automaton->interface, &loop);
    trial->victim = loop_victim(&loop);
    trial->loop_start = start;
}

/* When too many are kept, every other one goes. A loop is then noticed later, but still whole. */
static void remember_lap(Trial *trial, size_t parts)
{
    if (trial->laps_run++ % trial->lap_spacing != 0)
        return;
    history_add(&trial->laps, &trial->run);
    if (trial->laps.count >= LEAST_LAPS_KEPT && trial->laps.count * parts >= PARTS_KEPT) {
        history_thin(&trial->laps);
        trial->lap_spacing *= 2;
    }
}

bool trial_repeats(Trial *trial)
{
    size_t parts = trial->automaton->processes + trial->automaton->registers, compared;

    if (trial_stopped(trial))
        return false;
    size_t start = history_find(&trial->laps, &trial->run, &compared);

    /* Comparisons are charged, or many laps of one shape would take time that nobody counts. */
    trial->failed = !budget_work(trial->automaton->budget,
                                 (uint64_t)compared * parts * WORK_PER_PART_COMPARED, trial->error);
    if (trial->failed)
        return false;
    if (start == NO_REPEAT)
        remember_lap(trial, parts);
    else if (start < trial->run.steps.count)
        trial_close_loop(trial, start, NOBODY);
    return start != NO_REPEAT;
}

Period trial_open_loop(const Trial *trial)
{
    Period period = run_period(&trial->run, 0, LAPS_OF_OPEN_LOOP);
    Schedule lap = last_lap(&trial->run, period);

    return trial_breaks_progress(trial, &lap) ? period : (Period){0};
}

void trial_adopt(Trial *trial, Verdict verdict, const Witness *witness)
{
    assert(!trial->failed && trial->verdict == VERDICT_INCONCLUSIVE);
    trial->run.steps.count = 0;
    schedule_append(&trial->run.steps, witness->prefix.steps, witness->prefix.count);
    schedule_append(&trial->run.steps, witness->loop.steps, witness->loop.count);
    trial->loop_start = witness->prefix.count;
    trial->victim = witness->victim;
    trial->verdict = verdict;
}

Witness trial_witness(const Trial *trial)
{
    Witness witness = {.victim = trial->victim, .growth = growth_copy(&trial->growth)};

    schedule_append(&witness.prefix, trial->run.steps.steps, trial->loop_start);
    schedule_append(&witness.loop, trial->run.steps.steps + trial->loop_start,
                    trial->run.steps.count - trial->loop_start);
    return witness;
}
