#include "confusion/referee/linearize.h"

#include "algorithms/value/vector.h"
#include "support/allocate.h"
#include "support/random.h"

#include <assert.h>

/* A node is a list: the object's state, what the last call returned if it has been applied, and for
 * each process the index of its first call that has not been, or the number of all calls. */
enum { STATE, ANSWER, HEADS };

enum {
    MOST_WORDS = 1 << 24,  /* in all nodes, besides a few nodes for each call: 128 MiB */
    WORDS_PER_OBJECT = 12, /* of a node's header, and its place in the table */
    NODES_PER_CALL = 4,
    EASY_NODES = 1 << 12, /* a search that stays below this does not look for absorbed calls */
    SPARE_STATES = 16,
};

/* A hash table from values to values. VALUE_NONE is no key. */
typedef struct {
    Value *keys, *images;
    size_t slots, count;
} ValueMap;

static Value *map_find(ValueMap *map, Value key)
{
    if (2 * (map->count + 1) > map->slots) {
        ValueMap old = *map;

        *map = (ValueMap){.slots = old.slots ? 2 * old.slots : 64};
        map->keys = NEW(Value, map->slots);
        map->images = NEW(Value, map->slots);
        for (size_t i = 0; i < old.slots; i++)
            if (old.keys[i] != VALUE_NONE)
                *map_find(map, old.keys[i]) = old.images[i];
        release(old.keys);
        release(old.images);
    }
    size_t slot = scramble(key) & (map->slots - 1);
    while (map->keys[slot] != VALUE_NONE && map->keys[slot] != key)
        slot = (slot + 1) & (map->slots - 1);
    map->count += map->keys[slot] == VALUE_NONE;
    map->keys[slot] = key;
    return &map->images[slot];
}

/* The heap is paused throughout, so nothing here needs a root. */
typedef struct {
    const Calls *calls;
    Automaton *automaton;
    const Call *last;  /* the call that ends last; it may return anything */
    size_t *successor; /* of each call among its process's */
    size_t *kind;      /* of each call: the first call that does the same. NULL until needed */
    size_t kind_count;
    bool endless; /* the object has too many states to tell which calls are absorbed */
    ValueMap seen, absorbed;
    ValueVector stack, answers;
    Value *fields; /* of a node in the making */
    Error *error;
} Linearizer;

static bool apply(Linearizer *search, const Call *call, Value state, Transition *applied)
{
    *applied = (Transition){.process = call->invocation.process,
                            .kind = (StepKind)call->invocation.kind,
                            .input = call->argument,
                            .state = state};
    return search->automaton->ops->specification_apply(search->automaton, applied, search->error);
}

static bool do_the_same(const Calls *calls, const Call *a, const Call *b)
{
    return a->invocation.kind == b->invocation.kind && a->argument == b->argument &&
           (a->invocation.process == b->invocation.process ||
            call_signature(calls, a)->same_for_all);
}

/* Whether an order that takes `later` now can be made one that takes `sooner` now, by letting the
 * two change places. Both may be taken now. */
static bool stands_for(const Linearizer *search, const Call *sooner, const Call *later)
{
    bool has_result = call_signature(search->calls, sooner)->has_result;

    if (!do_the_same(search->calls, sooner, later) || sooner->last > later->last ||
        (sooner->last == later->last && sooner >= later))
        return false;
    return !has_result || sooner->last == NEVER_ENDS ||
           (later->last != NEVER_ENDS && later != search->last && sooner->result == later->result);
}

static void find_kinds(Linearizer *search)
{
    const Calls *calls = search->calls;
    size_t *firsts = NEW(size_t, calls->count);

    search->kind = NEW(size_t, calls->count);
    for (size_t i = 0; i < calls->count; i++) {
        size_t k = 0;

        while (k < search->kind_count &&
               !do_the_same(calls, &calls->items[firsts[k]], &calls->items[i]))
            k++;
        if (k == search->kind_count)
            firsts[search->kind_count++] = i;
        search->kind[i] = firsts[k];
    }
    release(firsts);
}

