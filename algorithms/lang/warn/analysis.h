/* Follows every path through a file with types in place of values, as Python would run it. A call
 * is followed into its function, and a loop is repeated until it teaches nothing new.
 *
 * It looks only for what a run cannot show: objects that Python would share, and types that only
 * Python tells apart. */
#ifndef COVERUP_LANG_WARN_ANALYSIS_H
#define COVERUP_LANG_WARN_ANALYSIS_H

#include "algorithms/lang/warn/names.h"
#include "algorithms/lang/warn/state.h"
#include "algorithms/lang/warn/tree.h"

/* What is known of the value of an expression. */
typedef struct {
    const Type *type;
    Shares shares;
} Operand;

typedef struct {
    const Node *node;
    const char *keyword; /* or NULL */
    bool spread;         /* by `*` or `**`; the value is then that of each element */
    Operand value;
} Argument;

typedef struct {
    const Node *node;
    const Builtin *builtin; /* or NULL */
    Argument *arguments;
    size_t count;
} Call;

enum { DEEPEST_PLACE = 8 };

/* A variable with its indexes, or some other value, whose `variable` is 0. */
typedef struct {
    Operand value;
    Part part;
    uint32_t depth;
    uint32_t fields[DEEPEST_PLACE]; /* as type_item takes them */
} Place;

typedef struct Loop {
    struct Loop *outer;            /* perhaps in a caller */
    const Node *target, *sequence; /* NULL for a `while` */
    State breaks, continues;
} Loop;

/* A function that is running. */
typedef struct Activation {
    struct Activation *caller;
    const Node *function;
    State returned;
} Activation;

/* A node that makes a function or declares registers. Values name it by a bit. */
typedef struct {
    const Node *node;
    const Type *content; /* of the registers */
} Site;

typedef struct {
    Arena arena;
    Types types;
    Findings findings;
    Names names;
    const Automaton *automaton;

    State state;
    Loop *loop;
    Activation *activation;
    uint32_t depth;
    bool too_deep;

    Operand object; /* the first parameter of the function that returned last, as it was then */

    uint64_t clock; /* counts assignments */

    /* These grow until a pass over the file leaves them alone. */
    const Type *content; /* of the numbered registers */
    const Type *updated; /* the same without `initial` */
    Site sites[MOST_SITES];
    uint32_t site_count;
    struct Summary *summaries; /* of recursive functions */
    bool learnt;
} Analysis;

#define WARN(analysis, ...) warn_at(&(analysis)->findings, __VA_ARGS__)
#define PHRASE(analysis, ...) findings_phrase(&(analysis)->findings, __VA_ARGS__)
#define CODE(analysis, node) findings_code(&(analysis)->findings, (node))

static inline Variable *variable_at(const Analysis *analysis, uint32_t variable)
{
    return analysis->names.variables[variable];
}

static inline uint32_t line_of(const Analysis *analysis, const Node *node)
{
    return source_line(analysis->findings.source, node->at);
}

/* operand.c */
Operand operand_plain(Analysis *analysis, Kinds kinds);
Operand operand_join(Analysis *analysis, Operand a, Operand b);
Operand operand_element(Analysis *analysis, Operand container);
Operand operand_item(Analysis *analysis, Operand container, uint32_t field);
Operand operand_container(Analysis *analysis, Kinds kinds, Operand element);
Operand operand_dict(Analysis *analysis, Kinds kinds, Operand key, Operand value);
Operand operand_record(Analysis *analysis, Kinds kinds, const Operand *fields,
                       const uint64_t *labels, size_t count);
Operand operand_copy(Analysis *analysis, Operand container, Kinds dropped, Kinds added);
Operand operand_view(Analysis *analysis, Kinds kinds, Operand element, Operand source);
/* The container, of which several items are the one object `item`. */
Operand with_repeated_items(Analysis *analysis, Operand container, Operand item);
Operand operand_site(Analysis *analysis, Kinds kinds, const Node *node);
void learn_type(Analysis *analysis, const Type **known, const Type *more);

