/* The writers behind figure_draw. */
#ifndef COVERUP_FIGURE_FORMATS_H
#define COVERUP_FIGURE_FORMATS_H

#include "viz/figure/layout.h"

#define COVERED_INK "#c01818"
#define COVERED_FILL "#fbe3e0"
#define OUTSIDE_INK "#666666"

enum { FIGURE_ARROW_LENGTH = 10 };

/* DOT, PNG or PDF. */
bool figure_by_graphviz(const Figure *figure, const Layout *layout, FigureFormat format,
                        Text *bytes, Error *error);

void figure_as_svg(const Figure *figure, const Layout *layout, Text *svg);
void figure_as_tikz(const Figure *figure, const Layout *layout, Text *tex);

#endif
