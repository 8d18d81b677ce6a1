#include "adversary/check/orders.h"

#include "adversary/check/pass.h"
#include "adversary/warnings.h"

/* A dict of k keys has k! orders, so the second search has a bound, in states expanded. */
enum { LEAST_STATES = 1 << 18, STATES_PER_STATE = 8 };

static void search_with_orders(Automaton *automaton, const CheckOptions *options, uint64_t states)
{
    Plan plan = {*options, LEAST_STATES + STATES_PER_STATE * states, false};
    PassFindings findings = {.had_trial_run = true};
    Budget *users = automaton->budget, own = *users;
    uint32_t format = automaton->format;
    Report dropped = {0};
    Error error;

    own.max_steps = own.max_work = 0;
    automaton->budget = &own;
    report_identify(&dropped, automaton);
    dropped.ops = options->ops;
    plan.options.atomic = false;
    follow_orders(automaton, true);

    Pass *pass = pass_new(automaton, plan, &findings, &dropped, &error);
    if (pass)
        pass_run(pass);
    pass_free(pass);
    follow_orders(automaton, false);
    automaton->budget = users;
    automaton->format = format;
    pass_findings_free(&findings);
    report_free(&dropped);
}

void check_take_warnings(Automaton *automaton, const CheckOptions *options, Report *report)
{
    if (orders_in_doubt(automaton) && report->coverage.safety == ANSWER_HOLDS)
        search_with_orders(automaton, options, report->coverage.states);
    report_take_warnings(report, automaton);
}
