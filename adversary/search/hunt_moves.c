#include "adversary/search/hunt_moves.h"

#include "algorithms/support/allocate.h"

/* One that has not come to a register in the rest of an operation and two whole ones never will. */
enum { OPERATIONS_TO_REACH = 3 };

uint32_t team_pick(Run *run, Team team)
{
    return team.members[run_roll(run, team.count)];
}

void team_shuffle(Run *run, Team team)
{
    for (uint32_t left = team.count; left > 1; left--) {
        uint32_t other = run_roll(run, left), member = team.members[other];

        team.members[other] = team.members[left - 1];
        team.members[left - 1] = member;
    }
}

uint32_t team_coverer(const Run *run, Team team, uint32_t target, uint32_t except)
{
    for (uint32_t i = 0; i < team.count; i++)
        if (team.members[i] != except && configuration_covered(run->now, team.members[i]) == target)
            return team.members[i];
    return NOBODY;
}

uint32_t roll_size(Run *run, uint32_t most)
{
    uint32_t digits = 0;

    while (digits < 31 && 1U << digits < most)
        digits++;
    uint32_t bound = 1U << run_roll(run, digits + 1);
    return 1 + run_roll(run, bound < most ? bound : most);
}

static bool just_ended(const Run *run)
{
    return run->steps.steps[run->steps.count - 1].ends;
}

static bool covers(const Run *run, uint32_t process)
{
    return configuration_covered(run->now, process) != NO_REGISTER;
}

bool move_finish(Run *run, uint32_t process)
{
    for (uint32_t left = run->patience; !run_is_idle(run, process); left--)
        if (left == 0 || !run_step(run, process))
            return false;
    return true;
}

bool move_operate(Run *run, uint32_t process)
{
    return run_step(run, process) && move_finish(run, process);
}

bool move_collect(Run *run, uint32_t process)
{
    return move_finish(run, process) &&
           run_take(run, (Step){.process = (uint16_t)process, .kind = STEP_COLLECT}) &&
           move_finish(run, process);
}

bool move_to_update(Run *run, uint32_t process)
{
    for (uint32_t left = run->patience; !covers(run, process); left--)
        if (left == 0 || !run_step(run, process) || just_ended(run))
            return false;
    return true;
}

/* Each of the mates writes as soon as the runner has written the register that it covers. A mate
 * that `trails` then moves on to its next update. */
static bool run_ahead_of(Run *run, uint32_t runner, Team mates, bool trails, uint32_t target)
{
    uint32_t operations = 0;

    for (uint32_t left = run->patience; left > 0 && operations < OPERATIONS_TO_REACH; left--) {
        uint32_t written = configuration_covered(run->now, runner);

        if (written == target || run_choose_towards(run, runner, target))
            return true;
        if (!run_step(run, runner))
            return false;
        operations += just_ended(run);

        uint32_t mate = written == NO_REGISTER ? NOBODY : team_coverer(run, mates, written, runner);
        if (mate != NOBODY && run_step(run, mate) && trails)
            move_to_update(run, mate);
    }
    return false;
}

bool move_to_register(Run *run, uint32_t process, uint32_t target)
{
    return run_ahead_of(run, process, (Team){0}, false, target);
}

/* Runs it to a register that no other mate covers, passing over `skips` such registers first. */
static void park(Run *run, uint32_t process, Team mates, uint32_t skips)
{
    size_t end = run->steps.count + run->patience;

    while (run->steps.count < end && move_to_update(run, process)) {
        uint32_t covered = configuration_covered(run->now, process);
        bool taken = team_coverer(run, mates, covered, process) != NOBODY;

        if ((!taken && skips == 0) || !run_step(run, process) || just_ended(run))
            return;
        skips -= !taken;
    }
}

bool move_ambush(Run *run, uint32_t leader, Team mates, uint32_t target)
{
    uint32_t spread = run_roll(run, 2) ? 1 : roll_size(run, run->automaton->registers);
    bool afresh = run_roll(run, 4) > 0, trails = run_roll(run, 4) == 0;

    for (uint32_t i = 0; afresh && i < mates.count; i++)
        move_finish(run, mates.members[i]);
    if (afresh)
        move_finish(run, leader);
    for (uint32_t i = 0; i < mates.count; i++)
        park(run, mates.members[i], mates, run_roll(run, spread));
    return run_ahead_of(run, leader, mates, trails, target);
}

