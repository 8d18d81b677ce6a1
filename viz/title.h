/* The first line of a picture's caption. */
#ifndef COVERUP_VIZ_TITLE_H
#define COVERUP_VIZ_TITLE_H

#include "confusion/report/report.h"

/* Appends "one-bit: 3 processes, 2 registers". */
void title_of_report(Text *text, const Report *report);

#endif
