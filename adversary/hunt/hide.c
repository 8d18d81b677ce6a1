/* What the team does depends on the configuration and on seeds that stay the same all through the
 * trial. So once a configuration comes back, all that followed it does too, and the loop closes. */
#include "adversary/hunt/hide.h"

#include "support/allocate.h"

#include <assert.h>
#include <string.h>

enum { OPERATIONS_TO_GIVE_UP = 3, MOST_MOVES_IN_PLAN = 8 };

typedef struct {
    Trial *trial;
    const Hiding *hiding;
    uint64_t seed;
    uint32_t *proven; /* for each register, the plan that covered it last */
    Team covering;    /* they cover the victim's next updates, and stand still */
    Team free;        /* the rest of the team; it follows `covering` in one array */
} HidingState;

static void reseed(HidingState *state, uint64_t purpose)
{
    state->trial->random.state = scramble(state->seed + purpose);
}

static bool random_moves(Trial *trial, Team team, uint32_t target)
{
    for (uint32_t left = draw_size(trial, MOST_MOVES_IN_PLAN * team.count); left > 0; left--) {
        move_at_random(trial, team);
        if (team_coverer(trial, team, target, NOBODY) != NOBODY)
            return true;
    }
    return move_to_register(trial, team_pick(trial, team), target);
}

/* Plan 0 sends the first free member alone. The others are drawn from their number. */
static bool follow_plan(HidingState *state, uint32_t plan, uint32_t target)
{
    Trial *trial = state->trial;
    Team team = state->free;
    bool covered;

    reseed(state, plan + 1);
    if (plan == 0)
        return move_to_register(trial, team.members[0], target);

    team.members = duplicate(team.members, team.count, sizeof *team.members);
    team_shuffle(trial, team);
    if (plan % 2 == 1) {
        uint32_t helpers =
            !trial_once_in(trial, 4) ? team.count - 1 : trial_draw(trial, team.count);

        covered =
            move_with_contention(trial, team.members[0], (Team){team.members + 1, helpers}, target);
    } else {
        covered = random_moves(trial, team, target);
    }
    release(team.members);
    return covered;
}

static bool search_plans(HidingState *state, uint32_t target)
{
    Trial *trial = state->trial;
    uint32_t proven = state->proven[target];
    Checkpoint before = trial_save(trial);
    bool covered = follow_plan(state, proven, target);

    for (uint32_t plan = 0; !covered && plan < state->hiding->attempts; plan++) {
        if (plan == proven || trial_stopped(trial))
            continue;
        trial_rewind(trial, &before);
        covered = follow_plan(state, plan, target);
        if (covered)
            state->proven[target] = plan;
    }
    if (!covered)
        trial_rewind(trial, &before);
    checkpoint_free(&before);
    return covered;
}

static void free_the_team(HidingState *state)
{
    Team team = state->hiding->team;

    state->covering.count = 0;
    state->free = (Team){state->covering.members, team.count};
    memcpy(state->free.members, team.members, team.count * sizeof *team.members);
}

/* Brings a free member to the register, where it stands still. */
static bool cover_with_member(HidingState *state, uint32_t target)
{
    Team *free = &state->free;

    if (team_coverer(state->trial, *free, target, NOBODY) == NOBODY && !search_plans(state, target))
        return false;

    uint32_t member = team_coverer(state->trial, *free, target, NOBODY), place = 0;
    assert(member != NOBODY);
    while (free->members[place] != member)
        place++;
    free->members[place] = free->members[0];
    free->members[0] = member;
    free->members++;
    free->count--;
    state->covering.count++;
    return true;
}

/* Runs the victim for as long as members cover its updates, and within one operation.
 * Returns the register at which it had to stop, if any. */
static uint32_t advance_victim(HidingState *state, bool reads_back)
{
    Trial *trial = state->trial;
    uint32_t victim = state->hiding->victim;

    reseed(state, 0);
    for (uint32_t updates = 0; updates < trial->move_limit; updates++) {
        if (!reads_back && updates == state->covering.count)
            break;
        if (!move_to_update(trial, victim))
            break;
        uint32_t target = configuration_covered(trial->run.now, victim);
        if (team_coverer(trial, state->covering, target, NOBODY) == NOBODY)
            return target;
        if (!trial_step(trial, victim) || run_is_idle(&trial->run, victim))
            break;
    }
    return NO_REGISTER;
}

