#include "algorithms/warnings.h"

#include "support/allocate.h"

#include <string.h>

static int compare_places(const Warning *a, const Warning *b)
{
    if (a->line != b->line)
        return a->line < b->line ? -1 : 1;
    return (a->column > b->column) - (a->column < b->column);
}

static void drop_warning(Automaton *automaton, size_t index)
{
    Warning *dropped = &automaton->warnings[index];

    release(dropped->message);
    release(dropped->hint);
    memmove(dropped, dropped + 1, (--automaton->warning_count - index) * sizeof *dropped);
}

void warnings_add(Automaton *automaton, const Warning *warning)
{
    size_t at = 0, count = automaton->warning_count;

    while (at < count && compare_places(&automaton->warnings[at], warning) < 0)
        at++;
    if (at < count && compare_places(&automaton->warnings[at], warning) == 0) {
        if (strcmp(automaton->warnings[at].message, warning->message) <= 0)
            return;
        drop_warning(automaton, at);
    } else if (count == MOST_WARNINGS) {
        if (at == count)
            return;
        drop_warning(automaton, count - 1);
    }

    Warning *all = NEW(Warning, automaton->warning_count + 1);
    for (size_t i = 0; i < automaton->warning_count; i++)
        all[i + (i >= at)] = automaton->warnings[i];
    all[at] = (Warning){warning->line, warning->column, duplicate_string(warning->message),
                        duplicate_string(warning->hint)};
    release(automaton->warnings);
    automaton->warnings = all;
    automaton->warning_count++;
}
