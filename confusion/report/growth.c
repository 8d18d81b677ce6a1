#include "confusion/report/growth.h"

#include "support/allocate.h"
#include "support/json.h"
#include "support/limits.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum { MOST_ENTRIES = 1 << 21, MOST_CLAUSES = 4, MOST_PLACES = 4 };

static const char *const KIND_NAMES[] = {"number", "size", "inner-number", "inner-size", "uneven"};

void growth_add(Growth *growth, const char *variable, uint32_t index, GrowthKind kind, int64_t by)
{
    RESERVE(growth->entries, growth->capacity, growth->count + 1);
    growth->entries[growth->count] = (GrowthEntry){duplicate_string(variable), index, kind, by};
    growth->count++;
}

Growth growth_copy(const Growth *growth)
{
    Growth copy = {.laps = growth->laps, .after = growth->after};

    for (size_t i = 0; i < growth->count; i++) {
        const GrowthEntry *entry = &growth->entries[i];
        growth_add(&copy, entry->variable, entry->index, entry->kind, entry->by);
    }
    return copy;
}

void growth_free(Growth *growth)
{
    for (size_t i = 0; i < growth->count; i++)
        release(growth->entries[i].variable);
    release(growth->entries);
    *growth = (Growth){0};
}

void growth_write(FILE *stream, const Growth *growth)
{
    fprintf(stream, "{\"laps\": %u, ", growth->laps);
    if (growth->after > 0)
        fprintf(stream, "\"after\": %" PRId64 ", ", growth->after);
    fputs("\"grows\": [", stream);
    for (size_t i = 0; i < growth->count; i++) {
        const GrowthEntry *entry = &growth->entries[i];

        fputs(i ? ",\n    " : "\n    ", stream);
        if (entry->variable) {
            fprintf(stream, "{\"process\": \"p%u\", \"variable\": ", entry->index + 1);
            json_write_string(stream, entry->variable);
        } else {
            fprintf(stream, "{\"register\": \"r%u\"", entry->index);
        }
        fprintf(stream, ", \"what\": \"%s\", \"by\": %" PRId64 "}", KIND_NAMES[entry->kind],
                entry->by);
    }
    fputs("]}", stream);
}

static bool read_entry(const Field *field, uint32_t processes, uint32_t registers,
                       GrowthEntry *entry)
{
    size_t kind = 0;

    if (!field_object(field) ||
        !field_choice(MEMBER(field, "what"), KIND_NAMES, COUNT_OF(KIND_NAMES), &kind) ||
        !field_integer(MEMBER(field, "by"), -INT64_MAX, INT64_MAX, &entry->by))
        return false;
    entry->kind = (GrowthKind)kind;
    if (MEMBER(field, "register")->json)
        return field_register(MEMBER(field, "register"), registers, &entry->index);
    return field_process(MEMBER(field, "process"), processes, &entry->index) &&
           field_string(MEMBER(field, "variable"), MAX_SOURCE_BYTES, &entry->variable);
}

bool growth_read(const Field *field, uint32_t processes, uint32_t registers, Growth *growth)
{
    if (!field->json)
        return true;
    if (!field_object(field) ||
        !field_count(MEMBER(field, "laps"), 1, MAX_GROWTH_LAPS, &growth->laps))
        return false;

    if (MEMBER(field, "after")->json &&
        !field_integer(MEMBER(field, "after"), 0, INT64_MAX, &growth->after))
        return false;

    Field list = field_member(field, "grows");
    if (!field_array(&list, 0, MOST_ENTRIES))
        return false;
    for (size_t i = 0; i < json_array_size(list.json); i++) {
        growth_add(growth, NULL, 0, GROWS_NUMBER, 0);
        if (!read_entry(ELEMENT(&list, i), processes, registers, &growth->entries[i]))
            return false;
    }
    return true;
}

static bool same_name(const GrowthEntry *a, const GrowthEntry *b)
{
    return a->variable && b->variable ? strcmp(a->variable, b->variable) == 0
                                      : a->variable == b->variable;
}

/* Whether they differ at most in their process or register. */
static bool alike(const GrowthEntry *a, const GrowthEntry *b)
{
    return a->kind == b->kind && a->by == b->by && same_name(a, b);
}

void growth_add_variable(Text *text, const char *variable)
{
    text_add(text, *variable ? "`" : "the state");
    text_add_printable(text, variable, false);
    text_add(text, *variable ? "`" : "");
}

