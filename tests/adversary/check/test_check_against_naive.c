/* The check against a slow search that shares none of its machinery. */
#include "adversary/check/trace.h"
#include "confusion/model/renumber.h"
#include "confusion/referee/referee.h"
#include "support/allocate.h"
#include "tests/adversary/check/candidates.h"

enum {
    MOST_NAIVE_STATES = 6000,
    FIELDS = 5,
    MOST_PROCESSES = 3,
    BEYOND_ALL_STAMPS = 1000,
    BATCHES = 4
};

typedef struct {
    uint32_t from, to;
    Step step;
} Arc;

/* Whole configurations, one step at a time, with no reduction but renumbering. */
typedef struct {
    Configuration *scratch;
    uint32_t ops, begun[MOST_PROCESSES]; /* the bound, and what counts against it */
    bool for_safety, unsafe;
    Value states[MOST_NAIVE_STATES];
    uint32_t count;
    WordMap numbers;
    Arc *arcs;
    size_t arc_count, arc_capacity;
    Roots roots;
} Naive;

static void mark_states(Heap *heap, const void *owner)
{
    heap_mark(heap, ((const Naive *)owner)->states, ((const Naive *)owner)->count);
}

static Value freeze(const Naive *naive)
{
    const Configuration *now = naive->scratch;
    const Automaton *automaton = now->automaton;
    Value items[64];
    size_t count = 0;

    for (uint32_t i = 0; i < automaton->processes; i++) {
        const Process *process = &now->processes[i];

        items[count++] = process->state;
        items[count++] = naive->for_safety ? value_small(process->operation) : VALUE_NONE;
        items[count++] = naive->for_safety ? process->operand : VALUE_NONE;
        items[count++] = naive->for_safety ? process->completed : VALUE_NONE;
        items[count++] = value_small(naive->begun[i]);
    }
    for (uint32_t i = 0; i < automaton->registers; i++)
        items[count++] = now->memory[i];
    renumber_values(automaton->heap, items, count);
    return value_list(automaton->heap, items, count);
}

/* Without the specification's memory, a busy process passes for a writer and is never judged. */
static void thaw(Naive *naive, uint32_t state)
{
    Configuration *now = naive->scratch;
    const Value *items = value_items(naive->states[state]);

    for (uint32_t i = 0; i < now->automaton->processes; i++, items += FIELDS) {
        bool idle = now->automaton->ops->pending(now->automaton, items[0]).kind == STEP_IDLE;
        StepKind operation = naive->for_safety ? (StepKind)value_number(items[1])
                             : idle            ? STEP_IDLE
                                               : STEP_WRITE;

        now->processes[i] = (Process){items[0], operation,         items[2],
                                      items[3], BEYOND_ALL_STAMPS, BEYOND_ALL_STAMPS};
        naive->begun[i] = (uint32_t)value_number(items[4]);
    }
    memcpy(now->memory, items, now->automaton->registers * sizeof *items);
}

static uint32_t number_of(Naive *naive, Value state)
{
    const uint32_t key[] = {(uint32_t)state, (uint32_t)(state >> 32)};
    const uint32_t *known = map_find(&naive->numbers, key, COUNT_OF(key));

    if (known || naive->count == MOST_NAIVE_STATES)
        return known ? known[0] - 1 : NOT_FOUND;
    naive->states[naive->count++] = state;
    map_add(&naive->numbers, key, naive->count, 0);
    return naive->count - 1;
}

static bool naive_expand(Naive *naive, uint32_t from, uint32_t process)
{
    thaw(naive, from);
    Pending pending = configuration_pending(naive->scratch, process);
    uint32_t ways = pending.kind == STEP_IDLE     ? 2
                    : pending.kind == STEP_CHOOSE ? pending.operand
                                                  : 1;

    if (naive->ops && pending.kind == STEP_IDLE && naive->begun[process] == naive->ops)
        return true;
    for (uint32_t way = 0; way < ways; way++) {
        Judgement judgement;
        Error error;

        thaw(naive, from);
        Arc arc = {from, 0, configuration_next_step(naive->scratch, process)};
        if (pending.kind == STEP_CHOOSE)
            arc.step.operand = way;
        else if (way == 1)
            arc.step.kind = STEP_COLLECT;
        if (!configuration_step(naive->scratch, &arc.step, &judgement, &error))
            ck_abort_msg("%s", error.message);
        naive->begun[process] += naive->ops && pending.kind == STEP_IDLE;
        naive->unsafe |= naive->for_safety && judgement.fault != NO_FAULT;
        arc.to = number_of(naive, freeze(naive));
        if (arc.to == NOT_FOUND)
            return false;
        RESERVE(naive->arcs, naive->arc_capacity, naive->arc_count + 1);
        naive->arcs[naive->arc_count++] = arc;
    }
    return true;
}

