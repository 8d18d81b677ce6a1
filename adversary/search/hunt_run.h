/* The run that one trial of the hunt builds, step by step.
 *
 * Every step is judged, so any move may find a wrong Collect. Once a run has stopped, for a
 * witness, an error or a spent allowance, steps are refused and nothing is taken back. So a move
 * only tells whether it went as asked, and the hunt reads the outcome afterwards. */
#ifndef COVERUP_HUNT_RUN_H
#define COVERUP_HUNT_RUN_H

#include "algorithms/support/random.h"
#include "confusion/configuration.h"
#include "confusion/report.h"

/* What a process does wherever the scheduler has a say. */
typedef struct {
    uint32_t collects; /* of four invocations, so many are Collects */
    bool must_starve;  /* a step that would end its operation is refused */
} Habit;

/* A point of the run to come back to, or to compare with. */
typedef struct {
    Configuration *configuration;
    size_t length;
    uint64_t shape;
} Mark;

typedef struct {
    Automaton *automaton;
    Progress progress;
    Error *error;

    Configuration *now;
    Schedule steps;
    Habit *habits;
    Random dice;        /* for moves and choices; the same state gives the same move again */
    bool first_options; /* a choose takes its first option, not a random one */
    bool equal_puts;    /* each process puts one value again and again, so that loops can close */
    uint32_t patience;  /* the steps of one move */
    uint64_t deadline;  /* in effort */

    Mark *laps;
    size_t lap_count, lap_capacity;

    bool failed;     /* see `error` */
    Verdict verdict; /* inconclusive until a witness is found; then `steps` is that witness */
    uint32_t victim;
    size_t loop_start;
} Run;

/* A measure of time spent that depends on no clock: about one unit for each local instruction. */
uint64_t search_effort(const Automaton *automaton);

/* Starts again from the initial configuration, with every habit reset. */
bool run_restart(Run *run);
void run_free(Run *run);

bool run_stopped(const Run *run);
uint32_t run_roll(Run *run, uint32_t bound);
bool run_is_idle(const Run *run, uint32_t process);

/* False if the step was refused, or the run has stopped. */
bool run_take(Run *run, Step step);
bool run_step(Run *run, uint32_t process); /* its next one, by its habit and the dice */

/* Takes the option of a pending choose that leads straight to covering `target`, if one does. */
bool run_choose_towards(Run *run, uint32_t process, uint32_t target);

Mark run_mark(const Run *run);
void run_return(Run *run, const Mark *mark);
void mark_free(Mark *mark);

/* Ends a lap. True if an earlier lap ended in the same configuration, up to renumbering; the run
 * then has its witness if the steps in between break the progress condition. */
bool run_repeats(Run *run);
void run_forget_laps(Run *run);

/* The first process that steps in the loop and ends no operation there, or NOBODY. */
uint32_t loop_victim(const Schedule *loop);

#endif
