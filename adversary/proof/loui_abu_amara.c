/* Loui and Abu-Amara (1987), after Fischer, Lynch and Paterson: two processes cannot be sure to
 * reach consensus with registers.
 *
 * A configuration is bivalent if the two, each run alone from it, would decide different values.
 * The adversary goes from one such configuration to the next for ever. */
#include "adversary/proof/alone.h"
#include "adversary/proof/scene.h"
#include "adversary/proof/theorems.h"
#include "support/allocate.h"

#include <assert.h>

enum { PROPOSE = 0 }; /* the operation */

/* A longer chain teaches nothing more, and a detailed scene holds its whole run. */
enum { MOST_SCENES = 32 };

/* Who takes a step in a move: bit i stands for the process pair[i]. */
typedef enum { FIRST_STEPS = 1, SECOND_STEPS = 2, BOTH_STEP = 3 } Movers;

typedef struct {
    Adversary *adversary;
    uint32_t pair[2];
    Checkpoint bivalent; /* the latest such configuration */
    Checkpoint moved;    /* after the move that is being tried */

    /* After each of the pair has run alone from there. Their `result`s are the two decisions. */
    Checkpoint decided[2];

    size_t *links; /* the length of the run at each bivalent configuration */
    size_t link_count, link_capacity;
} Chain;

static Value decision(const Chain *chain, int side)
{
    return chain->decided[side].configuration->result;
}

static Step proposal(const Chain *chain, int side)
{
    const Interface *interface = &chain->adversary->automaton->interface;

    return step_call(chain->pair[side], PROPOSE, call_operand(interface, PROPOSE, (uint32_t)side));
}

/* Whether the present configuration is bivalent. If a process has decided it cannot be: the other
 * then agrees, or has refuted the candidate. */
static Outcome try_each_alone(Chain *chain, bool *is_bivalent)
{
    Run *run = &chain->adversary->run;
    bool running = !run_is_idle(run, chain->pair[0]) && !run_is_idle(run, chain->pair[1]);

    run_save(run, &chain->moved);
    for (int side = 0; side < 2; side++) {
        TRY(run_alone(chain->adversary, chain->pair[side], NULL));
        run_save(run, &chain->decided[side]);
        run_rewind(run, &chain->moved);
    }
    *is_bivalent = running && decision(chain, 0) != decision(chain, 1);
    return PROCEED;
}

static void narrate_link(const Chain *chain, Schedule move)
{
    Adversary *adversary = chain->adversary;
    char *decisions[2];
    Text steps = {0};

    for (int side = 0; side < 2; side++)
        decisions[side] = duplicate_string(value_name(adversary, decision(chain, side)));
    for (size_t i = 0; i < move.count; i++) {
        text_printf(&steps, "%sp%u ", i > 0 ? ", " : "", move.steps[i].process + 1U);
        step_describe(&steps, move.steps[i], &adversary->automaton->interface,
                      adversary->automaton->register_names);
    }
    Scene *scene =
        scene_add(adversary, SCENE_BIVALENT, move.count == 1 ? move.steps[0].process : NOBODY,
                  "%s: alone, p%u would decide %s and p%u would decide %s.", text_string(&steps),
                  chain->pair[0] + 1, decisions[0], chain->pair[1] + 1, decisions[1]);
    scene->move = schedule_copy(&move);
    scene->decisions[0] = decisions[0];
    scene->decisions[1] = decisions[1];
    if (adversary->story->detailed)
        scene->run = schedule_copy(&adversary->run.steps);
    text_free(&steps);
}

static void add_link(Chain *chain)
{
    Run *run = &chain->adversary->run;

    if (chain->link_count < MOST_SCENES)
        narrate_link(chain, run_since(run, chain->bivalent.length));
    RESERVE(chain->links, chain->link_capacity, chain->link_count + 1);
    chain->links[chain->link_count++] = run->steps.count;
    run_save(run, &chain->bivalent);
}

/* Each process, run alone, must decide its own value. The other's invocation changes no register,
 * so after both invocations that is still so. */
static Outcome start_bivalent(Chain *chain)
{
    Adversary *adversary = chain->adversary;
    bool is_bivalent;

    run_save(&adversary->run, &chain->bivalent);
    for (int side = 0; side < 2; side++) {
        TRY(call_alone(adversary, proposal(chain, side), NULL));
        run_rewind(&adversary->run, &chain->bivalent);
    }
    for (int side = 0; side < 2; side++)
        TRY(take_judged_step(adversary, proposal(chain, side)));
    TRY(try_each_alone(chain, &is_bivalent));
    if (!is_bivalent)
        return scene_withstood(adversary, "p%u and p%u, each alone, decide the same",
                               chain->pair[0] + 1, chain->pair[1] + 1);
    add_link(chain);
    return PROCEED;
}

