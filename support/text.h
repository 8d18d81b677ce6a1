/* A growing string, and the handling of text that users supply. */
#ifndef COVERUP_TEXT_H
#define COVERUP_TEXT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PRINTF_FORMAT(string, first) __attribute__((format(printf, string, first)))

/* Starts as {0}. After the first append, `data` is NUL-terminated. */
typedef struct {
    char *data;
    size_t length, capacity;
} Text;

void text_append(Text *text, const char *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_printf(Text *text, const char *format, ...) PRINTF_FORMAT(2, 3);
void text_vprintf(Text *text, const char *format, va_list arguments) PRINTF_FORMAT(2, 0);
void text_add_character(Text *text, uint32_t code_point);
const char *text_string(const Text *text); /* never NULL */
char *text_take(Text *text);               /* the caller releases it; the text starts again */
void text_clear(Text *text);
void text_free(Text *text);

/* The length of the valid UTF-8 character at the start of the bytes, or 0. */
size_t utf8_decode(const char *bytes, size_t length, uint32_t *code_point);

/* Appends valid UTF-8 that cannot steer a terminal: control characters, direction overrides and
 * stray bytes are spelt out as escapes. Newlines and tabs pass only with `keep_lines`. */
void text_add_printable(Text *text, const char *string, bool keep_lines);

/* Appends printable text that is safe in XML and HTML, as content or in an attribute. */
void text_add_xml(Text *text, const char *string);

/* Turns a file as an editor saved it into UTF-8 with \n line ends and no byte-order mark. It
 * knows UTF-8, UTF-16 and UTF-32, and takes bytes that are not UTF-8 as Windows-1252. */
void text_normalize(Text *text);

/* A whole decimal integer, with an optional sign, within the bounds. */
bool parse_integer(const char *string, int64_t least, int64_t most, int64_t *number);

/* Reads the digits at `at`, which have no leading zero and make a number of at most `most`. Returns
 * where they end, or NULL. */
const char *parse_digits(const char *at, const char *end, uint32_t most, uint32_t *number);

#endif
