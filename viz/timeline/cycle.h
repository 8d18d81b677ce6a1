/* For `not-atomic`: the operations that cannot be ordered, as a ring of arrows with their reasons.
 */
#ifndef COVERUP_TIMELINE_CYCLE_H
#define COVERUP_TIMELINE_CYCLE_H

#include "confusion/report/report.h"
#include "viz/drawing/drawing.h"

/* Adds it at the bottom of the drawing, which grows. The report has a cycle. */
void cycle_draw(Drawing *drawing, const Report *report, int width);

#endif
