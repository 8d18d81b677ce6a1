#include "algorithms/value/heap.h"

#include "support/allocate.h"

#include <assert.h>
#include <string.h>
#include <xxhash.h>

/* Small, so that short-lived values are reused while they are still in the processor's cache. */
enum { LEAST_GROWTH = 1 << 19, FIRST_BUCKETS = 1 << 10 };

struct Heap {
    Object **buckets;
    size_t bucket_count, object_count;
    size_t bytes, collect_at;
    uint64_t walks;
    uint32_t pauses;
    bool stressed;
    Roots roots; /* the head of a ring */
};

Heap *heap_new(void)
{
    Heap *heap = NEW(Heap, 1);

    heap->bucket_count = FIRST_BUCKETS;
    heap->buckets = NEW(Object *, heap->bucket_count);
    heap->collect_at = LEAST_GROWTH;
    heap->roots.previous = heap->roots.next = &heap->roots;
    return heap;
}

static size_t content_size(ValueType type, size_t count)
{
    return type == TYPE_STRING ? count : count * sizeof(Value);
}

static size_t object_size(ValueType type, size_t count)
{
    return sizeof(Object) + content_size(type, count) + (type == TYPE_STRING);
}

/* Releases every object that the current walk has not reached. */
static void sweep(Heap *heap)
{
    for (size_t i = 0; i < heap->bucket_count; i++) {
        for (Object **link = &heap->buckets[i]; *link;) {
            Object *object = *link;

            if (object->visit == heap->walks) {
                link = &object->next;
                continue;
            }
            *link = object->next;
            heap->bytes -= object_size((ValueType)object->type, object_span(object));
            heap->object_count--;
            release(object);
        }
    }
}

void heap_free(Heap *heap)
{
    if (!heap)
        return;
    heap_begin_walk(heap);
    sweep(heap);
    release(heap->buckets);
    release(heap);
}

uint64_t heap_begin_walk(Heap *heap)
{
    return ++heap->walks;
}

void heap_add_roots(Heap *heap, Roots *roots, void (*mark)(Heap *, const void *), const void *owner)
{
    *roots = (Roots){mark, owner, &heap->roots, heap->roots.next};
    roots->next->previous = roots;
    heap->roots.next = roots;
}

void heap_remove_roots(Roots *roots)
{
    if (!roots->next)
        return;
    roots->previous->next = roots->next;
    roots->next->previous = roots->previous;
    *roots = (Roots){0};
}

void heap_mark(Heap *heap, const Value *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!value_is_stored(values[i]))
            continue;
        Object *object = value_object(values[i]);
        if (object->visit == heap->walks)
            continue;
        object->visit = heap->walks;
        if (object->nested)
            heap_mark(heap, object->items, object_span(object));
    }
}

void heap_poll(Heap *heap)
{
    if ((heap->bytes < heap->collect_at && !heap->stressed) || heap->pauses > 0)
        return;
    heap_begin_walk(heap);
    for (Roots *roots = heap->roots.next; roots != &heap->roots; roots = roots->next)
        roots->mark(heap, roots->owner);
    sweep(heap);

    /* A collection takes time in proportion to what is live and to the buckets. */
    heap->collect_at = 2 * heap->bytes + heap->bucket_count * sizeof(Object *) + LEAST_GROWTH;
}

void heap_pause(Heap *heap)
{
    heap->pauses++;
}

void heap_resume(Heap *heap)
{
    assert(heap->pauses > 0);
    heap->pauses--;
}

void heap_stress(Heap *heap)
{
    heap->stressed = true;
}

static void add_buckets(Heap *heap)
{
    size_t count = heap->bucket_count * 2;
    Object **buckets = NEW(Object *, count);

    for (size_t i = 0; i < heap->bucket_count; i++) {
        for (Object *object = heap->buckets[i], *next; object; object = next) {
            next = object->next;
            object->next = buckets[object->hash & (count - 1)];
            buckets[object->hash & (count - 1)] = object;
        }
    }
    release(heap->buckets);
    heap->buckets = buckets;
    heap->bucket_count = count;
}

