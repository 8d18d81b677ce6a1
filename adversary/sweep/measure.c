/* A search that finds nothing costs its whole budget, so the
 * attacks go from strong conditions to weak ones, and stop at the first that withstands. */
#include "adversary/sweep/measure.h"

#include "adversary/attack.h"
#include "adversary/check/check.h"
#include "adversary/sweep/store.h"
#include "confusion/report/json.h"
#include "support/allocate.h"
#include "support/file.h"

typedef struct {
    const Sweep *sweep;
    const Cell *cell;
    Findings findings;
    json_t *reports;
    bool settled; /* no attack can add anything */
    Error *error;
} Measurement;

typedef enum { SEARCH_ATTACK, SEARCH_CHECK, SEARCH_WHOLE_TABLE } SearchKind;

static bool run_search(Measurement *measurement, SearchKind search, Progress progress,
                       Report *report)
{
    const Sweep *sweep = measurement->sweep;
    Budget budget = sweep->budget;
    Story story = {0};
    bool done;

    budget.show_progress = NULL;
    budget.max_memory = 0;
    Automaton *automaton = cell_load(sweep, measurement->cell, &budget, measurement->error);
    if (!automaton)
        return false;

    /* What a large sweep holds about its other cells must not count against this one. */
    budget.max_memory = search == SEARCH_ATTACK ? sweep->budget.max_memory : sweep->check_memory;
    budget.max_memory += memory_in_use() >> 20 << 20;
    if (search == SEARCH_ATTACK) {
        AttackOptions options = {.progress = progress, .seed = sweep->seed};
        done = attack(automaton, &options, report, &story, measurement->error);
    } else {
        CheckOptions options = {.progress = progress,
                                .whole_table = search == SEARCH_WHOLE_TABLE,
                                .values = sweep->values,
                                .ops = sweep->ops,
                                .atomic = sweep->atomic,
                                .threads = 1};
        done = check(automaton, &options, report, measurement->error);
    }
    story_free(&story);
    automaton_free(automaton);
    return done && (!*budget.interrupted ||
                    FAIL(measurement->error, ERROR_BUDGET, "the run was interrupted"));
}

/* Whether an attack may use arguments that a check does not. */
static bool attack_has_more_values(const Interface *interface)
{
    return interface_takes_values(interface) &&
           (problem_of(interface)->ever_new_values || !interface->values_fixed);
}

static bool search_and_save(Measurement *measurement, SearchKind search, Progress progress)
{
    Report report = {0};
    Text file = {0};

    text_add(&file, search == SEARCH_ATTACK ? "attack" : "check");
    if (search != SEARCH_WHOLE_TABLE)
        text_printf(&file, "-%u-%u", progress.finishers, progress.runners);
    text_add(&file, ".json");

    char *path = store_path(measurement->sweep, measurement->cell, file.data);
    bool saved = run_search(measurement, search, progress, &report) &&
                 report_save(&report, path, measurement->error) &&
                 findings_add(&measurement->findings, &report, file.data, measurement->error);
    json_put(measurement->reports, NULL, json_of_text(file.data));
    if (search == SEARCH_WHOLE_TABLE)
        measurement->settled |=
            report.coverage.complete && !attack_has_more_values(&report.interface);
    release(path);
    text_free(&file);
    report_free(&report);
    return saved;
}

static bool is_refuted(const Measurement *measurement, Progress progress)
{
    return findings_answer(&measurement->findings, progress) == ANSWER_VIOLATED;
}

/* Attacks the ladder's strongest rung that stands, until one withstands. Every attack looks for a
 * breach of safety too. */
static bool descend(Measurement *measurement, Ladder ladder)
{
    uint32_t processes = measurement->cell->processes;
    Progress rung;

    do {
        uint32_t k = findings_unrefuted_up_to(&measurement->findings, ladder, processes);

        rung = ladder_rung(&measurement->findings, ladder, k, processes);
        if (!findings_untried(&measurement->findings, rung))
            return true;
        if (!search_and_save(measurement, SEARCH_ATTACK, rung))
            return false;
    } while (is_refuted(measurement, rung));
    return true;
}

/* A loop in which several processes starve may work with fewer of them, between the ladders. */
static bool drop_runners(Measurement *measurement)
{
    const Facts *refuted = &measurement->findings.refuted;

    for (size_t i = 0; !measurement->findings.fair && i < refuted->count;) {
        Progress weaker = refuted->items[i].progress;

        if (weaker.runners-- <= weaker.finishers ||
            !findings_untried(&measurement->findings, weaker))
            i++;
        else if (!search_and_save(measurement, SEARCH_ATTACK, weaker))
            return false;
        else
            i = 0;
    }
    return true;
}

/* An attack on k-lock-freedom is also one on k-obstruction-freedom, so that ladder comes first. */
static bool attack_downwards(Measurement *measurement)
{
    return measurement->settled ||
           (descend(measurement, LADDER_LOCK_FREE) &&
            descend(measurement, LADDER_OBSTRUCTION_FREE) && drop_runners(measurement));
}

static bool check_whole_table(Measurement *measurement)
{
    return is_refuted(measurement, (Progress){0, 0}) ||
           search_and_save(measurement, SEARCH_WHOLE_TABLE, measurement->cell->question);
}

/* The table of a check has one witness at most, and each refutation that is shown deserves one. */
static bool find_missing_witnesses(Measurement *measurement)
{
    const Facts *refuted = &measurement->findings.refuted;

    for (size_t i = 0; i < refuted->count; i++)
        if (refuted->items[i].verdict == VERDICT_INCONCLUSIVE &&
            !search_and_save(measurement, SEARCH_CHECK, refuted->items[i].progress))
            return false;
    return true;
}

static bool answer_question(Measurement *measurement, Progress question)
{
    return (measurement->settled || search_and_save(measurement, SEARCH_ATTACK, question)) &&
           (is_refuted(measurement, question) ||
            search_and_save(measurement, SEARCH_CHECK, question));
}

/* With two processes a check is nearly always quick. With more, an attack may spare it. */
static bool run_searches(Measurement *measurement)
{
    if (measurement->sweep->question)
        return answer_question(measurement, measurement->cell->question);

    bool searched = measurement->cell->processes == 2
                        ? check_whole_table(measurement) && attack_downwards(measurement)
                        : attack_downwards(measurement) && check_whole_table(measurement);

    return searched && find_missing_witnesses(measurement);
}

bool cell_measure(const Sweep *sweep, const Cell *cell, Error *error)
{
    /* An attack keeps to no bound on operations, so it says nothing about a claim that has one. */
    Measurement measurement = {.sweep = sweep,
                               .settled = sweep->ops > 0,
                               .cell = cell,
                               .findings.fair = problem_of(&sweep->interface)->fair,
                               .reports = json_made(json_array()),
                               .error = error};
    char *folder = store_path(sweep, cell, "");
    bool finished = false;

    if (folder_prepare(folder, error) && run_searches(&measurement))
        finished = store_finish(sweep, cell, measurement.reports, NULL, error);
    else if (error->kind == ERROR_CANDIDATE && !*sweep->budget.interrupted)
        finished = store_finish(sweep, cell, NULL, error->message, error);
    release(folder);
    json_decref(measurement.reports);
    findings_free(&measurement.findings);
    return finished;
}
