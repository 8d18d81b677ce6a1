/* Compiles the iterators that iterators/iterators.h has made lazy. */
#ifndef COVERUP_LANG_COMPILE_ITERATOR_H
#define COVERUP_LANG_COMPILE_ITERATOR_H

#include "algorithms/lang/compile/compiler.h"
#include "algorithms/lang/iterators/iterators.h"

static inline bool is_lazy(const Node *node, IteratorUse use)
{
    return node->lazy && node->lazy->use == use;
}

/* Evaluates what Python does when it makes the iterator. */
void open_iterator(Compiler *compiler, const Node *node);

/* Sets `element`, which nothing else may use meanwhile, or jumps if there are no more. */
void fetch_next(Compiler *compiler, const Node *node, SlotIndex element, Jumps *exhausted);

void compile_kept(Compiler *compiler, const Node *node, SlotIndex result);
void compile_drained(Compiler *compiler, const Node *node, SlotIndex result);
SlotIndex drain_into_builder(Compiler *compiler, const Node *node);
void compile_next(Compiler *compiler, const Node *call, SlotIndex result);

/* expression.c. As compile_into, but an iterator that the node itself makes is a whole list. */
void compile_eagerly(Compiler *compiler, const Node *node, SlotIndex result);

#endif
