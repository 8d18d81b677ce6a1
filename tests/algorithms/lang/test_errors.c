/* Each mistake gets its place, its cause and a hint. */
#include "support/allocate.h"
#include "tests/harness/suite.h"
#include "tests/harness/trial.h"

typedef struct {
    const char *source, *place, *cause, *hint;
} Mistake;

static void assert_mistake(const char *message, const Mistake *mistake)
{
    const char *hint = strstr(message, "^\nhint: ");
    Text place = {0};

    text_printf(&place, "test.alg:%s: error: ", mistake->place);
    ASSERT_CONTAINS(message, place.data);
    ASSERT_CONTAINS(message, mistake->cause);
    ck_assert_msg(hint != NULL, "no hint in %s", message);
    ASSERT_CONTAINS(hint, mistake->hint);
    text_free(&place);
}

/* The first line of a body is line 2, and its first column is 5. */
static const Mistake in_bodies[] = {
    /* Syntax. */
    {"if n\n pass", "2:9", "expected `:`", "colon"},
    {"if n = 1:\n pass", "2:10", "found `=`", "`==`"},
    {"if n:\n pass\nelse if n:\n pass", "4:10", "found `if`", "`elif`"},
    {"if n:\npass", "3:5", "expected an indented block", "`pass`"},
    {"x = 1\n y = 2", "3:6", "no block starts here", "line it up"},
    {"if n:\n  pass\n pass", "4:6", "matches no enclosing block", "line it up"},
    {"x = [1, 2\ny = 3", "2:9", "`[` is never closed", "add `]`"},
    {"x = (1]", "2:11", "does not match the `(`", "`)`"},
    {"x = [1][0:4 2]", "2:17", "expected `:` or `]`", "xs[i:j:k]"},
    {"global x\nx = 1", "2:12", "not a variable of the top level", "`x = None`"},
    {"x = 'a", "2:9", "never closed", "straight '"},
    {"x = 2n", "2:9", "neither a number nor a name", "2 * n"},
    {"retrun 1", "2:5", "`retrun`", "`return`"},
    {"break", "2:5", "not inside a loop", "`return`"},
    {"read(0) = 1", "2:5", "cannot be assigned", "update(i, x)"},
    /* Names and calls. */
    {"view = 1\nreturn veiw", "3:12", "`veiw` is not defined", "`view`"},
    {"snapshoot()", "2:5", "`snapshoot` is not defined", "`snapshot`"},
    {"return snapshot", "2:12", "is not a value", "snapshot()"},
    {"update(0)", "2:5", "wrong arguments", "update(i, x)"},
    {"write()", "2:5", "needs a value for `v`", "write(v)"},
    {"registers = 2", "2:5", "`registers` is constant", "another name"},
    {"collect()", "2:5", "recursion", "`while`"},
    {"x = [].append(1)", "2:12", "has no value", "xs + [x]"},
    {"x = param(1)", "2:9", "top-level assignment", "k = param(2)"},
    /* Other Python. */
    {"import random", "2:12", "`random` is not supported", "choose(xs)"},
    {"from math import nan", "2:22", "`math.nan`", "only integers"},
    {"class A: pass", "2:11", "at the top level", "move it there"},
    {"k = 1\nfs = [lambda: k]\nk = 2", "3:11", "may change afterwards", "k=k"},
    {"try: pass", "2:5", "`try`", "`if`"},
    {"raise E", "2:5", "assertion failed", "`assert`"},
    {"with x: pass", "2:5", "`with`", "locks"},
    {"yield 1", "2:5", "`yield`", "list"},
    {"x = 1\ndel x\nreturn x", "4:12", "`x` has no value yet", "assign it"},
    {"x = float(n)", "2:9", "wrong arguments for `float`", "float(\"inf\")"},
    {"x = 0.5", "2:9", "float", "`//`"},
    {"x = n / 2", "2:11", "`/`", "`//`"},
    {"x = f'{n}'", "2:9", "an f-string can only", "tuple"},
    {"x = [*y for y in [[1]]]", "2:10", "cannot have a `*`", "second `for`"},
    {"input(n)", "2:5", "`input`", "only compute"},
    {"max([], key=len)", "2:5", "no elements", "default="},
    {"xs = []\nxs.pop()", "3:8", "nothing to take", "not empty"},
    {"xs = []\nxs[1:] += [1]", "3:12", "slice", "xs[i:j] + ys"},
    {"x = n && 1", "2:11", "`&&`", "`and`"},
    /* Typography. Columns count characters. */
    {"é = a ∪ b", "2:11", "union sign", "`|`"},
    {"x ← 1", "2:7", "left arrow", "`=`"},
    {"x = \x1b[2J", "2:9", "U+001B", "remove it"},
    /* At run time. */
    {"read(n)", "2:5", "register 3 is out of range", "0 to 2"},
    {"update(-1, 0)", "2:5", "register -1", "0 to 2"},
    {"int(me) + me", "2:13", "an integer and an id", "int(me)"},
    {"int(fresh())", "2:5", "a stamp", "only be compared"},
    {"me.owner", "2:8", "must be a stamp", "only be compared"},
    {"'a' + 'b'", "2:9", "a string", "labels"},
    {"union(snapshot())", "2:5", "it is None", "`initial`"},
    {"newest([1])", "2:5", "must be a stamp", ""},
    {"s = {}\ns.add(1)", "3:7", "this is a dict", "set()"},
    {"s = set()\ns.remove(1)", "3:7", "1 is not in set()", "`in`"},
    {"{1}[0]", "2:8", "it is a set", "sorted(s)"},
    {"[1][1]", "2:8", "out of range", "len(xs) - 1"},
    {"{1: 2}[3]", "2:11", "no key 3", "d.get"},
    {"a, b = [1]", "2:5", "cannot unpack [1] into 2", "one target"},
    {"choose([])", "2:5", "nothing to choose", "not empty"},
    {"min([])", "2:5", "no elements", "default="},
    {"1 % 0", "2:7", "division by zero", "divisor"},
    {"2 ** 63", "2:7", "overflow", "64 bits"},
    {"1 << 63", "2:7", "overflow", "64 bits"},
    {"abs(-2 ** 62 * 2)", "2:5", "overflow", "64 bits"},
    {"-2 ** 62 * 2 // -1", "2:18", "overflow", "64 bits"},
    {"sum([2 ** 62] * 4)", "2:5", "overflow", "64 bits"},
    {"x += 1", "2:5", "`x` has no value yet", "top-level"},
    {"assert n == 2, ('n', n)", "2:5", "assertion failed: ['n', 3]", "`assert`"},
};

