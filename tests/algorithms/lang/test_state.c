/* What a process's state holds between steps. */
#include "algorithms/load.h"
#include "support/allocate.h"
#include "support/random.h"
#include "tests/harness/suite.h"
#include "tests/harness/trial.h"

#define WRITE(top, body) top "\ndef collect():\n return []\ndef write(v):\n " body

static const struct {
    const char *source;
    size_t steps;
    const char *variables;
} stops[] = {
    {WRITE("", "a, b = 1, 2\n read(0)\n update(0, b)"), 1, "b=2"},
    {WRITE("", "a = 1\n read(0)\n a = 2\n update(0, a)"), 1, ""},
    {WRITE("", "a = 1\n a = read(0)\n update(0, a)"), 1, ""},
    {WRITE("", "a = 1\n while True:\n  read(0)\n update(0, a)"), 1, ""},
    {WRITE("", "a = 1\n while read(0):\n  update(a, v)"), 1, "v=p1.v1 a=1"},
    {WRITE("", "if read(0):\n  a = 1\n read(0)\n update(0, a)"), 2, ""},
    {WRITE("fixed = [n]", "read(0)\n update(0, fixed)"), 1, ""},
    {WRITE("mine = [me]", "read(0)\n update(0, mine)"), 1, "mine=[p1]"},
    {WRITE("count = 0", "count += 1\n read(0)"), 2, "count=1"},
    {WRITE("unread = 0", "unread = v\n read(0)"), 1, ""},
    {WRITE("scratch = 0", "scratch = v\n read(0)\n update(0, scratch)"), 3, ""},
    {WRITE("def f(x):\n read(0)\n return x", "a = 1\n update(f(2), a)"), 1, "a=1 x=2"},
    {WRITE("g = 0\ndef f():\n read(0)", "g = 1\n f()\n g = 2\n f()\n update(0, g)"), 1, ""},
    {WRITE("g = 0\ndef f():\n read(0)", "g = 1\n f()\n g = 2\n f()\n update(0, g)"), 2, "g=2"},
};

START_TEST(only_live_variables_are_kept)
{
    Trial trial = {0};

    trial_open(&trial, stops[_i].source);
    ck_assert(trial_steps(&trial, 0, stops[_i].steps));
    ck_assert_str_eq(trial_variables(&trial, 0), stops[_i].variables);
    trial_close(&trial);
}
END_TEST

START_TEST(a_loop_forgets_the_elements_that_it_has_passed)
{
    Trial trial = {0};

    trial_open(&trial, WRITE("", "for x in [me] * int(me) + [0, 1]:\n  read(0)"));
    ck_assert(trial_steps(&trial, 0, 2) && trial_steps(&trial, 1, 3));
    ck_assert_uint_eq(trial.configuration->processes[0].state,
                      trial.configuration->processes[1].state);
    trial_close(&trial);
}
END_TEST

START_TEST(the_pending_step_is_described)
{
    Trial trial = {0};

    trial_open(&trial, WRITE("", "update(2, [v])\n choose({5, 4})"));
    ck_assert_int_eq(configuration_pending(trial.configuration, 0).kind, STEP_IDLE);
    ck_assert(trial_steps(&trial, 0, 1));

    Pending pending = configuration_pending(trial.configuration, 0);
    ck_assert(pending.kind == STEP_UPDATE && pending.operand == 2 && pending.line == 5);
    ck_assert_uint_eq(value_items(pending.content)[0], value_stamp(0, STAMP_WRITE, 1));
    ck_assert(trial_steps(&trial, 0, 1));
    pending = configuration_pending(trial.configuration, 0);
    ck_assert(pending.kind == STEP_CHOOSE && pending.operand == 2 && pending.line == 6);
    ck_assert_int_eq(value_number(value_items(pending.content)[0]), 4);
    trial_close(&trial);
}
END_TEST

START_TEST(a_variable_does_not_leak_from_an_earlier_call)
{
    Trial trial = {0};

    trial_open(&trial, WRITE("", "if int(me) == 1:\n  a = 1\n read(0)\n update(0, a)"));
    ck_assert(trial_steps(&trial, 0, 3) && trial_steps(&trial, 1, 1) && trial_steps(&trial, 0, 1));
    ck_assert(!trial_steps(&trial, 1, 1));
    ASSERT_CONTAINS(trial.error.message, "`a` has no value yet");
    ck_assert(trial_steps(&trial, 0, 2));
    trial_close(&trial);
}
END_TEST

static char *memory_after_random_run(const char *source, bool stressed)
{
    /* Peterson's lock and Hyman's are for two processes. */
    Trial trial = {.setup = {.processes = strstr(source, "for two processes") ? 2 : 3}};
    Random random = {7};
    Text text = {0};

    trial_open(&trial, source);
    if (stressed)
        heap_stress(trial.automaton->heap);
    for (size_t i = 0; i < 400; i++) {
        uint32_t process = random_below(&random, trial.automaton->processes);

        for (uint32_t left = 1 + random_below(&random, 8); left > 0; left--)
            if (configuration_next_step(trial.configuration, process).kind != STEP_IDLE)
                ck_assert_msg(trial_steps(&trial, process, 1), "%s", trial.error.message);
    }
    for (uint32_t i = 0; i < trial.automaton->registers; i++)
        value_print(&text, trial.configuration->memory[i], 1000);
    trial_close(&trial);
    return text_take(&text);
}

START_TEST(collecting_the_heap_changes_no_run)
{
    for (const Embedded *entry = catalog_files; entry->name; entry++) {
        char *calm = memory_after_random_run(entry->data, false);
        char *stressed = memory_after_random_run(entry->data, true);
        ck_assert_msg(strcmp(calm, stressed) == 0, "%s differs", entry->name);
        release(calm);
        release(stressed);
    }
}
END_TEST

START_TEST(values_in_the_making_survive_a_collection)
{
    Trial trial = {0};

    trial_open(&trial, WRITE("", "xs = [{i: [i << 50]} for i in range(4000)]\n"
                                 " update(0, sum(d[k][0] >> 50 for d in xs + xs for k in d))"));
    heap_stress(trial.automaton->heap);
    ck_assert(trial_steps(&trial, 0, 2));
    ck_assert_int_eq(value_number(trial.configuration->memory[0]), 15996000);
    trial_close(&trial);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, only_live_variables_are_kept, 0, COUNT_OF(stops));
    tcase_add_test(tests, a_loop_forgets_the_elements_that_it_has_passed);
    tcase_add_test(tests, the_pending_step_is_described);
    tcase_add_test(tests, a_variable_does_not_leak_from_an_earlier_call);
    tcase_add_test(tests, collecting_the_heap_changes_no_run);
    tcase_add_test(tests, values_in_the_making_survive_a_collection);
}
