#include "adversary/hunt/beside.h"

#include "adversary/check/check.h"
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
#define NEVER_DUE (UINT64_MAX / 2)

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

/* Those that are busy or must step go on in turn, and the rest stand still. A process that waits
 * for what will never come is then alone in a loop. */
static void let_all_finish(Trial *trial, Team runners)
{
    bool stepped = true;

    for (uint32_t left = trial->move_limit; stepped && left > 0 && !trial_repeats(trial); left--) {
        stepped = false;
        for (uint32_t i = 0; i < runners.count; i++) {
            uint32_t process = runners.members[i];

            if (!run_is_idle(&trial->run, process) ||
                problem_must_step(&trial->automaton->interface,
                                  configuration_pending(trial->run.now, process)))
                stepped |= trial_step(trial, process);
        }
    }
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
    uint32_t burst_at_cover = trial_toss(trial) ? burst : 1 + draw_size(trial, burst);
    uint32_t process = lineup.runners.members[0];

    for (uint32_t i = 0; i < processes; i++)
        trial->policies[i].observes = trial_draw(trial, ALWAYS + 1);
    for (uint32_t left = draw_size(trial, MOST_ROUNDS) * (1 + trial_draw(trial, trial->move_limit));
         left > 0 && !trial_stopped(trial); left--) {
        bool covers = configuration_covered(trial->run.now, process) != NO_REGISTER;

        if (trial_once_in(trial, covers ? burst_at_cover : burst) || !trial_step(trial, process))
            process = team_pick(trial, lineup.runners);
    }
    let_all_finish(trial, lineup.runners);
    if (trial_step(trial, team_pick(trial, lineup.runners)))
        let_all_finish(trial, lineup.runners);
    lineup_free(&lineup);
}

static uint64_t allowance_of_interleaving(const Trial *trial, uint64_t number)
{
    (void)trial;
    (void)number;
    return INTERLEAVING_ALLOWANCE;
}

enum {
    MOST_EXPLORED_PROCESSES = 5, /* with more, it would not get beyond the first few steps */
    EXPLORATIONS = 8,
    FIRST_EXPLORATION_ALLOWANCE = 1 << 21,
    EFFORT_PER_MOVE = 64,
    BOUNDED_OPERATIONS = 2,
};

/* Every second one bounds the operations, since a candidate that counts has no end of states. */
static uint64_t allowance_of_exploration(const Trial *trial, uint64_t number)
{
    return number < EXPLORATIONS && trial->automaton->processes <= MOST_EXPLORED_PROCESSES
               ? (uint64_t)FIRST_EXPLORATION_ALLOWANCE << number / 2 * 2
               : NEVER_DUE;
}

/* Some faults need one exact interleaving of three processes, which no random run comes upon. So
 * the exhaustive search goes as far as the allowance lets it. Only a witness of it is of interest.
 */
static void explore_every_run(Trial *trial, uint64_t number)
{
    Budget *budget = trial->automaton->budget;
    uint64_t allowance = allowance_of_exploration(trial, number);
    CheckOptions options = {
        .progress = trial->progress, .ops = number % 2 ? BOUNDED_OPERATIONS : 0, .threads = 1};
    Report report = {0};

    budget->max_steps = budget->steps + allowance / EFFORT_PER_MOVE;
    budget->max_work = budget->work + allowance;
    if (check(trial->automaton, &options, &report, &(Error){0}) && report_refutes(&report))
        trial_adopt(trial, report.verdict, &report.witness);
    if (report.coverage.states > trial->states)
        trial->states = report.coverage.states;
    report_free(&report);
}

static const KindBeside kinds[KINDS_BESIDE] = {
    {search_in_order, allowance_in_order, 8, 2, true},
    {search_after_opening, allowance_after_opening, 8, 1, true},
    {interleave_at_random, allowance_of_interleaving, 16, 1, false},
    {explore_every_run, allowance_of_exploration, 8, 0, false},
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
