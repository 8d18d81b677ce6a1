#include "adversary/check/search/expand.h"

#include "adversary/check/state/normal.h"
#include "support/allocate.h"

#include <assert.h>

/* The most steps that one process takes in a move. */
enum { MOST_MERGED_STEPS = 4, MOST_POSTPONED_STEPS = 32 };

/* Choices within one move multiply; past this many ways, a stored state is cheaper. */
enum { MOST_WAYS = 64 };

/* In the tree of one process, after it calls one operation. */
enum { MOST_PATH_STEPS = MOST_WAYS * MOST_POSTPONED_STEPS };

/* The states that an expander has room for. */
enum { ROOM_NEXT, ROOM_SCRATCH, ROOM_MORE_SCRATCH, ROOMS };

/* Rooms of different threads must not share a cache line. */
enum { PADDING_WORDS = 32 };

static size_t most_steps(const Model *model)
{
    size_t trees = (size_t)model->processes * model->automaton->interface.operation_count;

    return model->postpones ? MOST_PATH_STEPS * trees + 1 : MOST_MERGED_STEPS;
}

Expander expander_new(Model *model, uint32_t width, Taker *take, void *context, Error *error)
{
    size_t most = most_steps(model);

    return (Expander){model,
                      width,
                      error,
                      take,
                      context,
                      .steps = allocate_raw(most * sizeof(PathStep)),
                      .updates = allocate_raw(most * sizeof(void *)),
                      .reads = allocate_raw(most * sizeof(void *)),
                      .affected = allocate_raw(most * sizeof(void *)),
                      .room = NEW(Part, (size_t)ROOMS * width + PADDING_WORDS)};
}

void expander_free(Expander *expander)
{
    release(expander->steps);
    release((void *)expander->updates);
    release((void *)expander->reads);
    release((void *)expander->affected);
    release(expander->room);
}

static Part *room(const Expander *expander, uint32_t index)
{
    return expander->room + (size_t)index * expander->width;
}

static uint8_t process_bit(uint32_t process)
{
    return (uint8_t)(process < MOST_POSTPONING ? 1U << process : 0);
}

static bool may_finish(const Expander *expander, uint32_t process)
{
    return !(expander->restriction.no_finish & process_bit(process));
}

static Result record_invocation(const Expander *expander, Part *ledger, const Action *action)
{
    if (*ledger == NO_PART || !step_is_invocation(action->step))
        return DONE;
    return model_record(expander->model, ledger, action->step.process, action->step.kind,
                        action->input, expander->error);
}

/* Completes the state in ROOM_NEXT with its ledger, and hands it over. */
static inline Result hand_over(Expander *expander, Part ledger, Label label)
{
    Model *model = expander->model;
    uint32_t width = expander->width;
    Part *next = room(expander, ROOM_NEXT);
    const Part *normal;
    Result result = DONE;
    Normalization how;

    if (ledger != NO_PART && label.ends)
        result = model_record(model, &ledger, label.process, LEDGER_END,
                              expander->last->action.result, expander->error);
    if (result != DONE)
        return result;
    if (ledger != NO_PART)
        next[width - 1] = ledger;

    /* An operation that changes nothing leads nowhere new, and only a fair loop could need it. */
    if (label.ends && !model->fair && !label.readers && same_words(next, expander->source, width))
        return DONE;

    result =
        normalize(model, next, width, room(expander, ROOM_SCRATCH), &normal, &how, expander->error);
    label.renaming = how.renaming;
    label.finishers |= how.shrunk;
    if (result != DONE || label.finishers & expander->restriction.no_finish)
        return result;
    return expander->take(expander, normal, label) ? DONE : HALTED;
}

/* Hands over the move as it stands, and then with every choice of more affected reads from `from`
 * on, at most one of each process. */