/* One of the three moves keeps the configuration bivalent. A read changes nothing for the other
 * process. An update of the register that the other covers is erased. Updates of two registers
 * commute, so if each alone would settle the matter, both together exchange the decisions. */
static Outcome stay_bivalent(Chain *chain)
{
    Adversary *adversary = chain->adversary;

    for (Movers movers = FIRST_STEPS; movers <= BOTH_STEP; movers++) {
        bool is_bivalent;

        run_rewind(&adversary->run, &chain->bivalent);
        for (int side = 0; side < 2; side++)
            if (movers >> side & 1)
                TRY(take_judged_step(
                    adversary, configuration_next_step(adversary->run.now, chain->pair[side])));
        TRY(try_each_alone(chain, &is_bivalent));
        if (is_bivalent) {
            add_link(chain);
            return PROCEED;
        }
    }
    return STOP(adversary, ERROR_INTERNAL, "no move leads to a bivalent configuration");
}

static Outcome stay_bivalent_for_ever(Chain *chain, bool *loops)
{
    Watch watch = {.victim = chain->pair[0]};
    Outcome outcome = start_bivalent(chain);

    while (outcome == PROCEED) {
        outcome = watch_look(chain->adversary, &watch);
        *loops = outcome == REFUTED;
        if (outcome == PROCEED)
            outcome = stay_bivalent(chain);
    }
    return watch_finish(chain->adversary, &watch, outcome);
}

/* A loop is noticed some laps after its first, and the story ends with that one. */
static void drop_later_laps(Chain *chain)
{
    const Witness *witness = &chain->adversary->report->witness;
    Story *story = chain->adversary->story;

    while (chain->link_count > 1 &&
           chain->links[chain->link_count - 2] >= witness->prefix.count + witness->loop.count)
        chain->link_count--;
    while (story->scene_count > chain->link_count)
        scene_free(&story->scenes[--story->scene_count]);
}

static void narrate_end(const Chain *chain, bool loops)
{
    Adversary *adversary = chain->adversary;
    uint32_t last = run_last_step(&adversary->run).process;
    uint32_t other = last == chain->pair[0] ? chain->pair[1] : chain->pair[0];

    if (loops)
        scene_add(adversary, SCENE_END, NOBODY,
                  "these moves can go on for ever, so neither p%u nor p%u ever decides.",
                  chain->pair[0] + 1, chain->pair[1] + 1);
    else if (configuration_calls(adversary->run.now, other) || !run_is_idle(&adversary->run, other))
        scene_add(adversary, SCENE_END, last, "p%u, alone, decides what nobody has proposed.",
                  last + 1);
    else
        scene_add(adversary, SCENE_END, last, "p%u decides, and p%u, run alone, decides otherwise.",
                  other + 1, last + 1);
}

Outcome refute_consensus(Adversary *adversary)
{
    const Interface *interface = &adversary->automaton->interface;
    Chain chain = {.adversary = adversary};
    uint32_t proposers = 0;
    bool loops = false;

    for (uint32_t process = 0; process < adversary->automaton->processes && proposers < 2;
         process++)
        if (interface_callable(interface, process))
            chain.pair[proposers++] = process;
    if (proposers < 2 || call_count(interface, PROPOSE) < 2)
        return OUT_OF_REACH(adversary,
                            "the proof of Loui and Abu-Amara does not apply: it needs two "
                            "processes that propose different values");
    scenes_begin(adversary, "Loui and Abu-Amara", "consensus cannot be 2-obstruction-free");

    Outcome outcome = stay_bivalent_for_ever(&chain, &loops);
    assert(outcome != PROCEED);
    if (loops)
        drop_later_laps(&chain);
    if (chain.link_count > MOST_SCENES)
        adversary->story->scenes_left_out = chain.link_count - MOST_SCENES;
    if (outcome == REFUTED && !scenes_have_ended(adversary))
        narrate_end(&chain, loops);

    checkpoint_free(&chain.bivalent);
    checkpoint_free(&chain.moved);
    for (int side = 0; side < 2; side++)
        checkpoint_free(&chain.decided[side]);
    release(chain.links);
    return outcome;
}
