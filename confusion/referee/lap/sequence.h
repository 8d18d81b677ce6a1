/* The items of a container term, by position and one after another. Each function may shrink the
 * domain, and its answer is right throughout what is left. */
#ifndef COVERUP_LAP_SEQUENCE_H
#define COVERUP_LAP_SEQUENCE_H

#include "confusion/referee/lap/term.h"

/* A place among the items. It starts as {container}. */
typedef struct {
    Value container;
    uint32_t segment;
    uint32_t place; /* within the block, if the segment is a family */
    Linear block;
} Reader;

bool reader_has_item(Prover *prover, Reader *reader);

/* The next item. Both give up at the end. */
Value reader_peek(Prover *prover, Reader *reader);
Value reader_take(Prover *prover, Reader *reader);

/* Pushes the segments from the reader on, or those before it. */
void push_rest(Prover *prover, const Reader *reader);
void push_start(Prover *prover, const Reader *reader);

/* These count items, of which a dict has two for each entry. Positions are in range. */
Linear sequence_length(Prover *prover, Value container);
Reader sequence_seek(Prover *prover, Value container, Linear position);
Value sequence_item(Prover *prover, Value container, Linear position);
Value sequence_slice(Prover *prover, Value container, Linear from, Linear to); /* a list */

/* The container with the segments of `added` in place of the items from `from` up to `to`. A
 * dict keeps its label, and a deque stays one. */
Value sequence_splice(Prover *prover, Value container, Linear from, Linear to, Value added);

/* As make_list_like: if the model is a deque, so is the result, with the last items that fit. */
Value sequence_like(Prover *prover, Value model, Value container);

Value sequence_join(Prover *prover, Value a, Value b);   /* of the type of a, and like it */
Value sequence_reverse(Prover *prover, Value container); /* a list */

/* The same segments in another type of container, whose order they must have. It has no label. */
Value sequence_as(Prover *prover, ValueType type, Value container);
Value sequence_from(Prover *prover, ValueType type, const Value *segments, size_t count);

#endif
