/* Seeded mutants of locks, tasks and objects. Each reduction must agree with the plain search, and
 * that with a slow one on whole configurations, which finds fair loops by a fixed point. */
#include "adversary/check/state/model.h"
#include "algorithms/catalog_index.h"
#include "support/random.h"
#include "tests/adversary/check/candidates.h"

enum { MUTANTS = 24, MOST_STATES = 4000, MOST_PROCESSES = 3, MOST_WIDTH = 40, MOST_WORK = 2000000 };

#define ANYONE UINT32_MAX

/* A lock whose ids stay opaque, so that symmetry applies. */
static const char opaque_lock[] = "door = register(None)\n"
                                  "name = register(None)\n"
                                  "def lock():\n"
                                  "    while True:\n"
                                  "        name.write(me)\n"
                                  "        if door.read() == None:\n"
                                  "            door.write(me)\n"
                                  "            if name.read() == me and choose([0, 1]) == 0:\n"
                                  "                return\n"
                                  "def unlock():\n"
                                  "    door.write(None)\n";

/* Its rule objects to more inputs, so an invocation that is put off would hide the fault. */
static const char crowded_task[] =
    "mark = register(0)\n"
    "def allowed(inputs, outputs):\n"
    "    return len(inputs) == 1 or len(outputs) != 1 or 1 in outputs.values()\n"
    "def decide():\n"
    "    mark.write(1)\n"
    "    return 0\n";

static const struct {
    const char *candidate; /* a catalogue name, or a source */
    uint32_t processes, ops;
} originals[] = {{"peterson", 2, 0},       {"filter", 3, 1},     {"filter", 2, 0},
                 {"one-bit", 3, 0},        {"flags-only", 3, 0}, {"take-turns", 3, 0},
                 {"bakery", 2, 2},         {"claim-all", 2, 0},  {opaque_lock, 2, 0},
                 {opaque_lock, 3, 1},      {"majority", 2, 0},   {"renaming", 2, 0},
                 {"splitter", 3, 0},       {crowded_task, 2, 0}, {"sum-counter", 2, 2},
                 {"gossip-counter", 2, 1}, {"max-tree", 2, 0},   {"many-readers", 3, 1},
                 {"shared-register", 2, 1}};

static const unsigned enabled[] = {REDUCTION_ALL,
                                   REDUCTION_SYMMETRY | REDUCTION_CACHE,
                                   REDUCTION_MERGE | REDUCTION_CACHE,
                                   REDUCTION_POSTPONE | REDUCTION_MERGE | REDUCTION_CACHE,
                                   REDUCTION_LOOKAHEAD | REDUCTION_CACHE,
                                   0};

/* One slip, somewhere after the first function begins. */
static void mutate(Text *source, Random *random)
{
    static const char *const slips[][2] = {{"==", "!="},
                                           {"!=", "=="},
                                           {">=", ">"},
                                           {" < ", " <= "},
                                           {" and ", " or "},
                                           {" or ", " and "},
                                           {"(0)", "(1)"},
                                           {"(1)", "(0)"},
                                           {"True", "False"},
                                           {"False", "True"},
                                           {"while ", "if "},
                                           {"not ", ""},
                                           {" + 1", ""},
                                           {"range(n)", "range(n - 1)"},
                                           {"if ", "if choose([0, 1]) and "},
                                           {"while ", "while choose([0, 1]) or "},
                                           {".write(", ".read() and ("},
                                           {".read()", ".read() * choose([0, 1])"}};
    const char *body = strstr(source->data, "\ndef "), *at = NULL;
    const char *const *slip = slips[0];
    Text mutant = {0};

    while (!at) {
        slip = slips[random_below(random, COUNT_OF(slips))];
        at = strstr(body + random_below(random, (uint32_t)strlen(body)), slip[0]);
    }
    text_printf(&mutant, "%.*s%s%s", (int)(at - source->data), source->data, slip[1],
                at + strlen(slip[0]));
    text_free(source);
    *source = mutant;
}

typedef struct {
    uint32_t from, to, process;
    bool ends;
} Arc;

typedef struct {
    Trial *trial;
    uint32_t ops, count;
    Configuration *states[MOST_STATES];
    uint32_t begun[MOST_STATES][MOST_PROCESSES];
    WordMap numbers;
    Arc *arcs;
    size_t arc_count, arc_capacity;
    bool unsafe, gave_up;
} SlowSearch;

