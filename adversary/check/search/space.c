#include "adversary/check/search/space.h"

#include "adversary/check/state/normal.h"
#include "support/allocate.h"

#include <assert.h>
#include <inttypes.h>

static Budget *budget_of(const Space *space)
{
    return space->model->automaton->budget;
}

static uint32_t add_state(Space *space, const Part *state, Lookup lookup)
{
    /* Its entry comes first, so that no limit leaves a state without one. */
    if (!space->for_safety && space->back_moves.count == store_count(&space->store) &&
        !blocks_add(&space->back_moves, budget_of(space), space->error))
        return NOT_FOUND;
    return store_add(&space->store, state, lookup, budget_of(space), space->error);
}

static void note_back_move(Space *space, uint32_t target, Label label)
{
    const Renamings *renamings = &space->model->parts.renamings;
    unsigned finishers = 0;

    for (unsigned rest = label.finishers; rest; rest &= rest - 1)
        finishers |= 1U << renamed(renamings, label.renaming, (uint32_t)__builtin_ctz(rest));
    *(uint8_t *)blocks_at(&space->back_moves, target) |= (uint8_t)(HAS_BACK_MOVE | ~finishers);
}

static bool record(void *context, const Successors *successors)
{
    Space *space = context;

    if (successors->source / STATES_PER_MILESTONE == space->milestones.count) {
        uint32_t *milestone = blocks_add(&space->milestones, budget_of(space), space->error);

        if (!milestone)
            return false;
        *milestone = store_count(&space->store);
    }
    space->moves += successors->count;
    for (uint32_t i = 0; i < successors->count; i++) {
        uint32_t target = successors->lookups[i].number;

        if (target == NOT_FOUND)
            target = add_state(space, successors->states + (size_t)i * space->store.width,
                               successors->lookups[i]);
        if (target == NOT_FOUND)
            return false;
        if (!space->for_safety && is_back_move(successors->source, target))
            note_back_move(space, target, successors->labels[i]);
    }
    /* Only whole states count, so that --max-steps stops at the same one on any threads. */
    if (successors->last) {
        budget_of(space)->steps += space->moves;
        space->moves = 0;
    }
    return true;
}

void space_init(Space *space, Model *model, bool for_safety, uint32_t threads, Error *error)
{
    const Budget *budget = model->automaton->budget;
    uint32_t width = model_width(model, for_safety);

    *space = (Space){.model = model,
                     .for_safety = for_safety,
                     .error = error,
                     .store = store_new(width, model->registers + model->processes / 2, budget),
                     .milestones = blocks_new(sizeof(uint32_t), budget),
                     .back_moves = blocks_new(sizeof(uint8_t), budget)};
    space->batch = batch_new(model, &space->store, threads, error);
}

static Result add_first_state(Space *space)
{
    Model *model = space->model;
    Error *error = space->error;
    uint32_t width = space->store.width;
    Part *first = NEW(Part, 3 * (size_t)width), *scratch = first + width;
    const Part *normal = first;
    Normalization how = {0};

    Result result = model_first_state(model, first, width, error);
    if (result == DONE)
        result = normalize(model, first, width, scratch, &normal, &how, error);
    if (result == DONE && add_state(space, normal, NO_LOOKUP) == NOT_FOUND)
        result = HALTED;
    space->first_renaming = how.renaming;
    release(first);
    return result;
}

void space_free(Space *space)
{
    batch_free(space->batch);
    store_free(&space->store);
    blocks_free(&space->milestones);
    blocks_free(&space->back_moves);
    *space = (Space){0};
}

static void set_status(void *context)
{
    const Space *space = context;
    uint32_t count = store_count(&space->store);

    budget_status(budget_of(space),
                  "%s: %" PRIu32 " states, %" PRIu32 " of them to explore, %zu MiB",
                  space->for_safety ? "safety" : "progress", count, count - space->expanded,
                  memory_in_use() >> 20);
}

Result space_explore(Space *space, uint64_t quota)
{
    uint32_t *numbers = NEW(uint32_t, BATCH_STATES);
    Result result = store_count(&space->store) > 0 ? DONE : add_first_state(space);

    while (result == DONE && !space_is_complete(space) && space->expanded < quota) {
        uint32_t end =
            store_count(&space->store) < quota ? store_count(&space->store) : (uint32_t)quota;
        uint32_t count =
            end - space->expanded < BATCH_STATES ? end - space->expanded : BATCH_STATES;
        uint32_t finished;

        model_offer_checkpoint(space->model);
        for (uint32_t i = 0; i < count; i++)
            numbers[i] = space->expanded + i;
        result = batch_visit(space->batch, numbers, count,
                             &(Visitor){record, set_status, space, NULL}, &finished);
        space->expanded += finished;
    }
    release(numbers);
    return result;
}

uint32_t space_near_parent(const Space *space, uint32_t state)
{
    size_t low = 0, high = space->milestones.count;

    assert(state > 0 && high > 0);
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;

        if (*(const uint32_t *)blocks_at(&space->milestones, middle) <= state)
            low = middle;
        else
            high = middle;
    }
    return (uint32_t)low * STATES_PER_MILESTONE;
}
