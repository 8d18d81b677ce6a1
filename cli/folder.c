#include "cli/folder.h"

#include "confusion/report/json.h"
#include "support/allocate.h"
#include "support/file.h"
#include "viz/page/page.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char REPORT_FILE[] = "report.json", PAGE_FILE[] = "index.html";

static int lock = -1;

char *folder_path(const char *folder, const char *file)
{
    Text path = {0};

    text_printf(&path, "%s/%s", folder, file);
    return text_take(&path);
}

bool folder_save(const char *folder, const char *file, const Text *bytes, Error *error)
{
    char *path = folder_path(folder, file);
    bool saved = file_write(path, bytes->data, bytes->length, error);

    release(path);
    return saved;
}

static bool has_file(const char *folder, const char *file)
{
    char *path = folder_path(folder, file);
    bool found = access(path, F_OK) == 0;

    release(path);
    return found;
}

/* index.html is a name that people use for files of their own. */
static bool check_page(const char *folder, bool (*is_our_page)(const char *path), Error *error)
{
    char *path = folder_path(folder, PAGE_FILE);
    struct stat status;
    bool has_text = stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0 &&
                    access(path, R_OK) == 0;
    bool usable = file_check_writable(path, error) &&
                  (!has_text || is_our_page(path) ||
                   FAIL(error, ERROR_INPUT,
                        "%s is not a page of this command's, and would be overwritten\n"
                        "hint: move it, or give -o another folder",
                        path));

    release(path);
    return usable;
}

/* As in stage-12.svg. */
static bool is_stage(const char *name)
{
    if (strncmp(name, "stage-", strlen("stage-")) != 0)
        return false;
    const char *number = name + strlen("stage-"), *suffix = number + strspn(number, "0123456789");
    return suffix > number && *number != '0' &&
           (strcmp(suffix, ".svg") == 0 || strcmp(suffix, ".dot") == 0);
}

static bool is_picture(const char *name)
{
    return strcmp(name, PAGE_FILE) == 0 || strcmp(name, "timeline.svg") == 0 ||
           strcmp(name, "covering.svg") == 0 || is_stage(name);
}

static bool is_report(const char *name)
{
    return strcmp(name, REPORT_FILE) == 0;
}

/* A page that is a link to somewhere else is always written again, through the link. */
static bool is_kept_in_place(const char *path, const char *name)
{
    struct stat status;

    return strcmp(name, PAGE_FILE) == 0 && lstat(path, &status) == 0 && !S_ISREG(status.st_mode);
}

bool folder_take_out(const char *folder, bool (*is_chosen)(const char *name), const char *target,
                     Error *error)
{
    DIR *listing = opendir(folder);
    bool taken = true;

    if (!listing)
        return !target || FAIL(error, ERROR_INPUT, "cannot read %s: %s", folder, strerror(errno));
    for (const struct dirent *entry; taken && (entry = readdir(listing));) {
        if (!is_chosen(entry->d_name))
            continue;
        char *from = folder_path(folder, entry->d_name);
        char *to = target ? folder_path(target, entry->d_name) : NULL;

        if (to && rename(from, to) != 0)
            taken = FAIL(error, ERROR_INPUT, "cannot move %s to %s: %s", from, to, strerror(errno));
        else if (!to && !is_kept_in_place(from, entry->d_name))
            unlink(from);
        release(from);
        release(to);
    }
    closedir(listing);
    return taken;
}

bool folder_claim(const char *folder, const char *const *files,
                  bool (*is_our_page)(const char *path), Error *error)
{
    bool ready =
        lock >= 0 || (folder_prepare(folder, error) && folder_lock(folder, false, &lock, error));

    for (; ready && *files; files++) {
        char *path = folder_path(folder, *files);

        ready = file_check_writable(path, error);
        release(path);
    }
    return ready && check_page(folder, is_our_page, error) &&
           folder_take_out(folder, file_is_leftover, NULL, error);
}

void folder_release(void)
{
    if (lock >= 0)
        close(lock);
    lock = -1;
}

/* Without a report or a page of ours, a file with a picture's name is somebody's own. */
static void remove_pictures(const char *folder)
{
    char *page = folder_path(folder, PAGE_FILE);
    Error ignored;

    if (has_file(folder, REPORT_FILE) || page_is_in_file(page))
        folder_take_out(folder, is_picture, NULL, &ignored);
    release(page);
}

static bool settles_the_question(const Report *report)
{
    return report->verdict == VERDICT_HOLDS || report_refutes(report);
}

/* A report of an error, or one that cannot be read, is worth keeping but displaces no other. */
static bool is_worth_keeping(const char *path, const char *previous)
{
    struct stat status;
    Report earlier = {0};
    Error ignored;

    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0)
        return false;
    bool loaded = report_load(&earlier, path, &ignored);
    bool worth =
        (loaded && settles_the_question(&earlier)) ||
        ((!loaded || earlier.verdict == VERDICT_ERROR) && !has_file(previous, REPORT_FILE));
    report_free(&earlier);
    return worth;
}

/* The report goes last, so that after a kill the next run still finds it, and moves it. */
static bool move_results(const char *folder, const char *previous, Error *error)
{
    if (!folder_prepare(previous, error) || !check_page(previous, page_is_in_file, error))
        return false;
    remove_pictures(previous);
    return folder_take_out(folder, is_picture, previous, error) &&
           folder_take_out(folder, is_report, previous, error);
}

bool folder_replace_report(const char *folder, const Report *report, bool *moved, Error *error)
{
    char *path = folder_path(folder, REPORT_FILE), *previous = folder_path(folder, "previous");
    bool moves = !settles_the_question(report) && is_worth_keeping(path, previous);
    Output output;
    bool written = output_open(&output, path, error);

    if (written)
        report_write(report, output.stream);
    written =
        written && output_sync(&output, error) && (!moves || move_results(folder, previous, error));
    *moved = moves && written;

    /* Before the new report appears, so that no kill leaves it beside the old pictures. */
    if (written)
        remove_pictures(folder);
    written = written && output_commit(&output, error);
    output_abandon(&output);
    release(previous);
    release(path);
    return written;
}
