#include "adversary/check/state/model.h"

#include "confusion/model/renumber.h"
#include "confusion/problem/ledger.h"
#include "support/allocate.h"

#include <assert.h>
#include <string.h>

enum { MANY_STEPS = 1 << 22, FEW_STEPS_PER_PART = 4 };

/* A fair loop is judged by who steps in it, which a renaming would blur. */
static bool may_rename(const Automaton *automaton, const CheckOptions *options)
{
    const Problem *problem = problem_of(&automaton->interface);

    return automaton->symmetric && problem->treats_all_alike &&
           !interface_restricts_callers(&automaton->interface) &&
           !(problem->fair && (options->progress.runners > 0 || options->whole_table));
}

void model_init(Model *model, Configuration *initial, const CheckOptions *options)
{
    Automaton *automaton = initial->automaton;
    const Problem *problem = problem_of(&automaton->interface);
    unsigned on = ~options->disabled;

    *model = (Model){.automaton = automaton,
                     .registers = automaton->registers,
                     .processes = automaton->processes,
                     .ops = options->ops,
                     .atomic = options->atomic,
                     .fair = problem->fair,
                     .counted = problem->counted,
                     .callable = NEW(OperationSet, automaton->processes),
                     .merges_calls = problem->late_calls_are_stricter,
                     .merges = on & REDUCTION_MERGE,
                     .caches = on & REDUCTION_CACHE,
                     .postpones = (on & REDUCTION_POSTPONE) && (on & REDUCTION_MERGE) &&
                                  automaton->processes <= MOST_POSTPONING,
                     .looks_ahead = on & REDUCTION_LOOKAHEAD,
                     .memories = tuples_new(automaton->registers, automaton->budget),
                     .steps = {.width = KEY_WORDS},
                     .ledgers = {.width = KEY_WORDS},
                     .initial = initial,
                     .scratch = configuration_copy(initial)};
    parts_init(&model->parts, automaton,
               (on & REDUCTION_SYMMETRY) && may_rename(automaton, options));
    for (uint32_t process = 0; process < automaton->processes; process++)
        model->callable[process] = problem_calls(
            automaton, process, (Pending){.kind = STEP_IDLE, .operand = ALL_OPERATIONS});
}

void model_free(Model *model)
{
    release(model->callable);
    parts_free(&model->parts);
    tuples_free(&model->memories);
    map_free(&model->steps);
    map_free(&model->ledgers);
    configuration_free(model->initial);
    configuration_free(model->scratch);
}

bool model_must_step(const Model *model, Part process)
{
    const PartInfo *info = part_info(&model->parts, process);

    return problem_must_step(&model->automaton->interface,
                             (Pending){.kind = info->kind, .operand = info->operand});
}

/* Where the parts are so many that each has few steps, the search soon leaves them behind. A large
 * table of steps is then emptied instead of enlarged. */
static bool may_enlarge_steps(const Model *model)
{
    return model->steps.count < MANY_STEPS ||
           model->steps.count / FEW_STEPS_PER_PART > model->parts.infos.count;
}

size_t model_next_bytes(const Model *model)
{
    return (may_enlarge_steps(model) ? map_next_bytes(&model->steps) : 0) +
           map_next_bytes(&model->ledgers) + parts_next_bytes(&model->parts);
}

Result model_first_state(Model *model, Part *state, uint32_t width, Error *error)
{
    Heap *heap = model->automaton->heap;

    for (uint32_t i = 0; i < width; i++) {
        bool of_process = i >= model->registers && i < model_width(model, false);
        Value value = of_process             ? model->initial->processes[i - model->registers].state
                      : i < model->registers ? model->initial->memory[i]
                                             : ledger_initial(model->initial, model->atomic);

        /* So far each process holds only tags of its own. */
        renumber_values(heap, &value, 1);
        state[i] = part_of(&model->parts, value, of_process ? PART_PROCESS : PART_DATA, 0, error);
        if (state[i] == NO_PART)
            return HALTED;
    }
    return DONE;
}

Result model_memory(Model *model, const Part *state, uint32_t *memory, Error *error)
{
    *memory = tuples_find(&model->memories, state);
    if (*memory == NOT_FOUND && error)
        *memory = tuples_add(&model->memories, state, model->automaton->budget, error);
    return *memory != NOT_FOUND ? DONE : error ? HALTED : MISSED;
}

uint32_t model_greatest_stamp(const Model *model, const Action *action, StampKind kind)
{
    uint32_t process = action->step.process, series = series_of(&model->parts.items, process, kind);
    uint64_t mask = part_mask(&model->parts, action->before, series);

    for (uint32_t i = 0; i < action->width; i++)
        if (i != model->registers + process)
            mask |= part_mask(&model->parts, action->state[i], series);
    return mask ? MOST_LIVE_STAMPS - (uint32_t)__builtin_clzll(mask) : 0;
}

