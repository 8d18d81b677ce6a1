/* Scans a report's text into a skeleton for jansson, which alone judges the syntax. */
#include "confusion/report/document.h"

#include "support/allocate.h"
#include "support/field.h"
#include "support/limits.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Longer stretches of white space are left out of the skeleton. */
enum { LONGEST_KEPT_SPACE = 64 };

/* From here until the next cut, the skeleton is a copy of the text. */
typedef struct {
    size_t in_skeleton, in_text;
} Cut;

typedef struct {
    Document *document;
    const char *path, *text;
    size_t length, at;
    size_t copied; /* the text before this is in the skeleton, or was cut */
    Text skeleton;
    Cut *cuts;
    size_t cut_count, cut_capacity;
    char brackets[MAX_NESTING];
    size_t depth, values;
    Error *error;
} Scanner;

/* Puts the path, line and column of a byte before the error's message. */
static bool locate(const Scanner *scanner, size_t offset)
{
    size_t line = 1, column = 1;

    for (size_t i = 0; i < offset && i < scanner->length; i++) {
        if (scanner->text[i] == '\n') {
            line++;
            column = 1;
        } else if (((unsigned char)scanner->text[i] & 0xc0) != 0x80) {
            column++;
        }
    }
    return FAIL(scanner->error, ERROR_INPUT, "%s:%zu:%zu: %s", scanner->path, line, column,
                scanner->error->message);
}

#define REFUSE(scanner, offset, ...)                                                               \
    (error_set((scanner)->error, ERROR_INPUT, __VA_ARGS__), locate((scanner), (offset)))

static void copy_pending(Scanner *scanner)
{
    text_append(&scanner->skeleton, scanner->text + scanner->copied, scanner->at - scanner->copied);
    scanner->copied = scanner->at;
}

/* Leaves out the text up to `end`, and puts the replacement in its place. */
static void cut(Scanner *scanner, size_t end, const char *replacement)
{
    copy_pending(scanner);
    text_add(&scanner->skeleton, replacement);
    scanner->at = scanner->copied = end;
    RESERVE(scanner->cuts, scanner->cut_capacity, scanner->cut_count + 1);
    scanner->cuts[scanner->cut_count++] = (Cut){scanner->skeleton.length, end};
}

static size_t offset_in_text(const Scanner *scanner, size_t in_skeleton)
{
    for (size_t i = scanner->cut_count; i-- > 0;)
        if (scanner->cuts[i].in_skeleton <= in_skeleton)
            return scanner->cuts[i].in_text + (in_skeleton - scanner->cuts[i].in_skeleton);
    return in_skeleton;
}

/* This function and those below rely on the NUL after the text. */
static size_t after_space(const char *text, size_t at)
{
    while (text[at] == ' ' || text[at] == '\n' || text[at] == '\t' || text[at] == '\r')
        at++;
    return at;
}

static void skip_space(Scanner *scanner)
{
    size_t end = after_space(scanner->text, scanner->at);

    if (end - scanner->at > LONGEST_KEPT_SPACE)
        cut(scanner, end, " ");
    scanner->at = end;
}

bool step_run_parse(StepRun *run, const char *text, size_t length, Step *step)
{
    ProblemKind problem = PROBLEM_COUNT;

    if (!step_parse_plain(text, length, step, &problem))
        return false;
    run->anonymous |= problem == PROBLEM_STABLE_SET;
    run->named |= problem == PROBLEM_MEMORY;
    return true;
}

/* Adds the quoted step at `at` to the run, and returns where it ends; 0 if there is none. */
static size_t lift_step(Scanner *scanner, StepRun *run, size_t at)
{
    if (scanner->text[at] != '"')
        return 0;
    const char *start = scanner->text + at + 1;
    size_t left = scanner->length - at - 1;
    const char *quote =
        memchr(start, '"', left <= LONGEST_PLAIN_STEP ? left : LONGEST_PLAIN_STEP + 1);
    Step step;
    if (!quote || !step_run_parse(run, start, (size_t)(quote - start), &step))
        return 0;
    schedule_add(&scanner->document->steps, step);
    run->count++;
    return (size_t)(quote - scanner->text) + 1;
}

/* Lifts out the steps that stand where an array's next element is expected. */
static void lift_run(Scanner *scanner)
{
    Document *document = scanner->document;
    StepRun run = {.first = document->steps.count};
    size_t end = 0, next = lift_step(scanner, &run, scanner->at);

    while (next) {
        end = next;
        size_t comma = after_space(scanner->text, end);
        if (scanner->text[comma] != ',')
            break;
        next = lift_step(scanner, &run, after_space(scanner->text, comma + 1));
    }
    if (!end)
        return;
    char placeholder[40];
    snprintf(placeholder, sizeof placeholder, "\"\\u0000%zu\"", document->run_count);
    cut(scanner, end, placeholder);
    RESERVE(document->runs, document->run_capacity, document->run_count + 1);
    document->runs[document->run_count++] = run;
}

static bool is_escaped_surrogate(const char *text, const char *second_digits)
{
    return text[0] == '\\' && text[1] == 'u' && (text[2] == 'd' || text[2] == 'D') && text[3] &&
           strchr(second_digits, text[3]);
}

/* jansson refuses half a surrogate pair. Only placeholders may hold a NUL, so that none can be
 * forged. A key with either is not one that is read, and gets a name that is not read either. */
