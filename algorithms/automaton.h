/* A candidate, as everything above algorithms/ sees it: one automaton that every process runs.
 *
 * A process's state is a Value, so it is copied, compared and renumbered like any other. Its
 * stamps are the stamps inside that value. It holds no dead variable and no stamp counter. */
#ifndef COVERUP_AUTOMATON_H
#define COVERUP_AUTOMATON_H

#include "algorithms/interface.h"
#include "algorithms/value/heap.h"
#include "support/budget.h"

typedef enum {
    STEP_READ,
    STEP_UPDATE,
    STEP_SNAPSHOT,
    STEP_CHOOSE,
    STEP_IDLE, /* only ever pending: the process waits for an invocation */
    STEP_CALL, /* STEP_CALL + i invokes operation i of the Interface */

    /* A memory's two invocations. For a stable set they are put and get. */
    STEP_WRITE = STEP_CALL,
    STEP_COLLECT,

    /* A lock's. */
    STEP_LOCK = STEP_CALL,
    STEP_UNLOCK,
} StepKind;

/* As a sentence has it. */
static inline const char *invoked_name(const Interface *interface, StepKind invocation)
{
    return interface->operations[invocation - STEP_CALL].name;
}

typedef struct {
    StepKind kind;
    /* The register, which is in range; or the number of options, at least 1; or for STEP_IDLE the
     * OperationSet that may come next, before `callers` narrows it. */
    uint32_t operand;
    Value content; /* part of the state: what an update stores; a choose's options, or None */
    uint32_t line; /* in the source, from 1; 0 if there is none */
} Pending;

/* One step of one process, with the local computation that follows it. */
typedef struct {
    uint32_t process;
    StepKind kind; /* the pending step, or an invocation if the process is idle */
    Value input;   /* as automaton_input gives it */
    Value state;   /* before, then after */
    uint64_t tags; /* before, then after: fresh() adds 1 and takes that number */
    bool ended;    /* out: the operation returned */
    Value result;  /* out: what it returned, if its Signature has a result; else None */
} Transition;

typedef struct {
    char *name;
    int64_t value;
} Param;

/* A place where the source may not mean what its author thinks. */
typedef struct {
    uint32_t line, column; /* from 1 */
    char *message;         /* one line */
    char *hint;            /* a rewrite, or NULL */
} Warning;

/* What the user chooses when loading a candidate. */
typedef struct {
    uint32_t processes;
    uint32_t registers; /* 0: as the candidate says */
    const Param *params;
    size_t param_count;
    const int64_t *ids; /* one for each process, positive and distinct; NULL: 1 to n */
    uint32_t values;    /* arguments are 1 to this, unless the file lists them; 0: the default */
    uint32_t format;    /* of the stored report whose reading of the source applies; 0: today's */
    bool plain;         /* for the referee: no shortcuts, no proof of symmetry and no warnings */

    /* The source of a file whose problem, `allowed`, `Specification`, `values` and `callers`
     * replace the candidate's own; or NULL. It is compiled apart, with these parameters. */
    const char *reference;
    const Param *reference_params;
    size_t reference_param_count;
} Setup;

typedef struct Automaton Automaton;
typedef void VariableVisitor(void *context, const char *name, Value value);

/* `start` and `advance` may collect the heap, and keep the Transition's own values alive. They
 * charge their local instructions to the budget, and fail with ERROR_CANDIDATE or ERROR_BUDGET. */
typedef struct {
    /* Sets `state` to the first state of `process`, which is idle. Uses `tags` as a step does. */
    bool (*start)(Automaton *automaton, Transition *transition, Error *error);
    Pending (*pending)(const Automaton *automaton, Value state);
    bool (*advance)(Automaton *automaton, Transition *transition, Error *error);
    /* The live variables by name: those kept between operations first. It does not collect. */
    void (*variables)(Automaton *automaton, Value state, VariableVisitor *visit, void *context);
    /* A register's content, if value_print would not do. May be NULL. */
    void (*print_content)(Automaton *automaton, Text *text, Value content, size_t limit);
    /* For a task. Both arguments are dicts by id. Sets `objection` to VALUE_UNSET if the outputs
     * are allowed, else to the message of the `assert` that failed, or to None. */
    bool (*allowed)(Automaton *automaton, Value inputs, Value outputs, Value *objection,
                    Error *error);
    /* For an object: the sequential object's first state, and one of its methods. In the
     * Transition, `kind` is the invocation, `state` is the object's, and `tags` and `ended` are not
     * used. */
    bool (*specification_start)(Automaton *automaton, Value *state, Error *error);
    bool (*specification_apply)(Automaton *automaton, Transition *transition, Error *error);
    /* Python's ==, for two results that are not the same Value. May be NULL. */
    bool (*equal)(Automaton *automaton, Value a, Value b);
    /* Releases `program`, and removes its roots. */
    void (*close)(Automaton *automaton);
} AutomatonOps;

