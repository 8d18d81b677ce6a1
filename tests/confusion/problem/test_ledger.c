/* The ledger decides atomicity step by step, and the referee from a whole run in another way. */
#include "confusion/problem/ledger.h"
#include "confusion/referee/atomic.h"
#include "support/random.h"
#include "tests/harness/suite.h"
#include "tests/harness/trial.h"

enum { PROCESSES = 3, RUNS = 200, STEPS = 60 };

/* Safe, and sometimes not atomic. */
static const char one_pass[] = "def write(v):\n    update(int(me) - 1, v)\n"
                               "def collect():\n    return [read(i) for i in range(n)]\n";

typedef struct {
    Trial *trial;
    Configuration *now, *scratch;
    Value ledger;
    uint32_t writes[PROCESSES];
    Report report; /* its witness has the steps so far */
    Roots roots;
} Run;

static void mark_ledger(Heap *heap, const void *owner)
{
    const Run *run = owner;

    if (run->ledger != VALUE_UNSET)
        heap_mark(heap, &run->ledger, 1);
}

static void strike_out(void *context, Value atom)
{
    Value *wanted = context;

    if (atom == *wanted)
        *wanted = VALUE_NONE;
}

static void forget_unheld(Run *run)
{
    Heap *heap = run->trial->automaton->heap;

    for (uint32_t owner = 0; owner < PROCESSES; owner++) {
        for (uint32_t number = 1; number <= run->writes[owner]; number++) {
            Value unheld = value_stamp(owner, STAMP_WRITE, number);

            values_visit(heap, run->now->memory, PROCESSES, strike_out, &unheld);
            for (uint32_t i = 0; i < PROCESSES; i++)
                values_visit(heap, &run->now->processes[i].state, 1, strike_out, &unheld);
            if (unheld != VALUE_NONE)
                run->ledger = ledger_forget(heap, run->ledger, unheld);
        }
    }
}

static bool referee_finds_no_order(Run *run, uint32_t process)
{
    Configuration *initial = configuration_copy(run->trial->configuration);
    Error error;

    run->report.witness.victim = process;
    bool found = referee_not_atomic(&run->report, initial, &error);
    configuration_free(initial);
    return found;
}

static void take_step(Run *run, Random *random)
{
    uint32_t process = random_below(random, PROCESSES);
    Step step = configuration_next_step(run->now, process);
    StepKind ended = STEP_IDLE;

    if (step.kind == STEP_WRITE && random_below(random, 3) == 0)
        step.kind = STEP_COLLECT;
    run->writes[process] += step.kind == STEP_WRITE;
    ck_assert(configuration_step(run->now, &step, &(Judgement){0}, &run->trial->error));
    schedule_add(&run->report.witness.prefix, step);
    if (step_is_invocation(step))
        ck_assert(ledger_begin(run->scratch, &run->ledger, process, (StepKind)step.kind,
                               value_stamp(process, STAMP_WRITE, run->writes[process]),
                               &run->trial->error));
    if (step.ends)
        ck_assert(ledger_end(run->scratch, &run->ledger, process, run->now->result, &ended,
                             &run->trial->error));
    if (ended == STEP_COLLECT)
        ck_assert(referee_finds_no_order(run, process) == (run->ledger == VALUE_UNSET));
}

START_TEST(it_agrees_with_the_referee_on_random_runs)
{
    Trial trial = {0};
    Random random = {scramble(1)};
    unsigned not_atomic = 0;

    trial_open(&trial, one_pass);
    for (unsigned i = 0; i < RUNS; i++) {
        Run run = {&trial, configuration_copy(trial.configuration),
                   configuration_copy(trial.configuration),
                   .ledger = ledger_initial(trial.configuration, true)};

        heap_add_roots(trial.automaton->heap, &run.roots, mark_ledger, &run);
        report_identify(&run.report, trial.automaton);
        for (unsigned step = 0; step < STEPS && run.ledger != VALUE_UNSET; step++) {
            if (_i)
                forget_unheld(&run);
            take_step(&run, &random);
        }
        not_atomic += run.ledger == VALUE_UNSET;
        heap_remove_roots(&run.roots);
        report_free(&run.report);
        configuration_free(run.now);
        configuration_free(run.scratch);
    }
    ck_assert_msg(not_atomic > 5 && not_atomic < RUNS - 5, "%u", not_atomic);
    trial_close(&trial);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_agrees_with_the_referee_on_random_runs, 0, 2);
}
