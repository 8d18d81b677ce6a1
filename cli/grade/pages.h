/* The page that a student gets, and the teacher's index. Neither has a script. A student's page
 * needs no other file, and holds nothing of the reference or of other submissions. */
#ifndef COVERUP_CLI_GRADE_PAGES_H
#define COVERUP_CLI_GRADE_PAGES_H

#include "cli/grade/roll.h"

/* `walkthrough` is the name of a file beside the page, or NULL. */
void student_page(Text *html, const Assignment *assignment, const char *file,
                  const Grading *grading, const char *walkthrough);
void index_page(Text *html, const Roll *roll);

/* Whether index_page made this regular file. */
bool index_is_in_file(const char *path);

#endif
