/* Steps and lists of steps. Processes and registers count from 0 here; in text, processes are
 * p1.. and registers r0.. */
#ifndef COVERUP_SCHEDULE_H
#define COVERUP_SCHEDULE_H

#include "confusion/problem/state.h"

typedef struct {
    uint16_t process;
    uint8_t kind;     /* a StepKind */
    bool ends;        /* it ended an operation: noted when the step is taken, and never stored */
    uint32_t operand; /* the register, the option's index, or a call's arguments; else 0 */
} Step;

/* Starts as {0}. */
typedef struct {
    Step *steps;
    size_t count, capacity;
} Schedule;

static inline bool step_is_invocation(Step step)
{
    return step.kind >= STEP_CALL;
}

/* The index in the Interface of the operation that an invocation begins. */
static inline uint32_t step_operation(Step step)
{
    return (uint32_t)step.kind - STEP_CALL;
}

static inline Step step_call(uint32_t process, uint32_t operation, uint32_t operand)
{
    return (Step){(uint16_t)process, (uint8_t)(STEP_CALL + operation), false, operand};
}

/* Whether they are the same step, whatever each has ended. */
static inline bool step_equals(Step a, Step b)
{
    return a.process == b.process && a.kind == b.kind && a.operand == b.operand;
}

void schedule_add(Schedule *schedule, Step step);
void schedule_append(Schedule *schedule, const Step *steps, size_t count);
Schedule schedule_copy(const Schedule *schedule);
void schedule_free(Schedule *schedule);

/* Appends "p1 update r0", "p1 write", "p1 put 3" or "p2 propose(1)". */
void step_format(Text *text, Step step, const Interface *interface);

/* A step for people, without its process: "update A[2]". `register_names` may be NULL. */
void step_describe(Text *text, Step step, const Interface *interface, char *const *register_names);

/* The reverse of step_format. Processes and registers are checked against the limits, not against a
 * candidate. */
bool step_parse(const char *text, size_t length, const Interface *interface, Step *step);

/* The same for a reader that does not know the Interface yet, and so for no call. An invocation
 * sets `problem` to the one that spells it so. No such step is longer than LONGEST_PLAIN_STEP. */
enum { LONGEST_PLAIN_STEP = 31 };
bool step_parse_plain(const char *text, size_t length, Step *step, ProblemKind *problem);

/* Adds the steps that led to a candidate's run-time error to it, folded if they are many. Does
 * nothing to other errors. */
void error_add_steps(Error *error, const Schedule *schedule, const Interface *interface);

#define NOT_HIDDEN SIZE_MAX

/* For each step, the index of the update that erased it, or NOT_HIDDEN. An update is hidden when
 * another process overwrites it before anyone but its writer has read it. The caller releases. */
size_t *schedule_erasers(const Step *steps, size_t count);

#endif
