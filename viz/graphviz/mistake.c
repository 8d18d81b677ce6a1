#include "viz/graphviz/mistake.h"

#include "support/allocate.h"
#include "viz/graphviz/child.h"

#include <string.h>

/* What a word processor puts there, and what to type instead. */
static const char *const typography[][2] = {{"“", "\""}, {"”", "\""}, {"„", "\""}, {"‘", "\""},
                                            {"’", "\""}, {"–", "--"}, {"—", "--"}, {"→", "--"}};

static const char *line_start(const DotSource *source, const char *place)
{
    while (place > source->text && place[-1] != '\n')
        place--;
    return place;
}

_Noreturn void mistake_at(const DotSource *source, const char *place, const char *format, ...)
{
    const char *start = line_start(source, place);
    size_t line = 1, column = 1;
    Text message = {0};
    va_list arguments;
    for (const char *at = source->text; at < start; at++)
        line += *at == '\n';
    for (const char *at = start; at < place; at++)
        column += (*at & 0xc0) != 0x80;
    text_printf(&message, "%s:%zu:", source->path, line);
    if (place - start < LAST_EXACT_COLUMN)
        text_printf(&message, "%zu:", column);
    va_start(arguments, format);
    text_add(&message, " ");
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    if (source->warnings.length > 0)
        text_printf(&message, "\n%.*s", (int)source->warnings.length - 1, source->warnings.data);
    child_fail("%s", message.data);
}

/* Returns the first such sign in the range, or NULL. */
static const char *find_typography(const char *at, const char *end, const char **instead)
{
    for (; at < end; at++) {
        for (size_t i = 0; i < COUNT_OF(typography); i++) {
            *instead = typography[i][1];
            if (strncmp(at, typography[i][0], strlen(typography[i][0])) == 0)
                return at;
        }
    }
    return NULL;
}

static void refuse_typography(const DotSource *source, const char *start, const char *end)
{
    const char *instead = NULL, *sign = find_typography(start, end, &instead);
    if (sign)
        mistake_at(source, sign, "DOT has no %.3s\nhint: write %s instead", sign, instead);
}

void mistake_check_typography(const DotSource *source, const char *value)
{
    const char *instead = NULL;
    if (!find_typography(value, value + strlen(value), &instead))
        return;
    const char *first = strstr(source->text, value);
    for (const char *at = first; at; at = strstr(at + 1, value)) {
        if (at > source->text && strchr("\"<", at[-1]))
            return;
    }
    if (first)
        refuse_typography(source, first, first + strlen(value));
}

/* The last place where the bytes stand in what libcgraph has read, or the text's start. */
static const char *last_read(const DotSource *source, const char *bytes, size_t length)
{
    size_t end = (size_t)(source->at - source->text);
    while (end > length && memcmp(source->text + end - length, bytes, length) != 0)
        end--;
    return source->text + (end > length ? end - length : 0);
}

static const char *hint_for(const char *token, size_t length)
{
    if (length == 2 && token[0] == '-' && strchr("->", token[1]))
        return "\nhint: an edge is a -- b in a graph, and a -> b in a digraph";
    if (length == 1 && *token == ']')
        return "\nhint: an attribute is NAME=VALUE, with quotes around a value of several words";
    if (length == 1 && strchr("!$%&'()*+-./>?@\\^`|~", *token))
        return "\nhint: put a name that has it in double quotes";
    return "";
}

static void refuse_unclosed(const DotSource *source, const char *message)
{
    if (strstr(message, "scanning a quoted string"))
        mistake_at(source, last_read(source, "\"", 1),
                   *source->at ? "this string is longer than Graphviz allows"
                               : "this string has no closing quote, or an earlier one has none");
    if (strstr(message, "scanning a /*"))
        mistake_at(source, last_read(source, "/*", 2),
                   *source->at ? "a line of this comment is longer than Graphviz allows"
                               : "this comment has no closing */");
    if (strstr(message, "scanning a HTML"))
        mistake_at(source, source->at, "a label that begins with < has no closing >");
}

_Noreturn void mistake_in_syntax(const DotSource *source, const char *message, bool in_graph)
{
    static const char before_token[] = " near '";
    const char *token = strstr(message, before_token), *end = strrchr(message, '\'');
    refuse_unclosed(source, message);
    token = token ? token + strlen(before_token) : NULL;
    size_t length = token && end > token ? (size_t)(end - token) : 0;
    const char *place = length ? last_read(source, token, length) : source->at;
    if (!in_graph)
        mistake_at(source, place, "expected a report, or DOT like 'graph { r0 -- r1 [label=p1] }'");
    if (length == 0 && !*source->at)
        mistake_at(source, place, "expected '}', but the file ends");
    if (length == 0)
        mistake_at(source, place, "Graphviz cannot read on from here: %.200s", message);
    if (!memchr(line_start(source, place), '"', (size_t)(place - line_start(source, place))))
        refuse_typography(source, line_start(source, place), source->at);
    mistake_at(source, place, "unexpected '%.*s'%s", (int)(length < 40 ? length : 40), token,
               hint_for(token, length));
}
