#include "adversary/growth.h"

#include <string.h>

enum { FEWEST_SAMPLES = 3 };

/* A value counts as growing once its weight has risen by this factor, and then by this much. */
static const double LEAST_FACTOR = 1.5, LEAST_RISE = 8;

static const char OPENING[] = "\nNo configuration repeats: ";
static const char NOT_FOLLOWED[] = "\nWe could not prove that the run goes on for ever: ";

typedef struct {
    const Configuration *const *samples;
    size_t count;
    uint32_t process;
    Text finding; /* of the first that grows; kept variables come first, and are the likely cause */
} GrowthSearch;

typedef struct {
    const char *name;
    Value value;
} Lookup;

static void look_up(void *context, const char *name, Value value)
{
    Lookup *lookup = context;

    if (strcmp(name, lookup->name) == 0)
        lookup->value = value;
}

static uint32_t elements(Value container)
{
    return value_count(container) / (value_type(container) == TYPE_DICT ? 2 : 1);
}

/* Whether the values that are set grow throughout. Appends by how much, where that is plain. */
static bool describe_growth(Text *text, Heap *heap, const Value *values, size_t count)
{
    Value first = VALUE_UNSET, last = VALUE_UNSET;
    size_t seen = 0;

    for (size_t i = 0; i < count; i++) {
        if (values[i] == VALUE_UNSET)
            continue;
        if (seen++ == 0)
            first = values[i];
        else if (value_weight(heap, values[i]) <= value_weight(heap, last))
            return false;
        last = values[i];
    }
    /* A bounded value may rise a few times by chance, but seldom by so much. */
    if (seen < FEWEST_SAMPLES ||
        value_weight(heap, last) < LEAST_FACTOR * value_weight(heap, first) + LEAST_RISE)
        return false;
    if (value_type(first) == TYPE_INT && value_type(last) == TYPE_INT)
        text_printf(text, ", from %lld to %lld", (long long)value_number(first),
                    (long long)value_number(last));
    else if (value_is_container(first) && value_is_container(last) &&
             value_count(last) > value_count(first))
        text_printf(text, ", from %u to %u elements", elements(first), elements(last));
    return true;
}

static void try_variable(void *context, const char *name, Value value)
{
    GrowthSearch *search = context;
    Automaton *automaton = search->samples[0]->automaton;
    Value values[GROWTH_SAMPLES];
    Text growth = {0};

    (void)value;
    if (search->finding.length)
        return;
    for (size_t i = 0; i < search->count; i++) {
        Lookup lookup = {name, VALUE_UNSET};

        automaton->ops->variables(automaton, search->samples[i]->processes[search->process].state,
                                  look_up, &lookup);
        values[i] = lookup.value;
    }
    if (describe_growth(&growth, automaton->heap, values, search->count))
        text_printf(&search->finding, "`%s` keeps growing in p%u%s", name, search->process + 1,
                    text_string(&growth));
    text_free(&growth);
}

static void try_register(GrowthSearch *search, uint32_t index)
{
    const Automaton *automaton = search->samples[0]->automaton;
    Value values[GROWTH_SAMPLES];
    Text growth = {0};

    for (size_t i = 0; i < search->count; i++)
        values[i] = search->samples[i]->memory[index];
    if (describe_growth(&growth, automaton->heap, values, search->count)) {
        text_add(&search->finding, "the content of ");
        register_add_name(&search->finding, automaton->register_names, index);
        text_printf(&search->finding, " keeps growing%s", text_string(&growth));
    }
    text_free(&growth);
}

void error_add_growth(Error *error, const Configuration *const *samples, size_t count)
{
    if (error->kind != ERROR_BUDGET || count < FEWEST_SAMPLES || strstr(error->message, OPENING))
        return;
    const Configuration *last = samples[count - 1];
    Automaton *automaton = last->automaton;
    GrowthSearch search = {.samples = samples, .count = count};

    for (; search.process < automaton->processes; search.process++)
        automaton->ops->variables(automaton, last->processes[search.process].state, try_variable,
                                  &search);
    for (uint32_t i = 0; i < automaton->registers && !search.finding.length; i++)
        try_register(&search, i);
    if (search.finding.length)
        error_append(error, "%s%s.", OPENING, search.finding.data);
    text_free(&search.finding);
}

void error_add_obstacle(Error *error, const Automaton *automaton, const char *obstacle)
{
    bool grows = strstr(error->message, OPENING) != NULL;

    if (error->kind != ERROR_BUDGET || strstr(error->message, NOT_FOLLOWED) ||
        (!grows && !*obstacle))
        return;
    if (automaton->plugin_digest)
        error_append(error,
                     "%sthe lap proof cannot see inside a plug-in.\nhint: write it as an .alg "
                     "file, or declare each field that holds a stamp as COVERUP_STAMP",
                     NOT_FOLLOWED);
    else
        error_append(error, "%s%s.", NOT_FOLLOWED,
                     *obstacle ? obstacle
                               : "the lap proof needs the same steps in every lap, and the steps "
                                 "did not repeat");
}
