/* A report in words, on standard output. */
#ifndef COVERUP_TELL_H
#define COVERUP_TELL_H

#include "confusion/report/story.h"

/* One line: the candidate, n, m, its parameters, its problem and functions, and the ids where they
 * matter. */
void tell_candidate(const Report *report);

/* A line for each stage of the proof. */
void tell_story(const Story *story, const Report *report);

/* The verdict in one sentence, and its details below. Its evidence has been refereed. */
void tell_claim(const Report *report);

/* The same, after the verdict's name. */
void tell_sentence(const Report *report);

/* The same, and then any witness as a table. */
void tell_verdict(const Report *report);

/* All that a command says of its result: the above, and what a check covered. */
void tell_outcome(const Story *story, const Report *report);

#endif
