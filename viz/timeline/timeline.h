/* Runs as timelines: a witness, or two runs that look alike. */
#ifndef COVERUP_TIMELINE_H
#define COVERUP_TIMELINE_H

#include "viz/drawing/sheet.h"
#include "viz/pair.h"

/* {0} is the whole witness, folded if it is long, under its caption. */
typedef struct {
    Sheet sheet;
    size_t first, end; /* if `end` is not 0: only these steps, from 0, with none folded */
} TimelineView;

/* The referee has accepted the witness, and so has marked where operations end, and has given the
 * report its sentence and any cycle. */
Drawing timeline_of_witness(const Report *report, const TimelineView *view);

/* Appends the usual picture as SVG. */
void timeline_draw(const Report *report, Text *svg);

Drawing timeline_of_runs(const Report *report, const RunPair *pair, const Sheet *sheet);

#endif
