/* The one way into Graphviz, which keeps its state in globals and is not safe for threads. */
#ifndef COVERUP_FIGURE_GRAPHVIZ_H
#define COVERUP_FIGURE_GRAPHVIZ_H

#include "algorithms/support/error.h"

#include <cgraph.h>

/* Every use of libcgraph stands between these two. Graphviz prints nothing there. */
void graphviz_enter(void);
void graphviz_leave(void);

/* The text has passed dot_screen. The caller closes the graph, unless it is NULL. */
Agraph_t *graphviz_parse(const char *text);

/* Appends the graph as DOT if `format` is NULL, and else renders it as its positions say. */
bool graphviz_output(Agraph_t *graph, const char *format, Text *bytes, Error *error);

#endif
