/* Each reduction against the plain search, which has none. */
#include "adversary/check/search/space.h"
#include "confusion/model/renumber.h"
#include "support/allocate.h"
#include "tests/adversary/check/candidates.h"

enum { SEEDS = 16, LEAST_COMPARED = 3, MOST_PLAIN_STATES = 30000, MOST_WIDTH = 8 };

/* All of them, each alone, and all but the cache. Postponing builds on merging. */
static const unsigned enabled[] = {REDUCTION_ALL,
                                   REDUCTION_SYMMETRY | REDUCTION_CACHE,
                                   REDUCTION_MERGE | REDUCTION_CACHE,
                                   REDUCTION_CACHE,
                                   REDUCTION_POSTPONE | REDUCTION_MERGE | REDUCTION_CACHE,
                                   REDUCTION_LOOKAHEAD | REDUCTION_CACHE,
                                   REDUCTION_ALL & ~REDUCTION_CACHE};

static const struct {
    uint32_t processes, registers, ops;
    bool atomic;
} questions[] = {{2, 2, 0, false}, {2, 2, 0, true},  {2, 3, 1, true},  {2, 3, 2, false},
                 {2, 2, 2, true},  {3, 1, 0, false}, {3, 2, 1, false}, {3, 2, 1, true}};

static CheckOptions options_for(int question, unsigned reductions)
{
    return (CheckOptions){.ops = questions[question].ops,
                          .atomic = questions[question].atomic,
                          .disabled = REDUCTION_ALL & ~reductions,
                          .treat_as_large = true};
}

static unsigned open_question(Trial *trial, int question, unsigned index)
{
    unsigned seed = 1000 + (unsigned)question * SEEDS + index;

    open_random(trial, seed, questions[question].processes, questions[question].registers);
    return seed;
}

static void assert_same_answers(const Report *a, const Report *b, unsigned seed)
{
    ck_assert_msg(a->coverage.safety == b->coverage.safety, "seed %u", seed);
    if (a->coverage.safety != ANSWER_HOLDS)
        return;
    ck_assert(a->verdict == b->verdict);
    ck_assert(a->coverage.completed == b->coverage.completed);
    for (size_t i = 0; i < a->coverage.condition_count; i++)
        ck_assert_msg(a->coverage.conditions[i].answer == b->coverage.conditions[i].answer,
                      "seed %u", seed);
}

typedef struct {
    Model model;
    Space space;
} Exploration;

/* Whether the search came to its end, or to a wrong Collect. Free it either way. */
static bool search_run(Exploration *search, Trial *trial, CheckOptions options, bool for_safety,
                       uint64_t quota)
{
    model_init(&search->model, configuration_copy(trial->configuration), &options);
    space_init(&search->space, &search->model, for_safety, 1, &trial->error);
    Result result = space_explore(&search->space, quota);
    ck_assert_msg(result != HALTED, "%s", trial->error.message);
    return result == AT_FAULT || space_is_complete(&search->space);
}

static void search_free(Exploration *search)
{
    space_free(&search->space);
    model_free(&search->model);
}

static bool is_small(Trial *trial, int question)
{
    Exploration search;
    bool small =
        search_run(&search, trial, options_for(question, REDUCTION_CACHE), true, MOST_PLAIN_STATES);

    search_free(&search);
    return small;
}

START_TEST(no_reduction_changes_an_answer)
{
    unsigned compared = 0;

    for (unsigned index = 0; index < SEEDS; index++) {
        Trial trial;
        unsigned seed = open_question(&trial, _i, index);

        if (is_small(&trial, _i)) {
            Report plain = checked(&trial, options_for(_i, 0));

            for (size_t i = 0; i < COUNT_OF(enabled); i++) {
                Report reduced = checked(&trial, options_for(_i, enabled[i]));

                assert_same_answers(&plain, &reduced, seed);
                report_free(&reduced);
            }
            compared++;
            report_free(&plain);
        }
        trial_close(&trial);
    }
    ck_assert_uint_ge(compared, LEAST_COMPARED);
}
END_TEST

