#include "adversary/hunt/kinds.h"

#include "adversary/hunt/hide.h"
#include "adversary/hunt/lineup.h"

enum {
    MOST_ATTEMPTS = 64, /* plans for one register */
    FEW = 4,            /* plans, steps or operations, where a trial is to stay cheap */

    /* A trial that looks for a loop lasts so many times the limit on a move, in laps. */
    PLAIN_LENGTH = 4,
    MOST_LENGTH = 8,

    MOST_STICKINESS = 8,    /* the steps that a random walk stays with one process, on average */
    LEAST_RANDOM_MOVES = 8, /* fewer seldom end two operations */
    MOST_VICTIM_OPERATIONS = 2, /* a victim that ends more is not going to starve */
};

static uint32_t draw_laps(Trial *trial, uint64_t number)
{
    return trial->move_limit *
           (number < PLAIN_TRIALS ? PLAIN_LENGTH : draw_size(trial, MOST_LENGTH));
}

static Hiding draw_hiding(Trial *trial, const Lineup *lineup, uint64_t number)
{
    Hiding hiding = {.victim = lineup->all.members[0], .team = lineup->team, .depth = 1};

    hiding.laps = draw_laps(trial, number);
    hiding.attempts = number < PLAIN_TRIALS ? MOST_ATTEMPTS / 4 : draw_size(trial, MOST_ATTEMPTS);
    if (number >= PLAIN_TRIALS && trial_once_in(trial, 3)) {
        hiding.misses = draw_size(trial, 2 * trial->automaton->registers);
        hiding.attempts = least(hiding.attempts, 1 + 2 * MOST_ATTEMPTS / hiding.misses);
    }
    return hiding;
}

static void starve_by_hiding(Trial *trial, uint64_t number)
{
    Lineup lineup = lineup_for_loop(trial, number);
    Hiding hiding = draw_hiding(trial, &lineup, number);

    if (number >= PLAIN_TRIALS && trial_once_in(trial, 4)) {
        hiding.depth = draw_size(trial, lineup.runners.count);
        hiding.reads_back = trial_toss(trial);
    }
    open_trial(trial, &lineup, number);
    hiding.team = lineup.team;
    limit_finishers(trial, &lineup);
    hide_victim(trial, &hiding);
    lineup_free(&lineup);
}

/* The runners know each other, and a few newcomers are known to some of them only. The right mix is
 * rare, so these trials are kept small and cheap. */
static void starve_with_newcomers(Trial *trial, uint64_t number)
{
    uint32_t most = least(trial->progress.finishers, trial->automaton->processes - 1);
    Lineup lineup =
        lineup_new(trial, least(most, 1 + draw_size(trial, trial_draw(trial, 4) ? 2 : most)),
                   number + PLAIN_TRIALS);
    Hiding hiding = {.victim = lineup.all.members[0], .team = lineup.team, .depth = 1};

    hiding.attempts = lineup.team.count > 1 ? draw_size(trial, FEW) : 1;
    hiding.laps = draw_laps(trial, number);
    trial->equal_puts = true;
    for (uint32_t i = 0; i < lineup.runners.count; i++)
        if (!trial_once_in(trial, 4))
            move_operate(trial, lineup.runners.members[i]);
    for (uint32_t left = draw_size(trial, least(lineup.bystanders.count, MOST_NEWCOMERS)); left > 0;
         left--)
        show_update_to_some(trial, &lineup);
    hide_victim(trial, &hiding);
    lineup_free(&lineup);
}

/* The victim is left to believe that its copies are safe, and all of them are covered. */
static void lose_by_hiding(Trial *trial, uint64_t number)
{
    Lineup lineup =
        lineup_new(trial, draw_runners(trial, trial->automaton->processes, number), number);
    Hiding hiding = draw_hiding(trial, &lineup, number);

    open_trial(trial, &lineup, number);
    trial->policies[hiding.victim].observes = 0;
    if (number >= PLAIN_TRIALS && trial_toss(trial)) {
        hiding.laps = draw_size(trial, trial->move_limit / 2);
        hide_victim(trial, &hiding);
    }
    hiding.depth = draw_runners(trial, lineup.team.count, number);
    hiding.reads_back = true;
    hiding.laps = trial->move_limit;
    hide_victim(trial, &hiding);
    lineup_free(&lineup);
}

