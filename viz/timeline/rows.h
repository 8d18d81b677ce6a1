/* Draws the steps of a timeline. Time runs from left to right, in rows like lines of music. */
#ifndef COVERUP_TIMELINE_ROWS_H
#define COVERUP_TIMELINE_ROWS_H

#include "viz/drawing/drawing.h"
#include "viz/timeline/columns.h"

/* Adds the rows at the bottom of the drawing, which grows. A slide may end between two rows. */
void rows_draw(Drawing *drawing, const Track *track, const Columns *columns, int width);

#endif