static void naive_free(Naive *naive)
{
    heap_remove_roots(&naive->roots);
    configuration_free(naive->scratch);
    map_free(&naive->numbers);
    release(naive->arcs);
    release(naive);
}

/* NULL if the states are too many. */
static Naive *naive_explore(const Trial *trial, bool for_safety, uint32_t ops)
{
    Naive *naive = NEW(Naive, 1);
    bool fits = true;

    naive->scratch = configuration_copy(trial->configuration);
    naive->for_safety = for_safety;
    naive->ops = ops;
    naive->numbers.width = 2;
    heap_add_roots(trial->automaton->heap, &naive->roots, mark_states, naive);
    number_of(naive, freeze(naive));
    for (uint32_t state = 0; fits && !naive->unsafe && state < naive->count; state++)
        for (uint32_t process = 0; fits && process < trial->automaton->processes; process++)
            fits = naive_expand(naive, state, process);
    if (!fits)
        naive_free(naive);
    return fits ? naive : NULL;
}

/* As a greatest fixed point: the states from which a starving step leads to another such state. */
static bool can_starve(const Naive *naive, unsigned runners, unsigned finishers)
{
    bool alive[MOST_NAIVE_STATES], next[MOST_NAIVE_STATES];

    memset(next, true, sizeof next);
    do {
        memcpy(alive, next, sizeof alive);
        memset(next, false, sizeof next);
        for (bool changed = true; changed;) {
            changed = false;
            for (size_t i = naive->arc_count; i-- > 0;) {
                Arc arc = naive->arcs[i];
                bool starves = !(finishers >> arc.step.process & 1);

                if (next[arc.from] || !(runners >> arc.step.process & 1) ||
                    (starves && arc.step.ends))
                    continue;
                next[arc.from] = next[arc.to] || (starves && alive[arc.to]);
                changed |= next[arc.from];
            }
        }
    } while (memcmp(alive, next, sizeof alive) != 0);
    return memchr(alive, true, sizeof alive) != NULL;
}

static bool naive_breaks(const Naive *naive, Progress progress)
{
    unsigned everyone = (1U << naive->scratch->automaton->processes) - 1;

    for (unsigned runners = 1; runners <= everyone; runners++)
        for (unsigned finishers = 0; finishers < runners; finishers++)
            if ((finishers & ~runners) == 0 &&
                (uint32_t)__builtin_popcount(runners) == progress.runners &&
                (uint32_t)__builtin_popcount(finishers) == progress.finishers - 1 &&
                can_starve(naive, runners, finishers))
                return true;
    return false;
}

START_TEST(verdicts_agree_with_the_slow_search)
{
    unsigned unsafe = 0, holds = 0, violated = 0;

    for (unsigned seed = (unsigned)_i; seed < 160; seed += BATCHES) {
        Trial trial;

        open_random(&trial, seed, 2, 2 + seed / BATCHES % 2);
        CheckOptions options = {.ops = seed % 3, .treat_as_large = seed % 5 != 0};
        Naive *naive = naive_explore(&trial, true, options.ops);
        Report report = naive ? checked(&trial, options) : (Report){0};
        ck_assert_msg(!naive || naive->unsafe == (report.coverage.safety == ANSWER_VIOLATED),
                      "seed %u", seed);
        unsafe += naive && naive->unsafe;
        for (size_t i = 0; naive && !naive->unsafe && i < report.coverage.condition_count; i++) {
            Condition condition = report.coverage.conditions[i];
            bool broken = naive_breaks(naive, condition.progress);

            ck_assert_msg(condition.answer == (broken ? ANSWER_VIOLATED : ANSWER_HOLDS), "seed %u",
                          seed);
            holds += !broken;
            violated += broken;
        }
        if (naive)
            naive_free(naive);
        report_free(&report);
        trial_close(&trial);
    }
    ck_assert_msg(unsafe > 0 && holds > 0 && violated > 0, "%u %u %u", unsafe, holds, violated);
}
END_TEST

