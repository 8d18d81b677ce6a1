#include "viz/timeline/track.h"

#include "confusion/problem/problem.h"
#include "support/allocate.h"

#include <assert.h>

size_t track_invocation(const Track *track, size_t step)
{
    const Step *steps = track->steps.steps;
    uint16_t process = steps[step].process;
    while (steps[step].process != process || !step_is_invocation(steps[step])) {
        assert(step > 0);
        step--;
    }
    return step;
}

bool track_enters(const Track *track, size_t step)
{
    return track->steps.steps[step].ends && problem_of(&track->report->interface)->held &&
           step_operation(track->steps.steps[track_invocation(track, step)]) == 0;
}

/* The victim's last Write to end before the last operation began. Where a later Write does not
 * replace an earlier one, the steps do not say which is lost, unless there is only one. */
static void find_lost_write(Track *track)
{
    const Report *report = track->report;
    const Step *steps = track->steps.steps;
    size_t collect = track_invocation(track, track->end - 1), count = 0, start = 0;
    for (size_t i = 0; i < collect; i++) {
        if (steps[i].process != report->witness.victim)
            continue;
        if (step_is_invocation(steps[i]))
            start = i;
        if (steps[i].ends &&
            !report->interface.operations[step_operation(steps[start])].has_result) {
            track->erased_start = start;
            track->erased_end = i;
            count++;
        }
    }
    track->lost = count == 1 || (count > 1 && report->interface.operations[0].new_argument);
}

/* The last operation to end with an update that is overwritten unread only afterwards. */
static void find_erased_operation(Track *track)
{
    size_t *latest = NEW(size_t, track->report->processes); /* eraser, of the running operation */
    for (size_t i = 0; i < track->end; i++) {
        Step step = track->steps.steps[i];
        if (step_is_invocation(step))
            latest[step.process] = 0;
        if (track->erasers[i] != NOT_HIDDEN && track->erasers[i] > latest[step.process])
            latest[step.process] = track->erasers[i];
        if (step.ends && latest[step.process] > i)
            track->erased_end = i;
    }
    if (track->erased_end != NO_STEP)
        track->erased_start = track_invocation(track, track->erased_end);
    release(latest);
}

/* The block write is made by those who covered a register all through the erased operation's last
 * step: the ones that write straight after it, and any that erase a part of it. */
static void find_block_write(Track *track)
{
    const Step *steps = track->steps.steps;
    size_t end = track->erased_end;
    bool *erases = NEW(bool, track->end), *moved = NEW(bool, track->report->processes);
    for (size_t i = 0; i <= end; i++) {
        track->waits[steps[i].process].stop = i;
        if (i >= track->erased_start && steps[i].process == steps[end].process &&
            track->erasers[i] != NOT_HIDDEN)
            erases[track->erasers[i]] = true;
    }
    bool straight_after = moved[steps[end].process] = true;
    for (size_t i = end + 1; i < track->end; i++) {
        uint32_t process = steps[i].process;
        straight_after &= steps[i].kind == STEP_UPDATE && !moved[process];
        if (!moved[process] && (straight_after || erases[i]))
            track->waits[process].update = i;
        moved[process] = true;
    }
    for (uint32_t p = 0; p < track->report->processes; p++) {
        if (track->waits[p].update == NO_STEP)
            track->waits[p].stop = NO_STEP;
    }
    release(erases);
    release(moved);
}

static Track track_new(const Report *report, Schedule steps, size_t loop_start, size_t end)
{
    Track track = {.report = report,
                   .steps = steps,
                   .erasers = schedule_erasers(steps.steps, steps.count),
                   .loop_start = loop_start,
                   .end = end,
                   .erased_start = NO_STEP,
                   .erased_end = NO_STEP,
                   .waits = NEW(Wait, report->processes)};
    for (uint32_t p = 0; p < report->processes; p++)
        track.waits[p] = (Wait){NO_STEP, NO_STEP};
    return track;
}

Track track_of_witness(const Report *report)
{
    const Witness *witness = &report->witness;
    Schedule steps = schedule_copy(&witness->prefix);
    for (int lap = 0; lap < 2; lap++)
        schedule_append(&steps, witness->loop.steps, witness->loop.count);
    Track track = track_new(report, steps, witness->prefix.count,
                            witness->prefix.count + witness->loop.count);
    track.is_witness = true;
    if (report->verdict == VERDICT_LOST_WRITE)
        find_lost_write(&track);
    if (!track.lost && witness->loop.count == 0)
        find_erased_operation(&track);
    if (track.erased_end != NO_STEP)
        find_block_write(&track);
    return track;
}

Track track_of_run(const Report *report, const Schedule *start, const Schedule *rest)
{
    Schedule steps = schedule_copy(start);
    schedule_append(&steps, rest->steps, rest->count);
    return track_new(report, steps, steps.count, steps.count);
}

void track_free(Track *track)
{
    schedule_free(&track->steps);
    release(track->erasers);
    release(track->waits);
}
