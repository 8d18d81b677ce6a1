/* Rounding, infinity, deques and the equality of classes: Python's results, and the old readings.
 */
#include "support/allocate.h"
#include "tests/harness/suite.h"
#include "tests/harness/trial.h"

/* Each result is that of today's reading and then that of format 2. */
static const struct {
    const char *expression, *result, *old_result;
} READINGS[] = {
    {"math.ceil(math.log(125, 5))", "4", "3"},
    {"int(math.log(1000, 10))", "2", "3"},
    {"int(math.log10(1000)), math.ceil(math.log2(2 ** 29)), int(math.log(64, 4))", "[3, 29, 3]",
     "[3, 29, 3]"},
    {"int(-7 / 2), math.ceil(7 / 2), n / 2 < 2, math.ceil(math.sqrt(17))", "[-3, 4, 1, 5]",
     "[-3, 4, 1, 5]"},
    {"deque([1]) == [1]", "0", "1"},
    {"[[1]].count(deque([1]))", "0", "1"},
    {"deque([1]) == deque([1]), deque([1]) == [2], list(deque([1])) == [1]", "[1, 0, 1]",
     "[1, 0, 1]"},
    {"Pair(0, 1) == (0, 1)", "0", "1"},
    {"len({Pair(0, 1), Twin(0, 1)})", "2", "1"},
    {"Pair(0, 1) == replace(Pair(0, 2), b=1)", "1", "1"},
    {"Counter([1]) in [Counter({1: 1, 2: 0})]", "1", "0"},
    {"[Counter([1])] == [{1: 1}], [Counter([1])] == [{1: 1, 2: 0}]", "[1, 0]", "[1, 0]"},
};

static uint32_t evaluate(const char *expression, uint32_t format, Text *result)
{
    Trial trial = {.setup.format = format};
    Text source = {0};

    text_printf(&source,
                "import math\nfrom collections import Counter, deque\n"
                "from dataclasses import dataclass, replace\n"
                "@dataclass(frozen=True)\nclass Pair:\n a: int\n b: int\n"
                "@dataclass(frozen=True)\nclass Twin:\n a: int\n b: int\n"
                "def write(v):\n update(0, (%s))\ndef collect():\n return []\n",
                expression);
    trial_open(&trial, source.data);
    if (trial_steps(&trial, 0, 2))
        value_print(result, trial.configuration->memory[0], 1000);
    else
        text_add(result, trial.error.message);
    format = trial.automaton->format;
    trial_close(&trial);
    text_free(&source);
    return format;
}

START_TEST(only_a_run_that_format_2_reads_otherwise_needs_format_3)
{
    Text today = {0}, old = {0};
    uint32_t format = evaluate(READINGS[_i].expression, 0, &today);

    evaluate(READINGS[_i].expression, 2, &old);
    ck_assert_str_eq(today.data, READINGS[_i].result);
    ck_assert_str_eq(old.data, READINGS[_i].old_result);
    ck_assert_uint_eq(format, strcmp(today.data, old.data) == 0 ? 2 : 3);
    text_free(&today);
    text_free(&old);
}
END_TEST

START_TEST(a_quotient_that_floats_cannot_hold_is_refused)
{
    Text today = {0}, old = {0};

    evaluate("int(10 ** 17 / 3)", 0, &today);
    evaluate("int(10 ** 17 / 3)", 2, &old);
    ASSERT_CONTAINS(today.data, "100000000000000000 is too large for `/`");
    ck_assert_str_eq(old.data, "33333333333333333");
    text_free(&today);
    text_free(&old);
}
END_TEST

static const struct {
    const char *expression, *result;
} ADDITIONS[] = {
    {"sorted([math.inf, 2 ** 62, -math.inf, me, -5])", "[-inf, -5, 4611686018427387904, p1, inf]"},
    {"float('inf') - 1, -2 * float('+Infinity'), abs(float('-inf')), (math.inf, 0) > (9, 1)",
     "[inf, -inf, inf, 1]"},
    {"math.inf - math.inf", "does not apply to infinity and infinity"},
    {"range(math.inf)", "must be an integer, but it is infinity"},
    {"print('a', f'{n}', *[1], sep='')", "None"},
    {"deque(range(5), maxlen=2), deque([1], 0), deque([1], maxlen=2) * 3", "[[3, 4], [], [1, 1]]"},
    {"deque(maxlen=-1)", "`maxlen` is negative"},
};

START_TEST(what_format_2_refuses_needs_format_3)
{
    Text result = {0};

    ck_assert_uint_eq(evaluate(ADDITIONS[_i].expression, 0, &result), 3);
    ASSERT_CONTAINS(result.data, ADDITIONS[_i].result);
    text_free(&result);
}
END_TEST

START_TEST(a_bounded_deque_drops_from_the_far_end)
{
    ck_assert_str_eq(outcome_of_body("from collections import deque\n"
                                     "q, seen = deque([1, 2, 3], maxlen=3), []\n"
                                     "q.append(4)\nseen.append(list(q))\n"
                                     "q.appendleft(0)\nseen.append(list(q))\n"
                                     "q.rotate(-4)\nseen.append(list(q))\n"
                                     "q.reverse()\nq += [7]\nseen.append(list(q))\n"
                                     "q.popleft()\nq.extend([8, 9])\nq.rotate()\n"
                                     "a, b, c, *rest = q\n"
                                     "return seen, a, q == deque([9, 7, 8])"),
                     "[[[2, 3, 4], [0, 2, 3], [2, 3, 0], [3, 2, 7]], 9, 1]");
}
END_TEST

START_TEST(print_takes_no_step_and_keeps_nothing_alive)
{
    Trial trial = {0};

    trial_open(&trial,
               "def write(v):\n k = 5\n read(0)\n print(k, f'{k}')\ndef collect():\n return []");
    ck_assert(trial_steps(&trial, 0, 1));
    ck_assert_str_eq(trial_variables(&trial, 0), "");
    ck_assert(trial_steps(&trial, 0, 1));
    ck_assert_int_eq(configuration_pending(trial.configuration, 0).kind, STEP_IDLE);
    trial_close(&trial);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, only_a_run_that_format_2_reads_otherwise_needs_format_3, 0,
                        COUNT_OF(READINGS));
    tcase_add_test(tests, a_quotient_that_floats_cannot_hold_is_refused);
    tcase_add_loop_test(tests, what_format_2_refuses_needs_format_3, 0, COUNT_OF(ADDITIONS));
    tcase_add_test(tests, a_bounded_deque_drops_from_the_far_end);
    tcase_add_test(tests, print_takes_no_step_and_keeps_nothing_alive);
}
