/* The files of a class, with the grade of each. */
#ifndef COVERUP_CLI_GRADE_ROLL_H
#define COVERUP_CLI_GRADE_ROLL_H

#include "adversary/grade/grading.h"

/* A worker fills it in, so it holds no pointer. */
typedef struct {
    bool graded, has_report;
    Grade grade;
    char reason[1024], tried[3072];
} Row;

/* Starts as {0}. */
typedef struct {
    const Assignment *assignment;
    const char **files; /* as given, but each once */
    char **stems;       /* of their pages and reports: all different, and safe in a path or a URL */
    Row *rows;          /* shared with the workers */
    size_t count;
} Roll;

void roll_start(Roll *roll, const Assignment *assignment, char *const *files, size_t count);
void roll_free(Roll *roll);

/* Whether a file's name begins with a stem, and a dot. */
bool roll_has_stem(const char *name);

void row_fill(Row *row, const Grading *grading);

/* Each appends to the text, and passes over the files that were not graded. */
void roll_csv(Text *text, const Roll *roll);
void roll_add_totals(Text *text, const Roll *roll); /* "4 files: 1 pass, 3 fail" */

#endif
