/* What a command found. docs/report.md describes its JSON form. */
#ifndef COVERUP_REPORT_H
#define COVERUP_REPORT_H

#include "confusion/graph/confusion.h"
#include "confusion/model/progress.h"
#include "confusion/report/growth.h"
#include "confusion/report/notes.h"

enum { REPORT_FORMAT = 3 }; /* The newest. A report is written in the oldest that can hold it. */

enum { HEADLINE_LENGTH = 160 }; /* of a verdict's first line, with the verdict's name */

/* Which case of Lemma 10 built a stage. */
typedef enum {
    CASE_BASE, /* Lemma 9 did */
    CASE_1,
    CASE_2_CRITICAL_A,
    CASE_2_CRITICAL_B,
    CASE_2_QUIET_A,
    CASE_2_QUIET_B,
} StageCase;

typedef struct {
    Graph graph;
    StageCase how;
} Stage;

/* The victim starves, or its Write is lost, or its Collect is bad. */
typedef struct {
    Schedule prefix, loop;
    uint32_t victim;
    Growth growth; /* present if the loop rests on the lap proof, and not on a repeat */
} Witness;

/* A Write or a Collect of a witness. The indexes are those of its steps in the prefix. */
typedef struct {
    uint32_t process;
    StepKind kind;
    uint64_t number;    /* of a Write among its process's Writes, from 1 */
    size_t first, last; /* `last` is SIZE_MAX if the operation never ends */
    char *value;        /* the Write's value or the Collect's result, printed */
} Operation;

typedef enum {
    ORDER_REAL_TIME, /* this operation ended before the next one began */
    ORDER_SEEN,      /* the next one is a Collect that returns this Write's value */
    ORDER_MISSED,    /* this one is a Collect that returns nothing as late as the next Write */
} OrderReason;

/* An operation that must come before the next one in a cycle, and why. */
typedef struct {
    Operation operation;
    OrderReason reason;
} Precedence;

typedef enum { ANSWER_UNKNOWN, ANSWER_HOLDS, ANSWER_VIOLATED } Answer;

typedef struct {
    Progress progress;
    Answer answer;
} Condition;

/* What an exhaustive check covered. */
typedef struct {
    bool present;
    uint64_t states;
    bool complete;          /* every reachable state was explored */
    OperationSet completed; /* the operations that end in some run */
    uint32_t values; /* how many different arguments were tried; 0 if no operation takes one */
    Answer safety;
    Condition *conditions;
    size_t condition_count;
} Coverage;

/* It owns all that it points to, and needs no automaton. Starts as {0}. */
typedef struct {
    uint32_t format;        /* of the file that it was read from; 0 if it was made in this run */
    uint32_t oldest_format; /* the readers of older ones would misjudge its source or its witness */

    char *name, *source, *plugin_digest;
    char *reference; /* as in Automaton */
    Param *params, *reference_params;
    size_t param_count, reference_param_count;
    Warning *warnings;
    size_t warning_count;
    Interface interface;
    bool warnings_added; /* by the referee, to a file that had none; they are not written back */
    bool uses_id_values, numbered_ids;
    bool atomic; /* safety includes that the operations are linearizable */
    uint32_t processes, registers;
    uint32_t registers_asked; /* as in Automaton; not stored */
    char **register_names;    /* as in Automaton */
    int64_t *ids;

    Progress progress;
    uint32_t ops; /* each process runs at most so many operations; 0 for no bound */
    Verdict verdict;
    char *reason;    /* for VERDICT_INCONCLUSIVE and VERDICT_ERROR */
    Witness witness; /* see report_has_witness */
    Stage *stages;
    size_t stage_count, stage_capacity;
    Confusion confusion; /* the last stage, if there is one */
    Coverage coverage;

    /* The rest is the referee's, and is not stored. sentence.h makes the words to show of it. */
    char *summary;                   /* the finding, then what narrows it, then any remarks */
    size_t finding_end;              /* where the first of those parts ends */
    size_t remarks_start;            /* and where the last begins */
    char brief[HEADLINE_LENGTH + 1]; /* the finding in fewer words */
    Notes notes;
    Precedence *cycle; /* for a memory's VERDICT_NOT_ATOMIC */
    size_t cycle_length;
} Report;

/* Fills or refreshes the part that says which candidate it is, with n, m and the ids. */
void report_identify(Report *report, const Automaton *automaton);

/* Takes from the automaton what follows from the source, and so needs no trust in a stored file. */
void report_adopt_facts(Report *report, const Automaton *automaton);

/* The part of that which is the warnings. A stored report keeps its own if it has any, since some
 * arose in runs that it does not hold. */
void report_adopt_warnings(Report *report, const Automaton *automaton);

void report_require_format(Report *report, uint32_t format);
uint32_t report_format(const Report *report);
void report_forget_cycle(Report *report);
void report_free(Report *report);

bool report_has_witness(const Report *report);
bool report_refutes(const Report *report); /* by a witness or by a dilemma; an error does not */
void report_add_stage(Report *report, const Graph *graph, StageCase how); /* copies it */

/* Drops any witness, and makes the report inconclusive for this reason. */
void report_give_up(Report *report, const char *reason);

void witness_free(Witness *witness);
const char *stage_case_name(StageCase how);

#endif
