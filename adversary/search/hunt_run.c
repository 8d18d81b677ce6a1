#include "adversary/search/hunt_run.h"

#include "algorithms/support/allocate.h"
#include "algorithms/support/limits.h"
#include "confusion/renumber.h"

enum { EFFORT_PER_STEP = 40, MOST_OPTIONS_TRIED = 64 };

uint64_t search_effort(const Automaton *automaton)
{
    const Budget *budget = automaton->budget;

    return budget->work +
           budget->steps * (EFFORT_PER_STEP + automaton->registers + automaton->processes);
}

void run_forget_laps(Run *run)
{
    while (run->lap_count > 0)
        mark_free(&run->laps[--run->lap_count]);
}

bool run_restart(Run *run)
{
    run_forget_laps(run);
    release(run->habits);
    run->habits = NEW(Habit, run->automaton->processes);
    run->steps.count = 0;
    configuration_free(run->now);
    run->now = configuration_new(run->automaton, run->error);
    run->failed = !run->now;
    return !run->failed;
}

void run_free(Run *run)
{
    run_forget_laps(run);
    release(run->laps);
    release(run->habits);
    schedule_free(&run->steps);
    configuration_free(run->now);
}

bool run_stopped(const Run *run)
{
    return run->failed || run->verdict != VERDICT_INCONCLUSIVE ||
           search_effort(run->automaton) >= run->deadline;
}

uint32_t run_roll(Run *run, uint32_t bound)
{
    return random_below(&run->dice, bound);
}

bool run_is_idle(const Run *run, uint32_t process)
{
    return run->now->processes[process].operation == STEP_IDLE;
}

/* What one step changes. It has no roots, so it is good only until the step after that one. */
typedef struct {
    Step step;
    Process process;
    Value content;
} Undo;

static Undo prepare_undo(const Run *run, Step step)
{
    return (Undo){step, run->now->processes[step.process],
                  step.kind == STEP_UPDATE ? run->now->memory[step.operand] : VALUE_NONE};
}

static void take_back(Run *run, const Undo *undo)
{
    run->now->processes[undo->step.process] = undo->process;
    if (undo->step.kind == STEP_UPDATE)
        run->now->memory[undo->step.operand] = undo->content;
    run->steps.count--;
}

bool run_take(Run *run, Step step)
{
    Judgement judgement;

    if (run_stopped(run))
        return false;
    Undo undo = prepare_undo(run, step);
    run->failed = !configuration_step(run->now, &step, &judgement, run->error);
    schedule_add(&run->steps, step);
    if (run->failed)
        return false;
    if (judgement.fault != COLLECT_RIGHT) {
        run->verdict = judgement.fault == COLLECT_BAD ? VERDICT_BAD_COLLECT : VERDICT_LOST_WRITE;
        run->victim = judgement.victim;
        run->loop_start = run->steps.count;
        return false;
    }
    if (step.ends && run->habits[step.process].must_starve) {
        take_back(run, &undo);
        return false;
    }
    return true;
}

bool run_step(Run *run, uint32_t process)
{
    Step step = configuration_next_step(run->now, process);
    uint32_t collects = run->habits[process].collects;

    if (step.kind == STEP_CHOOSE && !run->first_options)
        step.operand = run_roll(run, configuration_pending(run->now, process).operand);
    else if (step.kind == STEP_WRITE && collects > 0 && run_roll(run, 4) < collects)
        step = (Step){.process = step.process, .kind = STEP_COLLECT};
    else if (step.kind == STEP_WRITE && run->automaton->stable_set && run->equal_puts)
        step.operand = process + 1;
    return run_take(run, step);
}

bool run_choose_towards(Run *run, uint32_t process, uint32_t target)
{
    Pending pending = configuration_pending(run->now, process);

    if (pending.kind != STEP_CHOOSE)
        return false;
    uint32_t first = pending.operand > MOST_OPTIONS_TRIED ? run_roll(run, pending.operand) : 0;
    for (uint32_t i = 0; i < pending.operand && i < MOST_OPTIONS_TRIED; i++) {
        Step step = {(uint16_t)process, STEP_CHOOSE, false, (first + i) % pending.operand};
        Undo undo = prepare_undo(run, step);

        if (!run_take(run, step))
            continue;
        if (configuration_covered(run->now, process) == target)
            return true;
        take_back(run, &undo);
    }
    return false;
}

Mark run_mark(const Run *run)
{
    return (Mark){.configuration = configuration_copy(run->now), .length = run->steps.count};
}

void run_return(Run *run, const Mark *mark)
{
    if (run_stopped(run))
        return;
    configuration_assign(run->now, mark->configuration);
    run->steps.count = mark->length;
}

void mark_free(Mark *mark)
{
    configuration_free(mark->configuration);
}

uint32_t loop_victim(const Schedule *loop)
{
    bool finishes[MAX_PROCESSES] = {false};
    uint32_t victim = NOBODY;

    for (size_t i = 0; i < loop->count; i++)
        finishes[loop->steps[i].process] |= loop->steps[i].ends;
    for (size_t i = 0; i < loop->count; i++)
        if (!finishes[loop->steps[i].process] && loop->steps[i].process < victim)
            victim = loop->steps[i].process;
    return victim;
}

static void judge_loop(Run *run, size_t start)
{
    Schedule loop = {.steps = run->steps.steps + start, .count = run->steps.count - start};

    if (!progress_broken_by(run->progress, loop_activity(&loop)))
        return;
    run->verdict = VERDICT_STARVATION;
    run->victim = loop_victim(&loop);
    run->loop_start = start;
}

bool run_repeats(Run *run)
{
    if (run_stopped(run))
        return false;
    uint64_t shape = configuration_shape(run->now);

    for (size_t i = run->lap_count; i-- > 0;) {
        const Mark *lap = &run->laps[i];

        if (lap->shape != shape)
            continue;
        /* Comparisons are charged, or many laps of one shape would take time that nobody counts. */
        uint64_t parts = run->automaton->processes + run->automaton->registers;
        run->failed = !budget_work(run->automaton->budget, parts * EFFORT_PER_STEP, run->error);
        if (run->failed)
            return false;
        if (!configurations_equivalent(lap->configuration, run->now))
            continue;
        if (lap->length < run->steps.count)
            judge_loop(run, lap->length);
        return true;
    }
    RESERVE(run->laps, run->lap_capacity, run->lap_count + 1);
    run->laps[run->lap_count] = run_mark(run);
    run->laps[run->lap_count++].shape = shape;
    return false;
}
