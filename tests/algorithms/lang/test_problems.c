/* Locks, tasks and objects as automata: their ids, their idle states and their judges. */
#include "algorithms/lang/lang.h"
#include "support/allocate.h"
#include "tests/harness/suite.h"
#include "tests/harness/trial.h"

#define ALLOWED(body) "def allowed(inputs, outputs):\n " body "\n"
#define DECIDES(result) "X = register(None)\ndef decide():\n X.write(me)\n return " result "\n"
#define SPECIFICATION(stored)                                                                      \
    "class Specification:\n value = 0\n def store(self, v):\n  self.value = " stored "\n"          \
    " def load(self):\n  return self.value\n"
#define STORES(stored)                                                                             \
    "X = register(0)\ndef store(v):\n X.write(" stored ")\ndef load():\n return X.read()\n"

static const struct {
    const char *source;
    enum { SYMMETRIC, OPAQUE, NUMBERED } ids;
} readings[] = {
    {"def propose(v):\n return v\n", SYMMETRIC},
    {"def increment():\n pass\ndef read():\n return 0\n", SYMMETRIC},
    {SPECIFICATION("v") STORES("v"), SYMMETRIC},
    {ALLOWED("pass") DECIDES("X.read() == me"), SYMMETRIC},
    {ALLOWED("return set(outputs.values()) <= set(inputs)") DECIDES("X.read()"), SYMMETRIC},
    {ALLOWED("pass") DECIDES("X.read() < me"), OPAQUE},
    {ALLOWED("pass") DECIDES("list({me, X.read()})"), OPAQUE},
    {ALLOWED("return outputs[min(outputs)]") DECIDES("1"), OPAQUE},
    {ALLOWED("return list(outputs.values())[0]") DECIDES("1"), OPAQUE},
    {ALLOWED("pass") DECIDES("me == 0"), NUMBERED},
    {ALLOWED("pass") DECIDES("me in range(1)"), NUMBERED},
    {ALLOWED("pass") DECIDES("1 if X.read() else 2"), NUMBERED},
    {ALLOWED("pass") DECIDES("(1, me) == (1, 0)"), NUMBERED},
    {ALLOWED("pass") DECIDES("{0: 5}.get(me)"), NUMBERED},
    {ALLOWED("return 0 not in outputs") DECIDES("1"), NUMBERED},
    {ALLOWED("return 7 not in outputs.values()") DECIDES("me"), NUMBERED},
    {ALLOWED("pass") DECIDES("1") "callers(decide, [0, 1])\n", NUMBERED},
    {SPECIFICATION("v") STORES("me"), NUMBERED},
    {SPECIFICATION("me") STORES("v"), NUMBERED},
};

START_TEST(ids_are_opaque_only_where_nothing_could_tell)
{
    Trial trial = {0};

    trial_open(&trial, readings[_i].source);
    ck_assert_int_eq(trial.automaton->numbered_ids, readings[_i].ids == NUMBERED);
    ck_assert_int_eq(trial.automaton->symmetric, readings[_i].ids == SYMMETRIC);
    ck_assert_uint_eq(trial.automaton->format, 3);
    trial_close(&trial);
}
END_TEST

static Transition first_state(Trial *trial)
{
    Transition step = {0};

    ck_assert(trial->automaton->ops->start(trial->automaton, &step, &trial->error));
    return step;
}

/* For an operation that takes no step. Returns what may be called next. */
static OperationSet call(Trial *trial, Transition *step, uint32_t operation, int64_t argument)
{
    Automaton *automaton = trial->automaton;

    step->kind = STEP_CALL + operation;
    step->input = value_small(argument);
    ck_assert(automaton->ops->advance(automaton, step, &trial->error) && step->ended);
    return automaton->ops->pending(automaton, step->state).operand;
}

START_TEST(a_lock_alternates_and_returns_to_its_first_state)
{
    Trial trial = {0};

    trial_open(&trial, "def lock():\n return 5\ndef unlock():\n pass\n");

    Transition step = first_state(&trial);
    Value remainder = step.state;
    ck_assert_uint_eq(trial.automaton->ops->pending(trial.automaton, remainder).operand, 1);
    ck_assert_uint_eq(call(&trial, &step, 0, 0), 2);
    ck_assert(step.result == VALUE_NONE);
    ck_assert_uint_eq(call(&trial, &step, 1, 0), 1);
    ck_assert(step.state == remainder);
    trial_close(&trial);
}
END_TEST

START_TEST(a_task_is_called_once_and_keeps_nothing)
{
    Trial trial = {0};

    trial_open(&trial, "last = 0\ndef propose(v):\n global last\n last += v\n return last\n");

    Transition one = first_state(&trial), other = one;
    ck_assert_uint_eq(call(&trial, &one, 0, 1), 0);
    ck_assert_uint_eq(call(&trial, &other, 0, 2), 0);
    ck_assert(one.state == other.state && other.result == value_small(2));
    trial_close(&trial);
}
END_TEST

static Value apply(Trial *trial, Transition *step, uint32_t operation, int64_t argument)
{
    step->kind = STEP_CALL + operation;
    step->input = value_small(argument);
    ck_assert(trial->automaton->ops->specification_apply(trial->automaton, step, &trial->error));
    return step->result;
}

START_TEST(the_state_of_a_specification_is_its_fields)
{
    Trial trial = {0};
    Transition step = {0};

    trial_open(&trial, "def write_max(v):\n pass\ndef read_max():\n pass\n");
    ck_assert(
        trial.automaton->ops->specification_start(trial.automaton, &step.state, &trial.error));
    ck_assert(apply(&trial, &step, 0, 40) == VALUE_NONE);

    Value forty = step.state;
    apply(&trial, &step, 0, 1);
    ck_assert(step.state == forty);
    ck_assert(apply(&trial, &step, 1, 0) == value_small(40) && step.state == forty);
    ck_assert(trial.automaton->interface.operations[0].same_for_all);
    trial_close(&trial);
}
END_TEST

