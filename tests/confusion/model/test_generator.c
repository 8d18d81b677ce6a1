/* The generator keeps the promises that other tests rely on. */
#include "algorithms/lang/lang.h"
#include "confusion/model/configuration.h"
#include "support/random.h"
#include "tests/harness/generator.h"
#include "tests/harness/suite.h"

enum { SEEDS = 600, STEPS = 300 };

/* Returns whether some Collect was wrong. */
static bool run_at_random(Automaton *automaton, Random *random, const char *source)
{
    Error error = {0};
    Configuration *configuration = configuration_new(automaton, &error);
    bool running = configuration != NULL, wrong = false;

    for (int i = 0; running && i < STEPS; i++) {
        uint32_t process = random_below(random, automaton->processes);
        Step step = configuration_next_step(configuration, process);
        Judgement judgement;

        if (step.kind == STEP_WRITE && random_below(random, 2))
            step.kind = STEP_COLLECT;
        if (step.kind == STEP_CHOOSE)
            step.operand =
                random_below(random, configuration_pending(configuration, process).operand);
        running = configuration_step(configuration, &step, &judgement, &error);
        wrong |= judgement.fault != NO_FAULT;
    }
    ck_assert_msg(running, "%.800s\n%s", error.message, source);
    configuration_free(configuration);
    return wrong;
}

START_TEST(candidates_run_at_any_size_and_differ_in_kind)
{
    unsigned wrong = 0, tagged = 0, symmetric = 0, numbered = 0;

    for (uint32_t seed = 0; seed < SEEDS; seed++) {
        Setup setup = {.processes = 2 + seed % 3, .registers = 1 + seed % 7};
        Random random = {seed};
        Text source = {0};
        Budget budget = {0};
        Error error = {0};

        generate_candidate(&source, seed);
        Automaton *automaton =
            lang_load("random.alg", source.data, source.length, &setup, &budget, &error);
        ck_assert_msg(automaton, "%.800s\n%s", error.message, source.data);
        wrong += run_at_random(automaton, &random, source.data);
        tagged += automaton->uses_tags;
        symmetric += automaton->symmetric;
        numbered += automaton->uses_id_values;
        automaton_free(automaton);
        text_free(&source);
    }
    ck_assert(wrong > SEEDS / 10 && wrong < SEEDS * 3 / 4);
    ck_assert(tagged > SEEDS / 30 && tagged < SEEDS / 2);
    ck_assert(numbered > SEEDS / 30 && numbered < SEEDS / 2);
    ck_assert_uint_lt(symmetric, SEEDS * 9 / 10);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, candidates_run_at_any_size_and_differ_in_kind);
}
