#include "adversary/proof/moves.h"

#include "adversary/proof/erase.h"

bool covers(const Adversary *adversary, uint32_t process, Target target)
{
    uint32_t covered = run_covered(adversary, process);

    return covered != NO_REGISTER && covered != target.except &&
           (target.only == NO_REGISTER || covered == target.only) &&
           (!target.among || target.among[covered]);
}

Solo solo_begin(uint32_t process)
{
    return (Solo){{.victim = process, .failure = FAILURE_SOLO_STARVES}, SIZE_MAX};
}

/* Takes the next step of a watched process. True in `whole` if that ends a Write begun under watch.
 */
static Outcome watched_step(Adversary *adversary, Solo *run, bool *whole)
{
    TRY(run_next(adversary, run->watch.victim));

    Step step = run_last_step(adversary);
    if (step.kind == STEP_WRITE)
        run->write_began = adversary->steps.count - 1;
    if (step.ends)
        watch_restart(&run->watch);
    *whole = step.ends && run->write_began != SIZE_MAX;
    return PROCEED;
}

Outcome solo_step(Adversary *adversary, Solo *run)
{
    bool whole;

    TRY(watch_look(adversary, &run->watch));
    TRY(watched_step(adversary, run, &whole));
    return whole ? erase_write(adversary, run->watch.victim, run->write_began) : PROCEED;
}

Outcome solo_finish(Adversary *adversary, Solo *run, Outcome outcome)
{
    return watch_finish(adversary, &run->watch, outcome);
}

Outcome solo(Adversary *adversary, uint32_t process, Target target)
{
    Solo run = solo_begin(process);
    Outcome outcome = PROCEED;

    while (outcome == PROCEED && !covers(adversary, process, target))
        outcome = solo_step(adversary, &run);
    return solo_finish(adversary, &run, outcome);
}

static Outcome hidden_step(Adversary *adversary, uint32_t hider, Solo *run)
{
    uint32_t hidden = run->watch.victim, covered = run_covered(adversary, hidden);
    bool whole;

    TRY(watch_look(adversary, &run->watch));
    if (covered != NO_REGISTER)
        TRY(solo(adversary, hider, ONLY(covered)));
    TRY(watched_step(adversary, run, &whole));
    if (covered != NO_REGISTER)
        TRY(run_next(adversary, hider));
    return whole ? collect_in_vain(adversary, hidden, FAILURE_HIDDEN_LOST) : PROCEED;
}

Outcome hide(Adversary *adversary, uint32_t hider, uint32_t hidden, const bool *within)
{
    Solo run = solo_begin(hidden);
    Outcome outcome = PROCEED;

    run.watch.failure = FAILURE_HIDDEN_STARVES;
    adversary->hidden = hidden;
    while (outcome == PROCEED && (run_covered(adversary, hidden) == NO_REGISTER ||
                                  within[run_covered(adversary, hidden)]))
        outcome = hidden_step(adversary, hider, &run);
    return solo_finish(adversary, &run, outcome);
}

static Outcome split_from(Adversary *adversary, const Checkpoint *start, uint32_t process,
                          uint32_t overwriter)
{
    TRY(run_next(adversary, overwriter));
    run_keep(adversary, process, 0);

    run_restore(adversary, start);
    TRY(solo(adversary, process, ALL_BUT(run_covered(adversary, process))));
    TRY(run_next(adversary, overwriter));
    run_keep(adversary, process, 1);
    return PROCEED;
}

Outcome split(Adversary *adversary, uint32_t process, uint32_t overwriter)
{
    Checkpoint start = {0};

    run_save(adversary, &start);
    Outcome outcome = split_from(adversary, &start, process, overwriter);
    checkpoint_free(&start);
    return outcome;
}
