/* A candidate's operations: their names, their arguments, and who may call which one when. It is
 * plain data, so that a report can hold it without an automaton. */
#ifndef COVERUP_INTERFACE_H
#define COVERUP_INTERFACE_H

#include "support/limits.h"
#include "support/text.h"

/* Indexes the table of confusion/problem/problem.c. Searches, figures and front ends never test
 * it. */
typedef enum {
    PROBLEM_MEMORY,
    PROBLEM_STABLE_SET,
    PROBLEM_LOCK,   /* operation 0 enters the critical section, and operation 1 leaves it */
    PROBLEM_TASK,   /* one operation, which each process calls at most once */
    PROBLEM_OBJECT, /* any operations, which must be linearizable */
    PROBLEM_COUNT,
} ProblemKind;

/* Bit i stands for operation i. */
typedef uint32_t OperationSet;
#define ALL_OPERATIONS UINT32_MAX

typedef struct {
    char *function;    /* as the file calls it */
    char *name;        /* in a sentence: a memory's are Write and Collect, whatever the file says */
    uint32_t arity;    /* at most MAX_ARGUMENTS */
    bool new_argument; /* each call gets a new Write value, which is no part of the step */
    bool has_result;   /* that the specification looks at */
    bool same_for_all; /* its method in the Specification cannot tell who calls it */
    OperationSet next; /* what its caller may call once it has ended */
    bool *callers;     /* for each process, whether it may call this; NULL if all may */
} Signature;

/* It owns what it points to. Starts as {0}. */
typedef struct {
    ProblemKind problem;
    char *title; /* "memory", "stable set", "lock", "consensus", "task", "counter", ... */
    uint32_t processes;
    Signature operations[MAX_OPERATIONS];
    uint32_t operation_count;
    OperationSet first; /* what a process may call at the start */

    /* An argument is one of the listed values or, if none are listed, a number from 1. */
    char **values;        /* printed, and all different; NULL if the file lists none */
    uint32_t value_count; /* how many are listed, or the greatest number */
    bool values_fixed;    /* by the file or the user, so that no proof may go beyond them */
} Interface;

enum { DEFAULT_VALUES = 2 };

/* Drops the operations, and starts a problem that has none yet. The values stay. */
void interface_begin(Interface *interface, ProblemKind problem, const char *title);

/* Adds an operation that anyone may call first, and that any operation may follow. It is named as
 * its function is. */
Signature *interface_add(Interface *interface, const char *function, uint32_t arity,
                         bool has_result);

/* interface_begin and both operations, for PROBLEM_MEMORY or PROBLEM_STABLE_SET. */
void interface_of_memory(Interface *interface, ProblemKind problem, const char *write,
                         const char *collect);

void interface_assign(Interface *to, const Interface *from);
void interface_free(Interface *interface);

static inline OperationSet interface_all(const Interface *interface)
{
    return ((OperationSet)1 << interface->operation_count) - 1;
}

/* The operations that `callers` leaves to this process. */
OperationSet interface_callable(const Interface *interface, uint32_t process);

bool interface_restricts_callers(const Interface *interface);

/* Whether some operation takes an argument that the adversary picks. */
bool interface_takes_values(const Interface *interface);

/* How many values the user asked for, or 0. */
static inline uint32_t interface_chosen_values(const Interface *interface)
{
    return interface->values_fixed && !interface->values ? interface->value_count : 0;
}

/* The first line of output names these: "a lock, with lock and unlock". */
void interface_describe(Text *text, const Interface *interface);

/* A call's arguments are packed into its step's operand, in fields of equal width, the first
 * lowest. A field holds the index of a listed value, or else the number itself. */
static inline uint32_t signature_fields(const Signature *signature)
{
    return signature->new_argument ? 0 : signature->arity;
}

uint32_t call_field(const Signature *signature, uint32_t operand, uint32_t position);
uint32_t call_pack(const Signature *signature, const uint32_t *fields);
uint32_t call_greatest_field(const Signature *signature);

/* The ways to call an operation with the interface's values: how many there are, which is at
 * least 1, and the operand of each. */
uint32_t call_count(const Interface *interface, uint32_t operation);
uint32_t call_operand(const Interface *interface, uint32_t operation, uint32_t way);

/* Whether each field names one of the values. Unless they are fixed, any number from 1 does. */
bool call_is_valid(const Interface *interface, uint32_t operation, uint32_t operand);

/* "1, 2", and "cas(1, 2)". */
void call_add_arguments(Text *text, const Interface *interface, uint32_t operation,
                        uint32_t operand);
void call_add(Text *text, const Interface *interface, uint32_t operation, uint32_t operand);

/* The reverse of call_add. */
bool call_parse(const Interface *interface, const char *text, size_t length, uint32_t *operation,
                uint32_t *operand);

#endif
