/* The search over block writes, without the hunt that it runs beside. */
#include "adversary/hunt/beside.h"
#include "adversary/hunt/block_order.h"
#include "algorithms/lang/lang.h"
#include "confusion/referee/referee.h"
#include "support/file.h"
#include "tests/adversary/hunt/four_registers.h"
#include "tests/harness/suite.h"

/* In the hunt's effort: a second's worth, and all of the default. */
enum { SOON = 100000000, IN_THE_END = 800000000, MOVE_LIMIT = 128 };

typedef struct {
    const char *progress;
    uint32_t processes;
    int64_t patience; /* the parameter P, or 0 */
    uint64_t effort;
    bool stressed;
} Question;

typedef struct {
    bool refuted, grows;
    Progress activity;
    HiddenSpan hidden;
} Finding;

/* A witness must pass the referee. */
static Finding search(const Text *source, Question question)
{
    Setup setup = {.processes = question.processes ? question.processes : 3,
                   .params = &(Param){"P", question.patience},
                   .param_count = question.patience > 0};
    Budget budget = {0};
    Error error = {0};
    Report report = {0};
    Automaton *automaton =
        lang_load("test.alg", source->data, source->length, &setup, &budget, &error);

    ck_assert_msg(automaton, "%s", error.message);
    if (question.stressed)
        heap_stress(automaton->heap);
    report_identify(&report, automaton);
    ck_assert(progress_parse(question.progress, &automaton->interface, &report.progress, &error));

    Beside beside = {.trial = {automaton, report.progress, .move_limit = MOVE_LIMIT}, .seed = 1};
    for (uint64_t spent = 0; spent < question.effort && !beside_has_ended(&beside);)
        beside_catch_up(&beside, spent += SOON / 100);
    ck_assert_msg(!beside.trial.failed, "%s", beside.error.message);
    ck_assert_uint_eq(budget.steps, 0);

    Finding finding = {.refuted = beside_has_ended(&beside), .hidden = beside.trial.longest_hidden};
    if (finding.refuted) {
        report.verdict = beside.trial.verdict;
        report.witness = trial_witness(&beside.trial);
        ck_assert_msg(referee_witness(&report, automaton, &error), "%s\n%s", error.message,
                      source->data);
        ck_assert_int_eq(report.verdict, VERDICT_STARVATION);
        finding.grows = growth_present(&report.witness.growth);
        finding.activity = loop_activity(&report.witness.loop);
    }
    trial_free(&beside.trial);
    report_free(&report);
    automaton_free(automaton);
    return finding;
}

/* A file of the samples, with one piece of its source replaced. */
static Finding search_sample(const char *name, const char *old, const char *new, Question question)
{
    Text path = {0}, sample = {0}, source = {0};
    Error error = {0};

    text_printf(&path, "tests/adversary/samples/%s.alg", name);
    ck_assert_msg(file_read(path.data, "the sample", SIZE_MAX / 2, &sample, &error), "%s",
                  error.message);
    const char *at = strstr(sample.data, old);
    ck_assert(at);
    text_printf(&source, "%.*s%s%s", (int)(at - sample.data), sample.data, new, at + strlen(old));
    Finding finding = search(&source, question);
    text_free(&path);
    text_free(&sample);
    text_free(&source);
    return finding;
}

START_TEST(blocks_come_largest_first_and_each_once)
{
    RunnerSet groups[] = {0x12, 0x0d}, previous = 0x0d;
    BlockOrder order = {.size = 5};
    RunnerSet lasts[32] = {0};

    while (block_order_next(&order, groups, COUNT_OF(groups))) {
        int size = __builtin_popcount(order.block), previous_size = __builtin_popcount(previous);

        ck_assert(size < previous_size ||
                  (size == previous_size && (order.block & 1) <= (previous & 1)));
        ck_assert(!(lasts[order.block] >> order.last & 1));
        lasts[order.block] |= 1U << order.last;
        previous = order.block;
    }
    for (RunnerSet set = 0; set < COUNT_OF(lasts); set++)
        ck_assert_uint_eq(lasts[set], (set & ~groups[0]) && (set & ~groups[1]) ? 0 : set);
    ck_assert(!block_order_next(&order, groups, COUNT_OF(groups)));
}
END_TEST

