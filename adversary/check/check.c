#include "adversary/check/check.h"

#include "adversary/check/evidence.h"
#include "adversary/check/orders.h"
#include "adversary/check/passes.h"
#include "adversary/verdict.h"
#include "support/allocate.h"

#include <assert.h>
#include <inttypes.h>

static bool any_unknown(const Coverage *coverage)
{
    for (size_t i = 0; i < coverage->condition_count; i++)
        if (coverage->conditions[i].answer == ANSWER_UNKNOWN)
            return true;
    return false;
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
    if (interface_takes_values(&report->interface))
        coverage->values = report->interface.value_count;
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

static bool values_suit(const Automaton *automaton, uint32_t values, Error *error)
{
    const Interface *interface = &automaton->interface;

    if (!interface_takes_values(interface))
        return FAIL(error, ERROR_INPUT,
                    "--values is for stable sets, and for operations that take an argument; %s is "
                    "a %s with none to choose",
                    automaton->name, interface->title);
    if (interface->values)
        return FAIL(error, ERROR_INPUT, "%s lists its own `values`, so --values does not apply",
                    automaton->name);
    for (const Signature *signature = interface->operations;
         signature < interface->operations + interface->operation_count; signature++)
        if (signature_fields(signature) > 0 && values > call_greatest_field(signature))
            return FAIL(error, ERROR_INPUT,
                        "--values may be at most %" PRIu32 " for the %" PRIu32 " arguments of %s",
                        call_greatest_field(signature), signature->arity, signature->function);
    return true;
}

bool check_options_suit(const Automaton *automaton, const CheckOptions *options, Error *error)
{
    const Interface *interface = &automaton->interface;

    if (options->atomic && !problem_of(interface)->may_be_atomic)
        return FAIL(error, ERROR_INPUT,
                    "--atomic is for snapshots; %s is a %s, and is checked for %s without it",
                    automaton->name, interface->title, problem_of(interface)->safety);
    if (options->ops > CHECK_MOST_OPS)
        return FAIL(error, ERROR_INPUT, "the bound on operations may be at most %d",
                    CHECK_MOST_OPS);
    if (!progress_fits(options->progress, interface))
        return FAIL(error, ERROR_INPUT, "that progress condition does not apply to a %s",
                    interface->title);
    return !options->values || values_suit(automaton, options->values, error);
}

static bool check_within_budget(Automaton *automaton, const CheckOptions *options, Report *report,
                                Error *error)
{
    const Checkpoints *checkpoints = options->checkpoints;
    Passes passes;

    passes_init(&passes, automaton, options, report, error);
    bool concluded = (!checkpoints || !checkpoints->restore ||
                      checkpoints->restore(checkpoints->context, &passes, error)) &&
                     conclude(automaton, passes_run(&passes), &passes.findings, report, error);
    passes_free(&passes);
    return concluded;
}

bool check(Automaton *automaton, const CheckOptions *options, Report *report, Error *error)
{
    Budget *budget = automaton->budget;
    Interface *interface = &automaton->interface;
    size_t max_memory = budget->max_memory;
    uint32_t value_count = interface->value_count;
    bool values_fixed = interface->values_fixed;

    if (!check_options_suit(automaton, options, error))
        return false;
    if (!max_memory)
        budget->max_memory = budget_default_memory();
    if (options->values) {
        interface->value_count = options->values;
        interface->values_fixed = true;
    }
    bool concluded = check_within_budget(automaton, options, report, error);
    check_take_warnings(automaton, options, report);
    budget->max_memory = max_memory;
    interface->value_count = value_count;
    interface->values_fixed = values_fixed;
    return concluded;
}