static void explore_for_progress(Trial *trial, unsigned disabled, Model *model, Space *space)
{
    model_init(model, configuration_copy(trial->configuration),
               &(CheckOptions){.disabled = disabled});
    space_init(space, model, false, 1, &trial->error);
    ck_assert(space_explore(space, UINT64_MAX) == DONE);
}

static bool finds_refereed_loop(Trial *trial, const Space *space, Progress progress)
{
    LoopSearch search;
    Cycle cycle = {0};
    Report report = {.progress = progress, .verdict = VERDICT_STARVATION};

    report_identify(&report, trial->automaton);
    loop_search_begin(&search, space, progress);
    bool sound = find_cycle(&search, &cycle) &&
                 (cycle.count == 0 || (trace_cycle(space, &cycle, &report.witness) &&
                                       referee_witness(&report, trial->automaton, &trial->error)));
    ck_assert_msg(sound, "%s", trial->error.message);
    loop_search_free(&search);
    release(cycle.moves);
    report_free(&report);
    return cycle.count > 0;
}

/* Three processes that are safe have too many states for the slow search, so this takes the search
 * for loops by itself, on too few registers. There a cycle may rename the processes. */
START_TEST(loops_of_three_processes_agree_with_the_slow_search)
{
    unsigned symmetric = 0, broken = 0, unbroken = 0;

    for (unsigned seed = (unsigned)_i; seed < 120; seed += BATCHES) {
        Trial trial;
        Model model;
        Space space;

        open_random(&trial, seed, 3, 1);
        Naive *naive = naive_explore(&trial, false, 0);
        if (naive) {
            explore_for_progress(&trial, seed % 5 ? 0 : REDUCTIONS_FOR_LARGE, &model, &space);
            for (Progress progress = {1, 1}; progress.runners <= 3; progress.runners++) {
                for (progress.finishers = 1; progress.finishers <= progress.runners;
                     progress.finishers++) {
                    bool found = finds_refereed_loop(&trial, &space, progress);

                    ck_assert_msg(found == naive_breaks(naive, progress), "seed %u", seed);
                    ++*(found ? &broken : &unbroken);
                }
            }
            symmetric += trial.automaton->symmetric;
            space_free(&space);
            model_free(&model);
            naive_free(naive);
        }
        trial_close(&trial);
    }
    ck_assert_msg(symmetric > 0 && broken > 2 && unbroken > 2, "%u %u %u", symmetric, broken,
                  unbroken);
}
END_TEST

/* Two processes take a register from each other for ever. Half of that loop exchanges their names,
 * and so is a cycle of the reduced graph in which only one process steps. */
START_TEST(a_cycle_that_renames_the_processes_is_unrolled)
{
    Trial trial = {.setup = {.processes = (uint32_t)_i, .registers = 1}};
    Model model;
    Space space;

    trial_open(&trial, "def write(v):\n    update(0, me)\n    while read(0) != me:\n"
                       "        update(0, me)\ndef collect():\n    return []\n");
    ck_assert(trial.automaton->symmetric);
    explore_for_progress(&trial, 0, &model, &space);
    ck_assert(!finds_refereed_loop(&trial, &space, (Progress){1, 1}));
    ck_assert(finds_refereed_loop(&trial, &space, (Progress){1, 2}));
    space_free(&space);
    model_free(&model);
    trial_close(&trial);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, verdicts_agree_with_the_slow_search, 0, BATCHES);
    tcase_add_loop_test(tests, loops_of_three_processes_agree_with_the_slow_search, 0, BATCHES);
    tcase_add_loop_test(tests, a_cycle_that_renames_the_processes_is_unrolled, 2, 6);
}