/* The set of the kinds of calls that change some state that can follow this one. The others are
 * absorbed, as a small write to a max register is. VALUE_NONE if it cannot be told. */
static Value changing_calls(Linearizer *search, Value start)
{
    ValueVector states = {0}, changing = {0};

    vector_add(&states, start);
    for (size_t at = 0; at < states.count && !search->endless; at++) {
        for (size_t i = 0; i < search->calls->count && !search->endless; i++) {
            Transition applied;
            size_t known = 0;

            if (search->kind[i] != i)
                continue;
            search->endless =
                !apply(search, &search->calls->items[i], states.items[at], &applied) ||
                states.count > search->kind_count + SPARE_STATES;
            if (applied.state != states.items[at])
                vector_add(&changing, value_small((int64_t)i));
            while (known < states.count && states.items[known] != applied.state)
                known++;
            if (known == states.count)
                vector_add(&states, applied.state);
        }
    }
    Value set = vector_take_set(search->automaton->heap, &changing);
    release(states.items);
    return search->endless ? VALUE_NONE : set;
}

/* Such a call leaves no trace wherever it is taken, so it may as well be taken now. */
static bool is_absorbed(Linearizer *search, const Call *call, Value state)
{
    if (search->seen.count < EASY_NODES || search->endless || call == search->last)
        return false;
    if (!search->kind)
        find_kinds(search);
    Value *changing = map_find(&search->absorbed, value_list(search->automaton->heap, &state, 1));
    if (*changing == VALUE_NONE)
        *changing = changing_calls(search, state);
    return *changing != VALUE_NONE &&
           !set_contains(*changing,
                         value_small((int64_t)search->kind[call - search->calls->items]));
}

static void push(Linearizer *search)
{
    Value node =
        value_list(search->automaton->heap, search->fields, HEADS + search->automaton->processes);
    size_t known = search->seen.count;

    map_find(&search->seen, node);
    if (search->seen.count > known)
        vector_add(&search->stack, node);
}

static void push_after(Linearizer *search, Value node, const Call *call, const Transition *applied)
{
    for (uint32_t i = 0; i < value_count(node); i++)
        search->fields[i] = value_items(node)[i];
    search->fields[STATE] = applied->state;
    if (call == search->last)
        search->fields[ANSWER] = applied->result;
    search->fields[HEADS + call->invocation.process] =
        value_small((int64_t)search->successor[call - search->calls->items]);
    push(search);
}

/* The calls that no other must precede, with those that end last first. There are none once all
 * that end have been taken. */
static size_t find_ready(const Linearizer *search, Value node, const Call **ready)
{
    size_t deadline = NEVER_ENDS, count = 0;

    for (int pass = 0; pass < 2 && (pass == 0 || deadline != NEVER_ENDS); pass++) {
        for (uint32_t i = HEADS; i < value_count(node); i++) {
            size_t head = (size_t)value_number(value_items(node)[i]), at = count;

            if (head == search->calls->count)
                continue;
            const Call *call = &search->calls->items[head];
            deadline = call->last < deadline ? call->last : deadline;
            if (pass == 0 || call->first > deadline)
                continue;
            for (count++; at > 0 && ready[at - 1]->last < call->last; at--)
                ready[at] = ready[at - 1];
            ready[at] = call;
        }
    }
    return count;
}

static bool expand(Linearizer *search, Value node, const Call **ready, size_t count)
{
    Value state = value_items(node)[STATE];
    Transition *applied = NEW(Transition, count);
    bool *useful = NEW(bool, count), failed = false;
    size_t only = count;

    for (size_t i = 0; i < count && only == count && !failed; i++) {
        const Call *call = ready[i];
        bool stood_for = false;

        for (size_t k = 0; k < count && !stood_for; k++)
            stood_for = stands_for(search, ready[k], call);
        failed = !stood_for && !apply(search, call, state, &applied[i]);
        if (stood_for || failed)
            continue;
        if (call->last == NEVER_ENDS)
            useful[i] = applied[i].state != state;
        else
            useful[i] = call == search->last ||
                        automaton_same_result(search->automaton, applied[i].result, call->result);
        if (applied[i].state == state && (useful[i] || call->last == NEVER_ENDS) &&
            is_absorbed(search, call, state))
            only = i;
    }
    for (size_t i = 0; i < count && !failed; i++)
        if (only == count ? useful[i] : i == only)
            push_after(search, node, ready[i], &applied[i]);
    release(applied);
    release(useful);
    return !failed;
}

