/* Names, punctuation, brackets and indentation. */
#include "algorithms/lang/parse/lexer.h"

#include "algorithms/lang/parse/hints.h"
#include "support/allocate.h"

#include <string.h>
#include <strings.h>

static const char *const keywords[] = {
    "False", "None",     "True",  "and",    "as",   "assert", "async",  "await",    "break",
    "class", "continue", "def",   "del",    "elif", "else",   "except", "finally",  "for",
    "from",  "global",   "if",    "import", "in",   "is",     "lambda", "nonlocal", "not",
    "or",    "pass",     "raise", "return", "try",  "while",  "with",   "yield",
};

/* Longest first. */
static const char *const punctuation[] = {
    "**=", "//=", "<<=", ">>=", "...", "===", "!==", "**", "//", "<<", ">>", "<=", ">=", "==",
    "!=",  "+=",  "-=",  "*=",  "/=",  "%=",  "&=",  "|=", "^=", "@=", "->", ":=", "&&", "||",
    "<>",  "(",   ")",   "[",   "]",   "{",   "}",   ",",  ":",  ";",  ".",  "=",  "+",  "-",
    "*",   "/",   "%",   "&",   "|",   "^",   "~",   "<",  ">",  "@",  "!",
};

void lexer_start(Lexer *lexer, Syntax *syntax, Source *source, Heap *heap)
{
    size_t clean = strlen(source->text);

    *lexer = (Lexer){.source = source, .syntax = syntax, .heap = heap};
    if (clean < source->length)
        source_fail(source, (uint32_t)clean, "a candidate is plain text: save it as UTF-8",
                    "the file holds a NUL byte");
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        syntax_symbol(syntax, keywords[i], strlen(keywords[i]))->keyword = true;
}

void refuse_nesting(Source *source, uint32_t at)
{
    source_fail(source_final(source), at, "move the inner part into a variable or a helper",
                "the code is nested more than %d deep, which is the limit", MAX_NESTING);
}

static char closer_of(char opener)
{
    return (char)(opener == '(' ? ')' : opener == '[' ? ']' : '}');
}

void refuse_open_bracket(Lexer *lexer)
{
    uint32_t at = lexer->brackets[lexer->bracket_count - 1];
    char opener = lexer->source->text[at];

    source_fail(source_final(lexer->source), at,
                source_hint(lexer->source, "add `%c`", closer_of(opener)),
                "this `%c` is never closed", opener);
}

static Token plain_token(TokenKind kind, uint32_t at)
{
    return (Token){.kind = kind, .at = at, .spelling = ""};
}

/* Passes blank lines and comments, and measures the indentation of the next line of code. */
static Indentation measure_indentation(Lexer *lexer)
{
    const char *text = lexer->source->text;
    Indentation indentation = {0};

    for (;; lexer->at++) {
        if (text[lexer->at] == '#')
            lexer->at += (uint32_t)strcspn(text + lexer->at, "\n");
        char next = text[lexer->at];
        if (next == ' ' || next == '\t') {
            indentation.columns += next == ' ' ? 1 : 8 - indentation.columns % 8;
            indentation.characters++;
        } else if (next == '\n' || next == '\f') {
            indentation = (Indentation){0};
        } else {
            return next ? indentation : (Indentation){0};
        }
    }
}

/* Whether the line opens a block. Notes how many it closes. */
static bool begin_line(Lexer *lexer)
{
    Indentation now = measure_indentation(lexer);
    const Indentation *open = &lexer->indents[lexer->indent_count];
    bool deeper = now.columns > open->columns;

    /* A pasted space would otherwise be reported as a wrong depth. */
    if (strncmp(lexer->source->text + lexer->at, "\xc2\xa0", 2) == 0 ||
        strncmp(lexer->source->text + lexer->at, "\xe2\x80", 2) == 0 ||
        strncmp(lexer->source->text + lexer->at, "\xe3\x80\x80", 3) == 0)
        refuse_character(source_final(lexer->source), lexer->at);
    for (; now.columns < open->columns; open--) {
        lexer->indent_count--;
        lexer->dedents_due++;
    }
    if (!deeper && now.columns != open->columns)
        source_fail(source_final(lexer->source), lexer->at,
                    "line it up with the statement that it follows",
                    "this line's indentation matches no enclosing block");
    if (deeper ? now.characters <= open->characters : now.characters != open->characters)
        source_fail(source_final(lexer->source), lexer->at,
                    "indent with tabs alone or with spaces alone",
                    "the indentation mixes tabs and spaces");
    if (deeper && lexer->indent_count == MAX_NESTING)
        refuse_nesting(lexer->source, lexer->at);
    if (deeper)
        lexer->indents[++lexer->indent_count] = now;
    return deeper;
}

