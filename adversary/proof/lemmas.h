/* The two lemmas that build confusions. Each leaves its own in the old tree, as a new stage. */
#ifndef COVERUP_LEMMAS_H
#define COVERUP_LEMMAS_H

#include "adversary/proof/adversary.h"

/* Lemma 9, in base.c: confuses all processes but one on two registers. It may choose the ids. */
Outcome start_confusion(Adversary *adversary);

/* Lemma 10, in round.c: confuses one process fewer on one register more. */
Outcome grow_confusion(Adversary *adversary);

#endif
