/* A run: steps with the configuration that they lead to, ways to go back, and the search for a loop
 * in it. The construction, the hunt, shrinking and the game all keep their runs here. */
#ifndef COVERUP_MODEL_RUN_H
#define COVERUP_MODEL_RUN_H

#include "confusion/model/configuration.h"

#define NO_REPEAT SIZE_MAX

/* Starts as {0}. */
typedef struct {
    const Configuration *origin; /* where it began: the caller's, or NULL for the initial one */
    Configuration *now;
    Schedule steps;
} Run;

/* Both forget the steps so far. `origin` must stay as it is for as long as the run goes on. */
bool run_start(Run *run, Automaton *automaton, Error *error);
void run_start_at(Run *run, const Configuration *origin);
void run_free(Run *run);

/* As configuration_step, but `judgement` may be NULL. A step that fails is not added. */
bool run_step(Run *run, Step step, Judgement *judgement, Error *error);

static inline Step run_last_step(const Run *run)
{
    return run->steps.steps[run->steps.count - 1];
}

static inline bool run_is_idle(const Run *run, uint32_t process)
{
    return run->now->processes[process].operation == STEP_IDLE;
}

/* The steps from `start` on. It borrows them until the run changes, and must not be freed. */
static inline Schedule run_since(const Run *run, size_t start)
{
    return (Schedule){.steps = run->steps.steps + start, .count = run->steps.count - start};
}

/* All that a step can change: its process, the register if it is an update, and the
 * linearizations. It has no roots. */
typedef struct {
    Step step;
    Process process;
    Value content, linearizations;
} Footprint;

/* Taken before the step it serves run_undo, and taken after it, run_redo. Neither runs any code of
 * the candidate's. */
Footprint run_footprint(const Run *run, Step step);
void run_undo(Run *run, const Footprint *before);
void run_redo(Run *run, const Footprint *after);

/* A point of a run to go back to, or to compare with. Starts as {0}, and may be saved to again. */
typedef struct {
    Configuration *configuration;
    size_t length;  /* in steps */
    uint64_t shape; /* only in a History */
} Checkpoint;

void run_save(const Run *run, Checkpoint *checkpoint);
void run_rewind(Run *run, const Checkpoint *checkpoint);
void checkpoint_free(Checkpoint *checkpoint);

/* Whether the run is back at the checkpoint's configuration, up to renumbering. It is quickest if
 * the state of `moving` is the likeliest to differ. */
bool run_is_back_at(const Run *run, const Checkpoint *checkpoint, uint32_t moving);

/* Checkpoints of one run, in order. Starts as {0}. */
typedef struct {
    Checkpoint *points;
    size_t count, capacity;
} History;

void history_add(History *history, const Run *run);
void history_thin(History *history); /* drops every second checkpoint, but not the first */
void history_free(History *history);

/* The length of the latest checkpoint that the run is back at, or NO_REPEAT. Unless it is NULL,
 * `compared` gets the number of those that a hash could not rule out. */
size_t history_find(const History *history, const Run *run, size_t *compared);

/* The renumbered configuration as one value, for those who compare each step with all before it.
 * Two keys are equal exactly if the steps between them close a loop. */
Value run_key(const Run *run);

/* The steps from `start` on close a loop. Moves `start` back to the first point from which the same
 * loop, rotated, closes too. If the replay fails, `start` stays. */
bool run_find_first_lap(const Run *run, size_t *start, Error *error);

/* Steps that come again and again, whether or not a configuration does. */
typedef struct {
    size_t start;  /* of the first lap */
    size_t length; /* of a lap; 0 if there is none */
} Period;

/* The period that reaches furthest back from the end of the run, though not beyond `since`, among
 * those that fit at least `laps` times. Of several that reach as far, it is the shortest. */
Period run_period(const Run *run, size_t since, size_t laps);

/* The same period, from as early in the run as it fits. */
Period run_extend_period(const Run *run, Period period);

/* The first process that steps in the loop and ends no operation there, or NOBODY. */
uint32_t loop_victim(const Schedule *loop);

#endif
