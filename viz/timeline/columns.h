/* The columns of a timeline, with their words and widths. */
#ifndef COVERUP_TIMELINE_COLUMNS_H
#define COVERUP_TIMELINE_COLUMNS_H

#include "viz/timeline/track.h"

enum { COLUMN_FONT_SIZE = 12 };

typedef enum { TAIL_NONE, TAIL_RESULT, TAIL_COVERS, TAIL_HELD } TailKind;

/* One step, or a fold of several. Each text is NULL if there is none. */
typedef struct {
    size_t first, count;
    bool folded;
    char *words; /* a call, or what stands above a mark: a register or an option */
    char *value; /* read or stored */
    char *tail;  /* follows the mark: what has become of the process */
    TailKind tail_kind;
    int width, tail_width; /* the first includes the second */
} Column;

typedef struct {
    Column *items;
    size_t count, capacity;
    char *stopped; /* says who covers what all through the loop, or is NULL */
} Columns;

/* The steps from `first` up to `end`. `shown` is by step, or NULL to fold none. Values and results
 * come from a replay, and are left out for a plug-in and for a very long run. */
Columns columns_new(const Track *track, const bool *shown, size_t first, size_t end);
void columns_free(Columns *columns);

#endif
