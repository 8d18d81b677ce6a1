/* A sweep's folder. Each cell has one inside it, with its reports and a list of them, cell.json.
 * The list is written last and holds the whole setting, so a cell is finished exactly when it is
 * there. Nothing else is stored: every finding is read from a report. */
#ifndef COVERUP_SWEEP_STORE_H
#define COVERUP_SWEEP_STORE_H

#include "adversary/sweep/sweep.h"
#include "support/json.h"

/* Makes the folder, or a temporary one for NULL, which store_close removes. */
bool store_open(Sweep *sweep, const char *folder, Error *error);

/* Keeps other runs out of the folder until store_close, except that sweeps which are each
 * `one_of_many` share it. */
bool store_lock(Sweep *sweep, Error *error);
void store_close(const Sweep *sweep);

/* An object with each param's value under its name. */
json_t *json_of_params(const Param *params, size_t count);

/* Sets the cell's `format`, `setting` and `name`. */
void store_identify(const Sweep *sweep, Cell *cell, const Automaton *automaton);

/* The caller releases it. `file` may be "", for the cell's folder. */
char *store_path(const Sweep *sweep, const Cell *cell, const char *file);

/* Marks the cell as finished, with this array of file names or else the candidate's mistake. */
bool store_finish(const Sweep *sweep, const Cell *cell, json_t *reports, const char *mistake,
                  Error *error);

/* Finishes the cell from its folder, replaying each witness, and adds its warnings to the sweep's.
 * If anything there is missing, damaged or about another setting, it fails and leaves the cell as
 * it was. */
bool store_gather(Sweep *sweep, Cell *cell, Error *error);

#endif