/* Takes over the configuration. The heap is paused, so a value's word identifies it. */
static uint32_t number_state(SlowSearch *slow, Configuration *state, const uint32_t *begun)
{
    const Automaton *automaton = state->automaton;
    Value items[MOST_WIDTH] = {state->linearizations}, *next = items + 1;

    for (uint32_t i = 0; i < automaton->registers; i++)
        *next++ = state->memory[i];
    for (uint32_t i = 0; i < automaton->processes; i++) {
        *next++ = state->processes[i].state;
        *next++ = state->processes[i].operand;
        *next++ = state->processes[i].completed;
        *next++ = value_small(begun[i] << 8 | state->processes[i].operation);
    }
    Value word = value_list(automaton->heap, items, (size_t)(next - items));
    const uint32_t key[2] = {(uint32_t)word, (uint32_t)(word >> 32)},
                   *known = map_find(&slow->numbers, key, 2);

    slow->gave_up |= !known && slow->count == MOST_STATES;
    if (known || slow->gave_up) {
        configuration_free(state);
        return known ? known[1] : 0;
    }
    map_add(&slow->numbers, key, 1, slow->count);
    memcpy(slow->begun[slow->count], begun, sizeof slow->begun[0]);
    slow->states[slow->count] = state;
    return slow->count++;
}

static void try_step(SlowSearch *slow, uint32_t from, Step step)
{
    const Problem *problem = problem_of(&slow->trial->automaton->interface);
    uint32_t begun[MOST_PROCESSES];
    Judgement judgement = {.fault = NO_FAULT};

    memcpy(begun, slow->begun[from], sizeof begun);
    if (slow->ops && step_is_invocation(step) && problem->counted >> step_operation(step) & 1 &&
        ++begun[step.process] > slow->ops)
        return;
    Configuration *next = configuration_copy(slow->states[from]);
    next->exhaustive = true;
    slow->gave_up |= !configuration_step(next, &step, &judgement, &slow->trial->error);
    if (judgement.fault != NO_FAULT) {
        slow->unsafe = true;
        configuration_free(next);
        return;
    }
    RESERVE(slow->arcs, slow->arc_capacity, slow->arc_count + 1);
    slow->arcs[slow->arc_count++] =
        (Arc){from, number_state(slow, next, begun), step.process, step.ends};
}

static void try_process(SlowSearch *slow, uint32_t from, uint32_t process)
{
    const Interface *interface = &slow->trial->automaton->interface;
    Pending pending = configuration_pending(slow->states[from], process);
    Step step = configuration_next_step(slow->states[from], process);

    if (pending.kind == STEP_CHOOSE) {
        for (step.operand = 0; step.operand < pending.operand; step.operand++)
            try_step(slow, from, step);
    } else if (pending.kind != STEP_IDLE) {
        try_step(slow, from, step);
    }
    for (uint32_t operation = 0; operation < interface->operation_count; operation++)
        if (configuration_calls(slow->states[from], process) >> operation & 1)
            for (uint32_t way = 0; way < call_count(interface, operation); way++)
                try_step(slow, from,
                         step_call(process, operation, call_operand(interface, operation, way)));
}

/* It gives up on a mutant that fails, or has too many states. */
static SlowSearch *slow_explore(Trial *trial, uint32_t ops)
{
    SlowSearch *slow = NEW(SlowSearch, 1);

    slow->trial = trial;
    slow->ops = ops;
    slow->numbers.width = 2;
    heap_pause(trial->automaton->heap);
    number_state(slow, configuration_copy(trial->configuration), (uint32_t[MOST_PROCESSES]){0});
    for (uint32_t from = 0; from < slow->count && !slow->gave_up; from++)
        for (uint32_t process = 0; process < trial->automaton->processes; process++)
            try_process(slow, from, process);
    heap_resume(trial->automaton->heap);
    return slow;
}

static void slow_free(SlowSearch *slow)
{
    while (slow->count > 0)
        configuration_free(slow->states[--slow->count]);
    map_free(&slow->numbers);
    release(slow->arcs);
    release(slow);
}

static bool is_among(uint32_t process, uint32_t who)
{
    return who == ANYONE || process == who;
}

/* Keeps the states from which `who` can still step, or with `may_rest` be free not to, while the
 * victim ends nothing. Returns how many they are. */
static uint32_t keep_those_that_serve(const SlowSearch *slow, bool *kept, uint32_t victim,
                                      uint32_t who, bool may_rest)
{
    bool reaches[MOST_STATES] = {0};
    uint32_t count = 0, before;

    do {
        before = count;
        for (const Arc *arc = slow->arcs + slow->arc_count; arc-- > slow->arcs;) {
            if (reaches[arc->from] || !kept[arc->from] || !kept[arc->to] ||
                (arc->ends && is_among(arc->process, victim)))
                continue;
            reaches[arc->from] =
                reaches[arc->to] || is_among(arc->process, who) ||
                (may_rest &&
                 !problem_must_step(&slow->trial->automaton->interface,
                                    configuration_pending(slow->states[arc->from], who)));
            count += reaches[arc->from];
        }
    } while (count != before);
    memcpy(kept, reaches, sizeof reaches);
    return count;
}

