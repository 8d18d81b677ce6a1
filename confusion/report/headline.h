/* A verdict's words as the front ends show them: one short sentence, and then the rest. */
#ifndef COVERUP_HEADLINE_H
#define COVERUP_HEADLINE_H

#include "confusion/report/report.h"

/* One sentence on one line, with whatever narrows the claim. After "VERDICT: " it makes a line of
 * at most HEADLINE_LENGTH bytes. */
void report_headline(Text *text, const Report *report);

/* All that the headline leaves out, which may be nothing, or several lines. */
void report_details(Text *text, const Report *report);

#endif
