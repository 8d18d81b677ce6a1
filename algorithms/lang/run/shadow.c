/* Follows orders from step to step. Beside the real run goes its shadow, in which dicts have
 * Python's order and sets have another than ours. Where the two differ visibly, there is a warning.
 *
 * A value that differs from its shadow carries that along, with the origin of the difference. A
 * state has both as its label. A content becomes a list: SHADOWED, itself, and those two. */
#include "algorithms/lang/run/rerun.h"

#include "algorithms/lang/run/containers.h"

#include <assert.h>
#include <string.h>

/* An atom that no program can make. */
#define SHADOWED ((Value)3 << 32)

typedef struct {
    Value real, shadow;
    Value origin; /* a Meeting as an integer; None while only the orders of dicts differ */
} Shadowed;

static Value origin_from(const Watch *watch, Meeting meeting)
{
    return value_small((meeting.place - watch->machine->program->code) << 2 | meeting.dict << 1 |
                       meeting.tie);
}

static Meeting meeting_from(const Watch *watch, Value origin)
{
    int64_t number = value_number(origin);

    return (Meeting){watch->machine->program->code + (number >> 2), (number & 2) != 0,
                     (number & 1) != 0};
}

static Value either(Value origin, Value otherwise)
{
    return origin != VALUE_NONE ? origin : otherwise;
}

static Shadowed open_state(Value state)
{
    Value label = value_label(state);

    if (label == VALUE_NONE)
        return (Shadowed){state, state, VALUE_NONE};
    return (Shadowed){state, value_items(label)[0], value_items(label)[1]};
}

/* The shadow of a content that carries none. Only a register's first can differ from it. */
static Value implied_shadow(const Watch *watch, uint32_t index, Value content)
{
    const Machine *machine = watch->machine;
    const Value *firsts = value_items(watch->shadow_settings) + machine->program->globals.count;

    if (content != automaton_initial(machine->automaton, index))
        return content;
    return machine->automaton->initials ? firsts[1 + index] : firsts[0];
}

static Shadowed open_content(const Watch *watch, uint32_t index, Value content)
{
    if (value_type(content) == TYPE_LIST && value_count(content) == 4 &&
        value_items(content)[0] == SHADOWED)
        return (Shadowed){value_items(content)[1], value_items(content)[2],
                          value_items(content)[3]};
    return (Shadowed){content, implied_shadow(watch, index, content), VALUE_NONE};
}

static Shadowed open_snapshot(Watch *watch, Value snapshot)
{
    Machine *machine = watch->machine;
    size_t count = value_count(snapshot);
    Value *items = buffer_room(machine, &machine->scratch, 2 * count), origin = VALUE_NONE;

    for (uint32_t i = 0; i < count; i++) {
        Shadowed cell = open_content(watch, i, value_items(snapshot)[i]);

        items[i] = cell.real;
        items[count + i] = cell.shadow;
        origin = either(origin, cell.origin);
    }
    return (Shadowed){value_list(machine->heap, items, count),
                      value_list(machine->heap, items + count, count), origin};
}

/* The adversary picks an option, whatever its index. */
static Value same_choice(const Program *program, Shadowed state, Value index)
{
    Value option = value_items(state_pending(program, state.real).content)[value_number(index)];
    Span options = span_of(state_pending(program, state.shadow).content);

    for (size_t i = 0; i < options.count; i++)
        if (values_look_equal(options.items[i], option))
            return value_small((int64_t)i);
    return index;
}

static Shadowed open_input(Watch *watch, const Transition *transition, Shadowed state)
{
    const Program *program = watch->machine->program;
    Value input = transition->input;

    if (transition->kind == STEP_READ)
        return open_content(watch, state_pending(program, state.real).operand, input);
    if (transition->kind == STEP_SNAPSHOT)
        return open_snapshot(watch, input);
    return (Shadowed){input,
                      transition->kind == STEP_CHOOSE ? same_choice(program, state, input) : input,
                      VALUE_NONE};
}

static Value close_state(Watch *watch, Shadowed state)
{
    Machine *machine = watch->machine;
    Pending real = state_pending(machine->program, state.real);
    Value shadow = state_pending(machine->program, state.shadow).content;
    Value *items = copy_to_scratch(machine, span_of(state.real)), label = VALUE_NONE;

    if (real.kind == STEP_UPDATE && shadow != implied_shadow(watch, real.operand, real.content)) {
        Value origin = values_look_equal(shadow, real.content) ? VALUE_NONE : state.origin;

        assert(items[1] == real.content);
        items[1] = value_list(machine->heap, (Value[]){SHADOWED, real.content, shadow, origin}, 4);
    }
    if (state.shadow != state.real)
        label = value_list(machine->heap, (Value[]){state.shadow, state.origin}, 2);
    return value_labelled(machine->heap, TYPE_LIST, items, value_count(state.real), label);
}

/* The last rerun, `shadow`, differs from the real outcome. The latest cause is to blame: an order
 * in this transition, unless the difference would be there without any. */
static Value find_origin(Watch *watch, const Start *start, const Outcome *real,
                         const Outcome *shadow, Value older)
{
    Reordering reordering = watch->tried.reordering;
    Meeting culprits[MOST_MEETINGS];

    if (watch->tried.count == 0)
        return older;

    Outcome sorted =
        rerun(watch, start, (Reordering){.kind = REORDER_AS_PYTHON, .line = UINT32_MAX});
    Difference own = difference_between(watch, &sorted, shadow);
    if (own == DIFFERS_NOWHERE || difference_between(watch, real, &sorted) == DIFFERS_VISIBLY)
        return older;
    rerun(watch, start, reordering);
    return find_culprits(watch, start, &sorted, own, culprits) ? origin_from(watch, culprits[0])
                                                               : older;
}

void take_with_shadow(Watch *watch, Transition *transition, bool starts)
{
    Shadowed state = starts ? (Shadowed){0} : open_state(transition->state);
    Shadowed input = starts ? (Shadowed){0} : open_input(watch, transition, state);
    Start start = {*transition, starts, starts ? VALUE_NONE : watch->shadow_settings};
    Value origin =
        either(state.origin, either(input.origin, starts ? VALUE_NONE : watch->settings_origin));

    start.transition.state = state.shadow;
    start.transition.input = watch_hold(watch, input.shadow);
    transition->input = input.real;

    bool failed = !try_really(watch, transition, starts);
    Outcome real = outcome_on(watch, watch->machine, &start, transition, failed);
    Outcome shadow = rerun(
        watch, &start, (Reordering){.kind = REORDER_AS_PYTHON, .shuffle = watch->shadow_shuffle});
    Difference difference = difference_between(watch, &real, &shadow);

    origin = difference == DIFFERS_NOWHERE ? VALUE_NONE
                                           : find_origin(watch, &start, &real, &shadow, origin);
    if (difference == DIFFERS_VISIBLY && origin != VALUE_NONE)
        notice_dependence(watch, meeting_from(watch, origin));
    if (failed)
        source_abandon(watch->machine->source);

    /* From here on the shadow would take other steps, so it starts afresh. */
    if (difference == DIFFERS_VISIBLY || shadow.cut_short) {
        shadow = real;
        origin = VALUE_NONE;
    }
    if (starts) {
        watch->shadow_settings = shadow.settings;
        watch->settings_origin = origin;
    }
    transition->tags = real.transition.tags > shadow.transition.tags ? real.transition.tags
                                                                     : shadow.transition.tags;
    transition->state =
        close_state(watch, (Shadowed){transition->state, shadow.transition.state, origin});
}
