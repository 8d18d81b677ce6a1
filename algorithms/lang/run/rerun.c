#include "algorithms/lang/run/rerun.h"

#include "algorithms/lang/run/containers.h"

#include <assert.h>
#include <string.h>

/* Values that take longer to compare count as alike. */
enum { MOST_COMPARED = 1 << 20 };

Value watch_hold(Watch *watch, Value value)
{
    Buffer *held = &watch->held;

    buffer_room(watch->machine, held, held->count + 1)[held->count] = value;
    held->count++;
    return value;
}

typedef struct {
    Machine *machine;
    Transition *transition;
    bool starts;
} Move;

static void make_move(void *context)
{
    const Move *move = context;

    (move->starts ? machine_start : machine_advance)(move->machine, move->transition);
}

bool try_really(Watch *watch, Transition *transition, bool starts)
{
    return source_attempt(watch->machine->source, make_move,
                          &(Move){watch->machine, transition, starts});
}

static Value settings_of(Watch *watch, const Machine *machine)
{
    const Program *program = machine->program;
    size_t first = watch->held.count;

    for (size_t i = 0; i < program->globals.count; i++)
        watch_hold(watch, machine->slots[program->globals.slots[i]]);
    watch_hold(watch, machine->slots[program->initial.slot]);
    for (size_t i = 0; i < machine->declared.count; i++)
        watch_hold(watch, machine->declared.items[i]);
    return value_list(machine->heap, watch->held.items + first, watch->held.count - first);
}

/* The message, and the operands of the last test that could have jumped past the failure. */
static Value tested_by(const Machine *machine, const Instruction *failure)
{
    const Instruction *code = machine->program->code, *test = failure;
    Value tested[3] = {machine->slots[failure->operands[0]], VALUE_NONE, VALUE_NONE};

    while (test > code && !(opcode_traits(test->opcode) & JUMPS))
        test--;
    if (test->opcode == OP_JUMP_COMPARE && code + test->jump == failure + 1) {
        tested[1] = machine->slots[test->operands[0]];
        tested[2] = machine->slots[test->operands[1]];
    }
    return value_list(machine->heap, tested, 3);
}

Outcome outcome_on(Watch *watch, Machine *machine, const Start *start, const Transition *taken,
                   bool failed)
{
    Outcome outcome = {.transition = *taken, .failed = failed ? machine->instruction : NULL};

    if (failed && outcome.failed->opcode == OP_FAIL)
        outcome.tested = watch_hold(watch, tested_by(machine, outcome.failed));
    if (!failed && start->starts)
        outcome.settings = watch_hold(watch, settings_of(watch, machine));
    watch_hold(watch, taken->state);
    watch_hold(watch, taken->result);
    return outcome;
}

/* The user's limits on time and memory hold, but the work is not the candidate's. */
static void prepare_second(Watch *watch, const Start *start, Reordering reordering)
{
    const Program *program = watch->machine->program;
    Machine *second = &watch->second;

    watch->budget = *watch->machine->source->budget;
    watch->budget.max_work = watch->budget.max_steps = 0;
    watch->budget.show_progress = NULL;
    watch->tried.reordering = reordering;
    watch->tried.count = 0;
    watch->tried.tie = NULL;
    memcpy(second->slots, watch->machine->slots, program->slot_count * sizeof(Value));
    for (size_t i = 0; start->settings != VALUE_NONE && i < program->globals.count; i++)
        second->slots[program->globals.slots[i]] = value_items(start->settings)[i];
}

static bool try_second(Watch *watch, bool starts, Transition *transition)
{
    if (sigsetjmp(watch->source.escape, 0) != 0)
        return false;
    (starts ? machine_start : machine_advance)(&watch->second, transition);
    return true;
}

Outcome rerun(Watch *watch, const Start *start, Reordering reordering)
{
    Automaton *automaton = watch->machine->automaton;
    Transition transition = start->transition;
    bool beyond_limits = automaton->beyond_limits;
    uint32_t format = automaton->format;

    prepare_second(watch, start, reordering);

    bool failed = !try_second(watch, start->starts, &transition);
    watch->second.transition = NULL;
    watch->second_work += (uint64_t)watch->second.used;
    automaton->beyond_limits = beyond_limits;
    automaton->format = format;

    Outcome outcome = outcome_on(watch, &watch->second, start, &transition, failed);
    outcome.cut_short = failed && watch->error.kind != ERROR_CANDIDATE;
    return outcome;
}

typedef struct {
    bool in_any_order; /* two lists are alike if one is a permutation of the other */
    int64_t effort;    /* left */
} Likeness;

