/* A file that a student has handed in, and the rules that it must keep before any search. */
#ifndef COVERUP_GRADE_SUBMISSION_H
#define COVERUP_GRADE_SUBMISSION_H

#include "adversary/grade/assignment.h"

/* Starts as {0}. */
typedef struct {
    const char *path; /* as errors show it: without the teacher's folders */
    Text bytes;
    Param *params; /* those of the assignment that it declares */
    size_t param_count;
} Submission;

/* Reads a regular file or, if there is none of that name, an entry of the catalogue. Free the
 * submission either way. */
bool submission_read(Submission *submission, const Assignment *assignment, const char *path,
                     Error *error);
void submission_free(Submission *submission);

/* With the reference's problem and specification, on a new budget of the assignment's. */
Automaton *submission_load(const Submission *submission, const Assignment *assignment,
                           const Size *size, Budget *budget, Error *error);

/* Appends a sentence for the first rule that it breaks, if there is one. */
bool submission_breaks_rule(Text *sentence, const Assignment *assignment, const Size *size,
                            const Automaton *automaton);

#endif
