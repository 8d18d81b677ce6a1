#include "algorithms/lang/warn/findings.h"

#include "algorithms/warnings.h"
#include "support/allocate.h"

#include <string.h>

enum { DEEPEST_CODE = 3 };

typedef struct Finding {
    struct Finding *next; /* further on in the file */
    uint32_t at;
    const char *message, *hint;
    bool provisional;
} Finding;

static const char *keep(Findings *findings, Text *text)
{
    char *copy = arena_allocate(findings->arena, 1, text->length + 1);

    findings->arena->work += text->length / 8;
    memcpy(copy, text_string(text), text->length);
    text_free(text);
    return copy;
}

void warn_at(Findings *findings, uint32_t at, const char *hint, const char *format, ...)
{
    Finding **link = &findings->first;
    Text message = {0};
    va_list arguments;
    size_t earlier = 0;

    if (findings->muted)
        return;
    for (; *link && (*link)->at < at && earlier < MOST_WARNINGS; link = &(*link)->next)
        earlier++;
    if (*link && (*link)->at == at && (*link)->provisional && !findings->provisional)
        *link = (*link)->next;
    if (earlier == MOST_WARNINGS || (*link && (*link)->at == at))
        return;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);

    Finding *finding = ARENA_NEW(findings->arena, Finding, 1);
    *finding = (Finding){*link, at, keep(findings, &message), hint, findings->provisional};
    *link = finding;
}

const char *findings_phrase(Findings *findings, const char *format, ...)
{
    Text text = {0};
    va_list arguments;

    if (findings->muted)
        return "";
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    return keep(findings, &text);
}

static void add_code(Text *text, const Node *node, int depth);

static void add_arguments(Text *text, const Node *first, int depth)
{
    text_add(text, "(");
    if (first)
        add_code(text, first, first->next ? 0 : depth);
    text_add(text, ")");
}

static void add_code(Text *text, const Node *node, int depth)
{
    NodeKind kind = depth > 0 ? node->kind : NODE_PASS;

    if (kind == NODE_INDEX || kind == NODE_METHOD || kind == NODE_OWNER || kind == NODE_ATTRIBUTE)
        add_code(text, node->first, node->first->kind == NODE_NAME ? 1 : depth - 1);
    if (kind == NODE_CONSTANT) {
        value_print(text, node->value, 20);
    } else if (kind == NODE_NAME || kind == NODE_CALL) {
        text_printf(text, "%s", node->symbol->name);
    } else if (kind == NODE_INDEX) {
        text_add(text, "[");
        add_code(text, node->last, depth - 1);
        text_add(text, "]");
    } else if (kind == NODE_METHOD || kind == NODE_OWNER || kind == NODE_ATTRIBUTE) {
        text_printf(text, ".%s", node->symbol->name);
    } else {
        text_add(text, "...");
    }
    if (kind == NODE_CALL || kind == NODE_METHOD)
        add_arguments(text, kind == NODE_CALL ? node->first : node->first->next, depth - 1);
}

const char *findings_code(Findings *findings, const Node *node)
{
    Text text = {0};

    if (findings->muted)
        return "";
    add_code(&text, node, DEEPEST_CODE);
    return keep(findings, &text);
}

/* Names may be of any length, and hold any letter. */
static char *printable(const char *string)
{
    enum { LONGEST = 600 };
    Text cut = {0}, text = {0};
    size_t length = strlen(string);

    if (length > LONGEST)
        for (length = LONGEST; (string[length] & 0xc0) == 0x80;)
            length--;
    text_append(&cut, string, length);
    text_add(&cut, string[length] ? "..." : "");
    text_add_printable(&text, text_string(&cut), false);
    text_free(&cut);
    return text_take(&text);
}

void findings_publish(Findings *findings, Automaton *automaton)
{
    for (const Finding *next = findings->first; next; next = next->next) {
        Warning warning = {source_line(findings->source, next->at),
                           source_column(findings->source, next->at), printable(next->message),
                           printable(next->hint)};

        warnings_add(automaton, &warning);
        release(warning.message);
        release(warning.hint);
    }
}
