/* What a Collect may return, and when two configurations are the same up to renumbering. */
#include "confusion/model/progress.h"
#include "confusion/model/renumber.h"
#include "confusion/problem/memory/memory.h"
#include "support/allocate.h"
#include "tests/harness/suite.h"
#include "tests/harness/trial.h"

static Value written(uint32_t process, uint64_t number)
{
    return value_stamp(process, STAMP_WRITE, number);
}

static void complete(Configuration *configuration, uint32_t process, uint64_t number)
{
    ck_assert(
        problem_begin(configuration, process, STEP_WRITE, written(process, number), &(Error){0}));
    ck_assert(problem_end(configuration, process, VALUE_NONE, &(Judgement){0}, &(Error){0}));
}

/* Before the Collect p1 completes Writes 1 and 2; during it Write 3, and it begins Write 4. */
static const struct {
    uint64_t numbers[2];
    size_t count;
    Verdict fault;
} results[] = {
    {{0}, 0, VERDICT_LOST_WRITE},
    {{1}, 1, VERDICT_LOST_WRITE},
    {{2}, 1, NO_FAULT},
    {{3}, 1, NO_FAULT},
    {{4}, 1, NO_FAULT},
    {{5}, 1, VERDICT_BAD_COLLECT},
    {{2, 3}, 2, VERDICT_BAD_COLLECT},
};

START_TEST(a_collect_returns_the_last_completed_write_or_a_later_one)
{
    Trial trial = {0};
    Value items[] = {written(0, results[_i].numbers[0]), written(0, results[_i].numbers[1])};

    trial_open(&trial, EMPTY_OPERATIONS);
    complete(trial.configuration, 0, 1);
    complete(trial.configuration, 0, 2);
    ck_assert(problem_begin(trial.configuration, 2, STEP_COLLECT, VALUE_NONE, &(Error){0}));
    complete(trial.configuration, 0, 3);
    complete(trial.configuration, 1, 1);
    ck_assert(problem_begin(trial.configuration, 0, STEP_WRITE, written(0, 4), &(Error){0}));
    Value result = value_list(trial.automaton->heap, items, results[_i].count);
    Judgement judgement;
    ck_assert(problem_end(trial.configuration, 2, result, &judgement, &trial.error));
    ck_assert_int_eq(judgement.fault, results[_i].fault);
    trial_close(&trial);
}
END_TEST

/* Two of p1's Write numbers in the registers of each configuration. */
static const struct {
    uint64_t first[2], second[2];
    bool equivalent;
} numberings[] = {
    {{1, 2}, {7, 90}, true},
    {{4, 4}, {9, 9}, true},
    {{1, 2}, {2, 1}, false},
    {{1, 2}, {3, 3}, false},
};

START_TEST(renumbering_keeps_the_order_of_stamps_and_nothing_else)
{
    Trial trial = {0};

    trial_open(&trial, EMPTY_OPERATIONS);
    Configuration *first = trial.configuration, *second = configuration_copy(first);
    for (int i = 0; i < 2; i++) {
        first->memory[i] = written(0, numberings[_i].first[i]);
        second->memory[i] = written(0, numberings[_i].second[i]);
    }
    first->memory[2] = value_stamp(0, STAMP_TAG, 1);
    second->memory[2] = value_stamp(0, STAMP_TAG, 1000);
    ck_assert(configurations_equivalent(first, second) == numberings[_i].equivalent);

    first->memory[2] = value_small(1);
    second->memory[2] = value_small(2);
    ck_assert(!configurations_equivalent(first, second));
    configuration_free(second);
    trial_close(&trial);
}
END_TEST

/* Of four processes; an activity is how many end operations and how many step. */
static const struct {
    const char *condition;
    Progress activity;
    bool broken;
} loops[] = {
    {"of:2", {1, 2}, true},  {"of:2", {0, 1}, true},  {"of:2", {1, 1}, false},
    {"of:2", {0, 3}, false}, {"lf:1", {1, 4}, false}, {"lf:1", {0, 4}, true},
    {"2,3", {2, 3}, false},  {"wf", {3, 4}, true},    {"none", {0, 1}, false},
};

START_TEST(a_loop_breaks_just_the_conditions_that_cover_it)
{
    Progress progress;
    Error error;

    ck_assert(progress_parse(loops[_i].condition, &(Interface){.processes = 4}, &progress, &error));
    ck_assert(progress_broken_by(progress, loops[_i].activity) == loops[_i].broken);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_collect_returns_the_last_completed_write_or_a_later_one, 0,
                        COUNT_OF(results));
    tcase_add_loop_test(tests, renumbering_keeps_the_order_of_stamps_and_nothing_else, 0,
                        COUNT_OF(numberings));
    tcase_add_loop_test(tests, a_loop_breaks_just_the_conditions_that_cover_it, 0, COUNT_OF(loops));
}
