#include "cli/grade/pages.h"

#include "confusion/report/sentence.h"
#include "support/allocate.h"
#include "viz/drawing/svg.h"
#include "viz/timeline/timeline.h"

#include <stdio.h>
#include <string.h>

enum { STEPS_AT_EACH_END = 100, LONGEST_QUOTE = 100, TIMELINE_WIDTH = 960 };

static const char BEGINNING[] = "<!DOCTYPE html>\n<!-- Written by coverup grade. -->\n";

static const char HEAD[] =
    "<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
    "<style>\n"
    "body { font: 16px/1.45 system-ui, sans-serif; max-width: 62rem; margin: 2rem auto;\n"
    "       padding: 0 1rem; color: #1b1b1b; background: #fff; overflow-wrap: break-word }\n"
    "h1 { font-size: 1.5rem } h2 { font-size: 1.15rem; margin-top: 2rem }\n"
    ".wide, pre { overflow-x: auto }\n"
    "table { border-collapse: collapse; width: 100%; font-size: 0.92rem }\n"
    "th, td { text-align: left; vertical-align: top; padding: 0.2rem 0.6rem;\n"
    "         border-bottom: 1px solid #ddd }\n"
    "td[colspan] { background: #f2f2f2; font-style: italic }\n"
    "pre, code { font: 0.85rem/1.45 ui-monospace, monospace }\n"
    "pre span, small { color: #666 } pre span { user-select: none }\n"
    ".prose, .quote { white-space: pre-wrap } pre.prose { font: inherit }\n"
    ":target { background: #ffe9a8 }\n"
    ".grade { font-weight: 600; padding: 0.1rem 0.5rem; border-radius: 0.3rem;\n"
    "         white-space: nowrap }\n"
    ".pass { background: #d3f0d8 } .fail { background: #fbd9d5 }\n"
    ".not-refuted { background: #fdf0c4 } .error { background: #e4e4e4 }\n"
    "</style>\n";

static void add_element(Text *html, const char *tag, const char *content)
{
    text_printf(html, "<%s>", tag);
    text_add_xml(html, content);
    text_printf(html, "</%s>\n", tag);
}

static void begin_page(Text *html, const char *title)
{
    text_add(html, BEGINNING);
    text_add(html, HEAD);
    add_element(html, "title", title);
    add_element(html, "h1", title);
}

static void add_grade(Text *html, Grade grade)
{
    text_printf(html, "<span class=\"grade %s\">%s</span>", grade_name(grade), grade_name(grade));
}

static void add_assignment(Text *html, const Assignment *assignment)
{
    Text sentence = {0};

    assignment_describe(&sentence, assignment);
    add_element(html, "p", sentence.data);
    text_free(&sentence);
}

static void add_lines(Text *html, const char *lines, const char *class, bool numbered)
{
    Text line = {0};

    text_printf(html, "<pre class=\"%s\">", class);
    for (unsigned number = 1; *lines; number++) {
        size_t length = strcspn(lines, "\n");

        text_clear(&line);
        for (size_t i = 0; i < length; i++)
            text_append(&line, lines[i] == '\t' ? "    " : &lines[i], lines[i] == '\t' ? 4 : 1);
        if (numbered)
            text_printf(html, "<span id=\"line-%u\">%4u  </span>", number, number);
        text_add_xml(html, text_string(&line));
        text_add(html, "\n");
        lines += length + (lines[length] == '\n');
    }
    text_add(html, "</pre>\n");
    text_free(&line);
}

static void add_step(Text *html, const Report *report, size_t index, Step step)
{
    const StepNote *note = notes_find(&report->notes, index);
    Text words = {0};

    text_printf(html, "<tr><td>%zu</td><td>p%u</td>", index + 1, step.process + 1U);
    step_describe(&words, step, &report->interface, report->register_names);
    text_add(&words, step.ends ? ", returns" : "");
    add_element(html, "td", words.data);
    add_element(html, "td", note ? note->value : "");
    text_add(html, "<td>");
    text_clear(&words);
    if (note && source_add_line(&words, report->source, note->line, LONGEST_QUOTE)) {
        text_printf(html, "<a href=\"#line-%u\">%u</a> ", note->line, note->line);
        add_element(html, "code", words.data);
    }
    text_add(html, "</td></tr>\n");
    text_free(&words);
}

/* Of a long prefix only the end is noted, and of a long loop both ends. */
static void add_steps(Text *html, const Report *report, const Schedule *steps, size_t first)
{
    size_t head = steps == &report->witness.loop ? STEPS_AT_EACH_END : 0;

    for (size_t i = 0; i < steps->count; i++) {
        if (i == head && steps->count > head + 2 * (size_t)STEPS_AT_EACH_END) {
            i = steps->count - STEPS_AT_EACH_END;
            text_printf(html, "<tr><td colspan=\"5\">%zu steps are left out.</td></tr>\n",
                        i - head);
        }
        add_step(html, report, first + i, steps->steps[i]);
    }
}

