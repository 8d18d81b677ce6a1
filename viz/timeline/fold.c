/* Keeps the steps that make a run a witness: its end, the operations at fault, and the covering. */
#include "viz/timeline/fold.h"

#include "support/allocate.h"

#include <string.h>

enum {
    WHOLE_PREFIX = 88, /* up to so many steps nothing is folded */
    WHOLE_LOOP = 176,
    OPENING = 12,
    LOOP_OPENING = 52,
    ENDING = 26,
    FEW_OPERATIONS = 16, /* up to so many, each is shown where it begins and ends */
    SHORTEST_FOLD = 3,
};

typedef struct {
    const Track *track;
    bool *shown;
} Choice;

static size_t before(size_t step, size_t distance)
{
    return step > distance ? step - distance : 0;
}

static void show(Choice *choice, size_t first, size_t end)
{
    for (size_t i = first; i < end && i < choice->track->end; i++)
        choice->shown[i] = true;
}

/* For each register, this process's last hidden update in the stretch, and what erased it. */
static void show_erasures(Choice *choice, uint32_t process, size_t first, size_t end)
{
    const Track *track = choice->track;
    bool *seen = NEW(bool, track->report->registers);
    for (size_t i = end; i-- > first;) {
        Step step = track->steps.steps[i];
        size_t eraser = track->erasers[i];
        if (step.process != process || eraser == NOT_HIDDEN || seen[step.operand])
            continue;
        seen[step.operand] = choice->shown[i] = true;
        choice->shown[eraser < track->end ? eraser : eraser - (track->end - track->loop_start)] =
            true;
    }
    release(seen);
}

static void show_covering(Choice *choice)
{
    const Track *track = choice->track;
    choice->shown[track->erased_start] = choice->shown[track->erased_end] = true;
    show_erasures(choice, track->steps.steps[track->erased_end].process, track->erased_start,
                  track->erased_end + 1);
    for (uint32_t p = 0; p < track->report->processes; p++) {
        if (track->waits[p].update != NO_STEP)
            choice->shown[track->waits[p].stop] = choice->shown[track->waits[p].update] = true;
    }
}

static void show_cycle(Choice *choice)
{
    const Report *report = choice->track->report;
    for (size_t i = 0; i < report->cycle_length && i < TIMELINE_MOST_OF_CYCLE; i++) {
        const Operation *operation = &report->cycle[i].operation;
        show(choice, before(operation->first, 2), operation->first + 3);
        if (operation->last != SIZE_MAX)
            show(choice, before(operation->last, 2), operation->last + 3);
    }
}

/* A verdict on a finite run is about the last operation, and about who is in a critical section. */
static void show_operations(Choice *choice)
{
    const Track *track = choice->track;
    const Step *steps = track->steps.steps;
    bool *later = NEW(bool, track->report->processes);
    size_t operations = 0;
    for (size_t i = track->end; i-- > 0;) {
        choice->shown[i] |= !later[steps[i].process] && track_enters(track, i);
        later[steps[i].process] = true;
        operations += steps[i].ends;
    }
    choice->shown[track_invocation(track, track->end - 1)] = true;
    for (size_t i = 0; operations <= FEW_OPERATIONS && i < track->end; i++) {
        if (steps[i].ends)
            choice->shown[i] = choice->shown[track_invocation(track, i)] = true;
    }
    release(later);
}

static void show_prefix(Choice *choice, size_t first)
{
    const Track *track = choice->track;
    size_t end = track->loop_start;
    bool covers = track->erased_end != NO_STEP;
    if (end - first <= WHOLE_PREFIX) {
        show(choice, first, end);
        return;
    }
    if (covers)
        show_covering(choice);
    else
        show(choice, first, first + OPENING);
    show(choice, before(end, covers ? OPENING / 2 : ENDING), end);
    if (track->is_witness && track->end == end) {
        show_cycle(choice);
        show_operations(choice);
    }
}

static void show_loop(Choice *choice)
{
    const Track *track = choice->track;
    if (track->end - track->loop_start <= WHOLE_LOOP) {
        show(choice, track->loop_start, track->end);
        return;
    }
    show(choice, track->loop_start, track->loop_start + LOOP_OPENING);
    show(choice, track->end - ENDING, track->end);
    show_erasures(choice, track->report->witness.victim, track->loop_start, track->end);
}

bool *fold_choose(const Track *track, size_t first)
{
    Choice choice = {track, NEW(bool, track->end + 1)};
    show_prefix(&choice, first);
    show_loop(&choice);
    for (size_t i = first, gap = first; i < track->end; i++) {
        if (!choice.shown[i])
            continue;
        if (i - gap < SHORTEST_FOLD)
            show(&choice, gap, i);
        gap = i + 1;
    }
    return choice.shown;
}
