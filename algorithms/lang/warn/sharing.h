/* Which variables would share an object in Python, where `ys = xs` copies nothing.
 *
 * Here a change through one variable is not seen through another. So each change makes the places
 * that share the object stale, and a file depends on the difference if it then reads one. */
#ifndef COVERUP_LANG_WARN_SHARING_H
#define COVERUP_LANG_WARN_SHARING_H

#include "algorithms/lang/warn/arena.h"

enum { LONGEST_PATH = 4, ANY_ITEM = 0 };

/* Indexes into a value. Each is a tuple's field, from 1, or ANY_ITEM. Unused ones are 0. */
typedef struct {
    uint8_t length, items[LONGEST_PATH];
} Path;

typedef struct {
    uint32_t variable;
    Path path;
} Part;

typedef enum {
    SHARE_OWN,      /* the value was read from the part just now */
    SHARE_SAME,     /* they may be one object */
    SHARE_VIEW,     /* it is an iterator or a view, which follows the changes of the part */
    SHARE_REPEATED, /* two of the value's own items may be one object; there is no part */
} ShareKind;

/* What a value has at `path` is shared with `part`. */
typedef struct {
    Path path;
    ShareKind kind;
    Part part;
} Share;

#define SHARE_OF_REPEATED_ITEMS ((Share){.path = {.length = 1}, .kind = SHARE_REPEATED})

/* A set, which is never changed. Starts as {0}. */
typedef struct {
    const Share *items;
    uint32_t count;
} Shares;

bool paths_equal(Path a, Path b);
bool paths_overlap(Path a, Path b); /* whether one may lead to the other, or through it */

Shares shares_add(Arena *arena, Shares shares, Share share);
Shares shares_join(Arena *arena, Shares a, Shares b);

/* Of an item of the value; of a new container that has the value as an item; of a copy. */
Shares shares_of_item(Arena *arena, Shares shares, uint32_t item);
Shares shares_as_item(Arena *arena, Shares shares, uint32_t item);
Shares shares_of_copy(Arena *arena, Shares shares);

/* Of a view or an iterator that is made from the value, apart from its elements. */
Shares shares_of_view(Arena *arena, Shares shares);

/* Joins the shares of a container and of a new item of it, and notes an object that is in both. */
Shares shares_collect(Arena *arena, Shares container, Shares item);

Shares shares_without(Arena *arena, Shares shares, uint32_t variable);

#endif
