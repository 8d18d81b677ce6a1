/* What lang_load has, and lang_load_plain does without. The referee then needs none of it linked.
 */
#ifndef COVERUP_LANG_LOADING_H
#define COVERUP_LANG_LOADING_H

#include "algorithms/lang/interpreter.h"

typedef struct {
    ShortcutFinder *find_shortcuts;
    bool (*find_warnings)(Interpreter *candidate, Error *error); /* once it is loaded */
} Aids;

Automaton *lang_load_with(const Aids *aids, const char *path, const char *bytes, size_t length,
                          const Setup *setup, Budget *budget, Error *error);

#endif
