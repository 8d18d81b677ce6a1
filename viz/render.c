#include "viz/render.h"

#include "viz/drawing/dot.h"
#include "viz/drawing/svg.h"
#include "viz/drawing/tikz.h"
#include "viz/graphviz/render.h"

bool render(const Drawing *drawing, Format format, Text *bytes, Error *error)
{
    if (format == FORMAT_DOT)
        drawing_as_dot(drawing, bytes);
    else if (format == FORMAT_SVG)
        drawing_as_svg(drawing, bytes);
    else if (format == FORMAT_TIKZ)
        drawing_as_tikz(drawing, bytes);
    else
        return graphviz_render(drawing, format, bytes, error);
    return true;
}
