/* The three classic proofs on seeded candidates, with every scene held to a replay. */
#include "adversary/attack.h"
#include "algorithms/load.h"
#include "confusion/referee/referee.h"
#include "support/allocate.h"
#include "support/random.h"
#include "tests/harness/suite.h"
#include "tests/harness/trial.h"

#define PICK(random, options) ((options)[random_below((random), COUNT_OF(options))])

static Configuration *replay(Trial *trial, const Schedule *steps)
{
    Configuration *configuration = configuration_new(trial->automaton, &trial->error);

    configuration_stop_judging(configuration);
    ck_assert_msg(configuration_replay(configuration, steps->steps, steps->count, &trial->error),
                  "%s", trial->error.message);
    return configuration;
}

/* After the block write, only the scene's process can tell whether the hidden steps were taken. */
static void assert_hidden_steps_leave_no_trace(Trial *trial, const Scene *scene)
{
    Schedule with = schedule_copy(&scene->run), without = {0};

    for (size_t i = 0; i < scene->run.count; i++)
        if (!scene->hidden[i])
            schedule_add(&without, scene->run.steps[i]);
    for (size_t i = 0; i < scene->block_write.count; i++) {
        if (scene->block_write.steps[i].process == scene->process)
            continue;
        schedule_add(&with, scene->block_write.steps[i]);
        schedule_add(&without, scene->block_write.steps[i]);
    }
    Configuration *a = replay(trial, &with), *b = replay(trial, &without);
    for (uint32_t process = 0; process < trial->automaton->processes; process++)
        ck_assert(process == scene->process || configurations_look_alike(a, b, process));
    configuration_free(a);
    configuration_free(b);
    schedule_free(&with);
    schedule_free(&without);
}

static void assert_covering(Trial *trial, const Scene *scene, uint32_t covered_before)
{
    Configuration *real = replay(trial, &scene->run);
    uint32_t count = 0;

    for (uint32_t process = 0; process < trial->automaton->processes; process++) {
        if (scene->covers[process] == NO_REGISTER)
            continue;
        count++;
        ck_assert_uint_eq(configuration_covered(real, process), scene->covers[process]);
        for (uint32_t other = 0; other < process; other++)
            ck_assert_uint_ne(scene->covers[other], scene->covers[process]);
    }
    ck_assert_uint_eq(count, covered_before + (scene->kind == SCENE_COVER));
    if (scene->has_twin) {
        Configuration *twin = replay(trial, &scene->twin);

        ck_assert(configurations_same_memory(real, twin));
        for (uint32_t process = 0; process < trial->automaton->processes; process++)
            ck_assert(!problem_must_step(&trial->automaton->interface,
                                         configuration_pending(twin, process)));
        configuration_free(twin);
    }
    configuration_free(real);
    assert_hidden_steps_leave_no_trace(trial, scene);
}

static void assert_bivalent(Trial *trial, const Scene *scene)
{
    ck_assert_str_ne(scene->decisions[0], scene->decisions[1]);
    for (uint32_t process = 0; process < 2; process++) {
        Configuration *alone = replay(trial, &scene->run);
        Text decision = {0};

        while (alone->processes[process].operation != STEP_IDLE) {
            Step step = configuration_next_step(alone, process);

            ck_assert(configuration_replay(alone, &step, 1, &trial->error));
        }
        value_print(&decision, alone->result, SIZE_MAX);
        ck_assert_str_eq(decision.data, scene->decisions[process]);
        text_free(&decision);
        configuration_free(alone);
    }
}

/* The proof alone. Its witness, if any, must pass the referee. */
static Verdict prove_and_replay(const char *source, uint32_t processes, const char *progress,
                                bool stressed)
{
    Trial trial = {.setup.processes = processes};
    Story story = {.detailed = true};
    Report report = {0};

    trial_open(&trial, source);
    if (stressed)
        heap_stress(trial.automaton->heap);
    ck_assert(
        progress_parse(progress, &trial.automaton->interface, &report.progress, &trial.error));
    attack_by_proof(trial.automaton, &report, &story);
    ck_assert_msg(story.scene_count > 0 && story.scenes[story.scene_count - 1].kind == SCENE_END,
                  "the proof did not end at n = %u:\n%s", processes, source);
    for (uint32_t i = 0; i + 1 < story.scene_count; i++) {
        if (story.scenes[i].kind == SCENE_BIVALENT)
            assert_bivalent(&trial, &story.scenes[i]);
        else
            assert_covering(&trial, &story.scenes[i], i);
    }
    ck_assert(story.searched != report_has_witness(&report));
    ck_assert_msg(story.searched || referee_witness(&report, trial.automaton, &trial.error),
                  "%s\n%s", trial.error.message, source);

    Verdict verdict = report.verdict;
    story_free(&story);
    report_free(&report);
    trial_close(&trial);
    return verdict;
}

