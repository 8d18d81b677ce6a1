/* What the public functions share. */
#ifndef COVERUP_LIBRARY_CALL_H
#define COVERUP_LIBRARY_CALL_H

#include "confusion/report/story.h"
#include "library/coverup.h"

/* All that is needed to load it again. Each call has an automaton of its own, since a heap belongs
 * to one thread, an attack may change the ids, and a failed allocation leaves both unusable. */
struct CoverupCandidate {
    Report identity;
    char *plugin; /* its path, or NULL */
    bool ids_fixed;
    char *problem;
    char **warnings; /* as text, one for each of the identity's */
};

struct CoverupReport {
    Report report;
    Story story;
    char *plugin, *summary, *headline;
    char **warnings;
};

/* Runs `body` under a memory guard, and hands its result or its error to the user. */
void *call_guarded(void *(*body)(const void *arguments, Error *error), const void *arguments,
                   CoverupError *error);

/* Starts a budget. `options` may be NULL. */
bool call_budget(const CoverupOptions *options, Budget *budget, Error *error);

/* Fails if the argument is NULL. */
bool call_requires(const void *argument, const char *name, Error *error);

/* A printable line, with any hint below it, for each of the report's warnings. */
char **warnings_as_text(const Report *identity);
void warnings_text_free(char **lines, const Report *identity); /* accepts NULL */

Automaton *candidate_open(const CoverupCandidate *candidate, Budget *budget, Error *error);

#endif
