#include "adversary/hunt/moves.h"

#include "support/allocate.h"

/* A process that has not come to a register within so many operations is given up. */
enum { OPERATIONS_TO_REACH = 3 };

uint32_t team_pick(Trial *trial, Team team)
{
    return team.members[trial_draw(trial, team.count)];
}

void team_shuffle(Trial *trial, Team team)
{
    for (uint32_t left = team.count; left > 1; left--) {
        uint32_t other = trial_draw(trial, left), member = team.members[other];

        team.members[other] = team.members[left - 1];
        team.members[left - 1] = member;
    }
}

uint32_t team_coverer(const Trial *trial, Team team, uint32_t target, uint32_t except)
{
    for (uint32_t i = 0; i < team.count; i++)
        if (team.members[i] != except &&
            configuration_covered(trial->run.now, team.members[i]) == target)
            return team.members[i];
    return NOBODY;
}

uint32_t draw_size(Trial *trial, uint32_t most)
{
    uint32_t digits = 0;

    while (digits < 31 && 1U << digits < most)
        digits++;
    uint32_t bound = 1U << trial_draw(trial, digits + 1);
    return 1 + trial_draw(trial, bound < most ? bound : most);
}

static bool covers(const Trial *trial, uint32_t process)
{
    return configuration_covered(trial->run.now, process) != NO_REGISTER;
}

bool move_finish(Trial *trial, uint32_t process)
{
    for (uint32_t left = trial->move_limit; !run_is_idle(&trial->run, process); left--)
        if (left == 0 || !trial_step(trial, process))
            return false;
    return true;
}

bool move_operate(Trial *trial, uint32_t process)
{
    return trial_step(trial, process) && move_finish(trial, process);
}

bool move_observe(Trial *trial, uint32_t process)
{
    return move_finish(trial, process) && trial_observe(trial, process) &&
           move_finish(trial, process);
}

bool move_to_update(Trial *trial, uint32_t process)
{
    for (uint32_t left = trial->move_limit; !covers(trial, process); left--)
        if (left == 0 || !trial_step(trial, process) || run_last_step(&trial->run).ends)
            return false;
    return true;
}

/* Each of the helpers writes as soon as the runner has written the register that it covers. A
 * helper that `trails` then moves on to its next update. */
static bool go_ahead_of(Trial *trial, uint32_t runner, Team helpers, bool trails, uint32_t target)
{
    uint32_t operations = 0;

    for (uint32_t left = trial->move_limit; left > 0 && operations < OPERATIONS_TO_REACH; left--) {
        uint32_t written = configuration_covered(trial->run.now, runner);

        if (written == target || trial_choose_towards(trial, runner, target))
            return true;
        if (!trial_step(trial, runner))
            return false;
        operations += run_last_step(&trial->run).ends;

        uint32_t helper =
            written == NO_REGISTER ? NOBODY : team_coverer(trial, helpers, written, runner);
        if (helper != NOBODY && trial_step(trial, helper) && trails)
            move_to_update(trial, helper);
    }
    return false;
}

bool move_to_register(Trial *trial, uint32_t process, uint32_t target)
{
    return go_ahead_of(trial, process, (Team){0}, false, target);
}

/* Runs the process to a register that no other helper covers, passing over `skips` such registers
 * first. */
static void cover_free_register(Trial *trial, uint32_t process, Team helpers, uint32_t skips)
{
    size_t end = trial->run.steps.count + trial->move_limit;

    while (trial->run.steps.count < end && move_to_update(trial, process)) {
        uint32_t covered = configuration_covered(trial->run.now, process);
        bool taken = team_coverer(trial, helpers, covered, process) != NOBODY;

        if ((!taken && skips == 0) || !trial_step(trial, process) ||
            run_last_step(&trial->run).ends)
            return;
        skips -= !taken;
    }
}

bool move_with_contention(Trial *trial, uint32_t leader, Team helpers, uint32_t target)
{
    uint32_t spread = trial_toss(trial) ? 1 : draw_size(trial, trial->automaton->registers);
    bool afresh = !trial_once_in(trial, 4), trails = trial_once_in(trial, 4);

    for (uint32_t i = 0; afresh && i < helpers.count; i++)
        move_finish(trial, helpers.members[i]);
    if (afresh)
        move_finish(trial, leader);
    for (uint32_t i = 0; i < helpers.count; i++)
        cover_free_register(trial, helpers.members[i], helpers, trial_draw(trial, spread));
    return go_ahead_of(trial, leader, helpers, trails, target);
}

