/* The lap proof on locks, tasks and objects: calls with arguments, several operations, and idle
 * processes that may call only some of them. */
#include "confusion/referee/lap/lap.h"
#include "support/allocate.h"
#include "tests/harness/suite.h"
#include "tests/harness/trial.h"

static const char TICKETS[] = "T = register(0)\n"
                              "def lock():\n"
                              "    ticket = T.read() + 1\n"
                              "    T.write(ticket)\n"
                              "    while ticket == LATE:\n"
                              "        T.read()\n"
                              "def unlock():\n"
                              "    pass\n";

static const char ROUNDS[] = "R = register(0)\n"
                             "def propose(v):\n"
                             "    while (r := R.read()) != LATE:\n"
                             "        R.write(r + v)\n"
                             "    return v\n";

static const char TOTAL[] = "values = [2, 5]\n"
                            "class Specification:\n"
                            "    total: int = 0\n"
                            "    def add(self, a, b):\n"
                            "        self.total += a * b\n"
                            "    def get(self):\n"
                            "        return self.total\n"
                            "T = register(0)\n"
                            "def add(a, b):\n"
                            "    T.write(T.read() + a * b)\n"
                            "def get():\n"
                            "    while (total := T.read()) == LATE:\n"
                            "        pass\n"
                            "    return total\n";

static const struct {
    const char *source, *prefix[2], *loop[6];
    const char *said;
} CASES[] = {
    {TICKETS, {0}, {"p1 lock()", "p1 read r0", "p1 update r0", "p1 unlock()"}, "grows by 1"},
    {ROUNDS, {"p1 propose(2)"}, {"p1 read r0", "p1 update r0"}, "grows by 2"},
    {TOTAL,
     {0},
     {"p1 add(5, 2)", "p1 read r0", "p1 update r0", "p2 get()", "p2 read r0"},
     "grows by 10"},
};

static Schedule schedule_of(const Trial *trial, const char *const *texts)
{
    Schedule schedule = {0};
    Step step;

    for (; *texts; texts++) {
        ck_assert_msg(step_parse(*texts, strlen(*texts), &trial->automaton->interface, &step), "%s",
                      *texts);
        schedule_add(&schedule, step);
    }
    return schedule;
}

static LapOutcome outcome_for(int index, const char *late, Text *said)
{
    Trial trial = {0};
    Text source = {0};
    Growth growth = {0};

    text_printf(&source, "LATE = %s\n%s", late, CASES[index].source);
    trial_open(&trial, source.data);

    Schedule prefix = schedule_of(&trial, CASES[index].prefix),
             loop = schedule_of(&trial, CASES[index].loop);
    ck_assert(configuration_replay(trial.configuration, prefix.steps, prefix.count, &trial.error));

    LapOutcome outcome =
        lap_prove(trial.configuration, loop.steps, loop.count, &growth, &trial.error);
    growth_add_clauses(said, &growth, NULL);
    growth_free(&growth);
    schedule_free(&prefix);
    schedule_free(&loop);
    text_free(&source);
    trial_close(&trial);
    return outcome;
}

START_TEST(an_endless_loop_is_proved)
{
    Text said = {0};

    ck_assert_int_eq(outcome_for(_i, "-1", &said), LAP_PROVED);
    ASSERT_CONTAINS(said.data, CASES[_i].said);
    text_free(&said);
}
END_TEST

START_TEST(a_late_way_out_is_not_missed)
{
    Text said = {0};

    ck_assert_int_ne(outcome_for(_i, "10 ** 9", &said), LAP_PROVED);
    text_free(&said);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_endless_loop_is_proved, 0, COUNT_OF(CASES));
    tcase_add_loop_test(tests, a_late_way_out_is_not_missed, 0, COUNT_OF(CASES));
}
