/* A covering proof as a table, with a row for each stage and a column for each register. */
#ifndef COVERUP_COVERING_GRID_H
#define COVERUP_COVERING_GRID_H

#include "confusion/report/story.h"
#include "viz/drawing/drawing.h"

/* Adds it at the bottom of the drawing, which grows. */
void grid_draw(Drawing *drawing, const Report *report, const Story *story, int width);

#endif