START_TEST(patience_falls_for_every_p)
{
    for (int64_t patience = 1; patience <= 100; patience++)
        ck_assert_msg(
            search_sample("patience", "", "", (Question){"wf", 3, patience, SOON, false}).refuted,
            "P = %d", (int)patience);
}
END_TEST

START_TEST(at_least_98_in_100_generated_candidates_fall)
{
    unsigned fallen = 0;

    for (uint64_t seed = 0; seed < 100; seed++) {
        Text source = {0};

        (_i == 0 ? generate_patient_candidate : generate_tabled_candidate)(&source, seed);
        fallen += search(&source, (Question){"wf", .effort = IN_THE_END}).refuted;
        text_free(&source);
    }
    ck_assert_uint_ge(fallen, 98);
}
END_TEST

START_TEST(a_weaker_condition_leaves_the_others_at_their_covers)
{
    Finding finding =
        search_sample("patience", ">= 3", ">= 3 + (n > 3)", (Question){"of:3", 4, 20, SOON, false});

    ck_assert(finding.refuted);
    ck_assert_uint_le(finding.activity.runners, 3);
    ck_assert(
        !search_sample("patience", "", "", (Question){"of:2", 3, 5, SOON / 4, false}).refuted);
}
END_TEST

START_TEST(a_process_that_never_comes_to_a_cover_is_a_loop)
{
    Finding finding = search_sample("patience", "update(3, view)", "while not read(3): pass",
                                    (Question){"wf", 3, 20, SOON, false});

    ck_assert(finding.refuted);
    ck_assert_uint_eq(finding.activity.runners, 1);
}
END_TEST

/* Two starve each other only if they always take the second option, and so never use r3. */
START_TEST(a_choose_is_a_branch)
{
    ck_assert(search_sample("patience",
                            "if sweeps >= P:", "sweeps %= 2\n        if choose([sweeps, 0]):",
                            (Question){"of:2", .effort = SOON})
                  .refuted);
}
END_TEST

START_TEST(a_candidate_that_counts_goes_to_the_lap_proof)
{
    Finding writes =
        search_sample("patience", "def write(v):\n    global view\n",
                      "count = 0\ndef write(v):\n    global view, count\n    count += 1\n"
                      "    assert count > 0\n",
                      (Question){"wf", 3, 20, SOON, false});
    Finding tries = search_sample("patience", "            sweeps = 0\n",
                                  "            sweeps += 1\n            update(sweeps % 3, view)\n",
                                  (Question){"wf", 3, 20, SOON, false});

    ck_assert(writes.refuted && writes.grows);
    ck_assert(tries.refuted && tries.grows);
}
END_TEST

START_TEST(it_tells_how_long_seniority_keeps_a_victim_hidden)
{
    Finding finding = search_sample("seniority", "", "", (Question){"wf", .effort = SOON});

    ck_assert(!finding.refuted);
    ck_assert_uint_gt(finding.hidden.steps, 100);
    ck_assert_uint_gt(finding.hidden.operations, 20);
}
END_TEST

START_TEST(it_keeps_its_values_rooted)
{
    ck_assert(search_sample("patience", "", "", (Question){"wf", 3, 3, SOON, true}).refuted);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, blocks_come_largest_first_and_each_once);
    tcase_add_test(tests, patience_falls_for_every_p);
    tcase_add_loop_test(tests, at_least_98_in_100_generated_candidates_fall, 0, 2);
    tcase_add_test(tests, a_weaker_condition_leaves_the_others_at_their_covers);
    tcase_add_test(tests, a_process_that_never_comes_to_a_cover_is_a_loop);
    tcase_add_test(tests, a_choose_is_a_branch);
    tcase_add_test(tests, a_candidate_that_counts_goes_to_the_lap_proof);
    tcase_add_test(tests, it_tells_how_long_seniority_keeps_a_victim_hidden);
    tcase_add_test(tests, it_keeps_its_values_rooted);
}
