/* The order in which a set or a dict gives its elements. It is the sorted one, except on the second
 * machine of rerun.h. There a dict whose keys came in another order lists them in its label. */
#include "algorithms/lang/run/containers.h"

#include <assert.h>
#include <string.h>

static bool lists_keys(Value container)
{
    return value_type(value_label(container)) == TYPE_DICT;
}

static Value with_listed_keys(Machine *machine, Value container, Value keys)
{
    Value entry[] = {keys, dict_label(container)};

    return relabelled(machine, container, value_container(machine->heap, TYPE_DICT, entry, 2));
}

static size_t entry_size(Value container)
{
    return value_type(container) == TYPE_DICT ? 2 : 1;
}

/* A dict keeps its label as it loses keys, so some that are listed may be gone. */
Value entries_as_inserted(Machine *machine, Value container)
{
    if (!lists_keys(container))
        return container;

    Span keys = span_of(value_items(value_label(container))[0]);
    Value *items = buffer_room(machine, &machine->orders->items, value_count(container));
    size_t count = 0, size = entry_size(container), position;
    for (size_t i = 0; i < keys.count; i++) {
        if (find_key(machine, container, keys.items[i], &position)) {
            memcpy(items + count, value_items(container) + position, size * sizeof(Value));
            count += size;
        }
    }
    assert(count == value_count(container));
    return value_list(machine->heap, items, count);
}

/* An odd `shuffle` reverses the entries, and half of it is how far they are rotated. */
static Value shuffled(Machine *machine, Value container, uint32_t shuffle)
{
    size_t size = entry_size(container), count = value_count(container) / size;
    Value *items = buffer_room(machine, &machine->orders->items, value_count(container));

    for (size_t i = 0; i < count; i++) {
        size_t from = ((shuffle % 2 ? count - 1 - i : i) + shuffle / 2) % count;
        memcpy(items + i * size, value_items(container) + from * size, size * sizeof(Value));
    }
    machine_charge(machine, count);
    return value_list(machine->heap, items, value_count(container));
}

static void note_meeting(Machine *machine, Value container)
{
    Orders *orders = machine->orders;
    Meeting meeting = {.place = machine->instruction, .dict = value_type(container) == TYPE_DICT};
    size_t i = 0, count = value_count(container) / entry_size(container);

    orders->largest = count > orders->largest ? count : orders->largest;
    while (i < orders->count &&
           (orders->met[i].place != meeting.place || orders->met[i].dict != meeting.dict))
        i++;
    if (i == orders->count && i < MOST_MEETINGS)
        orders->met[orders->count++] = meeting;
}

static bool is_reordered_here(const Machine *machine)
{
    const Reordering *reordering = &machine->orders->reordering;

    return reordering->sorted != machine->instruction &&
           (!reordering->place || reordering->place == machine->instruction) &&
           (!reordering->line ||
            reordering->line == source_line(machine->source, machine->instruction->at));
}

Value reordered_entries(Machine *machine, Value container)
{
    const Instruction *now = machine->instruction;
    const Reordering *reordering = &machine->orders->reordering;
    bool dict = value_type(container) == TYPE_DICT;

    assert(dict || value_type(container) == TYPE_SET);
    if (value_count(container) <= entry_size(container) || instruction_ignores_order(now))
        return container;
    if (reordering->kind == REORDER_NOTHING) {
        note_meeting(machine, container);
        return container;
    }
    if (!dict && lists_keys(container))
        return entries_as_inserted(machine, container);

    bool inserted = dict && reordering->kind == REORDER_AS_PYTHON;
    if (!is_reordered_here(machine) || (inserted && !lists_keys(container)))
        return container;
    note_meeting(machine, container);
    return inserted ? entries_as_inserted(machine, container)
                    : shuffled(machine, container, reordering->shuffle);
}

Value keys_in_order(Machine *machine, Value keys, Value dict)
{
    if (machine->orders->reordering.kind != REORDER_NOTHING)
        return with_listed_keys(machine, keys, dict_column(machine, dict, 0));
    reordered_entries(machine, dict);
    return keys;
}

/* `taken` has an item for each entry of the dict, and is followed by the keys that are listed. */
static size_t list_new_keys(Machine *machine, Value dict, Value source, size_t stride, Value *taken,
                            size_t count)
{
    Value *keys = taken + value_count(dict) / 2;

    for (size_t i = 0, position; i < value_count(source); i += stride) {
        if (find_key(machine, dict, value_items(source)[i], &position) &&
            taken[position / 2] == VALUE_NONE) {
            taken[position / 2] = value_small(1);
            keys[count++] = value_items(dict)[position];
        }
    }
    return count;
}

Value note_insertions(Machine *machine, Value dict, Value older, Value newer, size_t stride)
{
    size_t entries = value_count(dict) / 2, count = 0;
    bool sorted = true;

    older = older == VALUE_NONE ? older : entries_as_inserted(machine, older);
    newer = entries_as_inserted(machine, newer);

    Value *taken = buffer_room(machine, &machine->orders->items, 2 * entries),
          *keys = taken + entries;
    for (size_t i = 0; i < entries; i++)
        taken[i] = VALUE_NONE;
    if (older != VALUE_NONE)
        count = list_new_keys(machine, dict, older, 2, taken, count);
    count = list_new_keys(machine, dict, newer, stride, taken, count);
    assert(count == entries);
    for (size_t i = 0; i < count; i++)
        sorted &= keys[i] == value_items(dict)[2 * i];
    if (sorted)
        return relabelled(machine, dict, dict_label(dict));
    return with_listed_keys(machine, dict, value_list(machine->heap, keys, count));
}
