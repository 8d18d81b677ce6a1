/* How a source is read. A file means what it means in Python. But a stored report is judged by the
 * rules of its format, and formats 1 and 2 read some files in another way. Each of those old
 * readings is a field here. The report's format selects them, and nothing in the file does. */
#ifndef COVERUP_LANG_READING_H
#define COVERUP_LANG_READING_H

#include <stdbool.h>
#include <stdint.h>

/* All false, unless a report of format 1 or 2 is being judged. */
typedef struct {
    bool eager_iteration;     /* generators, map, filter and zip make all their elements at once */
    bool old_builtins;        /* math.log, round, `/` and the like, where they are not Python's */
    bool equal_across_types;  /* a deque, a Counter or a dataclass equals its plain counterpart */
    bool operations_by_order; /* the first pair in a list of names, even if one is a helper */
    bool ids_by_dialect;      /* ids are numbers more readily in a file that format 1 refuses */
} Reading;

/* `format` is that of a stored report, or 0 for today's reading. */
static inline Reading reading_of_format(uint32_t format)
{
    bool old = format == 1 || format == 2;

    return (Reading){.eager_iteration = old,
                     .old_builtins = old,
                     .equal_across_types = old,
                     .operations_by_order = old,
                     .ids_by_dialect = old};
}

#endif
