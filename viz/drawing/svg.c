/* Each element carries its own look, since some slide editors ignore a style sheet. */
#include "viz/drawing/svg.h"

enum { USUAL_FONT_SIZE = 16 };

static void add_points(Text *svg, const Item *item, int first, char separator)
{
    for (int i = first; i < item->point_count; i++)
        text_printf(svg, "%s%ld%c%ld", i > first ? " " : "", lround(item->points[i].x), separator,
                    lround(item->points[i].y));
}

static void add_geometry(Text *svg, const Item *item)
{
    long x = lround(item->points[0].x), y = lround(item->points[0].y);
    long x2 = lround(item->points[1].x), y2 = lround(item->points[1].y);
    switch (item->kind) {
    case ITEM_LINE:
        text_printf(svg, "<line x1=\"%ld\" y1=\"%ld\" x2=\"%ld\" y2=\"%ld", x, y, x2, y2);
        break;
    case ITEM_RECTANGLE:
        text_printf(svg, "<rect x=\"%ld\" y=\"%ld\" width=\"%ld\" height=\"%ld", x, y, x2 - x,
                    y2 - y);
        break;
    case ITEM_CIRCLE:
        text_printf(svg, "<circle cx=\"%ld\" cy=\"%ld\" r=\"%ld", x, y, x2 - x);
        break;
    case ITEM_POLYGON:
        text_add(svg, "<polygon points=\"");
        add_points(svg, item, 0, ',');
        break;
    default:
        text_printf(svg, "<path d=\"M%ld %ld%c", x, y, item->kind == ITEM_CURVE ? 'C' : 'L');
        add_points(svg, item, 1, ' ');
    }
}

static void add_shape(Text *svg, const Item *item)
{
    const Look *look = &item->look;
    add_geometry(svg, item);
    text_printf(svg, "\" class=\"%s\" fill=\"%s\"", look->name, look->fill ? look->fill : "none");
    if (look->stroke)
        text_printf(svg, " stroke=\"%s\" stroke-width=\"%d.%d\"", look->stroke, look->tenths / 10,
                    look->tenths % 10);
    text_add(svg, look->dashed ? " stroke-dasharray=\"5 3\"/>" : "/>");
}

static void add_label(Text *svg, const Item *item)
{
    const Look *look = &item->look;
    text_printf(svg, "<text class=\"%s\" x=\"%ld\" y=\"%ld\"", look->name,
                lround(item->points[0].x), lround(item->points[0].y));
    if (look->fill)
        text_printf(svg, " fill=\"%s\"", look->fill);
    if (look->font_size != USUAL_FONT_SIZE)
        text_printf(svg, " font-size=\"%d\"", look->font_size);
    if (look->align != ALIGN_CENTRE)
        text_add(svg,
                 look->align == ALIGN_LEFT ? " text-anchor=\"start\"" : " text-anchor=\"end\"");
    text_add(svg, look->bold ? " font-weight=\"bold\">" : ">");
    text_add_xml(svg, item->text);
    text_add(svg, "</text>");
}

static void add_title(Text *svg, const char *title)
{
    if (!title)
        return;
    text_add(svg, "<title>");
    text_add_xml(svg, title);
    text_add(svg, "</title>");
}

void drawing_as_svg(const Drawing *drawing, Text *svg)
{
    const char *unit = drawing->in_points ? "pt" : "";
    int depth = 0;
    text_printf(svg,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d%s\" height=\"%d%s\" "
                "viewBox=\"0 0 %d %d\" role=\"img\" font-family=\"Helvetica,Arial,sans-serif\" "
                "font-size=\"%d\" text-anchor=\"middle\">\n",
                drawing->width, unit, drawing->height, unit, drawing->width, drawing->height,
                USUAL_FONT_SIZE);
    add_title(svg, drawing->title);
    text_add(svg, "\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");
    for (size_t i = 0; i < drawing->count; i++) {
        const Item *item = &drawing->items[i];
        if (item->kind == ITEM_GROUP) {
            text_printf(svg, "<g class=\"%s\">", item->look.name);
            add_title(svg, item->text);
            depth++;
        } else if (item->kind == ITEM_GROUP_END) {
            text_add(svg, "</g>");
            depth--;
        } else if (item_is_visible(item)) {
            (item->kind == ITEM_LABEL ? add_label : add_shape)(svg, item);
        }
        text_add(svg, depth == 0 && item->kind != ITEM_BREAK ? "\n" : "");
    }
    text_add(svg, "</svg>\n");
}
