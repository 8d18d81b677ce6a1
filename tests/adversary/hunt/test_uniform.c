/* Whatever n is, p participants of `uniform` update only the first 3p + 1 registers, and those of
 * `uniform-wait-free` only the first 4p. */
#include "adversary/check/check.h"
#include "algorithms/load.h"
#include "confusion/model/renumber.h"
#include "support/allocate.h"
#include "support/random.h"
#include "tests/harness/suite.h"
#include "tests/harness/trial.h"

enum { SLOTS = 1 << 21, ABOVE_EVERY_RANK = 1000 };

typedef struct {
    const char *name;
    uint32_t each, more; /* p participants use at most each * p + more registers */
} Bound;

static const Bound bounds[] = {{"uniform", 3, 1}, {"uniform-wait-free", 4, 0}};
static const uint32_t sizes[] = {2, 3, 8, 64};

/* Every configuration that the participants can reach, each as one list: their states, and then
 * the memory, renumbered. */
typedef struct {
    Trial trial;
    const uint32_t *participants;
    uint32_t count;
    Value *found, *slots;
    size_t found_count;
    uint32_t registers_used;
} Exploration;

static void take(Trial *trial, Step step, uint32_t *registers_used)
{
    Judgement judgement;

    if (!configuration_step(trial->configuration, &step, &judgement, &trial->error))
        ck_abort_msg("%s", trial->error.message);
    if (step.kind == STEP_UPDATE && step.operand >= *registers_used)
        *registers_used = step.operand + 1;
}

static void mark_found(Heap *heap, const void *owner)
{
    const Exploration *exploration = owner;

    heap_mark(heap, exploration->found, exploration->found_count);
}

static void note_configuration(Exploration *exploration)
{
    const Configuration *now = exploration->trial.configuration;
    size_t size = exploration->count + now->automaton->registers;
    Value *parts = NEW(Value, size);

    for (uint32_t i = 0; i < exploration->count; i++)
        parts[i] = now->processes[exploration->participants[i]].state;
    memcpy(parts + exploration->count, now->memory, now->automaton->registers * sizeof *parts);
    renumber_values(now->automaton->heap, parts, size);
    Value list = value_list(now->automaton->heap, parts, size);
    release(parts);

    size_t slot = scramble(list) % SLOTS;
    while (exploration->slots[slot] != VALUE_NONE && exploration->slots[slot] != list)
        slot = (slot + 1) % SLOTS;
    if (exploration->found_count == SLOTS / 2)
        ck_abort_msg("too many configurations");
    if (exploration->slots[slot] == VALUE_NONE)
        exploration->found[exploration->found_count++] = exploration->slots[slot] = list;
}

/* Results are of no interest here, so every running operation is filed as a Write. */
static void go_to(Exploration *exploration, Value list)
{
    Configuration *now = exploration->trial.configuration;

    for (uint32_t i = 0; i < exploration->count; i++) {
        Value state = value_items(list)[i];
        bool idle = now->automaton->ops->pending(now->automaton, state).kind == STEP_IDLE;

        now->processes[exploration->participants[i]] = (Process){
            .state = state, .operation = idle ? STEP_IDLE : STEP_WRITE, .writes = ABOVE_EVERY_RANK};
    }
    memcpy(now->memory, value_items(list) + exploration->count,
           now->automaton->registers * sizeof *now->memory);
}

static uint32_t option_count(const Configuration *now, uint32_t process)
{
    Pending pending = configuration_pending(now, process);

    return pending.kind == STEP_CHOOSE ? pending.operand : pending.kind == STEP_IDLE ? 2 : 1;
}

static Step option_step(const Configuration *now, uint32_t process, uint32_t option)
{
    Step step = configuration_next_step(now, process);

    if (step.kind == STEP_CHOOSE)
        step.operand = option;
    else if (option == 1)
        step.kind = STEP_COLLECT;
    return step;
}

