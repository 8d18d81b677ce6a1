/* A sweep: one candidate, on every combination of some numbers. docs/sweep.md is its manual. */
#ifndef COVERUP_SWEEP_H
#define COVERUP_SWEEP_H

#include "adversary/sweep/findings.h"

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
    Progress question;        /* the sweep's, or else the problem's default */
    uint32_t registers;       /* in force; 0 if the candidate does not load */
    uint32_t format;          /* as in its Automaton, before any run */
    Param *params;            /* one for each swept param, whose axis owns the name */
    char *setting; /* all that the result depends on, as JSON; NULL if it does not load */
    char *name;    /* of its folder; NULL if it does not load */

    bool finished;
    char *mistake; /* the candidate's, which leaves the cell without findings */
    Findings findings;
} Cell;

typedef struct {
    const char *algorithm; /* as the user named it */
    char *name, *source, *plugin_digest;
    Interface interface; /* as in the first cell that loads */
    bool uses_id_values, numbered_ids;
    Warning *warnings;
    size_t warning_count;

    Axis processes, registers, *params;
    size_t param_count;
    Cell *cells;
    size_t cell_count;

    Budget budget; /* the limits of each search */
    size_t check_memory;
    bool shares_memory;   /* the budget's limit on memory is for all workers together */
    const char *question; /* the one condition that --progress asks about, or NULL */
    uint64_t seed;
    uint32_t values, ops; /* as in CheckOptions */
    bool atomic;

    char *folder;
    int lock; /* on the folder, if `locked` */
    bool locked;
    bool temporary;   /* the user named no folder */
    bool one_of_many; /* other processes measure other cells of this folder at the same time */
} Sweep;

void sweep_free(Sweep *sweep);

/* Fails with the first cell's mistake only, since a family's members tend to share one. */
bool sweep_has_no_mistakes(const Sweep *sweep, Error *error);

/* Loads the cell's candidate, from the source as it was when the sweep began. */
Automaton *cell_load(const Sweep *sweep, const Cell *cell, Budget *budget, Error *error);
void cell_describe(Text *text, const Sweep *sweep, const Cell *cell); /* "n = 3, k = 2" */

static inline bool cell_has_findings(const Cell *cell)
{
    return cell->finished && !cell->mistake;
}

#endif