static bool are_alike(Likeness *likeness, Value a, Value b);

static size_t count_alike(Likeness *likeness, Value container, Value item)
{
    size_t count = 0;

    for (size_t i = 0; i < value_count(container); i++)
        count += are_alike(likeness, value_items(container)[i], item);
    return count;
}

/* Labels do not count, since they hold the order of a dict's keys. */
static bool are_alike(Likeness *likeness, Value a, Value b)
{
    if (--likeness->effort < 0 || a == b)
        return true;
    if (!value_is_container(a) || value_type(a) != value_type(b) ||
        value_count(a) != value_count(b))
        return false;

    Span items = span_of(a);
    size_t i = 0;
    while (i < items.count && are_alike(likeness, items.items[i], value_items(b)[i]))
        i++;
    while (i < items.count && likeness->in_any_order && value_type(a) != TYPE_DICT &&
           likeness->effort >= 0 &&
           count_alike(likeness, a, items.items[i]) == count_alike(likeness, b, items.items[i]))
        i++;
    return i == items.count || likeness->effort < 0;
}

static bool differ(Value a, Value b, bool in_any_order)
{
    return !are_alike(&(Likeness){in_any_order, MOST_COMPARED}, a, b);
}

bool values_look_equal(Value a, Value b)
{
    return a == b || ((value_holds_label(a) || value_holds_label(b)) && !differ(a, b, false));
}

Difference difference_between(const Watch *watch, const Outcome *a, const Outcome *b)
{
    const Transition *left = &a->transition, *right = &b->transition;
    const Program *program = watch->machine->program;
    ProblemKind problem = watch->machine->automaton->interface.problem;
    bool result_is_a_set = problem == PROBLEM_MEMORY || problem == PROBLEM_STABLE_SET;

    if (a->cut_short || b->cut_short)
        return DIFFERS_NOWHERE;
    if (a->failed || b->failed)
        return a->failed != b->failed || differ(a->tested, b->tested, false) ? DIFFERS_VISIBLY
                                                                             : DIFFERS_NOWHERE;

    Pending one = state_pending(program, left->state), other = state_pending(program, right->state);
    if (one.kind != other.kind || one.operand != other.operand || left->ended != right->ended ||
        differ(one.content, other.content, true) ||
        differ(left->result, right->result, result_is_a_set))
        return DIFFERS_VISIBLY;
    return differ(left->state, right->state, false) || differ(a->settings, b->settings, false)
               ? DIFFERS_INSIDE
               : DIFFERS_NOWHERE;
}

static uint32_t line_at(const Watch *watch, const Instruction *place)
{
    return source_line(&watch->source, place->at);
}

/* An order may pass through several places, as when a set fills a dict. Of those without which
 * nothing differs, this is the set that began it, or else the last use of a dict. */
static Meeting link_to_blame(Watch *watch, const Start *start, const Outcome *expected,
                             Difference difference, const Orders *all)
{
    Meeting blamed = all->met[0];

    for (size_t i = 0; i < all->count; i++) {
        Reordering rest = all->reordering;

        rest.sorted = all->met[i].place;

        Outcome outcome = rerun(watch, start, rest);
        if (difference_between(watch, expected, &outcome) >= difference)
            continue;
        blamed = all->met[i];
        if (!blamed.dict)
            break;
    }
    return blamed;
}

size_t find_culprits(Watch *watch, const Start *start, const Outcome *expected,
                     Difference difference, Meeting culprits[MOST_MEETINGS])
{
    const Orders all = watch->tried;
    size_t count = 0;

    assert(difference != DIFFERS_NOWHERE);
    for (size_t i = 0; i < all.count; i++) {
        Reordering part = all.reordering;
        bool guilty = true;

        /* Two views of one dict, as in zip(d.keys(), d.values()), must be reordered together. */
        part.line = line_at(watch, all.met[i].place);
        for (size_t j = 0; j < count; j++)
            guilty &= line_at(watch, culprits[j].place) != part.line;
        for (int trial = 0; trial < 2 && guilty && all.count > 1; trial++) {
            part.place = trial ? all.met[i].place : NULL;

            Outcome outcome = rerun(watch, start, part);
            guilty = difference_between(watch, expected, &outcome) >= difference;
        }
        if (guilty)
            culprits[count++] = all.met[i];
    }
    if (count == 0 && all.count > 0)
        culprits[count++] = link_to_blame(watch, start, expected, difference, &all);
    for (size_t i = 0; i < count; i++)
        culprits[i].tie = all.tie && line_at(watch, all.tie) == line_at(watch, culprits[i].place);
    return count;
}
