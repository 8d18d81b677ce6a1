/* What a configuration holds. model/configuration.h makes one and takes steps in it. */
#ifndef COVERUP_PROBLEM_STATE_H
#define COVERUP_PROBLEM_STATE_H

#include "algorithms/automaton.h"

#define NOBODY UINT32_MAX
#define NO_REGISTER UINT32_MAX

/* All that depends on a process's own steps. Only `state` bears on what it does next; the rest
 * numbers its stamps, and is what the specification remembers. */
typedef struct {
    Value state;
    StepKind operation; /* the invocation of the one that is running, or STEP_IDLE */
    Value operand;      /* its argument, unless it has none and the Problem keeps something here */
    Value completed;    /* what the Problem remembers of the operations that have ended, or None */
    uint64_t writes;    /* how often it has called operation 0 */
    uint64_t tags;
} Process;

typedef struct {
    Automaton *automaton;
    Value *memory;
    Process *processes;
    Value result; /* of the last operation that ended with one */

    /* The ways in which the operations can have taken effect, where the Problem follows them; else
     * None. Unless `exhaustive` is set, it stops following them when they grow too many, and then
     * finds no more faults. */
    Value linearizations;
    bool exhaustive;

    Roots roots;
} Configuration;

#endif
