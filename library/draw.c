#include "viz/figure/draw.h"
#include "confusion/referee/referee.h"
#include "confusion/report/json.h"
#include "library/call.h"
#include "support/allocate.h"
#include "viz/covering/covering.h"
#include "viz/figure/stage.h"
#include "viz/page/page.h"
#include "viz/timeline/timeline.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const CoverupReport *result;
    CoverupFormat format;
    size_t *length;
} DrawRequest;

static char *draw_json(const Report *report, size_t *length)
{
    char *bytes = NULL;
    FILE *stream = open_memstream(&bytes, length);

    if (!stream)
        memory_exhausted();
    report_write(report, stream);
    bool failed = ferror(stream);
    if (fclose(stream) != 0 || failed || !bytes) {
        free(bytes);
        memory_exhausted();
    }
    return bytes;
}

static bool draw_page(const CoverupReport *result, Text *html, Error *error)
{
    Budget budget;

    if (!call_budget(NULL, &budget, error))
        return false;
    Automaton *automaton = referee_load(&result->report, result->plugin, &budget, error);
    bool drawn = automaton && page_write(automaton, &result->report, &result->story, html, error);
    automaton_free(automaton);
    return drawn;
}

static bool draw_timeline(const Report *report, Text *svg, Error *error)
{
    if (!report_has_witness(report))
        return FAIL(error, ERROR_INPUT, "the report has no witness to draw");
    timeline_draw(report, svg);
    return true;
}

static bool draw_graph(const Report *report, Format format, Text *bytes, Error *error)
{
    if (!report->stage_count)
        return FAIL(error, ERROR_INPUT, "the report has no confusion to draw");
    Text words = {0};
    Figure figure = stage_figure(report, report->stage_count, &words);
    figure.title = NULL;
    bool drawn = figure_draw(&figure, format, bytes, error);
    text_free(&words);
    return drawn;
}

static bool draw_picture(const CoverupReport *result, CoverupFormat format, Text *bytes,
                         Error *error)
{
    static const Format figures[] = {
        [COVERUP_GRAPH_DOT] = FORMAT_DOT,     [COVERUP_GRAPH_SVG] = FORMAT_SVG,
        [COVERUP_GRAPH_PNG] = FORMAT_PNG,     [COVERUP_GRAPH_PDF] = FORMAT_PDF,
        [COVERUP_GRAPH_TIKZ] = FORMAT_TIKZ,   [COVERUP_COVERING_SVG] = FORMAT_SVG,
        [COVERUP_COVERING_PNG] = FORMAT_PNG,  [COVERUP_COVERING_PDF] = FORMAT_PDF,
        [COVERUP_COVERING_TIKZ] = FORMAT_TIKZ};

    if ((size_t)format >= COUNT_OF(figures))
        return FAIL(error, ERROR_INPUT, "%d is not a CoverupFormat", (int)format);
    if (format == COVERUP_PAGE_HTML)
        return draw_page(result, bytes, error);
    if (format == COVERUP_TIMELINE_SVG)
        return draw_timeline(&result->report, bytes, error);
    if (format >= COVERUP_COVERING_SVG)
        return covering_draw(&result->report, &result->story, figures[format], bytes, error);
    return draw_graph(&result->report, figures[format], bytes, error);
}

static void *draw(const void *arguments, Error *error)
{
    const DrawRequest *request = arguments;
    Text bytes = {0};

    if (!call_requires(request->result, "report", error))
        return NULL;
    if (request->format == COVERUP_REPORT_JSON)
        return draw_json(&request->result->report, request->length);
    if (!draw_picture(request->result, request->format, &bytes, error)) {
        text_free(&bytes);
        return NULL;
    }

    char *copy = malloc(bytes.length + 1); /* for the user's free() */
    if (copy)
        memcpy(copy, text_string(&bytes), bytes.length + 1);
    *request->length = bytes.length;
    text_free(&bytes);
    if (!copy)
        memory_exhausted();
    return copy;
}

char *coverup_draw(const CoverupReport *report, CoverupFormat format, size_t *length,
                   CoverupError *error)
{
    size_t drawn = 0;
    char *bytes = call_guarded(draw, &(DrawRequest){report, format, &drawn}, error);

    if (length)
        *length = bytes ? drawn : 0;
    return bytes;
}
