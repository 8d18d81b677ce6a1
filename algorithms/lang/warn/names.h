/* Which variable each name stands for here, with a warning where Python picks another. */
#ifndef COVERUP_LANG_WARN_NAMES_H
#define COVERUP_LANG_WARN_NAMES_H

#include "algorithms/lang/run/builtins.h"
#include "algorithms/lang/warn/findings.h"

typedef enum {
    ROLE_GLOBAL,
    ROLE_LOCAL,
    ROLE_PARAMETER,
    /* The rest have no name in the file. */
    ROLE_OPERAND,  /* a value that waits for the rest of its expression */
    ROLE_SEQUENCE, /* what a loop goes through */
    ROLE_DEFAULT,  /* of a parameter */
    ROLE_RESULT,   /* of a function */
} Role;

typedef struct {
    const char *name;
    Role role;
    const Node *node;         /* where it first stands; NULL for `n`, `me` and an absent setting */
    const Node *scope;        /* its function or comprehension; NULL at the top level */
    const Node *definition;   /* its `def` or `class`, if nothing else assigns it */
    const char *imported;     /* its name in the library */
    bool assigned_everywhere; /* a function's assignment changes it even without `global` */
    bool captured;            /* a nested function uses it */
    bool read;
    bool defaultdict; /* some statement assigns it `defaultdict(...)` */

    uint64_t bound_at, changed_at; /* by the clock of the analysis */
} Variable;

/* The first variables. 0 stands for none. */
enum { VARIABLE_N = 1, VARIABLE_ME, VARIABLE_REGISTERS, VARIABLE_INITIAL };

/* Starts with `findings` set. */
typedef struct {
    Findings *findings;
    Variable **variables;
    size_t count, capacity;
    struct Meaning **meanings; /* a hash table by node */
    struct Binding **bindings; /* a hash table by symbol */
} Names;

void names_resolve(Names *names, const Node *file);
void names_free(Names *names);

/* Of a name, call, `def` or `class`; 0 for a built-in. */
uint32_t names_find(const Names *names, const Node *node);

/* The node's variable in this role, which is made when it is first asked for. */
uint32_t names_hidden(Names *names, const Node *node, Role role);

/* The library's name for the function that a call or a method of a module calls, or NULL. */
const char *names_library(const Names *names, const Node *node);

/* Its entry in the table of built-ins, or NULL. */
const Builtin *names_builtin_entry(const Names *names, const Node *node);

#endif
