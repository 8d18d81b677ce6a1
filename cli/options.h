/* The options that commands share, and the candidate and budget that they describe. */
#ifndef COVERUP_OPTIONS_H
#define COVERUP_OPTIONS_H

#include "cli/command.h"
#include "confusion/model/progress.h"

extern const Option option_processes, option_registers, option_define, option_ids;
extern const Option option_max_steps, option_max_memory, option_timeout;
extern const Option option_progress, option_json, option_seed, option_values;
extern const Option option_ops, option_atomic, option_strict, option_jobs, option_python;

#define SETUP_OPTIONS                                                                              \
    &option_processes, &option_registers, &option_define, &option_ids, &option_strict
#define BUDGET_OPTIONS &option_max_steps, &option_max_memory, &option_timeout

/* Starts a budget from BUDGET_OPTIONS that also heeds Ctrl-C and shows progress. Memory defaults to
 * budget_default_memory. */
bool options_budget(const Arguments *arguments, Budget *budget, Error *error);

/* Prints those warnings on the source at `path` that have not been printed yet. Under --strict they
 * are errors, and it fails. */
bool options_warn(const Arguments *arguments, const char *path, const Warning *warnings,
                  size_t count, Error *error);

/* The same for all that the first operand's automaton has so far. A run may add to them. */
bool options_warn_of(const Arguments *arguments, const Automaton *automaton, Error *error);

/* Loads the first operand as SETUP_OPTIONS say, and prints its warnings. */
Automaton *options_candidate(const Arguments *arguments, uint32_t default_processes, Budget *budget,
                             Error *error);

/* The same from this text, with the operand only as its name; or as above if `source` is NULL. */
Automaton *options_candidate_from(const Arguments *arguments, const char *source,
                                  uint32_t default_processes, Budget *budget, Error *error);

/* Every -D. Free them either way. */
bool options_params(const Arguments *arguments, Param **list, size_t *count, Error *error);

/* --values, or 0. options_candidate reads it too, for a command that has the option. */
bool options_values(const Arguments *arguments, uint32_t *values, Error *error);

/* --jobs, which defaults to the number of usable CPUs. */
bool options_jobs(const Arguments *arguments, uint32_t *jobs, Error *error);

/* --seed, which defaults to 1. */
bool options_seed(const Arguments *arguments, uint64_t *seed, Error *error);

/* --progress, which defaults to the problem's condition. */
bool options_progress(const Arguments *arguments, const Interface *interface, Progress *progress,
                      Error *error);

#endif
