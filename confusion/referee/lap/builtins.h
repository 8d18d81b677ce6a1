/* The built-in functions and methods that the proof can apply to terms. As with the operators, each
 * gives the machine's answer throughout the domain, or gives up. */
#ifndef COVERUP_LAP_BUILTINS_H
#define COVERUP_LAP_BUILTINS_H

#include "algorithms/lang/run/builtins.h"
#include "confusion/referee/lap/operators.h"

typedef struct {
    unsigned most; /* arguments; one that is left out is VALUE_UNSET */
    Value (*apply)(Prover *prover, const Value *arguments);
} TermBuiltin;

/* By the id of the built-in. Each has the rules of one file. */
extern const TermBuiltin term_functions[NUMBER_OF_BUILTINS], term_methods[NUMBER_OF_BUILTINS],
    term_internals[NUMBER_OF_BUILTINS];

/* NULL for one that the proof does not know. */
const TermBuiltin *term_builtin(const Builtin *builtin);

/* The rest is what the three tables share. */
Value list_of_terms(Prover *prover, const Value *terms, size_t count);
Fold pass_over(Prover *prover, Value argument, bool (*turn)(Prover *, Fold *), Value total,
               int option);
Value term_set(Prover *prover, const Value *arguments);
Value term_dict(Prover *prover, const Value *arguments);
Value term_count_into(Prover *prover, Value counter, Value counted, Operator operation);

/* The container without `size` items at the position, paired with the last of them. */
Value term_take_out(Prover *prover, Value container, Linear position, int64_t size);

#endif
