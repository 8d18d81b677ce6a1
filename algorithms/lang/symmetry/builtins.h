/* The rules of the symmetry analysis for built-ins. */
#ifndef COVERUP_LANG_SYMMETRY_BUILTINS_H
#define COVERUP_LANG_SYMMETRY_BUILTINS_H

#include "algorithms/lang/run/builtins.h"

/* Without a rule of its own, a built-in is taken to observe the order of any id that it is given.
 */
bool symmetry_has_rule(const Builtin *builtin);

#endif
