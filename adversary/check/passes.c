#include "adversary/check/passes.h"

#include <assert.h>

/* In states expanded by one search. */
enum { MOST_IF_SMALL = 1 << 18, MOST_FOR_A_SHORTER_WITNESS = 1 << 24 };

/* The one in question, or all that the problem has, in order of K and then L. */
static void list_conditions(Coverage *coverage, const CheckOptions *options,
                            const Interface *interface)
{
    uint32_t processes = interface->processes;
    bool whole = options->whole_table && processes <= CHECK_LARGEST_TABLE;

    coverage->conditions = NEW(Condition, whole ? processes * (processes + 1) / 2 : 1);
    if (!whole && options->progress.runners > 0)
        coverage->conditions[coverage->condition_count++].progress = options->progress;
    for (uint32_t runners = 1; whole && runners <= processes; runners++)
        for (uint32_t finishers = 1; finishers <= runners; finishers++)
            if (progress_fits((Progress){finishers, runners}, interface))
                coverage->conditions[coverage->condition_count++].progress =
                    (Progress){finishers, runners};
}

static void open_report(Report *report, const Automaton *automaton, const CheckOptions *options)
{
    report_identify(report, automaton);
    report->progress = options->progress;
    report->ops = options->ops;
    report->atomic = options->atomic;
    list_conditions(&report->coverage, options, &automaton->interface);
}

void passes_init(Passes *passes, Automaton *automaton, const CheckOptions *options, Report *report,
                 Error *error)
{
    bool same_plans = (options->disabled & REDUCTIONS_FOR_LARGE) == REDUCTIONS_FOR_LARGE;

    *passes = (Passes){.automaton = automaton,
                       .options = options,
                       .report = report,
                       .error = error,
                       .kind = options->treat_as_large || same_plans ? PASS_LARGE : PASS_SMALL,
                       .shorter_findings.had_trial_run = true};
    open_report(report, automaton, options);
    open_report(&passes->shorter, automaton, options);
}

void passes_free(Passes *passes)
{
    pass_free(passes->pass);
    pass_findings_free(&passes->findings);
    pass_findings_free(&passes->shorter_findings);
    report_free(&passes->shorter);
}

static bool is_unsafe(const Report *report)
{
    return report->coverage.safety == ANSWER_VIOLATED;
}

static void offer_checkpoint(void *context)
{
    Passes *passes = context;

    passes->options->checkpoints->save(passes->options->checkpoints->context, passes, NULL);
}

bool passes_open(Passes *passes)
{
    Plan plan = {*passes->options, UINT64_MAX, false};

    assert(!passes->pass);
    if (passes->kind != PASS_LARGE) {
        plan.options.disabled |= REDUCTIONS_FOR_LARGE;
        plan.most_states = passes->kind == PASS_SMALL ? MOST_IF_SMALL : MOST_FOR_A_SHORTER_WITNESS;
    }
    plan.stops_at_starvation = passes->kind == PASS_SHORTER && !is_unsafe(passes->report);
    passes->pass =
        passes->kind == PASS_SHORTER
            ? pass_new(passes->automaton, plan, &passes->shorter_findings, &passes->shorter,
                       &passes->shorter_error)
            : pass_new(passes->automaton, plan, &passes->findings, passes->report, passes->error);
    if (passes->pass && passes->options->checkpoints) {
        passes->pass->model.offer_checkpoint = offer_checkpoint;
        passes->pass->model.checkpoint_context = passes;
    }
    return passes->pass != NULL;
}

static PassResult run_present_pass(Passes *passes)
{
    const Checkpoints *checkpoints = passes->options->checkpoints;
    const Error *error = passes->kind == PASS_SHORTER ? &passes->shorter_error : passes->error;
    PassResult result = passes->pass || passes_open(passes) ? pass_run(passes->pass) : PASS_FAILED;

    if (result == PASS_FAILED && error->kind == ERROR_BUDGET) {
        if (checkpoints)
            checkpoints->save(checkpoints->context, passes, error);
        if (passes->pass)
            pass_explain_size(passes->pass);
    }
    pass_free(passes->pass);
    passes->pass = NULL;
    return result;
}

/* The plain search's witness is the shorter, and the same whichever reductions there are. */
static void take_shorter_witness(Passes *passes)
{
    bool unsafe = is_unsafe(passes->report);

    if (is_unsafe(&passes->shorter) || (!unsafe && !passes->options->whole_table)) {
        Report report = *passes->report;
        PassFindings findings = passes->findings;

        *passes->report = passes->shorter;
        passes->findings = passes->shorter_findings;
        passes->shorter = report;
        passes->shorter_findings = findings;
    } else if (!unsafe) {
        Witness starvation = passes->findings.starvation;

        passes->findings.starvation = passes->shorter_findings.starvation;
        passes->shorter_findings.starvation = starvation;
    }
}

static bool wants_shorter_witness(const Passes *passes)
{
    const CheckOptions *options = passes->options;
    bool starves = passes->findings.starvation.loop.count > 0 && !passes->starved_earlier;

    /* A bound or atomicity makes each state dear, and the wait for a second witness long. */
    return (is_unsafe(passes->report) || starves) && !options->ops && !options->atomic &&
           !options->treat_as_large &&
           (options->disabled & REDUCTIONS_FOR_LARGE) != REDUCTIONS_FOR_LARGE;
}

bool passes_run(Passes *passes)
{
    if (passes->kind == PASS_SMALL) {
        PassResult result = run_present_pass(passes);

        if (result != PASS_TOO_LARGE)
            return result == PASS_DECIDED;
        passes->starved_earlier = passes->findings.starvation.loop.count > 0;
        passes->kind = PASS_LARGE;
    }
    if (passes->kind == PASS_LARGE) {
        if (run_present_pass(passes) != PASS_DECIDED)
            return false;
        if (!wants_shorter_witness(passes))
            return true;
        passes->kind = PASS_SHORTER;
    }
    if (run_present_pass(passes) == PASS_DECIDED)
        take_shorter_witness(passes);
    return true;
}
