/* Proves that a program never observes the order of ids, so that renaming the processes commutes
 * with every step. A Collect's result counts as a set, and one error is as good as another.
 *
 * It finds the Kinds of every slot, and accepts an instruction only by a rule that says why the
 * order cannot matter there. find_symmetry is the way in; the rest is what this folder shares. */
#ifndef COVERUP_LANG_SYMMETRY_H
#define COVERUP_LANG_SYMMETRY_H

#include "algorithms/lang/run/program.h"
#include "algorithms/lang/symmetry/kinds.h"

/* What a lock, a task or an object, or its judge, is given and gives back. Of the sites, these
 * Kinds only say whether there is one. KIND_PLAIN stands for an integer. */
typedef struct Boundary {
    Kinds arguments; /* all that may be in them, at any depth */
    bool by_id;      /* they come in a dict by id, as `allowed` gets them */
    Kinds outputs;   /* likewise, in its second dict */
    Kinds results;   /* out: likewise */
} Boundary;

/* After find_live_slots. Sets `symmetric` and `ids_as_numbers`, and clears `uses_id_values` if no
 * id can reach int(). The boundary is NULL for a memory or a stable set. With one, IDS_NEVER also
 * means that no id can meet an integer. */
void find_symmetry(Program *program, Boundary *boundary);

/* False if the same rules prove that no run depends on the order of any set or dict. */
bool may_depend_on_order(const Program *program, Boundary *boundary);

/* What is kept for each instruction. */
typedef struct {
    Kinds *frame;         /* its function's slots, in front of it */
    Kinds sites[4];       /* for its lists, sets, dicts and tuples; 0 until one is needed */
    uint32_t broken_loop; /* the head of the unordered loop that it breaks out of, or 0 */
} Point;

typedef struct {
    const Program *program;
    Sites sites;
    Point *points;
    Kinds *shared;   /* for each slot: all that a constant, global or parameter is ever given */
    Kinds *returned; /* for each function */
    Kinds memory;

    uint32_t function, index;   /* being looked at */
    Kinds frame[MAX_VARIABLES]; /* as that instruction changes it */
    Kinds operands[OPERAND_COUNT];

    int64_t effort; /* left; below 0, nothing is known */
    bool observed;  /* the order of ids may matter */
    bool converts_id, has_bounded_deque;

    /* What None, a string, a register or a function counts as: KIND_PLAIN, or nothing when the
     * question is whether a slot may hold an integer. */
    Kinds no_number;
    bool id_perhaps_number, id_surely_number; /* where only an integer would do */

    Boundary *boundary; /* NULL for a memory or a stable set */
    Kinds input;        /* of a call, once it has been needed */
} Symmetry;

static inline bool is_own_slot(const Symmetry *symmetry, SlotIndex index)
{
    const Slot *slot = &symmetry->program->slots[index];

    return slot->kind >= SLOT_LOCAL && slot->function == symmetry->function;
}

static inline Kinds kinds_in(const Symmetry *symmetry, const Kinds *frame, SlotIndex slot)
{
    return is_own_slot(symmetry, slot) ? frame[symmetry->program->slots[slot].position]
                                       : symmetry->shared[slot];
}

/* The value that the source spells out, or VALUE_UNSET. */
static inline Value literal_in(const Program *program, SlotIndex slot)
{
    return slot == SLOT_ME ? VALUE_UNSET : program->slots[slot].value;
}

/* symmetry.c. The present instruction's site for containers of a type, with these elements. */
Kinds made_here(Symmetry *symmetry, ValueType type, Kinds elements);
Kinds tuple_here(Symmetry *symmetry);

/* The elements of a container whose order matters to the present instruction. */
Kinds elements_in_order(Symmetry *symmetry, Kinds container);

/* numbers.c: notes whether the present instruction needs an id to be a number. */
void look_for_id_as_number(Symmetry *symmetry, const Instruction *now);

/* boundary.c. */
Kinds kinds_of_input(Symmetry *symmetry);
void look_at_boundary(Symmetry *symmetry, const Instruction *now); /* for each instruction */

/* builtins.c. */
bool builtin_takes_shuffled(const Instruction *call); /* as its first argument */
Kinds builtin_result(Symmetry *symmetry, const Instruction *call);

/* loops.c, for a loop whose elements come in the order of ids. Both change `frame`. */
void enter_unordered_loop(Symmetry *symmetry); /* at its head */
void break_unordered_loop(Symmetry *symmetry, uint32_t head);

#endif
