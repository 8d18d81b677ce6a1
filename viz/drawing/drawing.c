#include "viz/drawing/drawing.h"

#include "support/allocate.h"

#include <assert.h>
#include <string.h>

void drawing_free(Drawing *drawing)
{
    for (size_t i = 0; i < drawing->count; i++)
        release(drawing->items[i].text);
    release(drawing->items);
    *drawing = (Drawing){0};
}

static Item *add_item(Drawing *drawing, ItemKind kind, const Look *look)
{
    RESERVE(drawing->items, drawing->capacity, drawing->count + 1);
    drawing->items[drawing->count] = (Item){.kind = kind, .look = *look};
    return &drawing->items[drawing->count++];
}

static char *printable(const char *words)
{
    Text text = {0};
    text_add_printable(&text, words, false);
    return text_take(&text);
}

void drawing_group(Drawing *drawing, const char *name, const char *tooltip)
{
    add_item(drawing, ITEM_GROUP, &(Look){.name = name})->text =
        tooltip ? printable(tooltip) : NULL;
}

void drawing_group_end(Drawing *drawing)
{
    add_item(drawing, ITEM_GROUP_END, &(Look){0});
}

void drawing_allow_break(Drawing *drawing)
{
    DRAW(drawing, ITEM_BREAK, &(Look){0}, {0, drawing->height});
}

void drawing_add(Drawing *drawing, ItemKind kind, const Look *look, const Point *points,
                 size_t count)
{
    assert(count > 0 && count <= MOST_ITEM_POINTS);
    Item *item = add_item(drawing, kind, look);
    memcpy(item->points, points, count * sizeof *points);
    item->point_count = (int)count;
}

void drawing_arrowhead(Drawing *drawing, const Look *look, Point from, Point tip, double length)
{
    Point back = point_direction(tip, from), base = point_along(tip, back, length);
    DRAW(drawing, ITEM_POLYGON, look, tip, point_along(base, point_normal(back), length * 0.36),
         point_along(base, point_normal(back), length * -0.36));
}

void drawing_label(Drawing *drawing, const Look *look, double x, double y, const char *format, ...)
{
    Text words = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&words, format, arguments);
    va_end(arguments);
    if (words.length > 0) {
        DRAW(drawing, ITEM_LABEL, look, {x, y});
        drawing->items[drawing->count - 1].text = printable(words.data);
    }
    text_free(&words);
}

double line_height(int font_size)
{
    return 1.3 * font_size;
}

double drawing_lines(Drawing *drawing, const Look *look, double x, double y, const char *text)
{
    while (*text) {
        size_t length = strcspn(text, "\n");
        drawing_label(drawing, look, x, y, "%.*s", (int)length, text);
        text += length + (text[length] == '\n');
        y += line_height(look->font_size);
    }
    return y;
}
