#include "cli/results.h"

#include "cli/folder.h"
#include "cli/options.h"
#include "cli/python/python.h"
#include "cli/tell/tell.h"
#include "cli/terminal.h"
#include "confusion/report/json.h"
#include "viz/covering/covering.h"
#include "viz/figure/stage.h"
#include "viz/page/page.h"
#include "viz/timeline/timeline.h"

const Option option_folder = {"output", 'o', "DIR", "write the report, pictures and page there"};

bool results_wanted(const Arguments *arguments)
{
    return argument(arguments, &option_folder) || argument(arguments, &option_json);
}

bool results_prepare(const Arguments *arguments, Error *error)
{
    static const char *const files[] = {"report.json", "timeline.svg", "covering.svg", NULL};
    const char *folder = argument(arguments, &option_folder);

    if (argument(arguments, &option_python) && !python_is_installed(error))
        return false;
    return !folder || folder_claim(folder, files, page_is_in_file, error);
}

typedef struct {
    const char *folder;
    Text bytes; /* of the file at hand */
} Writer;

static bool save(Writer *writer, const char *file, Error *error)
{
    bool saved = folder_save(writer->folder, file, &writer->bytes, error);

    text_clear(&writer->bytes);
    return saved;
}

static bool write_stage(Writer *writer, const Report *report, size_t number, Error *error)
{
    bool written = true;
    Text file = {0};

    for (Format format = FORMAT_DOT; written && format <= FORMAT_SVG; format++) {
        text_clear(&file);
        text_printf(&file, "stage-%zu.%s", number, format == FORMAT_DOT ? "dot" : "svg");
        written = stage_draw(report, number, format, &writer->bytes, error) &&
                  save(writer, file.data, error);
    }
    text_free(&file);
    return written;
}

static bool write_pictures(Writer *writer, Automaton *automaton, const Report *report,
                           const Story *story, Error *error)
{
    /* The Ctrl-C that ended the search is cleared, so that only another one ends the drawing. */
    volatile sig_atomic_t *interrupted = terminal_catch_interrupt();
    *interrupted = 0;

    if (report_has_witness(report)) {
        timeline_draw(report, &writer->bytes);
        if (!save(writer, "timeline.svg", error))
            return false;
    }
    if (covering_exists(story) &&
        (!covering_draw(report, story, FORMAT_SVG, &writer->bytes, error) ||
         !save(writer, "covering.svg", error)))
        return false;
    if (!page_write(automaton, report, story, &writer->bytes, error) ||
        !save(writer, "index.html", error))
        return false;

    double last_shown = clock_seconds() + 1;
    for (size_t number = 1; number <= report->stage_count; number++) {
        if (*interrupted)
            return FAIL(error, ERROR_BUDGET,
                        "interrupted before the picture of stage %zu; the report is whole", number);
        if (clock_seconds() > last_shown + 0.25) {
            budget_status(automaton->budget, "drawing stage %zu of %zu", number,
                          report->stage_count);
            terminal_show_progress(NULL, automaton->budget->status);
            last_shown = clock_seconds();
        }
        if (!write_stage(writer, report, number, error))
            return false;
    }
    return true;
}

static void tell_files(const char *folder, const Report *report, const Story *story)
{
    say(STYLE_PLAIN, "\nWrote %s: report.json, ", folder);
    if (report->stage_count == 1)
        say(STYLE_PLAIN, "stage-1 (.dot, .svg), ");
    if (report->stage_count > 1)
        say(STYLE_PLAIN, "stage-1 to stage-%zu (.dot, .svg), ", report->stage_count);
    say(STYLE_PLAIN, "%s%sindex.html\n", covering_exists(story) ? "covering.svg, " : "",
        report_has_witness(report) ? "timeline.svg, " : "");
}

bool results_deliver(const Arguments *arguments, Automaton *automaton, const Report *report,
                     const Story *story, Error *error)
{
    Writer writer = {.folder = argument(arguments, &option_folder)};
    bool moved = false, json = argument(arguments, &option_json) != NULL;

    if (!options_warn_of(arguments, automaton, error) ||
        (argument(arguments, &option_python) &&
         !python_compare(arguments, automaton, report, error)))
        return false;

    /* The files come first, so that they are written even if standard output is closed. */
    bool written = !writer.folder || (folder_replace_report(writer.folder, report, &moved, error) &&
                                      write_pictures(&writer, automaton, report, story, error));
    text_free(&writer.bytes);
    terminal_clear_progress();
    if (json)
        report_write(report, stdout);
    else
        tell_outcome(story, report);
    if (written && writer.folder && !json)
        tell_files(writer.folder, report, story);
    if (moved) {
        fflush(stdout);
        remark("note: this run has no verdict, so the files of the earlier one were moved to "
               "%s/previous/\n",
               writer.folder);
    }
    return written;
}