static Result add_readers(Expander *expander, uint32_t from, Part ledger, Label label)
{
    Result result = hand_over(expander, ledger, label);

    for (uint32_t i = from; result == DONE && i < expander->affected_count; i++) {
        const PathStep *read = expander->affected[i];
        uint32_t process = read->action.step.process, place = expander->model->registers + process;
        Part next_ledger = ledger;
        Label next = label;

        if (label.readers & process_bit(process))
            continue;
        next.readers |= process_bit(process);
        if (step_is_invocation(read->first->action.step))
            next.finishers |= process_bit(process);
        expander->readers[expander->reader_count++] = read;
        room(expander, ROOM_NEXT)[place] = read->action.after;
        result = record_invocation(expander, &next_ledger, &read->first->action);
        if (result == DONE)
            result = add_readers(expander, i + 1, next_ledger, next);
        if (result != DONE)
            break;
        room(expander, ROOM_NEXT)[place] = expander->source[place];
        expander->reader_count--;
    }
    return result;
}

static Part content_of(const Expander *expander, const PathStep *update)
{
    return part_info(&expander->model->parts, update->action.before)->content;
}

/* The moves that end with this step, with the reads that are listed as affected. */
static Result make_moves(Expander *expander, const PathStep *last)
{
    Step step = last->action.step;
    Part *next = room(expander, ROOM_NEXT);
    Label label = {.process = step.process, .ends = step.ends};

    if (step.ends || step_is_invocation(last->first->action.step))
        label.finishers = process_bit(step.process);
    copy_words(next, expander->source, expander->width);
    next[expander->model->registers + step.process] = last->action.after;
    if (step.kind == STEP_UPDATE)
        next[step.operand] = content_of(expander, last);
    expander->last = last;
    return add_readers(expander, 0, last->ledger, label);
}

static bool may_affect(const Expander *expander, const PathStep *update, const PathStep *read)
{
    Step writing = update->action.step, reading = read->action.step;

    return reading.process != writing.process &&
           (reading.kind == STEP_SNAPSHOT || reading.operand == writing.operand) &&
           content_of(expander, update) != expander->source[writing.operand];
}

/* Numbers the memory after the update. It takes the least renaming, so that fewer snapshots have to
 * be worked out; but not where a step may depend on the tags in the rest of the state. */
static Result find_next_memory(Expander *expander, PathStep *update)
{
    Model *model = expander->model;
    Part *memory = room(expander, ROOM_SCRATCH);

    copy_words(memory, expander->source, expander->width);
    memory[update->action.step.operand] = content_of(expander, update);
    update->renaming = model->automaton->uses_tags || !model->parts.images
                           ? 0
                           : normalize_registers(model, memory, memory);
    return model_memory(model, memory, &update->memory, expander->error);
}

/* Sets `later` to the read as it would be after the update. Returns what it must lead to, to be
 * unaffected. */
static inline Part put_after(const Expander *expander, const PathStep *update, const PathStep *read,
                             Action *later)
{
    const Parts *parts = &expander->model->parts;

    *later = read->action;
    if (later->step.kind == STEP_READ) {
        later->input = content_of(expander, update);
        return read->action.after;
    }
    later->input = update->memory;
    later->step.process =
        (uint16_t)renamed(&parts->renamings, update->renaming, later->step.process);
    later->before = part_image(parts, later->before, update->renaming);
    return part_image(parts, read->action.after, update->renaming);
}

/* Numbers the memories that find_affected needs, and fetches what it will look up. */
static Result prepare_update(Expander *expander, PathStep *update)
{
    Result result = DONE;
    Action later;

    update->memory = NOT_FOUND;
    for (uint32_t i = 0; i < expander->read_count; i++) {
        const PathStep *read = expander->reads[i];

        if (!may_affect(expander, update, read))
            continue;
        if (read->action.step.kind == STEP_SNAPSHOT && update->memory == NOT_FOUND)
            result = find_next_memory(expander, update);
        if (result != DONE)
            break;
        put_after(expander, update, read, &later);
        model_prefetch(expander->model, later.step, later.before, later.input);
    }
    return result;
}

/* A read that would fail after the update is affected. The search comes to that failure later. */
static Result find_affected(Expander *expander, const PathStep *update)
{
    expander->affected_count = 0;
    for (uint32_t i = 0; i < expander->read_count; i++) {
        const PathStep *read = expander->reads[i];
        Action later;

        if (!may_affect(expander, update, read))
            continue;
        Part unaffected = put_after(expander, update, read, &later);
        Result result = model_step(expander->model, &later, expander->error);
        if (result == MISSED || (result != DONE && expander->error->kind != ERROR_CANDIDATE))
            return result;
        if (result != DONE || later.after != unaffected || later.result != NO_PART)
            expander->affected[expander->affected_count++] = read;
    }
    return DONE;
}