/* Sign every register, and give way to some. These come closest to being right. */
static void add_signing_lock(Text *source, Random *random)
{
    static const char *const reads[] = {"snapshot()", "[read(i) for i in range(registers)]"};
    static const char *const rivals[] = {"x < me", "x > me", "x != me",
                                         "seen.count(x) > seen.count(me)",
                                         "(seen.count(x), x) > (seen.count(me), me)"};
    static const char *const picks[] = {"free[0]", "free[-1]", "free[me % len(free)]",
                                        "choose(free)"};

    text_printf(source,
                "def unlock():\n    for i in range(registers):\n        if read(i) == me:\n"
                "            update(i, None)\ndef withdraw(seen):\n    for i in range(registers):\n"
                "        if seen[i] == me:\n            update(i, None)\n"
                "def lock():\n    while True:\n        seen = %s\n",
                PICK(random, reads));
    text_printf(
        source,
        "        free = [i for i in range(registers) if seen[i] is None]\n"
        "        if seen.count(me) == registers:\n            return\n"
        "        if any([x is not None and %s for x in seen]):\n            withdraw(seen)\n",
        PICK(random, rivals));
    text_printf(source, "        elif free:\n            update(%s, me)\n", PICK(random, picks));
}

/* Any few updates, waits and fresh starts. */
static void add_random_lock(Text *source, Random *random)
{
    static const char *const places[] = {"0",         "me", "(me + 1)", "(registers - 1)",
                                         "(me // 2)", "j"};
    static const char *const contents[] = {"None", "me", "me", "n"};
    static const char *const lines[][3] = {
        {"update(", ", ", ")"},
        {"update(", ", ", ")"},
        {"while read(", ") not in (None, ", "): pass"},
        {"if read(", ") not in (None, ", "): continue"},
        {"for j in range(n): update(", ", ", ")"},
    };

    text_add(source,
             "def unlock():\n    for i in range(registers):\n        if read(i) in (me, n):\n"
             "            update(i, None)\ndef lock():\n    j = 0\n    while True:\n");
    for (uint32_t left = 2 + random_below(random, 6); left > 0; left--) {
        const char *const *line = PICK(random, lines), *place = PICK(random, places);

        text_printf(source, "        %s%s %% registers%s%s%s\n", line[0], place, line[1],
                    PICK(random, contents), line[2]);
    }
    text_add(source, "        return\n");
}

/* Tickets grow, and some processes share theirs. */
static void add_ticket_lock(Text *source, Random *random)
{
    text_printf(
        source,
        "initial = 0\ndef unlock():\n    update(me %% registers, 0)\n"
        "def lock():\n    ticket = 1 + max(snapshot())\n    update(me %% registers, ticket)\n"
        "    tries = 0\n    while any([0 < x %s ticket for x in snapshot()]):\n"
        "        tries += 1\n        assert tries > 0\n",
        random_below(random, 2) ? "<" : "<=");
}

START_TEST(every_lock_on_fewer_than_n_registers_is_refuted)
{
    void (*const families[])(Text *, Random *) = {add_signing_lock, add_signing_lock,
                                                  add_random_lock,  add_random_lock,
                                                  add_random_lock,  add_ticket_lock};
    unsigned verdicts[VERDICT_COUNT] = {0};

    for (uint64_t seed = 0; seed < 300; seed++) {
        Random random = {scramble(seed)};
        uint32_t processes = 2 + random_below(&random, 5);
        Text source = {0};

        text_printf(&source, "registers = %u\n",
                    random_below(&random, 2) ? processes - 1
                                             : 1 + random_below(&random, processes - 1));
        PICK(&random, families)(&source, &random);
        verdicts[prove_and_replay(source.data, processes, NULL, seed < 12 && processes < 5)]++;
        text_free(&source);
    }
    ck_assert_uint_eq(verdicts[VERDICT_NOT_EXCLUSIVE] + verdicts[VERDICT_DEADLOCK], 300);
    ck_assert_uint_gt(verdicts[VERDICT_NOT_EXCLUSIVE], 50);
    ck_assert_uint_gt(verdicts[VERDICT_DEADLOCK], 20);
}
END_TEST