static void skip_space(Lexer *lexer)
{
    for (;;) {
        const char *next = lexer->source->text + lexer->at;
        if (*next == ' ' || *next == '\t' || *next == '\f' ||
            (*next == '\n' && lexer->bracket_count > 0))
            lexer->at++;
        else if (*next == '#')
            lexer->at += (uint32_t)strcspn(next, "\n");
        else if (*next == '\\' && next[1] == '\n')
            lexer->at += 2;
        else if (*next == '\\')
            source_fail(lexer->source, lexer->at,
                        "to continue a line, put it last; for set difference, write `-`",
                        "a backslash is not at the end of its line");
        else
            return;
    }
}

static bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

/* The length of the letter at `at`, or 0. Beyond ASCII, the main blocks of letters count. */
static uint32_t letter_length(const Source *source, uint32_t at)
{
    uint32_t code = 0;
    size_t length = utf8_decode(source->text + at, source->length - at, &code);
    bool letter = code == '_' || ((code | 0x20) >= 'a' && (code | 0x20) <= 'z') ||
                  (code >= 0xc0 && code <= 0x24f && code != 0xd7 && code != 0xf7) ||
                  (code >= 0x386 && code <= 0x52f) || (code >= 0x1e00 && code <= 0x1eff) ||
                  (code >= 0x3041 && code <= 0x30ff) || (code >= 0x4e00 && code <= 0x9fff) ||
                  (code >= 0xac00 && code <= 0xd7a3) || code == 0x2113;

    return letter ? (uint32_t)length : 0;
}

static Token constant_token(uint32_t at, Value value)
{
    return (Token){.kind = TOKEN_CONSTANT, .at = at, .spelling = "", .value = value};
}

static Token prefixed_string(Lexer *lexer, uint32_t at, const char *prefix)
{
    if (!strcasecmp(prefix, "f") || !strcasecmp(prefix, "rf") || !strcasecmp(prefix, "fr")) {
        lexer_string(lexer, true);
        return (Token){.kind = TOKEN_FORMAT, .at = at, .spelling = "", .value = lexer->at};
    }
    if (strcasecmp(prefix, "r") != 0 && strcasecmp(prefix, "u") != 0)
        source_fail(lexer->source, at, "strings are labels: write a plain one, or a tuple",
                    "byte strings are not supported");
    return constant_token(at, lexer_string(lexer, strcasecmp(prefix, "r") == 0));
}

static uint32_t word_length(const Source *source, uint32_t at)
{
    uint32_t end = at, length;

    while ((length = is_digit(source->text[end]) ? 1 : letter_length(source, end)) > 0)
        end += length;
    return end - at;
}

void lexer_doubt_names(Lexer *lexer, uint32_t from, uint32_t to)
{
    while (from < to) {
        uint32_t length = word_length(lexer->source, from);
        if (length > 0)
            syntax_symbol(lexer->syntax, lexer->source->text + from, length)->doubtful = true;
        from += length + 1;
    }
}

static Token word(Lexer *lexer)
{
    const char *text = lexer->source->text;
    uint32_t at = lexer->at, length = word_length(lexer->source, at);

    lexer->at += length;

    Symbol *symbol = syntax_symbol(lexer->syntax, text + at, length);
    if (symbol->keyword)
        return (Token){.kind = TOKEN_FIXED, .at = at, .spelling = symbol->name};
    if ((text[lexer->at] == '"' || text[lexer->at] == '\'') && length <= 2 &&
        strspn(symbol->name, "rRuUbBfF") == length)
        return prefixed_string(lexer, at, symbol->name);
    return (Token){.kind = TOKEN_NAME, .at = at, .spelling = "", .symbol = symbol};
}

