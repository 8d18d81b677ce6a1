/* The run that one trial of the hunt builds, step by step.
 *
 * Every step is judged, so any move may find an unsafe run. Once a trial has stopped, for a
 * witness, an error or a spent allowance, steps are refused and nothing is taken back. So a move
 * only tells whether it went as asked, and the hunt reads the outcome afterwards. */
#ifndef COVERUP_HUNT_TRIAL_H
#define COVERUP_HUNT_TRIAL_H

#include "adversary/laps.h"
#include "support/random.h"

/* What it costs to renumber a state or a register, in local instructions. */
enum { WORK_PER_PART_COMPARED = 40 };

/* Odds are counted in quarters. */
enum { ALWAYS = 4 };

/* What a process does wherever the scheduler has a say. */
typedef struct {
    uint32_t observes; /* the odds that it calls an operation with a result, such as a Collect */
    bool must_starve;  /* a step that would end its operation is refused */
} Policy;

/* For how long all of a process's updates were erased before anybody read them. */
typedef struct {
    uint32_t victim;
    uint64_t steps;      /* its own, within one operation */
    uint64_t operations; /* that others ended meanwhile */
} HiddenSpan;

typedef struct {
    Automaton *automaton;
    Progress progress;
    Error *error;

    Run run;
    Policy *policies;
    Random random;       /* for moves and choices; the same state gives the same move again */
    bool first_options;  /* a choose takes its first option, not a random one */
    bool equal_puts;     /* each process puts one value again and again, so that loops can close */
    uint32_t move_limit; /* the steps of one move */
    uint64_t deadline;   /* in effort */

    History laps; /* where some of the laps ended, evenly spaced */
    uint64_t laps_run, lap_spacing;

    bool failed;     /* see `error` */
    Verdict verdict; /* inconclusive until a witness is found; then `run` is that witness */
    uint32_t victim;
    size_t loop_start;
    Growth growth; /* if the loop rests on the lap proof */

    /* The searches beside the hunt keep these across their trials. */
    LapAttempts block_attempts;
    uint64_t configurations; /* between block writes */
    uint64_t states;         /* of the largest exhaustive search */
    HiddenSpan longest_hidden;
} Trial;

/* Starts again from the initial configuration, with every policy reset. */
bool trial_restart(Trial *trial);
void trial_free(Trial *trial);

bool trial_stopped(const Trial *trial);
uint32_t trial_draw(Trial *trial, uint32_t bound);
bool trial_once_in(Trial *trial, uint32_t times); /* true with that probability */
bool trial_toss(Trial *trial);                    /* true half of the time */

/* False if the step was refused, or the trial has stopped. */
bool trial_take(Trial *trial, Step step);
bool trial_step(Trial *trial, uint32_t process); /* its next one, by its policy and the random */

/* The idle process calls an operation with a result, or any if it has no other. */
bool trial_observe(Trial *trial, uint32_t process);

/* Takes the option of a pending choose that leads straight to covering `target`, if one does. */
bool trial_choose_towards(Trial *trial, uint32_t process, uint32_t target);

Checkpoint trial_save(const Trial *trial);
void trial_rewind(Trial *trial, const Checkpoint *checkpoint); /* unless the trial has stopped */

/* The run is back where it was after `start` steps. If those since then are a fair loop that breaks
 * the progress condition, the trial has its witness. A process that is waiting joins the loop if it
 * must step, or is `wanted`, which may be NOBODY. */
void trial_close_loop(Trial *trial, size_t start, uint32_t wanted);

/* Whether the loop would be a witness if it went on for ever from here. */
bool trial_breaks_progress(const Trial *trial, const Schedule *loop);

/* Ends a lap. True if an earlier lap ended in the same configuration, up to renumbering; the trial
 * then has its witness if the steps in between break the progress condition. */
bool trial_repeats(Trial *trial);
void trial_forget_laps(Trial *trial);

/* The period of the last steps, if they have repeated a few times and would break the progress
 * condition by going on for ever. Otherwise its length is 0. */
Period trial_open_loop(const Trial *trial);

/* Makes a witness that was found in another way the trial's own. Its `now` is then of no use. */
void trial_adopt(Trial *trial, Verdict verdict, const Witness *witness);

/* A copy of the witness that the trial has found. */
Witness trial_witness(const Trial *trial);

#endif
