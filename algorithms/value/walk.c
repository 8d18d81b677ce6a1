/* Walks over values. Each visits a shared part once, since a value that doubles at every step is
 * small in the heap and astronomical as a tree. */
#include "algorithms/value/heap.h"
#include "support/allocate.h"
#include "support/random.h"

#include <stdlib.h>
#include <string.h>

static bool is_id_or_stamp(Value value)
{
    return value_type(value) == TYPE_ID || value_type(value) == TYPE_STAMP;
}

static bool holds_id_or_stamp(Value value)
{
    return value_is_stored(value) && value_object(value)->holds_id_or_stamp;
}

uint64_t value_shape(Value value)
{
    if (!value_is_stored(value))
        return value_type(value) == TYPE_STAMP ? value >> STAMP_KIND_SHIFT : value;

    Object *object = value_object(value);
    if (object->shape)
        return object->shape;
    if (!value_is_container(value))
        return object->hash;

    /* Renumbering keeps the order of a set's elements, so their positions may count. */
    uint64_t shape = object->type;
    for (uint32_t i = 0; i < object->count; i++)
        shape += scramble(value_shape(object->items[i]) + i * 0x9e3779b97f4a7c15U);
    object->shape = scramble(shape) | 1;
    return object->shape;
}

static double weigh(Value value, uint64_t walk)
{
    double weight = 1;

    if (value_type(value) == TYPE_INT)
        return 1 + (double)value_number(value) * (value_number(value) < 0 ? -1 : 1);
    if (!value_is_container(value))
        return 1;

    Object *object = value_object(value);
    if (object->visit != walk) {
        for (uint32_t i = 0; i < object->count; i++)
            weight += weigh(object->items[i], walk);
        object->visit = walk;
        memcpy(&object->image, &weight, sizeof weight);
    }
    memcpy(&weight, &object->image, sizeof weight);
    return weight;
}

double value_weight(Heap *heap, Value value)
{
    return weigh(value, heap_begin_walk(heap));
}

typedef struct {
    Heap *heap;
    uint64_t number;
    void (*visit)(void *context, Value atom);
    Value (*map)(void *context, Value atom);
    void *context;
} Walk;

static void visit_all(const Walk *walk, const Value *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (is_id_or_stamp(values[i])) {
            walk->visit(walk->context, values[i]);
        } else if (holds_id_or_stamp(values[i]) && value_object(values[i])->visit != walk->number) {
            value_object(values[i])->visit = walk->number;
            visit_all(walk, value_items(values[i]), object_span(value_object(values[i])));
        }
    }
}

void values_visit(Heap *heap, const Value *values, size_t count,
                  void (*visit)(void *context, Value atom), void *context)
{
    visit_all(&(Walk){heap, heap_begin_walk(heap), visit, NULL, context}, values, count);
}

static int compare_keys(const void *a, const void *b)
{
    return value_compare(*(const Value *)a, *(const Value *)b);
}

static Value image_of(const Walk *walk, Value value)
{
    if (is_id_or_stamp(value))
        return walk->map(walk->context, value);
    if (!holds_id_or_stamp(value))
        return value;

    Object *object = value_object(value);
    if (object->visit == walk->number)
        return object->image;

    Value small[32];
    Value *items = object->count < COUNT_OF(small) ? small : NEW(Value, object_span(object));
    bool changed = false;
    for (uint32_t i = 0; i < object_span(object); i++) {
        items[i] = image_of(walk, object->items[i]);
        changed |= items[i] != object->items[i];
    }
    if (changed && object->type == TYPE_SET)
        value_sort(items, object->count);
    if (changed && object->type == TYPE_DICT)
        qsort(items, object->count / 2, 2 * sizeof *items, compare_keys);
    object->image = changed ? value_labelled(walk->heap, value_type(value), items, object->count,
                                             object->labelled ? items[object->count] : VALUE_NONE)
                            : value;
    object->visit = walk->number;
    if (items != small)
        release(items);
    return object->image;
}

void values_map(Heap *heap, Value *values, size_t count, Value (*map)(void *context, Value atom),
                void *context)
{
    Walk walk = {heap, heap_begin_walk(heap), NULL, map, context};

    for (size_t i = 0; i < count; i++)
        values[i] = image_of(&walk, values[i]);
}