/* Each Write of the victim is hidden for a while, and then covered to its end. */
static void lose_by_covering(Trial *trial, uint64_t number)
{
    Lineup lineup =
        lineup_new(trial, draw_runners(trial, trial->automaton->processes, number), number);
    Hiding hiding = {.victim = lineup.all.members[0], .team = lineup.team, .depth = 1};
    bool many = trial_once_in(trial, 4), hides = !many || trial_once_in(trial, 4);

    hiding.attempts = many ? 1 : draw_size(trial, FEW);
    open_trial(trial, &lineup, number);
    trial->policies[hiding.victim].observes = 0;
    for (uint32_t left = draw_size(trial, many ? MOST_WRITES : FEW); left > 0; left--) {
        hiding.laps = hides ? trial_draw(trial, trial->move_limit / 3) : 0;
        hide_victim(trial, &hiding);
        cover_whole_operation(trial, &hiding);
        if (!move_operate(trial, hiding.victim))
            break;
    }
    lineup_free(&lineup);
}

/* The same few moves and steps of the victim are repeated. */
static void starve_by_repetition(Trial *trial, uint64_t number)
{
    Lineup lineup = lineup_for_loop(trial, number + PLAIN_TRIALS);
    uint32_t victim = lineup.all.members[0], laps = draw_laps(trial, number);
    uint32_t moves = draw_size(trial, 3 * lineup.runners.count), steps = draw_size(trial, FEW);
    Team movers = lineup.team.count > 0 && trial_toss(trial) ? lineup.team : lineup.runners;
    uint32_t operations = 0;

    if (trial_once_in(trial, 4))
        trial->policies[victim].observes = ALWAYS;
    open_trial(trial, &lineup, number);
    if (trial_toss(trial))
        limit_finishers(trial, &lineup);
    for (Random lap_seed = trial->random;
         laps > 0 && !trial_repeats(trial) && !trial_stopped(trial); laps--) {
        size_t start = trial->run.steps.count;

        trial->random = lap_seed;
        for (uint32_t i = 0; i < moves; i++)
            move_at_random(trial, movers);
        for (uint32_t i = 0; i < steps; i++)
            trial_step(trial, victim);
        for (size_t i = start; i < trial->run.steps.count; i++)
            operations +=
                trial->run.steps.steps[i].ends && trial->run.steps.steps[i].process == victim;
        if (operations > MOST_VICTIM_OPERATIONS)
            break;
    }
    lineup_free(&lineup);
}

/* Processes take random steps, but those that must starve never end an operation. */
static void starve_by_random_walk(Trial *trial, uint64_t number)
{
    Lineup lineup = lineup_for_loop(trial, number + PLAIN_TRIALS);
    uint32_t victim = lineup.all.members[0], process = victim;
    uint32_t stickiness = draw_size(trial, MOST_STICKINESS), refusals = 0;

    open_trial(trial, &lineup, number);
    limit_finishers(trial, &lineup);
    trial->policies[victim].must_starve = true;
    for (uint32_t left = draw_laps(trial, number); left > 0 && !trial_stopped(trial); left--) {
        if (trial_once_in(trial, stickiness))
            process = team_pick(trial, lineup.runners);
        bool stepped = trial_step(trial, process);
        if (process != victim)
            continue;
        refusals = stepped ? 0 : refusals + 1;
        if (stepped)
            trial_repeats(trial);
        else if (refusals > 2 * stickiness)
            break;
    }
    lineup_free(&lineup);
}

/* Processes call operations at random. A probe follows each move that ends an operation. */
static void lose_by_random_moves(Trial *trial, uint64_t number)
{
    uint32_t runners = draw_runners(trial, trial->automaton->processes, number);
    Lineup lineup = lineup_new(trial, runners, number + PLAIN_TRIALS);

    trial->equal_puts = trial_once_in(trial, 4);
    open_trial(trial, &lineup, number);
    if (trial_toss(trial))
        trial->policies[lineup.all.members[0]].observes = draw_odds(trial);
    for (uint32_t left = LEAST_RANDOM_MOVES * draw_size(trial, MOVES_PER_PROCESS * runners);
         left > 0 && !trial_stopped(trial); left--) {
        size_t start = trial->run.steps.count;

        move_at_random(trial, lineup.runners);
        while (start < trial->run.steps.count && !trial->run.steps.steps[start].ends)
            start++;
        if (start < trial->run.steps.count)
            probe_for_loss(trial, trial->run.steps.steps[start].process);
    }
    lineup_free(&lineup);
}

const TrialKind trial_kinds[TRIAL_KINDS] = {
    {.play = starve_by_hiding, .share = 3, .for_loops = true},
    {.play = lose_by_hiding, .share = 2},
    {.play = starve_with_newcomers, .share = 2, .for_loops = true},
    {.play = starve_by_repetition, .share = 2, .for_loops = true},
    {.play = lose_by_covering, .share = 1},
    {.play = lose_by_random_moves, .share = 1},
    {.play = starve_by_random_walk, .share = 1, .for_loops = true},
};
