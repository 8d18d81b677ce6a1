/* Who takes part in a trial, and what has happened before it. `number` counts the trials of one
 * kind. The odds in these functions and in the kinds are part of what a seed means. */
#ifndef COVERUP_HUNT_LINEUP_H
#define COVERUP_HUNT_LINEUP_H

#include "adversary/hunt/moves.h"

enum {
    PLAIN_TRIALS = 2,      /* the first ones of a kind have no opening, and draw little */
    MOST_WRITES = 256,     /* in a row, for a fault that shows only once a counter is large */
    MOST_NEWCOMERS = 4,    /* whose update only some see; with more, the right mix gets too rare */
    MOVES_PER_PROCESS = 4, /* random ones: enough for an operation and a cover */
};

/* Every process, in the trial's order: the victim, its team, and then those that stand by. */
typedef struct {
    Team all, runners, team, bystanders;
} Lineup;

static inline uint32_t least(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

/* Odds other than "never". */
static inline uint32_t draw_odds(Trial *trial)
{
    return 1 + trial_draw(trial, ALWAYS);
}

/* The victim, and then those after it, going round. */
Lineup lineup_in_order(const Trial *trial, uint32_t victim, uint32_t runners);

/* Draws the order, and the policies. */
Lineup lineup_new(Trial *trial, uint32_t runners, uint64_t number);

/* Draws up to L runners, all but one of whom may finish operations, or now and then up to K. */
Lineup lineup_for_loop(Trial *trial, uint64_t number);
void lineup_free(Lineup *lineup);

/* Half of the time, as many processes run as are allowed. */
uint32_t draw_runners(Trial *trial, uint32_t most, uint64_t number);

/* Plays what happens before the trial proper. The bystanders then crash wherever they are, or join
 * the runners if they must step. */
void open_trial(Trial *trial, Lineup *lineup, uint64_t number);

/* A bystander's update is seen by some runners only, often by the victim alone, and erased. */
void show_update_to_some(Trial *trial, const Lineup *lineup);

/* Fewer than L may finish in the loop, so the rest of a larger team has to starve as well. */
void limit_finishers(Trial *trial, const Lineup *lineup);

#endif
