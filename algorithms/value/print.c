/* Values as text. */
#include "algorithms/value/value.h"

#include <inttypes.h>

const char *value_type_name(Value value)
{
    static const char *const names[] = {"None",    "an integer", "a string", "an id",
                                        "a stamp", "a list",     "a set",    "a dict"};

    if (infinity_sign(value))
        return "infinity";
    if (value_is_register(value))
        return "a register";
    return value_is_function(value) ? "a function" : names[value_type(value)];
}

static void print_string(Text *text, Value string, size_t end)
{
    const char *bytes = value_bytes(string);
    size_t length = value_count(string);

    text_add(text, "'");
    for (size_t at = 0, size; at < length && text->length <= end; at += size) {
        char character[5] = {0};
        uint32_t code = 0;

        size = utf8_decode(bytes + at, length - at, &code);
        size += size == 0;
        for (size_t i = 0; i < size; i++)
            character[i] = bytes[at + i];
        if (code == '\'' || code == '\\')
            text_add(text, "\\");
        if (code == 0)
            text_add(text, "\\x00");
        text_add_printable(text, character, false);
    }
    text_add(text, "'");
}

static void print_value(Text *text, Value value, size_t end);

static void print_container(Text *text, Value value, size_t end)
{
    bool list = value_type(value) == TYPE_LIST, dict = value_type(value) == TYPE_DICT;

    if (!list && !dict && value_count(value) == 0) {
        text_add(text, "set()");
        return;
    }
    text_add(text, list ? "[" : "{");
    for (uint32_t i = 0; i < value_count(value) && text->length <= end; i++) {
        if (i > 0)
            text_add(text, dict && i % 2 ? ": " : ", ");
        print_value(text, value_items(value)[i], end);
    }
    text_add(text, list ? "]" : "}");
}

/* Stops soon after the text is `end` bytes long. */
static void print_value(Text *text, Value value, size_t end)
{
    switch (value_type(value)) {
    case TYPE_NONE:
        if (value_is_register(value))
            text_printf(text, "r%u", register_index(value));
        else
            text_add(text, value == VALUE_NONE        ? "None"
                           : value_is_function(value) ? "<function>"
                                                      : "unset");
        break;
    case TYPE_INT:
        text_printf(text, "%" PRId64, value_number(value));
        break;
    case TYPE_STRING:
        if (infinity_sign(value))
            text_add(text, infinity_sign(value) > 0 ? "inf" : "-inf");
        else
            print_string(text, value, end);
        break;
    case TYPE_ID:
        text_printf(text, "p%u", value_owner(value) + 1);
        break;
    case TYPE_STAMP:
        text_printf(text, "p%u.%c%" PRIu64, value_owner(value) + 1,
                    stamp_kind(value) == STAMP_WRITE ? 'v' : 't', stamp_number(value));
        break;
    default:
        print_container(text, value, end);
    }
}

void value_print(Text *text, Value value, size_t limit)
{
    size_t start = text->length;
    size_t end = limit < SIZE_MAX - start ? start + limit : SIZE_MAX;

    print_value(text, value, end);
    if (text->length <= end)
        return;
    text->length = limit > 3 ? end - 3 : start;
    while (text->length > start && ((uint8_t)text->data[text->length] & 0xc0) == 0x80)
        text->length--;
    text_add(text, "...");
}
