/* What a lock, a task or an object, or its judge, is given and gives back. Its results are compared
 * as they are, and its ids are opaque only if nothing could tell them from 0 to n - 1. */
#ifndef COVERUP_LANG_BOUNDARY_H
#define COVERUP_LANG_BOUNDARY_H

#include "algorithms/lang/symmetry/symmetry.h"

/* Of the sites, these Kinds only say whether there is one. KIND_PLAIN stands for an integer. */
typedef struct Boundary {
    Kinds arguments; /* all that may be in them, at any depth */
    bool by_id;      /* they come in a dict by id, as `allowed` gets them */
    Kinds outputs;   /* likewise, in its second dict */
    Kinds results;   /* out: likewise */
} Boundary;

/* As find_symmetry. IDS_NEVER then also means that no id can meet an integer. */
void find_symmetry_at(Program *program, Boundary *boundary);

bool may_depend_on_order_at(const Program *program, Boundary *boundary);

Kinds kinds_of_input(Symmetry *symmetry);

/* For each instruction. */
void look_at_boundary(Symmetry *symmetry, const Instruction *now);

#endif
