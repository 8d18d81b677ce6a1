#include "adversary/hunt/trial.h"

#include "support/allocate.h"

enum { WORK_PER_PART_COMPARED = 40, MOST_OPTIONS_TRIED = 64, LAPS_OF_OPEN_LOOP = 3 };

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
    return true;
}

bool trial_step(Trial *trial, uint32_t process)
{
    Step step = configuration_next_step(trial->run.now, process);
    uint32_t collects = trial->policies[process].collects;

    if (step.kind == STEP_CHOOSE && !trial->first_options)
        step.operand = trial_draw(trial, configuration_pending(trial->run.now, process).operand);
    else if (step.kind == STEP_WRITE && collects > 0 && trial_draw(trial, 4) < collects)
        step = (Step){.process = step.process, .kind = STEP_COLLECT};
    else if (step.kind == STEP_WRITE && trial->automaton->stable_set && trial->equal_puts)
        step.operand = process + 1;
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

static void judge_loop(Trial *trial, size_t start)
{
    Schedule loop = run_since(&trial->run, start);

    if (!progress_broken_by(trial->progress, loop_activity(&loop)))
        return;
    trial->verdict = VERDICT_STARVATION;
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
        judge_loop(trial, start);
    return start != NO_REPEAT;
}

Period trial_open_loop(const Trial *trial)
{
    Period period = run_period(&trial->run, 0, LAPS_OF_OPEN_LOOP);
    Schedule lap = last_lap(&trial->run, period);

    return progress_broken_by(trial->progress, loop_activity(&lap)) ? period : (Period){0};
}

Witness trial_witness(const Trial *trial)
{
    Witness witness = {.victim = trial->victim};

    schedule_append(&witness.prefix, trial->run.steps.steps, trial->loop_start);
    schedule_append(&witness.loop, trial->run.steps.steps + trial->loop_start,
                    trial->run.steps.count - trial->loop_start);
    return witness;
}
