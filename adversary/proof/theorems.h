/* The proofs. Each starts in the initial configuration, and none returns PROCEED.
 * docs/internals/adding-a-proof.md is the recipe for another. */
#ifndef COVERUP_THEOREMS_H
#define COVERUP_THEOREMS_H

#include "adversary/proof/adversary.h"

/* construction.c, after Imbs, Kuznetsov and Rieutord: a 2-obstruction-free memory needs n + 1
 * registers. It may choose the automaton's ids. */
Outcome refute_memory(Adversary *adversary);

/* burns_lynch.c: a deadlock-free lock needs n registers. */
Outcome refute_lock(Adversary *adversary);

/* loui_abu_amara.c: consensus cannot be 2-obstruction-free. */
Outcome refute_consensus(Adversary *adversary);

/* jayanti_tan_toueg.c: an obstruction-free object that can be perturbed needs n - 1 registers. */
Outcome refute_object(Adversary *adversary);

#endif
