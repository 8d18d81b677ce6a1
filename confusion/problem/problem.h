/* All that differs between a memory, a stable set, a lock, a task and an object. Searches, figures
 * and front ends ask this table, and never which problem they have.
 * docs/internals/adding-a-problem.md is the recipe for another. */
#ifndef COVERUP_PROBLEM_H
#define COVERUP_PROBLEM_H

#include "confusion/problem/state.h"
#include "confusion/problem/verdict.h"

/* The specification's view of a step. Only a step that ends an operation can be at fault. */
typedef struct {
    Verdict fault;      /* or NO_FAULT */
    uint32_t victim;    /* whose Write was lost; for any other fault, who took the step */
    Value value;        /* the lost value, the offending part of the result, or an objection */
    const char *reason; /* for a bad Collect, ends the sentence "it returned VALUE, which ..." */
} Judgement;

typedef struct {
    const char *name; /* in a report */
    uint32_t format;  /* the oldest report format that knows it */
    Verdict unsafe;   /* what an unsafe run is called, as a rule */

    const char *safety;  /* what safety is called: "mutual exclusion" */
    const char *holding; /* what is said of a safe candidate: "keeps mutual exclusion" */
    const char *promise; /* the same in plain sentences, for a newcomer; may be NULL */
    const char
        *held; /* where a process is from the end of operation 0 to its next call; may be NULL */
    const char *progress; /* the condition that is asked by default */
    OperationSet counted; /* the operations that a bound on operations counts */

    /* Nobody crashes, so a loop counts only if all who must step do. The conditions are (1,n),
     * deadlock-freedom, and (n,n), starvation-freedom. */
    bool fair;

    bool in_paper;      /* it has Writes and Collects, and so the confusions and bounds of the paper
                           apply */
    bool may_be_atomic; /* atomicity is a further question that may be asked */
    bool ever_new_values; /* its processes are meant to bring new arguments without end */

    /* Renaming the processes in a run changes no judgement. */
    bool treats_all_alike;

    /* A run that is wrong stays wrong if an invocation in it comes later, but still before the next
     * step of its process. */
    bool late_calls_are_stricter;

    /* These read and write only the `operation`, `operand` and `completed` of the processes, and
     * the `linearizations`. They fail as the automaton does, and never collect the heap. `start`
     * and `begin` may be NULL. When `begin` or `end` is called, the process has its `operation` and
     * its `operand`. */
    bool (*start)(Configuration *configuration, Error *error);
    bool (*begin)(Configuration *configuration, uint32_t process, Error *error);
    bool (*end)(Configuration *configuration, uint32_t process, Value result, Judgement *judgement,
                Error *error);

    /* For ledger.h, which has a form of its own if they are NULL: the three fields of all processes
     * as one value that leaves out what no verdict depends on, and back. */
    Value (*pack)(const Configuration *configuration);
    void (*unpack)(Configuration *configuration, Value packed);
} Problem;

extern const Problem memory_problem, stable_set_problem, lock_problem, task_problem, object_problem;

extern const Problem *const problems[PROBLEM_COUNT];

static inline const Problem *problem_of(const Interface *interface)
{
    return problems[interface->problem];
}

/* The operations that a process may call now. There are none if it is busy, or has finished. */
OperationSet problem_calls(const Automaton *automaton, uint32_t process, Pending pending);

/* Whether a loop in which this process takes no step is unfair. */
bool problem_must_step(const Interface *interface, Pending pending);

/* Tell the specification of an invocation, and of a return. */
bool problem_begin(Configuration *configuration, uint32_t process, StepKind operation,
                   Value argument, Error *error);
bool problem_end(Configuration *configuration, uint32_t process, Value result, Judgement *judgement,
                 Error *error);

#endif
