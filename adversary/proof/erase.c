#include "adversary/proof/erase.h"

#include "adversary/proof/scene.h"
#include "adversary/proof/watch.h"
#include "support/allocate.h"

#include <assert.h>

typedef struct {
    uint32_t writer;
    size_t began;       /* the Write's first step in the run */
    bool *written;      /* by register */
    uint32_t *coverers; /* by register */
    uint32_t *corner;
} BlockWrite;

/* A hidden process is an edge, so the corner and not the run says what it covers. */
static bool find_coverers(const Adversary *adversary, const Graph *graph, BlockWrite *block)
{
    for (uint32_t i = 0; i < graph->registers; i++)
        block->coverers[i] = NOBODY;
    for (uint32_t process = graph->processes; process-- > 0;) {
        uint32_t covered =
            graph->confused[process] ? covered_by(adversary, process) : block->corner[process];

        if (covered != NO_REGISTER && process != block->writer)
            block->coverers[covered] = process;
    }
    for (uint32_t i = 0; i < graph->registers; i++)
        if (block->written[i] && block->coverers[i] == NOBODY)
            return false;
    return true;
}

static bool find_corner(const Adversary *adversary, const Tree *tree, BlockWrite *block,
                        uint32_t *uncovered)
{
    const Graph *graph = &tree->confusion.graph;

    *uncovered = NO_REGISTER;
    if (graph->edge_count == 0)
        return tree->at[0] && find_coverers(adversary, graph, block);
    for (*uncovered = 0; *uncovered < graph->registers; ++*uncovered)
        if (graph->in_set[*uncovered] &&
            graph_corner_uncovering(graph, *uncovered, block->corner) &&
            find_coverers(adversary, graph, block))
            return true;
    return false;
}

/* Below n registers no process is hidden, so the run has kept its steps where they were. */
static void narrate_erasure(Adversary *adversary, const BlockWrite *block)
{
    uint32_t *covered = no_covers(adversary);
    Scene *scene = scene_add(adversary, SCENE_ERASE, block->writer,
                             "p%u must write to an uncovered register, but ends a %s without.",
                             block->writer + 1, adversary->automaton->interface.operations[0].name);

    for (uint32_t i = 0; i < adversary->automaton->registers; i++)
        if (block->coverers[i] != NOBODY)
            covered[block->coverers[i]] = i;
    scene_show_covers(adversary, scene, covered, block->began);
    release(covered);
}

static Outcome block_write(Adversary *adversary, const Schedule *visible, BlockWrite *block)
{
    const Tree *tree = &adversary->old;
    uint32_t uncovered;

    if (!find_corner(adversary, tree, block, &uncovered)) {
        tree = &adversary->moved;
        if (!find_corner(adversary, tree, block, &uncovered))
            return STOP(adversary, ERROR_INTERNAL, "no corner covers all that p%u wrote",
                        block->writer + 1);
    }
    start_at_corner(adversary, tree, uncovered);
    for (size_t i = 0; i < visible->count; i++)
        TRY(take_step(adversary, visible->steps[i], NULL));
    if (adversary->story->authors)
        narrate_erasure(adversary, block);
    for (uint32_t i = 0; i < adversary->automaton->registers; i++)
        if (block->written[i])
            TRY(take_next_step(adversary, block->coverers[i]));
    return collect_lost_write(adversary, block->writer, FAILURE_SOLO_LOST);
}

Outcome erase_write(Adversary *adversary, uint32_t writer, size_t began)
{
    const Automaton *automaton = adversary->automaton;
    Schedule visible = visible_steps(adversary);
    BlockWrite block = {writer, began, NEW(bool, automaton->registers),
                        NEW(uint32_t, automaton->registers), NEW(uint32_t, automaton->processes)};

    assert(adversary->run.steps.steps[began].kind == STEP_WRITE &&
           run_is_idle(&adversary->run, writer));
    for (size_t i = began; i < adversary->run.steps.count; i++)
        if (adversary->run.steps.steps[i].kind == STEP_UPDATE)
            block.written[adversary->run.steps.steps[i].operand] = true;
    Outcome outcome = block_write(adversary, &visible, &block);
    schedule_free(&visible);
    release(block.written);
    release(block.coverers);
    release(block.corner);
    return outcome;
}

/* An idle collector keeps the witness short. */
static uint32_t pick_collector(const Adversary *adversary, uint32_t writer)
{
    for (uint32_t process = 0; process < adversary->automaton->processes; process++)
        if (process != writer && run_is_idle(&adversary->run, process))
            return process;
    return writer == 0 ? 1 : 0;
}

static Outcome end_operation(Adversary *adversary, uint32_t process, Judgement *judgement)
{
    Watch watch = {.victim = process, .failure = FAILURE_COLLECT_STARVES};
    Outcome outcome = PROCEED;

    while (outcome == PROCEED && !run_is_idle(&adversary->run, process)) {
        outcome = watch_look(adversary, &watch);
        if (outcome == PROCEED)
            outcome = take_step(adversary, configuration_next_step(adversary->run.now, process),
                                judgement);
    }
    return watch_finish(adversary, &watch, outcome);
}

Outcome collect_lost_write(Adversary *adversary, uint32_t writer, Failure failure)
{
    uint32_t collector = pick_collector(adversary, writer);
    Judgement judgement;

    TRY(end_operation(adversary, collector, &judgement));
    TRY(take_step(adversary, (Step){.process = (uint16_t)collector, .kind = STEP_COLLECT},
                  &judgement));
    TRY(end_operation(adversary, collector, &judgement));

    /* A stamp cannot be guessed, but a stable set's plain integer can. */
    if (judgement.fault == NO_FAULT)
        return OUT_OF_REACH(adversary,
                            "every trace of a value of p%u was erased, yet p%u guessed it",
                            writer + 1, collector + 1);

    /* A Write's value names its writer, but a plain value may have been put by several. */
    bool own_value = judgement.fault == VERDICT_LOST_WRITE &&
                     adversary->automaton->interface.operations[0].new_argument;
    adversary->story->failure = failure;
    adversary->story->culprit = writer;
    return refute_by_run(adversary, judgement.fault, own_value ? writer : judgement.victim);
}
