/* The drawing becomes the `_background` of an empty graph, in the xdot format. So Graphviz paints
 * it with Cairo and Pango, and we need no other library. xdot counts the bytes of each string, so
 * nothing has to be escaped. Its y runs upwards. */
#include "viz/graphviz/render.h"

#include "viz/graphviz/context.h"

#include <string.h>

typedef struct {
    const Drawing *drawing;
    Format format;
    Text xdot, *bytes;
    Error *error;
    bool written;
} Painter;

static void add_string(Text *xdot, const char *operation, const char *string)
{
    text_printf(xdot, "%s %zu -%s ", operation, strlen(string), string);
}

static void add_point(Painter *painter, Point point)
{
    text_printf(&painter->xdot, "%ld %ld ", lround(point.x),
                painter->drawing->height - lround(point.y));
}

static void add_points(Painter *painter, char operation, const Point *points, int count)
{
    text_printf(&painter->xdot, "%c %d ", operation, count);
    for (int i = 0; i < count; i++)
        add_point(painter, points[i]);
}

static void add_label(Painter *painter, const Item *item)
{
    static const int alignments[] = {[ALIGN_LEFT] = -1, [ALIGN_CENTRE] = 0, [ALIGN_RIGHT] = 1};
    const Look *look = &item->look;
    text_printf(&painter->xdot, "F %d", look->font_size);
    add_string(&painter->xdot, "", look->bold ? "Helvetica-Bold" : "Helvetica");
    add_string(&painter->xdot, "c", look->fill ? look->fill : BLACK);
    text_add(&painter->xdot, "T ");
    /* Graphviz raises text above the given baseline, by up to a fifth of its size. */
    add_point(painter, (Point){item->points[0].x, item->points[0].y + 0.1 * look->font_size});
    text_printf(&painter->xdot, "%d 0", alignments[look->align]);
    add_string(&painter->xdot, "", item->text);
}

static void set_pen(Text *xdot, const Look *look)
{
    Text width = {0};
    text_printf(&width, "setlinewidth(%d.%d)", look->tenths / 10, look->tenths % 10);
    add_string(xdot, "S", width.data);
    add_string(xdot, "S", look->dashed ? "dashed" : "solid");
    add_string(xdot, "c", look->stroke ? look->stroke : "#ffffff00");
    if (look->fill)
        add_string(xdot, "C", look->fill);
    text_free(&width);
}

static void add_shape(Painter *painter, const Item *item)
{
    Point a = item->points[0], b = item->points[1];
    bool filled = item->look.fill != NULL;
    set_pen(&painter->xdot, &item->look);
    if (item->kind == ITEM_CIRCLE) {
        text_add(&painter->xdot, filled ? "E " : "e ");
        add_point(painter, a);
        text_printf(&painter->xdot, "%ld %ld ", lround(b.x - a.x), lround(b.x - a.x));
    } else if (item->kind == ITEM_RECTANGLE) {
        add_points(painter, filled ? 'P' : 'p', (Point[]){a, {b.x, a.y}, b, {a.x, b.y}}, 4);
    } else if (filled || item->kind == ITEM_POLYGON) {
        add_points(painter, filled ? 'P' : 'p', item->points, item->point_count);
    } else {
        add_points(painter, item->kind == ITEM_CURVE ? 'B' : 'L', item->points, item->point_count);
    }
}

/* The viewport keeps the page at the drawing's size, whatever the labels measure. */
static void set_page(Agraph_t *graph, const Drawing *drawing, Format format)
{
    /* A PNG has two pixels to a unit, and PDF viewers refuse pages over 200 inches. */
    int longest = format == FORMAT_PNG ? 2880 : 13680;
    int side = drawing->width > drawing->height ? drawing->width : drawing->height;
    long zoom = side > longest ? 100000L * longest / side : 100000;
    Text value = {0};
    text_printf(&value, "%ld,%ld,%lde-5,%de-1,%de-1",
                lround(fmax(1, drawing->width * (double)zoom / 100000)),
                lround(fmax(1, drawing->height * (double)zoom / 100000)), zoom, 5 * drawing->width,
                5 * drawing->height);
    graphviz_declare(graph, AGRAPH, "viewport", value.data);
    text_clear(&value);
    text_printf(&value, "0,0,%d,%d", drawing->width, drawing->height);
    graphviz_declare(graph, AGRAPH, "bb", value.data);
    graphviz_declare(graph, AGRAPH, "notranslate", "true");
    graphviz_declare(graph, AGRAPH, "bgcolor", "white");
    graphviz_declare(graph, AGRAPH, "pad", "0");
    graphviz_declare(graph, AGRAPH, "margin", "0");
    graphviz_declare(graph, AGRAPH, "dpi", format == FORMAT_PNG ? "144" : "72");
    text_free(&value);
}

static void paint(void *context)
{
    Painter *painter = context;
    Agraph_t *graph = agopen("picture", Agundirected, NULL);
    set_page(graph, painter->drawing, painter->format);
    graphviz_declare(graph, AGRAPH, "_background", text_string(&painter->xdot));
    painter->written =
        graphviz_paint(graph, format_extension(painter->format), painter->bytes, painter->error);
    agclose(graph);
}

bool graphviz_render(const Drawing *drawing, Format format, Text *bytes, Error *error)
{
    Painter painter = {.drawing = drawing, .format = format, .bytes = bytes, .error = error};
    for (size_t i = 0; i < drawing->count; i++) {
        const Item *item = &drawing->items[i];
        if (item->kind == ITEM_LABEL)
            add_label(&painter, item);
        else if (item_is_visible(item))
            add_shape(&painter, item);
    }
    graphviz_run(paint, &painter);
    text_free(&painter.xdot);
    return painter.written;
}
