#include "adversary/check/state/normal.h"

#include <assert.h>

/* A table of gaps up to this size is mostly in the processor's cache. */
enum { CACHED_GAP_SLOTS = 1 << 15 };

static bool forgets(const Model *model, uint32_t width)
{
    return model->atomic && width == model_width(model, true);
}

/* Lets the ledger forget the Write values that only it holds. */
static Result forget_unheld(Model *model, Part *state, uint32_t width, Error *error)
{
    Part *ledger = &state[width - 1];
    Result result = DONE;

    for (uint32_t owner = 0; result == DONE && owner < model->processes; owner++) {
        uint32_t series = series_of(&model->parts.items, owner, STAMP_WRITE);
        uint64_t unheld = part_mask(&model->parts, *ledger, series);

        for (uint32_t i = 0; i + 1 < width; i++)
            unheld &= ~part_mask(&model->parts, state[i], series);
        for (; result == DONE && unheld; unheld &= unheld - 1)
            result = model_record(model, ledger, owner, LEDGER_FORGET,
                                  (uint32_t)__builtin_ctzll(unheld) + 1, error);
    }
    return result;
}

static bool close_gaps(Parts *parts, Part *state, uint32_t width, uint32_t series,
                       Normalization *how, Error *error)
{
    uint64_t used = 0;

    for (uint32_t i = 0; i < width; i++)
        used |= part_mask(parts, state[i], series);
    while (used & (used + 1)) {
        uint32_t gap = (uint32_t)__builtin_ctzll(~used);
        uint64_t below = ((uint64_t)1 << gap) - 1;

        for (uint32_t i = 0; parts->by_gap.slots > CACHED_GAP_SLOTS && i < width; i++)
            part_prefetch_gap(parts, state[i], series, gap);
        for (uint32_t i = 0; i < width; i++) {
            if (part_mask(parts, state[i], series) <= below)
                continue;
            state[i] = part_close_gap(parts, state[i], series, gap, error);
            if (state[i] == NO_PART)
                return false;
        }
        used = below | (used & ~below) >> 1;
        if (series < parts->items.automaton->processes && series < MOST_POSTPONING)
            how->shrunk |= (uint8_t)(1U << series);
    }
    return true;
}

/* The fields of the summaries in which there may be a gap. */
static uint64_t suspect_series(const Parts *parts, const Part *state, uint32_t width)
{
    uint64_t used = 0;

    for (uint32_t i = 0; i < width; i++)
        used |= parts->summaries[state[i]];

    /* Adding 1 to a field without a gap clears all its bits. */
    uint64_t fitting = used & ~parts->items.field_tops;
    return (used & parts->items.field_tops) | (fitting & (fitting + parts->items.field_ones));
}

static bool close_all_gaps(Parts *parts, Part *state, uint32_t width, uint64_t suspects,
                           Normalization *how, Error *error)
{
    const Items *items = &parts->items;

    for (uint32_t series = 0; series < parts->items.series; series++)
        if ((!items->field_bits || summary_field(items, suspects, series)) &&
            !close_gaps(parts, state, width, series, how, error))
            return false;
    return true;
}

/* Of the tied renamings, those under which the part is least. */
static inline uint32_t least_images(const Parts *parts, Part part, uint32_t tied)
{
    Part least = UINT32_MAX;

    for (uint32_t rest = tied; rest; rest &= rest - 1) {
        uint32_t renaming = (uint32_t)__builtin_ctz(rest);
        Part image = part_image(parts, part, renaming);

        tied = (image < least ? 0 : tied) | (uint32_t)(image <= least) << renaming;
        least = image < least ? image : least;
    }
    return tied;
}

static inline bool several(uint32_t set)
{
    return (set & (set - 1)) != 0;
}

/* The renamings under which the registers are least. */
static inline uint32_t least_for_registers(const Model *model, const Part *state)
{
    const Parts *parts = &model->parts;
    uint32_t tied = part_info(parts, state[0])->least_renamings;

    for (uint32_t i = 1; i < model->registers && several(tied); i++) {
        uint32_t both = tied & part_info(parts, state[i])->least_renamings;

        tied = both ? both : least_images(parts, state[i], tied);
    }
    return tied;
}

static inline Part renamed_process(const Model *model, const Part *state, uint32_t process,
                                   uint32_t renaming)
{
    const Renamings *renamings = &model->parts.renamings;
    uint32_t old_name = renamed(renamings, renamings->inverse[renaming], process);

    return part_image(&model->parts, state[model->registers + old_name], renaming);
}

/* Keeps, part by part, the renamings that are least so far. */
static uint32_t least_renaming(const Model *model, const Part *state, uint32_t width)
{
    uint32_t tied = least_for_registers(model, state);

    for (uint32_t process = 0; process < model->processes && several(tied); process++) {
        Part least = UINT32_MAX;

        for (uint32_t rest = tied; rest; rest &= rest - 1) {
            uint32_t renaming = (uint32_t)__builtin_ctz(rest);
            Part image = renamed_process(model, state, process, renaming);

            tied = (image < least ? 0 : tied) | (uint32_t)(image <= least) << renaming;
            least = image < least ? image : least;
        }
    }
    if (width == model_width(model, true) && several(tied))
        tied = least_images(&model->parts, state[width - 1], tied);
    return (uint32_t)__builtin_ctz(tied);
}

static inline void rename_parts(const Parts *parts, const Part *from, uint32_t count,
                                uint32_t renaming, Part *to)
{
    const Part *images = parts->images + renaming;
    size_t stride = parts->renamings.count;

    for (uint32_t i = 0; i < count; i++)
        to[i] = images[from[i] * stride];
}

uint32_t normalize_registers(const Model *model, const Part *state, Part *renamed)
{
    assert(model->parts.images);
    uint32_t least = (uint32_t)__builtin_ctz(least_for_registers(model, state));

    rename_parts(&model->parts, state, model->registers, least, renamed);
    return least;
}

static void rename_state(const Model *model, const Part *state, uint32_t width, uint32_t renaming,
                         Part *normal)
{
    const Parts *parts = &model->parts;
    uint32_t registers = model->registers;
    uint32_t moved = model->processes < MOST_RENAMED ? model->processes : MOST_RENAMED;

    rename_parts(parts, state, width, renaming, normal);
    for (uint32_t process = 0; process < moved; process++)
        normal[registers + parts->renamings.images[renaming][process]] =
            part_image(parts, state[registers + process], renaming);
}

/* Copies the state with no gap, and no forgotten value. */
static Result renumber(Model *model, const Part *state, uint32_t width, Part *dense,
                       Normalization *how, Error *error)
{
    Parts *parts = &model->parts;

    copy_words(dense, state, width);
    Result result = forgets(model, width) ? forget_unheld(model, dense, width, error) : DONE;
    if (result != DONE ||
        close_all_gaps(parts, dense, width, suspect_series(parts, dense, width), how, error))
        return result;
    return error ? HALTED : MISSED;
}

Result normalize(Model *model, const Part *state, uint32_t width, Part *scratch,
                 const Part **normal, Normalization *how, Error *error)
{
    const Parts *parts = &model->parts;

    *how = (Normalization){0};
    if (suspect_series(parts, state, width) || !parts->items.field_bits || forgets(model, width)) {
        Result result = renumber(model, state, width, scratch, how, error);

        if (result != DONE)
            return result;
        state = scratch;
    }
    *normal = state;
    how->renaming = parts->images ? (uint8_t)least_renaming(model, state, width) : 0;
    if (how->renaming != 0) {
        rename_state(model, state, width, how->renaming, scratch + width);
        *normal = scratch + width;
    }
    return DONE;
}
