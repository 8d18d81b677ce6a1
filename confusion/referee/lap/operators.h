/* The language's operators, on terms. Each gives the machine's answer throughout the domain, which
 * it may shrink, or gives up. It gives up wherever the machine would fail. */
#ifndef COVERUP_LAP_OPERATORS_H
#define COVERUP_LAP_OPERATORS_H

#include "algorithms/lang/parse/operator.h"
#include "confusion/referee/lap/search.h"

bool term_is_true(Prover *prover, Value term);
Value term_arithmetic(Prover *prover, Operator operation, Value a, Value b);
Value term_unary(Prover *prover, Operator operation, Value a);

/* Gives up if a comparison of the two may meet two Counters, whose counts of 0 it would ignore. */
void refuse_counters(Prover *prover, Value a, Value b);
bool term_compare(Prover *prover, Operator operation, Value a, Value b);

Linear term_length(Prover *prover, Value container); /* in entries */
Linear term_position(Prover *prover, Value list, Value index);
Value term_update(Prover *prover, Value dict, Value other); /* it keeps its label */
Value term_index(Prover *prover, Value container, Value index);
Value term_replace(Prover *prover, Value container, Value index, Value element);
Value term_slice(Prover *prover, Value list, Value start, Value stop, Value step);
Value term_unpack(Prover *prover, Value term, int64_t count);

/* Where a slice's bound lies in the list, or in its reverse if the slice runs backwards. */
Linear term_bound(Prover *prover, Value bound, Linear length, bool backwards, Linear otherwise);

/* Returns the term, or gives up if it has another type. */
Value require_type(Prover *prover, Value term, ValueType type);

#endif
