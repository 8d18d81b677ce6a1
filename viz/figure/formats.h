/* The writers behind figure_draw. */
#ifndef COVERUP_FIGURE_FORMATS_H
#define COVERUP_FIGURE_FORMATS_H

#include "viz/figure/layout.h"

/* DOT, SVG, PNG or PDF. */
bool figure_by_graphviz(const Figure *figure, const Layout *layout, FigureFormat format,
                        Text *bytes, Error *error);

void figure_as_tikz(const Figure *figure, const Layout *layout, Text *tex);

#endif
