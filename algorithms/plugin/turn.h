/* One turn of a plug-in: from Values to its structs, through the child, and back. */
#ifndef COVERUP_PLUGIN_TURN_H
#define COVERUP_PLUGIN_TURN_H

#include "algorithms/plugin/host.h"
#include "algorithms/plugin/memo.h"
#include "algorithms/plugin/record.h"

/* A process's state is a list of these. */
enum { PART_RECORD, PART_OPERATION, PART_VALUE, PART_STEP, PART_OPERAND, PART_CONTENT, PART_COUNT };

/* An automaton's `program`. */
typedef struct {
    Automaton *automaton;
    char *shown, *path; /* as the user gave it, and for dlopen */
    Description description;
    bool exact; /* it declares no stamps */
    Host host;
    Reader reader;
    Ranks stamps;
    Memo memo;
    Naming namings[MAX_CALLS];
    uint64_t turns; /* seeds the disguises */
} Plugin;

/* Starts the child. The first one gives the description. */
bool plugin_connect(Plugin *plugin, const Setup *setup, Error *error);

/* Takes a turn that `stamps` has ranked: plainly into `results[0]`, and if `count` is 2 in the
 * disguise into `results[1]`. An ERROR_CANDIDATE reads on from "the plug-in". It does not collect
 * the heap. */
bool turn_take(Plugin *plugin, const Transition *before, size_t count, unsigned disguise,
               Transition *results, Error *error);

/* Whether the transition is a turn of `collect`. */
bool turn_is_collecting(const Transition *before);

/* A record of zeros, as states and registers begin. */
Value blank_record(Plugin *plugin, const Layout *layout);
Value idle_state(Heap *heap, Value record);

#endif
