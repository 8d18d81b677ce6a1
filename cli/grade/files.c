#include "cli/grade/files.h"

#include "cli/folder.h"
#include "cli/grade/pages.h"
#include "confusion/report/json.h"
#include "support/allocate.h"
#include "support/file.h"
#include "viz/page/page.h"

#include <string.h>
#include <unistd.h>

static const char UNFINISHED[] = "unfinished";
static const char *const SUBFOLDERS[] = {"pages", "reports"};

static bool is_summary(const char *name)
{
    return strcmp(name, "grades.csv") == 0 || strcmp(name, "index.html") == 0;
}

static bool is_of_a_file(const char *name)
{
    return roll_has_stem(name) || file_is_leftover(name);
}

/* Removes the pages and reports of a run, and leaves whatever else is there. */
static void clear_subfolders(const char *folder)
{
    Error ignored;

    for (size_t i = 0; i < COUNT_OF(SUBFOLDERS); i++) {
        char *inner = folder_path(folder, SUBFOLDERS[i]);

        folder_take_out(inner, is_of_a_file, NULL, &ignored);
        release(inner);
    }
}

static bool prepare_subfolders(const char *folder, Error *error)
{
    bool ready = true;

    for (size_t i = 0; ready && i < COUNT_OF(SUBFOLDERS); i++) {
        char *inner = folder_path(folder, SUBFOLDERS[i]);

        ready = folder_prepare(inner, error);
        release(inner);
    }
    return ready;
}

bool grades_begin(const char *folder, Error *error)
{
    static const char *const files[] = {"grades.csv", NULL};
    char *unfinished = folder_path(folder, UNFINISHED);
    bool ready = folder_claim(folder, files, index_is_in_file, error) &&
                 prepare_subfolders(folder, error) && prepare_subfolders(unfinished, error) &&
                 folder_claim(unfinished, files, index_is_in_file, error) &&
                 folder_take_out(unfinished, is_summary, NULL, error);

    if (ready)
        clear_subfolders(unfinished);
    release(unfinished);
    return ready;
}

static char *path_of(const char *folder, const char *subfolder, const char *stem,
                     const char *suffix)
{
    Text path = {0};

    text_printf(&path, "%s/%s/%s/%s%s", folder, UNFINISHED, subfolder, stem, suffix);
    return text_take(&path);
}

/* The grade stands if the run is too long to record. */
static bool draw_walkthrough(Attempt *evidence, Text *html)
{
    Error ignored = {0};

    budget_start(&evidence->budget);
    return evidence->report.verdict != VERDICT_HOLDS &&
           page_write(evidence->automaton, &evidence->report, &(Story){0}, html, &ignored);
}

bool grades_save_one(const char *folder, const Roll *roll, size_t index, const Grading *grading,
                     Error *error)
{
    const char *stem = roll->stems[index];
    char *report = path_of(folder, "reports", stem, ".json");
    char *page = path_of(folder, "pages", stem, ".html");
    char *walkthrough = path_of(folder, "pages", stem, ".run.html");
    Attempt *evidence = grading->evidence;
    Text html = {0};
    bool saved = !evidence || report_save(&evidence->report, report, error);

    roll->rows[index].has_report |= saved && evidence;
    bool drawn = saved && evidence && draw_walkthrough(evidence, &html);
    saved = saved && (!drawn || file_write(walkthrough, html.data, html.length, error));
    text_clear(&html);
    student_page(&html, roll->assignment, roll->files[index], grading,
                 drawn ? strrchr(walkthrough, '/') + 1 : NULL);
    saved = saved && file_write(page, html.data, html.length, error);
    text_free(&html);
    release(walkthrough);
    release(page);
    release(report);
    return saved;
}

static bool replace_earlier_run(const char *folder, const char *unfinished, Error *error)
{
    bool moved = true;

    clear_subfolders(folder);
    for (size_t i = 0; moved && i < COUNT_OF(SUBFOLDERS); i++) {
        char *from = folder_path(unfinished, SUBFOLDERS[i]);
        char *to = folder_path(folder, SUBFOLDERS[i]);

        moved = folder_take_out(from, file_is_leftover, NULL, error) &&
                folder_take_out(from, roll_has_stem, to, error);
        rmdir(from);
        release(from);
        release(to);
    }
    moved = moved && folder_take_out(unfinished, is_summary, folder, error);
    rmdir(unfinished);
    return moved;
}

bool grades_end(const char *folder, const Roll *roll, bool complete, Error *error)
{
    char *unfinished = folder_path(folder, UNFINISHED);
    Text table = {0}, index = {0};

    roll_csv(&table, roll);
    index_page(&index, roll);
    bool saved = folder_save(unfinished, "grades.csv", &table, error) &&
                 folder_save(unfinished, "index.html", &index, error) &&
                 (!complete || replace_earlier_run(folder, unfinished, error));
    text_free(&table);
    text_free(&index);
    release(unfinished);
    return saved;
}
