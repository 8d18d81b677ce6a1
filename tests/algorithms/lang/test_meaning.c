/* What programs mean where they are not Python. tests/cli/test_language_python.py has the rest. */
#include "support/allocate.h"
#include "tests/harness/suite.h"
#include "tests/harness/trial.h"

static const struct {
    const char *body, *result;
} bodies[] = {
    {"return True + True, None is None, me is not None", "[2, 1, 1]"},
    {"return (1, 2) == [1, 2], {(1, 2), [1, 2]}", "[1, {[1, 2]}]"},
    {"return sorted([{}, set(), [], fresh(), me, 'a', 0, None])",
     "[None, 0, 'a', p1, p1.t1, [], set(), {}]"},
    {"return None < -1, 9 < me, [] < set()", "[1, 1, 1]"},
    {"return sorted([{2}, {1, 3}]), {1, 3} < {2}, {2} < {1, 2}, max({2}, {1, 2})",
     "[[{1, 3}, {2}], 0, 1, {2}]"},
    {"return list({3: 0, 1: 0}), list({30, 1, 200})", "[[1, 3], [1, 30, 200]]"},
    {"a = b = [[0], [0]]\na[0].append(1)\na[1][0] = 2\nreturn a, b", "[[[0, 1], [2]], [[0], [0]]]"},
    {"xs = [1, 2]\nfor x in xs:\n xs.append(x)\nreturn xs", "[1, 2, 1, 2]"},
    {"s = {1}\nt = s\nt |= {2}\nt.discard(1)\nt.add({3})\nreturn s, t", "[{1}, {2, {3}}]"},
    {"g = (x for x in [1, 2])\nreturn len(g), sum(g), sum(g)", "[2, 3, 3]"},
    {"return range(3), zip([1], [2]), {1: 2}.keys()", "[[0, 1, 2], [[1, 2]], {1}]"},
    {"return union([]), union([{1}, {1}, {2}, {1}]), union({{3}, {4}})", "[set(), {1, 2}, {3, 4}]"},
    {"a, b = fresh(), fresh()\nreturn a < b, a.owner == me, newest([b, a])", "[1, 1, {p1.t2}]"},
    {"return [fresh() for x in [0, 0, 0]]", "[p1.t1, p1.t2, p1.t3]"},
    {"return [y for x in [1, 1, 1, 2] for y in range(x + 1) if y != 1]", "[0, 0, 0, 0, 2]"},
    {"return int(me), n, registers, initial", "[1, 3, 3, None]"},
    {"return update(1, 5), read(1), snapshot(), choose({8, 7})", "[None, 5, [None, 5, None], 7]"},
    {"update(0, 1)\nreturn [(read(0), update(0, read(0) * 2)) for x in [0, 0]]",
     "[[1, None], [2, None]]"},
    {"return any(update(i, i) or True for i in range(3)), snapshot()", "[1, [0, None, None]]"},
    {"return {i: {read(j) or j for j in range(i)} for i in {2, 1}}", "{1: {0}, 2: {0, 1}}"},
    {"return -2 ** 62 * 2, 2 ** 62 - 1 + 2 ** 62", "[-9223372036854775808, 9223372036854775807]"},
    {"return sum([2 ** 62, 2 ** 62, -2 ** 62])", "4611686018427387904"},
    {"for i in range(2 ** 62, 2 ** 62 - 1 + 2 ** 62, 2 ** 62):\n pass\nreturn i",
     "4611686018427387904"},
    {"x: int = 0x1_f\nétat = 'a' \"\\x62\" r'\\n'\nreturn x, état", "[31, 'ab\\\\n']"},
};

START_TEST(a_body_returns_its_result)
{
    ck_assert_str_eq(outcome_of_body(bodies[_i].body), bodies[_i].result);
}
END_TEST

#define FILE_WITH(top, body) top "\ndef write(v):\n pass\ndef collect():\n " body