static void match_bracket(Lexer *lexer, uint32_t at)
{
    Source *source = lexer->source;
    char bracket = source->text[at];

    if (strchr("([{", bracket)) {
        if (lexer->bracket_count == MAX_NESTING)
            refuse_nesting(source, at);
        lexer->brackets[lexer->bracket_count++] = at;
    } else if (strchr(")]}", bracket)) {
        if (lexer->bracket_count == 0)
            source_fail(source, at, "remove it, or add the opening bracket",
                        "this `%c` closes nothing", bracket);
        uint32_t open = lexer->brackets[--lexer->bracket_count];
        char opener = source->text[open];
        if (closer_of(opener) != bracket)
            source_fail(source_final(source), at,
                        source_hint(source, "write `%c`", closer_of(opener)),
                        "this `%c` does not match the `%c` on line %u", bracket, opener,
                        source_line(source, open));
    }
}

static Token mark(Lexer *lexer)
{
    uint32_t at = lexer->at;
    const char *next = lexer->source->text + at;

    for (size_t i = 0; i < COUNT_OF(punctuation); i++) {
        if (punctuation[i][0] == *next && !strncmp(next, punctuation[i], strlen(punctuation[i]))) {
            lexer->at += (uint32_t)strlen(punctuation[i]);
            match_bracket(lexer, at);
            return (Token){.kind = TOKEN_FIXED, .at = at, .spelling = punctuation[i]};
        }
    }
    refuse_character(lexer->source, at);
}

static Token token_in_line(Lexer *lexer)
{
    skip_space(lexer);

    uint32_t at = lexer->at;
    const char *next = lexer->source->text + at;
    if (*next == '\n' || *next == '\0') {
        if (lexer->bracket_count > 0)
            refuse_open_bracket(lexer);
        lexer->in_line = false;
        return plain_token(TOKEN_NEWLINE, at);
    }
    if (is_digit(*next) || (*next == '.' && is_digit(next[1])))
        return constant_token(at, lexer_number(lexer));
    if (*next == '"' || *next == '\'')
        return constant_token(at, lexer_string(lexer, false));
    return letter_length(lexer->source, at) > 0 ? word(lexer) : mark(lexer);
}

typedef struct {
    Lexer *lexer;
    Token token;
} TokenAttempt;

static void read_token(void *context)
{
    TokenAttempt *attempt = context;

    attempt->token = token_in_line(attempt->lexer);
}

/* After a mistake: goes to the end of the statement's last line, as far as brackets show it. */
static void skip_line(Lexer *lexer)
{
    const char *next = lexer->source->text + lexer->at;
    uint32_t open = lexer->bracket_count;

    while (*next && (*next != '\n' || open > 0)) {
        const char *end = next + 1;
        if (!strncmp(next, "\"\"\"", 3) || !strncmp(next, "'''", 3)) {
            end = strstr(next + 3, *next == '"' ? "\"\"\"" : "'''");
            end = end ? end + 3 : next + strlen(next);
        } else if (*next == '"' || *next == '\'') {
            end += strcspn(end, (char[]){*next, '\n', '\0'});
            end += *end == *next;
        } else if (*next == '#') {
            end += strcspn(end, "\n");
        }
        open += strchr("([{", *next) != NULL;
        open -= open > 0 && strchr(")]}", *next);
        next = end;
    }
    lexer->at = (uint32_t)(next - lexer->source->text);
    lexer->bracket_count = 0;
}

Token lexer_next(Lexer *lexer)
{
    if (!lexer->in_line) {
        bool indented = begin_line(lexer);
        lexer->in_line = lexer->at < lexer->source->length || lexer->dedents_due > 0;
        if (indented)
            return plain_token(TOKEN_INDENT, lexer->at);
        if (!lexer->in_line)
            return plain_token(TOKEN_END, lexer->at);
    }
    if (lexer->dedents_due > 0) {
        lexer->in_line = --lexer->dedents_due > 0 || lexer->at < lexer->source->length;
        return plain_token(TOKEN_DEDENT, lexer->at);
    }

    TokenAttempt attempt = {.lexer = lexer};
    uint32_t start = lexer->at;
    if (source_attempt(lexer->source, read_token, &attempt))
        return attempt.token;
    lexer->at = start;
    skip_line(lexer);
    return plain_token(TOKEN_MISTAKE, start);
}
