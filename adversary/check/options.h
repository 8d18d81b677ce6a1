/* What the user asks of the exhaustive check. */
#ifndef COVERUP_CHECK_OPTIONS_H
#define COVERUP_CHECK_OPTIONS_H

#include "confusion/model/progress.h"

/* Each keeps every verdict, and can be switched off. docs/internals/check.md has the arguments. */
typedef enum {
    REDUCTION_SYMMETRY = 1,   /* one state for all renamings of the processes */
    REDUCTION_MERGE = 2,      /* an invocation or a choose goes with the step after it */
    REDUCTION_CACHE = 4,      /* a process's transition is computed once */
    REDUCTION_POSTPONE = 8,   /* a read waits for an update that would change its outcome */
    REDUCTION_LOOKAHEAD = 16, /* states that are about to do the same update, to the same effect */
    REDUCTION_ALL = 31,

    /* These make a witness longer, so they are kept for searches that turn out to be large. */
    REDUCTIONS_FOR_LARGE = REDUCTION_POSTPONE | REDUCTION_LOOKAHEAD,
} Reduction;

/* In processes. Above it only the condition in question is decided. */
enum { CHECK_LARGEST_TABLE = 16 };

enum { CHECK_MOST_VALUES = 1024, CHECK_MOST_OPS = 1000000 };

typedef struct Passes Passes;

/* checkpoint/checkpoint.h does the work of both functions. */
typedef struct {
    /* Is called often with no `stop`, and decides for itself when to save. It is called once with
     * the reason if a limit or an interrupt ends the search. */
    void (*save)(void *context, Passes *passes, const Error *stop);
    /* Is called before the search; may be NULL. */
    bool (*restore)(void *context, Passes *passes, Error *error);
    void *context;
} Checkpoints;

typedef struct {
    Progress progress;
    bool whole_table;    /* also decide the problem's other conditions */
    uint32_t values;     /* arguments are 1 to this; 0 for the candidate's own */
    uint32_t ops;        /* each process runs at most so many operations; 0 for no bound */
    bool atomic;         /* also check that the operations are linearizable */
    uint32_t threads;    /* 0 for one on each CPU; the report does not depend on it */
    unsigned disabled;   /* Reduction bits */
    bool treat_as_large; /* use REDUCTIONS_FOR_LARGE from the start, as tests of them must */
    const Checkpoints *checkpoints; /* may be NULL */
} CheckOptions;

#endif
