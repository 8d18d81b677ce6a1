/* A chain of bivalent configurations, with the moves between them and what each process would
 * decide from each. */
#ifndef COVERUP_COVERING_CHAIN_H
#define COVERUP_COVERING_CHAIN_H

#include "confusion/report/story.h"
#include "viz/drawing/drawing.h"

/* Adds it at the bottom of the drawing, which grows. */
void chain_draw(Drawing *drawing, const Report *report, const Story *story, int width);

#endif