static void summarize_items(Object *object)
{
    const Value *items = object->items;
    size_t count = object_span(object);
    Value stored = 0;
    unsigned types = 0, depth = 0;
    bool holds_id_or_stamp = false, symbolic = object->type == TYPE_NONE,
         holds_label = object->labelled;

    for (size_t i = 0; i < count; i++) {
        stored |= items[i];
        types |= 1U << value_type(items[i]);
    }
    object->nested = value_is_stored(stored);
    for (size_t i = 0; object->nested && i < count; i++) {
        if (!value_is_stored(items[i]) || (i > 0 && items[i] == items[i - 1]))
            continue;
        const Object *item = value_object(items[i]);
        depth = item->depth > depth ? item->depth : depth;
        holds_id_or_stamp |= item->holds_id_or_stamp;
        symbolic |= item->symbolic;
        holds_label |= item->holds_label;
    }
    object->holds_label = holds_label;
    object->symbolic = symbolic;
    object->depth = (uint16_t)(depth + 1);
    object->holds_id_or_stamp = holds_id_or_stamp || (types & (1U << TYPE_ID | 1U << TYPE_STAMP));
}

static Value value_of(const Object *object)
{
    return (Value)object->type << VALUE_TYPE_SHIFT | VALUE_STORED | (uintptr_t)object;
}

/* The one copy of an object. A label, if there is one, is the last of the `count` items. */
static inline Value intern(Heap *heap, ValueType type, const void *data, size_t count,
                           bool labelled)
{
    size_t bytes = content_size(type, count);
    uint32_t hash = (uint32_t)(XXH3_64bits(data, bytes) + type);

    for (Object *old = heap->buckets[hash & (heap->bucket_count - 1)]; old; old = old->next)
        if (old->hash == hash && old->type == type && old->labelled == labelled &&
            old->count == count - labelled && (bytes == 0 || memcmp(old->items, data, bytes) == 0))
            return value_of(old);

    if (heap->object_count >= heap->bucket_count)
        add_buckets(heap);
    Object **bucket = &heap->buckets[hash & (heap->bucket_count - 1)];
    Object *object = allocate_raw(object_size(type, count));
    *object = (Object){.next = *bucket,
                       .hash = hash,
                       .count = (uint32_t)(count - labelled),
                       .type = (uint8_t)type,
                       .labelled = labelled};
    if (bytes)
        memcpy(object->items, data, bytes);
    if (type == TYPE_STRING)
        ((char *)object->items)[count] = '\0';
    else if (type != TYPE_INT)
        summarize_items(object);
    *bucket = object;
    heap->object_count++;
    heap->bytes += object_size(type, count);
    return value_of(object);
}

static Value heap_intern(Heap *heap, ValueType type, const void *data, size_t count)
{
    return intern(heap, type, data, count, false);
}

Value value_large(Heap *heap, int64_t number)
{
    return heap_intern(heap, TYPE_INT, &number, 1);
}

Value value_string(Heap *heap, const char *bytes, size_t length)
{
    return heap_intern(heap, TYPE_STRING, bytes, length);
}

Value value_container(Heap *heap, ValueType type, const Value *items, size_t count)
{
    return heap_intern(heap, type, items, count);
}

Value value_list(Heap *heap, const Value *items, size_t count)
{
    return heap_intern(heap, TYPE_LIST, items, count);
}

Value value_labelled(Heap *heap, ValueType type, const Value *items, size_t count, Value label)
{
    if (label == VALUE_NONE)
        return heap_intern(heap, type, items, count);

    Value *all = NEW(Value, count + 1);
    for (size_t i = 0; i < count; i++)
        all[i] = items[i];
    all[count] = label;

    Value value = intern(heap, type, all, count + 1, true);
    release(all);
    return value;
}
