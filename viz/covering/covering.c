#include "viz/covering/covering.h"

#include "viz/covering/chain.h"
#include "viz/covering/grid.h"
#include "viz/render.h"
#include "viz/title.h"

#include <assert.h>
#include <ctype.h>

enum { USUAL_WIDTH = 1280, NARROWEST_WORDS = 720 };

static const Look ending = {"ending", .font_size = 13, .align = ALIGN_LEFT};

bool covering_exists(const Story *story)
{
    return story->scene_count > 0 && story->scenes[0].kind != SCENE_END;
}

static void draw_caption(Drawing *drawing, const Report *report, const Story *story, int width)
{
    Text title = {0}, claim = {0};
    title_of_report(&title, report);
    text_printf(&claim, "The proof of %s: %s.", story->authors, story->claim);
    sheet_caption(drawing, width, title.data, claim.data, "");
    text_free(&title);
    text_free(&claim);
}

/* The scenes that end the proof say what the picture cannot show. */
static void draw_ending(Drawing *drawing, const Story *story, int width)
{
    const Scene *last = &story->scenes[story->scene_count - 1];
    for (const Scene *scene = story->scenes; scene <= last; scene++) {
        if (scene->kind != SCENE_ERASE && scene->kind != SCENE_END && scene < last)
            continue;
        drawing->height += 4;
        Text words = {0};
        text_add(&words, scene->narration);
        if (!isdigit((unsigned char)words.data[1])) /* a process keeps its small p */
            words.data[0] = (char)toupper((unsigned char)words.data[0]);
        sheet_paragraph(drawing, &ending, SHEET_MARGIN, width, words.data);
        text_free(&words);
    }
}

Drawing covering_picture(const Report *report, const Story *story, const Sheet *sheet)
{
    assert(covering_exists(story));
    bool chain = story->scenes[0].kind == SCENE_BIVALENT;
    int width = sheet_width(sheet, USUAL_WIDTH);
    int words = width < NARROWEST_WORDS ? width : NARROWEST_WORDS;
    Drawing drawing = sheet_begin(sheet, chain ? "Bivalent configurations" : "Who covers what");

    if (!sheet->no_caption)
        draw_caption(&drawing, report, story, words);
    (chain ? chain_draw : grid_draw)(&drawing, report, story, width);
    if (!sheet->no_caption)
        draw_ending(&drawing, story, drawing.width > words ? drawing.width : words);
    drawing.height += SHEET_MARGIN / 2;
    return drawing;
}

bool covering_draw(const Report *report, const Story *story, Format format, Text *bytes,
                   Error *error)
{
    if (!covering_exists(story))
        return FAIL(error, ERROR_INPUT, "the report has no covering to draw");
    Drawing drawing =
        covering_picture(report, story, &(Sheet){.for_slides = format == FORMAT_TIKZ});
    bool drawn = render(&drawing, format, bytes, error);
    drawing_free(&drawing);
    return drawn;
}
