/* Grades one submission. Its bytes only ever go to the interpreter, whatever the file is called. */
#ifndef COVERUP_GRADE_GRADING_H
#define COVERUP_GRADE_GRADING_H

#include "adversary/grade/assignment.h"

typedef enum { GRADE_PASS, GRADE_NOT_REFUTED, GRADE_FAIL, GRADE_ERROR, GRADE_COUNT } Grade;

const char *grade_name(Grade grade);

/* A search, with all that is needed to show its result. */
typedef struct {
    Budget budget;
    Automaton *automaton;
    Report report;
} Attempt;

/* Starts as {0}. */
typedef struct {
    Grade grade;
    Text reason;  /* one sentence on one line */
    Text details; /* what else there is to say, perhaps on several lines */
    Text tried;   /* "n = 2: attack inconclusive, check holds; n = 3: attack starvation" */

    /* The one that the grade rests on; NULL if it rests on a rule, or on a mistake without a run.
     */
    Attempt *evidence;

    Report identity; /* of the submission, with its warnings; it has no source if it never loaded */
} Grading;

/* Every fault of the file is a grade. It fails only on Ctrl-C. Free the grading either way. */
bool grade_file(Grading *grading, const Assignment *assignment, const char *path, Error *error);
void grading_free(Grading *grading);

/* The seconds within which grade_file ends, if every search keeps to its limit. */
double grading_longest_time(const Assignment *assignment);

#endif
