/* A witness as a table, with a column for each process, and each step's value and line. */
#ifndef COVERUP_TABLE_H
#define COVERUP_TABLE_H

#include "confusion/report/report.h"

/* Prints the loop, or else the end of the run. The witness has been refereed. */
void table_print(const Report *report);

#endif
