/* A sweep: one candidate, on every combination of some numbers. docs/sweep.md is its manual. */
#ifndef COVERUP_SWEEP_H
#define COVERUP_SWEEP_H

#include "cli/command.h"
#include "cli/sweep/findings.h"

enum { MAX_CELLS = 100000 };

/* The values that one number takes, in the order given. */
typedef struct {
    char *name; /* a param's; NULL for n and m */
    int64_t *values;
    size_t count, capacity;
} Axis;

typedef struct {
    uint32_t processes;
    uint32_t asked_registers; /* by -m, or 0 */
    Progress question;        /* if the sweep has one */
    uint32_t registers;       /* in force; 0 if the candidate does not load */
    Param *params;            /* one for each swept param, whose axis owns the name */
    char *setting;            /* all that the result depends on, as JSON; NULL likewise */
    char *name;               /* of its folder; NULL likewise */

    bool finished;
    char *mistake; /* the candidate's, which leaves the cell without findings */
    Findings findings;
} Cell;

typedef struct {
    const char *algorithm; /* as the user named it */
    char *name, *source, *plugin_digest;
    bool stable_set, uses_id_values;

    Axis processes, registers, *params;
    size_t param_count;
    Cell *cells;
    size_t cell_count;

    Budget budget; /* the limits of each search */
    size_t check_memory;
    const char *question; /* the one condition that --progress asks about, or NULL */
    uint64_t seed;
    uint32_t values;

    char *folder;
    bool temporary; /* the user named no folder */
} Sweep;

/* plan.c: the axes that -n, -m and -D give, and a cell for each combination. Needs the other
 * settings. Fails if the candidate loads in no cell. */
bool sweep_plan(Sweep *sweep, const Arguments *arguments, Error *error);
void sweep_free(Sweep *sweep);

/* plan.c: the cell's candidate, from the source as it was when the sweep began. */
Automaton *cell_load(const Sweep *sweep, const Cell *cell, Budget *budget, Error *error);
void cell_describe(Text *text, const Sweep *sweep, const Cell *cell); /* "n = 3, k = 2" */

/* measure.c: runs the cell's searches, and leaves their reports in its folder. */
bool cell_measure(const Sweep *sweep, const Cell *cell, Error *error);

/* workers.c: finishes every cell, from its folder or else in one of `jobs` processes. */
bool sweep_work(Sweep *sweep, uint32_t jobs, Error *error);

/* script.c: prints a shell command for each cell. */
bool sweep_print_commands(const Sweep *sweep, const Arguments *arguments, Error *error);

#endif
