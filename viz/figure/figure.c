/* Lays a figure out, and hands it to the writer of its format. */
#include "viz/figure/formats.h"

bool figure_draw(const Figure *figure, FigureFormat format, Text *bytes, Error *error)
{
    FlawKind flaw = graph_flaw(figure->graph).kind;
    if (flaw != FLAW_NONE && (flaw != FLAW_EMPTY || figure->graph->edge_count > 0))
        return FAIL(error, ERROR_REJECTED, "this graph is no confusion, so it is not drawn");
    Layout layout = layout_figure(figure);
    bool drawn = true;
    if (format == FIGURE_TIKZ)
        figure_as_tikz(figure, &layout, bytes);
    else
        drawn = figure_by_graphviz(figure, &layout, format, bytes, error);
    layout_free(&layout);
    return drawn;
}
