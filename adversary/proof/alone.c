#include "adversary/proof/alone.h"

#include "adversary/judge.h"
#include "adversary/proof/scene.h"

#include <assert.h>

/* The judge has given up by itself, and no limit of the user's was reached. */
static bool is_too_hard_to_judge(const Adversary *adversary)
{
    return adversary->error->kind == ERROR_BUDGET &&
           budget_poll(adversary->automaton->budget, &(Error){0});
}

Outcome take_judged_step(Adversary *adversary, Step step)
{
    Judgement judgement;

    TRY(take_step(adversary, step, &judgement));
    if (!judge_whole_run(&adversary->run, &judgement, adversary->error))
        return is_too_hard_to_judge(adversary) ? DOES_NOT_APPLY : STOPPED;
    if (judgement.fault == NO_FAULT)
        return PROCEED;
    return refute_by_run(adversary, judgement.fault, judgement.victim);
}

Outcome run_alone(Adversary *adversary, uint32_t process, const bool *wanted)
{
    Watch watch = {.victim = process};
    Outcome outcome = PROCEED;

    while (outcome == PROCEED && !run_is_idle(&adversary->run, process) &&
           !(wanted && covers(adversary, process, AMONG(wanted, NO_REGISTER)))) {
        outcome = watch_look(adversary, &watch);
        if (outcome == REFUTED)
            scene_add(adversary, SCENE_END, process,
                      "p%u, alone, must end its operation, but goes in circles.", process + 1);
        if (outcome == PROCEED)
            outcome =
                take_judged_step(adversary, configuration_next_step(adversary->run.now, process));
    }
    return watch_finish(adversary, &watch, outcome);
}

Outcome call_alone(Adversary *adversary, Step call, const bool *wanted)
{
    assert(step_is_invocation(call));
    TRY(take_judged_step(adversary, call));
    return run_alone(adversary, call.process, wanted);
}
