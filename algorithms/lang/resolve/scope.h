/* The functions and variables of a file, as the resolver finds them for the compiler.
 *
 * Values are immutable and there are no references. So a nested function gets the variables that it
 * uses of enclosing ones, its captures, as further arguments, and returns those that it changes. */
#ifndef COVERUP_LANG_SCOPE_H
#define COVERUP_LANG_SCOPE_H

#include "algorithms/lang/parse/operations.h"
#include "algorithms/lang/run/program.h"

/* A point of the resolver's walk through the file. */
typedef struct {
    uint32_t time;
    uint32_t loop; /* the time at which the function's outermost loop around it began, or 0 */
} Moment;

typedef struct Variable {
    struct Variable *next; /* among the declared variables of its function, or the top level's */
    Symbol *symbol;
    uint32_t at;
    struct Scope *scope;       /* NULL for a top-level variable */
    struct Scope *function;    /* the `def` that the name always stands for; it then has no slot */
    struct Variable *fallback; /* holds a parameter's default */
    uint32_t bindings;         /* places in its function that assign or define it */
    enum { NOT_KNOWN, ONE_REGISTER, ONLY_REGISTERS } registers; /* what it holds */
    bool setting;    /* n, me, registers, initial or a param */
    bool shared;     /* a function's assignment changes it even without `global` */
    bool always_set; /* wherever it can be named */
    bool deleted;    /* some `del` names it */

    /* For deciding whether a function value may keep a copy of it. */
    uint32_t changes;
    Moment last_change;
    bool changed_by_nested;
    bool escapes; /* it is not only called */

    struct Holder *holder; /* what is known of the iterators that it may hold, or NULL */

    SlotIndex slot; /* the compiler sets it */
} Variable;

typedef struct {
    Variable *first, *last;
} Variables;

typedef struct {
    Variable *variable;
    bool changed;
    SlotIndex slot; /* the compiler sets it */
} Capture;

/* A `def` or lambda; or the top level, whose own variables are those of its comprehensions. */
typedef struct Scope {
    Node *node;       /* NULL for the top level */
    uint32_t index;   /* of its function in the program */
    Variables locals; /* without the parameters and the variables of comprehensions */
    Capture *captures;
    size_t capture_count, capture_capacity;
    bool is_value; /* it is not only called by its name */
    Value label;   /* of the namedtuples that it makes */

    struct CallSummary *summary; /* what a call of it means for the iterators around it */
} Scope;

/* One namedtuple's field of some name. */
typedef struct Field {
    struct Field *next;
    Scope *record;
    uint32_t position;
} Field;

/* Starts as {0}. */
typedef struct {
    Scope **scopes; /* the top level, its `def`s, and then the rest */
    size_t scope_count, scope_capacity;
    Variables globals;
    Variable *me, *n, *registers, *initial; /* the last two are NULL if the file calls register() */
    Operations operations;
    bool declares_registers, numbered_ids, uses_labels;
    struct Block *blocks; /* all that names_allocate has given out */
} Names;

void *names_allocate(Names *names, size_t size);
void scopes_free(Names *names);

Scope *scope_new(Names *names, Node *node);
void variables_add(Variables *variables, Variable *variable);
Capture *scope_capture(const Scope *scope, const Variable *variable); /* or NULL */
bool scope_changes_captures(const Scope *scope);
const char *scope_name(const Scope *scope);

#endif
