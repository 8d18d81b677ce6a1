/* The walkthrough: one HTML file that shows recorded data. */
#ifndef COVERUP_PAGE_H
#define COVERUP_PAGE_H

#include "confusion/story.h"

/* Up to this many processes the page wants a detailed story, and shows every step. */
enum { PAGE_MAX_DETAILED_PROCESSES = 12 };

/* Replays the story and any witness on the automaton, to record what the page shows. The story may
 * be empty, as after a check or a hunt, and the report may be inconclusive or `holds`. If the
 * budget stops the replay, the page does without recorded values and says so. */
bool page_write(Automaton *automaton, const Report *report, const Story *story, Text *html,
                Error *error);

#endif
