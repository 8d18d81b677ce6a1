/* What the built-in and imported functions give in Python. */
#ifndef COVERUP_LANG_WARN_LIBRARY_H
#define COVERUP_LANG_WARN_LIBRARY_H

#include "algorithms/lang/warn/analysis.h"

typedef Operand LibraryRule(Analysis *analysis, const Call *call);

/* By the id of the built-in. One that has no rule gives what its traits say, or anything. */
extern LibraryRule *const step_rules[NUMBER_OF_BUILTINS],
    *const container_rules[NUMBER_OF_BUILTINS], *const iterator_rules[NUMBER_OF_BUILTINS];

/* An argument's value. It has no type if the call does not give it. */
Operand value_at(const Call *call, size_t position, const char *keyword);
Operand element_of_first(Analysis *analysis, const Call *call);

/* The argument itself, or each of those that a `*` stands for. */
Operand each_of(Analysis *analysis, const Argument *argument);

/* An iterator that takes its elements from the arguments, when it is asked for its own. */
Operand iterator_over(Analysis *analysis, const Call *call, Operand element);

#endif
