/* Each verdict in words, with all that narrows its claim. headline.h has them in two parts. */
#ifndef COVERUP_SENTENCE_H
#define COVERUP_SENTENCE_H

#include "confusion/report/report.h"

/* Appends the sentence, or for `inconclusive` the reason, which may have several lines. A verdict
 * that has evidence gets its sentence from the referee; until then this only names the verdict. */
void report_sentence(Text *text, const Report *report);

/* The parts of that sentence. None has a full stop but the remarks. Starts as {0}. */
typedef struct {
    Text finding, brief;       /* the same claim at two lengths */
    Text limits, brief_limits; /* what narrows it; each is empty or begins with "; " */
    bool limits_say_more;      /* than their brief form */
    Text remarks;
} Wording;

/* False if the report is inconclusive, or its evidence has not been checked. */
bool report_wording(const Report *report, Wording *wording);
void wording_free(Wording *wording);

void sentence_condition(Text *text, const Report *report, Progress progress); /* its name */

/* What a `holds` shows of progress, to follow "is safe and". Under a bound on operations this is
 * not the condition's name, which would claim more. */
void sentence_progress(Text *text, const Report *report, Progress progress);

/* Why an operation of a report's cycle must come before the next one, as a sentence. */
void sentence_precedence(Text *text, const Report *report, size_t index);

/* "p1's Write of p1.v2", or "p3's Collect at step 7", which counts steps from 1. */
void sentence_operation(Text *text, const Operation *operation);

/* For summary.h. Uses up the wording, whose limits it works out itself. */
void report_set_summary(Report *report, Wording *wording);

/* Begins item `index` of a list in words. Returns false once it has cut a long list short. */
enum { MOST_LISTED = 6 };
bool sentence_begin_item(Text *text, size_t index, size_t count);

#endif
