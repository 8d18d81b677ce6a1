/* A confusion graph that someone typed as DOT: a node for each register, and an edge for each
 * process outside P. S is the registers that have an edge. */
#ifndef COVERUP_DOT_READ_H
#define COVERUP_DOT_READ_H

#include "viz/figure/figure.h"

enum { MAX_DOT_BYTES = 4 << 20 };

/* Names are printable and all different. Registers are in the order of their names. */
typedef struct {
    Graph graph; /* any graph: figure_check says whether it is a confusion */
    char *title; /* or NULL */
    char **register_names, **process_names;
    char *warnings; /* whole lines, or "" */
} TypedGraph;

/* `bytes` is the file as it was saved, and is changed. `path` is only shown in errors. On failure
 * the graph is left empty. */
bool dot_read(TypedGraph *typed, const char *path, Text *bytes, Error *error);
void typed_graph_free(TypedGraph *typed);

/* It points into the typed graph. */
Figure typed_graph_figure(const TypedGraph *typed);

#endif