static bool start(Linearizer *search)
{
    const Calls *calls = search->calls;

    for (uint32_t i = 0; i < search->automaton->processes; i++)
        search->fields[HEADS + i] = value_small((int64_t)calls->count);
    for (size_t i = calls->count; i-- > 0;) {
        const Call *call = &calls->items[i];
        Value *head = &search->fields[HEADS + call->invocation.process];

        search->successor[i] = (size_t)value_number(*head);
        *head = value_small((int64_t)i);
        if (call->last != NEVER_ENDS && (!search->last || call->last > search->last->last))
            search->last = call;
    }
    if (!search->automaton->ops->specification_start(search->automaton, &search->fields[STATE],
                                                     search->error))
        return false;
    push(search);
    return true;
}

static bool explore(Linearizer *search, bool *linearizable)
{
    Automaton *automaton = search->automaton;
    const Call **ready = NEW(const Call *, automaton->processes);
    size_t most = MOST_WORDS / (automaton->processes + WORDS_PER_OBJECT) +
                  NODES_PER_CALL * search->calls->count;
    bool going = true;

    while (going && !*linearizable && search->stack.count > 0) {
        Value node = search->stack.items[--search->stack.count], answer = value_items(node)[ANSWER];
        size_t count = find_ready(search, node, ready);

        if (count == 0) {
            *linearizable =
                !search->last || automaton_same_result(automaton, answer, search->last->result);
            vector_add(&search->answers, answer);
        }
        going =
            budget_work(automaton->budget, automaton->processes + count * count, search->error) &&
            expand(search, node, ready, count) &&
            (search->seen.count <= most ||
             FAIL(search->error, ERROR_BUDGET,
                  "too many operations overlap: after %zu attempts it is still not known "
                  "whether they can be linearized",
                  most));
    }
    release((void *)ready);
    return going;
}

bool linearize(const Calls *calls, Linearization *outcome, Error *error)
{
    Automaton *automaton = calls->automaton;
    Linearizer search = {calls, automaton, .successor = NEW(size_t, calls->count),
                         .fields = NEW(Value, HEADS + automaton->processes), .error = error};

    assert(automaton->ops->specification_apply);
    *outcome = (Linearization){0};
    heap_pause(automaton->heap);
    bool decided = start(&search) && explore(&search, &outcome->linearizable);
    outcome->possible = vector_take_set(automaton->heap, &search.answers);
    heap_resume(automaton->heap);

    void *owned[] = {search.successor,   search.kind,           search.fields,
                     search.seen.keys,   search.seen.images,    search.absorbed.keys,
                     search.stack.items, search.absorbed.images};
    for (size_t i = 0; i < COUNT_OF(owned); i++)
        release(owned[i]);
    return decided;
}

bool linearize_steps(Automaton *automaton, const Schedule *steps, Linearization *outcome,
                     Error *error)
{
    Configuration *configuration = configuration_new(automaton, error);
    bool going = configuration != NULL;
    Calls calls;

    calls_init(&calls, automaton);
    if (going)
        configuration_stop_judging(configuration);
    for (size_t i = 0; going && i < steps->count; i++) {
        Step step = steps->steps[i];

        going = configuration_step(configuration, &step, &(Judgement){0}, error);
        if (going)
            calls_note(&calls, configuration, step);
    }
    going = going && linearize(&calls, outcome, error);
    calls_free(&calls);
    configuration_free(configuration);
    return going;
}