/* Emerson and Lei's fixed point. With ANYONE for the victim, no operation may end. */
static bool slow_starves(const SlowSearch *slow, uint32_t victim)
{
    bool kept[MOST_STATES];
    uint32_t count = UINT32_MAX, before;

    memset(kept, true, sizeof kept);
    do {
        before = count;
        count = keep_those_that_serve(slow, kept, victim, victim, false);
        for (uint32_t process = 0; process < slow->trial->automaton->processes; process++)
            count = keep_those_that_serve(slow, kept, victim, process, true);
    } while (count != before);
    return count > 0;
}

/* In which all processes run, and one of them finishes or all. */
static Answer slow_answer(const SlowSearch *slow, uint32_t finishers)
{
    bool starves = finishers == 1 && slow_starves(slow, ANYONE);

    for (uint32_t victim = 0; finishers > 1 && victim < finishers; victim++)
        starves = starves || slow_starves(slow, victim);
    return starves ? ANSWER_VIOLATED : ANSWER_HOLDS;
}

static Report check_with(const SlowSearch *slow, unsigned reductions, bool with_progress)
{
    Trial *trial = slow->trial;
    uint32_t processes = trial->automaton->processes;
    CheckOptions options = {.progress = {with_progress * processes, with_progress * processes},
                            .whole_table = with_progress,
                            .ops = slow->ops,
                            .threads = 1,
                            .disabled = REDUCTION_ALL & ~reductions,
                            .treat_as_large = true};
    Report report = {0};

    ck_assert_msg(check(trial->automaton, &options, &report, &trial->error), "%s\n%s",
                  trial->error.message, trial->automaton->source);
    ck_assert_msg(report.coverage.safety == (slow->unsafe ? ANSWER_VIOLATED : ANSWER_HOLDS) &&
                      report.verdict != VERDICT_INCONCLUSIVE,
                  "reductions %u\n%s", reductions, trial->automaton->source);
    return report;
}

static void compare_answers(const SlowSearch *slow)
{
    const Automaton *automaton = slow->trial->automaton;
    Report plain = check_with(slow, 0, true), safety = check_with(slow, REDUCTION_ALL, false);
    const Condition *conditions = plain.coverage.conditions;
    size_t count = slow->unsafe ? 0 : plain.coverage.condition_count;

    for (size_t i = 0; i < count; i++) {
        Progress progress = conditions[i].progress;

        if (progress.runners == automaton->processes &&
            (progress.finishers == 1 || progress.finishers == progress.runners))
            ck_assert_msg(conditions[i].answer == slow_answer(slow, progress.finishers), "%s",
                          automaton->source);
    }
    for (const unsigned *reductions = enabled; *reductions; reductions++) {
        Report reduced = check_with(slow, *reductions, true);

        ck_assert(slow->unsafe || reduced.coverage.completed == plain.coverage.completed);
        for (size_t i = 0; i < count; i++)
            ck_assert_msg(reduced.coverage.conditions[i].answer == conditions[i].answer,
                          "reductions %u\n%s", *reductions, automaton->source);
        report_free(&reduced);
    }
    report_free(&plain);
    report_free(&safety);
}

START_TEST(every_reduction_agrees_with_the_slow_search_on_mutants)
{
    const char *candidate = originals[_i].candidate;
    unsigned compared = 0;

    for (unsigned seed = 0; seed < MUTANTS; seed++) {
        Trial trial = {.setup.processes = originals[_i].processes, .budget.max_work = MOST_WORK};
        Random random = {seed};
        Text source = {0};

        text_add(&source, strchr(candidate, '\n') ? candidate : catalog_find(candidate)->data);
        for (unsigned slips = seed == 0 ? 0 : 1 + seed % 2; slips > 0; slips--)
            mutate(&source, &random);
        SlowSearch *slow =
            trial_load(&trial, source.data) ? slow_explore(&trial, originals[_i].ops) : NULL;
        ck_assert_msg(seed > 0 || (slow && !slow->gave_up), "%s", trial.error.message);
        if (slow && !slow->gave_up) {
            trial.budget.max_work = 0;
            compare_answers(slow);
            compared++;
        }
        if (slow)
            slow_free(slow);
        trial_close(&trial);
        text_free(&source);
    }
    ck_assert_uint_ge(compared, MUTANTS / 4);
}
END_TEST

START_TEST(symmetry_applies_to_a_lock_unless_loops_are_sought)
{
    Trial trial = {0};

    trial_open(&trial, opaque_lock);
    ck_assert(trial.automaton->symmetric);
    for (uint32_t runners = 0; runners <= 3; runners += 3) {
        Model model;

        model_init(&model, configuration_copy(trial.configuration),
                   &(CheckOptions){.progress = {runners, runners}});
        ck_assert_uint_eq(model.parts.renamings.count, runners ? 1 : 6);
        model_free(&model);
    }
    trial_close(&trial);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_reduction_agrees_with_the_slow_search_on_mutants, 0,
                        COUNT_OF(originals));
    tcase_add_test(tests, symmetry_applies_to_a_lock_unless_loops_are_sought);
}
