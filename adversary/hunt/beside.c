#include "adversary/hunt/beside.h"

#include "adversary/hunt/blocks.h"
#include "adversary/hunt/lineup.h"

/* In effort. A configuration of three processes costs about a thousand. */
enum {
    FIRST_BLOCK_ALLOWANCE = 1 << 21,
    MOST_DOUBLINGS = 7, /* the search keeps what it visits, so this bounds its memory */
    SEEDED_BLOCK_ALLOWANCE = 1 << 19,
    INTERLEAVING_ALLOWANCE = 1 << 18,
};

/* What it costs to start a trial, even one that takes no step. */
enum { WORK_PER_TRIAL = 200 };

enum { SHARE_UNIT = 16 };

typedef struct {
    void (*play)(Trial *trial, uint64_t number);
    uint64_t (*allowance)(const Trial *trial, uint64_t number);
    uint32_t share, minor_share; /* in sixteenths; the second is for when the hunt has precedence */
    bool for_loops;
} KindBeside;

static void search_with(Trial *trial, const Lineup *lineup, BlockRule rule)
{
    Team runners = {lineup->runners.members, least(lineup->runners.count, MOST_BLOCK_RUNNERS)};

    trial->equal_puts = true;
    limit_finishers(trial, lineup);
    trial->policies[runners.members[0]].must_starve = true;
    search_block_writes(trial, runners, rule);
}

/* Every victim in turn, under every rule, and then all of that again with twice the allowance. */
static void search_in_order(Trial *trial, uint64_t number)
{
    uint32_t processes = trial->automaton->processes;
    Lineup lineup = lineup_in_order(trial, (uint32_t)(number % processes), trial->progress.runners);

    trial->first_options = true;
    for (uint32_t i = 0; i < lineup.bystanders.count; i++)
        move_to_update(trial, lineup.bystanders.members[i]);
    search_with(trial, &lineup, (BlockRule)(number / processes % BLOCK_RULES));
    lineup_free(&lineup);
}

static uint64_t allowance_in_order(const Trial *trial, uint64_t number)
{
    uint64_t doublings = number / trial->automaton->processes / BLOCK_RULES;

    return (uint64_t)FIRST_BLOCK_ALLOWANCE
           << (doublings < MOST_DOUBLINGS ? doublings : MOST_DOUBLINGS);
}

/* Other runners in another order, after an opening. */
static void search_after_opening(Trial *trial, uint64_t number)
{
    Lineup lineup = lineup_for_loop(trial, number + PLAIN_TRIALS);

    open_trial(trial, &lineup, number + PLAIN_TRIALS);
    search_with(trial, &lineup, (BlockRule)(number % BLOCK_RULES));
    lineup_free(&lineup);
}

static uint64_t allowance_after_opening(const Trial *trial, uint64_t number)
{
    (void)trial;
    (void)number;
    return SEEDED_BLOCK_ALLOWANCE;
}

enum { LONGEST_BURST = 32, MOST_ROUNDS = 8 };

/* A few processes take steps in bursts, and call any operations. A fault that needs an exact
 * interleaving mostly needs few switches, and those where a process covers a register. */
static void interleave_at_random(Trial *trial, uint64_t number)
{
    uint32_t processes = trial->automaton->processes;
    Lineup lineup =
        lineup_new(trial, least(processes, 1 + draw_size(trial, processes)), number + PLAIN_TRIALS);
    uint32_t burst = 1 + draw_size(trial, LONGEST_BURST);
    uint32_t burst_at_cover = trial_once_in(trial, 2) ? burst : 1 + draw_size(trial, burst);
    uint32_t process = lineup.runners.members[0];

    for (uint32_t i = 0; i < processes; i++)
        trial->policies[i].observes = trial_draw(trial, ALWAYS + 1);
    for (uint32_t left = draw_size(trial, MOST_ROUNDS) * trial->move_limit;
         left > 0 && !trial_stopped(trial); left--) {
        bool covers = configuration_covered(trial->run.now, process) != NO_REGISTER;

        if (trial_once_in(trial, covers ? burst_at_cover : burst) || !trial_step(trial, process))
            process = team_pick(trial, lineup.runners);
    }
    lineup_free(&lineup);
}

static uint64_t allowance_of_interleaving(const Trial *trial, uint64_t number)
{
    (void)trial;
    (void)number;
    return INTERLEAVING_ALLOWANCE;
}

static const KindBeside kinds[KINDS_BESIDE] = {
    {search_in_order, allowance_in_order, 8, 2, true},
    {search_after_opening, allowance_after_opening, 8, 1, true},
    {interleave_at_random, allowance_of_interleaving, 16, 1, false},
};

static void play(Beside *beside, size_t kind, uint64_t allowance)
{
    Trial *trial = &beside->trial;
    uint64_t number = beside->played[kind]++, lap_effort = trial->block_attempts.effort;
    SavedCounts counts = counts_suspend(trial->automaton);

    trial->error = &beside->error;
    trial->random.state = scramble(~scramble(beside->seed) + number * KINDS_BESIDE + kind);
    trial->deadline = search_effort(trial->automaton) + allowance;
    trial->equal_puts = false;
    if (trial_restart(trial))
        kinds[kind].play(trial, number);
    beside->spent[kind] += counts_restore(trial->automaton, counts) + trial->block_attempts.effort -
                           lap_effort + WORK_PER_TRIAL;
}

void beside_catch_up(Beside *beside, uint64_t hunt_effort)
{
    const Trial *trial = &beside->trial;

    for (size_t kind = 0; kind < KINDS_BESIDE; kind++) {
        const KindBeside *own = &kinds[kind];
        uint64_t due = hunt_effort / SHARE_UNIT *
                       (hunt_has_precedence(trial->automaton) ? own->minor_share : own->share);

        while (!beside_has_ended(beside) && (!own->for_loops || trial->progress.runners > 0)) {
            uint64_t allowance = own->allowance(trial, beside->played[kind]);

            if (beside->spent[kind] + allowance > due)
                break;
            play(beside, kind, allowance);
        }
    }
}

uint64_t beside_effort(const Beside *beside)
{
    uint64_t effort = 0;

    for (size_t kind = 0; kind < KINDS_BESIDE; kind++)
        effort += beside->spent[kind];
    return effort;
}

uint64_t beside_trials(const Beside *beside)
{
    uint64_t trials = 0;

    for (size_t kind = 0; kind < KINDS_BESIDE; kind++)
        trials += beside->played[kind];
    return trials;
}
