/* The snapshot from plain registers, which has too many states for `check`. */
#include "algorithms/load.h"
#include "support/random.h"
#include "tests/harness/suite.h"
#include "tests/harness/trial.h"

/* p1 is slow and only collects, so two of its passes seldom agree. A writer can spoil two passes,
 * and the next that it spoils ends the scan. */
START_TEST(a_scan_is_wait_free_and_loses_no_write)
{
    uint32_t n = (uint32_t)_i, most_reads = (2 * (n - 1) + 2) * n, reads = 0, collects = 0;
    Trial trial = {.setup.processes = n};
    Random random = {n};

    trial_open(&trial, catalog_find("snapshot-based")->data);
    for (int i = 0; i < 4000; i++) {
        Step step = configuration_next_step(trial.configuration, 0);
        Judgement judgement;

        if (step.kind == STEP_WRITE)
            step.kind = STEP_COLLECT;
        ck_assert(step.kind == STEP_COLLECT || step.kind == STEP_READ);
        reads = step.kind == STEP_READ ? reads + 1 : 0;
        ck_assert(configuration_step(trial.configuration, &step, &judgement, &trial.error));
        ck_assert(reads <= most_reads && judgement.fault == NO_FAULT);
        collects += step.ends;
        ck_assert(trial_steps(&trial, 1 + random_below(&random, n - 1), random_below(&random, 30)));
    }
    ck_assert_uint_gt(collects, 100);
    trial_close(&trial);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_scan_is_wait_free_and_loses_no_write, 2, 5);
}
