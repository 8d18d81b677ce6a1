/* The hunt's large moves. Each keeps to the trial's limit, and tells if it went as asked. */
#ifndef COVERUP_HUNT_MOVES_H
#define COVERUP_HUNT_MOVES_H

#include "adversary/hunt/trial.h"

/* Some processes. It does not own its array. */
typedef struct {
    uint32_t *members;
    uint32_t count;
} Team;

uint32_t team_pick(Trial *trial, Team team); /* it has a member */
void team_shuffle(Trial *trial, Team team);

/* A member other than `except` that covers the register, or NOBODY. */
uint32_t team_coverer(const Trial *trial, Team team, uint32_t target, uint32_t except);

/* A number from 1 to `most`, as likely to have few digits as many. */
uint32_t draw_size(Trial *trial, uint32_t most);

bool move_finish(Trial *trial, uint32_t process);  /* ends its operation, if it is in one */
bool move_operate(Trial *trial, uint32_t process); /* likewise, but an idle one first starts one */
bool move_observe(Trial *trial, uint32_t process); /* finishes, and runs one with a result */

/* Runs the process alone until it covers some register, but not past the end of an operation. */
bool move_to_update(Trial *trial, uint32_t process);

/* Runs the process alone until it covers `target`, through a few operations if need be. */
bool move_to_register(Trial *trial, uint32_t process, uint32_t target);

/* The helpers cover different registers, with what they know now. Then the leader
 * runs to `target`, and they write behind it. So it meets contention and loses copies, which drives
 * it to registers that it never needs alone. */
bool move_with_contention(Trial *trial, uint32_t leader, Team helpers, uint32_t target);

/* The writer's next update is read by the observers, and then erased by the eraser. */
bool move_show_and_erase(Trial *trial, uint32_t writer, Team observers, uint32_t eraser);

/* Every member that covers a register writes it. */
void move_block_write(Trial *trial, Team team);

/* Members of the team make one random move. */
void move_at_random(Trial *trial, Team team);

/* Tries a block write and an operation with a result, and takes them back unless that is wrong. */
void probe_for_loss(Trial *trial, uint32_t writer);

#endif
