/* Which problem a file is about, and which of its functions are the operations. */
#ifndef COVERUP_LANG_OPERATIONS_H
#define COVERUP_LANG_OPERATIONS_H

#include "algorithms/interface.h"
#include "algorithms/lang/parse/syntax.h"

/* How the names of its fields and methods begin, once the class is flattened. */
#define SPECIFICATION_MEMBER "Specification."

/* A function that coverup calls. */
typedef struct {
    const Node *definition; /* NULL if the file has none that fits */
    const Node *id;         /* the parameter that gets the caller's id, or NULL */
} Entry;

typedef struct {
    const char *name;
    Entry function;
    Entry method;   /* of `Specification`, if the file has that class */
    uint32_t arity; /* without the id */
    bool has_result;
    Symbol *callers; /* the variable that stands for callers(name, ...), or NULL */
} Operation;

typedef struct Operations {
    ProblemKind problem;
    uint32_t count;
    const char *title;
    Operation each[MAX_OPERATIONS];
    Entry allowed;
    const char *specification; /* the source of a built-in `allowed` or `Specification`, or NULL */
    const struct Family *family;

    /* A memory's file also has this operation of another problem, and nothing calls it. */
    const Node *ignored;

    bool complete; /* every function is there, with the right parameters */
    bool renamed;  /* they have other names than write and collect, or put and get */
    bool stable_set;
} Operations;

/* What parse_file returns a pointer to. */
typedef struct File {
    Node block;
    Operations operations;
} File;

static inline Operations operations_of(const Node *file)
{
    return ((const File *)file)->operations;
}

static inline bool is_memory_or_stable_set(ProblemKind problem)
{
    return problem == PROBLEM_MEMORY || problem == PROBLEM_STABLE_SET;
}

#endif
