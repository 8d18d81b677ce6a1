#include "adversary/proof/adversary.h"

#include "support/allocate.h"

void adversary_free(Adversary *adversary)
{
    tree_free(&adversary->old);
    tree_free(&adversary->moved);
    fork_free(&adversary->fork);
    configuration_free(adversary->origin);
    run_free(&adversary->run);
    release(adversary->corner);
    text_free(&adversary->name);
    adversary->origin = NULL;
    adversary->corner = NULL;
}

Outcome adversary_start(Adversary *adversary)
{
    adversary_free(adversary);
    adversary->origin = configuration_new(adversary->automaton, adversary->error);
    if (!adversary->origin)
        return STOPPED;
    adversary->old = tree_new(adversary->origin);
    adversary->corner = NEW(uint32_t, adversary->automaton->processes);
    start_at_corner(adversary, &adversary->old, NO_REGISTER);
    return PROCEED;
}

void start_at_corner(Adversary *adversary, const Tree *tree, uint32_t uncovered)
{
    if (uncovered != NO_REGISTER)
        graph_corner_uncovering(&tree->confusion.graph, uncovered, adversary->corner);
    tree_corner(tree, adversary->corner, adversary->origin);
    run_start_at(&adversary->run, adversary->origin);
    adversary->tree = tree;
    adversary->hidden = NOBODY;
}

Outcome take_step(Adversary *adversary, Step step, Judgement *judgement)
{
    if (run_step(&adversary->run, step, judgement, adversary->error))
        return PROCEED;
    if (adversary->error->kind == ERROR_CANDIDATE) {
        Schedule whole = whole_schedule(adversary, adversary->run.steps.count);

        schedule_add(&whole, step);
        error_add_steps(adversary->error, &whole, &adversary->automaton->interface);
        schedule_free(&whole);
    }
    return STOPPED;
}

Outcome take_next_step(Adversary *adversary, uint32_t process)
{
    return take_step(adversary, configuration_next_step(adversary->run.now, process), NULL);
}

Schedule whole_schedule(const Adversary *adversary, size_t count)
{
    Schedule schedule = {0};

    confusion_schedule(&adversary->tree->confusion, adversary->corner, &schedule);
    schedule_append(&schedule, adversary->run.steps.steps, count);
    return schedule;
}

Outcome refute_by_run(Adversary *adversary, Verdict verdict, uint32_t victim)
{
    adversary->report->verdict = verdict;
    adversary->report->witness = (Witness){
        .prefix = whole_schedule(adversary, adversary->run.steps.count), .victim = victim};
    return REFUTED;
}

Schedule visible_steps(const Adversary *adversary)
{
    Schedule visible = {0};

    for (size_t i = 0; i < adversary->run.steps.count; i++)
        if (adversary->run.steps.steps[i].process != adversary->hidden)
            schedule_add(&visible, adversary->run.steps.steps[i]);
    return visible;
}

void keep_fork_side(Adversary *adversary, uint32_t process, int side)
{
    Fork *fork = &adversary->fork;

    fork->process = process;
    fork->ends[side] = covered_by(adversary, process);
    fork->runs[side].count = 0;
    schedule_append(&fork->runs[side], adversary->run.steps.steps, adversary->run.steps.count);
    configuration_free(fork->after[side]);
    fork->after[side] = configuration_copy(adversary->run.now);
}

Outcome extend_by_fork(Adversary *adversary, Tree *tree)
{
    const Fork *fork = &adversary->fork;

    /* Only a candidate whose steps are no function of its state can bring this about. */
    if (fork->ends[0] == fork->ends[1] || !tree_extend(tree, fork))
        return STOP(adversary, ERROR_INTERNAL,
                    "two runs that only p%u should tell apart are not as Lemma 8 needs them",
                    fork->process + 1);
    return PROCEED;
}
