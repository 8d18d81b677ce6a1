/* Grades the files side by side, each in a process of its own. */
#ifndef COVERUP_CLI_GRADE_WORKERS_H
#define COVERUP_CLI_GRADE_WORKERS_H

#include "cli/grade/roll.h"

/* `folder` may be NULL. False if it was interrupted, or a file could not be written. */
bool grade_all(const Roll *roll, const char *folder, uint32_t jobs, Error *error);

#endif
