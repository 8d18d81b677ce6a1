#include "adversary/hunt/lineup.h"

#include "support/allocate.h"

#include <assert.h>

/* An opening of hundreds of operations costs as much as a dozen trials, so it is as rare. */
enum { LONG_OPENING_RARITY = 16 };

static void swap_members(Team team, uint32_t a, uint32_t b)
{
    uint32_t member = team.members[a];

    team.members[a] = team.members[b];
    team.members[b] = member;
}

/* Ranks matter to many candidates, so the victim is often the least or the greatest runner. */
static void pick_victim(Trial *trial, Team runners)
{
    enum { LEAST, GREATEST, SIDES_DRAWN = 4 };
    uint32_t side = trial_draw(trial, SIDES_DRAWN);

    for (uint32_t i = 1; side <= GREATEST && i < runners.count; i++)
        if ((runners.members[i] < runners.members[0]) == (side == LEAST))
            swap_members(runners, 0, i);
}

static void set_runners(Lineup *lineup, uint32_t count)
{
    uint32_t *members = lineup->all.members;

    assert(count > 0 && count <= lineup->all.count);
    lineup->runners = (Team){members, count};
    lineup->team = (Team){members + 1, count - 1};
    lineup->bystanders = (Team){members + count, lineup->all.count - count};
}

Lineup lineup_in_order(const Trial *trial, uint32_t victim, uint32_t runners)
{
    uint32_t processes = trial->automaton->processes;
    Lineup lineup = {.all = {NEW(uint32_t, processes), processes}};

    for (uint32_t i = 0; i < processes; i++)
        lineup.all.members[i] = (victim + i) % processes;
    set_runners(&lineup, runners);
    return lineup;
}

void lineup_free(Lineup *lineup)
{
    release(lineup->all.members);
}

Lineup lineup_new(Trial *trial, uint32_t runners, uint64_t number)
{
    uint32_t processes = trial->automaton->processes;
    Lineup lineup = lineup_in_order(trial, 0, runners);

    trial->first_options = number == 0 || trial_once_in(trial, 3);
    if (number == 1)
        swap_members(lineup.all, 0, runners - 1);
    if (number < PLAIN_TRIALS)
        return lineup;

    team_shuffle(trial, lineup.all);
    pick_victim(trial, lineup.runners);
    if (trial_once_in(trial, 4))
        for (uint32_t i = 0; i < processes; i++)
            trial->policies[i].observes = trial_toss(trial) ? 0 : draw_odds(trial);
    return lineup;
}

uint32_t draw_runners(Trial *trial, uint32_t most, uint64_t number)
{
    return number < PLAIN_TRIALS || trial_toss(trial) ? most
                                                      : least(most, 1 + draw_size(trial, most));
}

/* Some processes complete a Write, so that all who come later know them. */
static void complete_some_writes(Trial *trial, const Lineup *lineup)
{
    uint32_t odds = draw_odds(trial), first = trial_draw(trial, lineup->all.count);
    Team team = trial_toss(trial) ? lineup->all : lineup->runners;

    for (uint32_t i = 0; i < team.count; i++)
        if (trial_draw(trial, ALWAYS) < odds)
            move_operate(trial, team.members[(first + i) % team.count]);
}

void show_update_to_some(Trial *trial, const Lineup *lineup)
{
    uint32_t writer = team_pick(trial, lineup->bystanders.count ? lineup->bystanders : lineup->all);
    uint32_t eraser =
        team_pick(trial, lineup->team.count && trial_toss(trial) ? lineup->team : lineup->all);
    Team observers = {lineup->all.members, 1};

    if (trial_once_in(trial, 3)) {
        observers.members += trial_draw(trial, lineup->runners.count);
        observers.count =
            draw_size(trial, (uint32_t)(lineup->bystanders.members - observers.members));
    }
    /* An observer that waits to update would not read. It writes unseen, where that can be done. */
    for (uint32_t i = 0; i < observers.count; i++)
        if (configuration_covered(trial->run.now, observers.members[i]) != NO_REGISTER)
            move_show_and_erase(trial, observers.members[i], (Team){0}, eraser);
    move_show_and_erase(trial, writer, observers, eraser);
}

static void make_random_moves(Trial *trial, const Lineup *lineup)
{
    Team team = {lineup->all.members, lineup->runners.count};

    if (lineup->bystanders.count > 0 && !trial_once_in(trial, 4))
        team.count += draw_size(trial, lineup->bystanders.count);
    for (uint32_t left = draw_size(trial, MOVES_PER_PROCESS * team.count); left > 0; left--)
        move_at_random(trial, team);
}

/* Some faults show only once a counter is large. */
static void complete_many_writes(Trial *trial, const Lineup *lineup)
{
    uint32_t process = team_pick(trial, lineup->runners), left = draw_size(trial, MOST_WRITES);

    while (left > 0 && move_operate(trial, process))
        left--;
}

/* Nobody crashes where loops must be fair, so a bystander that must step becomes a runner. */
static void enlist_those_who_must_step(const Trial *trial, Lineup *lineup)
{
    for (uint32_t i = lineup->runners.count; i < lineup->all.count; i++) {
        if (!problem_must_step(&trial->automaton->interface,
                               configuration_pending(trial->run.now, lineup->all.members[i])))
            continue;
        swap_members(lineup->all, i, lineup->runners.count);
        set_runners(lineup, lineup->runners.count + 1);
    }
}

void open_trial(Trial *trial, Lineup *lineup, uint64_t number)
{
    if (number < PLAIN_TRIALS)
        return;
    if (trial_toss(trial))
        complete_some_writes(trial, lineup);
    if (trial_once_in(trial, LONG_OPENING_RARITY))
        complete_many_writes(trial, lineup);
    if (trial_once_in(trial, 3))
        make_random_moves(trial, lineup);
    if (trial_toss(trial))
        for (uint32_t left = draw_size(trial, least(lineup->all.count, MOST_NEWCOMERS)); left > 0;
             left--)
            show_update_to_some(trial, lineup);
    enlist_those_who_must_step(trial, lineup);
}

void limit_finishers(Trial *trial, const Lineup *lineup)
{
    for (uint32_t i = trial->progress.finishers; i < lineup->runners.count; i++)
        trial->policies[lineup->runners.members[i]].must_starve = true;
}

Lineup lineup_for_loop(Trial *trial, uint64_t number)
{
    bool restrained =
        number >= PLAIN_TRIALS && trial_draw(trial, trial->progress.finishers + 1) < 2;
    uint32_t most = restrained ? trial->progress.runners : trial->progress.finishers;
    bool alone = number >= PLAIN_TRIALS && trial_once_in(trial, 8);

    trial->equal_puts = true;
    return lineup_new(trial, alone ? 1 : draw_runners(trial, most, number), number);
}
