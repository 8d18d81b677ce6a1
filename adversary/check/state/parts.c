#include "adversary/check/state/parts.h"

#include <assert.h>
#include <string.h>
#include <xxhash.h>

/* A number takes seven bits of each byte. The top bit says that more follow. */
enum { MORE_BYTES = 0x80, MOST_NUMBER_BYTES = 5 };

/* A row opens with `begun`, shifted above the sort and this flag. */
enum { ROW_IS_LIST = 4, ROW_BEGUN_SHIFT = 3 };

void parts_init(Parts *parts, Automaton *automaton, bool symmetric)
{
    *parts = (Parts){.infos = blocks_new(sizeof(PartInfo), automaton->budget),
                     .by_gap = {.width = GAP_KEY_WORDS}};
    items_init(&parts->items, automaton);
    renamings_init(&parts->renamings, automaton->processes, symmetric);
}

void parts_free(Parts *parts)
{
    items_free(&parts->items);
    blocks_free(&parts->infos);
    release(parts->summaries);
    release(parts->images);
    release(parts->rows);
    release(parts->values);
    index_free(&parts->by_row);
    map_free(&parts->by_gap);
}

size_t parts_next_bytes(const Parts *parts)
{
    size_t count = parts->infos.count;

    return items_next_bytes(&parts->items) + map_next_bytes(&parts->by_gap) +
           array_next_bytes(parts->row_bytes, parts->row_capacity, 1) +
           array_next_bytes(count, parts->summary_capacity, sizeof(uint64_t)) +
           array_next_bytes(count * parts->renamings.count, parts->image_capacity, sizeof(Part));
}

static uint8_t *put_number(uint8_t *next, uint32_t number)
{
    for (; number >= MORE_BYTES; number >>= 7)
        *next++ = (uint8_t)(number | MORE_BYTES);
    *next++ = (uint8_t)number;
    return next;
}

static uint32_t take_number(const uint8_t **next)
{
    uint32_t number = 0;

    for (unsigned shift = 0;; shift += 7) {
        uint8_t byte = *(*next)++;

        number |= (uint32_t)(byte & (MORE_BYTES - 1)) << shift;
        if (byte < MORE_BYTES)
            return number;
    }
}

uint64_t part_mask_of_items(const Parts *parts, Part part, uint32_t series)
{
    const uint8_t *next = parts->rows + part_info(parts, part)->row;
    uint64_t mask = 0;

    take_number(&next);
    for (uint32_t count = take_number(&next); count > 0; count--)
        mask |= parts->items.masks[(size_t)take_number(&next) * parts->items.series + series];
    return mask;
}

/* Moves `next` past the row. */
static Value take_row(Parts *parts, const uint8_t **next, uint32_t *head)
{
    *head = take_number(next);
    uint32_t count = take_number(next);

    if (!(*head & ROW_IS_LIST))
        return parts->items.all[take_number(next)].value;
    RESERVE(parts->values, parts->value_capacity, count);
    for (uint32_t i = 0; i < count; i++)
        parts->values[i] = parts->items.all[take_number(next)].value;
    return value_list(parts->items.automaton->heap, parts->values, count);
}

Value part_value(Parts *parts, Part part)
{
    const uint8_t *row = parts->rows + part_info(parts, part)->row;
    uint32_t head;

    assert(part != NO_PART);
    return take_row(parts, &row, &head);
}

/* Writes the value's row after the last one. Returns its length, or 0 at a limit. */
static size_t write_row(Parts *parts, Value value, uint32_t head, uint64_t *summary, Error *error)
{
    bool is_list = head & ROW_IS_LIST;
    const Value *values = is_list ? value_items(value) : &value;
    uint32_t count = is_list ? value_count(value) : 1;
    size_t most = parts->row_bytes + ((size_t)count + 2) * MOST_NUMBER_BYTES;

    if (most >= UINT32_MAX) {
        error_set(error, ERROR_BUDGET, "the processes' states take 4 GiB, which is the limit");
        return 0;
    }
    RESERVE_SHARED(parts->rows, parts->row_capacity, most);
    uint8_t *row = parts->rows + parts->row_bytes, *next = put_number(put_number(row, head), count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t item = item_of(&parts->items, values[i], error);

        if (!item)
            return 0;
        *summary |= parts->items.all[item].summary;
        next = put_number(next, item);
    }
    return (size_t)(next - row);
}

