/* A first pass without the reductions for large searches settles small cases, and gives the
 * shortest witnesses. If the states are many, a second pass starts again with them. */
#include "adversary/check/check.h"

#include "adversary/check/evidence.h"
#include "adversary/check/pass.h"
#include "adversary/verdict.h"
#include "support/allocate.h"

#include <assert.h>
#include <inttypes.h>

/* In states expanded by one search. */
enum { MOST_IF_SMALL = 1 << 18, MOST_FOR_A_SHORTER_WITNESS = 1 << 24 };

/* The one in question, or the whole table in order of K and then L. */
static void list_conditions(Coverage *coverage, const CheckOptions *options, uint32_t processes)
{
    bool whole = options->whole_table && processes <= CHECK_LARGEST_TABLE;

    coverage->conditions = NEW(Condition, whole ? processes * (processes + 1) / 2 : 1);
    if (!whole && options->progress.runners > 0)
        coverage->conditions[coverage->condition_count++].progress = options->progress;
    for (uint32_t runners = 1; whole && runners <= processes; runners++)
        for (uint32_t finishers = 1; finishers <= runners; finishers++)
            coverage->conditions[coverage->condition_count++].progress =
                (Progress){finishers, runners};
}

static bool any_unknown(const Coverage *coverage)
{
    for (size_t i = 0; i < coverage->condition_count; i++)
        if (coverage->conditions[i].answer == ANSWER_UNKNOWN)
            return true;
    return false;
}

static void open_report(Report *report, const Automaton *automaton, const CheckOptions *options)
{
    report_identify(report, automaton);
    report->progress = options->progress;
    report->ops = options->ops;
    report->atomic = options->atomic;
    list_conditions(&report->coverage, options, report->processes);
}

static Plan plain_plan(const CheckOptions *options, uint64_t most_states)
{
    Plan plan = {.options = *options, .most_states = most_states};

    plan.options.disabled |= REDUCTIONS_FOR_LARGE;
    return plan;
}

/* The second pass has found a violation. This gives the plain search a while to find one too. Its
 * witness is the shorter, and the same whichever reductions later versions have. */
static void seek_plain_witness(Automaton *automaton, const CheckOptions *options,
                               PassFindings *findings, Report *report)
{
    Plan plan = plain_plan(options, MOST_FOR_A_SHORTER_WITNESS);
    PassFindings plain = {.piloted = true};
    Report other = {0};
    Error ignored = {0};
    bool unsafe = report->coverage.safety == ANSWER_VIOLATED;

    plan.stops_at_starvation = !unsafe;
    open_report(&other, automaton, options);
    bool decided = run_pass(automaton, &plan, &plain, &other, &ignored) == PASS_DECIDED;
    if (decided &&
        (other.coverage.safety == ANSWER_VIOLATED || (!unsafe && !options->whole_table))) {
        Report reduced = *report;
        PassFindings found = *findings;

        *report = other;
        *findings = plain;
        other = reduced;
        plain = found;
    } else if (decided && !unsafe) {
        Witness reduced = findings->starvation;

        findings->starvation = plain.starvation;
        plain.starvation = reduced;
    }
    pass_findings_free(&plain);
    report_free(&other);
}

static bool run_passes(Automaton *automaton, const CheckOptions *options, PassFindings *findings,
                       Report *report, Error *error)
{
    Plan small = plain_plan(options, MOST_IF_SMALL), large = {*options, UINT64_MAX, false};

    if (options->treat_as_large || small.options.disabled == options->disabled)
        return run_pass(automaton, &large, findings, report, error) == PASS_DECIDED;
    PassResult result = run_pass(automaton, &small, findings, report, error);
    if (result != PASS_TOO_LARGE)
        return result == PASS_DECIDED;

    size_t loop_before = findings->starvation.loop.count;
    result = run_pass(automaton, &large, findings, report, error);
    bool refuted =
        report->coverage.safety == ANSWER_VIOLATED || findings->starvation.loop.count > loop_before;
    /* A bound or atomicity makes each state dear, and the wait for a second witness long. */
    if (result == PASS_DECIDED && refuted && !options->ops && !options->atomic)
        seek_plain_witness(automaton, options, findings, report);
    return result == PASS_DECIDED;
}

/* A witness from the search for progress may complete what the search for safety has not come to.
 */
static void note_completions(Coverage *coverage, const Schedule *steps, StepKind *running)
{
    for (size_t i = 0; i < steps->count; i++) {
        Step step = steps->steps[i];

        if (step_is_invocation(step))
            running[step.process] = (StepKind)step.kind;
        if (step.ends)
            coverage->completed |= 1U << (running[step.process] - STEP_CALL);
    }
}

static void close_coverage(Report *report, const PassFindings *findings)
{
    Coverage *coverage = &report->coverage;
    StepKind *running = NEW(StepKind, report->processes);

    coverage->present = true;
    coverage->states = findings->safety_states + findings->progress_states;
    coverage->complete = coverage->safety == ANSWER_HOLDS && !any_unknown(coverage);
    note_completions(coverage, &report->witness.prefix, running);
    note_completions(coverage, &report->witness.loop, running);
    release(running);
}

/* `decided` is false if the Error has stopped the search. */
static bool conclude(Automaton *automaton, bool decided, PassFindings *findings, Report *report,
                     Error *error)
{
    const Coverage *coverage = &report->coverage;
    bool cut_short = !decided && error->kind == ERROR_BUDGET;

    if (decided)
        error->kind = ERROR_NONE;
    if (coverage->safety != ANSWER_VIOLATED && (decided || cut_short)) {
        if (findings->starvation.loop.count) {
            decided = evidence_adopt_starvation(automaton, report, &findings->starvation, error);
        } else if (decided) {
            assert(coverage->safety == ANSWER_HOLDS && !any_unknown(coverage));
            report->verdict = VERDICT_HOLDS;
        }
    }
    close_coverage(report, findings);
    if (cut_short)
        error_append(error, "\nIt had found %" PRIu64 " states.%s", coverage->states,
                     text_string(&findings->growth));
    return decided || (report->verdict != VERDICT_ERROR && verdict_withhold(report, error));
}

bool check(Automaton *automaton, const CheckOptions *options, Report *report, Error *error)
{
    Budget *budget = automaton->budget;
    size_t max_memory = budget->max_memory;
    PassFindings findings = {0};

    open_report(report, automaton, options);
    if (options->atomic && automaton->stable_set)
        return FAIL(error, ERROR_INPUT,
                    "--atomic is for snapshots; %s is a stable set, with put and get",
                    automaton->name);
    if (options->ops > CHECK_MOST_OPS)
        return FAIL(error, ERROR_INPUT, "the bound on operations may be at most %d",
                    CHECK_MOST_OPS);
    if (!max_memory)
        budget->max_memory = budget_default_memory();
    bool decided = run_passes(automaton, options, &findings, report, error);
    bool concluded = conclude(automaton, decided, &findings, report, error);
    budget->max_memory = max_memory;
    pass_findings_free(&findings);
    return concluded;
}
