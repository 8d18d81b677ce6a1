/* The JSON text of a report, parsed within bounds on memory.
 *
 * jansson spends 90 bytes on a short string, and a report can have 25 million steps. So each run
 * of steps in an array is lifted out first, and leaves one placeholder for jansson to see. */
#ifndef COVERUP_REPORT_DOCUMENT_H
#define COVERUP_REPORT_DOCUMENT_H

#include "confusion/model/schedule.h"

#include <jansson.h>

/* These limit all that is neither a step nor white space. The stages at n = 1024 have 3.7 million
 * values. */
enum { MAX_REPORT_VALUES = 1 << 22, MAX_REPORT_OTHER_BYTES = 1 << 27 };

typedef struct {
    size_t first, count; /* in the document's steps */
    bool named;          /* has a write or a collect */
    bool anonymous;      /* has a put or a get */
} StepRun;

typedef struct {
    json_t *root;
    Schedule steps;
    StepRun *runs;
    size_t run_count, run_capacity;
} Document;

/* `text` is normalized. Errors have the line and column in it. Free the document either way. */
bool document_parse(Document *document, const char *path, const Text *text, Error *error);
void document_free(Document *document);

/* The steps that an element of an array stands for, or NULL if it is no placeholder. */
const StepRun *document_run(const Document *document, const json_t *element);

/* Notes in the run which kind of invocation the step is, if any. As step_parse_plain otherwise. */
bool step_run_parse(StepRun *run, const char *text, size_t length, Step *step);

#endif
