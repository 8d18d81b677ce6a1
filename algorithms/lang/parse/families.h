/* The problems that the names of functions can select. */
#ifndef COVERUP_LANG_FAMILIES_H
#define COVERUP_LANG_FAMILIES_H

#include "algorithms/interface.h"

enum { MOST_NAMES = 14, ANY_ARITY = MAX_ARGUMENTS + 1 };

typedef struct {
    const char *names[MOST_NAMES]; /* the usual one first */
    uint32_t arity;
    bool has_result;
} OperationNames;

typedef struct Family {
    ProblemKind problem;
    uint32_t count;
    const char *title;
    OperationNames operations[2];
    const char *usage;
    const char *specification; /* its source, if the file does not give one */
} Family;

typedef enum {
    FAMILY_MEMORY,
    FAMILY_STABLE_SET,
    FAMILY_LOCK,
    FAMILY_TASK,
    FAMILY_CONSENSUS,
    FAMILY_COUNTER,
    FAMILY_MAX_REGISTER,
    FAMILY_COUNT,
} FamilyIndex;

extern const Family families[FAMILY_COUNT];

#endif
