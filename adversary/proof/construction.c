/* Imbs, Kuznetsov and Rieutord (2017): a 2-obstruction-free memory for n processes that only
 * compare their ids needs n + 1 registers. docs/internals/proof.md goes through it. */
#include "adversary/proof/chapter.h"
#include "adversary/proof/lemmas.h"
#include "adversary/proof/moves.h"
#include "adversary/proof/scene.h"
#include "adversary/proof/theorems.h"
#include "support/allocate.h"

#include <assert.h>

/* Burns and Lynch: m processes cover all m registers, and the next has nowhere safe to write. */
static Outcome cover_and_erase(Adversary *adversary, bool *uncovered, uint32_t *covered)
{
    uint32_t registers = adversary->automaton->registers;

    for (uint32_t i = 0; i < registers; i++)
        uncovered[i] = true;
    chapter_open(adversary, CHAPTER_COVER);
    for (uint32_t process = 0; process < registers; process++) {
        size_t since = adversary->run.steps.count;

        TRY(solo(adversary, process, AMONG(uncovered, NO_REGISTER)));
        covered[process] = covered_by(adversary, process);
        uncovered[covered[process]] = false;
        scene_show_covers(adversary,
                          scene_add(adversary, SCENE_COVER, process,
                                    "p%u runs alone until it covers %s: %u covered.", process + 1,
                                    register_name(adversary, covered[process]), process + 1),
                          covered, since);
    }
    chapter_close(adversary);

    tree_continue(&adversary->old, &adversary->run.steps, adversary->run.now);
    start_at_corner(adversary, &adversary->old, NO_REGISTER);
    chapter_open(adversary, CHAPTER_COVER);
    return solo(adversary, registers, AMONG(uncovered, NO_REGISTER));
}

static void narrate_end(Adversary *adversary)
{
    const Signature *operations = adversary->automaton->interface.operations;
    uint32_t last = run_last_step(&adversary->run).process;

    if (adversary->story->failure == FAILURE_SOLO_STARVES)
        scene_add(adversary, SCENE_END, last,
                  "p%u, alone, must get to an uncovered register, but goes in circles.", last + 1);
    else
        scene_add(adversary, SCENE_END, last,
                  "the block write erases that %s, and the %s of p%u %s.", operations[0].name,
                  operations[1].name, last + 1,
                  adversary->story->failure == FAILURE_COLLECT_STARVES ? "never ends"
                                                                       : "cannot return it");
}

static Outcome refute_below_n_registers(Adversary *adversary)
{
    const Automaton *automaton = adversary->automaton;
    bool *uncovered = NEW(bool, automaton->registers);
    uint32_t *covered = no_covers(adversary);

    scenes_begin(adversary, "Burns and Lynch", "a %s for %u processes needs %u registers",
                 automaton->interface.title, automaton->processes, automaton->processes);
    Outcome outcome = cover_and_erase(adversary, uncovered, covered);
    if (outcome == REFUTED)
        narrate_end(adversary);
    release(uncovered);
    release(covered);
    return outcome;
}

/* Theorem 3: the one process that is confused on all registers can hide any other for ever. */
static Outcome confuse_and_hide(Adversary *adversary)
{
    const Graph *graph = &adversary->old.confusion.graph;

    TRY(start_confusion(adversary));
    while (graph_set_size(graph) < graph->registers)
        TRY(grow_confusion(adversary));

    assert(graph->edge_count + 1 == graph->processes); /* So exactly one process is confused. */
    start_at_corner(adversary, &adversary->old, 0);
    Roles *roles = chapter_open(adversary, CHAPTER_END);
    roles->uncovered = roles->hider = 0;
    while (!graph->confused[roles->hider])
        roles->hider++;
    roles->hidden = roles->hider == 0 ? 1 : 0;
    return hide(adversary, roles->hider, roles->hidden, graph->in_set);
}

Outcome refute_memory(Adversary *adversary)
{
    const Automaton *automaton = adversary->automaton;

    if (automaton->registers > automaton->processes)
        return OUT_OF_REACH(adversary,
                            "the proof does not apply above n registers: it needs a process to "
                            "cover each, and there are %u registers for %u processes",
                            automaton->registers, automaton->processes);
    if (interface_restricts_callers(&automaton->interface))
        return OUT_OF_REACH(adversary, "the proof does not apply: it needs every process to call "
                                       "both operations, which `callers` forbids");
    budget_status(automaton->budget, "covering the first registers");
    Outcome outcome = automaton->registers < automaton->processes
                          ? refute_below_n_registers(adversary)
                          : confuse_and_hide(adversary);
    chapter_abandon(adversary);
    return outcome;
}
