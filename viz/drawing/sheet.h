/* A drawing that grows downwards within a given width, as timelines and coverings do. */
#ifndef COVERUP_DRAWING_SHEET_H
#define COVERUP_DRAWING_SHEET_H

#include "viz/drawing/drawing.h"

static const int SHEET_MARGIN = 16, NARROWEST_SHEET = 300, WIDEST_SHEET = 4000;

/* What the user chooses. {0} gives the usual picture. */
typedef struct {
    int width; /* the most, in pixels; 0 for the picture's own */
    bool no_caption, for_slides;
} Sheet;

int sheet_width(const Sheet *sheet, int usual);

Drawing sheet_begin(const Sheet *sheet, const char *title);

/* Makes room for something that reaches as far as `right`. */
void sheet_widen(Drawing *drawing, double right);

/* Adds the words at the bottom, wrapped between `left` and the margin of a sheet of this width. */
void sheet_paragraph(Drawing *drawing, const Look *look, double left, int width, const char *words);

/* A title, a sentence and its details, which may be empty. A slide has no room for the details. */
void sheet_caption(Drawing *drawing, int width, const char *title, const char *sentence,
                   const char *details);

/* A line of symbols with their meanings, which wraps. */
typedef struct {
    Drawing *drawing;
    int width;
    double x; /* 0 before the first entry */
} Legend;

/* Adds the words, and returns the centre of the room for their symbol. */
Point legend_add(Legend *legend, int symbol_width, const char *words);

#endif