START_TEST(a_method_that_uses_me_differs_between_callers)
{
    Trial trial = {0};

    trial_open(&trial, SPECIFICATION("me") STORES("v"));
    ck_assert(!trial.automaton->interface.operations[0].same_for_all);
    ck_assert(trial.automaton->interface.operations[1].same_for_all);
    trial_close(&trial);
}
END_TEST

static Value objection_to(Trial *trial, int64_t output)
{
    Automaton *automaton = trial->automaton;
    Value dict =
        value_container(automaton->heap, TYPE_DICT, (Value[]){value_id(0), value_small(output)}, 2);
    Value objection = VALUE_NONE;

    ck_assert(automaton->ops->allowed(automaton, dict, dict, &objection, &trial->error));
    return objection;
}

START_TEST(a_submission_cannot_weaken_its_reference)
{
    static const Param params[] = {{"names", 4}};
    Trial trial = {
        .setup = {
            .reference =
                "names = param(3)\nvalues = [5, 6, 7]\n"
                "def fits(x):\n return x <= names\n" ALLOWED(
                    "return all(map(fits, outputs.values()))") "def propose(v):\n return "
                                                               "1\ncallers(propose, [0, 2])\n",
            .reference_params = params,
            .reference_param_count = 1}};

    trial_open(&trial, "names = param(99)\nvalues = [5]\ndef fits(x):\n return True\n" ALLOWED(
                           "pass") "def decide(v):\n return 1\ncallers(decide, [1])\n");

    const Interface *interface = &trial.automaton->interface;
    ck_assert_str_eq(interface->operations[0].function, "decide");
    ck_assert_uint_eq(interface->value_count, 3);
    ck_assert(interface_callable(interface, 0) && !interface_callable(interface, 1));
    ck_assert(objection_to(&trial, 4) == VALUE_UNSET && objection_to(&trial, 5) == VALUE_NONE);
    ck_assert_ptr_nonnull(trial.automaton->reference);
    trial_close(&trial);
}
END_TEST

static const struct {
    const char *reference, *submission, *error; /* the last is NULL if it loads */
} submissions[] = {
    {SPECIFICATION("v") STORES("v"), STORES("v"), NULL},
    {SPECIFICATION("v") STORES("v"), "def store(v):\n pass\n", "no `def load()`"},
    {SPECIFICATION("v") STORES("v"), "def store():\n pass\ndef load():\n pass\n", "one parameter"},
    {"def lock():\n pass\ndef unlock():\n pass\n", EMPTY_OPERATIONS, "the reference is a lock"},
    {"def lock():\n pass\ndef unlock():\n pass\n", "def enter():\n pass\ndef leave():\n pass\n",
     NULL},
    {"def propose(v):\n return w\n", "def propose(v):\n pass\n", "reference:2:9"},
};

START_TEST(a_submission_must_fit_its_reference)
{
    Trial trial = {.setup = {.reference = submissions[_i].reference}};

    ck_assert_int_eq(trial_load(&trial, submissions[_i].submission), !submissions[_i].error);
    if (submissions[_i].error)
        ck_assert_msg(strstr(trial.error.message, submissions[_i].error), "%s",
                      trial.error.message);
    trial_close(&trial);
}
END_TEST

static const struct {
    const char *submission;
    bool looks_inside;
} uses_of_ids[] = {
    {DECIDES("1"), false},
    {"Y = register(0)\n" DECIDES("Y.read() + 1 if X.read() < me else 1"), false},
    {"Y = register(0)\n" DECIDES("[1, 2, 3][X.read()]"), true},
    {DECIDES("me == 0"), true},
    {DECIDES("int(me)"), true},
};

START_TEST(a_submission_answers_only_for_its_own_use_of_ids)
{
    Trial trial = {
        .setup = {.reference = "mine = [1, 2, 3][me]\n" ALLOWED("pass") DECIDES("mine")}};

    trial_open(&trial, uses_of_ids[_i].submission);
    ck_assert_int_eq(lang_looks_inside_ids(trial.automaton), uses_of_ids[_i].looks_inside);
    trial_close(&trial);
}
END_TEST

START_TEST(a_reference_that_supplies_nothing_is_not_kept)
{
    Trial trial = {
        .setup = {.reference = "numbered_ids()\nmine = [1, 2, 3][me]\n" EMPTY_OPERATIONS}};

    trial_open(&trial, EMPTY_OPERATIONS);
    ck_assert(!trial.automaton->reference && trial.automaton->format == 1);
    ck_assert(!trial.automaton->numbered_ids);
    trial_close(&trial);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, ids_are_opaque_only_where_nothing_could_tell, 0, COUNT_OF(readings));
    tcase_add_test(tests, a_lock_alternates_and_returns_to_its_first_state);
    tcase_add_test(tests, a_task_is_called_once_and_keeps_nothing);
    tcase_add_test(tests, the_state_of_a_specification_is_its_fields);
    tcase_add_test(tests, a_method_that_uses_me_differs_between_callers);
    tcase_add_test(tests, a_submission_cannot_weaken_its_reference);
    tcase_add_loop_test(tests, a_submission_must_fit_its_reference, 0, COUNT_OF(submissions));
    tcase_add_loop_test(tests, a_submission_answers_only_for_its_own_use_of_ids, 0,
                        COUNT_OF(uses_of_ids));
    tcase_add_test(tests, a_reference_that_supplies_nothing_is_not_kept);
}
