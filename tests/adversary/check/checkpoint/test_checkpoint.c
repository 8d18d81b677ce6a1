/* A check that is stopped again and again, each time with a new automaton, ends with the report of
 * one that never was. */
#include "adversary/check/check.h"
#include "adversary/check/checkpoint/checkpoint.h"
#include "adversary/check/passes.h"
#include "algorithms/catalog_index.h"
#include "confusion/report/json.h"
#include "tests/harness/suite.h"
#include "tests/harness/trial.h"

#include <stdlib.h>

typedef enum { IN_SAFETY = 1, IN_PROGRESS = 2, IN_SWEEP = 4, IN_COMPONENTS = 8 } Place;

/* How each run is made to stop. */
typedef enum { BY_INTERRUPT, BY_KILL, BY_WORK, BY_MEMORY } Stopping;

static const struct {
    const char *name;
    uint32_t processes;
    CheckOptions options;
    Stopping stopping;
    unsigned places; /* where it must have stopped */
} questions[] = {
    {"one-bit",
     5,
     {.progress = {1, 5}, .treat_as_large = true},
     BY_INTERRUPT,
     IN_SAFETY | IN_PROGRESS | IN_SWEEP | IN_COMPONENTS},
    {"one-bit",
     4,
     {.progress = {4, 4}},
     BY_KILL,
     IN_SAFETY | IN_PROGRESS | IN_SWEEP | IN_COMPONENTS},
    {"k-lock-free",
     2,
     {.progress = {2, 2}, .whole_table = true},
     BY_KILL,
     IN_SAFETY | IN_PROGRESS | IN_SWEEP},
    {"lock-free", 2, {.progress = {2, 2}, .whole_table = true, .atomic = true}, BY_WORK, IN_SAFETY},
    {"hasty", 3, {.treat_as_large = true}, BY_WORK, IN_SAFETY},
    {"afek", 2, {.progress = {2, 2}, .ops = 2, .atomic = true}, BY_WORK, IN_SAFETY},
    {"gossip-counter", 2, {.progress = {1, 1}, .ops = 2}, BY_WORK, IN_SAFETY},
    {"k-lock-free", 2, {.progress = {2, 2}}, BY_MEMORY, IN_SAFETY},
};

typedef struct {
    Stopping stopping;
    FILE *file; /* the last checkpoint */
    unsigned offers, places;
    bool stopped;
    volatile sig_atomic_t interrupted;
} Keeper;

static Place place_of(const Pass *pass)
{
    return pass->loops.ranks      ? IN_COMPONENTS
           : pass->loops.space    ? IN_SWEEP
           : pass->progress.model ? IN_PROGRESS
                                  : IN_SAFETY;
}

static void keep(Keeper *keeper, Passes *passes)
{
    Archive archive;
    Error error;

    if (keeper->file)
        fclose(keeper->file);
    keeper->file = tmpfile();
    checkpoint_begin_writing(&archive, keeper->file, &error);
    ck_assert(checkpoint_archive(&archive, passes) && archive_end(&archive));
    keeper->places |= passes->pass ? place_of(passes->pass) : 0;
    keeper->stopped = true;
}

/* The first offer is where the last run stopped. A kill loses all that follows the last save. */
static void save(void *context, Passes *passes, const Error *stop)
{
    Keeper *keeper = context;

    if (keeper->stopping == BY_KILL ? !stop && keeper->offers == 1 : stop != NULL)
        keep(keeper, passes);
    if (++keeper->offers == 2 && keeper->stopping <= BY_KILL)
        keeper->interrupted = 1;
}

static bool restore(void *context, Passes *passes, Error *error)
{
    Keeper *keeper = context;
    Budget *budget = passes->automaton->budget, limited = *budget;
    Archive archive;

    budget->max_work = budget->max_memory = 0;
    rewind(keeper->file);
    ck_assert_msg(checkpoint_begin_reading(&archive, keeper->file, error) &&
                      checkpoint_archive(&archive, passes),
                  "%s", error->message);
    *budget = limited;
    return archive_end(&archive);
}

/* The caller frees the report's text. */
static char *run_once(int question, Keeper *keeper, unsigned round)
{
    Trial trial = {.setup.processes = questions[question].processes};
    CheckOptions options = questions[question].options;
    Checkpoints checkpoints = {save, keeper && keeper->file ? restore : NULL, keeper};
    Report report = {0};
    char *text;
    size_t length;

    trial_open(&trial, catalog_find(questions[question].name)->data);
    options.threads = 1 + round % 3;
    if (keeper) {
        options.checkpoints = &checkpoints;
        keeper->offers = 0;
        keeper->interrupted = keeper->stopped = false;
        trial.budget.interrupted = &keeper->interrupted;
        trial.budget.max_work =
            keeper->stopping == BY_WORK ? trial.budget.work + ((uint64_t)500 << round / 2) : 0;
        trial.budget.max_memory =
            keeper->stopping == BY_MEMORY ? memory_in_use() + ((size_t)1 << 19) * round : 0;
    }
    ck_assert_msg(check(trial.automaton, &options, &report, &trial.error), "%s",
                  trial.error.message);
    FILE *stream = open_memstream(&text, &length);
    report_write(&report, stream);
    fclose(stream);
    report_free(&report);
    trial_close(&trial);
    return text;
}

START_TEST(a_check_that_is_stopped_often_ends_with_the_same_report)
{
    Keeper keeper = {.stopping = questions[_i].stopping};
    char *whole = run_once(_i, NULL, 0), *resumed = NULL;
    unsigned round = 0;

    do {
        free(resumed);
        ck_assert_uint_lt(++round, 1000);
        resumed = run_once(_i, &keeper, round);
    } while (keeper.stopped);
    ck_assert_ptr_null(strstr(whole, "inconclusive"));
    ck_assert_msg(strcmp(whole, resumed) == 0, "%.1500s", resumed + strlen(resumed) / 2);
    ck_assert_uint_gt(round, 3);
    ck_assert_uint_eq(keeper.places & questions[_i].places, questions[_i].places);
    fclose(keeper.file);
    free(whole);
    free(resumed);
}
END_TEST

START_TEST(values_of_every_type_come_back)
{
    Heap *heap = heap_new();
    Value word = value_string(heap, "a\0b", 3), large = value_int(heap, INT64_MIN);
    Value inner =
        value_list(heap, (Value[]){word, large, value_id(1), value_stamp(1, STAMP_TAG, 2)}, 4);
    Value values[] = {VALUE_NONE,
                      VALUE_UNSET,
                      value_small(-1),
                      value_infinity(heap, -1),
                      value_string(heap, "", 0),
                      inner,
                      value_container(heap, TYPE_SET, NULL, 0),
                      value_labelled(heap, TYPE_DICT, (Value[]){word, inner}, 2, inner)};
    FILE *file = tmpfile();
    Archive archive;
    Error error;

    archive_begin_writing(&archive, file, &error);
    archive_begin_values(&archive, heap);
    for (size_t i = 0; i < COUNT_OF(values); i++)
        archive_value(&archive, &values[i]);
    ck_assert(archive_end(&archive));
    rewind(file);
    ck_assert(archive_begin_reading(&archive, file, &error));
    archive_begin_values(&archive, heap);
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        Value value;

        archive_value(&archive, &value);
        ck_assert_uint_eq(value, values[i]);
    }
    ck_assert(archive.length == 0 && archive_end(&archive));
    fclose(file);
    heap_free(heap);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_check_that_is_stopped_often_ends_with_the_same_report, 0,
                        COUNT_OF(questions));
    tcase_add_test(tests, values_of_every_type_come_back);
}