START_TEST(every_counter_and_max_register_on_n_minus_2_registers_is_refuted)
{
    static const char *const places[] = {"me", "(me + turn)", "(me * turn)", "turn",
                                         "choose(range(n))"};

    for (uint64_t seed = 0; seed < 60; seed++) {
        Random random = {scramble(seed)};
        uint32_t processes = 3 + random_below(&random, 10);
        bool counts = random_below(&random, 2);
        Text source = {0};

        text_add(&source, "R = [register(0) for _ in range(n - 2)]\nturn = 0\n");
        text_printf(&source,
                    "def %s:\n    global turn\n    turn += 1\n"
                    "    mine = R[%s %% len(R)]\n",
                    counts ? "increment()" : "write_max(v)", PICK(&random, places));
        text_add(&source,
                 counts
                     ? "    mine.write(mine.read() + 1)\ndef read():\n    return sum(snapshot(R))\n"
                     : "    mine.write(max(v, mine.read()))\ndef read_max():\n    return "
                       "max(snapshot(R))\n");
        ck_assert_msg(prove_and_replay(source.data, processes, NULL, seed < 6) ==
                          VERDICT_NOT_ATOMIC,
                      "n = %u:\n%s", processes, source.data);
        text_free(&source);
    }
}
END_TEST

static const struct {
    const char *source;
    Verdict verdict;
} consensus[] = {
    {"R = register(None)\ndef propose(v):\n    return v\n", VERDICT_BAD_OUTPUT},
    {"R = register(None)\ndef propose(v):\n    R.write(v)\n    return 1\n", VERDICT_BAD_OUTPUT},
    {"R = register(None)\ndef propose(v):\n    R.write(v)\n    return R.read()\n",
     VERDICT_BAD_OUTPUT},
    {"R = [register(9) for _ in range(n)]\ndef propose(v):\n    R[me].write(v)\n"
     "    return min(snapshot(R))\n",
     VERDICT_BAD_OUTPUT},
    {"R = register(None)\ndef propose(v):\n    if me == 0:\n        R.write(v)\n"
     "    while R.read() is None:\n        pass\n    return R.read()\n",
     VERDICT_STARVATION},
};

START_TEST(consensus_is_unsafe_or_starves)
{
    for (size_t i = 0; i < COUNT_OF(consensus); i++)
        ck_assert_int_eq(prove_and_replay(consensus[i].source, 3, "of:2", true),
                         consensus[i].verdict);
    for (uint32_t n = 2; n <= 5; n++) {
        ck_assert_int_eq(prove_and_replay(catalog_find("majority")->data, n, "of:2", n == 2),
                         VERDICT_STARVATION);
        ck_assert_int_eq(prove_and_replay(catalog_find("rounds")->data, n, "of:2", false),
                         VERDICT_STARVATION);
    }
}
END_TEST

START_TEST(right_algorithms_withstand_the_proofs)
{
    static const char *const names[] = {"filter",          "one-bit",        "bakery",
                                        "sum-counter",     "gossip-counter", "max-tree",
                                        "shared-register", "many-readers"};

    for (size_t i = 0; i < COUNT_OF(names); i++)
        for (uint32_t n = 2; n <= 5; n++)
            ck_assert_int_eq(prove_and_replay(catalog_find(names[i])->data, n, NULL, false),
                             VERDICT_INCONCLUSIVE);
}
END_TEST

START_TEST(a_memory_below_n_registers_has_scenes)
{
    Text source = {0};

    text_add(&source,
             "registers = n - 1\ninitial = frozenset()\ndef write(v):\n"
             "    for i in range(registers):\n        update(i, newest(union(snapshot()) | {v}))\n"
             "def collect():\n    return newest(union(snapshot()))\n");
    for (uint32_t n = 2; n <= 5; n++)
        ck_assert_int_eq(prove_and_replay(source.data, n, NULL, true), VERDICT_LOST_WRITE);
    text_free(&source);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_lock_on_fewer_than_n_registers_is_refuted);
    tcase_add_test(tests, every_counter_and_max_register_on_n_minus_2_registers_is_refuted);
    tcase_add_test(tests, consensus_is_unsafe_or_starves);
    tcase_add_test(tests, right_algorithms_withstand_the_proofs);
    tcase_add_test(tests, a_memory_below_n_registers_has_scenes);
}
