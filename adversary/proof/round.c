/* Lemma 10. The roles, with the letters of docs/internals/proof.md, are in
 * confusion/report/story.h. */
#include "adversary/proof/chapter.h"
#include "adversary/proof/lemmas.h"
#include "adversary/proof/moves.h"
#include "support/allocate.h"

#include <assert.h>

typedef struct {
    Roles *roles;             /* of the open chapter */
    bool *uncovered;          /* by register, during alpha */
    uint32_t *coverers;       /* by register: the confused process that alpha put there */
    Checkpoint before, after; /* around an update */
} Round;

static const Graph *old_graph(const Adversary *adversary)
{
    return &adversary->old.confusion.graph;
}

static void settle(const Adversary *adversary, Round *round, uint32_t process)
{
    assert(round->uncovered[covered_by(adversary, process)]);
    round->uncovered[covered_by(adversary, process)] = false;
    round->coverers[covered_by(adversary, process)] = process;
}

/* Alpha: the edges cover all of S but one register, and the confused processes the rest. */
static Outcome cover_every_register(Adversary *adversary, Round *round)
{
    const Graph *graph = old_graph(adversary);
    Target free = AMONG(round->uncovered, NO_REGISTER);
    uint32_t lowest = 0;

    while (!graph->in_set[lowest])
        lowest++;
    start_at_corner(adversary, &adversary->old, lowest);
    round->roles = chapter_open(adversary, CHAPTER_ALPHA);
    round->roles->uncovered = lowest;
    for (uint32_t i = 0; i < graph->registers; i++) {
        round->uncovered[i] = i == lowest || !graph->in_set[i];
        round->coverers[i] = NOBODY;
    }

    for (uint32_t process = 0; process < graph->processes; process++)
        if (graph->confused[process] && covers(adversary, process, free))
            settle(adversary, round, process);
    for (uint32_t process = 0; process < graph->processes; process++) {
        uint32_t covered = covered_by(adversary, process);

        if (!graph->confused[process] ||
            (covered != NO_REGISTER && round->coverers[covered] == process))
            continue;
        TRY(solo(adversary, process, free));
        settle(adversary, round, process);
    }
    for (uint32_t i = 0; i < graph->registers; i++)
        assert(!round->uncovered[i]); /* |S| + |P| = n + 1, so there is a process for each. */
    round->roles->hider = round->coverers[lowest];
    tree_continue(&adversary->old, &adversary->run.steps, adversary->run.now);
    chapter_close(adversary);
    return PROCEED;
}

/* Beta: the edge at a leaf runs unseen until it leaves S. That gives a second tree, the moved one.
 */
static Outcome move_leaf_unseen(Adversary *adversary, Round *round)
{
    Edge edge;
    uint32_t leaf = graph_highest_leaf(old_graph(adversary), &edge);

    start_at_corner(adversary, &adversary->old, leaf);
    Roles *roles = round->roles = chapter_open(adversary, CHAPTER_BETA);
    roles->leaf = leaf;
    roles->hidden = edge.process;
    roles->anchor = edge_other_end(&edge, leaf);

    TRY(hide(adversary, roles->hider, roles->hidden, old_graph(adversary)->in_set));
    roles->moved_leaf = covered_by(adversary, roles->hidden);
    roles->mover = round->coverers[roles->moved_leaf];
    assert(!old_graph(adversary)->in_set[roles->moved_leaf]);
    assert(roles->mover != NOBODY && roles->mover != roles->hider);
    keep_fork_side(adversary, roles->hidden, 1);

    /* The same run without the hidden steps, which need not be taken again. */
    Schedule visible = visible_steps(adversary);
    schedule_free(&adversary->run.steps);
    adversary->run.steps = visible;
    adversary->run.now->processes[roles->hidden] = adversary->origin->processes[roles->hidden];
    keep_fork_side(adversary, roles->hidden, 0);

    adversary->moved = tree_copy(&adversary->old);
    tree_reduce(&adversary->moved, leaf, &edge, roles->anchor);
    TRY(extend_by_fork(adversary, &adversary->moved));
    tree_continue(&adversary->old, &adversary->run.steps, adversary->run.now);
    chapter_close_on_fork(adversary);
    return PROCEED;
}

/* Gamma: the mover, on its way to the leaf, stops just before its last update. */
static Outcome stop_before_leaf(Adversary *adversary, Round *round)
{
    start_at_corner(adversary, &adversary->old, round->roles->uncovered);
    Roles *roles = round->roles = chapter_open(adversary, CHAPTER_GAMMA);

    TRY(solo(adversary, roles->hider, AMONG(old_graph(adversary)->in_set, roles->leaf)));

    Solo trial = solo_begin(roles->mover);
    Outcome outcome = PROCEED;
    while (outcome == PROCEED && !covers(adversary, roles->mover, ONLY(roles->leaf))) {
        if (covers(adversary, roles->mover, ANY_REGISTER))
            run_save(&adversary->run, &round->before);
        outcome = solo_step(adversary, &trial);
    }
    TRY(solo_finish(adversary, &trial, outcome));
    run_rewind(&adversary->run, &round->before);
    roles->last_stop = covered_by(adversary, roles->mover);
    assert(roles->last_stop != NO_REGISTER && roles->last_stop != roles->leaf);

    tree_continue(&adversary->old, &adversary->run.steps, adversary->run.now);
    tree_continue(&adversary->moved, &adversary->run.steps, adversary->run.now);
    chapter_close(adversary);
    return PROCEED;
}

