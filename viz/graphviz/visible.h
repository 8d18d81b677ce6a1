/* Whether Graphviz's picture shows a node, an edge or a label. It may be left out by its style, its
 * layer, its colour or the width of its pen. All of this stands in a body of graphviz_run. */
#ifndef COVERUP_GRAPHVIZ_VISIBLE_H
#define COVERUP_GRAPHVIZ_VISIBLE_H

#include "support/json.h"

#include <cgraph.h>

typedef struct {
    Agraph_t *graph;
    json_t *layers;  /* the number of each layer, from 1, by its name */
    json_t *colours; /* what Graphviz made of each colour so far */
    bool *printed;   /* by layer; NULL if the graph has no layers */
    uint32_t layer_count;
} Visibility;

Visibility visibility_new(Agraph_t *graph);
void visibility_free(Visibility *visibility);

/* Whether its style and its layer let Graphviz draw a node or an edge at all. */
bool is_drawn(Visibility *visibility, void *object);

/* Whether an edge's line, or a node's outline or filling, stands out from the background. */
bool shape_shows(Visibility *visibility, void *object);

/* The same for the text of this attribute, such as "headlabel", if there is any. */
bool label_shows(Visibility *visibility, void *object, const char *attribute);

#endif
