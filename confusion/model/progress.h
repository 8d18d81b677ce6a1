/* (L,K)-freedom: when at most K processes run for ever, at least L of them, or all if they are
 * fewer, complete operations for ever. Where loops must be fair, (1,n) is deadlock-freedom and
 * (n,n) is starvation-freedom, and there are no others. */
#ifndef COVERUP_PROGRESS_H
#define COVERUP_PROGRESS_H

#include "confusion/model/configuration.h"

/* 1 <= L <= K <= n, or (0,0) for no condition at all. */
typedef struct {
    uint32_t finishers; /* L */
    uint32_t runners;   /* K */
} Progress;

/* of:K, lf:K, wf, L,K or none, or a name as progress_name gives it. A number above n means n. NULL
 * is the problem's default. Fails if the condition does not fit the problem. */
bool progress_parse(const char *name, const Interface *interface, Progress *progress, Error *error);

/* Whether it is one of the problem's conditions, or none. */
bool progress_fits(Progress progress, const Interface *interface);

/* "2-obstruction-free", "lock-free", "(2,3)-free", "deadlock-free". */
void progress_name(Text *text, Progress progress, const Interface *interface);

/* How many processes step in a loop, and how many end an operation there, by its `ends` marks. */
Progress loop_activity(const Schedule *loop);

/* Whether a run with this activity breaks the condition. */
bool progress_broken_by(Progress progress, Progress activity);

/* A process that must step but takes none in the loop, or NOBODY if the loop is fair. The
 * configuration is any one within the loop. */
uint32_t loop_neglected(const Configuration *configuration, const Schedule *loop);

/* What a loop that breaks a condition is called: a deadlock or a starvation. */
Verdict loop_verdict(const Interface *interface, const Schedule *loop);

#endif
