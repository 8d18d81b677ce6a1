/* Has libcgraph read a DOT file, and returns what Graphviz would draw for it. Invisible nodes and
 * edges are left out. No file that the graph names is opened. */
#ifndef COVERUP_GRAPHVIZ_PARSE_H
#define COVERUP_GRAPHVIZ_PARSE_H

#include "support/error.h"

/* `label`, `xlabel`, `headlabel` and `taillabel`, in this order. */
enum { EDGE_LABELS = 4 };

typedef struct {
    uint32_t ends[2];
    const char *labels[EDGE_LABELS];
} ParsedEdge;

/* Nodes and edges are in the file's order. Each text is one printable line, or "" if absent. */
typedef struct {
    const char *title, *processes; /* two attributes of our own */
    const char *warnings;          /* Graphviz's and ours: whole lines that begin with the path */
    const char **nodes;
    ParsedEdge *edges;
    size_t node_count, node_capacity, edge_count, edge_capacity;
    Text strings; /* which holds all the texts */
} ParsedGraph;

/* `source` is UTF-8. Errors begin with `path`. Free the graph after a failure too. */
bool graphviz_parse(ParsedGraph *parsed, const char *path, const Text *source, Error *error);
void parsed_graph_free(ParsedGraph *parsed);

#endif
