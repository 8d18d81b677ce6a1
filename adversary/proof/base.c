/* Lemma 9. It needs two processes that cover the same register first, which is all that the proof
 * takes from "comparison-based". */
#include "adversary/ids.h"
#include "adversary/proof/chapter.h"
#include "adversary/proof/lemmas.h"
#include "adversary/proof/moves.h"
#include "support/allocate.h"

static Outcome first_register(Adversary *adversary, uint32_t process, uint32_t *first)
{
    start_at_corner(adversary, &adversary->old, NO_REGISTER);
    TRY(solo(adversary, process, ANY_REGISTER));
    *first = covered_by(adversary, process);
    return PROCEED;
}

/* p1 takes the id `first`, and the others those from `second` on. */
static Outcome take_ids(Adversary *adversary, int64_t first, int64_t second)
{
    Automaton *automaton = adversary->automaton;

    automaton->ids[0] = first;
    for (uint32_t i = 1; i < automaton->processes; i++)
        automaton->ids[i] = second + i - 1;
    return adversary_start(adversary);
}

/* Of any m + 1 ids, two share their first register. `claimed` is by register, and 0 if free. */
static Outcome pick_colliding_ids(Adversary *adversary, uint32_t *claimed)
{
    for (uint32_t id = 1, first;; id++) {
        TRY(take_ids(adversary, id, id + 1));
        TRY(first_register(adversary, 0, &first));
        if (claimed[first])
            return take_ids(adversary, claimed[first], id);
        claimed[first] = id;
    }
}

static Outcome pick_colliding_pair(Adversary *adversary, uint32_t *claimed, Roles *roles)
{
    const Automaton *automaton = adversary->automaton;

    for (uint32_t process = 0, first; process < automaton->processes; process++) {
        TRY(first_register(adversary, process, &first));
        if (claimed[first]) {
            roles->hidden = claimed[first] - 1;
            roles->hider = process;
            roles->leaf = first;
            return PROCEED;
        }
        claimed[first] = process + 1;
    }
    return OUT_OF_REACH(
        adversary,
        "with these %s no two processes share their first register, which Lemma 9 needs%s",
        interface_takes_values(&automaton->interface) ? "values" : "ids",
        automaton->ids_fixed ? "; without --ids the adversary picks two that do" : "");
}

static Outcome find_collision(Adversary *adversary, Roles *roles)
{
    const Automaton *automaton = adversary->automaton;
    uint32_t *claimed = NEW(uint32_t, 2 * (size_t)automaton->registers);
    Outcome outcome = PROCEED;

    if (ids_are_free(automaton))
        outcome = pick_colliding_ids(adversary, claimed + automaton->registers);
    if (outcome == PROCEED)
        outcome = pick_colliding_pair(adversary, claimed, roles);
    release(claimed);
    return outcome;
}

Outcome start_confusion(Adversary *adversary)
{
    Roles *roles = chapter_open(adversary, CHAPTER_BASE);

    TRY(find_collision(adversary, roles));
    start_at_corner(adversary, &adversary->old, NO_REGISTER);
    TRY(solo(adversary, roles->hidden, ANY_REGISTER));
    TRY(solo(adversary, roles->hider, ANY_REGISTER));
    TRY(split(adversary, roles->hidden, roles->hider));
    roles->moved_leaf = adversary->fork.ends[1];
    TRY(extend_by_fork(adversary, &adversary->old));
    chapter_close_on_stage(adversary, CASE_BASE);
    return PROCEED;
}