static uint32_t registers_used_in_any_run(const Bound *bound, uint32_t n,
                                          const uint32_t *participants, uint32_t count)
{
    Exploration exploration = {.trial.setup.processes = n,
                               .participants = participants,
                               .count = count,
                               .found = NEW(Value, SLOTS / 2),
                               .slots = NEW(Value, SLOTS)};
    Trial *trial = &exploration.trial;
    Roots roots;

    trial_open(trial, catalog_find(bound->name)->data);
    heap_add_roots(trial->automaton->heap, &roots, mark_found, &exploration);
    note_configuration(&exploration);
    for (size_t next = 0; next < exploration.found_count; next++) {
        for (uint32_t i = 0; i < count; i++) {
            go_to(&exploration, exploration.found[next]);
            for (uint32_t option = option_count(trial->configuration, participants[i]); option--;) {
                go_to(&exploration, exploration.found[next]);
                take(trial, option_step(trial->configuration, participants[i], option),
                     &exploration.registers_used);
                note_configuration(&exploration);
            }
        }
    }
    heap_remove_roots(&roots);
    trial_close(trial);
    release(exploration.found);
    release(exploration.slots);
    return exploration.registers_used;
}

START_TEST(one_or_two_participants_in_every_run)
{
    const Bound *bound = &bounds[_i % 2];
    uint32_t n = sizes[_i / 2];

    ck_assert_uint_eq(registers_used_in_any_run(bound, n, (uint32_t[]){n / 2}, 1),
                      bound->each + bound->more);
    ck_assert_uint_eq(registers_used_in_any_run(bound, n, (uint32_t[]){n / 2 - 1, n - 1}, 2),
                      2 * bound->each + bound->more);
}
END_TEST

/* Participants come one by one, and the bound must hold for those that have come so far. */
static uint32_t registers_used_in_a_run(const Bound *bound, uint32_t count, uint32_t spacing,
                                        uint64_t seed)
{
    uint32_t n = count * spacing;
    Trial trial = {.setup.processes = n};
    Random random = {seed};
    uint32_t first = random_below(&random, count), offset = random_below(&random, spacing),
             arrived = 1, used = 0;

    trial_open(&trial, catalog_find(bound->name)->data);
    for (uint32_t burst = 0; burst < 12 * count; burst++) {
        arrived += arrived < count && random_below(&random, 4) == 0;
        uint32_t process = first + random_below(&random, arrived);

        process = (process < count ? process : process - count) * spacing + offset;

        for (uint32_t left = 1 + random_below(&random, 1U << random_below(&random, 8)); left--;) {
            uint32_t option = random_below(&random, option_count(trial.configuration, process));

            take(&trial, option_step(trial.configuration, process, option), &used);
        }
        ck_assert_uint_le(used, bound->each * arrived + bound->more);
    }
    trial_close(&trial);
    return used;
}

START_TEST(more_participants_in_seeded_runs)
{
    const Bound *bound = &bounds[_i % 2];
    uint32_t count = (uint32_t)_i / 2, most = 0;

    for (uint64_t seed = 0; seed < 20; seed++) {
        uint32_t spacing = seed == 0 ? 80 : seed % 2 ? 1 : 4;
        uint32_t used = registers_used_in_a_run(bound, count, spacing, seed);

        most = used > most ? used : most;
    }
    ck_assert_uint_eq(most, bound->each * count + bound->more);
}
END_TEST

START_TEST(uniform_wait_free_is_wait_free_for_two)
{
    Trial trial = {.setup.processes = 2};
    CheckOptions options = {.progress = {2, 2}, .threads = 1};
    Report report = {0};

    trial_open(&trial, catalog_find("uniform-wait-free")->data);
    ck_assert(check(trial.automaton, &options, &report, &trial.error));
    ck_assert_int_eq(report.verdict, VERDICT_HOLDS);
    ck_assert(report.coverage.completed == interface_all(&report.interface));
    report_free(&report);
    trial_close(&trial);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, one_or_two_participants_in_every_run, 0, 2 * COUNT_OF(sizes));
    tcase_add_loop_test(tests, more_participants_in_seeded_runs, 2 * 3, 2 * 13);
    tcase_add_test(tests, uniform_wait_free_is_wait_free_for_two);
}
