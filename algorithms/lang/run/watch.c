/* Decides which transitions are run again, and in which orders. */
#include "algorithms/lang/run/watch.h"

#include "algorithms/lang/run/rerun.h"
#include "support/allocate.h"

#include <assert.h>

enum {
    /* Seven shuffles give every order of three elements, and put each of four first and last. */
    MOST_SHUFFLES = 7,

    /* Beyond what `check` can explore, a few shuffles must do, and only so much work. */
    MOST_PROCESSES_IN_FULL = 8,
    FEW_SHUFFLES = 3,
    LEAST_SECOND_WORK = 20000000,
    REAL_WORK_PER_SECOND_WORK = 16,

    /* An endless loop is likely to be one in every order. */
    MOST_WORK_IN_A_FAILURE = MAX_LOCAL_INSTRUCTIONS / 16,
};

static void mark_watch(Heap *heap, const void *owner)
{
    const Watch *watch = owner;

    machine_mark(heap, &watch->second);
    heap_mark(heap, watch->held.items, watch->held.count);
    heap_mark(heap, &watch->shadow_settings, 1);
}

static void open_second_machine(Watch *watch)
{
    Machine *machine = watch->machine;

    assert(machine->source->mistake_count == 0);
    watch->source = *machine->source;
    watch->source.budget = &watch->budget;
    watch->source.error = &watch->error;
    watch->source.recovery = NULL;
    machine_open(&watch->second, machine->program, machine->automaton, &watch->source);
    watch->second.uses_labels = true;
    watch->second.orders = &watch->tried;
    heap_add_roots(machine->heap, &watch->roots, mark_watch, watch);
}

void watch_open(Machine *machine, bool orders)
{
    Watch *watch = machine->watch = NEW(Watch, 1);
    Budget *budget = machine->source->budget;
    uint64_t work = budget->work, most_work = budget->max_work;
    Transition first = {0};

    watch->machine = machine;
    watch->warned = NEW(uint64_t, machine->program->length);
    watch->watches_orders = orders;
    if (orders) {
        open_second_machine(watch);
        overlook_orders_on_warned_lines(watch);
    }

    /* The top level has been paid for. */
    budget->max_work = 0;
    watch_start(machine, &first);
    machine->transition = NULL;
    budget->max_work = most_work;
    budget->work = work;
}

void watch_close(Machine *machine)
{
    Watch *watch = machine->watch;

    if (!watch)
        return;
    heap_remove_roots(&watch->roots);
    machine_close(&watch->second);
    release(watch->tried.items.items);
    release(watch->held.items);
    release(watch->warned);
    release(watch);
    machine->watch = NULL;
}

static uint32_t count_shuffles(const Watch *watch)
{
    size_t largest = watch->noted.largest;

    if (largest == 2)
        return 1;
    if (watch->machine->automaton->processes > MOST_PROCESSES_IN_FULL)
        return FEW_SHUFFLES;
    return largest == 3 ? 5 : MOST_SHUFFLES;
}

/* Python gives its dicts one order, so they alone need only one rerun. */
static void try_python_orders(Watch *watch, const Start *start, const Outcome *real)
{
    Meeting culprits[MOST_MEETINGS];
    bool shuffles = true;

    for (uint32_t shuffle = 1; shuffles && shuffle <= count_shuffles(watch); shuffle++) {
        Outcome other =
            rerun(watch, start, (Reordering){.kind = REORDER_AS_PYTHON, .shuffle = shuffle});
        Difference difference = difference_between(watch, real, &other);

        watch->doubts_orders |= difference != DIFFERS_NOWHERE;
        if (difference == DIFFERS_VISIBLY) {
            for (size_t i = find_culprits(watch, start, real, difference, culprits); i-- > 0;)
                notice_dependence(watch, culprits[i]);
            return;
        }
        shuffles = false;
        for (size_t i = 0; i < watch->tried.count; i++)
            shuffles |= !watch->tried.met[i].dict;
    }
}

/* A dict from an earlier step may have any order, since a state does not say which. */
static void try_any_orders(Watch *watch, const Start *start, const Outcome *real)
{
    for (uint32_t shuffle = 1; !watch->doubts_orders && shuffle <= count_shuffles(watch);
         shuffle++) {
        Outcome other =
            rerun(watch, start, (Reordering){.kind = REORDER_ANYHOW, .shuffle = shuffle});

        watch->doubts_orders = difference_between(watch, real, &other) != DIFFERS_NOWHERE;
    }
}

static bool can_afford_reruns(Watch *watch, bool failed)
{
    const Machine *machine = watch->machine;

    watch->real_work += (uint64_t)machine->used;
    if (failed)
        return machine->used <= MOST_WORK_IN_A_FAILURE;
    return machine->automaton->processes <= MOST_PROCESSES_IN_FULL ||
           watch->second_work <= LEAST_SECOND_WORK + watch->real_work / REAL_WORK_PER_SECOND_WORK;
}

static void take_and_rerun(Watch *watch, Transition *transition, bool starts)
{
    Machine *machine = watch->machine;
    Start start = {*transition, starts, VALUE_NONE};
    bool is_news = false, met_dict = false;

    watch->noted.count = watch->noted.largest = 0;
    machine->orders = &watch->noted;

    bool failed = !try_really(watch, transition, starts);
    for (size_t i = 0; i < watch->noted.count; i++) {
        is_news |= !has_noticed_dependence(watch, watch->noted.met[i].place);
        met_dict |= watch->noted.met[i].dict;
    }
    if (can_afford_reruns(watch, failed) && is_news) {
        Outcome real = outcome_on(watch, machine, &start, transition, failed);

        try_python_orders(watch, &start, &real);
        if (met_dict)
            try_any_orders(watch, &start, &real);
    }
    if (failed)
        source_abandon(machine->source);
}

static void take(Machine *machine, Transition *transition, bool starts)
{
    Watch *watch = machine->watch;

    machine->orders = NULL;
    if (!watch || !watch->watches_orders || machine->driver) {
        (starts ? machine_start : machine_advance)(machine, transition);
        return;
    }
    if (starts)
        transition->input = transition->state = VALUE_NONE;
    if (transition->kind == STEP_UPDATE)
        transition->input = VALUE_NONE;
    watch->held.count = 0;
    watch_hold(watch, transition->state);
    watch_hold(watch, transition->input);
    (watch->shadow_shuffle ? take_with_shadow : take_and_rerun)(watch, transition, starts);
    watch->held.count = 0;
}

void watch_start(Machine *machine, Transition *transition)
{
    take(machine, transition, true);
}

void watch_advance(Machine *machine, Transition *transition)
{
    take(machine, transition, false);
}

bool watch_doubts_orders(const Machine *machine)
{
    return machine->watch && machine->watch->doubts_orders;
}

void watch_doubt_orders(Machine *machine)
{
    if (machine->watch)
        machine->watch->doubts_orders = machine->watch->watches_orders;
}

void watch_follow_orders(Machine *machine, uint32_t shuffle)
{
    assert(watch_doubts_orders(machine));
    machine->watch->shadow_shuffle = shuffle;
}

bool watch_follows_orders(const Machine *machine)
{
    return machine->watch && machine->watch->shadow_shuffle;
}
