#include "support/field.h"

#include "support/allocate.h"

#include <inttypes.h>
#include <string.h>

enum { LONGEST_QUOTE = 40 };

Field field_member(const Field *object, const char *key)
{
    json_t *json = json_object_get(object->json, key);
    return (Field){json_is_null(json) ? NULL : json, object, key, 0, object->error};
}

Field field_element(const Field *array, size_t index)
{
    return (Field){json_array_get(array->json, index), array, NULL, index, array->error};
}

static void add_shortened(Text *text, const char *string)
{
    char start[LONGEST_QUOTE + 1];

    snprintf(start, sizeof start, "%s", string);
    text_add_printable(text, start, false);
    text_add(text, strlen(string) > LONGEST_QUOTE ? "..." : "");
}

static void add_place(Text *text, const Field *field)
{
    if (!field->parent) {
        text_printf(text, "%s: ", field->key);
        return;
    }
    add_place(text, field->parent);
    if (!field->key) {
        text_printf(text, "[%zu]", field->index);
        return;
    }
    text_add(text, field->parent->parent ? "." : "");
    add_shortened(text, field->key);
}

void field_complain(const Field *field, const char *format, ...)
{
    Text text = {0};
    va_list arguments;

    add_place(&text, field);
    text_add(&text, " ");
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    error_set(field->error, ERROR_INPUT, "%s", text_string(&text));
    text_free(&text);
}

static void describe(Text *text, const json_t *json)
{
    if (json_is_string(json) && strlen(json_string_value(json)) < json_string_length(json)) {
        text_add(text, "a step");
    } else if (json_is_string(json)) {
        text_add(text, "\"");
        add_shortened(text, json_string_value(json));
        text_add(text, "\"");
    } else if (json_is_integer(json)) {
        text_printf(text, "%" JSON_INTEGER_FORMAT, json_integer_value(json));
    } else if (json_is_real(json)) {
        text_add(text, json_real_value(json) == FIELD_UNREADABLE
                           ? "a number that is too large, or a string that is not text"
                           : "a floating-point number");
    } else if (json_is_boolean(json)) {
        text_add(text, json_is_true(json) ? "true" : "false");
    } else {
        text_add(text, json_is_array(json)    ? "a list"
                       : json_is_object(json) ? "an object"
                                              : "null");
    }
}

void field_expected(const Field *field, const char *expected)
{
    Text found = {0};

    if (!field->json) {
        field_complain(field, "is missing: it should be %s", expected);
        return;
    }
    describe(&found, field->json);
    field_complain(field, "should be %s, not %s", expected, text_string(&found));
    text_free(&found);
}

#define EXPECTED(field, expected) (field_expected((field), (expected)), false)

bool field_object(const Field *field)
{
    return json_is_object(field->json) || EXPECTED(field, "an object");
}

bool field_array(const Field *field, size_t least, size_t most)
{
    if (!json_is_array(field->json))
        return EXPECTED(field, "a list");
    size_t size = json_array_size(field->json);
    if (size < least || size > most)
        return FIELD_FAIL(field, "should have %s%zu entries, not %zu",
                          least == most ? "" : "at most ", most, size);
    return true;
}

bool field_integer(const Field *field, int64_t least, int64_t most, int64_t *number)
{
    char expected[80] = "an integer";

    *number = json_integer_value(field->json);
    if (json_is_integer(field->json) && *number >= least && *number <= most)
        return true;
    if (most < INT64_MAX)
        snprintf(expected, sizeof expected, "an integer from %" PRId64 " to %" PRId64, least, most);
    else if (least > INT64_MIN)
        snprintf(expected, sizeof expected, "an integer of at least %" PRId64, least);
    return EXPECTED(field, expected);
}

bool field_count(const Field *field, uint32_t least, uint32_t most, uint32_t *count)
{
    int64_t number = 0;

    if (!field_integer(field, least, most, &number))
        return false;
    *count = (uint32_t)number;
    return true;
}

bool field_flag(const Field *field, bool *flag)
{
    *flag = json_is_true(field->json);
    return !field->json || json_is_boolean(field->json) || EXPECTED(field, "true or false");
}

bool field_string(const Field *field, size_t most_bytes, char **copy)
{
    if (!json_is_string(field->json))
        return EXPECTED(field, "a string");
    if (json_string_length(field->json) > most_bytes)
        return FIELD_FAIL(field, "is longer than %zu bytes, which is the limit", most_bytes);
    *copy = duplicate_string(json_string_value(field->json));
    return true;
}

bool field_choice(const Field *field, const char *const *names, size_t count, size_t *choice)
{
    const char *given = json_string_value(field->json);

    for (*choice = 0; given && *choice < count; ++*choice)
        if (strcmp(given, names[*choice]) == 0)
            return true;
    Text expected = {0};
    for (size_t i = 0; i < count; i++)
        text_printf(&expected, "%s\"%s\"", i == 0 ? "" : i + 1 < count ? ", " : " or ", names[i]);
    field_expected(field, text_string(&expected));
    text_free(&expected);
    return false;
}

/* A letter and a plain number, of which there are `count` from `first`. Each has one spelling. */
static bool parse_name(const char *name, char letter, uint32_t first, uint32_t count,
                       uint32_t *index)
{
    int64_t number = 0;

    if (!name || name[0] != letter || name[1] < '0' || name[1] > '9' ||
        (name[1] == '0' && name[2]) || !parse_integer(name + 1, first, first + count - 1, &number))
        return false;
    *index = (uint32_t)number - first;
    return true;
}

bool field_process(const Field *field, uint32_t processes, uint32_t *process)
{
    char expected[48];

    if (parse_name(json_string_value(field->json), 'p', 1, processes, process))
        return true;
    snprintf(expected, sizeof expected, "a process from p1 to p%u", processes);
    return EXPECTED(field, expected);
}

bool field_register(const Field *field, uint32_t registers, uint32_t *index)
{
    char expected[48];

    if (parse_name(json_string_value(field->json), 'r', 0, registers, index))
        return true;
    snprintf(expected, sizeof expected, "a register from r0 to r%u", registers - 1);
    return EXPECTED(field, expected);
}

bool field_register_key(const Field *field, uint32_t registers, uint32_t *index)
{
    return parse_name(field->key, 'r', 0, registers, index) ||
           FIELD_FAIL(field, "should be named after a register from r0 to r%u", registers - 1);
}

bool field_name(const Field *field, char **name)
{
    enum { MAX_NAME_BYTES = 4096 };
    Text printable = {0};

    if (!field_string(field, MAX_NAME_BYTES, name))
        return false;
    text_add_printable(&printable, *name, false);
    release(*name);
    *name = text_take(&printable);
    return strlen(*name) <= MAX_NAME_BYTES ||
           FIELD_FAIL(field, "is longer than %d bytes, which is the limit", MAX_NAME_BYTES);
}

bool field_members(const Field *list, bool (*read)(const Field *, uint32_t, uint32_t *), bool *set,
                   uint32_t size)
{
    if (!field_array(list, 0, SIZE_MAX))
        return false;
    for (uint32_t i = 0; i < size; i++)
        set[i] = false;
    for (size_t i = 0; i < json_array_size(list->json); i++) {
        Field element = field_element(list, i);
        uint32_t member = 0;
        if (!read(&element, size, &member))
            return false;
        if (set[member])
            return FIELD_FAIL(&element, "is listed twice");
        set[member] = true;
    }
    return true;
}