/* "`View` of p1 and p3" or "r0, r1 and r2", of all entries like the first. Returns their number. */
static size_t add_places(Text *text, const GrowthEntry *entries, size_t count,
                         char *const *register_names)
{
    size_t total = 0, listed = 0;

    for (size_t i = 0; i < count; i++)
        total += alike(entries, &entries[i]);
    if (entries->variable) {
        growth_add_variable(text, entries->variable);
        text_add(text, " of ");
    }
    for (size_t i = 0; i < count; i++) {
        if (!alike(entries, &entries[i]))
            continue;
        if (total > MOST_PLACES && listed == 2) {
            text_printf(text, " and %zu other %s", total - listed,
                        entries->variable ? "processes" : "registers");
            break;
        }
        text_add(text, listed == 0 ? "" : listed + 1 < total ? ", " : " and ");
        if (entries->variable)
            text_printf(text, "p%u", entries[i].index + 1);
        else
            register_add_name(text, register_names, entries[i].index);
        listed++;
    }
    return total;
}

static void add_clause(Text *text, const GrowthEntry *entries, size_t count,
                       char *const *register_names)
{
    bool inner = entries->kind == GROWS_INNER_NUMBER || entries->kind == GROWS_INNER_SIZE;
    bool size = entries->kind == GROWS_SIZE || entries->kind == GROWS_INNER_SIZE;
    int64_t amount = entries->by < 0 ? -entries->by : entries->by;

    if (inner)
        text_add(text, size ? "a collection in " : "a number in ");
    bool several = add_places(text, entries, count, register_names) > 1;
    if (entries->kind == GROWS_UNEVENLY) {
        text_add(text, " grows unevenly but affects no step");
        return;
    }

    bool plural = several && !inner && !entries->variable;
    const char *verb = size ? "gain" : entries->by < 0 ? "fall" : "grow";
    text_printf(text, " %s%s%s %" PRId64, verb, plural ? "" : "s", size ? "" : " by", amount);
    if (size)
        text_add(text, amount == 1 ? " element" : " elements");
}

void growth_add_clauses(Text *text, const Growth *growth, char *const *register_names)
{
    const GrowthEntry *clauses[MOST_CLAUSES + 1];
    size_t count = 0;

    for (size_t i = 0; i < growth->count && count <= MOST_CLAUSES; i++) {
        size_t earlier = 0;
        while (earlier < count && !alike(clauses[earlier], &growth->entries[i]))
            earlier++;
        if (earlier == count)
            clauses[count++] = &growth->entries[i];
    }
    if (growth->laps == 1)
        text_add(text, "in each lap of the loop, ");
    else
        text_printf(text, "in every %u laps of the loop, ", growth->laps);
    for (size_t i = 0; i < count; i++) {
        text_add(text, i == 0 ? "" : i + 1 < count ? "; " : count == 2 ? ", and " : "; and ");
        if (i == MOST_CLAUSES)
            text_add(text, "more grows besides");
        else
            add_clause(text, clauses[i], (size_t)(growth->entries + growth->count - clauses[i]),
                       register_names);
    }
}

void growth_describe(Text *text, const Growth *growth, char *const *register_names)
{
    size_t start = text->length;

    if (growth->after > 0)
        text_printf(text, "after about %" PRId64 " laps the pattern settles, and then ",
                    growth->after);
    if (growth->count == 0)
        text_add(text, "nothing grows but the numbers of stamps");
    else
        growth_add_clauses(text, growth, register_names);
    if (growth->count > 0 && growth->after == 0)
        text_add(text, ", once the pattern has settled");
    text->data[start] = (char)toupper(text->data[start]);
    text_add(text, ". Induction shows that every lap takes the same steps, if integers and "
                   "collections are unbounded, as on paper.");
}

static bool refuse(Error *error, size_t index, const char *problem, const GrowthEntry *entry)
{
    Text clause = {0};

    add_clause(&clause, entry, 1, NULL);
    error_set(error, ERROR_REJECTED, "witness.growth.grows[%zu]: %s %s", index, problem,
              text_string(&clause));
    text_free(&clause);
    return false;
}

bool growth_check(const Growth *claimed, const Growth *proved, Error *error)
{
    if (claimed->laps != proved->laps)
        return FAIL(error, ERROR_REJECTED,
                    "witness.growth.laps: it is %u, but the pattern repeats after %u",
                    claimed->laps, proved->laps);
    if (claimed->after != proved->after)
        return FAIL(error, ERROR_REJECTED,
                    "witness.growth.after: it is %" PRId64 ", but the proof has %" PRId64,
                    claimed->after, proved->after);
    for (size_t i = 0; i < proved->count; i++) {
        const GrowthEntry *entry = &proved->entries[i];

        if (i == claimed->count)
            return refuse(error, i, "it is missing, and should say that", entry);
        if (!alike(&claimed->entries[i], entry) || claimed->entries[i].index != entry->index)
            return refuse(error, i, "it is wrong, and should say that", entry);
    }
    return claimed->count == proved->count ||
           refuse(error, proved->count, "the proof does not show that",
                  &claimed->entries[proved->count]);
}
