/* libcoverup, through its public header alone. */
#include "library/coverup.h"
#include "tests/harness/suite.h"

#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>

#ifndef PLUGINS
#define PLUGINS "build/plugins/"
#endif
#define SAMPLES "tests/samples/"
#define ROUND_ROBIN PLUGINS "algorithms/catalog/round-robin.so"

#define ASSERT_FAILS(call, expected, part)                                                         \
    do {                                                                                           \
        CoverupError error = {0};                                                                  \
        ck_assert_ptr_null(call);                                                                  \
        ck_assert_int_eq(error.failure, expected);                                                 \
        ASSERT_CONTAINS(error.message, part);                                                      \
    } while (0)

typedef CoverupReport *Search(const CoverupCandidate *, const CoverupOptions *, CoverupError *);

static CoverupReport *run(Search *search, const char *algorithm, uint32_t processes,
                          CoverupOptions options)
{
    CoverupError error = {0};
    CoverupCandidate *candidate =
        coverup_load(algorithm, &(CoverupSetup){.processes = processes}, &error);
    ck_assert_msg(candidate, "%s", error.message);
    CoverupReport *report = search(candidate, &options, &error);

    coverup_free_candidate(candidate);
    ck_assert_msg(report, "%s", error.message);
    return report;
}

static void expect(CoverupReport *report, CoverupVerdict verdict, const char *summary)
{
    ck_assert_int_eq(coverup_verdict(report), verdict);
    ASSERT_CONTAINS(coverup_summary(report), summary);
    coverup_free_report(report);
}

/* Frees the report. */
static char *json_of(CoverupReport *report)
{
    char *json = coverup_draw(report, COVERUP_REPORT_JSON, NULL, NULL);

    coverup_free_report(report);
    return json;
}

START_TEST(attack_and_check_give_the_known_verdicts)
{
    expect(run(coverup_attack, "lock-free", 0, (CoverupOptions){0}), COVERUP_STARVATION, "starves");
    expect(run(coverup_attack, "by-id", 3, (CoverupOptions){0}), COVERUP_LOST_WRITE, "Write");
    expect(run(coverup_check, "hasty", 2, (CoverupOptions){.progress = "none"}), COVERUP_LOST_WRITE,
           "Write");
    expect(run(coverup_check, "lock-free", 2, (CoverupOptions){.progress = "lf:1"}), COVERUP_HOLDS,
           "safe and lock-free");
}
END_TEST

START_TEST(every_problem_has_its_verdicts)
{
    static const struct {
        const char *name;
        CoverupVerdict verdict;
    } cases[] = {{"hyman", COVERUP_NOT_EXCLUSIVE},
                 {"flags-only", COVERUP_DEADLOCK},
                 {"first-come", COVERUP_BAD_OUTPUT}};

    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char *json = json_of(run(coverup_attack, cases[i].name, 2, (CoverupOptions){0}));

        expect(coverup_verify(json, strlen(json), NULL, NULL, NULL), cases[i].verdict, "");
        expect(run(coverup_check, cases[i].name, 2, (CoverupOptions){0}), cases[i].verdict, "");
        free(json);
    }
    expect(run(coverup_check, "peterson", 2, (CoverupOptions){0}), COVERUP_HOLDS, "deadlock-free");
}
END_TEST

START_TEST(a_task_takes_values_and_its_proof_is_drawn)
{
    CoverupCandidate *candidate = coverup_load_with("majority", &(CoverupSetup){.processes = 2},
                                                    &(CoverupLoadOptions){.values = 3}, NULL);
    CoverupReport *report = coverup_attack(candidate, &(CoverupOptions){.progress = "wf"}, NULL);
    char *svg = coverup_draw(report, COVERUP_COVERING_SVG, NULL, NULL);

    ck_assert_str_eq(coverup_problem(candidate), "consensus, with propose");
    ASSERT_CONTAINS(svg, "<svg");
    ASSERT_CONTAINS(coverup_headline(report), "starves");
    ck_assert_uint_le(strlen(coverup_headline(report)), 160);
    ck_assert_ptr_null(coverup_report_warning(report, 0));
    expect(coverup_check(candidate, NULL, NULL), COVERUP_HOLDS, "1 to 3");
    ASSERT_FAILS(coverup_load_with("filter", NULL, &(CoverupLoadOptions){.values = 3}, &error),
                 COVERUP_BAD_INPUT, "has none");
    free(svg);
    coverup_free_report(report);
    coverup_free_candidate(candidate);
}
END_TEST

START_TEST(growing_candidates_are_refuted)
{
    expect(run(coverup_attack, "as-printed", 3, (CoverupOptions){0}), COVERUP_STARVATION,
           "`opCounter` of p3 grows by 1");

    char *json =
        json_of(run(coverup_attack, SAMPLES "growing/gives-up.alg", 3, (CoverupOptions){0}));

    ASSERT_CONTAINS(json, "\"dilemma\"");
    expect(coverup_verify(json, strlen(json), NULL, NULL, NULL), COVERUP_DILEMMA, "not both safe");
    free(json);
}
END_TEST

