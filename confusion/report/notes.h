/* What the steps of a witness saw and stored, and where they are in the source. The referee notes
 * this as it replays, so that showing a witness costs no second replay. */
#ifndef COVERUP_REPORT_NOTES_H
#define COVERUP_REPORT_NOTES_H

#include "confusion/model/configuration.h"

/* Only so many steps are noted: at the end of the prefix, and at each end of the loop. */
enum { NOTED_STEPS = 500 };

typedef struct {
    size_t step;   /* its index in the prefix followed by the loop */
    uint32_t line; /* 0 if there is none */
    char *value;   /* "sees 3", "stores 4; returns 4", or "" */
} StepNote;

/* Starts as {0}. */
typedef struct {
    StepNote *items;
    size_t count, capacity;
    size_t prefix, loop; /* the witness's lengths */
    size_t taken;
    StepKind operation; /* of the step at hand */
} Notes;

/* Forgets the earlier notes, for a replay of a witness with these lengths. */
void notes_begin(Notes *notes, size_t prefix, size_t loop);
void notes_free(Notes *notes);

/* For each step of the replay, in order. The step may be one that cannot be taken, and the second
 * call is left out if it fails. Both accept NULL. */
void notes_before_step(Notes *notes, const Configuration *before, Step step);
void notes_after_step(Notes *notes, const Configuration *after, Step step);

const StepNote *notes_find(const Notes *notes, size_t step); /* or NULL */

/* Appends a line of the source, without its indent, and cut at `limit` bytes. False if there is no
 * such line, or no source. */
bool source_add_line(Text *text, const char *source, uint32_t number, size_t limit);

/* "sees 1 | 2" or "stores 3", for a read, a snapshot or an update that had this value. */
void step_add_value(Text *text, Automaton *automaton, Step step, Value value);

#endif
