/* The immutable values that registers, variables and whole process states are made of.
 *
 * A Value is one word. Equal values are stored once, so `==` is equality and assignment is a copy.
 * Those that need storage live in a Heap (heap.h), which says how long they last. */
#ifndef COVERUP_VALUE_H
#define COVERUP_VALUE_H

#include "support/text.h"

typedef uint64_t Value;
typedef struct Heap Heap;

/* In sorted order. */
typedef enum {
    TYPE_NONE,
    TYPE_INT,
    TYPE_STRING,
    TYPE_ID,
    TYPE_STAMP,
    TYPE_LIST,
    TYPE_SET,
    TYPE_DICT,
} ValueType;

typedef enum { STAMP_TAG, STAMP_WRITE } StampKind;

/* The top three bits are the type, the next says "stored in the heap", and the rest is the payload,
 * laid out so that two values outside the heap sort as their words do. */
#define VALUE_TYPE_SHIFT 61
#define VALUE_STORED ((Value)1 << 60)
#define VALUE_PAYLOAD (VALUE_STORED - 1)
#define VALUE_INT_BIAS ((int64_t)1 << 59)
#define STAMP_KIND_SHIFT 47
#define STAMP_OWNER_SHIFT 48

#define VALUE_NONE ((Value)0)
#define VALUE_UNSET ((Value)1) /* a variable without a value; no program ever holds it */

/* Registers and functions are atoms that share the type of None. The low half is their number. */
#define VALUE_REGISTER ((Value)1 << 32)
#define VALUE_FUNCTION ((Value)2 << 32)

typedef struct Object {
    struct Object *next; /* in its hash chain */
    uint64_t shape;      /* see value_shape; 0 until it is asked for */
    Value image;         /* what the walk numbered `visit` made of it */
    uint64_t visit;
    uint32_t hash;
    uint32_t count; /* items; for a string, bytes */
    uint16_t depth;
    uint8_t type;
    bool holds_id_or_stamp; /* at any depth */
    bool nested;            /* some item is itself stored */
    bool symbolic;          /* is or holds a term of the lap proof: a stored object of TYPE_NONE */
    bool labelled;          /* a label follows the items */
    bool holds_label;       /* it is labelled, or so is an item at any depth */
    Value items[]; /* a set's are sorted; a dict's are key, value, key, value, sorted by key */
} Object;

static inline ValueType value_type(Value value)
{
    return (ValueType)(value >> VALUE_TYPE_SHIFT);
}

static inline bool value_is_stored(Value value)
{
    return (value & VALUE_STORED) != 0;
}

static inline Object *value_object(Value value)
{
    return (Object *)(uintptr_t)(value & VALUE_PAYLOAD);
}

static inline bool value_is_container(Value value)
{
    return value_type(value) >= TYPE_LIST;
}

/* The items of a container. A dict has two for each entry. */
static inline const Value *value_items(Value value)
{
    return value_object(value)->items;
}

static inline uint32_t value_count(Value value)
{
    return value_object(value)->count;
}

/* A label makes a dict a Counter or a defaultdict, makes a list a deque or a dataclass, and tells
 * apart namedtuples that need it. Values that differ only in labels are different words, though the
 * language calls them equal unless their classes differ. */
static inline Value value_label(Value value)
{
    bool labelled = value_is_stored(value) && value_object(value)->labelled;

    return labelled ? value_items(value)[value_count(value)] : VALUE_NONE;
}

static inline bool value_holds_label(Value value)
{
    return value_is_stored(value) && value_object(value)->holds_label;
}

static inline bool value_is_register(Value value)
{
    return value >> 32 == VALUE_REGISTER >> 32;
}

static inline uint32_t register_index(Value value)
{
    return (uint32_t)value;
}

static inline bool value_is_function(Value value)
{
    return value >> 32 == VALUE_FUNCTION >> 32;
}

/* 0 for anything but a container, and 1 for a container of those. */
static inline uint32_t value_depth(Value value)
{
    return value_is_stored(value) ? value_object(value)->depth : 0;
}

/* A string's value_count bytes, followed by a NUL. */
static inline const char *value_bytes(Value value)
{
    return (const char *)value_object(value)->items;
}

/* For a number that fits 60 bits, which needs no heap. */
static inline Value value_small(int64_t number)
{
    return (Value)TYPE_INT << VALUE_TYPE_SHIFT | (Value)(number + VALUE_INT_BIAS);
}

Value value_large(Heap *heap, int64_t number);

static inline Value value_int(Heap *heap, int64_t number)
{
    bool small = number >= -VALUE_INT_BIAS && number < VALUE_INT_BIAS;
    return small ? value_small(number) : value_large(heap, number);
}