/* expression.c */
bool analysis_enter(Analysis *analysis); /* false if it goes no further; else lower `depth` after */
Operand follow(Analysis *analysis, const Node *node);
size_t follow_arguments(Analysis *analysis, const Node *first, Argument **arguments);
Operand operand_labelled_dict(Analysis *analysis, const Operand *fields, const uint64_t *labels,
                              size_t count);
Operand follow_operator(Analysis *analysis, Operator operation, Operand left, Operand right,
                        uint32_t at);

/* condition.c. It leaves the state for a true condition, and returns that for a false one. */
State follow_condition(Analysis *analysis, const Node *condition, Operand *value);

/* place.c */
Place place_find(Analysis *analysis, const Node *node); /* without reading it */
Place place_item(Analysis *analysis, Place container, uint32_t field);
uint32_t field_of_index(const Type *container, const Node *index);
Operand place_read(Analysis *analysis, const Place *place, const Node *node);
void hold_operand(Analysis *analysis, const Node *node, Role role, Operand value);
Operand read_held(Analysis *analysis, const Node *node, Role role);
void drop_variable(Analysis *analysis, uint32_t variable, Operand *survivor);

/* assignment.c */
void follow_binding(Analysis *analysis, uint32_t variable, Operand value);
void follow_store(Analysis *analysis, const Node *target, Operand value, const Node *source);
void place_change(Analysis *analysis, const Place *place, Operand changed, const Node *cause);
void place_take_back(Analysis *analysis, const Place *place, Operand object);
Operand with_key(Analysis *analysis, const Place *dict, const Type *key);
Shares shares_if_duplicate(Analysis *analysis, const Node *source, uint32_t variable, Shares added);
void follow_assignment(Analysis *analysis, const Node *node);
void follow_augmented(Analysis *analysis, const Node *node);
void follow_deletion(Analysis *analysis, const Node *target);

/* statement.c */
void follow_block(Analysis *analysis, const Node *block);
void keep_defaults(Analysis *analysis, const Node *function);

/* loop.c */
void follow_while(Analysis *analysis, const Node *node);
void follow_for(Analysis *analysis, const Node *node);
Operand follow_comprehension(Analysis *analysis, const Node *node);

/* call.c */
Operand follow_call(Analysis *analysis, const Node *node);
Operand follow_function(Analysis *analysis, const Node *function, const Call *call);
Operand follow_callee(Analysis *analysis, const Type *callee, const Call *call);
Operand follow_callback(Analysis *analysis, const Argument *callee, const Operand *values,
                        size_t count);
Argument *argument_at(const Call *call, size_t position, const char *keyword); /* or NULL */

/* library/ */
Operand follow_library(Analysis *analysis, const Call *call);
Operand replace_fields(Analysis *analysis, Operand record, const Call *call);
void follow_key(Analysis *analysis, const Call *call, Operand element);
Operand operand_from_pairs(Analysis *analysis, const Call *call, size_t first, Kinds kinds);
Operand follow_method(Analysis *analysis, const Node *node, Place *item);
Operand content_read(Analysis *analysis, const Type *which);
void content_write(Analysis *analysis, const Type *which, const Type *content);

/* compare.c: operations that Python refuses or answers in another way, and those whose answer is
 * always the same. */
bool types_never_alike(const Type *a, const Type *b);
void check_comparison(Analysis *analysis, const Node *right, const Type *a, const Type *b);
void check_member(Analysis *analysis, const Type *element, const Type *container, uint32_t at);
void check_elements_match(Analysis *analysis, const Type *a, const Type *b, uint32_t at);
void check_hashable(Analysis *analysis, const Type *type, uint32_t at);
void check_new_key(Analysis *analysis, const Type *key, const Type *container, uint32_t at);
void check_truth(Analysis *analysis, const Type *type, const Node *node);
void check_python_allows(Analysis *analysis, const Type *type, Kinds refused, const Node *node,
                         const char *operation);

#endif
