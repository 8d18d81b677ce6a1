/* A candidate's text, and the routines that report mistakes in it.
 *
 * A failure leaves by a long jump. So whatever the compiler or the machine allocates belongs to a
 * structure that outlives the jump. */
#ifndef COVERUP_LANG_SOURCE_H
#define COVERUP_LANG_SOURCE_H

#include "algorithms/lang/parse/reading.h"
#include "algorithms/lang/paste/paste.h"
#include "support/budget.h"

#include <setjmp.h>

/* After so many, the rest of the file is not looked at. */
enum { MAX_MISTAKES = 100 };

typedef struct {
    uint32_t at;
    char *text;
} LocatedError;

/* Offsets count in `text`. Lines and columns are those of the file. */
typedef struct {
    char *path;
    const char *file; /* UTF-8 with \n line ends, NUL-terminated; borrowed */
    uint32_t file_length;
    uint32_t *line_starts; /* in the file */
    size_t line_count;
    Paste paste;
    const char *text; /* the file without what pasting added to it */
    uint32_t length;
    Reading reading;
    bool needs_format_3;
    bool has_methods;
    bool foreign; /* it is not the candidate's own text, so it gets no warnings */
    const struct Operations *reference; /* while loading: those that the file must have, or NULL */

    Budget *budget;
    Error *error;
    sigjmp_buf escape;
    sigjmp_buf *recovery; /* of the innermost source_attempt, or NULL */
    LocatedError mistakes[MAX_MISTAKES];
    size_t mistake_count;
    char hint[400];
} Source;

void source_open(Source *source, const char *path, const char *text, size_t length);
void source_close(Source *source);

/* Notes that format 2 refuses this source, or may read it in another way. Call it while loading: a
 * report's format must not depend on which runs a search has met. */
static inline void source_needs_format_3(Source *source)
{
    source->needs_format_3 = true;
}

/* The line and the column, from 1, of the byte at offset `at`. */
uint32_t source_line(const Source *source, uint32_t at);
uint32_t source_column(const Source *source, uint32_t at);

/* Notes a mistake, with its place, its line, a caret and the hint. A place gets only one. */
void source_note(Source *source, uint32_t at, const char *hint, const char *format, ...)
    PRINTF_FORMAT(4, 5);

/* Notes a mistake, and then does as source_abandon. */
_Noreturn void source_fail(Source *source, uint32_t at, const char *hint, const char *format, ...)
    PRINTF_FORMAT(4, 5);

/* Runs body(context). False if it was abandoned; the caller can then look for more mistakes. */
bool source_attempt(Source *source, void (*body)(void *context), void *context);

/* Leaves the innermost attempt. Without one, it does as source_check. A mistake has been noted. */
_Noreturn void source_abandon(Source *source);

/* Makes the next failure the last, for a mistake after which all else would seem wrong too. */
static inline Source *source_final(Source *source)
{
    source->recovery = NULL;
    return source;
}

/* If any mistake has been noted, leaves through `escape` with all of them as an ERROR_CANDIDATE. */
void source_check(Source *source);

/* Formats a hint, which lasts until the next call. */
const char *source_hint(Source *source, const char *format, ...) PRINTF_FORMAT(2, 3);

/* Leaves with the error that is already filled in. */
_Noreturn void source_escape(Source *source);

/* Leaves if the time or the memory is spent, or the user has interrupted. */
void source_poll(Source *source);

#endif