/* The mover makes the update that it stopped at, and goes on to cover its next register. */
static Outcome advance(Adversary *adversary, const Roles *roles)
{
    TRY(take_next_step(adversary, roles->mover));
    return solo(adversary, roles->mover, ANY_REGISTER);
}

/* Case 1: a third process covers the last stop, and erases whether the mover has passed it. */
static Outcome fork_behind_coverer(Adversary *adversary, Round *round)
{
    Roles *roles = round->roles;

    roles->coverer = round->coverers[roles->last_stop];
    assert(roles->coverer != NOBODY && roles->coverer != roles->mover &&
           roles->coverer != roles->hider);
    run_save(&adversary->run, &round->before);
    TRY(advance(adversary, roles));
    TRY(take_next_step(adversary, roles->coverer));
    keep_fork_side(adversary, roles->mover, 0);

    run_rewind(&adversary->run, &round->before);
    TRY(take_next_step(adversary, roles->coverer));
    keep_fork_side(adversary, roles->mover, 1);
    return PROCEED;
}

/* One step of the hider towards the leaf. If it is an update after which the mover would no longer
 * advance to the leaf, it is critical, and the fork is whether the mover goes after or before it.
 */
static Outcome try_hider_step(Adversary *adversary, Round *round, Solo *alone)
{
    Roles *roles = round->roles;
    uint32_t written = covered_by(adversary, roles->hider);

    if (written == NO_REGISTER)
        return solo_step(adversary, alone);
    run_save(&adversary->run, &round->before);
    TRY(solo_step(adversary, alone));
    run_save(&adversary->run, &round->after);
    TRY(advance(adversary, roles));
    if (covers(adversary, roles->mover, ONLY(roles->leaf))) {
        run_rewind(&adversary->run, &round->after);
        return PROCEED;
    }
    roles->critical = written;
    keep_fork_side(adversary, roles->mover, 1);

    run_rewind(&adversary->run, &round->before);
    TRY(advance(adversary, roles));
    TRY(take_next_step(adversary, roles->hider));
    keep_fork_side(adversary, roles->mover, 0);
    return PROCEED;
}

/* Case 2: the hider heads for the leaf. It makes a critical update, or both get there. */
static Outcome fork_with_hider(Adversary *adversary, Round *round)
{
    Roles *roles = round->roles;
    Solo alone = solo_begin(roles->hider);
    Outcome outcome = PROCEED;

    while (outcome == PROCEED && roles->critical == NO_REGISTER &&
           !covers(adversary, roles->hider, ONLY(roles->leaf)))
        outcome = try_hider_step(adversary, round, &alone);
    TRY(solo_finish(adversary, &alone, outcome));
    if (roles->critical != NO_REGISTER)
        return PROCEED;
    TRY(advance(adversary, roles));
    return split(adversary, roles->mover, roles->hider);
}

static StageCase case_of(const Roles *roles, bool in_moved_tree)
{
    if (roles->coverer != NOBODY)
        return CASE_1;
    if (roles->critical != NO_REGISTER)
        return in_moved_tree ? CASE_2_CRITICAL_A : CASE_2_CRITICAL_B;
    return in_moved_tree ? CASE_2_QUIET_A : CASE_2_QUIET_B;
}

/* Delta: the mover covers either the leaf or another register. Just one of the two is in the old
 * tree, or else just one is in the moved tree; that tree gains the edge. */
static Outcome fork_on_leaf(Adversary *adversary, Round *round)
{
    const bool *in_set = old_graph(adversary)->in_set;

    start_at_corner(adversary, &adversary->old, round->roles->uncovered);
    Roles *roles = round->roles = chapter_open(adversary, CHAPTER_DELTA);

    if (!in_set[roles->last_stop] && roles->last_stop != roles->moved_leaf)
        TRY(fork_behind_coverer(adversary, round));
    else
        TRY(fork_with_hider(adversary, round));
    roles->other_end = adversary->fork.ends[1];

    bool in_moved_tree = in_set[roles->other_end];
    Tree *grown = in_moved_tree ? &adversary->moved : &adversary->old;
    TRY(extend_by_fork(adversary, grown));
    Tree kept = *grown;
    tree_free(in_moved_tree ? &adversary->old : &adversary->moved);
    adversary->old = kept;
    adversary->moved = (Tree){0};
    chapter_close_on_stage(adversary, case_of(roles, in_moved_tree));
    return PROCEED;
}

static Outcome play_round(Adversary *adversary, Round *round)
{
    TRY(cover_every_register(adversary, round)); /* alpha */
    TRY(move_leaf_unseen(adversary, round));     /* beta */
    TRY(stop_before_leaf(adversary, round));     /* gamma */
    return fork_on_leaf(adversary, round);       /* delta */
}

Outcome grow_confusion(Adversary *adversary)
{
    uint32_t registers = adversary->automaton->registers;
    Round round = {.uncovered = NEW(bool, registers), .coverers = NEW(uint32_t, registers)};
    uint32_t before = graph_set_size(old_graph(adversary));

    assert(before >= 2 && before < registers);
    Outcome outcome = play_round(adversary, &round);
    assert(outcome != PROCEED || graph_set_size(old_graph(adversary)) == before + 1);
    release(round.uncovered);
    release(round.coverers);
    checkpoint_free(&round.before);
    checkpoint_free(&round.after);
    return outcome;
}
