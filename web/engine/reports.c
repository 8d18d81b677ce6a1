/* Opens a stored report. */
#include "confusion/referee/referee.h"
#include "confusion/report/json.h"
#include "web/engine/export.h"
#include "web/engine/outcome.h"

#include <inttypes.h>

/* A check that is given a condition answers that one alone, even if it is the default. */
static bool asks_default_progress(const Report *report)
{
    Progress usual = {0};
    Error error = {0};

    return progress_parse(NULL, &report->interface, &usual, &error) &&
           usual.finishers == report->progress.finishers &&
           usual.runners == report->progress.runners && report->coverage.condition_count != 1;
}

/* The candidate, and what asks the report's question about it again. */
static json_t *describe_question(const Report *report, const Automaton *automaton)
{
    bool usual_count = report->registers == automaton->registers_asked || report->register_names;
    bool own_ids = report->uses_id_values;
    uint32_t values = interface_chosen_values(&report->interface);
    Text ids = {0}, progress = {0};

    for (uint32_t i = 0; i < report->processes; i++)
        own_ids |= report->ids[i] != i + 1;
    own_ids &= !report->numbered_ids;
    for (uint32_t i = 0; own_ids && i < report->processes; i++)
        text_printf(&ids, "%s%" PRId64, i ? "," : "", report->ids[i]);
    if (report->coverage.values != DEFAULT_VALUES && !report->interface.values && !values)
        values = report->coverage.values;
    if (!asks_default_progress(report))
        progress_name(&progress, report->progress, &report->interface);
    json_t *question = json_build(
        "{so ss so s{si si ss ss si si si}}", "name", json_of_text(report->name), "source",
        report->source, "params", describe_params(report->params, report->param_count), "settings",
        "n", (int)report->processes, "m", usual_count ? 0 : (int)report->registers, "ids",
        text_string(&ids), "progress", text_string(&progress), "ops", (int)report->ops, "atomic",
        (int)report->atomic, "values", (int)values);
    text_free(&ids);
    text_free(&progress);
    return question;
}

/* Only running the proof again would tell for sure, and that can wait until the tab is opened. */
static bool may_have_covering(const Report *report)
{
    return report->stage_count == 0 && !report->coverage.present;
}

/* Leaves the same files as the command that made the report at `path`, after replaying any
 * evidence. The reply is the report's question. It is null if there is evidence which the request
 * does not say is `verified`, as when that ran out of time. */
static bool open_report(const json_t *request, Budget *budget, json_t **reply, Error *error)
{
    Report report = {0};

    if (!report_load(&report, request_string(request, "path"), error))
        return false;
    bool has_evidence = report_refutes(&report) || report_has_witness(&report);
    if (has_evidence && !json_is_true(json_object_get(request, "verified"))) {
        report_free(&report);
        return true;
    }
    Automaton *automaton = referee_load(&report, NULL, budget, error);
    bool opened = automaton && (!has_evidence || referee_witness(&report, automaton, error)) &&
                  outcome_write(&report, may_have_covering(&report), error);
    if (opened)
        *reply = describe_question(&report, automaton);
    automaton_free(automaton);
    report_free(&report);
    return opened;
}
WEB_EXPORT(open_report)