static void hash_rows(const void *items, uint32_t first, uint32_t count, uint64_t *hashes)
{
    const Parts *parts = items;

    for (Part part = first; part < first + count; part++) {
        size_t row = part_info(parts, part)->row;
        size_t end =
            part + 1 < parts->infos.count ? part_info(parts, part + 1)->row : parts->row_bytes;

        hashes[part - first] = XXH3_64bits(parts->rows + row, end - row);
    }
}

static bool make_room(Parts *parts, Error *error)
{
    Budget *budget = parts->items.automaton->budget;

    if (parts->infos.count == NO_PART && !blocks_add(&parts->infos, budget, error))
        return false;
    size_t count = parts->infos.count;
    RESERVE_SHARED(parts->summaries, parts->summary_capacity, count + 1);
    if (parts->renamings.count > 1)
        RESERVE_SHARED(parts->images, parts->image_capacity, (count + 1) * parts->renamings.count);
    return count < parts->by_row.capacity ||
           index_grow(&parts->by_row, (uint32_t)count, hash_rows, parts, budget, error);
}

/* Numbers the value if it is new, and leaves its images and its pending step for the caller. */
static Part find_or_add(Parts *parts, Value value, PartSort sort, uint32_t begun, Error *error)
{
    bool is_list =
        sort != PART_DATA && value_type(value) == TYPE_LIST && !value_object(value)->labelled;
    uint32_t head = begun << ROW_BEGUN_SHIFT | (is_list ? ROW_IS_LIST : 0) | sort;
    uint64_t summary = 0;
    size_t length = write_row(parts, value, head, &summary, error);

    if (!length || !make_room(parts, error))
        return NO_PART;
    const uint8_t *row = parts->rows + parts->row_bytes;
    uint64_t hash = XXH3_64bits(row, length);
    uint32_t slot = index_home(&parts->by_row, hash);
    Part part;

    /* No row is the beginning of another, so equal bytes mean equal lengths. */
    for (; (part = index_probe(&parts->by_row, &slot, hash)) != NOT_FOUND;
         slot = index_after(&parts->by_row, slot))
        if (part != NO_PART && memcmp(parts->rows + part_info(parts, part)->row, row, length) == 0)
            return part;

    part = (Part)parts->infos.count;
    PartInfo *info = blocks_add(&parts->infos, parts->items.automaton->budget, error);
    if (!info)
        return NO_PART;
    *info = (PartInfo){
        .row = (uint32_t)parts->row_bytes, .begun = begun, .sort = sort & 3, .least_renamings = 1};
    parts->summaries[part] = summary;
    parts->row_bytes += length;
    index_put(&parts->by_row, slot, hash, part);
    return part;
}

typedef struct {
    const Renamings *renamings;
    uint32_t renaming;
} Renamer;

static Value rename_atom(void *context, Value atom)
{
    const Renamer *renamer = context;
    uint32_t owner = renamed(renamer->renamings, renamer->renaming, value_owner(atom));

    return value_type(atom) == TYPE_ID ? value_id(owner)
                                       : value_stamp(owner, stamp_kind(atom), stamp_number(atom));
}

