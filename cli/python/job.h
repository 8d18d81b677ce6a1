/* What the driver is asked to run: the candidate, and some schedules. driver.py has the format. */
#ifndef COVERUP_PYTHON_JOB_H
#define COVERUP_PYTHON_JOB_H

#include "confusion/model/configuration.h"
#include "confusion/report/report.h"

#include <stdio.h>

enum {
    SAMPLED_SCHEDULES = 40,
    LONGEST_COMPARED = 1 << 16, /* bytes of a value's text */
    STEP_SECONDS = 10,          /* of processor time, for Python to come to the next step */
};

typedef struct {
    FILE *file;
    /* The witness's, which may be empty, and then the sample. The last step of each may fail. */
    Schedule schedules[1 + SAMPLED_SCHEDULES];
    bool witness_cut; /* it is too long to be run whole */
} Job;

/* Starts as {0}. Free it even after a failure. */
bool job_write(Job *job, Automaton *automaton, const Report *report, uint64_t seed, Error *error);
void job_free(Job *job);

/* "allowed" or "Specification", if the problem may have one in the file. Otherwise NULL. */
const char *judge_name(const Interface *interface);

/* The container's items in sorted order, as a list. */
Value sorted_items(Heap *heap, Value container);

#endif
