/* Turns configurations into the page's data, storing each value and local state once. types.js
 * describes the result. Every json_t returned is the caller's, and every one passed is used up. */
#ifndef COVERUP_PAGE_RECORDER_H
#define COVERUP_PAGE_RECORDER_H

#include "confusion/model/configuration.h"
#include "support/json.h"

enum { NOT_RECORDED = -1 };

/* A list without repeats. */
typedef struct {
    json_t *entries, *positions;
    size_t bytes;
} Table;

typedef struct {
    Automaton *automaton;       /* NULL: steps are listed and nothing is replayed */
    const Interface *interface; /* the automaton's, unless there is none */
    Table values, locals, branches;
    json_t *calls; /* the text of each call so far, as `calls` in types.js */
    Error *error;
    bool failed; /* a replay did, with `error`; what was recorded is then of no use */
} Recorder;

Recorder recorder_new(Automaton *automaton, Error *error);
void recorder_free(Recorder *recorder);

/* The entry's position. */
json_int_t table_add(Table *table, json_t *entry);

/* The configuration that the steps lead to. NULL, like every configuration below, stands for one
 * that is not replayed; recording it gives NOT_RECORDED or null. */
Configuration *recorder_reach(Recorder *recorder, const Schedule *steps);

/* False if the step was not replayed. */
bool recorder_step(Recorder *recorder, Configuration *configuration, Step *step);

/* Adds to the `Candidate` of types.js what its problem and its operations are called. */
void record_interface(json_t *candidate, const Interface *interface);

/* Notes the text of a step, if it is a call. */
void record_call(Recorder *recorder, Step step);

json_int_t record_value(Recorder *recorder, Value value);
json_int_t record_content(Recorder *recorder, Value content);
json_int_t record_local(Recorder *recorder, const Configuration *configuration, uint32_t process);
json_t *record_frame(Recorder *recorder, const Configuration *configuration);

/* Unlike text_add_json, it keeps UTF-8 as it is. */
void data_dump(Text *text, const json_t *data);

json_t *data_index(uint32_t index); /* null for NOBODY and NO_REGISTER */

#endif
