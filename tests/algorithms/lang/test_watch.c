/* Warnings in a run keep their values alive, and change nothing in the run itself. */
#include "adversary/warnings.h"
#include "support/random.h"
#include "tests/harness/suite.h"
#include "tests/harness/trial.h"

/* It depends on the order of a set within a step, and on that of a dict across steps. */
static const char SOURCE[] =
    "from collections import Counter\n"
    "initial = {'b': [1], 'a': [2]}\n"
    "RANK = {2: 'x', 1: 'y'}\n"
    "view = set()\n"
    "def write(v):\n"
    "    view.add(v)\n"
    "    cells = {j: read(j) for j in (1, 0)}\n"
    "    latest = {w.owner: [w] for w in view}\n"
    "    tally = Counter(list(RANK)) + Counter(cells[0].keys())\n"
    "    update(2, {'d': latest, 'c': tally})\n"
    "    update(1, (list(snapshot()[0].values())[0], choose(list(view))))\n"
    "def collect():\n"
    "    return []\n";

static Schedule take_random_steps(Trial *trial, Text *states)
{
    Schedule steps = {0};
    Random random = {7};

    for (int i = 0; i < 60; i++) {
        uint32_t process = random_below(&random, 2);
        Step step = configuration_next_step(trial->configuration, process);

        ck_assert(configuration_replay(trial->configuration, &step, 1, &trial->error));
        schedule_add(&steps, step);
        value_print(states, trial->configuration->processes[process].state, 10000);
    }
    return steps;
}

START_TEST(a_watched_run_is_the_plain_run)
{
    Trial watched = {0}, plain = {.setup.plain = true};
    Text states[2] = {{0}};

    trial_open(&watched, SOURCE);
    trial_open(&plain, SOURCE);
    heap_stress(watched.automaton->heap);

    Schedule steps = take_random_steps(&watched, &states[0]);
    Schedule same = take_random_steps(&plain, &states[1]);
    ck_assert_str_eq(states[0].data, states[1].data);
    ck_assert_uint_eq(plain.automaton->warning_count, 0);
    ck_assert(!orders_in_doubt(plain.automaton));
    ck_assert_uint_eq(watched.automaton->warning_count, 1);
    ck_assert_uint_eq(watched.automaton->warnings[0].line, 8);

    follow_orders_along(watched.automaton, steps.steps, steps.count);
    ck_assert_uint_eq(watched.automaton->warning_count, 2);
    ck_assert_uint_eq(watched.automaton->warnings[1].line, 11);

    schedule_free(&steps);
    schedule_free(&same);
    text_free(&states[0]);
    text_free(&states[1]);
    trial_close(&watched);
    trial_close(&plain);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_watched_run_is_the_plain_run);
}
