/* What attack and check hand over: the folder that -o names, and the words on the terminal. */
#ifndef COVERUP_RESULTS_H
#define COVERUP_RESULTS_H

#include "cli/command.h"
#include "confusion/report/story.h"

extern const Option option_folder;

/* Whether the report has somewhere to go besides the words on the terminal. */
bool results_wanted(const Arguments *arguments);

/* If -o was given, makes the folder, locks it, and sees that the results can go there. For before
 * the work. A second call does no harm. */
bool results_prepare(const Arguments *arguments, Error *error);

/* Prints the warnings that the search has raised, and fails there under --strict. If -o was given,
 * writes the report, the pictures and the page. Then prints the outcome, in words or as --json
 * asks, even if the files failed. */
bool results_deliver(const Arguments *arguments, Automaton *automaton, const Report *report,
                     const Story *story, Error *error);

#endif
