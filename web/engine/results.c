/* Stands in for cli/results.c. The files go to the worker's own file system, which is empty. The
 * figures and the walkthrough are left to `graph` and `explain`, for when they are looked at. */
#include "cli/results.h"

#include "cli/options.h"
#include "cli/tell/tell.h"
#include "confusion/report/json.h"
#include "viz/covering/covering.h"
#include "web/engine/outcome.h"

const Option option_folder = {"output", 'o', "DIR", "has no effect in a browser"};

bool results_wanted(const Arguments *arguments)
{
    (void)arguments;
    return true;
}

bool results_prepare(const Arguments *arguments, Error *error)
{
    (void)arguments;
    (void)error;
    return true;
}

bool results_deliver(const Arguments *arguments, Automaton *automaton, const Report *report,
                     const Story *story, Error *error)
{
    if (!options_warn_of(arguments, automaton, error))
        return false;
    tell_outcome(story, report);
    return report_save(report, "report.json", error) &&
           outcome_write(report, story && covering_exists(story), error);
}
