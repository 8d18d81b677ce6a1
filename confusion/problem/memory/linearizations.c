#include "confusion/problem/memory/linearizations.h"

#include "algorithms/value/vector.h"
#include "support/allocate.h"

#include <assert.h>

enum { MEMORY, SEEN };

static Value pair(Heap *heap, Value first, Value second)
{
    return value_list(heap, (Value[]){first, second}, 2);
}

/* The process of a Write value in `memory`, or of a pair in `seen`. */
static uint32_t process_of(Value entry)
{
    return value_owner(value_is_container(entry) ? value_items(entry)[0] : entry);
}

static bool has_entry(Value set, uint32_t process)
{
    for (uint32_t i = 0; i < value_count(set); i++)
        if (process_of(value_items(set)[i]) == process)
            return true;
    return false;
}

/* Replaces the process's entry in `memory` or `seen`. None removes it. */
static Value with_entry(Heap *heap, Value set, uint32_t process, Value entry)
{
    ValueVector builder = {0};

    for (uint32_t i = 0; i < value_count(set); i++)
        if (process_of(value_items(set)[i]) != process)
            vector_add(&builder, value_items(set)[i]);
    if (entry != VALUE_NONE)
        vector_add(&builder, entry);
    return vector_take_set(heap, &builder);
}

Value linearizations_initial(Heap *heap)
{
    Value empty = value_container(heap, TYPE_SET, NULL, 0), only = pair(heap, empty, empty);

    return value_container(heap, TYPE_SET, &only, 1);
}

/* Adds the linearizations in which one more operation has taken effect. */
static void add_extensions(ValueVector *builder, const Configuration *configuration,
                           Value linearization)
{
    Heap *heap = configuration->automaton->heap;
    Value memory = value_items(linearization)[MEMORY], seen = value_items(linearization)[SEEN];

    for (uint32_t i = 0; i < configuration->automaton->processes; i++) {
        const Process *process = &configuration->processes[i];

        if (process->operation == STEP_WRITE && !set_contains(memory, process->operand))
            vector_add(builder, pair(heap, with_entry(heap, memory, i, process->operand), seen));
        if (process->operation == STEP_COLLECT && !has_entry(seen, i))
            vector_add(builder, pair(heap, memory,
                                     with_entry(heap, seen, i, pair(heap, value_id(i), memory))));
    }
}

Value linearizations_extend(const Configuration *configuration, Value linearizations)
{
    Heap *heap = configuration->automaton->heap;

    for (Value latest = linearizations; value_count(latest) > 0;) {
        ValueVector builder = {0};

        for (uint32_t i = 0; i < value_count(latest); i++)
            add_extensions(&builder, configuration, value_items(latest)[i]);
        latest = vector_take_set(heap, &builder);
        linearizations = set_union(heap, linearizations, latest);
    }
    return linearizations;
}

Value linearizations_end_write(Heap *heap, Value linearizations, Value value)
{
    ValueVector builder = {0};

    for (uint32_t i = 0; i < value_count(linearizations); i++)
        if (set_contains(value_items(value_items(linearizations)[i])[MEMORY], value))
            vector_add(&builder, value_items(linearizations)[i]);
    assert(builder.count > 0); /* A Write can always take effect at its end. */
    return vector_take_set(heap, &builder);
}

Value linearizations_end_collect(Heap *heap, Value linearizations, uint32_t process, Value returned)
{
    Value entry = pair(heap, value_id(process), returned);
    ValueVector builder = {0};

    for (uint32_t i = 0; i < value_count(linearizations); i++) {
        const Value *halves = value_items(value_items(linearizations)[i]);

        if (set_contains(halves[SEEN], entry))
            vector_add(&builder, pair(heap, halves[MEMORY],
                                      with_entry(heap, halves[SEEN], process, VALUE_NONE)));
    }
    return vector_take_set(heap, &builder);
}

static bool some_collect_saw(Value linearization, Value value)
{
    Value seen = value_items(linearization)[SEEN];

    for (uint32_t i = 0; i < value_count(seen); i++)
        if (set_contains(value_items(value_items(seen)[i])[1], value))
            return true;
    return false;
}

Value linearizations_forget(Heap *heap, Value linearizations, Value value)
{
    ValueVector builder = {0};

    for (uint32_t i = 0; i < value_count(linearizations); i++)
        if (!some_collect_saw(value_items(linearizations)[i], value))
            vector_add(&builder, value_items(linearizations)[i]);
    assert(builder.count > 0); /* A running Collect need not have taken effect yet. */
    return vector_take_set(heap, &builder);
}