static CoverupReport *check_with(const char *algorithm, uint32_t processes,
                                 CoverupCheckOptions check)
{
    CoverupError error = {0};
    CoverupCandidate *candidate =
        coverup_load(algorithm, &(CoverupSetup){.processes = processes}, &error);
    ck_assert_msg(candidate, "%s", error.message);
    CoverupReport *report =
        coverup_check_with(candidate, &(CoverupOptions){.progress = "none"}, &check, &error);

    coverup_free_candidate(candidate);
    ck_assert_msg(report, "%s", error.message);
    return report;
}

START_TEST(a_check_takes_a_bound_and_asks_for_atomicity)
{
    const char *collect = "plain-collect";

    expect(check_with("as-printed", 2, (CoverupCheckOptions){.ops = 2}), COVERUP_HOLDS,
           "at most 2 operations");
    expect(check_with(collect, 3, (CoverupCheckOptions){.ops = 1}), COVERUP_HOLDS,
           "at most 1 operation");
    expect(check_with(collect, 3, (CoverupCheckOptions){.ops = 1, .atomic = 1}), COVERUP_NOT_ATOMIC,
           "order");
}
END_TEST

START_TEST(warnings_are_on_the_candidate_and_in_the_summary)
{
    CoverupCandidate *candidate = coverup_load(SAMPLES "slips/assert-tuple.alg", NULL, NULL);
    CoverupCandidate *clean = coverup_load("lock-free", NULL, NULL);

    ASSERT_CONTAINS(coverup_warning(candidate, 0), ": warning: ");
    ck_assert_ptr_null(coverup_warning(candidate, 1));
    ck_assert_ptr_null(coverup_warning(clean, 0));
    expect(coverup_attack(candidate, NULL, NULL), COVERUP_STARVATION, "warning");
    coverup_free_candidate(candidate);
    coverup_free_candidate(clean);
}
END_TEST

START_TEST(a_limit_gives_an_inconclusive_report)
{
    static const volatile sig_atomic_t stop = 1;

    expect(run(coverup_attack, "lock-free", 30, (CoverupOptions){.max_steps = 500}),
           COVERUP_INCONCLUSIVE, "500 steps");
    expect(run(coverup_attack, "lock-free", 30, (CoverupOptions){.interrupted = &stop}),
           COVERUP_INCONCLUSIVE, "interrupted");
    expect(run(coverup_check, "full-history", 2,
               (CoverupOptions){.progress = "none", .max_memory = 8 << 20}),
           COVERUP_INCONCLUSIVE, "memory");
}
END_TEST

START_TEST(the_setup_reaches_the_report)
{
    CoverupSetup setup = {2, 2, &(CoverupParam){"k", 1}, 1, (int64_t[]){40, 7}};
    CoverupCandidate *candidate = coverup_load("k-lock-free", &setup, NULL);
    char *json = json_of(coverup_attack(candidate, NULL, NULL));

    ASSERT_CONTAINS(json, "\"k\": 1");
    ASSERT_CONTAINS(json, "[7, 40]");
    free(json);
    coverup_free_candidate(candidate);
}
END_TEST

START_TEST(verify_returns_only_a_valid_report)
{
    char *json = json_of(run(coverup_attack, "lock-free", 3, (CoverupOptions){0}));
    char *again = json_of(coverup_verify(json, strlen(json), NULL, NULL, NULL));

    ck_assert(strcmp(json, again) == 0);
    ASSERT_FAILS(coverup_verify(json, 100, NULL, NULL, &error), COVERUP_BAD_INPUT, "the report");
    ASSERT_FAILS(
        coverup_verify(json, strlen(json), NULL, &(CoverupOptions){.max_steps = 5}, &error),
        COVERUP_NO_VERDICT, "5 steps");
    strstr(json, "p1 update r0")[strlen("p1 update r")] = '1';
    ASSERT_FAILS(coverup_verify(json, strlen(json), NULL, NULL, &error), COVERUP_REJECTED,
                 "p1 update r1");
    free(json);
    free(again);
}
END_TEST

START_TEST(every_format_is_drawn)
{
    static const char *const marks[] = {
        "\"starvation\"", "<!DOCTYPE html>", "<svg", "graph", "<svg", "PNG", "%PDF", "tikzpicture"};
    CoverupReport *report = run(coverup_attack, "lock-free", 3, (CoverupOptions){0});

    for (CoverupFormat format = COVERUP_REPORT_JSON; format <= COVERUP_GRAPH_TIKZ; format++) {
        CoverupError error = {0};
        size_t length;
        char *bytes = coverup_draw(report, format, &length, &error);

        ck_assert_msg(bytes, "%s", error.message);
        ASSERT_CONTAINS(bytes, marks[format]);
        ck_assert(length > 100 && bytes[length] == '\0');
        free(bytes);
    }
    coverup_free_report(report);
}
END_TEST

