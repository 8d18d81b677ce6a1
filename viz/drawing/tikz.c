#include "viz/drawing/tikz.h"

#include "support/allocate.h"
#include "viz/drawing/tex.h"

#include <stdlib.h>
#include <string.h>

/* The items of one tikzpicture, and the band of the drawing that they lie in. */
typedef struct {
    const Item *first, *end;
    int top, bottom;
    double unit; /* in points */
} Part;

/* The second word keeps a name like "loop" from replacing a key of TikZ's own. */
static void add_style_name(Text *tex, const Item *item)
{
    text_printf(tex, "%s %s", item->look.name, item->kind == ITEM_LABEL ? "words" : "shape");
}

static void add_colour(Text *tex, const char *key, const char *colour)
{
    if (!colour)
        return;
    long rgb = strtol(colour + 1, NULL, 16);
    text_printf(tex, ", %s={rgb,255:red,%ld;green,%ld;blue,%ld}", key, rgb >> 16, rgb >> 8 & 0xff,
                rgb & 0xff);
}

/* LaTeX's own fonts come in these sizes only. A command such as \small would not do, since beamer
 * gives it another size. */
static const char *font_points(double points)
{
    static const struct {
        double points;
        const char *text;
    } sizes[] = {{14.4, "14.4"}, {12, "12"}, {10, "10"}, {9, "9"}, {8, "8"}};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        if (points + 0.3 >= sizes[i].points)
            return sizes[i].text;
    }
    return "7";
}

static void add_style(Text *tex, const Item *item, double unit)
{
    static const char *const anchors[] = {
        [ALIGN_CENTRE] = "base", [ALIGN_LEFT] = "base west", [ALIGN_RIGHT] = "base east"};
    const Look *look = &item->look;
    text_add(tex, ",\n    ");
    add_style_name(tex, item);
    if (item->kind == ITEM_LABEL) {
        const char *points = font_points(look->font_size * unit);
        text_printf(tex, "/.style={anchor=%s, font=\\sffamily\\fontsize{%s}{%s}\\selectfont%s",
                    anchors[look->align], points, points, look->bold ? "\\bfseries" : "");
        add_colour(tex, "text", look->fill);
    } else {
        tex_add_number(tex, "/.style={line width=", look->tenths * unit / 10, "pt");
        add_colour(tex, "fill", look->fill);
        add_colour(tex, "draw", look->stroke);
    }
    text_add(tex, look->dashed ? ", dashed}" : "}");
}

static bool share_a_style(const Item *one, const Item *other)
{
    return item_is_visible(one) && (one->kind == ITEM_LABEL) == (other->kind == ITEM_LABEL) &&
           strcmp(one->look.name, other->look.name) == 0;
}

static void add_styles(Text *tex, const Part *part)
{
    for (const Item *item = part->first; item < part->end; item++) {
        if (!item_is_visible(item))
            continue;
        const Item *earlier = part->first;
        while (!share_a_style(earlier, item))
            earlier++;
        if (earlier == item)
            add_style(tex, item, part->unit);
    }
}

static const char *connector(ItemKind kind, int index)
{
    static const char *const of_curve[] = {"", ".. controls ", "and ", ".. "};
    if (index == 0)
        return kind == ITEM_LABEL ? "at " : "";
    return kind == ITEM_CURVE ? of_curve[index] : kind == ITEM_RECTANGLE ? "rectangle " : "-- ";
}

static void add_item(Text *tex, const Item *item, const Part *part)
{
    text_add(tex, item->kind == ITEM_LABEL ? "  \\node[" : "  \\path[");
    add_style_name(tex, item);
    text_add(tex, "]");
    for (int i = 0; i < (item->kind == ITEM_CIRCLE ? 1 : item->point_count); i++)
        text_printf(tex, " %s(%ld, %ld)", connector(item->kind, i), lround(item->points[i].x),
                    lround(item->points[i].y) - part->top);
    if (item->kind == ITEM_CIRCLE) {
        tex_add_number(tex, " circle (", (item->points[1].x - item->points[0].x) * part->unit,
                       "pt)");
    } else if (item->kind == ITEM_POLYGON) {
        text_add(tex, " -- cycle");
    } else if (item->kind == ITEM_LABEL) {
        text_add(tex, " {");
        tex_add_words(tex, item->text);
        text_add(tex, "}");
    }
    text_add(tex, ";\n");
}

static void add_picture(Text *tex, const Drawing *drawing, const Part *part)
{
    tex_add_number(tex, "\\begin{tikzpicture}[x=", part->unit, "pt, ");
    tex_add_number(tex, "y=", -part->unit, "pt, inner sep=0pt");
    add_styles(tex, part);
    text_add(tex, "]\n");
    if (drawing->for_slides)
        text_printf(tex, "  \\useasboundingbox (0, 0) rectangle (%d, %d);\n", drawing->width,
                    part->bottom - part->top);
    for (const Item *item = part->first; item < part->end; item++) {
        if (item->kind == ITEM_GROUP)
            text_printf(tex, "  %% %s%s%s\n", item->look.name, item->text ? " " : "",
                        item->text ? item->text : "");
        else if (item_is_visible(item))
            add_item(tex, item, part);
    }
    text_add(tex, "\\end{tikzpicture}\n");
}

/* Takes as much as fits a frame. What is too large and has no break is scaled down. */
static void fit_to_slide(Part *part, const Drawing *drawing)
{
    static const double HUNDREDTHS_OF_A_POINT = 66;
    const Item *end = part->end;
    bool fits = part->bottom - part->top <= SLIDE_HEIGHT;
    for (const Item *item = part->first + 1; !fits && item < end; item++) {
        if (item->kind != ITEM_BREAK)
            continue;
        int height = (int)item->points[0].y;
        if (part->end < end && height - part->top > SLIDE_HEIGHT)
            break;
        part->end = item;
        part->bottom = height;
    }
    double excess = fmax((double)drawing->width / SLIDE_WIDTH,
                         (double)(part->bottom - part->top) / SLIDE_HEIGHT);
    part->unit = fmax(1, floor(HUNDREDTHS_OF_A_POINT / fmax(1, excess))) / 100;
}

void drawing_as_tikz(const Drawing *drawing, Text *tex)
{
    const Item *end = drawing->items + drawing->count;
    Part part = {.end = drawing->items};
    if (drawing->for_slides)
        text_add(tex, "% Each tikzpicture is a page, and fits a frame of beamer with "
                      "aspectratio=169.\n");
    text_add(tex, TEX_OPENING);
    do {
        part = (Part){part.end, end, part.bottom, drawing->height, drawing->in_points ? 1 : 0.75};
        if (drawing->for_slides)
            fit_to_slide(&part, drawing);
        add_picture(tex, drawing, &part);
    } while (part.end < end);
    text_add(tex, TEX_CLOSING);
}
