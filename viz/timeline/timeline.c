#include "viz/timeline/timeline.h"

#include "confusion/report/headline.h"
#include "support/allocate.h"
#include "viz/drawing/svg.h"
#include "viz/timeline/cycle.h"
#include "viz/timeline/fold.h"
#include "viz/timeline/marks.h"
#include "viz/timeline/rows.h"
#include "viz/title.h"

#include <assert.h>

enum { USUAL_WIDTH = 1440, NARROWEST_CAPTION = 800 };

/* The symbols that the rows have, for the legend. */
typedef struct {
    bool marks[STEP_IDLE], hidden, waits;
} Symbols;

static void note_symbols(Symbols *symbols, const Track *track, const Columns *columns)
{
    for (size_t i = 0; i < columns->count; i++) {
        const Column *column = &columns->items[i];
        Step step = track->steps.steps[column->first];
        if (column->folded)
            continue;
        symbols->waits |= track->waits[step.process].update == column->first;
        if (track->erasers[column->first] != NOT_HIDDEN)
            symbols->hidden = true;
        else if (!step_is_invocation(step))
            symbols->marks[step.kind] = true;
    }
}

static void draw_legend(Drawing *drawing, const Symbols *symbols, int width)
{
    static const char *const meanings[] = {[STEP_READ] = "read",
                                           [STEP_UPDATE] = "update",
                                           [STEP_SNAPSHOT] = "snapshot",
                                           [STEP_CHOOSE] = "choose"};
    Legend legend = {drawing, width, 0};
    drawing_group(drawing, "legend", NULL);
    for (StepKind kind = STEP_READ; kind < STEP_IDLE; kind++) {
        if (symbols->marks[kind])
            mark_step(drawing, kind, false, legend_add(&legend, 14, meanings[kind]));
    }
    if (symbols->hidden)
        mark_step(drawing, STEP_UPDATE, true,
                  legend_add(&legend, 14, "update that is erased unread"));
    if (symbols->waits) {
        Point at = legend_add(&legend, 22, "stopped, about to update");
        mark_wait(drawing, (Point){at.x - 11, at.y}, at.x + 11);
    }
    drawing_group_end(drawing);
    drawing->height += drawing->for_slides ? 0 : SHEET_MARGIN / 2;
}

/* A caption is as wide as the steps, unless they are few. */
static int caption_width(const Columns *columns, int width)
{
    int steps = 0;
    for (size_t i = 0; i < columns->count && steps < width; i++)
        steps += columns->items[i].width;
    return (int)fmin(width, fmax(NARROWEST_CAPTION, steps));
}

static void draw_verdict(Drawing *drawing, const Report *report, int width)
{
    Text title = {0}, headline = {0}, details = {0};
    title_of_report(&title, report);
    report_headline(&headline, report);
    report_details(&details, report);
    sheet_caption(drawing, width, title.data, text_string(&headline), text_string(&details));
    text_free(&title);
    text_free(&headline);
    text_free(&details);
}

static Columns folded_columns(const Track *track, size_t first)
{
    bool *shown = fold_choose(track, first);
    Columns columns = columns_new(track, shown, first, track->end);
    release(shown);
    return columns;
}

Drawing timeline_of_witness(const Report *report, const TimelineView *view)
{
    assert(report_has_witness(report));
    Track track = track_of_witness(report);
    assert(view->first <= view->end && view->end <= track.end);
    Columns columns =
        view->end ? columns_new(&track, NULL, view->first, view->end) : folded_columns(&track, 0);
    Drawing drawing = sheet_begin(&view->sheet, "Timeline of the witness");
    int width = sheet_width(&view->sheet, USUAL_WIDTH);
    Symbols symbols = {0};

    if (!view->sheet.no_caption)
        draw_verdict(&drawing, report, caption_width(&columns, width));
    rows_draw(&drawing, &track, &columns, width);
    note_symbols(&symbols, &track, &columns);
    draw_legend(&drawing, &symbols, width);
    if (report->cycle_length > 0)
        cycle_draw(&drawing, report, caption_width(&columns, width));
    columns_free(&columns);
    track_free(&track);
    return drawing;
}

void timeline_draw(const Report *report, Text *svg)
{
    Drawing drawing = timeline_of_witness(report, &(TimelineView){0});
    drawing_as_svg(&drawing, svg);
    drawing_free(&drawing);
}

Drawing timeline_of_runs(const Report *report, const RunPair *pair, const Sheet *sheet)
{
    static const Look heading = {"run", .font_size = 14, .bold = true, .align = ALIGN_LEFT};
    static const Look remark = {"remark", GREY_INK, .font_size = 13, .align = ALIGN_LEFT};
    Drawing drawing = sheet_begin(sheet, "Two runs that look alike");
    int width = sheet_width(sheet, USUAL_WIDTH), words = (int)fmin(width, NARROWEST_CAPTION);
    Symbols symbols = {0};
    Text title = {0};

    title_of_report(&title, report);
    if (!sheet->no_caption)
        sheet_caption(&drawing, words, title.data, pair->likeness.data, "");
    for (size_t i = 0; i < 2; i++) {
        Track track = track_of_run(report, &pair->start, &pair->runs[i]);
        Columns columns = folded_columns(&track, pair->start.count);
        if (i > 0)
            drawing_allow_break(&drawing);
        sheet_paragraph(&drawing, &heading, SHEET_MARGIN, words, pair->headings[i].data);
        if (columns.count == 0)
            sheet_paragraph(&drawing, &remark, SHEET_MARGIN, words, "It takes no further step.");
        rows_draw(&drawing, &track, &columns, width);
        note_symbols(&symbols, &track, &columns);
        columns_free(&columns);
        track_free(&track);
    }
    draw_legend(&drawing, &symbols, width);
    text_free(&title);
    return drawing;
}