START_TEST(what_is_not_in_a_report_is_not_drawn)
{
    CoverupReport *report =
        run(coverup_check, "lock-free", 2, (CoverupOptions){.progress = "none"});

    ASSERT_FAILS(coverup_draw(report, COVERUP_TIMELINE_SVG, NULL, &error), COVERUP_BAD_INPUT,
                 "no witness");
    ASSERT_FAILS(coverup_draw(report, COVERUP_GRAPH_DOT, NULL, &error), COVERUP_BAD_INPUT,
                 "no confusion");
    ASSERT_FAILS(coverup_draw(report, (CoverupFormat)99, NULL, &error), COVERUP_BAD_INPUT, "99");
    coverup_free_report(report);
}
END_TEST

START_TEST(bad_arguments_are_errors)
{
    CoverupCandidate *candidate = coverup_load("lock-free", NULL, NULL);

    ASSERT_FAILS(coverup_load(NULL, NULL, &error), COVERUP_BAD_INPUT, "NULL");
    ASSERT_FAILS(coverup_load("no\033[2J", NULL, &error), COVERUP_BAD_INPUT, "no\\x1b[2J");
    ASSERT_FAILS(coverup_load("hasty", &(CoverupSetup){.processes = 1}, &error), COVERUP_BAD_INPUT,
                 "2 to 1024");
    ASSERT_FAILS(coverup_load("hasty", &(CoverupSetup){.param_count = 1}, &error),
                 COVERUP_BAD_INPUT, "NULL");
    ASSERT_FAILS(coverup_attack(NULL, NULL, &error), COVERUP_BAD_INPUT, "NULL");
    ASSERT_FAILS(coverup_attack(candidate, &(CoverupOptions){.progress = "fast"}, &error),
                 COVERUP_BAD_INPUT, "fast");
    ASSERT_FAILS(coverup_check(candidate, &(CoverupOptions){.timeout = NAN}, &error),
                 COVERUP_BAD_INPUT, "timeout");
    ASSERT_FAILS(coverup_verify(NULL, 0, NULL, NULL, &error), COVERUP_BAD_INPUT, "NULL");
    ASSERT_FAILS(coverup_draw(NULL, COVERUP_PAGE_HTML, NULL, &error), COVERUP_BAD_INPUT, "NULL");
    ck_assert_ptr_null(coverup_load("absent", NULL, NULL));
    coverup_free_report(NULL);
    coverup_free_candidate(NULL);
    coverup_free_candidate(candidate);
}
END_TEST

START_TEST(a_plugin_leaves_no_child_and_is_not_blamed_for_our_output)
{
    putchar('\n'); /* on a pipe it stays in the buffer, which the child inherits */
    char *json = json_of(run(coverup_attack, ROUND_ROBIN, 3, (CoverupOptions){0}));

    ASSERT_FAILS(coverup_verify(json, strlen(json), NULL, NULL, &error), COVERUP_BAD_INPUT,
                 "never causes code");
    expect(coverup_verify(json, strlen(json), ROUND_ROBIN, NULL, NULL), COVERUP_STARVATION,
           "promises");
    ck_assert(waitpid(-1, NULL, WNOHANG) == -1 && errno == ECHILD);
    free(json);
}
END_TEST

static void *attack_and_draw(void *candidate)
{
    CoverupReport *report = coverup_attack(candidate, NULL, NULL);
    char *page = coverup_draw(report, COVERUP_PAGE_HTML, NULL, NULL);

    coverup_free_report(report);
    return page;
}

START_TEST(threads_share_a_candidate)
{
    enum { THREADS = 4 };
    CoverupCandidate *candidate = coverup_load("lock-free", NULL, NULL);
    char *alone = attack_and_draw(candidate);
    pthread_t threads[THREADS];

    for (int i = 0; i < THREADS; i++)
        ck_assert_int_eq(pthread_create(&threads[i], NULL, attack_and_draw, candidate), 0);
    for (int i = 0; i < THREADS; i++) {
        void *page;

        pthread_join(threads[i], &page);
        ck_assert(page && strcmp(page, alone) == 0);
        free(page);
    }
    free(alone);
    coverup_free_candidate(candidate);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, attack_and_check_give_the_known_verdicts);
    tcase_add_test(tests, every_problem_has_its_verdicts);
    tcase_add_test(tests, a_task_takes_values_and_its_proof_is_drawn);
    tcase_add_test(tests, growing_candidates_are_refuted);
    tcase_add_test(tests, a_check_takes_a_bound_and_asks_for_atomicity);
    tcase_add_test(tests, warnings_are_on_the_candidate_and_in_the_summary);
    tcase_add_test(tests, a_limit_gives_an_inconclusive_report);
    tcase_add_test(tests, the_setup_reaches_the_report);
    tcase_add_test(tests, verify_returns_only_a_valid_report);
    tcase_add_test(tests, every_format_is_drawn);
    tcase_add_test(tests, what_is_not_in_a_report_is_not_drawn);
    tcase_add_test(tests, bad_arguments_are_errors);
    tcase_add_test(tests, a_plugin_leaves_no_child_and_is_not_blamed_for_our_output);
    tcase_add_test(tests, threads_share_a_candidate);
}
