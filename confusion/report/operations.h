/* The Interface in a report of format 3: the keys of `algorithm` that say which problem it is. */
#ifndef COVERUP_REPORT_OPERATIONS_H
#define COVERUP_REPORT_OPERATIONS_H

#include "algorithms/interface.h"
#include "support/field.h"

#include <stdio.h>

void operations_write(FILE *stream, const Interface *interface);

/* The interface is empty but for its `processes`. */
bool operations_read(const Field *algorithm, Interface *interface);

/* A set of operations, as a list of their functions. */
void operations_write_set(FILE *stream, const Interface *interface, OperationSet set);
bool operations_read_set(const Field *list, const Interface *interface, OperationSet *set);

#endif
