/* Gives the mistakes in a DOT file a place and a hint. All of this runs in the child process. */
#ifndef COVERUP_GRAPHVIZ_MISTAKE_H
#define COVERUP_GRAPHVIZ_MISTAKE_H

#include "support/text.h"

/* libcgraph gives a mistake's line only. Up to this column it is fed one byte at a time, so that
 * `at` gives the column too. Beyond it that would be slow. */
enum { LAST_EXACT_COLUMN = 1000 };

typedef struct {
    const char *path, *text;
    const char *at, *line; /* the first byte that libcgraph has not been given, and its line */
    Text warnings;         /* so far, as whole lines. They often explain a mistake */
} DotSource;

_Noreturn void mistake_at(const DotSource *source, const char *place, const char *format, ...)
    PRINTF_FORMAT(3, 4);

/* Rewords the syntax error that libcgraph has just reported. */
_Noreturn void mistake_in_syntax(const DotSource *source, const char *message, bool in_graph);

/* To Graphviz a curly quote or a long dash is a letter, so it reads `a — b` as three nodes. This
 * fails if a name or label has such a sign and stands outside quotes. */
void mistake_check_typography(const DotSource *source, const char *value);

#endif
