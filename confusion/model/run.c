#include "confusion/model/run.h"

#include "confusion/model/renumber.h"
#include "support/allocate.h"
#include "support/limits.h"

#include <assert.h>

static void copy_into(Configuration **to, const Configuration *from)
{
    if (*to)
        configuration_assign(*to, from);
    else
        *to = configuration_copy(from);
}

bool run_start(Run *run, Automaton *automaton, Error *error)
{
    configuration_free(run->now);
    run->origin = run->now = NULL;
    run->steps.count = 0;
    run->now = configuration_new(automaton, error);
    return run->now != NULL;
}

void run_start_at(Run *run, const Configuration *origin)
{
    copy_into(&run->now, origin);
    run->origin = origin;
    run->steps.count = 0;
}

void run_free(Run *run)
{
    configuration_free(run->now);
    schedule_free(&run->steps);
    *run = (Run){0};
}

bool run_step(Run *run, Step step, Judgement *judgement, Error *error)
{
    Judgement unwanted;

    if (!configuration_step(run->now, &step, judgement ? judgement : &unwanted, error))
        return false;
    schedule_add(&run->steps, step);
    return true;
}

Footprint run_footprint(const Run *run, Step step)
{
    return (Footprint){step, run->now->processes[step.process],
                       step.kind == STEP_UPDATE ? run->now->memory[step.operand] : VALUE_NONE,
                       run->now->linearizations};
}

static void apply(Run *run, const Footprint *footprint)
{
    run->now->processes[footprint->step.process] = footprint->process;
    run->now->linearizations = footprint->linearizations;
    if (footprint->step.kind == STEP_UPDATE)
        run->now->memory[footprint->step.operand] = footprint->content;
}

void run_undo(Run *run, const Footprint *before)
{
    assert(run->steps.count > 0 && step_equals(run_last_step(run), before->step));
    apply(run, before);
    run->steps.count--;
}

void run_redo(Run *run, const Footprint *after)
{
    apply(run, after);
    schedule_add(&run->steps, after->step);
}

void run_save(const Run *run, Checkpoint *checkpoint)
{
    copy_into(&checkpoint->configuration, run->now);
    checkpoint->length = run->steps.count;
}

void run_rewind(Run *run, const Checkpoint *checkpoint)
{
    assert(checkpoint->length <= run->steps.count);
    configuration_assign(run->now, checkpoint->configuration);
    run->steps.count = checkpoint->length;
}

void checkpoint_free(Checkpoint *checkpoint)
{
    configuration_free(checkpoint->configuration);
    *checkpoint = (Checkpoint){0};
}

bool run_is_back_at(const Run *run, const Checkpoint *checkpoint, uint32_t moving)
{
    const Configuration *then = checkpoint->configuration;

    return value_shape(then->processes[moving].state) ==
               value_shape(run->now->processes[moving].state) &&
           configurations_equivalent(then, run->now);
}

void history_add(History *history, const Run *run)
{
    Checkpoint point = {.shape = configuration_shape(run->now)};

    run_save(run, &point);
    RESERVE(history->points, history->capacity, history->count + 1);
    history->points[history->count++] = point;
}

void history_thin(History *history)
{
    for (size_t i = 0; i < history->count; i++) {
        if (i % 2 == 0)
            history->points[i / 2] = history->points[i];
        else
            checkpoint_free(&history->points[i]);
    }
    history->count = (history->count + 1) / 2;
}

void history_free(History *history)
{
    for (size_t i = 0; i < history->count; i++)
        checkpoint_free(&history->points[i]);
    release(history->points);
    *history = (History){0};
}

size_t history_find(const History *history, const Run *run, size_t *compared)
{
    uint64_t shape = configuration_shape(run->now);
    size_t length = NO_REPEAT, count = 0;

    for (size_t i = history->count; length == NO_REPEAT && i-- > 0;) {
        const Checkpoint *point = &history->points[i];

        if (point->shape != shape)
            continue;
        count++;
        if (configurations_equivalent(point->configuration, run->now))
            length = point->length;
    }
    if (compared)
        *compared = count;
    return length;
}

Value run_key(const Run *run)
{
    const Automaton *automaton = run->now->automaton;
    Value *parts = configuration_renumbered(run->now);
    Value key =
        value_list(automaton->heap, parts, (size_t)automaton->processes + automaton->registers);

    release(parts);
    return key;
}

bool run_find_first_lap(const Run *run, size_t *start, Error *error)
{
    const Step *steps = run->steps.steps;
    size_t at = *start, length = run->steps.count - at;

    assert(length > 0);
    while (at > 0 && step_equals(steps[at - 1], steps[at - 1 + length]))
        at--;
    if (at == *start)
        return true;

    Configuration *behind = run->origin ? configuration_copy(run->origin)
                                        : configuration_new(run->now->automaton, error);
    if (!behind)
        return false;
    bool replayed = configuration_replay(behind, steps, at, error);
    Configuration *ahead = configuration_copy(behind);
    replayed = replayed && configuration_replay(ahead, steps + at, length, error);
    for (; replayed && at < *start && !configurations_equivalent(behind, ahead); at++)
        replayed = configuration_replay(behind, steps + at, 1, error) &&
                   configuration_replay(ahead, steps + at + length, 1, error);
    configuration_free(behind);
    configuration_free(ahead);
    if (replayed)
        *start = at;
    return replayed;
}

static bool same_step_and_end(const Step *a, const Step *b)
{
    return step_equals(*a, *b) && a->ends == b->ends;
}

/* This is the failure function of Knuth, Morris and Pratt, on the steps read backwards: the last
 * `count` steps have the shortest period count - border[count]. */
Period run_period(const Run *run, size_t since, size_t laps)
{
    size_t total = run->steps.count - since;
    Period best = {run->steps.count, 0};

    assert(since <= run->steps.count && laps >= 2);
    if (total < laps)
        return best;
    const Step *last = &run->steps.steps[run->steps.count - 1];
    size_t *border = NEW(size_t, total + 1);
    for (size_t count = 2, matched = 0; count <= total; count++) {
        const Step *step = last - (count - 1);

        while (matched > 0 && !same_step_and_end(step, last - matched))
            matched = border[matched];
        matched += same_step_and_end(step, last - matched);
        border[count] = matched;
        if (count - matched <= count / laps)
            best = (Period){run->steps.count - count, count - matched};
    }
    release(border);
    return best;
}

Period run_extend_period(const Run *run, Period period)
{
    const Step *steps = run->steps.steps;

    assert(period.length > 0 && period.start + period.length <= run->steps.count);
    while (period.start > 0 &&
           same_step_and_end(&steps[period.start - 1], &steps[period.start - 1 + period.length]))
        period.start--;
    return period;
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
