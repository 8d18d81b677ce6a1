/* Makes and takes apart lists, sets and dicts, within the limits. Each function charges the machine
 * for its work, and fails at the running instruction. */
#ifndef COVERUP_LANG_CONTAINERS_H
#define COVERUP_LANG_CONTAINERS_H

#include "algorithms/lang/run/types.h"

static inline Span span_of(Value container)
{
    return (Span){value_items(container), value_count(container)};
}

/* How many of `count` items, at least one, equal the first. */
static inline size_t run_length(const Value *items, size_t count)
{
    Value first = items[0];
    size_t i = 1;

    while (i + 4 <= count && !((items[i] ^ first) | (items[i + 1] ^ first) |
                               (items[i + 2] ^ first) | (items[i + 3] ^ first)))
        i += 4;
    while (i < count && items[i] == first)
        i++;
    return i;
}

/* The label of a Counter. A defaultdict's is a list that holds its default. */
#define COUNTER_LABEL (value_small(0))

static inline bool is_counter(Value value)
{
    return value_label(value) == COUNTER_LABEL;
}

static inline bool is_defaultdict(Value value)
{
    return value_type(value) == TYPE_DICT && value_type(value_label(value)) == TYPE_LIST;
}

/* How many elements a list may hold before it drops some. Only a deque has a bound. */
static inline uint64_t deque_bound(Value list)
{
    bool bounded = value_is_deque(list) && value_count(value_label(list)) > 0;

    return bounded ? (uint64_t)value_number(value_items(value_label(list))[0]) : UINT64_MAX;
}

/* containers.c. */
void check_length(Machine *machine, uint64_t elements);
Value *buffer_room(Machine *machine, Buffer *buffer, size_t items); /* in all; never NULL */
Value make_container(Machine *machine, ValueType type, const Value *items,
                     size_t count); /* in order */
Value make_labelled(Machine *machine, ValueType type, const Value *items, size_t count,
                    Value label);
Value relabelled(Machine *machine, Value container, Value label);
Value make_list(Machine *machine, const Value *items, size_t count);
Value make_pair(Machine *machine, Value first, Value second);

/* A list of the same kind as another: a deque makes a deque, with the last items that fit. */
Value make_list_like(Machine *machine, Value model, const Value *items, size_t count);

/* The container with `removed` items at `position` replaced by `added`. A dict keeps its label, and
 * a deque stays one. */
Value splice(Machine *machine, Value container, size_t position, size_t removed, Span added);

Value dict_column(Machine *machine, Value dict, size_t column); /* its keys or its values */
Value sequence_of(Machine *machine, Value value); /* a list or set as it is; a dict's keys */
Value list_of(Machine *machine, Value value);
Span elements_of(Machine *machine, Value value);
Value unpacked(Machine *machine, Value value, int64_t count);

Value *copy_to_scratch(Machine *machine, Span elements);
Value set_of(Machine *machine, Span elements);
Value dict_of(Machine *machine, Value pairs); /* or of a dict; it has no label */

size_t list_position(Machine *machine, Value list, Value index);
Value element_at(Machine *machine, Value container, Value index);
Value with_element(Machine *machine, Value container, Value index, Value element);

/* The positions that a slice selects. */
typedef struct {
    int64_t from, stride;
    size_t count;
} Slice;

Slice slice_in(Machine *machine, Value list, Value start, Value stop, Value step);
Value slice_of(Machine *machine, Value list, Value start, Value stop, Value step);

/* A namedtuple is a list. `field` is a list of the field's name and then, for each type that has
 * it, the type's length, its label and the field's position. */
enum { FIELD_ENTRY_SIZE = 3 };
size_t record_position(Machine *machine, Value record, Value field);

/* builder.c. A builder is empty again once it is finished. */
void builder_begin(Cursor *builder, ValueType type);
void builder_resume(Machine *machine, Cursor *builder, Value container);
void builder_grow(Machine *machine, Cursor *builder);
void builder_repeat(Machine *machine, Cursor *builder, size_t from, size_t times);
void builder_unite(Machine *machine, Cursor *builder, Value set);
Value builder_finish(Machine *machine, Cursor *builder);

/* `value` is VALUE_UNSET, except for a dict. */
static inline void builder_append(Machine *machine, Cursor *builder, Value item, Value value)
{
    Buffer *buffer = &builder->buffer;

    if (buffer->count + 2 > buffer->capacity || buffer->count >= MAX_ELEMENTS)
        builder_grow(machine, builder);
    buffer->items[buffer->count++] = item;
    if (value != VALUE_UNSET)
        buffer->items[buffer->count++] = value;
}

/* order.c: the sorted order, with its cost charged. */
int order_stored(Machine *machine, Value a, Value b);

static inline int order_of(Machine *machine, Value a, Value b)
{
    return a == b ? 0 : value_is_stored(a | b) ? order_stored(machine, a, b) : a < b ? -1 : 1;
}

bool equal_with_labels(Machine *machine, Value a, Value b);

/* Equality as the language has it. Of labels, only classes count. Two Counters may differ in keys
 * whose count is 0. */
static inline bool is_equal(Machine *machine, Value a, Value b)
{
    return a == b || (machine->uses_labels && (value_holds_label(a) || value_holds_label(b)) &&
                      equal_with_labels(machine, a, b));
}

/* Sorts entries of `stride` items by their first, and keeps equal ones in order. Uses `spare`. */
void sort_entries(Machine *machine, Value *items, size_t count, size_t stride);

/* Sorts, and keeps the last of each run of equal entries. Returns the number of items left. */
size_t sort_distinct(Machine *machine, Value *items, size_t count, size_t stride);

/* Whether a set or dict has the key. `position` is the item where it is or would go. */
bool find_key(Machine *machine, Value container, Value key, size_t *position);

/* The position of an element in a list, or its length. */
size_t find_element(Machine *machine, Value list, Value element);

/* sets.c. */
Value combine_sets(Machine *machine, Operator operation, Value a, Value b); /* | & - ^ */
bool is_subset(Machine *machine, Value a, Value b);
Value union_of(Machine *machine, Span sets);
Value newest_of(Machine *machine, Value set);

#endif
