/* The referee decides linearizability from a whole run, and a configuration step by step. */
#include "confusion/referee/linearize.h"
#include "support/random.h"
#include "tests/harness/suite.h"
#include "tests/harness/trial.h"

enum { RUNS = 150, STEPS = 45, CROWD = 40 };

#define RACY_MAX                                                                                   \
    "R = register(0)\n"                                                                            \
    "def write_max(v):\n    if R.read() < v:\n        R.write(v)\n"                                \
    "def read_max():\n    return R.read()\n"
#define RACY_COUNTER                                                                               \
    "R = register(0)\n"                                                                            \
    "def increment():\n    R.write(R.read() + 1)\n"                                                \
    "def read():\n    return R.read()\n"

/* Each is right in some runs and wrong in others. */
static const char *const racy[] = {
    RACY_COUNTER,
    "values = [1, 2, 3]\n" RACY_MAX,
    "class Specification:\n    items = []\n"
    "    def add(self, v):\n        self.items = self.items + [v]\n"
    "    def take(self):\n"
    "        first = self.items[0] if self.items else None\n"
    "        self.items = self.items[1:]\n        return first\n"
    "R = register([])\n"
    "def add(v):\n    R.write(R.read() + [v])\n"
    "def take():\n    q = R.read()\n    R.write(q[1:])\n    return q[0] if q else None\n",
    /* Two equal calls differ here, because the object remembers who made them. */
    "class Specification:\n    last = None\n"
    "    def sign(self):\n        self.last = me\n"
    "    def look(self):\n        return self.last\n"
    "A = register(None)\nB = register(None)\n"
    "def sign():\n    A.write(me)\n    B.write(me)\n"
    "def look():\n    return A.read() if choose([0, 1]) else B.read()\n",
};

static Step random_step(const Configuration *now, Random *random)
{
    const Interface *interface = &now->automaton->interface;
    uint32_t process = random_below(random, interface->processes);
    uint32_t operation = random_below(random, interface->operation_count);
    Pending pending = configuration_pending(now, process);
    Step step = configuration_next_step(now, process);

    if (pending.kind == STEP_CHOOSE)
        step.operand = random_below(random, pending.operand);
    if (pending.kind != STEP_IDLE)
        return step;
    uint32_t way = random_below(random, call_count(interface, operation));
    return step_call(process, operation, call_operand(interface, operation, way));
}

/* What the running operation of this process may return, by the set of linearizations. */
static Value possible_results(const Configuration *before, uint32_t process)
{
    Heap *heap = before->automaton->heap;
    Value possible = value_container(heap, TYPE_SET, NULL, 0);

    for (uint32_t i = 0; i < value_count(before->linearizations); i++) {
        Value results = value_items(value_items(before->linearizations)[i])[1];

        for (uint32_t k = 0; k < value_count(results); k += 2)
            if (value_items(results)[k] == value_id(process))
                possible =
                    set_union(heap, possible,
                              value_container(heap, TYPE_SET, value_items(results) + k + 1, 1));
    }
    return possible;
}

static bool run_is_linearizable(Trial *trial, Random *random)
{
    Configuration *now = configuration_copy(trial->configuration);
    Configuration *before = configuration_copy(now);
    Linearization outcome = {.linearizable = true};
    Calls calls;

    now->exhaustive = true;
    calls_init(&calls, trial->automaton);
    for (unsigned i = 0; i < STEPS && outcome.linearizable; i++) {
        Step step = random_step(now, random);
        Judgement judgement;

        configuration_assign(before, now);
        ck_assert(configuration_step(now, &step, &judgement, &trial->error));
        calls_note(&calls, now, step);
        if (!step.ends)
            continue;
        ck_assert(linearize(&calls, &outcome, &trial->error));
        ck_assert(outcome.linearizable == (judgement.fault == NO_FAULT));
        ck_assert(outcome.linearizable ||
                  outcome.possible == possible_results(before, step.process));
    }
    calls_free(&calls);
    configuration_free(before);
    configuration_free(now);
    return outcome.linearizable;
}

START_TEST(both_ways_agree_on_random_runs)
{
    Trial trial = {.setup = {.processes = 4}};
    Random random = {scramble(1)};
    unsigned right = 0;

    trial_open(&trial, racy[_i]);
    for (unsigned i = 0; i < RUNS; i++)
        right += run_is_linearizable(&trial, &random);
    ck_assert_msg(right > 2 && right < RUNS - 2, "%u", right);
    trial_close(&trial);
}
END_TEST

static void add_step(Schedule *steps, uint32_t process, StepKind kind, uint32_t operand)
{
    schedule_add(steps, (Step){(uint16_t)process, (uint8_t)kind, false, operand});
}

/* All but the last process read the register, and then overwrite it from the greatest argument to
 * the least. Written plainly, the search would try every subset of them. */
START_TEST(many_overlapping_calls_are_decided)
{
    bool counter = _i == 0;
    Trial trial = {.setup = {.processes = CROWD + 1}};
    Schedule steps = {0};
    Linearization outcome;

    trial_open(&trial, counter ? RACY_COUNTER : RACY_MAX);
    for (uint32_t process = 0; process < CROWD; process++) {
        add_step(&steps, process, STEP_CALL, counter ? 0 : CROWD - process);
        add_step(&steps, process, STEP_READ, 0);
    }
    for (uint32_t process = 0; process < CROWD; process++)
        add_step(&steps, process, STEP_UPDATE, 0);
    add_step(&steps, CROWD, (StepKind)(STEP_CALL + 1), 0);
    add_step(&steps, CROWD, STEP_READ, 0);
    ck_assert_msg(linearize_steps(trial.automaton, &steps, &outcome, &trial.error), "%s",
                  trial.error.message);
    ck_assert(!outcome.linearizable && value_count(outcome.possible) == 1);
    ck_assert(value_items(outcome.possible)[0] == value_small(CROWD));
    schedule_free(&steps);
    trial_close(&trial);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, both_ways_agree_on_random_runs, 0, sizeof racy / sizeof *racy);
    tcase_add_loop_test(tests, many_overlapping_calls_are_decided, 0, 2);
}
