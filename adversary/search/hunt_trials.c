#include "adversary/search/hunt_trials.h"

#include "adversary/search/hunt_hide.h"
#include "algorithms/support/allocate.h"

enum { PLAIN_TRIALS = 2, MOST_ATTEMPTS = 64, MOST_WRITES = 256 };

/* Every process, in the trial's order: the victim, its team, and then those that stand by. */
typedef struct {
    Team all, runners, team, bystanders;
} Cast;

static uint32_t least(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static void swap_members(Team team, uint32_t a, uint32_t b)
{
    uint32_t member = team.members[a];

    team.members[a] = team.members[b];
    team.members[b] = member;
}

/* Ranks matter to many candidates, so the victim is often the least or the greatest runner. */
static void pick_victim(Run *run, Team runners)
{
    uint32_t side = run_roll(run, 4);

    for (uint32_t i = 1; side < 2 && i < runners.count; i++)
        if ((runners.members[i] < runners.members[0]) == (side == 0))
            swap_members(runners, 0, i);
}

static Cast cast_new(Run *run, uint32_t runners, uint64_t number)
{
    uint32_t processes = run->automaton->processes, *members = NEW(uint32_t, processes);
    Cast cast = {.all = {members, processes},
                 .runners = {members, runners},
                 .team = {members + 1, runners - 1},
                 .bystanders = {members + runners, processes - runners}};

    for (uint32_t i = 0; i < processes; i++)
        members[i] = i;
    run->first_options = number == 0 || run_roll(run, 3) == 0;
    if (number == 1)
        swap_members(cast.all, 0, runners - 1);
    if (number < PLAIN_TRIALS)
        return cast;

    team_shuffle(run, cast.all);
    pick_victim(run, cast.runners);
    if (run_roll(run, 4) == 0)
        for (uint32_t i = 0; i < processes; i++)
            run->habits[i].collects = run_roll(run, 2) ? 0 : 1 + run_roll(run, 4);
    return cast;
}

/* As many as are allowed, half of the time. */
static uint32_t roll_runners(Run *run, uint32_t most, uint64_t number)
{
    return number < PLAIN_TRIALS || run_roll(run, 2) ? most : least(most, 1 + roll_size(run, most));
}

/* Some processes complete a Write, so that all who come later know them. */
static void introduce(Run *run, const Cast *cast)
{
    uint32_t odds = 1 + run_roll(run, 4), first = run_roll(run, cast->all.count);
    Team team = run_roll(run, 2) ? cast->all : cast->runners;

    for (uint32_t i = 0; i < team.count; i++)
        if (run_roll(run, 4) < odds)
            move_operate(run, team.members[(first + i) % team.count]);
}

/* A bystander's update is seen by some runners only, often by the victim alone, and erased. */
static void haunt(Run *run, const Cast *cast)
{
    uint32_t ghost = team_pick(run, cast->bystanders.count ? cast->bystanders : cast->all);
    uint32_t eraser = team_pick(run, cast->team.count && run_roll(run, 2) ? cast->team : cast->all);
    Team observers = {cast->all.members, 1};

    if (run_roll(run, 3) == 0) {
        observers.members += run_roll(run, cast->runners.count);
        observers.count = roll_size(run, (uint32_t)(cast->bystanders.members - observers.members));
    }
    /* An observer that waits to update would not read. It writes unseen, where that can be done. */
    for (uint32_t i = 0; i < observers.count; i++)
        if (configuration_covered(run->now, observers.members[i]) != NO_REGISTER)
            move_glimpse(run, observers.members[i], (Team){0}, eraser);
    move_glimpse(run, ghost, observers, eraser);
}

static void stir(Run *run, const Cast *cast)
{
    Team team = {cast->all.members, cast->runners.count};

    if (cast->bystanders.count > 0 && run_roll(run, 4) > 0)
        team.count += roll_size(run, cast->bystanders.count);
    for (uint32_t left = roll_size(run, 4 * team.count); left > 0; left--)
        move_at_random(run, team);
}

/* Some faults wait for a counter. */
static void age(Run *run, const Cast *cast)
{
    uint32_t process = team_pick(run, cast->runners), left = roll_size(run, MOST_WRITES);

    while (left > 0 && move_operate(run, process))
        left--;
}

/* What happens before the trial proper. The bystanders then crash, wherever they are. */
static void open_trial(Run *run, const Cast *cast, uint64_t number)
{
    if (number < PLAIN_TRIALS)
        return;
    if (run_roll(run, 2))
        introduce(run, cast);
    if (run_roll(run, 16) == 0)
        age(run, cast);
    if (run_roll(run, 3) == 0)
        stir(run, cast);
    if (run_roll(run, 2))
        for (uint32_t left = roll_size(run, least(cast->all.count, 4)); left > 0; left--)
            haunt(run, cast);
}

/* Fewer than L may finish in the loop, so the rest of a larger team has to starve as well. */
static void limit_finishers(Run *run, const Cast *cast)
{
    for (uint32_t i = run->progress.finishers; i < cast->runners.count; i++)
        run->habits[cast->runners.members[i]].must_starve = true;
}

/* Up to L runners, who need no restraint, or now and then up to K. */
static Cast cast_for_loop(Run *run, uint64_t number)
{
    bool restrained = number >= PLAIN_TRIALS && run_roll(run, run->progress.finishers + 1) < 2;
    uint32_t most = restrained ? run->progress.runners : run->progress.finishers;
    bool alone = number >= PLAIN_TRIALS && run_roll(run, 8) == 0;

    run->equal_puts = true;
    return cast_new(run, alone ? 1 : roll_runners(run, most, number), number);
}

static uint32_t roll_laps(Run *run, uint64_t number)
{
    return run->patience * (number < PLAIN_TRIALS ? 4 : roll_size(run, 8));
}

static Hiding roll_hiding(Run *run, const Cast *cast, uint64_t number)
{
    Hiding hiding = {.victim = cast->all.members[0], .team = cast->team, .depth = 1};

    hiding.laps = roll_laps(run, number);
    hiding.attempts = number < PLAIN_TRIALS ? MOST_ATTEMPTS / 4 : roll_size(run, MOST_ATTEMPTS);
    if (number >= PLAIN_TRIALS && run_roll(run, 3) == 0) {
        hiding.misses = roll_size(run, 2 * run->automaton->registers);
        hiding.attempts = least(hiding.attempts, 1 + 2 * MOST_ATTEMPTS / hiding.misses);
    }
    return hiding;
}

static void starve_by_hiding(Run *run, uint64_t number)
{
    Cast cast = cast_for_loop(run, number);
    Hiding hiding = roll_hiding(run, &cast, number);

    if (number >= PLAIN_TRIALS && run_roll(run, 4) == 0) {
        hiding.depth = roll_size(run, cast.runners.count);
        hiding.lingers = run_roll(run, 2);
    }
    open_trial(run, &cast, number);
    limit_finishers(run, &cast);
    hide_victim(run, &hiding);
    release(cast.all.members);
}

/* The runners know each other, and a few newcomers are known to some of them only. The right mix is
 * rare, so these trials are kept small and cheap. */
static void starve_by_haunting(Run *run, uint64_t number)
{
    uint32_t most = least(run->progress.finishers, run->automaton->processes - 1);
    Cast cast = cast_new(run, least(most, 1 + roll_size(run, run_roll(run, 4) ? 2 : most)),
                         number + PLAIN_TRIALS);
    Hiding hiding = {.victim = cast.all.members[0], .team = cast.team, .depth = 1};

    hiding.attempts = cast.team.count > 1 ? roll_size(run, 4) : 1;
    hiding.laps = roll_laps(run, number);
    run->equal_puts = true;
    for (uint32_t i = 0; i < cast.runners.count; i++)
        if (run_roll(run, 4) > 0)
            move_operate(run, cast.runners.members[i]);
    for (uint32_t left = roll_size(run, least(cast.bystanders.count, 4)); left > 0; left--)
        haunt(run, &cast);
    hide_victim(run, &hiding);
    release(cast.all.members);
}

/* The victim is left to believe that its copies are safe, and all of them are covered. */
static void lose_by_hiding(Run *run, uint64_t number)
{
    Cast cast = cast_new(run, roll_runners(run, run->automaton->processes, number), number);
    Hiding hiding = roll_hiding(run, &cast, number);

    open_trial(run, &cast, number);
    run->habits[hiding.victim].collects = 0;
    if (number >= PLAIN_TRIALS && run_roll(run, 2)) {
        hiding.laps = roll_size(run, run->patience / 2);
        hide_victim(run, &hiding);
    }
    hiding.depth = roll_runners(run, cast.team.count, number);
    hiding.lingers = true;
    hiding.laps = run->patience;
    hide_victim(run, &hiding);
    release(cast.all.members);
}

/* Write after Write of the victim, each hidden for a while, and then covered to its end. */
static void lose_by_covering(Run *run, uint64_t number)
{
    Cast cast = cast_new(run, roll_runners(run, run->automaton->processes, number), number);
    Hiding hiding = {.victim = cast.all.members[0], .team = cast.team, .depth = 1};
    bool many = run_roll(run, 4) == 0, hides = !many || run_roll(run, 4) == 0;

    hiding.attempts = many ? 1 : roll_size(run, 4);
    open_trial(run, &cast, number);
    run->habits[hiding.victim].collects = 0;
    for (uint32_t left = roll_size(run, many ? MOST_WRITES : 4); left > 0; left--) {
        hiding.laps = hides ? run_roll(run, run->patience / 3) : 0;
        hide_victim(run, &hiding);
        cover_whole_operation(run, &hiding);
        if (!move_operate(run, hiding.victim))
            break;
    }
    release(cast.all.members);
}

/* A few moves and a few steps of the victim, the same ones again and again. */
static void starve_by_rhythm(Run *run, uint64_t number)
{
    Cast cast = cast_for_loop(run, number + PLAIN_TRIALS);
    uint32_t victim = cast.all.members[0], laps = roll_laps(run, number);
    uint32_t moves = roll_size(run, 3 * cast.runners.count), steps = roll_size(run, 4);
    Team movers = cast.team.count > 0 && run_roll(run, 2) ? cast.team : cast.runners;
    uint32_t operations = 0;

    if (run_roll(run, 4) == 0)
        run->habits[victim].collects = 4;
    open_trial(run, &cast, number);
    if (run_roll(run, 2))
        limit_finishers(run, &cast);
    for (Random beat = run->dice; laps > 0 && !run_repeats(run) && !run_stopped(run); laps--) {
        size_t start = run->steps.count;

        run->dice = beat;
        for (uint32_t i = 0; i < moves; i++)
            move_at_random(run, movers);
        for (uint32_t i = 0; i < steps; i++)
            run_step(run, victim);
        for (size_t i = start; i < run->steps.count; i++)
            operations += run->steps.steps[i].ends && run->steps.steps[i].process == victim;
        if (operations > 2)
            break;
    }
    release(cast.all.members);
}

/* Single steps at random, except that those who must starve never take an operation's last. */
static void starve_by_wandering(Run *run, uint64_t number)
{
    Cast cast = cast_for_loop(run, number + PLAIN_TRIALS);
    uint32_t victim = cast.all.members[0], process = victim;
    uint32_t stickiness = roll_size(run, 8), refusals = 0;

    open_trial(run, &cast, number);
    limit_finishers(run, &cast);
    run->habits[victim].must_starve = true;
    for (uint32_t left = roll_laps(run, number); left > 0 && !run_stopped(run); left--) {
        if (run_roll(run, stickiness) == 0)
            process = team_pick(run, cast.runners);
        bool stepped = run_step(run, process);
        if (process != victim)
            continue;
        refusals = stepped ? 0 : refusals + 1;
        if (stepped)
            run_repeats(run);
        else if (refusals > 2 * stickiness)
            break;
    }
    release(cast.all.members);
}

/* Random moves of Writes and Collects, with a probe after each move that ends an operation. */
static void lose_by_chance(Run *run, uint64_t number)
{
    uint32_t runners = roll_runners(run, run->automaton->processes, number);
    Cast cast = cast_new(run, runners, number + PLAIN_TRIALS);

    run->equal_puts = run_roll(run, 4) == 0;
    open_trial(run, &cast, number);
    if (run_roll(run, 2))
        run->habits[cast.all.members[0]].collects = 1 + run_roll(run, 4);
    for (uint32_t left = 8 * roll_size(run, 4 * runners); left > 0 && !run_stopped(run); left--) {
        size_t start = run->steps.count;

        move_at_random(run, cast.runners);
        while (start < run->steps.count && !run->steps.steps[start].ends)
            start++;
        if (start < run->steps.count)
            probe_for_loss(run, run->steps.steps[start].process);
    }
    release(cast.all.members);
}

const TrialKind trial_kinds[TRIAL_KINDS] = {
    {.play = starve_by_hiding, .share = 3, .for_loops = true},
    {.play = lose_by_hiding, .share = 2},
    {.play = starve_by_haunting, .share = 2, .for_loops = true},
    {.play = starve_by_rhythm, .share = 2, .for_loops = true},
    {.play = lose_by_covering, .share = 1},
    {.play = lose_by_chance, .share = 1},
    {.play = starve_by_wandering, .share = 1, .for_loops = true},
};
