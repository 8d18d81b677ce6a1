/* A command as words, and the processes, registers and counts that they name. */
#ifndef COVERUP_PLAY_WORDS_H
#define COVERUP_PLAY_WORDS_H

#include "confusion/model/schedule.h"

typedef struct {
    char **items;
    size_t count, capacity;
} Words;

/* Splits off the line's first command, which ends at a semicolon or a # comment, and moves the line
 * past it. Spaces and commas separate words, except inside quotes or brackets. Free the words
 * either way. */
bool words_split(Words *words, const char **line, Error *error);
void words_free(Words *words);

/* "p2" or "2"; a declared name, "r0" or "0". */
bool word_as_process(const char *word, const Automaton *automaton, uint32_t *process, Error *error);
bool word_as_register(const char *word, const Automaton *automaton, uint32_t *index, Error *error);
bool word_as_count(const char *word, uint32_t *count, Error *error);

/* A process and at least one more word, up to a NULL: a step as a report spells it. */
bool words_as_step(char *const *words, const Automaton *automaton, Step *step, Error *error);

/* One way to invoke the operation, as it is typed after a process. */
void add_example_call(Text *text, const Interface *interface, uint32_t operation);

#endif
