#include "support/csv.h"

#include <string.h>

static bool would_be_converted(const char *string)
{
    string += strspn(string, " ");
    return *string &&
           (strchr("=+-@", *string) || (*string >= '0' && *string <= '9' &&
                                        string[strspn(string, "0123456789.,:/-+eE% ")] == '\0'));
}

void csv_add_text(Text *text, const char *string)
{
    Text printable = {0};

    text_add(&printable, would_be_converted(string) ? "'" : "");
    text_add_printable(&printable, string, false);
    bool quoted = strpbrk(printable.data, ",\"") != NULL;
    text_add(text, quoted ? "\"" : "");
    for (const char *c = printable.data; *c; c++)
        text_append(text, *c == '"' ? "\"\"" : c, *c == '"' ? 2 : 1);
    text_add(text, quoted ? "\"" : "");
    text_free(&printable);
}