static void add_witness(Text *html, const Report *report)
{
    const Witness *witness = &report->witness;
    Text sentence = {0};

    text_add(html, "<h2>The witness</h2>\n<div class=\"wide\">");
    Drawing timeline = timeline_of_witness(
        report, &(TimelineView){.sheet = {.width = TIMELINE_WIDTH, .no_caption = true}});
    drawing_as_svg(&timeline, html);
    drawing_free(&timeline);
    text_add(html, "</div>\n<div class=\"wide\"><table>\n<tr><th>Step</th><th>Process</th>"
                   "<th>Does</th><th>Value</th><th>Line</th></tr>\n");
    add_steps(html, report, &witness->prefix, 0);
    if (witness->loop.count > 0)
        text_add(html, "<tr><td colspan=\"5\">The steps below repeat for ever.</td></tr>\n");
    add_steps(html, report, &witness->loop, witness->prefix.count);
    text_add(html, "</table></div>\n");
    for (size_t i = 0; i < report->cycle_length; i++) {
        text_clear(&sentence);
        sentence_precedence(&sentence, report, i);
        add_element(html, "p", sentence.data);
    }
    text_free(&sentence);
}

static void add_warnings(Text *html, const Report *identity)
{
    if (identity->warning_count > 0)
        add_element(html, "h2", "Warnings");
    for (size_t i = 0; i < identity->warning_count; i++) {
        const Warning *warning = &identity->warnings[i];

        text_printf(html, "<p><a href=\"#line-%u\">Line %u</a>: ", warning->line, warning->line);
        text_add_xml(html, warning->message);
        if (warning->hint) {
            text_add(html, "<br>Hint: ");
            text_add_xml(html, warning->hint);
        }
        text_add(html, "</p>\n");
    }
}

void student_page(Text *html, const Assignment *assignment, const char *file,
                  const Grading *grading, const char *walkthrough)
{
    const Report *report = grading->evidence ? &grading->evidence->report : NULL;

    begin_page(html, file);
    text_add(html, "<p>");
    add_grade(html, grading->grade);
    text_add(html, " ");
    text_add_xml(html, text_string(&grading->reason));
    text_add(html, "</p>\n");
    if (grading->details.length > 0)
        add_lines(html, grading->details.data, grading->grade == GRADE_ERROR ? "quote" : "prose",
                  false);
    if (walkthrough)
        text_printf(html, "<p><a href=\"%s\">Step through the run</a></p>\n", walkthrough);
    if (report && report_has_witness(report))
        add_witness(html, report);
    add_warnings(html, &grading->identity);
    add_element(html, "h2", "What was asked, and tried");
    add_assignment(html, assignment);
    add_element(html, "p", text_string(&grading->tried));
    if (grading->identity.source) {
        add_element(html, "h2", "The file");
        add_lines(html, grading->identity.source, "source", true);
    }
    text_add(html, "</html>\n");
}

void index_page(Text *html, const Roll *roll)
{
    Text totals = {0};

    begin_page(html, "Grades");
    add_assignment(html, roll->assignment);
    roll_add_totals(&totals, roll);
    text_printf(
        html,
        "<p>%s. <a href=\"grades.csv\">grades.csv</a> has this table.</p>\n"
        "<div class=\"wide\"><table>\n<tr><th>File</th><th>Grade</th><th>Reason</th></tr>\n",
        totals.data);
    for (size_t i = 0; i < roll->count; i++) {
        const Row *row = &roll->rows[i];

        if (!row->graded)
            continue;
        text_printf(html, "<tr><td><a href=\"pages/%s.html\">", roll->stems[i]);
        text_add_xml(html, roll->files[i]);
        text_add(html, "</a></td><td>");
        add_grade(html, row->grade);
        text_add(html, "</td><td>");
        text_add_xml(html, row->reason);
        text_add(html, "<br>");
        add_element(html, "small", row->tried);
        text_add(html, "</td></tr>\n");
    }
    text_add(html, "</table></div>\n</html>\n");
    text_free(&totals);
}

bool index_is_in_file(const char *path)
{
    char beginning[sizeof BEGINNING] = "";
    FILE *file = fopen(path, "rb");

    if (!file)
        return false;
    size_t length = fread(beginning, 1, sizeof beginning - 1, file);
    fclose(file);
    return length == sizeof beginning - 1 && strcmp(beginning, BEGINNING) == 0;
}