bool move_glimpse(Run *run, uint32_t ghost, Team observers, uint32_t eraser)
{
    if (!move_to_update(run, ghost))
        return false;
    uint32_t target = configuration_covered(run->now, ghost);

    if (!move_to_register(run, eraser, target) || !run_step(run, ghost))
        return false;
    for (uint32_t i = 0; i < observers.count; i++)
        if (observers.members[i] != eraser)
            move_to_update(run, observers.members[i]);
    return ghost == eraser || run_step(run, eraser);
}

void move_block_write(Run *run, Team team)
{
    for (uint32_t i = 0; i < team.count; i++)
        if (covers(run, team.members[i]))
            run_step(run, team.members[i]);
}

static void take_steps(Run *run, uint32_t process, uint32_t count)
{
    while (count > 0 && run_step(run, process))
        count--;
}

static void mingle(Run *run, uint32_t process, uint32_t other, uint32_t count)
{
    for (; count > 0; count--)
        run_step(run, run_roll(run, 2) ? process : other);
}

typedef enum {
    MOVE_STEP,
    MOVE_STEPS,
    MOVE_MINGLE,
    MOVE_NEXT_UPDATE,
    MOVE_OPERATE,
    MOVE_TO_REGISTER,
    MOVE_JOIN,
    MOVE_WRITE_BEHIND,
    MOVE_GLIMPSE,
    MOVE_COUNT
} MoveKind;

/* A move draws from dice of its own, so however it goes, the next move is drawn alike. */
void move_at_random(Run *run, Team team)
{
    uint32_t process = team_pick(run, team), other = team_pick(run, team);
    uint32_t third = team_pick(run, team), target = run_roll(run, run->automaton->registers);
    uint32_t length = roll_size(run, run->patience / 4);
    MoveKind kind = (MoveKind)run_roll(run, MOVE_COUNT);
    Random own = {random_next(&run->dice)}, later = run->dice;

    run->dice = own;
    switch (kind) {
    case MOVE_STEPS:
        take_steps(run, process, length);
        break;
    case MOVE_MINGLE:
        mingle(run, process, other, 2 * length);
        break;
    case MOVE_NEXT_UPDATE:
        if (run_step(run, process))
            move_to_update(run, process);
        break;
    case MOVE_OPERATE:
        move_operate(run, process);
        break;
    case MOVE_TO_REGISTER:
        move_to_register(run, process, target);
        break;
    case MOVE_JOIN:
        if (move_to_update(run, other))
            move_to_register(run, process, configuration_covered(run->now, other));
        break;
    case MOVE_WRITE_BEHIND:
        move_glimpse(run, other, (Team){0}, process);
        break;
    case MOVE_GLIMPSE:
        move_glimpse(run, other, (Team){&third, 1}, process);
        break;
    default:
        run_step(run, process);
    }
    run->dice = later;
}

/* An idle process other than the writer if there is one: it collects without writing first. */
static uint32_t pick_collector(Run *run, uint32_t writer)
{
    uint32_t processes = run->automaton->processes, first = run_roll(run, processes);

    if (run_roll(run, 4) == 0)
        return first;
    for (uint32_t i = 0; i < processes; i++) {
        uint32_t process = (first + i) % processes;

        if (process != writer && run_is_idle(run, process))
            return process;
    }
    return first == writer ? (first + 1) % processes : first;
}

void probe_for_loss(Run *run, uint32_t writer)
{
    uint32_t processes = run->automaton->processes;
    Habit *habits = run->habits;
    Team all = {NEW(uint32_t, processes), processes};
    Mark before = run_mark(run);

    run->habits = NEW(Habit, processes);
    for (uint32_t i = 0; i < processes; i++)
        all.members[i] = i;
    team_shuffle(run, all);
    if (run_roll(run, 4) == 0)
        all.count = run_roll(run, processes);
    move_block_write(run, all);
    move_collect(run, pick_collector(run, writer));
    run_return(run, &before);

    release(run->habits);
    run->habits = habits;
    release(all.members);
    mark_free(&before);
}
