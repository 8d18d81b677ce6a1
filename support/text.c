#include "support/text.h"

#include "support/allocate.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char *room_for(Text *text, size_t length)
{
    if (!text->data || text->length + length >= text->capacity)
        text->data = allocate_more(text->data, &text->capacity, text->length + length + 1, 1);
    return text->data + text->length;
}

void text_append(Text *text, const char *bytes, size_t length)
{
    char *end = room_for(text, length);

    if (length)
        memcpy(end, bytes, length);
    end[length] = '\0';
    text->length += length;
}

void text_add(Text *text, const char *string)
{
    text_append(text, string, strlen(string));
}

void text_vprintf(Text *text, const char *format, va_list arguments)
{
    char small[256];
    va_list again;

    va_copy(again, arguments);
    int printed = vsnprintf(small, sizeof small, format, arguments);
    size_t length = printed > 0 ? (size_t)printed : 0;
    if (length < sizeof small) {
        text_append(text, small, length);
    } else {
        vsnprintf(room_for(text, length), length + 1, format, again);
        text->length += length;
    }
    va_end(again);
}

void text_printf(Text *text, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

void text_add_character(Text *text, uint32_t code_point)
{
    static const uint8_t lead[] = {0, 0, 0xc0, 0xe0, 0xf0};
    size_t length = code_point < 0x80 ? 1 : code_point < 0x800 ? 2 : code_point < 0x10000 ? 3 : 4;
    uint8_t bytes[4];

    for (size_t i = length - 1; i > 0; i--, code_point >>= 6)
        bytes[i] = (uint8_t)(0x80 | (code_point & 0x3f));
    bytes[0] = (uint8_t)(lead[length] | code_point);
    text_append(text, (const char *)bytes, length);
}

const char *text_string(const Text *text)
{
    return text->data ? text->data : "";
}

char *text_take(Text *text)
{
    char *string = text->data ? text->data : duplicate_string("");

    *text = (Text){0};
    return string;
}

void text_clear(Text *text)
{
    text->length = 0;
    if (text->data)
        text->data[0] = '\0';
}

void text_free(Text *text)
{
    release(text->data);
    *text = (Text){0};
}

size_t utf8_decode(const char *bytes, size_t length, uint32_t *code_point)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};

    if (length == 0)
        return 0;
    uint8_t lead = (uint8_t)bytes[0];
    *code_point = lead;
    if (lead < 0x80)
        return 1;
    size_t size = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    if (lead < 0xc0 || lead > 0xf4 || size > length)
        return 0;
    uint32_t code = lead & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if (((uint8_t)bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | ((uint8_t)bytes[i] & 0x3f);
    }
    if (code < least[size] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
        return 0;
    *code_point = code;
    return size;
}

/* Line separators, direction overrides, and the two characters that XML forbids. */
static bool disturbs_layout(uint32_t code)
{
    return (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069) ||
           code == 0xfffe || code == 0xffff;
}

void text_add_printable(Text *text, const char *string, bool keep_lines)
{
    text_add(text, "");
    for (size_t left = strlen(string); left > 0;) {
        uint32_t code = 0;
        size_t size = utf8_decode(string, left, &code);
        bool control = code < 0x20 || (code >= 0x7f && code < 0xa0);

        if (size == 0 || (control && !(keep_lines && (code == '\n' || code == '\t'))))
            text_printf(text, "\\x%02x", code);
        else if (disturbs_layout(code))
            text_printf(text, "\\u%04x", code);
        else
            text_append(text, string, size);
        size += size == 0;
        string += size;
        left -= size;
    }
}

void text_add_xml(Text *text, const char *string)
{
    Text printable = {0};

    text_add(text, "");
    text_add_printable(&printable, string, true);
    for (const char *at = text_string(&printable); *at; at++) {
        switch (*at) {
        case '&':
            text_add(text, "&amp;");
            break;
        case '<':
            text_add(text, "&lt;");
            break;
        case '>':
            text_add(text, "&gt;");
            break;
        case '"':
            text_add(text, "&quot;");
            break;
        case '\'':
            text_add(text, "&#39;");
            break;
        default:
            text_append(text, at, 1);
        }
    }
    text_free(&printable);
}

bool parse_integer(const char *string, int64_t least, int64_t most, int64_t *number)
{
    char *end;

    if (!isdigit((unsigned char)string[*string == '-' || *string == '+']))
        return false;
    errno = 0;
    long long parsed = strtoll(string, &end, 10);
    if (errno || *end || parsed < least || parsed > most)
        return false;
    *number = parsed;
    return true;
}

const char *parse_digits(const char *at, const char *end, uint32_t most, uint32_t *number)
{
    const char *start = at;
    uint64_t value = 0;

    for (; at < end && *at >= '0' && *at <= '9' && value <= most; at++)
        value = value * 10 + (uint64_t)(*at - '0');
    *number = (uint32_t)value;
    return at == start || value > most || (*start == '0' && at > start + 1) ? NULL : at;
}
