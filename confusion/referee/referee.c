#include "confusion/referee/referee.h"

#include "confusion/referee/atomic.h"
#include "confusion/referee/coverage.h"
#include "confusion/referee/results.h"
#include "confusion/referee/safety.h"
#include "confusion/referee/starvation.h"

#include <assert.h>
#include <string.h>

/* A replay may use a fixed number of local instructions, and more for each step, in proportion to
 * the registers and processes. */
enum { WORK_FOR_ANY_REPORT = 1000000000, WORK_PER_CELL = 64 };

/* The lap proof runs the loop many times before it runs it on unknowns. */
enum { LAPS_ALLOWED = 64 };

/* A stranger's report must not run for ever. */
static void limit_work(const Report *report, bool with_confusion, Budget *budget)
{
    const Witness *witness = &report->witness;
    uint64_t laps = growth_present(&witness->growth) ? LAPS_ALLOWED : 1;
    uint64_t steps = witness->prefix.count + laps * witness->loop.count, history = 0;

    if (budget->max_steps || budget->max_work || budget->timeout > 0)
        return;
    for (size_t i = 0; with_confusion && i < report->confusion.segment_count; i++) {
        const Segment *segment = &report->confusion.history[i];
        for (int side = 0; side <= (segment->fork != NOBODY); side++)
            history += segment->branches[side]->count;
    }
    steps += history * (1 + referee_corner_count(report).replayed);
    budget->max_work =
        WORK_FOR_ANY_REPORT + steps * WORK_PER_CELL * (report->processes + report->registers);
}

static bool has_evidence(const Report *report, Error *error)
{
    const Witness *witness = &report->witness;
    bool has_steps = witness->prefix.count + witness->loop.count > 0;

    if (report_has_witness(report) && (has_steps || witness->victim != NOBODY))
        return true;
    if (has_steps)
        return FAIL(error, ERROR_REJECTED, "verdict: it is \"%s\", but the report has a witness",
                    verdict_name(report->verdict));
    return report->verdict == VERDICT_DILEMMA ||
           FAIL(error, ERROR_BUDGET,
                "the report has no witness, so there is nothing to replay: its verdict is \"%s\"",
                verdict_name(report->verdict));
}

static bool same_register_names(const Report *report, const Automaton *automaton)
{
    for (uint32_t i = 0; report->register_names && i < report->registers; i++)
        if (!automaton->register_names ||
            strcmp(report->register_names[i], automaton->register_names[i]) != 0)
            return false;
    return true;
}

static bool same_callers(const Interface *a, const Interface *b)
{
    for (uint32_t process = 0; process < a->processes; process++)
        if (interface_callable(a, process) != interface_callable(b, process))
            return false;
    return true;
}

/* The steps name operations and values by their places in the report's lists. */
static bool check_interface(const Interface *stored, const Interface *real, Error *error)
{
    bool same = stored->operation_count == real->operation_count;

    if (stored->problem != real->problem) {
        Text is = {0}, said = {0};

        interface_describe(&is, real);
        interface_describe(&said, stored);
        error_set(error, ERROR_REJECTED, "algorithm: it is %s, but the report says %s (\"%s\")",
                  is.data, said.data, problem_of(stored)->name);
        text_free(&is);
        text_free(&said);
        return false;
    }
    for (uint32_t i = 0; same && !problem_of(real)->in_paper && i < real->operation_count; i++)
        same = strcmp(stored->operations[i].function, real->operations[i].function) == 0 &&
               stored->operations[i].arity == real->operations[i].arity;
    if (!same || !same_callers(stored, real))
        return FAIL(error, ERROR_REJECTED, "algorithm.operations: they are not the source's");
    if (!interface_takes_values(real))
        return true;
    same = !stored->values == !real->values &&
           (!real->values || stored->value_count == real->value_count);
    for (uint32_t i = 0; same && real->values && i < real->value_count; i++)
        same = strcmp(stored->values[i], real->values[i]) == 0;
    return same || FAIL(error, ERROR_REJECTED, "algorithm.values: they are not the source's");
}

static bool check_subject(const Report *report, const Automaton *automaton, Error *error)
{
    if (report->processes != automaton->processes || report->registers != automaton->registers)
        return FAIL(error, ERROR_REJECTED,
                    "registers: the report has %u processes and %u registers, but the candidate "
                    "has %u and %u",
                    report->processes, report->registers, automaton->processes,
                    automaton->registers);
    if (!check_interface(&report->interface, &automaton->interface, error))
        return false;
    if (report->numbered_ids && !automaton->numbered_ids)
        return FAIL(error, ERROR_REJECTED, "algorithm.numbered_ids: the source does not use them");
    return same_register_names(report, automaton) ||
           FAIL(error, ERROR_REJECTED,
                "register_names: they are not those that the source declares");
}

