/* Hides a victim behind a team: each of its updates is covered first, and erased before anyone else
 * reads it. If it never finishes it starves, and if it does its Write may be lost. */
#ifndef COVERUP_HUNT_HIDE_H
#define COVERUP_HUNT_HIDE_H

#include "adversary/hunt/moves.h"

typedef struct {
    uint32_t victim;
    Team team;
    uint32_t depth;    /* so many updates are covered at once, and erased in one block write */
    bool reads_back;   /* the victim reads its own updates before they are erased */
    uint32_t attempts; /* plans that the team tries for each register */
    uint32_t misses;   /* so many updates may go uncovered before the trial is given up */
    uint32_t laps;
} Hiding;

void hide_victim(Trial *trial, const Hiding *hiding);

/* Covers as much as the team can of all that the victim's operation will still write, lets it
 * finish, and probes for a loss. All of that is taken back unless the run is unsafe. */
void cover_whole_operation(Trial *trial, const Hiding *hiding);

#endif
