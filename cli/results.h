/* The folder of results that -o names. */
#ifndef COVERUP_RESULTS_H
#define COVERUP_RESULTS_H

#include "cli/command.h"
#include "confusion/story.h"

extern const Option option_folder;

/* If -o was given, makes the folder and sees that the results can go there. For before the work. */
bool results_prepare(const Arguments *arguments, Error *error);

/* If -o was given, writes the report, each stage's graph, the timeline and the page. */
bool results_write(const Arguments *arguments, Automaton *automaton, const Report *report,
                   const Story *story, Error *error);

/* Says what results_write has written. */
void results_tell(const Arguments *arguments, const Report *report);

#endif
