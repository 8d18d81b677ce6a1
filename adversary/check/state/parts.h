/* The parts that states are made of: contents of registers, states of processes, and histories.
 *
 * Many states share each part. It is numbered once, with the stamps that it holds and its images
 * under renaming, so that a state is normalized without a look at any value. */
#ifndef COVERUP_PARTS_H
#define COVERUP_PARTS_H

#include "adversary/check/state/items.h"
#include "adversary/check/state/renaming.h"
#include "adversary/check/store/blocks.h"
#include "adversary/check/store/index.h"

typedef uint32_t Part; /* from 1 */

#define NO_PART ((Part)0)

typedef enum {
    PART_DATA,      /* a content, a result or a history */
    PART_PROCESS,   /* a state of the automaton */
    PART_LOOKAHEAD, /* a process that is about to update, as a list of what that step will do */
} PartSort;

enum { AHEAD_REGISTER, AHEAD_CONTENT, AHEAD_STATE, AHEAD_ENDS, AHEAD_RESULT, AHEAD_FIELDS };

/* Where parts are many, most have only a few steps out of them. Those are kept in the part itself,
 * which spares a wait for memory. */
enum { NEAR_STEPS = 3 };

typedef struct {
    uint32_t input;
    Part after; /* NO_PART while the place is free */
} NearStep;

typedef struct {
    uint32_t row;     /* where its items are listed */
    uint32_t begun;   /* a process's operations so far, where they are bounded; else 0 */
    uint32_t operand; /* these three are a process's pending step */
    Part content;
    uint32_t kind : 4;
    uint32_t sort : 4;                         /* a PartSort */
    uint32_t least_renamings : MOST_RENAMINGS; /* the set of those that give its least image */

    /* For model.h. The near steps are all of one process, and end no operation. */
    uint16_t stepper;
    bool has_far_steps;
    NearStep near[NEAR_STEPS];
} PartInfo;

typedef struct {
    Items items;
    Renamings renamings;
    Blocks infos;        /* PartInfo, for NO_PART too */
    uint64_t *summaries; /* by part, as for an item */
    Part *images;        /* by part, then renaming; NULL if there is only the identity */
    size_t summary_capacity, image_capacity;

    /* A row is a part's sort, its count of items and their numbers, each in as few bytes as it
     * needs. A process's state is cut into the items of its list; any other part is one item. */
    uint8_t *rows;
    size_t row_bytes, row_capacity;
    Index by_row;
    WordMap by_gap;

    Value *values; /* room for one part's */
    size_t value_capacity;
} Parts;

/* `parts` must stay where it is. */
void parts_init(Parts *parts, Automaton *automaton, bool symmetric);
void parts_free(Parts *parts);

/* NO_PART, with an ERROR_BUDGET, at a limit. After that nothing more can be numbered. */
Part part_of(Parts *parts, Value value, PartSort sort, uint32_t begun, Error *error);

/* A process's state is made anew, and has no root. */
Value part_value(Parts *parts, Part part);

/* Numbers the parts of these rows as they were, given their items and no part. `count` includes
 * NO_PART. It may collect the heap. */
bool parts_restore(Parts *parts, const uint8_t *rows, size_t count, Error *error);

/* What its tables may soon take at once. */
size_t parts_next_bytes(const Parts *parts);

static inline PartInfo *part_info(const Parts *parts, Part part)
{
    const Blocks *infos = &parts->infos;

    /* As blocks_at, which does not know the size when it is compiled. */
    return (PartInfo *)(void *)infos->blocks[part >> infos->shift] +
           (part & ((1U << infos->shift) - 1));
}

uint64_t part_mask_of_items(const Parts *parts, Part part, uint32_t series);

static inline uint64_t part_mask(const Parts *parts, Part part, uint32_t series)
{
    uint64_t summary = parts->summaries[part];

    return parts->items.field_bits && !(summary & parts->items.field_tops)
               ? summary_field(&parts->items, summary, series)
               : part_mask_of_items(parts, part, series);
}

static inline Part part_image(const Parts *parts, Part part, uint32_t renaming)
{
    return parts->images ? parts->images[(size_t)part * parts->renamings.count + renaming] : part;
}

enum { GAP_KEY_WORDS = 2 };
Part part_work_out_gap(Parts *parts, const uint32_t key[GAP_KEY_WORDS], Error *error);

static inline void part_prefetch_gap(const Parts *parts, Part part, uint32_t series, uint32_t gap)
{
    map_prefetch(&parts->by_gap, (uint32_t[]){part, series * MOST_LIVE_STAMPS + gap},
                 GAP_KEY_WORDS);
}

/* The part with the series' stamps above bit `gap` one lower. If that is not yet known, it is
 * worked out when `error` is given, and else NO_PART. */
static inline Part part_close_gap(Parts *parts, Part part, uint32_t series, uint32_t gap,
                                  Error *error)
{
    const uint32_t key[GAP_KEY_WORDS] = {part, series * MOST_LIVE_STAMPS + gap};
    const uint32_t *known = map_find(&parts->by_gap, key, GAP_KEY_WORDS);

    return known ? known[0] : error ? part_work_out_gap(parts, key, error) : NO_PART;
}

#endif
