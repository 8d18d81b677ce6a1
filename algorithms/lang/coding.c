#include "algorithms/lang/coding.h"

#include "support/allocate.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_NAME = 31 };

/* support/encoding.c says why iconv is not linked. It is looked up, for the rare file that needs
 * it. */
typedef struct {
    void *(*open)(const char *to, const char *from);
    size_t (*convert)(void *state, char **in, size_t *in_left, char **out, size_t *out_left);
    int (*close)(void *state);
} Iconv;

static bool find_iconv(Iconv *iconv)
{
#ifndef __EMSCRIPTEN__
    void *program = dlopen(NULL, RTLD_LAZY);
    void *found[] = {dlsym(program, "iconv_open"), dlsym(program, "iconv"),
                     dlsym(program, "iconv_close")};

    _Static_assert(sizeof found == sizeof *iconv, "POSIX lets a void * hold a function");
    memcpy(iconv, (const void *)found, sizeof found);
    dlclose(program);
#endif
    return iconv->open && iconv->convert && iconv->close;
}

static bool is_utf8(const Text *text)
{
    uint32_t code = 0;

    for (size_t at = 0, length; at < text->length; at += length)
        if ((length = utf8_decode(text->data + at, text->length - at, &code)) == 0)
            return false;
    return true;
}

static bool find_name(const char *text, char *name)
{
    for (int line = 0; line < 2; line++) {
        const char *end = text + strcspn(text, "\n"), *at = text + strspn(text, " \t");

        while (text[strspn(text, " \t")] == '#' && (at = strstr(at, "coding")) && at < end) {
            at += strlen("coding");
            if ((*at == ':' || *at == '=') && sscanf(at + 1, " %31[-_.A-Za-z0-9]", name) == 1)
                return true;
        }
        text = end + (*end != '\0');
    }
    return false;
}

/* Python takes `-` and `_` alike, and the C library does not. */
static void *open_converter(const Iconv *iconv, char *name)
{
    void *state = iconv->open("UTF-8", name);

    for (const char *mark = "-_"; *mark && (intptr_t)state == -1; mark++) {
        for (char *at = name; (at = strpbrk(at, "-_")); at++)
            *at = *mark;
        state = iconv->open("UTF-8", name);
    }
    return (intptr_t)state == -1 ? NULL : state;
}

void apply_coding_line(Text *text)
{
    char name[LONGEST_NAME + 1];
    Iconv iconv = {0};

    if (is_utf8(text) || !find_name(text->data, name) || !find_iconv(&iconv))
        return;

    void *state = open_converter(&iconv, name);
    if (!state)
        return;

    size_t room = 4 * text->length, in_left = text->length, out_left = room;
    char *converted = NEW(char, room), *in = text->data, *out = converted;
    if (iconv.convert(state, &in, &in_left, &out, &out_left) != (size_t)-1) {
        text_clear(text);
        text_append(text, converted, room - out_left);
    }
    iconv.close(state);
    release(converted);
}
