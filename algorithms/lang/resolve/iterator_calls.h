/* What has to be known of iterators before names are resolved: it picks the template of a call. */
#ifndef COVERUP_LANG_ITERATOR_CALLS_H
#define COVERUP_LANG_ITERATOR_CALLS_H

#include "algorithms/lang/parse/syntax.h"

/* Sets `iterator` on the symbols that this code assigns, once the imports are known. */
void find_iterator_names(const Node *node);

/* As far as the text shows. What a helper returns or is given does not count. */
bool may_be_iterator(const Node *node);

/* For a call of a built-in. Python evaluates all of sum(xs, read(0)) before it goes through xs. */
bool has_call_after_iterator(const Node *call);

/* xs.extend(x for x in ys if x not in xs) sees the elements that it has added. */
bool extends_by_itself(const Node *call);

#endif
