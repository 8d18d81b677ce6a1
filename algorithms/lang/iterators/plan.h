/* What the files of this folder share. */
#ifndef COVERUP_LANG_PLAN_H
#define COVERUP_LANG_PLAN_H

#include "algorithms/lang/iterators/iterators.h"

/* A set of variables. Some share a bit, which only makes more iterators lazy. */
typedef uint64_t VariableSet;

enum { VARIABLE_BITS = 64, GLOBAL_BITS = 32 };
#define TOP_LEVEL_VARIABLES (((VariableSet)1 << GLOBAL_BITS) - 1)

/* Whether an expression may give an iterator, and whether this function could run its code. */
typedef enum { NO_ITERATOR, OWN_ITERATOR, LISTED_ITERATOR } Origin;

/* The work that an iterator has yet to do. All false for anything else. */
typedef struct {
    bool iterator;
    bool effects;     /* such as steps */
    bool own_effects; /* and not only that it takes elements from a variable */
    bool assigns;     /* among them, an assignment */
    bool may_fail;    /* or may get a warning as it runs */
    bool nested;      /* a generator's source has effects or may fail */
    bool endless;
    bool needs_laziness; /* whoever takes its elements */
    bool shared;         /* it comes from a variable that may be read again */
    bool remade;         /* it comes from a variable that a loop assigns */
    VariableSet reads;

    /* The same, of a part that has to be a list. */
    bool listed_effects;
    VariableSet listed_reads;

    VariableSet lists; /* that a kept iterator goes through */
    uint32_t since;    /* the time at which it was made */
    uint32_t at;
} Work;

typedef struct Assigned {
    struct Assigned *next;
    Node *value;
} Assigned;

/* What is known of a variable. */
typedef struct Holder {
    struct Holder *next; /* among those whose origin is not NO_ITERATOR */
    Variable *variable;
    VariableSet bit;  /* or 0, until it is asked for */
    bool of_a_clause; /* it is the target of a comprehension */

    /* The rest is about iterators. With LISTED_ITERATOR it holds the elements to come, as a list.
     */
    Origin origin;
    Assigned *values;
    uint32_t reads;
    size_t depth; /* of its iterators' code, or 0 until it is asked for */
    bool captured;
    bool used_as_list;  /* as by len() or an index, which in Python fail on an iterator */
    bool given_another; /* some assignment does not plainly give it an iterator */
    bool lazy;          /* its value names an ITERATOR_KEPT */
    Work received;      /* a parameter's from all callers; a lazy variable's from all assignments */

    /* At the point that the walk has reached. */
    Work work;
    uint32_t assigned_at, assigned_in; /* a time, and a branch */
    uint32_t used_at;
    bool left_loop; /* that assigned it */
} Holder;

typedef struct CallSummary {
    bool effects, returns_iterator;
    VariableSet reads, changes; /* of the top level */
    Work returned;
} CallSummary;

/* The times count the events of a walk through the file in the order in which it runs. */
typedef struct {
    uint32_t effect, assignment, failure, exit, loop, shared_read;
} Times;

typedef struct {
    Names *names;
    Source *source;
    Holder *holders;
    const Doubt *doubts;
    uint32_t globals, locals; /* that have a bit */
    CallSummary of_values;    /* of all functions that are used as values */
    bool changed;             /* the walk has learnt something, and must be repeated */

    Scope *scope;
    uint32_t now, statements;
    uint32_t branch; /* the same for two places only if the second runs once after each first */
    Times last;
    VariableSet reads, changes;
    uint32_t changed_at[VARIABLE_BITS], changed_in_place_at[VARIABLE_BITS];
    uint32_t gathered; /* iterators with effects that a template has put in a list */
} Planner;

/* holders.c. */
Holder *holder_of(Planner *planner, Variable *variable);
CallSummary *summary_of(Planner *planner, Scope *function);
Scope *callee_of(const Node *call);        /* NULL unless it names a function of the file */
Node *first_argument_of(const Node *call); /* of any call */
Variable *receiver_of(const Node *call, const Node *argument, size_t position); /* or NULL */
Origin origin_of(Planner *planner, const Node *node);
bool assigns_in_parallel(const Node *statement); /* as a, b = x, y does */
void find_holders(Planner *planner, Node *file);
void make_kept_iterators_global(const Planner *planner);

static inline bool calls_helper(const Node *node)
{
    return (node->kind == NODE_CALL || node->kind == NODE_METHOD || node->kind == NODE_APPLY) &&
           !node->builtin;
}

/* work.c: what is done with an iterator, once the walk has seen all that happens meanwhile. */
typedef struct {
    IteratorUse use;
    Until until;
    bool partly;   /* it may stop early */
    bool has_body; /* code of its own runs between two elements */
} Consumer;

bool work_join(Work *sum, Work part); /* whether that adds anything */
Work work_listed(Work work);
void work_consume(Planner *planner, Node *node, Work work, Consumer consumer);
void work_consume_first(Planner *planner, Node *generator, Work work);
void work_keep(Planner *planner, Node *value, Work work); /* for a variable, or for a mere test */
void make_variable_lazy(Planner *planner, Holder *holder);

/* It becomes a list that goes out of sight. Returns the work that the list stands for. */
Work work_hand_over(Planner *planner, Node *node, Work work);
void work_store(Planner *planner, Node *node, Work work);       /* where nothing can follow it */
void work_take_partly(Planner *planner, Node *node, Work work); /* and all at once */
void refuse_effects(Planner *planner, Work work); /* a doubt, if they are not its own */
void note_doubt(Planner *planner, uint32_t at, const char *hint, const char *message);
void doubt_truth(Planner *planner, uint32_t at);

/* plan.c: the walk. */
typedef struct {
    uint32_t branch, loop, time; /* the first two as they were outside it */
} Branch;

static inline uint32_t tick(Planner *planner)
{
    return ++planner->now;
}

Work plan_node(Planner *planner, Node *node);
void plan_drained(Planner *planner, Node *node); /* an iterator there is used up at once */
void plan_stored(Planner *planner, Node *node);
void plan_tested(Planner *planner, Node *node, bool for_truth); /* or for equality */
Branch plan_branch(Planner *planner, bool loop);

/* variables.c. */
VariableSet variable_bit(Planner *planner, Variable *variable);
void note_variable_changes(Planner *planner, VariableSet variables, bool in_place);
void note_variable_change(Planner *planner, Variable *variable, bool in_place);
Work plan_read(Planner *planner, const Node *name, bool uses_up);
void check_all_used(Planner *planner); /* at the end of a function */
void plan_target(Planner *planner, Node *target, bool in_place);
void plan_assignment(Planner *planner, Node *node);
void plan_augmented(Planner *planner, Node *node);

/* calls.c. */
void plan_captures(Planner *planner, const Scope *function);
Work plan_call(Planner *planner, Node *call);
void plan_next(Planner *planner, Node *call);
void plan_builtin(Planner *planner, Node *call);
void plan_function(Planner *planner, Node *definition);
void plan_return(Planner *planner, Node *node);

#endif
