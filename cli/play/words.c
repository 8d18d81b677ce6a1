#include "cli/play/words.h"

#include "support/allocate.h"

#include <string.h>

#define BLANKS " ,\t\r\n"

enum { MOST_NAMES_LISTED = 12, MOST_CALLS_COMPARED = 4096 };

/* A register's name, such as R[0, 1], and a call, such as cas(1, 2), may have a comma or a space
 * between their brackets. */
static const char *end_of_word(const char *at)
{
    for (;;) {
        at += strcspn(at, BLANKS ";[(");
        if (*at != '[' && *at != '(')
            return at;
        const char *closing = at;
        for (int depth = 0; *closing && *closing != ';'; closing++) {
            depth += (*closing == '[' || *closing == '(') - (*closing == ']' || *closing == ')');
            if (depth == 0)
                break;
        }
        at = *closing && *closing != ';' ? closing : at + 1;
    }
}

bool words_split(Words *words, const char **line, Error *error)
{
    const char *at = *line + strspn(*line, BLANKS);

    for (; *at && *at != ';' && *at != '#'; at += strspn(at, BLANKS)) {
        bool quoted = *at == '"' || *at == '\'';
        const char *end = quoted ? strchr(at + 1, *at) : end_of_word(at);
        Text word = {0};

        if (!end)
            return FAIL(error, ERROR_INPUT, "a quote is not closed");
        text_append(&word, at + quoted, (size_t)(end - at) - quoted);
        RESERVE(words->items, words->capacity, words->count + 1);
        words->items[words->count++] = text_take(&word);
        at = end + quoted;
    }
    *line = *at == ';' ? at + 1 : at + strlen(at);
    return true;
}

void words_free(Words *words)
{
    for (size_t i = 0; i < words->count; i++)
        release(words->items[i]);
    release(words->items);
    *words = (Words){0};
}

static bool as_index(const char *word, char letter, uint32_t first, uint32_t count, uint32_t *index)
{
    int64_t number = 0;

    if (!parse_integer(word + ((word[0] | 0x20) == letter), first, first + count - 1, &number))
        return false;
    *index = (uint32_t)number - first;
    return true;
}

bool word_as_process(const char *word, const Automaton *automaton, uint32_t *process, Error *error)
{
    return as_index(word, 'p', 1, automaton->processes, process) ||
           FAIL(error, ERROR_INPUT, "'%.40s' is no process: they are p1 to p%u", word,
                automaton->processes);
}

/* Spaces do not count, and nor does the kind of a quote. */
static bool same_name(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, " ");
        b += strspn(b, " ");
        if (!*a || !*b)
            return *a == *b;
        if (*a != *b && !(strchr("'\"", *a) && strchr("'\"", *b)))
            return false;
    }
}

static bool as_declared(const char *word, const Automaton *automaton, uint32_t *index)
{
    char *const *names = automaton->register_names;

    for (*index = 0; names && *index < automaton->registers; ++*index)
        if (strcmp(word, names[*index]) == 0)
            return true;
    for (*index = 0; names && *index < automaton->registers; ++*index)
        if (same_name(word, names[*index]))
            return true;
    return false;
}

bool word_as_register(const char *word, const Automaton *automaton, uint32_t *index, Error *error)
{
    char *const *names = automaton->register_names;

    if (as_declared(word, automaton, index) || as_index(word, 'r', 0, automaton->registers, index))
        return true;
    error_set(error, ERROR_INPUT, "'%.40s' is no register: they are ", word);
    for (uint32_t i = 0; names && i < automaton->registers && i < MOST_NAMES_LISTED; i++)
        error_append(error, "%.40s, ", names[i]);
    if (names)
        error_append(error, automaton->registers > MOST_NAMES_LISTED ? "..., or " : "or ");
    error_append(error, "r0 to r%u", automaton->registers - 1);
    return false;
}

/* For a call that is typed with other spaces or quotes than a report has, or without its (). */
static bool as_loose_call(const char *typed, const Interface *interface, Step *step)
{
    Text call = {0};
    bool found = false;

    for (uint32_t i = 0; !found && i < interface->operation_count; i++) {
        const Signature *signature = &interface->operations[i];
        uint32_t ways = call_count(interface, i);

        for (uint32_t way = 0; !found && way < ways && way < MOST_CALLS_COMPARED; way++) {
            *step = step_call(step->process, i, call_operand(interface, i, way));
            text_clear(&call);
            call_add(&call, interface, i, step->operand);
            found = same_name(typed, call.data) ||
                    (signature_fields(signature) == 0 && strcmp(typed, signature->function) == 0);
        }
    }
    text_free(&call);
    return found;
}

void add_example_call(Text *text, const Interface *interface, uint32_t operation)
{
    step_describe(text, step_call(0, operation, call_operand(interface, operation, 0)), interface,
                  NULL);
}

bool words_as_step(char *const *words, const Automaton *automaton, Step *step, Error *error)
{
    const Interface *interface = &automaton->interface;
    bool by_name = automaton->register_names && words[2] && !words[3] &&
                   (strcmp(words[1], "read") == 0 || strcmp(words[1], "update") == 0);
    uint32_t process = 0, index = 0;
    Text text = {0};

    if (!word_as_process(words[0], automaton, &process, error) ||
        (by_name && !word_as_register(words[2], automaton, &index, error)))
        return false;
    text_printf(&text, "p%u", process + 1);
    size_t action = text.length + 1;
    if (by_name)
        text_printf(&text, " %s r%u", words[1], index);
    else
        while (*++words)
            text_printf(&text, " %s", *words);
    bool spelt = step_parse(text.data, text.length, interface, step);

    step->process = (uint16_t)process;
    spelt = spelt || as_loose_call(text.data + action, interface, step);
    if (!spelt) {
        error_set(error, ERROR_INPUT, "'%.60s' is no step\nhint: after the process comes ",
                  text.data);
        for (uint32_t i = 0; i < interface->operation_count; i++) {
            text_clear(&text);
            add_example_call(&text, interface, i);
            error_append(error, "%s, ", text.data);
        }
        error_append(error, "read r0, update r0, snapshot or choose 0");
    }
    text_free(&text);
    return spelt;
}

bool word_as_count(const char *word, uint32_t *count, Error *error)
{
    int64_t number = 0;

    if (!parse_integer(word, 1, INT32_MAX, &number))
        return FAIL(error, ERROR_INPUT, "'%.40s' is no count: write a whole number from 1", word);
    *count = (uint32_t)number;
    return true;
}