bool move_show_and_erase(Trial *trial, uint32_t writer, Team observers, uint32_t eraser)
{
    if (!move_to_update(trial, writer))
        return false;
    uint32_t target = configuration_covered(trial->run.now, writer);

    if (!move_to_register(trial, eraser, target) || !trial_step(trial, writer))
        return false;
    for (uint32_t i = 0; i < observers.count; i++)
        if (observers.members[i] != eraser)
            move_to_update(trial, observers.members[i]);
    return writer == eraser || trial_step(trial, eraser);
}

void move_block_write(Trial *trial, Team team)
{
    for (uint32_t i = 0; i < team.count; i++)
        if (covers(trial, team.members[i]))
            trial_step(trial, team.members[i]);
}

static void take_steps(Trial *trial, uint32_t process, uint32_t count)
{
    while (count > 0 && trial_step(trial, process))
        count--;
}

static void interleave(Trial *trial, uint32_t process, uint32_t other, uint32_t count)
{
    for (; count > 0; count--)
        trial_step(trial, trial_toss(trial) ? process : other);
}

typedef enum {
    MOVE_STEP,
    MOVE_STEPS,
    MOVE_INTERLEAVE,
    MOVE_NEXT_UPDATE,
    MOVE_OPERATE,
    MOVE_TO_REGISTER,
    MOVE_JOIN,
    MOVE_WRITE_BEHIND,
    MOVE_SHOW_AND_ERASE,
    MOVE_COUNT
} MoveKind;

/* A move has a generator of its own, so how it goes does not change which move is drawn next. */
void move_at_random(Trial *trial, Team team)
{
    uint32_t process = team_pick(trial, team), other = team_pick(trial, team);
    uint32_t third = team_pick(trial, team),
             target = trial_draw(trial, trial->automaton->registers);
    uint32_t length = draw_size(trial, trial->move_limit / 4);
    MoveKind kind = (MoveKind)trial_draw(trial, MOVE_COUNT);
    Random own = {random_next(&trial->random)}, later = trial->random;

    trial->random = own;
    switch (kind) {
    case MOVE_STEPS:
        take_steps(trial, process, length);
        break;
    case MOVE_INTERLEAVE:
        interleave(trial, process, other, 2 * length);
        break;
    case MOVE_NEXT_UPDATE:
        if (trial_step(trial, process))
            move_to_update(trial, process);
        break;
    case MOVE_OPERATE:
        move_operate(trial, process);
        break;
    case MOVE_TO_REGISTER:
        move_to_register(trial, process, target);
        break;
    case MOVE_JOIN:
        if (move_to_update(trial, other))
            move_to_register(trial, process, configuration_covered(trial->run.now, other));
        break;
    case MOVE_WRITE_BEHIND:
        move_show_and_erase(trial, other, (Team){0}, process);
        break;
    case MOVE_SHOW_AND_ERASE:
        move_show_and_erase(trial, other, (Team){&third, 1}, process);
        break;
    default:
        trial_step(trial, process);
    }
    trial->random = later;
}

/* An idle process other than the writer is preferred, since it can observe at once. */
static uint32_t pick_observer(Trial *trial, uint32_t writer)
{
    uint32_t processes = trial->automaton->processes, first = trial_draw(trial, processes);

    if (trial_once_in(trial, 4))
        return first;
    for (uint32_t i = 0; i < processes; i++) {
        uint32_t process = (first + i) % processes;

        if (process != writer && run_is_idle(&trial->run, process))
            return process;
    }
    return first != writer ? first : first > 0 ? first - 1 : 1;
}

void probe_for_loss(Trial *trial, uint32_t writer)
{
    uint32_t processes = trial->automaton->processes;
    Policy *policies = trial->policies;
    Team all = {NEW(uint32_t, processes), processes};
    Checkpoint before = trial_save(trial);

    trial->policies = NEW(Policy, processes);
    for (uint32_t i = 0; i < processes; i++)
        all.members[i] = i;
    team_shuffle(trial, all);
    if (trial_once_in(trial, 4))
        all.count = trial_draw(trial, processes);
    move_block_write(trial, all);
    move_observe(trial, pick_observer(trial, writer));
    trial_rewind(trial, &before);

    release(trial->policies);
    trial->policies = policies;
    release(all.members);
    checkpoint_free(&before);
}