static const struct {
    const char *source, *result;
} files[] = {
    {FILE_WITH("x = 1\ndef f():\n x += 1", "f()\n return x"), "2"},
    {FILE_WITH("x = 1\ndef f():\n global x\n x = 5\n return 0", "return x + f(), x"), "[1, 5]"},
    {FILE_WITH("x = 1\ndef f(x):\n x += 1", "f(7)\n return x"), "1"},
    {FILE_WITH("x = 1", "return [x for x in [4]], x"), "[[4], 1]"},
    {FILE_WITH("def f(xs):\n xs.append(1)", "xs = []\n f(xs)\n return xs"), "[]"},
    {FILE_WITH("x = 0\ndef f(y):\n x += 1\n return x", "return [f(y) for y in [0, 0]]"), "[1, 2]"},
    {FILE_WITH("def f(a, b=n):\n read(0)\n return a - b", "return f(f(9), b=f(5, 1)), f(0)"),
     "[2, -3]"},
    {FILE_WITH("def len(x):\n return 7", "return len([])"), "7"},
    {FILE_WITH("def get():\n return 1\ndef put(x):\n pass", "return get(), me"), "[1, p1]"},
    {FILE_WITH("def f(x):\n return [x] * 2\ninitial = f(0)\nmine = f(me)", "return read(0), mine"),
     "[[0, 0], [p1, p1]]"},
};

START_TEST(a_file_returns_its_result)
{
    ck_assert_str_eq(outcome_of(files[_i].source), files[_i].result);
}
END_TEST

START_TEST(the_setup_overrides_the_file)
{
    static const char source[] =
        FILE_WITH("k = param(2)\nj = param(k + 1)\nregisters = n + k", "return registers, int(me)");
    Trial trial = {.setup = {.params = &(Param){"k", 5},
                             .param_count = 1,
                             .registers = _i ? 2 : 0,
                             .ids = (int64_t[]){17, 4, 9}}};

    trial_open(&trial, source);
    ck_assert_uint_eq(trial.automaton->registers, _i ? 2 : 8);
    ck_assert_uint_eq(trial.automaton->param_count, 2);
    ck_assert_str_eq(trial.automaton->params[1].name, "j");
    ck_assert_int_eq(trial.automaton->params[1].value, 6);
    ck_assert(trial_collect(&trial, 1));
    ck_assert_int_eq(value_number(value_items(trial.configuration->result)[0]), _i ? 2 : 8);
    ck_assert_int_eq(value_number(value_items(trial.configuration->result)[1]), 9);
    trial_close(&trial);
}
END_TEST

START_TEST(an_unknown_parameter_is_refused)
{
    Trial trial = {.setup = {.params = &(Param){"q", 5}, .param_count = 1}};

    ck_assert(!trial_load(&trial, "k = param(2)\n" EMPTY_OPERATIONS));
    ck_assert_int_eq(trial.error.kind, ERROR_INPUT);
    ASSERT_CONTAINS(trial.error.message, "no parameter `q`; it has k");
    trial_close(&trial);
}
END_TEST

START_TEST(tags_come_before_write_values_of_the_same_owner)
{
    Trial trial = {0};

    trial_open(&trial, "def write(v):\n update(int(me) - 1, {v, fresh(), fresh()})\n"
                       "def collect():\n return newest(union(snapshot()[:2]))");
    ck_assert(trial.automaton->uses_tags && trial.automaton->interface.problem == PROBLEM_MEMORY);
    ck_assert(trial_steps(&trial, 1, 2) && trial_steps(&trial, 0, 4) && trial_collect(&trial, 2));

    Text text = {0};
    value_print(&text, trial.configuration->result, 100);
    ck_assert_str_eq(text.data, "{p1.t4, p1.v2, p2.t2, p2.v1}");
    text_free(&text);
    trial_close(&trial);
}
END_TEST

START_TEST(a_stable_set_puts_integers)
{
    Trial trial = {0};

    trial_open(&trial, "def put(v):\n update(0, int(v) * 0 + 4)\ndef get():\n return {read(0)}");
    ck_assert(trial.automaton->interface.problem == PROBLEM_STABLE_SET &&
              trial.automaton->symmetric);
    ck_assert(!trial.automaton->uses_id_values && !trial.automaton->uses_tags);
    ck_assert(trial_steps(&trial, 0, 2));
    ck_assert_int_eq(value_number(trial.configuration->memory[0]), 4);
    trial_close(&trial);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_body_returns_its_result, 0, COUNT_OF(bodies));
    tcase_add_loop_test(tests, a_file_returns_its_result, 0, COUNT_OF(files));
    tcase_add_loop_test(tests, the_setup_overrides_the_file, 0, 2);
    tcase_add_test(tests, an_unknown_parameter_is_refused);
    tcase_add_test(tests, tags_come_before_write_values_of_the_same_owner);
    tcase_add_test(tests, a_stable_set_puts_integers);
}
