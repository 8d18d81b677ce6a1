#include "viz/timeline/lanes.h"

#include "support/allocate.h"

#include <assert.h>

/* As many columns as fit, and at least one. A hidden update stays beside its eraser. */
static size_t fitting(const Track *track, const Column *columns, size_t count, int room)
{
    size_t length = 1;
    for (int used = columns->width; length < count && used + columns[length].width <= room;)
        used += columns[length++].width;
    size_t last = columns[length - 1].first;
    return length - (length > 1 && length < count && track->erasers[last] == last + 1);
}

static size_t count_rows(const Track *track, const Column *columns, size_t count, int room)
{
    size_t rows = 0;
    for (size_t i = 0; i < count; rows++)
        i += fitting(track, columns + i, count - i, room);
    return rows;
}

size_t row_length(const Track *track, const Column *columns, size_t count, int room)
{
    enum { STRIDE = 10, MOST_BALANCED = 200 };
    size_t alike = 1;
    while (alike < count && alike < MOST_BALANCED && columns[alike].first != track->loop_start)
        alike++;
    size_t rows = count_rows(track, columns, alike, room);
    while (alike < MOST_BALANCED && room > STRIDE &&
           count_rows(track, columns, alike, room - STRIDE) <= rows)
        room -= STRIDE;
    return fitting(track, columns, alike, room);
}

/* Where there are too many, those who take the most steps get lanes of their own. */
Lanes lanes_choose(const Track *track, const Column *columns, size_t count, const bool *holding,
                   uint32_t most)
{
    uint32_t processes = track->report->processes, present = 0;
    size_t *weights = NEW(size_t, processes);
    bool *chosen = NEW(bool, processes);
    Lanes lanes = {0};
    assert(most >= 2 && most <= MOST_LANES);

    for (size_t i = 0; i < count; i++)
        weights[track->steps.steps[columns[i].first].process] += !columns[i].folded;
    for (uint32_t p = 0; p < processes; p++) {
        weights[p] += holding[p] ? count + 1 : 0;
        present += weights[p] > 0;
    }
    bool shares = present > most;
    for (uint32_t left = shares ? most - 1 : present; left > 0; left--) {
        uint32_t best = 0;
        for (uint32_t p = 1; p < processes; p++)
            best = weights[p] > weights[best] ? p : best;
        chosen[best] = !shares || weights[best] > 1;
        weights[best] = 0;
    }
    for (uint32_t p = 0; p < processes; p++) {
        if (chosen[p])
            lanes.processes[lanes.count++] = p;
    }
    if (shares || present == 0)
        lanes.processes[lanes.count++] = NOBODY;
    release(weights);
    release(chosen);
    return lanes;
}

uint32_t lanes_find(const Lanes *lanes, uint32_t process)
{
    uint32_t lane = 0;
    while (lane + 1 < lanes->count && lanes->processes[lane] != process)
        lane++;
    return lane;
}
