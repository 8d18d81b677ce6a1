#include "confusion/report/borrowed_name.h"

#include "algorithms/load.h"

#include <ctype.h>
#include <string.h>

enum { MOST_LETTERS = 64, UNKNOWN_LETTER = '?' };

/* The full-width and the mathematical alphabets are ASCII in another font. */
static uint32_t plain_character(uint32_t character)
{
    if (character >= 0xff01 && character <= 0xff5e)
        return character - 0xff01 + '!';
    if (character >= 0x1d400 && character <= 0x1d6a3)
        return 'a' + (character - 0x1d400) % 26;
    return character;
}

/* Spaces, dashes, accents and invisible marks. */
static bool is_decoration(uint32_t character)
{
    return (character >= 0x80 && character < 0xc0) || (character >= 0x2b0 && character < 0x370) ||
           (character >= 0x2000 && character < 0x2070) || character == 0x2212 ||
           character == 0x3000 || (character >= 0xfe00 && character <= 0xfeff);
}

/* The length of an escape such as \x1b or \u200b, with which names are made printable; or 0. */
static size_t escape_length(const char *text)
{
    if (text[0] != '\\' || !text[1])
        return 0;
    size_t most = text[1] == 'x' ? 2 : text[1] == 'u' ? 4 : text[1] == 'U' ? 8 : 0;
    size_t digits = strspn(text + 2, "0123456789abcdefABCDEF");
    return 2 + (digits < most ? digits : most);
}

static char usual_shape(int letter)
{
    return (char)(letter == '0' ? 'o' : letter == '1' || letter == 'i' ? 'l' : letter);
}

/* The letters that a reader sees, up to any ".alg". False if they are too many for an entry. */
static bool letters_of(const char *name, char letters[MOST_LETTERS + 1])
{
    size_t count = 0, length = strlen(name);

    for (size_t at = 0; at < length && strcmp(name + at, ".alg") != 0;) {
        uint32_t character = 0;
        size_t size = escape_length(name + at);

        if (!size)
            size = utf8_decode(name + at, length - at, &character);
        at += size ? size : 1;
        character = plain_character(character);
        if (is_decoration(character) || (character < 0x80 && !isalnum((int)character)))
            continue;
        if (count == MOST_LETTERS)
            return false;
        letters[count++] = usual_shape(character < 0x80 ? tolower((int)character) : UNKNOWN_LETTER);
    }
    letters[count] = '\0';
    return true;
}

/* A letter of another alphabet may pass for one of ours, and a ligature for two. */
static bool may_read_as(const char *letters, const char *entry, size_t guesses)
{
    while (*letters && *letters == *entry) {
        letters++;
        entry++;
    }
    if (*letters != UNKNOWN_LETTER || !*entry || guesses == 0)
        return !*letters && !*entry;
    return may_read_as(letters + 1, entry + 1, guesses - 1) ||
           (entry[0] == 'f' && entry[1] && may_read_as(letters + 1, entry + 2, guesses - 1));
}

bool borrowed_name_note(Text *text, const Report *report)
{
    char letters[MOST_LETTERS + 1], entry_letters[MOST_LETTERS + 1];

    if (!letters_of(report->name, letters))
        return false;
    for (const Embedded *entry = catalog_files; entry->name; entry++) {
        if (!letters_of(entry->name, entry_letters) ||
            !may_read_as(letters, entry_letters, (strlen(entry_letters) + 2) / 2) ||
            catalog_has_source(entry, report->source))
            continue;
        text_printf(text, "This is not the catalogue's %.*s: its code differs.",
                    (int)strcspn(entry->name, "."), entry->name);
        return true;
    }
    return false;
}