static Result make_updates(Expander *expander)
{
    Result result = DONE;

    for (uint32_t i = 0; result == DONE && i < expander->update_count; i++)
        result = prepare_update(expander, expander->updates[i]);
    for (uint32_t i = 0; result == DONE && i < expander->update_count; i++) {
        result = find_affected(expander, expander->updates[i]);
        if (result == DONE)
            result = make_moves(expander, expander->updates[i]);
    }
    return result;
}

/* Whether the path goes on. `ways` is the product of the numbers of options along it. */
static bool is_local(const Model *model, const PathStep *last, uint64_t ways)
{
    Step step = last->action.step;

    if (!model->merges || step.ends || step.kind == STEP_UPDATE || ways > MOST_WAYS ||
        (step_is_invocation(step) && !model->merges_calls))
        return false;
    if (!model->postpones)
        return (step_is_invocation(step) || step.kind == STEP_CHOOSE) &&
               last->length < MOST_MERGED_STEPS;

    /* A process that spins on the memory ends its path as soon as it has come round. */
    for (const PathStep *earlier = last; earlier; earlier = earlier->previous)
        if (earlier->action.before == last->action.after)
            return false;
    return last->length < MOST_POSTPONED_STEPS;
}

static Result find_input(Expander *expander, Action *action)
{
    Model *model = expander->model;
    Result result = DONE;

    action->input = action->step.operand;
    if (action->step.kind == STEP_READ) {
        action->input = expander->source[action->step.operand];
    } else if (action->step.kind == STEP_SNAPSHOT) {
        if (expander->memory == NOT_FOUND)
            result = model_memory(model, expander->source, &expander->memory, expander->error);
        action->input = expander->memory;
    } else if (action->step.kind == STEP_UPDATE) {
        action->input = 0;
    } else if (step_is_invocation(action->step) &&
               model->automaton->interface.operations[step_operation(action->step)].new_argument) {
        action->input = model_greatest_stamp(model, action, STAMP_WRITE) + 1;
    }
    return result;
}

static Result take_step(Expander *expander, Step step, const PathStep *previous, PathStep *next)
{
    Model *model = expander->model;
    Action *action = &next->action;
    bool has_ledger = expander->width == model_width(model, true);

    action->step = step;
    action->before =
        previous ? previous->action.after : expander->source[model->registers + step.process];
    action->width = expander->width;
    action->state = expander->source;
    next->previous = previous;
    next->first = previous ? previous->first : next;
    next->length = previous ? previous->length + 1 : 1;
    next->ledger = previous     ? previous->ledger
                   : has_ledger ? expander->source[expander->width - 1]
                                : NO_PART;
    expander->last = next;

    Result result = find_input(expander, action);
    if (result == DONE)
        result = model_step(model, action, expander->error);
    if (result != DONE)
        return result;
    action->step.ends = action->result != NO_PART;
    return record_invocation(expander, &next->ledger, action);
}

static Result try_steps(Expander *expander, uint32_t process, const PathStep *previous,
                        uint64_t ways);

static Result try_step(Expander *expander, Step step, const PathStep *previous, uint64_t ways)
{
    bool postpones = expander->model->postpones;
    PathStep *next = &expander->steps[expander->step_count];

    assert(expander->step_count < most_steps(expander->model));
    Result result = take_step(expander, step, previous, next);
    if (result != DONE || (next->action.step.ends && !may_finish(expander, step.process)))
        return result;
    if (postpones && step.kind == STEP_UPDATE) {
        expander->step_count++;
        expander->updates[expander->update_count++] = next;
        return DONE;
    }
    if (!is_local(expander->model, next, ways))
        return make_moves(expander, next);

    if (step.kind == STEP_READ || step.kind == STEP_SNAPSHOT)
        expander->reads[expander->read_count++] = next;
    expander->step_count++;
    result = try_steps(expander, step.process, next, ways);
    expander->step_count -= !postpones;
    return result;
}