static bool add_images(Parts *parts, Part part, Value value, Error *error)
{
    const Renamings *renamings = &parts->renamings;
    const PartInfo *info = part_info(parts, part);
    Part orbit[MOST_RENAMINGS] = {part};

    for (uint32_t renaming = 1; renaming < renamings->count; renaming++) {
        Value image = value;

        values_map(parts->items.automaton->heap, &image, 1, rename_atom,
                   &(Renamer){renamings, renaming});
        orbit[renaming] = find_or_add(parts, image, (PartSort)info->sort, info->begun, error);
        if (orbit[renaming] == NO_PART)
            return false;
        assert(orbit[renaming] >= part); /* An orbit is numbered all at once. */
    }
    for (uint32_t first = 0; first < renamings->count; first++) {
        uint32_t least = 0;

        for (uint32_t second = 0; second < renamings->count; second++) {
            Part image = orbit[renamings->then[first][second]];

            parts->images[(size_t)orbit[first] * renamings->count + second] = image;
            least |= (uint32_t)(image == part) << second;
        }
        part_info(parts, orbit[first])->least_renamings = least & ((1U << MOST_RENAMINGS) - 1);
    }
    return true;
}

static Pending pending_of(const Automaton *automaton, Value value, PartSort sort)
{
    if (sort == PART_PROCESS)
        return automaton->ops->pending(automaton, value);
    return (Pending){.kind = STEP_UPDATE,
                     .operand = (uint32_t)value_number(value_items(value)[AHEAD_REGISTER]),
                     .content = value_items(value)[AHEAD_CONTENT]};
}

static bool note_pending(Parts *parts, Part part, Value value, Error *error)
{
    PartInfo *info = part_info(parts, part);
    Pending pending = pending_of(parts->items.automaton, value, (PartSort)info->sort);

    info->kind = pending.kind & 7;
    info->operand = pending.operand;
    if (pending.kind != STEP_UPDATE)
        return true;
    info->content = part_of(parts, pending.content, PART_DATA, 0, error);
    return info->content != NO_PART;
}

Part part_of(Parts *parts, Value value, PartSort sort, uint32_t begun, Error *error)
{
    Part first_new = parts->infos.count ? (Part)parts->infos.count : 1;
    Part part = find_or_add(parts, value, sort, begun, error);

    if (part != first_new)
        return part;
    bool whole = !parts->images || add_images(parts, part, value, error);
    for (Part image = part, end = (Part)parts->infos.count;
         whole && sort != PART_DATA && image < end; image++)
        whole = note_pending(parts, image, image == part ? value : part_value(parts, image), error);
    if (whole)
        return part;
    parts->infos.count = first_new; /* so that a checkpoint has only whole orbits */
    return NO_PART;
}

bool parts_restore(Parts *parts, const uint8_t *rows, size_t count, Error *error)
{
    Automaton *automaton = parts->items.automaton;

    for (Part expected = 1; expected < count; expected++) {
        uint32_t head;
        Value value = take_row(parts, &rows, &head);
        Part part =
            part_of(parts, value, (PartSort)(head % ROW_IS_LIST), head >> ROW_BEGUN_SHIFT, error);

        if (part == NO_PART || !budget_work(automaton->budget, 1, error))
            return false;
        if (part != expected)
            return FAIL(error, ERROR_INPUT, "its states are not those that this build would make");
        heap_poll(automaton->heap);
    }
    return true;
}

static Value lower_above(void *context, Value atom)
{
    Value missing = *(const Value *)context;

    return stamp_same_series(atom, missing) && atom > missing ? atom - 1 : atom;
}

Part part_work_out_gap(Parts *parts, const uint32_t key[GAP_KEY_WORDS], Error *error)
{
    Part part = key[0];
    uint32_t series = key[1] / MOST_LIVE_STAMPS, gap = key[1] % MOST_LIVE_STAMPS;
    uint32_t processes = parts->items.automaton->processes;
    const PartInfo *info = part_info(parts, part);
    Value value = part_value(parts, part);
    Value missing =
        value_stamp(series % processes, series < processes ? STAMP_WRITE : STAMP_TAG, gap + 1);
    values_map(parts->items.automaton->heap, &value, 1, lower_above, &missing);

    Part closed = part_of(parts, value, (PartSort)info->sort, info->begun, error);
    if (closed != NO_PART)
        map_add(&parts->by_gap, key, closed, 0);
    return closed;
}
