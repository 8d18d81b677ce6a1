#include "viz/drawing/sheet.h"

#include "viz/drawing/measure.h"

enum { LONGEST_PARAGRAPH = 2000 };
static const int LEGEND_LINE = 22, LEGEND_GAP = 18;

int sheet_width(const Sheet *sheet, int usual)
{
    return sheet->width ? sheet->width : sheet->for_slides ? SLIDE_WIDTH : usual;
}

Drawing sheet_begin(const Sheet *sheet, const char *title)
{
    return (Drawing){.title = title,
                     .width = 2 * SHEET_MARGIN,
                     .height = sheet->for_slides ? 0 : SHEET_MARGIN / 2,
                     .for_slides = sheet->for_slides};
}

void sheet_widen(Drawing *drawing, double right)
{
    drawing->width = (int)fmax(drawing->width, right + SHEET_MARGIN);
}

void sheet_paragraph(Drawing *drawing, const Look *look, double left, int width, const char *words)
{
    Text text = {0};
    text_add(&text, words);
    measure_shorten(&text, LONGEST_PARAGRAPH);
    Extent extent = measure_wrap(&text, look->font_size + look->bold, width - left - SHEET_MARGIN);
    drawing_lines(drawing, look, left, drawing->height + look->font_size, text_string(&text));
    sheet_widen(drawing, left + extent.width);
    drawing->height += (int)ceil(extent.lines * line_height(look->font_size));
    text_free(&text);
}

void sheet_caption(Drawing *drawing, int width, const char *title, const char *sentence,
                   const char *details)
{
    bool small = drawing->for_slides || width < SLIDE_WIDTH;
    const Look bold = {"title", .font_size = small ? 15 : 20, .bold = true, .align = ALIGN_LEFT};
    const Look plain = {"summary", .font_size = small ? 13 : 16, .align = ALIGN_LEFT};
    const Look faint = {"details", GREY_INK, .font_size = 13, .align = ALIGN_LEFT};

    sheet_paragraph(drawing, &bold, SHEET_MARGIN, width, title);
    sheet_paragraph(drawing, &plain, SHEET_MARGIN, width, sentence);
    if (!drawing->for_slides)
        sheet_paragraph(drawing, &faint, SHEET_MARGIN, width, details);
    drawing->height += small ? 4 : 10;
}

Point legend_add(Legend *legend, int symbol_width, const char *words)
{
    static const Look meaning = {"meaning", .font_size = 12, .align = ALIGN_LEFT};
    Drawing *drawing = legend->drawing;
    double length = symbol_width + 5 + round(measure_width(words, meaning.font_size));

    if (legend->x == 0 || legend->x + length > legend->width - SHEET_MARGIN) {
        legend->x = SHEET_MARGIN;
        drawing->height += LEGEND_LINE;
    }
    Point centre = {legend->x + symbol_width / 2.0, drawing->height - LEGEND_LINE / 2.0};
    drawing_label(drawing, &meaning, legend->x + symbol_width + 5, centre.y + 4, "%s", words);
    sheet_widen(drawing, legend->x + length);
    legend->x += length + LEGEND_GAP;
    return centre;
}
