/* It writes the text itself, so that it also works in the playground, which has no Graphviz. */
#include "viz/drawing/dot.h"

#include "viz/drawing/measure.h"

#include <assert.h>

typedef struct {
    const Drawing *drawing;
    Text *dot;
    size_t nodes;
} Writer;

/* Numbers are printed as integers, because "%f" follows the locale. */
static void add_inches(Text *dot, const char *attribute, double points)
{
    long thousandths = lround(points * 1000 / 72);
    text_printf(dot, ", %s=%ld.%03ld", attribute, thousandths / 1000, thousandths % 1000);
}

static void open_node(Writer *writer, Point centre, double width, double height)
{
    text_printf(writer->dot, "  n%zu [pos=\"%ld,%ld!\"", ++writer->nodes, lround(centre.x),
                writer->drawing->height - lround(centre.y));
    add_inches(writer->dot, "width", width);
    add_inches(writer->dot, "height", height);
}

static void add_pen(Text *dot, const Look *look)
{
    text_printf(dot, "color=\"%s\", penwidth=%d.%d", look->stroke ? look->stroke : "transparent",
                look->tenths / 10, look->tenths % 10);
}

/* Graphviz reads escapes and entities in a label. */
static void add_words(Text *dot, const Item *label)
{
    static const char *const endings[] = {
        [ALIGN_CENTRE] = "", [ALIGN_LEFT] = "\\l", [ALIGN_RIGHT] = "\\r"};
    const Look *look = &label->look;
    text_printf(dot, ", fontsize=%d, fontcolor=\"%s\"%s, label=\"", look->font_size,
                look->fill ? look->fill : BLACK, look->bold ? ", fontname=\"Helvetica-Bold\"" : "");
    for (const char *at = label->text; *at; at++) {
        if (*at == '\\' || *at == '"')
            text_add(dot, "\\");
        text_append(dot, at, 1);
        if (*at == '&')
            text_add(dot, "amp;");
    }
    text_printf(dot, "%s\"", endings[look->align]);
}

static void add_label(Writer *writer, const Item *label)
{
    static const double shifts[] = {[ALIGN_CENTRE] = 0, [ALIGN_LEFT] = 0.5, [ALIGN_RIGHT] = -0.5};
    int size = label->look.font_size;
    double width = measure_width(label->text, size + label->look.bold);
    Point centre = {label->points[0].x + shifts[label->look.align] * width,
                    label->points[0].y - 0.3 * size};
    open_node(writer, centre, width, line_height(size));
    text_add(writer->dot, ", shape=none, fixedsize=false");
    add_words(writer->dot, label);
    text_add(writer->dot, "];\n");
}

static bool is_centred_in(const Item *label, const Item *box)
{
    Point middle = point_between(box->points[0], box->points[1], 0.5);
    return label->kind == ITEM_LABEL && label->look.align == ALIGN_CENTRE &&
           point_distance(label->points[0], middle) <= label->look.font_size / 2.0;
}

static void add_box(Writer *writer, const Item *box, const Item *label)
{
    Point size = point_minus(box->points[1], box->points[0]);
    open_node(writer, point_between(box->points[0], box->points[1], 0.5), size.x, size.y);
    text_printf(writer->dot, ", style=\"filled%s\", fillcolor=\"%s\", ",
                box->look.dashed ? ",dashed" : "", box->look.fill ? box->look.fill : "transparent");
    add_pen(writer->dot, &box->look);
    if (label)
        add_words(writer->dot, label);
    text_add(writer->dot, "];\n");
}

static void add_edge(Writer *writer, const Item *line, const Item *arrowhead)
{
    const Point ends[] = {line->points[0], arrowhead ? arrowhead->points[0] : line->points[1]};
    for (size_t i = 0; i < 2; i++) {
        open_node(writer, ends[i], 1, 1);
        text_add(writer->dot, ", style=invis];\n");
    }
    text_printf(writer->dot, "  n%zu -> n%zu [%s", writer->nodes - 1, writer->nodes,
                arrowhead ? "" : "dir=none, ");
    add_pen(writer->dot, &line->look);
    text_add(writer->dot, "];\n");
}

void drawing_as_dot(const Drawing *drawing, Text *dot)
{
    Writer writer = {drawing, dot, 0};
    text_add(dot, "digraph {\n"
                  "  graph [layout=neato, inputscale=72, splines=line];\n"
                  "  node [shape=box, fixedsize=shape, margin=0, fontname=Helvetica, label=\"\"];\n"
                  "  edge [arrowsize=0.7];\n");
    for (size_t i = 0; i < drawing->count; i++) {
        const Item *item = &drawing->items[i], *next = i + 1 < drawing->count ? item + 1 : item;
        bool joined = false;
        if (item->kind == ITEM_RECTANGLE) {
            joined = is_centred_in(next, item);
            add_box(&writer, item, joined ? next : NULL);
        } else if (item->kind == ITEM_LINE) {
            joined = next->kind == ITEM_POLYGON;
            add_edge(&writer, item, joined ? next : NULL);
        } else if (item_is_visible(item)) {
            assert(item->kind == ITEM_LABEL);
            add_label(&writer, item);
        }
        i += joined;
    }
    text_add(dot, "}\n");
}