static void skip_string(Scanner *scanner)
{
    const char *text = scanner->text;
    size_t at = scanner->at, pair_ends = 0;
    bool unreadable = false;

    for (; text[at] != '"' && text[at] != '\0'; at++) {
        if (text[at] != '\\' || text[at + 1] == '\0')
            continue;
        if (is_escaped_surrogate(text + at, "89abAB") && strnlen(text + at, 6) == 6 &&
            is_escaped_surrogate(text + at + 6, "cdefCDEF"))
            pair_ends = at + 6;
        else if (at != pair_ends)
            unreadable |= is_escaped_surrogate(text + at, "89abcdefABCDEF") ||
                          strncmp(text + at + 1, "u0000", 5) == 0;
        at++;
    }
    if (unreadable && text[at] == '"') {
        char key[40];

        snprintf(key, sizeof key, "\"?%zu\"", at);
        scanner->at--;
        cut(scanner, at + 1, text[after_space(text, at + 1)] == ':' ? key : FIELD_UNREADABLE_TEXT);
    }
    scanner->at = at + (text[at] == '"');
}

/* jansson refuses a number that it cannot hold, and the three that Python writes by name. */
static void skip_number(Scanner *scanner)
{
    const char *start = scanner->text + --scanner->at, *digits = start + (*start == '-');
    size_t length = strspn(start, "0123456789+-.eE");
    bool whole = length == (size_t)(digits - start) + strspn(digits, "0123456789");
    char *end = NULL;

    errno = 0;
    if (!whole || *digits == 'I' || *digits == 'N')
        errno = isfinite(strtod(start, &end)) ? 0 : ERANGE;
    else
        (void)strtoll(start, &end, 10);
    if (errno == ERANGE)
        cut(scanner, (size_t)(end - scanner->text), FIELD_UNREADABLE_TEXT);
    else
        scanner->at += length ? length : 1;
}

/* After an opening bracket or a comma. */
static bool begin_value(Scanner *scanner)
{
    if (++scanner->values > MAX_REPORT_VALUES)
        return REFUSE(scanner, scanner->at - 1,
                      "the report has more than %d values besides its steps, which is the limit",
                      MAX_REPORT_VALUES);
    skip_space(scanner);
    if (scanner->depth > 0 && scanner->brackets[scanner->depth - 1] == '[')
        lift_run(scanner);
    return true;
}

static bool scan_token(Scanner *scanner)
{
    char token = scanner->text[scanner->at++];

    switch (token) {
    case '"':
        skip_string(scanner);
        return true;
    case '[':
    case '{':
        if (scanner->depth == MAX_NESTING)
            return REFUSE(scanner, scanner->at - 1,
                          "the report is nested more than %d deep, which is the limit",
                          MAX_NESTING);
        scanner->brackets[scanner->depth++] = token;
        return begin_value(scanner);
    case ',':
        return begin_value(scanner);
    case ']':
    case '}':
        scanner->depth -= scanner->depth > 0;
        return true;
    case '\0':
        return REFUSE(scanner, scanner->at - 1, "this is not JSON: it has a NUL byte");
    default:
        if (strchr("-0123456789IN", token))
            skip_number(scanner);
        return true;
    }
}

static bool scan(Scanner *scanner)
{
    skip_space(scanner);
    if (scanner->at == scanner->length)
        return FAIL(scanner->error, ERROR_INPUT, "%s is empty, not a report", scanner->path);
    if (scanner->text[scanner->at] != '{')
        return REFUSE(scanner, scanner->at,
                      "this is not a report, which is JSON and begins with {");
    while (scanner->at < scanner->length) {
        size_t start = scanner->at;
        if (!scan_token(scanner))
            return false;
        if (scanner->skeleton.length + (scanner->at - scanner->copied) > MAX_REPORT_OTHER_BYTES)
            return REFUSE(scanner, start,
                          "the report has more than %d MiB besides its steps, which is the limit",
                          MAX_REPORT_OTHER_BYTES >> 20);
        skip_space(scanner);
    }
    copy_pending(scanner);
    return true;
}

static bool parse_skeleton(Scanner *scanner)
{
    json_error_t failure = {0};

    errno = 0;
    scanner->document->root = json_loadb(scanner->skeleton.data, scanner->skeleton.length,
                                         JSON_REJECT_DUPLICATES | JSON_ALLOW_NUL, &failure);
    if (scanner->document->root)
        return true;
    /* jansson leaves most failed allocations undescribed, and calls some an invalid token. */
    if (errno == ENOMEM || !failure.text[0] ||
        json_error_code(&failure) == json_error_out_of_memory)
        memory_exhausted();
    size_t end = offset_in_text(scanner, (size_t)failure.position);
    return REFUSE(scanner, end - (end > 0), "bad JSON: %s", failure.text);
}

bool document_parse(Document *document, const char *path, const Text *text, Error *error)
{
    Scanner scanner = {.document = document,
                       .path = path,
                       .text = text_string(text),
                       .length = text->length,
                       .error = error};

    *document = (Document){0};
    bool parsed = scan(&scanner) && parse_skeleton(&scanner);
    text_free(&scanner.skeleton);
    release(scanner.cuts);
    return parsed;
}

void document_free(Document *document)
{
    json_decref(document->root);
    schedule_free(&document->steps);
    release(document->runs);
    *document = (Document){0};
}

const StepRun *document_run(const Document *document, const json_t *element)
{
    const char *string = json_string_value(element);

    if (!string || string[0] != '\0' || json_string_length(element) == 0)
        return NULL;
    size_t index = strtoul(string + 1, NULL, 10);
    return index < document->run_count ? &document->runs[index] : NULL;
}
