/* A plug-in's struct as a Value, which the rest of coverup can compare, renumber and show.
 *
 * A record is a list: each declared field, then the other bytes as a string, then the history. That
 * is None unless the plug-in declares no stamps. Then it is the set of all stamps that the writer
 * has come across, and all earlier ones: their ranks never change, so the bytes keep their meaning,
 * and only an exact repeat is a repeat. */
#ifndef COVERUP_PLUGIN_RECORD_H
#define COVERUP_PLUGIN_RECORD_H

#include "algorithms/plugin/naming.h"
#include "algorithms/plugin/protocol.h"

/* Room to work in. Starts as {0} with the heap. */
typedef struct {
    Heap *heap;
    Value *items;
    size_t capacity;
} Reader;

/* Uses the bytes up. Fails on an id or stamp that the naming does not know. */
bool record_read(Reader *reader, const Layout *layout, const Naming *naming, char *bytes,
                 Value history, Value *record, Error *error);

/* `bytes` are zeroed. */
void record_write(const Layout *layout, const Naming *naming, Value record, char *bytes);

/* The fields, and what else the record holds, if anything. */
void record_visit(Heap *heap, const Layout *layout, Value record, VariableVisitor *visit,
                  void *context);
void record_print(Heap *heap, const Layout *layout, Value record, Text *text, size_t limit);

/* Appends where two records differ: "the field 'pos'". */
void record_contrast(const Layout *layout, Value a, Value b, Text *text);

bool layout_has_stamps(const Layout *layout);

#endif
