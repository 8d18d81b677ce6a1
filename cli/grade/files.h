/* What `grade` leaves in its folder. A run writes to unfinished/ inside it, and moves its files up
 * when all is graded. So one that is stopped takes nothing from an earlier one. */
#ifndef COVERUP_CLI_GRADE_FILES_H
#define COVERUP_CLI_GRADE_FILES_H

#include "cli/grade/roll.h"

/* Locks the folder, and clears what a stopped run has left. */
bool grades_begin(const char *folder, Error *error);

/* One file's page and, if its grade has evidence, the report and the walkthrough. */
bool grades_save_one(const char *folder, const Roll *roll, size_t index, const Grading *grading,
                     Error *error);

/* The table and the index. If the roll is `complete`, the run then replaces the earlier one. */
bool grades_end(const char *folder, const Roll *roll, bool complete, Error *error);

#endif