static Value input_value(Model *model, uint32_t process, StepKind kind, uint32_t input)
{
    Value *memory = model->scratch->memory;

    if (kind == STEP_READ)
        memory[0] = part_value(&model->parts, input);
    for (uint32_t i = 0; kind == STEP_SNAPSHOT && i < model->registers; i++)
        memory[i] = part_value(&model->parts, tuples_at(&model->memories, input)[i]);
    return automaton_input(model->automaton, process, kind, kind == STEP_READ ? 0 : input, memory,
                           (uint64_t)input - 1);
}

/* The tags that a transition made and kept, in order. */
typedef struct {
    Value last_old, kept[MOST_LIVE_STAMPS + 1];
    size_t count;
} NewTags;

static bool is_new_tag(const NewTags *tags, Value atom)
{
    return stamp_same_series(atom, tags->last_old) && atom > tags->last_old;
}

static void note_new_tag(void *context, Value atom)
{
    NewTags *tags = context;
    size_t at = value_position(tags->kept, tags->count, 1, atom);

    if (!is_new_tag(tags, atom) || tags->count > MOST_LIVE_STAMPS ||
        (at < tags->count && tags->kept[at] == atom))
        return;
    memmove(tags->kept + at + 1, tags->kept + at, (tags->count++ - at) * sizeof atom);
    tags->kept[at] = atom;
}

static Value rank_new_tag(void *context, Value atom)
{
    const NewTags *tags = context;

    return is_new_tag(tags, atom)
               ? tags->last_old + 1 + value_position(tags->kept, tags->count, 1, atom)
               : atom;
}

/* Tags that were made and dropped must not count against the limit. */
static void pack_new_tags(Heap *heap, Value outputs[2], Value last_old)
{
    NewTags tags = {.last_old = last_old};

    values_visit(heap, outputs, 2, note_new_tag, &tags);
    if (tags.count <= MOST_LIVE_STAMPS)
        values_map(heap, outputs, 2, rank_new_tag, &tags);
}

/* Takes the update that the process is about to take, and describes the process by what that does.
 * Leaves `part` alone if the step makes a tag or fails: it will do so again in its turn. */
static bool work_out_lookahead(Model *model, uint32_t process, Part *part, Error *error)
{
    Automaton *automaton = model->automaton;
    PartInfo info = *part_info(&model->parts, *part);
    Transition transition = {.process = process,
                             .kind = STEP_UPDATE,
                             .state = part_value(&model->parts, *part),
                             .tags = MOST_LIVE_STAMPS};

    if (!automaton->ops->advance(automaton, &transition, error))
        return error->kind == ERROR_CANDIDATE;
    if (transition.tags > MOST_LIVE_STAMPS)
        return true;

    Value fields[AHEAD_FIELDS] = {[AHEAD_REGISTER] = value_small(info.operand),
                                  [AHEAD_CONTENT] = part_value(&model->parts, info.content),
                                  [AHEAD_STATE] = transition.state,
                                  [AHEAD_ENDS] = value_small(transition.ended),
                                  [AHEAD_RESULT] =
                                      transition.ended ? transition.result : VALUE_NONE};
    *part = part_of(&model->parts, value_list(automaton->heap, fields, AHEAD_FIELDS),
                    PART_LOOKAHEAD, info.begun, error);
    return *part != NO_PART;
}

static void keep_far(Model *model, const uint32_t key[KEY_WORDS], Part after, Part result)
{
    WordMap *steps = &model->steps;

    if (map_is_full(steps) && !may_enlarge_steps(model))
        map_clear(steps);
    map_add(steps, key, after, result);
}

static bool look_ahead(Model *model, uint32_t process, Part *part, Error *error)
{
    const uint32_t key[KEY_WORDS] = {key_head(process, STEP_IDLE), *part, 0};
    const uint32_t *known = map_find(&model->steps, key, KEY_WORDS);

    if (known)
        *part = known[0];
    else if (!work_out_lookahead(model, process, part, error))
        return false;
    else if (model->caches)
        keep_far(model, key, *part, 0);
    return true;
}

static bool take_transition(Model *model, const Action *action, Transition *transition,
                            Error *error)
{
    PartSort sort = part_info(&model->parts, action->before)->sort;
    Value value = part_value(&model->parts, action->before);

    if (sort == PART_PROCESS) {
        transition->input =
            input_value(model, transition->process, transition->kind, action->input);
        transition->state = value;
        return model->automaton->ops->advance(model->automaton, transition, error);
    }
    assert(sort == PART_LOOKAHEAD && action->step.kind == STEP_UPDATE);
    transition->state = value_items(value)[AHEAD_STATE];
    transition->ended = value_number(value_items(value)[AHEAD_ENDS]) != 0;
    transition->result = value_items(value)[AHEAD_RESULT];
    return true;
}

