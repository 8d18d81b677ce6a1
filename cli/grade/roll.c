#include "cli/grade/roll.h"

#include "support/allocate.h"
#include "support/csv.h"

#include <sha2.h>
#include <string.h>
#include <sys/mman.h>

enum { LONGEST_LABEL = 60, DIGEST_IN_STEM = 16 };

static const char LABEL_CHARACTERS[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-";

/* The end of the path, for people, and then a digest of all of it. That keeps two files apart even
 * where the file system ignores letter case. */
static char *stem_of(const char *path)
{
    char digest[SHA256_DIGEST_STRING_LENGTH];
    const char *dot = strrchr(path, '.');
    const char *end = dot && !strchr(dot, '/') ? dot : strchr(path, '\0');
    Text stem = {0};

    for (const char *c = end - path > LONGEST_LABEL ? end - LONGEST_LABEL : path; c < end; c++) {
        if (*c != '-' && strchr(LABEL_CHARACTERS, *c))
            text_append(&stem, c, 1);
        else if (stem.length > 0 && stem.data[stem.length - 1] != '-')
            text_add(&stem, "-");
    }
    SHA256Data((const uint8_t *)path, strlen(path), digest);
    text_printf(&stem, "_%.*s", DIGEST_IN_STEM, digest);
    return text_take(&stem);
}

bool roll_has_stem(const char *name)
{
    const char *rest = name + strspn(name, LABEL_CHARACTERS);

    return *rest == '_' && strspn(rest + 1, "0123456789abcdef") == DIGEST_IN_STEM &&
           rest[1 + DIGEST_IN_STEM] == '.';
}

void roll_start(Roll *roll, const Assignment *assignment, char *const *files, size_t count)
{
    *roll = (Roll){assignment, NEW(const char *, count), NEW(char *, count), NULL, 0};
    for (size_t i = 0; i < count; i++) {
        size_t earlier = 0;

        while (earlier < roll->count && strcmp(roll->files[earlier], files[i]) != 0)
            earlier++;
        if (earlier < roll->count)
            continue;
        roll->files[roll->count] = files[i];
        roll->stems[roll->count++] = stem_of(files[i]);
    }
    void *rows =
        mmap(NULL, roll->count * sizeof(Row), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANON, -1, 0);
    if (rows == MAP_FAILED)
        memory_exhausted();
    roll->rows = rows;
}

void roll_free(Roll *roll)
{
    for (size_t i = 0; i < roll->count; i++)
        release(roll->stems[i]);
    if (roll->rows)
        munmap(roll->rows, roll->count * sizeof(Row));
    release(roll->stems);
    release(roll->files);
}

static void copy_within(char *to, size_t size, const Text *from)
{
    const char *string = text_string(from);
    size_t length = from->length < size ? from->length : size - sizeof "...";

    while (length > 0 && ((unsigned char)string[length] & 0xc0) == 0x80) /* within a character */
        length--;
    snprintf(to, size, "%.*s%s", (int)length, string, length < from->length ? "..." : "");
}

void row_fill(Row *row, const Grading *grading)
{
    row->grade = grading->grade;
    copy_within(row->reason, sizeof row->reason, &grading->reason);
    copy_within(row->tried, sizeof row->tried, &grading->tried);
    row->graded = true;
}

void roll_csv(Text *text, const Roll *roll)
{
    text_add(text, "file,grade,reason,tried,page,report\n");
    for (size_t i = 0; i < roll->count; i++) {
        const Row *row = &roll->rows[i];
        const char *fields[] = {roll->files[i], grade_name(row->grade), row->reason, row->tried};

        if (!row->graded)
            continue;
        for (size_t column = 0; column < COUNT_OF(fields); column++) {
            csv_add_text(text, fields[column]);
            text_add(text, ",");
        }
        text_printf(text, "pages/%s.html,", roll->stems[i]);
        if (row->has_report)
            text_printf(text, "reports/%s.json", roll->stems[i]);
        text_add(text, "\n");
    }
}

void roll_add_totals(Text *text, const Roll *roll)
{
    size_t totals[GRADE_COUNT] = {0}, graded = 0;
    const char *separator = ": ";

    for (size_t i = 0; i < roll->count; i++) {
        graded += roll->rows[i].graded;
        totals[roll->rows[i].grade] += roll->rows[i].graded;
    }
    text_printf(text, "%zu file%s", roll->count, roll->count == 1 ? "" : "s");
    for (Grade grade = 0; grade < GRADE_COUNT; grade++) {
        if (totals[grade] == 0)
            continue;
        text_printf(text, "%s%zu %s", separator, totals[grade], grade_name(grade));
        separator = ", ";
    }
    if (graded < roll->count)
        text_printf(text, "%s%zu not graded", separator, roll->count - graded);
}