static inline int64_t value_number(Value value)
{
    return value_is_stored(value) ? (int64_t)value_items(value)[0]
                                  : (int64_t)(value & VALUE_PAYLOAD) - VALUE_INT_BIAS;
}

/* A deque's label is a list, which holds its `maxlen` if it has one. */
static inline bool value_is_deque(Value value)
{
    return value_type(value) == TYPE_LIST && value_type(value_label(value)) == TYPE_LIST;
}

/* The part of a label that equality looks at: 1 for a deque, a dataclass's name, and else None. */
static inline Value value_class(Value value)
{
    if (value_is_deque(value))
        return value_small(1);
    return value_type(value_label(value)) == TYPE_STRING ? value_label(value) : VALUE_NONE;
}

/* The two infinities are strings that are not UTF-8. So whatever needs an integer refuses them, and
 * only comparison and arithmetic need to know of them. `sign` is 1 or -1. */
Value value_infinity(Heap *heap, int sign);
int infinity_sign(Value value); /* 0 for any other value */

/* Values of different rank sort by it. It follows their type, which is given as well, except that
 * the infinities enclose the integers and the ids. */
int value_rank(Value value, ValueType type);

/* An id holds its process's index, from 0. Indexes are in the order of the ids. */
static inline Value value_id(uint32_t process)
{
    return (Value)TYPE_ID << VALUE_TYPE_SHIFT | (Value)process << STAMP_OWNER_SHIFT;
}

/* Each owner's stamps of each kind are numbered from 1. */
static inline Value value_stamp(uint32_t owner, StampKind kind, uint64_t number)
{
    return (Value)TYPE_STAMP << VALUE_TYPE_SHIFT | (Value)owner << STAMP_OWNER_SHIFT |
           (Value)kind << STAMP_KIND_SHIFT | number;
}

/* The process of an id, or the owner of a stamp. */
static inline uint32_t value_owner(Value value)
{
    return (uint32_t)((value & VALUE_PAYLOAD) >> STAMP_OWNER_SHIFT);
}

static inline StampKind stamp_kind(Value stamp)
{
    return (StampKind)(stamp >> STAMP_KIND_SHIFT & 1);
}

static inline uint64_t stamp_number(Value stamp)
{
    return stamp & (((Value)1 << STAMP_KIND_SHIFT) - 1);
}

/* Whether two stamps have the same owner and kind. */
static inline bool stamp_same_series(Value a, Value b)
{
    return a >> STAMP_KIND_SHIFT == b >> STAMP_KIND_SHIFT;
}

/* Constructors copy their items and enforce no limit: the caller checks counts and depths. */
Value value_string(Heap *heap, const char *bytes, size_t length);                    /* any bytes */
Value value_container(Heap *heap, ValueType type, const Value *items, size_t count); /* in order */
Value value_labelled(Heap *heap, ValueType type, const Value *items, size_t count, Value label);
Value value_list(Heap *heap, const Value *items, size_t count);
Value value_set(Heap *heap, Value *items, size_t count); /* sorts the array; drops repeats */

int value_compare_stored(Value a, Value b);

/* The sorted order, which is total: negative, zero or positive. */
static inline int value_compare(Value a, Value b)
{
    if (a == b)
        return 0;
    if (!value_is_stored(a | b))
        return a < b ? -1 : 1;
    return value_compare_stored(a, b);
}

void value_sort(Value *items, size_t count);

/* Where `item` is or would go among `count` sorted entries that lie `stride` items apart. */
size_t value_position(const Value *items, size_t count, size_t stride, Value item);

bool set_contains(Value set, Value item);
Value set_union(Heap *heap, Value a, Value b);

/* A hash that renumbering leaves alone. */
uint64_t value_shape(Value value);

/* A measure of size that grows with the elements, at any depth, and with the size of integers. */
double value_weight(Heap *heap, Value value);

/* Calls `visit` on every id and stamp inside the values; on some more than once. */
void values_visit(Heap *heap, const Value *values, size_t count,
                  void (*visit)(void *context, Value atom), void *context);

/* Replaces every id and stamp inside the values, in place. `map` must be one-to-one. */
void values_map(Heap *heap, Value *values, size_t count, Value (*map)(void *context, Value atom),
                void *context);

/* In Python's notation, with ids as p2, Write values as p2.v1 and tags as p2.t1. The text is
 * printable, and ends in "..." where it would pass `limit` bytes. */
void value_print(Text *text, Value value, size_t limit);

const char *value_type_name(Value value); /* with its article: "a set" */

#endif
