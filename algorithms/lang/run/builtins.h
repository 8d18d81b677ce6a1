/* The built-in functions, the steps and the methods. table.h has their entries. */
#ifndef COVERUP_LANG_BUILTINS_H
#define COVERUP_LANG_BUILTINS_H

#include "algorithms/lang/run/machine.h"
#include "algorithms/lang/run/table.h"

#define BUILTIN_ID(id, ...) id,
#define EVERY_BUILTIN(X)                                                                           \
    BUILTIN_FUNCTIONS(X) LIBRARY_FUNCTIONS(X) BUILTIN_METHODS(X) INTERNAL_FUNCTIONS(X)
typedef enum { EVERY_BUILTIN(BUILTIN_ID) NUMBER_OF_BUILTINS } BuiltinId;

/* A built-in with neither of the first two traits observes the order of its arguments' elements. */
enum {
    IGNORES_ORDER = 1 << 0,  /* the order of its first argument's elements never shows */
    KEEPS_ORDER = 1 << 1,    /* it shows only in the order of the list that it gives */
    JOINS = 1 << 2,          /* calls of it on one set commute */
    HAS_EFFECT = 1 << 3,     /* it is not pure: it takes a step, a tag, a register or an element */
    STOPS_EARLY = 1 << 4,    /* it takes no more elements than its answer needs */
    GIVES_ITERATOR = 1 << 5, /* in Python */
    MAKES_EMPTY = 1 << 6,    /* without arguments, so it can make the default of a defaultdict */
    MAKES_LABEL = 1 << 7,    /* that equality ignores */
    ROUNDS = 1 << 8,         /* it may be given a quotient, a root or a logarithm */
    FIRST_RELEASE = 1 << 9,  /* a report of format 1 may use it */

    /* One that the machine runs needs a rule in symmetry/ and in the lap proof, or one of these. */
    NO_SYMMETRY_RULE = 1 << 10, /* the proof of symmetry is lost if it may be given an id */
    NO_LAP_RULE = 1 << 11,      /* the lap proof gives up if it is given something that grows */
    MOVES_ITEMS = 1 << 12,      /* it looks into none, so the lap proof can run it on terms */

    NO_TEMPLATE = 1 << 13, /* it is REWRITTEN by the resolver's own code, and not by a template */
    MAKES_CLASS = 1 << 14, /* it may give a list a label that equality looks at */
    NEEDS_FORMAT_3 = 1 << 15, /* a reader of format 2 refuses it */
    CALLS_ARGUMENT = 1 << 16, /* its first is a function, which may have an effect */
    GIVES_INTEGER = 1 << 17,  /* or infinity */
};

/* An argument that was left out is VALUE_UNSET. */
typedef Value BuiltinApply(Machine *machine, const Value *arguments);

/* It gets the elements of the first argument, already charged for, and the second argument. */
typedef Value BuiltinConsume(Machine *machine, Span elements, Value option);

typedef struct Builtin {
    BuiltinId id;
    unsigned traits;
    const char *name, *usage;
    uint8_t opcode;      /* OP_BUILTIN, unless it has an instruction of its own */
    uint8_t least, most; /* arguments without a name */
    bool gathers;        /* more arguments than `most` are passed as one list */
    bool rebinds;        /* a method whose result replaces its receiver */
    bool yields;         /* with `rebinds`: its result is a pair, of the receiver and a value */
    const char *keywords[OPERAND_COUNT]; /* the name under which each argument may be given */
    const char *module;                  /* that Python imports it from, or NULL */

    /* At most one of the two. */
    BuiltinApply *apply;
    BuiltinConsume *consume;
} Builtin;

/* In place of the opcode: the resolver rewrites each call in terms of other built-ins. */
#define REWRITTEN .opcode = OP_BUILTIN

static inline bool builtin_is_rewritten(const Builtin *builtin)
{
    return builtin->opcode == OP_BUILTIN && !builtin->apply && !builtin->consume;
}

/* Whether it has any of the traits. NULL has none. */
static inline bool builtin_has(const Builtin *builtin, unsigned traits)
{
    return builtin && (builtin->traits & traits) != 0;
}

static inline bool builtin_is(const Builtin *builtin, BuiltinId id)
{
    return builtin && builtin->id == id;
}

/* The parts of the table. Each ends with an entry that has no name. */
extern const Builtin builtin_functions[], library_functions[];
extern const Builtin builtin_methods[], internal_functions[];

/* The parts with the functions that a file can name, and then NULL. */
extern const Builtin *const builtin_tables[];

const Builtin *builtin_entry(BuiltinId id);

/* Each returns NULL if there is none. */
const Builtin *builtin_find(const Builtin *table, const char *name);
const Builtin *builtin_function(const char *name);

/* What the internal function `bind` is told of a function: a list of its name and then, for each
 * parameter, the name, the Passing and whether it has a default. */
enum { PARAMETER_ENTRY_SIZE = 3 };

#endif