/* Theorem 3 needs every process to be able to write, and to collect. */
static bool verdict_fits(const Report *report)
{
    const Problem *problem = problem_of(&report->interface);

    switch (report->verdict) {
    case VERDICT_STARVATION:
    case VERDICT_ERROR:
        return true;
    case VERDICT_DEADLOCK:
        return problem->fair;
    case VERDICT_BAD_COLLECT:
        return problem->in_paper;
    case VERDICT_DILEMMA:
        return problem->in_paper && !interface_restricts_callers(&report->interface);
    default:
        return report->verdict == problem->unsafe ||
               (report->verdict == VERDICT_NOT_ATOMIC && problem->may_be_atomic);
    }
}

static bool check_run(Report *report, Configuration *initial, Judgements *judgements, Error *error)
{
    const Witness *witness = &report->witness;

    if (witness->victim >= report->processes)
        return FAIL(error, ERROR_REJECTED, "witness.victim: there is no such process");
    notes_begin(&report->notes, witness->prefix.count, witness->loop.count);
    /* Only an error can lie in the Specification, and so in what the Problem does with it. */
    if (report->verdict != VERDICT_ERROR)
        configuration_stop_judging(initial);
    if (verdict_has_loop(report->verdict))
        return referee_starvation(report, initial, judgements, error);
    if (witness->loop.count > 0)
        return FAIL(error, ERROR_REJECTED,
                    "verdict: it is \"%s\", but the witness has a loop, as only a starvation does",
                    verdict_name(report->verdict));
    if (growth_present(&witness->growth))
        return FAIL(error, ERROR_REJECTED,
                    "witness.growth: only a starvation has one, but the verdict is \"%s\"",
                    verdict_name(report->verdict));
    if (witness->prefix.count == 0)
        return FAIL(error, ERROR_REJECTED, "witness.prefix: it is empty, so it shows nothing");
    if (report->verdict == VERDICT_ERROR)
        return referee_error(report, initial, judgements, error);
    if (!problem_of(&report->interface)->in_paper)
        return referee_last_call(report, initial, judgements, error);
    if (report->verdict == VERDICT_NOT_ATOMIC)
        return referee_not_atomic(report, initial, error);
    return referee_wrong_collect(report, initial, judgements, error);
}

static bool check_evidence(Report *report, Automaton *automaton, Judgements *judgements,
                           Error *error)
{
    if (!verdict_fits(report))
        return FAIL(error, ERROR_REJECTED, "verdict: \"%s\" cannot be said of this %s",
                    verdict_name(report->verdict), report->interface.title);
    if (report->verdict == VERDICT_DILEMMA)
        return referee_dilemma(report, automaton, error);

    Configuration *initial = configuration_new(automaton, error);
    bool valid = initial && check_run(report, initial, judgements, error) &&
                 referee_operation_bound(report, error);
    configuration_free(initial);
    return valid;
}

bool referee_witness(Report *report, Automaton *automaton, Error *error)
{
    bool format_1_results = automaton->format_1_results;
    Judgements judgements = {.notes = &report->notes};

    if (!has_evidence(report, error) || !check_subject(report, automaton, error))
        return false;
    report_adopt_facts(report, automaton);
    automaton->format_1_results = report->format == 1;
    bool valid = check_evidence(report, automaton, &judgements, error);
    automaton->format_1_results = format_1_results;
    assert(!valid || report->summary);
    report_require_format(report, automaton->format);

    /* A search fills in its coverage after it has had its witnesses checked. */
    return valid && (!report->format || referee_coverage(report, judgements.any_wrong, error));
}

bool referee_report(Report *report, const char *plugin, Budget *budget, CornerCount *count,
                    Error *error)
{
    bool dilemma = report->verdict == VERDICT_DILEMMA;

    if (!has_evidence(report, error))
        return false;
    limit_work(report, count || dilemma, budget);
    Automaton *automaton = referee_load_with(lang_load_plain, report, plugin, budget, error);
    if (!automaton)
        return false;
    if (count)
        *count = referee_corner_count(report);
    bool valid = referee_witness(report, automaton, error) &&
                 (!count || dilemma || referee_confusion(report, automaton, count, error));
    automaton_free(automaton);
    return valid;
}
