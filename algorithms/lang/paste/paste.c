/* Each pass copies the text and leaves something out. It acts only on a sign that no program can
 * hold, such as a fence or a prompt outside a string, so it cannot change a program's meaning. */
#include "algorithms/lang/paste/paste.h"

#include "algorithms/lang/paste/typography.h"
#include "support/allocate.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"

typedef struct {
    uint32_t start, end; /* without the line break; a pass moves `start` past what it drops */
    bool in_string;      /* at its start */
    bool continued;      /* it starts inside a string or a bracket, or after a backslash */
} Line;

typedef struct {
    Paste *paste;
    Line *lines;
    size_t count;
    const char *mark; /* what follows each line number, as in `12:`; it may be empty */
} Listing;

static Listing split_lines(Paste *paste)
{
    Listing listing = {.paste = paste};
    size_t capacity = 0;
    uint32_t depth = 0, code_from = 0;
    bool backslash = false;

    for (uint32_t at = 0; at <= paste->length; at++) {
        char byte = paste->text[at];
        Quoted quoted;
        if (at == 0 || paste->text[at - 1] == '\n') {
            RESERVE(listing.lines, capacity, listing.count + 1);
            listing.lines[listing.count++] =
                (Line){at, at + (uint32_t)strcspn(paste->text + at, "\n"), at < code_from,
                       at < code_from || depth > 0 || backslash};
        }
        if (at < code_from)
            continue;
        backslash = byte == '\\' || (backslash && byte == '\n' && paste->text[at - 1] == '\\');
        depth += byte == '(' || byte == '[' || byte == '{';
        depth -= depth > 0 && (byte == ')' || byte == ']' || byte == '}');
        if (find_quoted(paste, at, &quoted))
            code_from = quoted.end;
    }
    return listing;
}

/* Where the line's first visible character is. Inside a string, typography is still there. */
static uint32_t margin_end(const Listing *listing, const Line *line)
{
    uint32_t at = line->start;

    while (at < line->end) {
        Character next = character_at(listing->paste, at);
        if (next.plain[0] != ' ' && next.plain[0] != '\t' && next.plain[0] != '\0')
            break;
        at = next.end;
    }
    return at;
}

static const char *visible(const Listing *listing, const Line *line)
{
    return listing->paste->text + margin_end(listing, line);
}

