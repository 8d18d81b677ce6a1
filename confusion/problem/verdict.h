/* What can be found out about a candidate. docs/verdicts.md says what each verdict means. */
#ifndef COVERUP_PROBLEM_VERDICT_H
#define COVERUP_PROBLEM_VERDICT_H

#include <stdbool.h>

/* In the order of the report formats that brought them. */
typedef enum {
    VERDICT_INCONCLUSIVE,
    VERDICT_STARVATION,
    VERDICT_LOST_WRITE,
    VERDICT_BAD_COLLECT,
    VERDICT_HOLDS,
    VERDICT_DILEMMA,    /* a confusion on all n registers, and no witness */
    VERDICT_NOT_ATOMIC, /* the prefix's operations have no order that the object allows */
    VERDICT_ERROR,      /* the last step of the prefix makes the candidate fail, as in an assert */
    VERDICT_NOT_EXCLUSIVE,
    VERDICT_DEADLOCK,
    VERDICT_BAD_OUTPUT,
} Verdict;

enum { VERDICT_COUNT = VERDICT_BAD_OUTPUT + 1 };

/* The verdict on a step that breaks nothing. */
#define NO_FAULT VERDICT_INCONCLUSIVE

/* Whether its witness goes on for ever. */
static inline bool verdict_has_loop(Verdict verdict)
{
    return verdict == VERDICT_STARVATION || verdict == VERDICT_DEADLOCK;
}

static inline const char *verdict_name(Verdict verdict)
{
    static const char *const names[VERDICT_COUNT] = {
        "inconclusive", "starvation", "lost-write",    "bad-collect", "holds",     "dilemma",
        "not-atomic",   "error",      "not-exclusive", "deadlock",    "bad-output"};

    return names[verdict];
}

#endif