struct Automaton {
    const AutomatonOps *ops;
    void *program; /* the implementation's own */
    Heap *heap;
    Budget *budget; /* the caller's, which outlives the automaton */

    char *name;          /* the file's, without folder or suffix; printable */
    char *source;        /* normalized; NULL for a plug-in */
    char *plugin_digest; /* identifies a plug-in's file; NULL otherwise */
    Param *params;       /* every parameter, as declared, with the value in force */
    size_t param_count;
    Warning *warnings; /* in the order of their places */
    size_t warning_count;
    bool plain; /* as in Setup: it looks for no warnings */

    /* As in Setup, once automaton_keep_reference has said that the reference matters. */
    char *reference;
    Param *reference_params;
    size_t reference_param_count;

    uint32_t processes, registers;
    uint32_t registers_asked; /* by the candidate itself, before any override; 0 if not known */
    char **register_names;    /* one for each register if they are declared, else NULL */
    int64_t *ids;             /* increasing. Read on each use, so they may change between runs */
    bool ids_fixed;           /* by the user */
    Value initial;            /* of every register, unless `initials` is set */
    Value *initials;          /* one for each register if they are declared, else NULL */

    Interface interface;
    Value *values; /* those that the interface lists, which hold no id or stamp; else NULL */

    /* The oldest report format whose reader accepts this source and reads it as it was read here.
     * It may rise during a run. */
    uint32_t format;

    bool uses_id_values; /* int(me) or the like: not comparison-based */
    bool numbered_ids;   /* the ids are the integers 0 to n - 1, which the adversary cannot pick */
    bool format_1_results; /* for a format 1 report: None or a dict in a Collect's result is bad */
    bool uses_tags;        /* may call fresh() */
    /* Proved from the program: renaming the processes maps runs to runs. A state then depends on
     * its process only through the ids and stamps inside it. */
    bool symmetric;

    /* The last step failed only because an integer, a value or the calls in progress outgrew one of
     * coverup's limits. On paper the candidate would go on. */
    bool beyond_limits;

    Roots roots;
};

/* For implementations: an automaton with its heap, name, processes, ids and any override of the
 * registers. Fails if the setup is beyond the limits. `path` gives the name. */
Automaton *automaton_new(const char *path, const Setup *setup, Budget *budget, Error *error);
void automaton_free(Automaton *automaton);
void automaton_keep_reference(Automaton *automaton, const Setup *setup);

/* What a register starts with. It holds no id or stamp. */
static inline Value automaton_initial(const Automaton *automaton, uint32_t index)
{
    return automaton->initials ? automaton->initials[index] : automaton->initial;
}

/* What a step hands to its process: the content read, the snapshot's list, the option's index, or
 * a call's argument, which is a list if there are several. `writes` counts the Write values that
 * the process has had. `memory` is used only by a read or a snapshot. */
Value automaton_input(const Automaton *automaton, uint32_t process, StepKind kind, uint32_t operand,
                      const Value *memory, uint64_t writes);

static inline bool automaton_same_result(Automaton *automaton, Value a, Value b)
{
    return a == b || (automaton->ops->equal && automaton->ops->equal(automaton, a, b));
}

void automaton_print_content(Automaton *automaton, Text *text, Value content, size_t limit);

/* Appends the declared name, such as A[2], or else r2. `names` may be NULL. */
void register_add_name(Text *text, char *const *names, uint32_t index);

/* Both accept NULL. */
char **register_names_copy(char *const *names, uint32_t count);
void register_names_free(char **names, uint32_t count);

Param *param_list_copy(const Param *params, size_t count);
void param_list_free(Param *params, size_t count);

Warning *warnings_copy(const Warning *warnings, size_t count);
void warnings_free(Warning *warnings, size_t count);

#endif
