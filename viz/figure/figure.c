/* Lays a figure out, and hands it to the writer of its format. */
#include "viz/figure/formats.h"
#include "viz/figure/words.h"

#include <string.h>

bool figure_corner(const Figure *figure, const char *name, uint32_t *corner, Error *error)
{
    const Graph *graph = figure->graph;
    Text words = {0};
    uint32_t r = 0;
    while (r < graph->registers && strcmp(words_register(figure, r, &words), name) != 0)
        r++;
    bool found = r < graph->registers && graph_corner_uncovering(graph, r, corner);
    if (!found) {
        text_clear(&words);
        words_registers(figure, graph->in_set, &words);
        error_set(error, ERROR_INPUT,
                  "'%s' is %s\nhint: a corner leaves one of these uncovered: %s", name,
                  r < graph->registers ? "outside S" : "not one of its registers",
                  text_string(&words));
    }
    text_free(&words);
    return found;
}

bool figure_draw(const Figure *figure, FigureFormat format, Text *bytes, Error *error)
{
    if (graph_flaw(figure->graph).kind != FLAW_EMPTY && !figure_check(figure, error))
        return false;
    Layout layout = layout_figure(figure);
    bool drawn = true;
    if (format == FIGURE_TIKZ)
        figure_as_tikz(figure, &layout, bytes);
    else if (format == FIGURE_SVG)
        figure_as_svg(figure, &layout, bytes);
    else
        drawn = figure_by_graphviz(figure, &layout, format, bytes, error);
    layout_free(&layout);
    return drawn;
}
