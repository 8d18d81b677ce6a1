/* Warns while a program runs, where the run would go another way in Python. What a transition adds
 * to the warnings depends on that transition alone. docs/internals/warnings.md has the method. */
#ifndef COVERUP_LANG_WATCH_H
#define COVERUP_LANG_WATCH_H

#include "algorithms/lang/run/machine.h"

/* Watches a machine that has run its top level, and runs that once more. With `orders` false, the
 * program is known never to depend on the order of a set or dict. It fails as machine_start does.
 */
void watch_open(Machine *machine, bool orders);
void watch_close(Machine *machine); /* also if it is not watched */

/* As machine_start and machine_advance, for any machine. */
void watch_start(Machine *machine, Transition *transition);
void watch_advance(Machine *machine, Transition *transition);

/* Whether an order may have shaped something that outlasts a step. One transition cannot show
 * whether that matters. */
bool watch_doubts_orders(const Machine *machine);
void watch_doubt_orders(Machine *machine);

/* While `shuffle` is not 0, each state and content has a shadow: what it would be in Python, with
 * the sets in that other order. Such values must not meet those of an ordinary run. */
void watch_follow_orders(Machine *machine, uint32_t shuffle);
bool watch_follows_orders(const Machine *machine);

#endif
