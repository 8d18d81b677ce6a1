/* The built-ins that are written in the language itself. Each template is a lambda, and a call that
 * fits its parameters is replaced by its body. In a template:
 *
 *   - `f`, `key` and `func` are functions, which are called where they stand;
 *   - `self` is a variable, or a part of one, that the template may change;
 *   - `xs` is used once, before anything else that has an effect, so it needs no variable;
 *   - seq(a, b) evaluates each of its arguments, and gives the last;
 *   - partly(xs) is xs, where all its elements are taken though Python may take only some;
 *   - the clause `if only_while(test)` ends its generator when the test fails;
 *   - every other call is of a built-in, whatever names the file hides.
 *
 * One that is called "lazy NAME" fits a call of NAME only if an argument may be an iterator. */
#ifndef COVERUP_LANG_TEMPLATES_H
#define COVERUP_LANG_TEMPLATES_H

#include <stddef.h>

typedef struct {
    const char *name; /* a method's starts with a dot. Of several, the first that fits counts */
    const char *text;
} Template;

extern const Template templates[];
extern const size_t template_count;

#endif