/* The registers under a renaming; with `whole`, also the processes if all are idle. */
static Value outcome_of_state(Model *model, const Part *state, uint32_t renaming, bool whole)
{
    Parts *parts = &model->parts;
    Value items[MOST_WIDTH];
    bool idle = whole;

    for (uint32_t i = 0; i < model->registers; i++)
        items[i] = part_value(parts, part_image(parts, state[i], renaming));
    for (uint32_t process = 0; process < model->processes; process++) {
        Part part = part_image(parts, state[model->registers + process], renaming);

        items[model->registers + renamed(&parts->renamings, renaming, process)] =
            part_value(parts, part);
        idle = idle && part_info(parts, part)->kind == STEP_IDLE;
    }
    uint32_t count = idle ? model_width(model, false) : model->registers;
    renumber_values(model->automaton->heap, items, count);
    return value_list(model->automaton->heap, items, count);
}

static Value outcomes_of(Exploration *search)
{
    uint32_t renamings = search->model.parts.renamings.count;
    Value *outcomes = NEW(Value, (size_t)search->space.expanded * renamings * 2);
    size_t count = 0;

    for (uint32_t number = 0; number < search->space.expanded; number++) {
        Part state[MOST_WIDTH];

        store_get(&search->space.store, &number, 1, state);
        for (uint32_t renaming = 0; renaming < renamings; renaming++) {
            outcomes[count++] = outcome_of_state(&search->model, state, renaming, false);
            outcomes[count++] = outcome_of_state(&search->model, state, renaming, true);
        }
    }
    Value set = value_set(search->model.automaton->heap, outcomes, count);
    release(outcomes);
    return set;
}

/* A verdict may survive the loss of many runs, so this compares more than verdicts. */
START_TEST(no_reduction_loses_a_memory_or_an_idle_configuration)
{
    unsigned compared = 0;

    for (unsigned index = 0; index < SEEDS; index++) {
        Trial trial;
        Exploration plain, reduced;
        unsigned seed = open_question(&trial, _i, index);
        bool small =
            search_run(&plain, &trial, options_for(_i, REDUCTION_CACHE), false, MOST_PLAIN_STATES);

        for (size_t i = 0; small && i < 2; i++) {
            unsigned reductions = i ? enabled[index % COUNT_OF(enabled)] : REDUCTION_ALL;

            ck_assert(search_run(&reduced, &trial, options_for(_i, reductions), false, UINT64_MAX));
            ck_assert_msg(outcomes_of(&plain) == outcomes_of(&reduced), "seed %u", seed);
            ck_assert_uint_le(reduced.space.expanded, plain.space.expanded);
            search_free(&reduced);
        }
        compared += small;
        search_free(&plain);
        trial_close(&trial);
    }
    ck_assert_uint_ge(compared, LEAST_COMPARED);
}
END_TEST

/* Enough states for several threads to share each batch. */
START_TEST(threads_find_the_same_states_in_the_same_order)
{
    enum { STATES = 40000 };
    Trial trial;
    Exploration searches[2];
    Part states[2][MOST_WIDTH];

    open_random(&trial, (unsigned)_i, 4, 3);
    for (uint32_t i = 0; i < 2; i++) {
        Exploration *search = &searches[i];

        model_init(&search->model, configuration_copy(trial.configuration), &(CheckOptions){0});
        space_init(&search->space, &search->model, false, i ? 5 : 1, &trial.error);
        ck_assert(space_explore(&search->space, STATES) == DONE);
        ck_assert_uint_eq(search->space.expanded, STATES);
    }
    ck_assert_uint_eq(store_count(&searches[0].space.store), store_count(&searches[1].space.store));
    bool same = true;
    for (uint32_t number = 0; number < store_count(&searches[0].space.store); number++) {
        store_get(&searches[0].space.store, &number, 1, states[0]);
        store_get(&searches[1].space.store, &number, 1, states[1]);
        same = same && same_words(states[0], states[1], searches[0].space.store.width);
    }
    ck_assert(same);
    search_free(&searches[0]);
    search_free(&searches[1]);
    trial_close(&trial);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, no_reduction_changes_an_answer, 0, COUNT_OF(questions));
    tcase_add_loop_test(tests, no_reduction_loses_a_memory_or_an_idle_configuration, 0,
                        COUNT_OF(questions));
    tcase_add_loop_test(tests, threads_find_the_same_states_in_the_same_order, 0, 2);
}
