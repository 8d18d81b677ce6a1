#include "viz/page/laps.h"

#include <string.h>

enum { MOST_TRIES = 64, MOST_STEPS = 100000 };

typedef struct {
    const char *name;
    Value value;
} Lookup;

static void look_at_variable(void *context, const char *name, Value value)
{
    Lookup *lookup = context;
    if (strcmp(name, lookup->name) == 0)
        lookup->value = value;
}

/* None for a part of the state that has no name, which the page does not show. */
static Value value_at(const Configuration *configuration, const GrowthEntry *entry)
{
    Automaton *automaton = configuration->automaton;
    Lookup lookup = {entry->variable, VALUE_NONE};
    if (!entry->variable)
        return configuration->memory[entry->index];
    automaton->ops->variables(automaton, configuration->processes[entry->index].state,
                              look_at_variable, &lookup);
    return lookup.value;
}

/* Whether a size, or else a number, has grown by just so much. */
static bool grew(Value before, Value after, bool size, int64_t by)
{
    int64_t change = 0;
    if (size)
        return value_is_container(before) && value_is_container(after) &&
               (int64_t)value_count(after) - value_count(before) == by;
    return value_type(before) == TYPE_INT && value_type(after) == TYPE_INT &&
           !__builtin_sub_overflow(value_number(after), value_number(before), &change) &&
           change == by;
}

static bool part_grew(Value before, Value after, bool size, int64_t by)
{
    bool alike = value_is_container(before) && value_is_container(after) &&
                 value_count(before) == value_count(after);
    for (uint32_t i = 0; alike && i < value_count(before); i++) {
        Value one = value_items(before)[i], other = value_items(after)[i];
        if (one != other && (grew(one, other, size, by) || part_grew(one, other, size, by)))
            return true;
    }
    return false;
}

static bool grew_as_said(const Growth *growth, const Configuration *before,
                         const Configuration *after)
{
    for (size_t i = 0; i < growth->count; i++) {
        const GrowthEntry *entry = &growth->entries[i];
        if (entry->kind == GROWS_UNEVENLY || (entry->variable && !*entry->variable))
            continue;
        bool size = entry->kind == GROWS_SIZE || entry->kind == GROWS_INNER_SIZE;
        bool inner = entry->kind == GROWS_INNER_SIZE || entry->kind == GROWS_INNER_NUMBER;
        if (!(inner ? part_grew : grew)(value_at(before, entry), value_at(after, entry), size,
                                        entry->by))
            return false;
    }
    return true;
}

/* A lap that cannot be taken, for a number that outgrows the limits, only costs this picture. */
static bool take_laps(Configuration *configuration, const Witness *witness)
{
    Error ignored = {0};
    bool taken = true;
    for (uint32_t lap = 0; taken && lap < witness->growth.laps; lap++)
        taken =
            configuration_replay(configuration, witness->loop.steps, witness->loop.count, &ignored);
    return taken;
}

json_t *record_settled_lap(Recorder *recorder, const Witness *witness)
{
    const Growth *growth = &witness->growth;
    Configuration *after =
        growth_present(growth) ? recorder_reach(recorder, &witness->prefix) : NULL;
    if (!after)
        return json_null();
    Configuration *before = configuration_copy(after);
    size_t period = growth->laps * witness->loop.count;
    json_t *lap = NULL;

    for (size_t i = 0; !lap && i < MOST_TRIES && i * period <= MOST_STEPS; i++) {
        configuration_assign(before, after);
        if (!take_laps(after, witness))
            break;
        json_int_t earlier = (json_int_t)i * growth->laps;
        if (grew_as_said(growth, before, after))
            lap =
                json_build("{sI sI s[oo]}", "first", earlier + 1, "last", earlier + growth->laps,
                           "frames", record_frame(recorder, before), record_frame(recorder, after));
    }
    configuration_free(before);
    configuration_free(after);
    return lap ? lap : json_null();
}
