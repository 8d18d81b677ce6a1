/* What a teacher asks of every submission: the reference's problem, at some sizes, within some
 * rules. docs/grade.md is the manual. */
#ifndef COVERUP_GRADE_ASSIGNMENT_H
#define COVERUP_GRADE_ASSIGNMENT_H

#include "confusion/report/report.h"

/* The assignment for one number of processes. */
typedef struct {
    uint32_t processes;
    Report reference; /* only the part that identifies it: its source, params and operations */
    Progress progress;
    uint32_t max_registers; /* 0 for any number */
} Size;

/* The caller sets all but the sizes. */
typedef struct {
    const char *reference; /* as the teacher named it */
    Param *params;         /* for the reference, and for each submission that declares them */
    size_t param_count;
    uint32_t values;           /* as in Setup */
    const char *progress;      /* NULL for the problem's default */
    const char *max_registers; /* an expression in n and the reference's params, or NULL */
    bool comparison_based, atomic, strict;
    uint32_t ops; /* the greatest bound that is tried where a check does not finish */
    uint64_t seed;
    Budget budget; /* the limits of each search */

    Size *sizes; /* rising */
    size_t size_count, size_capacity;
} Assignment;

/* Adds a size above those so far. Fails if the reference or the settings do not suit it. */
bool assignment_add_size(Assignment *assignment, uint32_t processes, Error *error);
void assignment_free(Assignment *assignment);

/* "n = 2", "n = 2, 3 and 5", for the sizes that are `chosen`; all if that is NULL. */
void assignment_add_sizes(Text *text, const Assignment *assignment, const bool *chosen);

/* All that is asked, as a sentence. */
void assignment_describe(Text *text, const Assignment *assignment);

#endif
