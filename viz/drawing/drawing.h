/* A picture as a list of shapes and labels, so that it looks the same in every format. The origin
 * is at the top left. Writers round to whole units, which print the same in every locale. */
#ifndef COVERUP_DRAWING_H
#define COVERUP_DRAWING_H

#include "support/text.h"
#include "viz/drawing/point.h"

#define RED_INK "#c01818"
#define RED_FILL "#fbe3e0"
#define GREY_INK "#666666"
#define BLACK "#000000"
#define WHITE "#ffffff"

typedef enum { ALIGN_CENTRE, ALIGN_LEFT, ALIGN_RIGHT } Align;

/* Within a drawing, shapes of one name look alike, and so do labels of one name. */
typedef struct {
    const char *name;          /* the class in SVG, and the style in TikZ */
    const char *fill, *stroke; /* "#rrggbb", or NULL for none; a label has its fill, or is black */
    int tenths;                /* the width of the stroke */
    int font_size;
    Align align;
    bool dashed, bold;
} Look;

typedef enum {
    ITEM_GROUP, /* the items up to its ITEM_GROUP_END belong together */
    ITEM_GROUP_END,
    ITEM_BREAK,     /* one point: a slide may end at its height */
    ITEM_LINE,      /* two points */
    ITEM_RECTANGLE, /* the top left and the bottom right */
    ITEM_CIRCLE,    /* the centre, and the rightmost point */
    ITEM_POLYGON,
    ITEM_PATH,  /* straight lines through the points */
    ITEM_CURVE, /* the four points of a Bézier curve */
    ITEM_LABEL, /* a point on the baseline */
} ItemKind;

enum { MOST_ITEM_POINTS = 5 };

typedef struct {
    ItemKind kind;
    Look look;
    Point points[MOST_ITEM_POINTS];
    int point_count;
    char *text; /* a label's words or a group's tooltip, printable; else NULL */
} Item;

/* Starts with no items. */
typedef struct {
    const char *title;
    int width, height;
    bool in_points;  /* or else a unit is a pixel, which is three quarters of a point */
    bool for_slides; /* TikZ cuts it at its breaks into pictures that each fit a frame */
    Item *items;
    size_t count, capacity;
} Drawing;

/* What fits under the title of a 16:9 beamer frame, in a drawing for slides. */
static const int SLIDE_WIDTH = 600, SLIDE_HEIGHT = 324;

static inline bool item_is_visible(const Item *item)
{
    return item->kind > ITEM_BREAK;
}

void drawing_free(Drawing *drawing);

void drawing_group(Drawing *drawing, const char *name, const char *tooltip); /* which may be NULL */
void drawing_group_end(Drawing *drawing);

/* Lets a slide end at the drawing's present height. No group is open. */
void drawing_allow_break(Drawing *drawing);

/* DRAW(drawing, ITEM_LINE, &look, {0, 0}, {10, 0}) */
#define DRAW(drawing, kind, look, ...)                                                             \
    drawing_add((drawing), (kind), (look), (const Point[]){__VA_ARGS__},                           \
                sizeof((const Point[]){__VA_ARGS__}) / sizeof(Point))
void drawing_add(Drawing *drawing, ItemKind kind, const Look *look, const Point *points,
                 size_t count);

/* An arrowhead at `tip` that points away from `from`. */
void drawing_arrowhead(Drawing *drawing, const Look *look, Point from, Point tip, double length);

/* One line. Whatever the words are, they stay text. */
void drawing_label(Drawing *drawing, const Look *look, double x, double y, const char *format, ...)
    PRINTF_FORMAT(5, 6);

/* A label for each line of the text, the first at y. Returns the y of the line after the last. */
double drawing_lines(Drawing *drawing, const Look *look, double x, double y, const char *text);
double line_height(int font_size);

#endif
