/* A drawing of boxes, arrows and words as a DOT graph whose nodes are pinned. */
#ifndef COVERUP_DRAWING_DOT_H
#define COVERUP_DRAWING_DOT_H

#include "viz/drawing/drawing.h"

/* A rectangle is a node, and takes a centred label that directly follows it. A line is an edge, and
 * takes an arrowhead that directly follows it. The drawing has no other shapes. */
void drawing_as_dot(const Drawing *drawing, Text *dot);

#endif
