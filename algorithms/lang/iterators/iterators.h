/* Gives generators, map(), zip() and the like Python's meaning. docs/internals/iterators.md says
 * how.
 *
 * An iterator is made as a whole list wherever no run could tell. plan_iterators finds the others,
 * and gives their nodes an Iterator, from which compile/iterator.c makes code that fetches one
 * element at a time. */
#ifndef COVERUP_LANG_ITERATORS_H
#define COVERUP_LANG_ITERATORS_H

#include "algorithms/automaton.h"
#include "algorithms/lang/resolve/scope.h"

/* What becomes of the elements. */
typedef enum {
    ITERATOR_FETCHED, /* a loop, next() or another iterator asks for each */
    ITERATOR_KEPT,    /* they wait in a variable, whose value names this iterator */
    ITERATOR_DRAINED, /* they go into a list, up to the one at which `until` stops */
    ITERATOR_OVERRUN, /* all go into a list, but no failure counts after that one: run/overrun.h */
} IteratorUse;

enum { ITERATOR_SLOTS = 3 };

typedef struct Iterator {
    IteratorUse use;
    Until until;
    bool global; /* a top-level variable keeps it, so any function may go on with it */

    /* The compiler sets the rest. */
    SlotIndex slots[ITERATOR_SLOTS]; /* how far it has come */
    SlotIndex name;                  /* the constant that stands for it in a variable */
    SlotIndex sought;                /* for UNTIL_EQUAL */
} Iterator;

/* How the next element is found. */
typedef enum {
    FETCH_GENERATOR,
    FETCH_ZIP,
    FETCH_ENUMERATE,
    FETCH_COUNT,
    FETCH_RANGE,
    FETCH_VALUE, /* in a container, or in the kept iterator that the value names */
} Fetch;

Fetch fetch_of(const Node *node);

/* Whether the node itself gives an iterator in Python, and not a variable or a helper. */
bool makes_iterator(const Node *node);

/* The expression that gives a sequence its value. Any other node is that itself. */
static inline Node *last_of_sequence(const Node *node)
{
    while (node->kind == NODE_SEQUENCE)
        node = node->last;
    return (Node *)node;
}

/* A clause that ends its generator when it fails, as that of takewhile() does. */
static inline bool is_while_clause(const Node *clause)
{
    return clause->kind == NODE_IF_CLAUSE && clause->round;
}

/* Visits each ITERATOR_KEPT that the value of the expression may name. */
void visit_kept(const Node *node, void (*visit)(void *context, const Node *kept), void *context);

/* A place where a list stands for an iterator, and a run may be able to tell. */
typedef struct Doubt {
    const struct Doubt *next;
    uint32_t at;
    const char *message, *hint;
} Doubt;

/* For a resolved file. It notes a mistake where steps would come in another order than in Python,
 * or elements would come twice. The doubts last as long as the names. */
const Doubt *plan_iterators(Names *names, Source *source, Node *file);

void warn_of_doubts(Automaton *automaton, const Source *source, const Doubt *doubts);

#endif