START_TEST(a_mistake_in_a_body_is_explained)
{
    assert_mistake(outcome_of_body(in_bodies[_i].source), &in_bodies[_i]);
}
END_TEST

#define STABLE_SET(body) "def put(v):\n " body "\ndef get():\n pass"

static const Mistake in_files[] = {
    {"", "1:1", "no `def write(v)`", "coverup show"},
    {"def write(v): pass\ndef colect(): pass", "2:5", "no `def collect()`", "`collect`"},
    {"def write(): pass\ndef collect(): pass", "1:5", "one parameter", "def write(v):"},
    {"def put(v): pass", "1:1", "no `def get()`", "put(v) and get()"},
    {STABLE_SET("me"), "2:2", "no `me`", "anonymous"},
    {STABLE_SET("fresh()"), "2:2", "no fresh()", "anonymous"},
    {"x = [me]\ninitial = x\n" EMPTY_OPERATIONS, "2:11", "may not depend on `me`", "every process"},
    {"def f(): return int(me)\nk = param(f())\n" EMPTY_OPERATIONS, "2:11", "`k` may not", "`n`"},
    {"registers = 0\n" EMPTY_OPERATIONS, "1:13", "1 to 4096", "-m"},
    {"registers = None\n" EMPTY_OPERATIONS, "1:13", "must be an integer", "`n`"},
    {"k = param(1)\nk = 2\n" EMPTY_OPERATIONS, "2:1", "`k` is constant", "set once"},
    {"x = read(0)\n" EMPTY_OPERATIONS, "1:5", "cannot take a step", "operation"},
    {"x = y\ny = 1\n" EMPTY_OPERATIONS, "1:5", "`y` has no value yet", "assign"},
    {EMPTY_OPERATIONS "def write(v): pass", "5:5", "already defined", "rename"},
    {"def f():\n\tx = 1\n        y = 2\n", "3:9", "mixes tabs and spaces", "alone"},
    {"X = register(0)\nregisters = 2\n" EMPTY_OPERATIONS, "2:1", "does not go with register()",
     "how many"},
    {"X = register(0)\ninitial = 2\n" EMPTY_OPERATIONS, "2:1", "does not go with register()",
     "register(0)"},
    {"A = [register(0)] * n\n" EMPTY_OPERATIONS, "1:6", "only repeats it", "for _ in range(n)"},
    {"X = register(0)\ndef write(v): X = v\ndef collect(): pass", "2:15", "is a register",
     "X.write(x)"},
    {"def write(v): register(0)\ndef collect(): pass", "1:15", "cannot declare", "top level"},
    {"def f(k): return f(k + 1)\nx = f(0)\n" EMPTY_OPERATIONS, "1:18", "more than 1000 deep",
     "`while`"},
};

START_TEST(a_mistake_in_a_file_is_explained)
{
    assert_mistake(outcome_of(in_files[_i].source), &in_files[_i]);
}
END_TEST

START_TEST(one_run_reports_every_mistake)
{
    const char *message = outcome_of_body("x = 0.5\nif n = 1:\n pass\ninput(veiw)");

    ASSERT_CONTAINS(message, "test.alg:2:9: error: ");
    ASSERT_CONTAINS(message, "test.alg:3:10: error: ");
    ASSERT_CONTAINS(message, "test.alg:5:5: error: ");
    ASSERT_CONTAINS(message, "test.alg:5:11: error: ");
}
END_TEST

START_TEST(the_caret_stands_under_the_mistake)
{
    ck_assert_str_eq(outcome_of("def write(v):\n\té = 'ü' + veiw\ndef collect():\n\tpass"),
                     "test.alg:2:12: error: `veiw` is not defined\n"
                     "     é = 'ü' + veiw\n"
                     "               ^\n"
                     "hint: assign it first; a top-level variable is kept between operations");
}
END_TEST

START_TEST(a_long_line_is_cut_around_the_mistake)
{
    Text body = {0};

    for (int i = 0; i < 10000; i++)
        text_add(&body, i == 5000 ? "? " : "1 + ");

    const char *message = outcome_of_body(body.data);
    ck_assert_uint_lt(strlen(message), 600);
    ASSERT_CONTAINS(message, "test.alg:2:20005:");
    ASSERT_CONTAINS(message, "1 + ? 1 + ");
    ASSERT_CONTAINS(message, "^\nhint: ");
    text_free(&body);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_mistake_in_a_body_is_explained, 0, COUNT_OF(in_bodies));
    tcase_add_loop_test(tests, a_mistake_in_a_file_is_explained, 0, COUNT_OF(in_files));
    tcase_add_test(tests, one_run_reports_every_mistake);
    tcase_add_test(tests, the_caret_stands_under_the_mistake);
    tcase_add_test(tests, a_long_line_is_cut_around_the_mistake);
}
