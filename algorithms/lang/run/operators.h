/* What the operators do. */
#ifndef COVERUP_LANG_OPERATORS_H
#define COVERUP_LANG_OPERATORS_H

#include "algorithms/lang/run/containers.h"

Value apply_arithmetic(Machine *machine, Operator operation, Value a, Value b);

/* Only the total can overflow, so the order of the terms does not matter. */
Value add_integers(Machine *machine, int64_t sum, Span terms);

int64_t multiply(Machine *machine, int64_t a, int64_t b);
Value apply_unary(Machine *machine, Operator operation, Value value);

Value merge_dicts(Machine *machine, Value a, Value b); /* with the label of the first */

Value owner_of(Machine *machine, Value stamp);

/* `field` is the list that record_position takes. A stamp has the field `owner`. */
Value field_of(Machine *machine, Value record, Value field);

bool equal_without_labels(Machine *machine, Value a, Value b);
bool compare_others(Machine *machine, Operator operation, Value a, Value b); /* than like atoms */
bool search_container(Machine *machine, Value container, Value element);

static inline bool contains(Machine *machine, Value container, Value element)
{
    const KnownResult *last = &machine->latest[KNOWN_SEARCH];

    if (last->left == container && last->right == element && last->result != VALUE_NONE)
        return last->result == value_small(1);
    return search_container(machine, container, element);
}

/* An octal digit for each comparison, with `==` lowest. Its bits are the answers for a first
 * operand that is less, equal and greater. */
enum { TRUE_WHEN = 0643152 };

static inline __attribute__((always_inline)) bool
apply_comparison(Machine *machine, Operator operation, Value a, Value b)
{
    if (operation >= OPERATOR_IN)
        return contains(machine, b, a) == (operation == OPERATOR_IN);

    if (are_like_atoms(a, b))
        return (TRUE_WHEN >> (3 * (operation - OPERATOR_EQUAL) + (a >= b) + (a > b)) & 1) != 0;

    return compare_others(machine, operation, a, b);
}

#endif