static Result try_options(Expander *expander, Step step, uint32_t count, const PathStep *previous,
                          uint64_t ways)
{
    Result result = DONE;

    for (; result == DONE && step.operand < count; step.operand++)
        result = try_step(expander, step, previous, ways * count);
    return result;
}

static Result try_calls(Expander *expander, uint32_t process, OperationSet calls)
{
    const Interface *interface = &expander->model->automaton->interface;
    Result result = DONE;

    for (; calls; calls &= calls - 1) {
        uint32_t operation = (uint32_t)__builtin_ctz(calls);
        bool has_fields = signature_fields(&interface->operations[operation]) > 0;
        uint32_t count = has_fields ? call_count(interface, operation) : 1;

        for (uint32_t way = 0; result == DONE && way < count; way++)
            result = try_step(expander,
                              step_call(process, operation,
                                        has_fields ? call_operand(interface, operation, way) : 0),
                              NULL, count);
    }
    return result;
}

static Result try_steps(Expander *expander, uint32_t process, const PathStep *previous,
                        uint64_t ways)
{
    const Model *model = expander->model;
    Part part = previous ? previous->action.after : expander->source[model->registers + process];
    const PartInfo *pending = part_info(&model->parts, part);
    Step step = {(uint16_t)process, pending->kind, false, 0};

    if (pending->kind == STEP_CHOOSE)
        return try_options(expander, step, pending->operand, previous, ways);
    if (pending->kind != STEP_IDLE) {
        step.operand = pending->kind == STEP_SNAPSHOT ? 0 : pending->operand;
        return try_step(expander, step, previous, ways);
    }
    assert(!previous); /* The end of an operation is the end of a path. */
    return may_finish(expander, process)
               ? try_calls(expander, process,
                           model_calls(model, process, pending->operand, pending->begun))
               : DONE;
}

Result expand(Expander *expander, const Part *state, Restriction restriction)
{
    Result result = DONE;

    expander->source = state;
    expander->restriction = restriction;
    expander->memory = NOT_FOUND;
    expander->step_count = expander->update_count = expander->read_count = 0;
    expander->affected_count = expander->reader_count = 0;
    for (uint32_t process = 0; result == DONE && process < expander->model->processes; process++)
        if (!(restriction.no_step & process_bit(process)))
            result = try_steps(expander, process, NULL, 1);
    return result == DONE ? make_updates(expander) : result;
}

static void prefetch_steps(const Model *model, const Part *state)
{
    uint32_t memory = NOT_FOUND;

    for (uint32_t process = 0; process < model->processes; process++) {
        Part part = state[model->registers + process];
        const PartInfo *pending = part_info(&model->parts, part);
        Step step = {(uint16_t)process, pending->kind, false, 0};

        if (pending->kind == STEP_SNAPSHOT && memory == NOT_FOUND)
            memory = tuples_find(&model->memories, state);
        if (pending->kind == STEP_SNAPSHOT || pending->kind == STEP_READ)
            model_prefetch(model, step, part,
                           pending->kind == STEP_READ ? state[pending->operand] : memory);
    }
}

void expand_prefetch(const Model *model, const Part *states, uint32_t width, uint32_t count)
{
    for (uint32_t process = 0; count > 2 && process < model->processes; process++) {
        Part part = states[2 * width + model->registers + process];

        __builtin_prefetch(part_info(&model->parts, part));
        __builtin_prefetch(&part_info(&model->parts, part)->near[NEAR_STEPS - 1]);
        __builtin_prefetch(&model->parts.summaries[part]);
    }
    if (count > 1)
        prefetch_steps(model, states + width);
}

static void add_path(const PathStep *last, Schedule *schedule)
{
    if (last->previous)
        add_path(last->previous, schedule);
    schedule_add(schedule, last->action.step);
}

void expander_add_steps(const Expander *expander, Schedule *schedule)
{
    for (uint32_t i = 0; i < expander->reader_count; i++)
        add_path(expander->readers[i], schedule);
    add_path(expander->last, schedule);
}
