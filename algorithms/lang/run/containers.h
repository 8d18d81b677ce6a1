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

/* reorder.c wraps a label in a dict of one entry, whose key is the list of the keys in order. */
static inline Value dict_label(Value value)
{
    Value label = value_label(value);

    return value_type(label) == TYPE_DICT ? value_items(label)[1] : label;
}

static inline bool is_counter(Value value)
{
    return dict_label(value) == COUNTER_LABEL;
}

static inline bool is_defaultdict(Value value)
{
    return value_type(value) == TYPE_DICT && value_type(dict_label(value)) == TYPE_LIST;
}

/* Whether it is a list with this label. For None, any list will do that is no instance of a class.
 */
static inline bool has_class(Value value, Value label)
{
    return value_type(value) == TYPE_LIST &&
           (label == VALUE_NONE ? value_type(value_label(value)) != TYPE_STRING
                                : value_label(value) == label);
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

/* reorder.c, for a machine that has `orders`. The first two give the container itself, or a list of
 * its items. Only the first counts as meeting its order. */
Value reordered_entries(Machine *machine, Value container);
Value entries_as_inserted(Machine *machine, Value container);
Value keys_in_order(Machine *machine, Value keys, Value dict); /* that set, as keys() gives it */

/* The dict, which remembers that its keys came as in the dict `older`, if that is not None, and
 * then as every `stride`th item of `newer` does. Only for a machine that `keeps_insertion_order`.
 */
Value note_insertions(Machine *machine, Value dict, Value older, Value newer, size_t stride);

static inline bool keeps_insertion_order(const Machine *machine)
{
    return machine->orders && machine->orders->reordering.kind == REORDER_AS_PYTHON;
}

/* The same for a dict that was made from two others, on any machine. */
static inline Value in_order_of(Machine *machine, Value dict, Value older, Value newer)
{
    return keeps_insertion_order(machine) ? note_insertions(machine, dict, older, newer, 2) : dict;
}

/* Something whose items are those of the set or dict, in the order in which a loop gets them. */
static inline Value entries_of(Machine *machine, Value container)
{
    return machine->orders ? reordered_entries(machine, container) : container;
}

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

/* notice.c. Both warn if Python would not answer as we do. The first is for an id and a number, or
 * for equal containers. The second is told whether `a` sorts before `b`. */
void notice_equality(Machine *machine, Value a, Value b);
void notice_order(Machine *machine, Value a, Value b, bool less);

/* Likewise, where a search has found a value that holds a label. */
void notice_match(Machine *machine, Value value);

/* Whether both are small integers, or ids, or stamps. They sort as their words do, and as in
 * Python. */
static inline bool are_like_atoms(Value a, Value b)
{
    return ((a ^ b) >> VALUE_TYPE_SHIFT) == 0 && !value_is_stored(a | b) &&
           value_type(a) != TYPE_NONE;
}

/* The sorted order, where the program itself asks for it. */
static inline bool sorts_before(Machine *machine, Value a, Value b)
{
    if (are_like_atoms(a, b))
        return a < b;

    bool less = order_of(machine, a, b) < 0;
    notice_order(machine, a, b, less);
    return less;
}

/* sort_entries, likewise. */
void sort_for_program(Machine *machine, Value *items, size_t count, size_t stride);

/* sets.c. */
Value combine_sets(Machine *machine, Operator operation, Value a, Value b); /* | & - ^ */
bool is_subset(Machine *machine, Value a, Value b);
Value union_of(Machine *machine, Span sets);
Value newest_of(Machine *machine, Value set);

#endif