static bool is_blank(const Listing *listing, const Line *line)
{
    return margin_end(listing, line) == line->end;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static bool refuse_line(const Listing *listing, const Line *line, const char *problem,
                        const char *hint)
{
    return paste_refuse(listing->paste, margin_end(listing, line), problem, hint);
}

/* Whether a line that would be dropped as prose could be a line of a candidate: it starts as a
 * definition, an assignment or a call does. */
static bool looks_like_code(const char *text)
{
    static const char *const keywords[] = {"def ", "assert ", "return ", "global "};
    const char *end = text;

    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (starts_with(text, keywords[i]))
            return true;
    do {
        size_t name = strcspn(end, " \t\n=,.:([`*#-+|");
        if (name == 0)
            return false;
        end += name;
        if (*end == '(' || *end == '[')
            return true;
        /* Further names follow in `a.b()`, `a, b = c` and `a: int = 1`. */
        end += strspn(end, *end == '.' ? "." : ",: \t");
    } while (end[-1] == '.' || (end - text > 1 && (end[-2] == ',' || end[-2] == ':')));
    return end[strspn(end, "+-|*") == 1] == '=';
}

/* Drops the lines from `from` up to `to`, unless one of them may be code. */
static bool drop_prose(Listing *listing, size_t from, size_t to, const char *problem)
{
    for (Line *line = listing->lines + from; line < listing->lines + to; line++) {
        if (looks_like_code(visible(listing, line)))
            return refuse_line(listing, line, problem,
                               "keep only the candidate's own lines in the file");
        line->start = line->end;
    }
    return true;
}

/* ---- Markdown fences ---- */

/* The name of the language after a fence, or NULL if the line is no fence. */
static const char *fence_label(const Listing *listing, const Line *line)
{
    const char *text = visible(listing, line);
    /* Tildes are operators too, but not at the start of a top-level statement. */
    bool tildes = starts_with(listing->paste->text + line->start, "~~~") && !line->continued;

    if (line->in_string || !(tildes || starts_with(text, "```")))
        return NULL;
    return text + strspn(text, tildes ? "~ \t" : "` \t");
}

static size_t next_fence(const Listing *listing, size_t from)
{
    while (from < listing->count && !fence_label(listing, &listing->lines[from]))
        from++;
    return from;
}

static bool has_definition(const Listing *listing, size_t from, size_t to)
{
    for (const Line *line = listing->lines + from; line < listing->lines + to; line++)
        for (uint32_t at = line->start; at < line->end; at++)
            if (starts_with(listing->paste->text + at, "def "))
                return true;
    return false;
}

/* The candidate is the one block that is Python. Other blocks hold commands or their output. */
static bool strip_fences(Listing *listing)
{
    static const char outside[] = "this line looks like code, but it is outside the fenced block";
    size_t first = next_fence(listing, 0), from = 0, to = 0;

    if (first == listing->count)
        return true;
    for (size_t open = first, close; open < listing->count; open = next_fence(listing, close + 1)) {
        const char *label = fence_label(listing, &listing->lines[open]);
        close = next_fence(listing, open + 1);
        if (strncasecmp(label, "py", 2) != 0 && !has_definition(listing, open + 1, close))
            continue;
        if (to > 0)
            return refuse_line(listing, &listing->lines[open],
                               "a second fenced block of code starts here",
                               "keep one block, or join them if they are parts of one candidate");
        from = open + 1;
        to = close;
    }
    if (to == 0 && has_definition(listing, 0, first)) {
        to = first; /* The opening fence was not copied. */
    } else if (to == 0) {
        from = first + 1;
        to = next_fence(listing, from);
    }
    return drop_prose(listing, 0, from, outside) &&
           drop_prose(listing, to, listing->count, outside);
}

/* ---- Line numbers ---- */

static size_t first_visible_line(const Listing *listing)
{
    size_t i = 0;

    while (i < listing->count && is_blank(listing, &listing->lines[i]))
        i++;
    return i;
}

/* The length of the line's number with its mark, or 0 if it has none. */
static uint32_t number_length(const Listing *listing, const Line *line)
{
    const char *text = visible(listing, line);
    size_t digits = strspn(text, DIGITS), gap = strspn(text + digits, " ");

    if (digits > 0 && *listing->mark && starts_with(text + digits + gap, listing->mark))
        return (uint32_t)(digits + gap + strlen(listing->mark));
    return (uint32_t)digits;
}

static const char *find_mark(const char *after_number)
{
    static const char *const marks[] = {":", ".", ")", "\t", "|", "\u2502", "\u2192"};

    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (starts_with(after_number + strspn(after_number, " "), marks[i]))
            return marks[i];
    return "";
}

/* How many depths of indentation the code has, if it is measured from the start of each line or
 * else from the end of each number. */
static int count_depths(const Listing *listing, bool from_start)
{
    uint64_t depths = 0;

    for (const Line *line = listing->lines; line < listing->lines + listing->count; line++) {
        const char *text = visible(listing, line);
        uint32_t number = number_length(listing, line);
        size_t gap = strspn(text + number, " ");
        if (!line->in_string && !strchr("\n#", text[number + gap]))
            depths |= UINT64_C(1) << (gap + (from_start ? number : 0)) % 64;
    }
    return __builtin_popcountll(depths);
}

static bool strip_line_numbers(Listing *listing)
{
    const Line *end = listing->lines + listing->count, *unnumbered = NULL;
    size_t first = first_visible_line(listing);
    const char *head = first < listing->count ? visible(listing, &listing->lines[first]) : "";
    uint32_t widest = 0;
    long long previous = -1;

    if (strspn(head, DIGITS) == 0)
        return true;
    listing->mark = find_mark(head + strspn(head, DIGITS));
    for (const Line *line = listing->lines; line < end; line++) {
        uint32_t number = number_length(listing, line);
        if (starts_with(visible(listing, line), "def") || *visible(listing, line) == '\f')
            return true;
        if (is_blank(listing, line))
            continue;
        long long value = number ? strtoll(visible(listing, line), NULL, 10) : -1;
        if (value <= previous && !unnumbered)
            unnumbered = line;
        previous = value;
        widest = number > widest ? number : widest;
    }
    if (unnumbered)
        return refuse_line(listing, unnumbered, "the line numbers do not go on at this line",
                           "join it to the line before if the listing broke a long line, or "
                           "remove the numbers");

    /* Some listings pad `9` with a space after it to the width of `10`. */
    bool padded = count_depths(listing, true) < count_depths(listing, false);
    for (Line *line = listing->lines; line < end; line++) {
        uint32_t number = number_length(listing, line);
        line->start = margin_end(listing, line) + number;
        for (; padded && number < widest && listing->paste->text[line->start] == ' '; number++)
            line->start++;
    }
    return true;
}

/* ---- Prompts ---- */

/* The length of Python's or IPython's prompt for a new statement, or 0. */
static uint32_t first_prompt_length(const char *text)
{
    size_t count = starts_with(text, "In [") ? 4 + strspn(text + 4, DIGITS " ") : 0;

    if (count && starts_with(text + count, "]:"))
        return (uint32_t)count + 2;
    return starts_with(text, ">>>") ? 3 : 0;
}

static uint32_t prompt_length(const char *text)
{
    return starts_with(text, "...:") ? 4 : starts_with(text, "...") ? 3 : first_prompt_length(text);
}

static bool strip_prompts(Listing *listing)
{
    Line *line = listing->lines, *end = line + listing->count;

    while (line < end && (line->continued || !first_prompt_length(visible(listing, line))))
        line++;
    if (line == end)
        return true;
    if (!drop_prose(listing, 0, (size_t)(line - listing->lines),
                    "this line looks like code, but it has no prompt as later lines have"))
        return false;
    for (; line < end; line++) {
        const char *text = visible(listing, line);
        uint32_t prompt = prompt_length(text);
        /* Python echoes a docstring. */
        bool echo =
            !line->continued && (*text == '\'' || *text == '"' || starts_with(text, "Out["));
        if (prompt)
            line->start = margin_end(listing, line) + prompt + (text[prompt] == ' ');
        else if (echo)
            line->start = line->end;
        else if (!is_blank(listing, line) && !line->in_string && *text != '#')
            return refuse_line(listing, line,
                               "this line has no prompt, so it may be code or output",
                               "remove it if it is output, or else remove all the prompts");
    }
    return true;
}

/* A mail or a chat puts `>` before each line that it quotes. */
static bool strip_quotation(Listing *listing)
{
    Line *end = listing->lines + listing->count;

    for (const Line *line = listing->lines; line < end; line++) {
        const char *text = visible(listing, line);
        if (!is_blank(listing, line) && (text[0] != '>' || text[1] == '>'))
            return true;
    }
    for (Line *line = listing->lines; line < end; line++)
        if (!is_blank(listing, line))
            line->start = margin_end(listing, line) + 1;
    return true;
}

/* ---- Common indentation ---- */

static const Line *next_statement(const Listing *listing, const Line *line)
{
    for (; line < listing->lines + listing->count; line++) {
        const char *text = visible(listing, line);
        if (!line->continued && !strchr("\n#", text[strspn(text, "\f \t")]))
            return line;
    }
    return NULL;
}

/* How much of the first `most` bytes of `model` the line's indentation starts with. */
static uint32_t shared_margin(const Listing *listing, const Line *line, const Line *model,
                              uint32_t most)
{
    const char *text = listing->paste->text;
    uint32_t length = 0;

    while (length < most && text[line->start + length] == text[model->start + length] &&
           (text[line->start + length] == ' ' || text[line->start + length] == '\t'))
        length++;
    return length;
}

/* The first statement may have less than the others: a selection often starts at its first word. */
static bool strip_indentation(Listing *listing)
{
    const Line *first = next_statement(listing, listing->lines);
    const Line *second = first ? next_statement(listing, first + 1) : NULL;
    uint32_t margin = UINT32_MAX;

    if (!second)
        return true;
    for (const Line *line = second; line; line = next_statement(listing, line + 1))
        margin = *visible(listing, line) == '\f' ? 0 : shared_margin(listing, line, second, margin);
    if ((starts_with(visible(listing, first), "def ") ||
         starts_with(visible(listing, first), "class ")) &&
        margin == margin_end(listing, second) - second->start)
        margin = shared_margin(listing, first, second, margin);

    Line model = *second;
    for (Line *line = listing->lines; line < listing->lines + listing->count; line++)
        line->start += shared_margin(listing, line, &model, margin);
    return true;
}

static bool apply(Paste *paste, bool (*pass)(Listing *))
{
    Listing listing = split_lines(paste);
    bool clear = pass(&listing);

    if (clear) {
        Copy copy = {0};
        for (size_t i = 0; i < listing.count; i++) {
            const Line *line = &listing.lines[i];
            assert(line->start <= line->end);
            copy_range(&copy, paste, line->start, line->end + (i + 1 < listing.count));
        }
        copy_finish(&copy, paste);
    }
    release(listing.lines);
    return clear;
}

void paste_clean(Paste *paste, const char *text, size_t length)
{
    static bool (*const passes[])(Listing *) = {strip_quotation, strip_fences, strip_line_numbers,
                                                strip_prompts, strip_indentation};
    Text clean = {0};

    text_append(&clean, text, length);
    *paste = (Paste){.text = text_take(&clean), .length = (uint32_t)length};
    /* The lexer refuses a NUL byte, wherever it is. */
    if (strlen(paste->text) < length || !replace_typography(paste))
        return;
    for (size_t i = 0; i < COUNT_OF(passes); i++)
        if (!apply(paste, passes[i]))
            return;
}
