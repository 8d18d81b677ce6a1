/* A run that a timeline shows: its steps, the operations that they belong to, and the covering that
 * it is about. */
#ifndef COVERUP_TIMELINE_TRACK_H
#define COVERUP_TIMELINE_TRACK_H

#include "confusion/report/report.h"

#define NO_STEP SIZE_MAX

/* A process is stopped after one step, and its next is an update of the block write. */
typedef struct {
    size_t stop, update; /* both NO_STEP if it has no part in the block write */
} Wait;

typedef struct {
    const Report *report;
    bool is_witness; /* or else the report's verdict says nothing about it */
    Schedule steps;  /* the prefix, the loop, and the loop again, where its erasers may be */
    size_t *erasers; /* by step */
    size_t loop_start, end;

    /* The steps that begin and end the operation that a block write erases, or NO_STEP. */
    size_t erased_start, erased_end;
    bool lost;   /* that operation is the lost Write of the verdict */
    Wait *waits; /* by process */
} Track;

Track track_of_witness(const Report *report);

/* The steps of `start`, and then those of `rest`. */
Track track_of_run(const Report *report, const Schedule *start, const Schedule *rest);

void track_free(Track *track);

/* The invocation of the operation that this step is a part of. */
size_t track_invocation(const Track *track, size_t step);

/* Whether the step lets its process into a critical section. */
bool track_enters(const Track *track, size_t step);

#endif