/* `tags` is the process's greatest tag before the step, and then after it. */
static bool work_out_step(Model *model, Action *action, uint64_t *tags, Error *error)
{
    Step step = action->step;
    Parts *parts = &model->parts;
    Transition transition = {.process = step.process, .kind = (StepKind)step.kind, .tags = *tags};
    uint32_t begun = part_info(parts, action->before)->begun + model_counts(model, step);

    assert(begun <= model->ops);
    if (!take_transition(model, action, &transition, error))
        return false;
    Value outputs[2] = {transition.state, transition.ended ? transition.result : VALUE_NONE};
    if (transition.tags > *tags + 1)
        pack_new_tags(model->automaton->heap, outputs, value_stamp(step.process, STAMP_TAG, *tags));
    *tags = transition.tags;

    action->after = part_of(parts, outputs[0], PART_PROCESS, begun, error);
    action->result = transition.ended ? part_of(parts, outputs[1], PART_DATA, 0, error) : NO_PART;
    if (action->after == NO_PART || (transition.ended && action->result == NO_PART))
        return false;
    return !model->looks_ahead || part_info(parts, action->after)->kind != STEP_UPDATE ||
           look_ahead(model, step.process, &action->after, error);
}

static void keep_step(Model *model, const Action *action, Part after, Part result)
{
    Step step = action->step;
    PartInfo *info = part_info(&model->parts, action->before);
    NearStep *near = info->near;

    if (may_be_near(step) && near->after == NO_PART)
        info->stepper = step.process;
    while (near < info->near + NEAR_STEPS && near->after != NO_PART)
        near++;
    if (may_be_near(step) && near < info->near + NEAR_STEPS && info->stepper == step.process &&
        result == NO_PART) {
        near->input = action->input;
        publish(&near->after, after);
        return;
    }
    if (!info->has_far_steps)
        __atomic_store_n(&info->has_far_steps, true, __ATOMIC_RELAXED);
    keep_far(model, (uint32_t[]){key_head(step.process, step.kind), action->before, action->input},
             after, result);
}

Result model_step_slowly(Model *model, Action *action, bool makes_tags, Error *error)
{
    if (!error && !makes_tags)
        return MISSED;
    uint32_t tags =
        model->automaton->uses_tags ? model_greatest_stamp(model, action, STAMP_TAG) : 0;
    uint32_t head = key_head(action->step.process, action->step.kind);
    const uint32_t tagged_key[KEY_WORDS] = {head + 1 + tags, action->before, action->input};
    const uint32_t *known = makes_tags ? map_find(&model->steps, tagged_key, KEY_WORDS) : NULL;
    uint64_t tags_after = tags;

    if (known) {
        action->after = known[0];
        action->result = known[1];
        return DONE;
    }
    if (!error)
        return MISSED;
    if (!work_out_step(model, action, &tags_after, error))
        return HALTED;
    if (!model->caches)
        return DONE;
    if (!makes_tags)
        keep_step(model, action, tags_after > tags ? MAKES_TAGS : action->after, action->result);
    if (makes_tags || tags_after > tags)
        keep_far(model, tagged_key, action->after, action->result);
    return DONE;
}

static bool next_ledger(Model *model, Value *ledger, uint32_t process, uint32_t event,
                        uint32_t operand, Error *error)
{
    StepKind ended = STEP_IDLE;

    switch (event) {
    case LEDGER_FORGET:
        *ledger = ledger_forget(model->automaton->heap, *ledger,
                                value_stamp(process, STAMP_WRITE, operand));
        return true;
    case LEDGER_END:
        if (!ledger_end(model->scratch, ledger, process, part_value(&model->parts, operand), &ended,
                        error))
            return false;
        model->completed |= 1U << (ended - STEP_CALL);
        return true;
    default:
        return ledger_begin(model->scratch, ledger, process, (StepKind)event,
                            input_value(model, process, (StepKind)event, operand), error);
    }
}

Result model_record(Model *model, Part *ledger, uint32_t process, uint32_t event, uint32_t operand,
                    Error *error)
{
    const uint32_t key[KEY_WORDS] = {key_head(process, event), *ledger, operand};
    const uint32_t *known = map_find(&model->ledgers, key, KEY_WORDS);

    if (known)
        *ledger = known[0];
    if (known || !error)
        return known ? DONE : MISSED;

    Value next = part_value(&model->parts, *ledger);
    if (!next_ledger(model, &next, process, event, operand, error))
        return HALTED;
    if (next == VALUE_UNSET)
        return AT_FAULT;
    *ledger = part_of(&model->parts, next, PART_DATA, 0, error);
    if (*ledger == NO_PART)
        return HALTED;
    map_add(&model->ledgers, key, *ledger, 0);
    return DONE;
}
