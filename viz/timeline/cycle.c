/* The operations stand in a column. An arrow leads from each to the next, and the last one's leads
 * back up on the left. */
#include "viz/timeline/cycle.h"

#include "confusion/report/sentence.h"
#include "viz/drawing/sheet.h"
#include "viz/timeline/fold.h"
#include "viz/timeline/marks.h"

static const int LEFT = 52, RETURN_X = 20, HALF_BADGE = 11;

static const Look heading = {"heading", .font_size = 14, .bold = true, .align = ALIGN_LEFT};
static const Look operation = {"member", .font_size = 14, .align = ALIGN_LEFT};
static const Look reason = {"reason", RED_INK, .font_size = 13, .align = ALIGN_LEFT};
static const Look arrow = {"order", .stroke = RED_INK, .tenths = 17};
static const Look arrowhead = {"arrowhead", .fill = RED_INK};

static void add_words(Drawing *drawing, const Look *look, int width, Text *words)
{
    sheet_paragraph(drawing, look, LEFT + 16, width, words->data);
    text_clear(words);
}

void cycle_draw(Drawing *drawing, const Report *report, int width)
{
    size_t count = report->cycle_length;
    Text words = {0};
    drawing_allow_break(drawing);
    drawing_group(drawing, "cycle", NULL);
    sheet_paragraph(drawing, &heading, SHEET_MARGIN, width,
                    "No order fits: each must come before the next");
    drawing->height += 6;
    double top = drawing->height + HALF_BADGE - 2;
    for (size_t i = 0; i < count && i < TIMELINE_MOST_OF_CYCLE; i++) {
        Point from = {LEFT, drawing->height + 2 * HALF_BADGE - 2};
        mark_badge(drawing, i + 1, (Point){LEFT, from.y - HALF_BADGE});
        sentence_operation(&words, &report->cycle[i].operation);
        add_words(drawing, &operation, width, &words);
        sentence_precedence(&words, report, i);
        add_words(drawing, &reason, width, &words);
        drawing->height += 8;
        DRAW(drawing, ITEM_LINE, &arrow, from, {LEFT, drawing->height - 4});
        if (i + 1 < count)
            drawing_arrowhead(drawing, &arrowhead, from, (Point){LEFT, drawing->height - 1}, 10);
    }
    if (count > TIMELINE_MOST_OF_CYCLE) {
        text_printf(&words, "%zu more, the last of which must come before the first",
                    count - TIMELINE_MOST_OF_CYCLE);
        add_words(drawing, &operation, width, &words);
        drawing->height += 8;
    }
    double bottom = drawing->height - 4;
    DRAW(drawing, ITEM_PATH, &arrow, {LEFT, bottom}, {RETURN_X, bottom}, {RETURN_X, top},
         {LEFT - HALF_BADGE - 4, top});
    drawing_arrowhead(drawing, &arrowhead, (Point){RETURN_X, top}, (Point){LEFT - HALF_BADGE, top},
                      10);
    drawing_group_end(drawing);
    drawing->height += SHEET_MARGIN / 2;
    text_free(&words);
}