static uint32_t next_uncovered_update(HidingState *state)
{
    Checkpoint before = trial_save(state->trial);
    uint32_t target = advance_victim(state, true);

    trial_rewind(state->trial, &before);
    checkpoint_free(&before);
    return target;
}

/* The victim covers a register. False if the team cannot, and the update is left in the open. */
static bool hide_updates(HidingState *state)
{
    const Hiding *hiding = state->hiding;
    Trial *trial = state->trial;
    uint32_t target = configuration_covered(trial->run.now, hiding->victim);

    assert(target != NO_REGISTER);
    free_the_team(state);
    while (state->free.count > 0 && target != NO_REGISTER && cover_with_member(state, target) &&
           state->covering.count < hiding->depth)
        target = next_uncovered_update(state);

    if (state->covering.count == 0) {
        trial_step(trial, hiding->victim);
        return hiding->team.count == 0;
    }
    advance_victim(state, hiding->reads_back);
    move_block_write(trial, state->covering);
    return true;
}

/* For a victim that only reads, each step is a lap, so that a wait for ever is noticed soon. */
static bool hide_for_a_lap(HidingState *state)
{
    Trial *trial = state->trial;
    uint32_t victim = state->hiding->victim;

    if (configuration_covered(trial->run.now, victim) != NO_REGISTER)
        return hide_updates(state);
    reseed(state, 0);
    trial_step(trial, victim);
    return true;
}

static HidingState hiding_begin(Trial *trial, const Hiding *hiding)
{
    return (HidingState){.trial = trial,
                         .hiding = hiding,
                         .seed = random_next(&trial->random),
                         .proven = NEW(uint32_t, trial->automaton->registers),
                         .covering.members = NEW(uint32_t, hiding->team.count)};
}

static void hiding_end(HidingState *state)
{
    reseed(state,
           UINT32_MAX); /* or whatever comes next would replay the last plan's random numbers */
    release(state->proven);
    release(state->covering.members);
}

void hide_victim(Trial *trial, const Hiding *hiding)
{
    HidingState state = hiding_begin(trial, hiding);
    uint32_t misses = 0, operations = 0;

    trial_forget_laps(trial);
    for (uint32_t lap = 0; lap < hiding->laps && !trial_repeats(trial) && !trial_stopped(trial);
         lap++) {
        misses += !hide_for_a_lap(&state);
        if (run_is_idle(&trial->run, hiding->victim)) {
            probe_for_loss(trial, hiding->victim);
            operations++;
        }
        if (misses > hiding->misses || operations == OPERATIONS_TO_GIVE_UP)
            break;
    }
    hiding_end(&state);
}

/* The other half of the draws go from the first. */
enum { FROM_THE_LAST, SHUFFLED, ORDERS_DRAWN = 4 };

/* The registers that the victim would update if it finished alone: from the first, from the last,
 * or shuffled. */
static Team updates_if_alone(HidingState *state, const Checkpoint *now)
{
    Trial *trial = state->trial;
    uint32_t registers = trial->automaton->registers, order = trial_draw(trial, ORDERS_DRAWN);
    Team targets = {NEW(uint32_t, registers), 0};
    bool *written = NEW(bool, registers);

    reseed(state, 0);
    move_operate(trial, state->hiding->victim);
    for (size_t i = now->length; i < trial->run.steps.count; i++)
        if (trial->run.steps.steps[i].kind == STEP_UPDATE)
            written[trial->run.steps.steps[i].operand] = true;
    trial_rewind(trial, now);

    for (uint32_t i = 0; i < registers; i++) {
        uint32_t target = order == FROM_THE_LAST ? registers - 1 - i : i;

        if (written[target])
            targets.members[targets.count++] = target;
    }
    if (order == SHUFFLED)
        team_shuffle(trial, targets);
    release(written);
    return targets;
}

void cover_whole_operation(Trial *trial, const Hiding *hiding)
{
    HidingState state = hiding_begin(trial, hiding);
    Checkpoint before = trial_save(trial);
    Team targets = updates_if_alone(&state, &before);

    free_the_team(&state);
    for (uint32_t i = 0; i < targets.count && state.free.count > 0; i++)
        cover_with_member(&state, targets.members[i]);
    reseed(&state, 0);
    if (move_operate(trial, hiding->victim))
        probe_for_loss(trial, hiding->victim);
    trial_rewind(trial, &before);

    release(targets.members);
    checkpoint_free(&before);
    hiding_end(&state);
}
