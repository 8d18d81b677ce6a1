#include "confusion/report/report.h"

#include "support/allocate.h"

static void forget_candidate(Report *report)
{
    param_list_free(report->params, report->param_count);
    param_list_free(report->reference_params, report->reference_param_count);
    warnings_free(report->warnings, report->warning_count);
    register_names_free(report->register_names, report->registers);
    report->warnings = NULL;
    report->warning_count = 0;
    report->register_names = NULL;
    release(report->name);
    release(report->source);
    release(report->reference);
    release(report->plugin_digest);
    release(report->ids);
    interface_free(&report->interface);
}

void report_identify(Report *report, const Automaton *automaton)
{
    forget_candidate(report);
    report->name = duplicate_string(automaton->name);
    report->source = duplicate_string(automaton->source);
    report->reference = duplicate_string(automaton->reference);
    report->plugin_digest = duplicate_string(automaton->plugin_digest);
    report->params = param_list_copy(automaton->params, automaton->param_count);
    report->param_count = automaton->param_count;
    report->reference_params =
        param_list_copy(automaton->reference_params, automaton->reference_param_count);
    report->reference_param_count = automaton->reference_param_count;
    report->processes = automaton->processes;
    report->registers = automaton->registers;
    report->ids = duplicate(automaton->ids, automaton->processes, sizeof(int64_t));
    report_adopt_facts(report, automaton);
}

void report_adopt_warnings(Report *report, const Automaton *automaton)
{
    if (automaton->plain || (report->format && report->warning_count > 0))
        return;
    report->warnings_added = report->format != 0;
    warnings_free(report->warnings, report->warning_count);
    report->warnings = warnings_copy(automaton->warnings, automaton->warning_count);
    report->warning_count = automaton->warning_count;
}

void report_adopt_facts(Report *report, const Automaton *automaton)
{
    report_adopt_warnings(report, automaton);
    register_names_free(report->register_names, report->registers);
    report->register_names = register_names_copy(automaton->register_names, automaton->registers);
    report->registers_asked = automaton->registers_asked;
    report->uses_id_values = automaton->uses_id_values;
    report->numbered_ids = automaton->numbered_ids;
    interface_assign(&report->interface, &automaton->interface);
    report_require_format(report, automaton->format);
    report_require_format(report, problem_of(&report->interface)->format);
    if (automaton->reference || interface_restricts_callers(&report->interface))
        report_require_format(report, 3);
}

void report_require_format(Report *report, uint32_t format)
{
    if (report->oldest_format < format)
        report->oldest_format = format;
}

/* A reader of format 1 would take a bounded `holds` for an unbounded one. */
uint32_t report_format(const Report *report)
{
    if (report->format)
        return report->format;
    if (report->oldest_format > 1)
        return report->oldest_format;
    return report->verdict > VERDICT_HOLDS || growth_present(&report->witness.growth) ||
                   (report->verdict == VERDICT_HOLDS && report->ops)
               ? 2
               : 1;
}

void report_forget_cycle(Report *report)
{
    for (size_t i = 0; i < report->cycle_length; i++)
        release(report->cycle[i].operation.value);
    release(report->cycle);
    report->cycle = NULL;
    report->cycle_length = 0;
}

void report_free(Report *report)
{
    forget_candidate(report);
    witness_free(&report->witness);
    for (size_t i = 0; i < report->stage_count; i++)
        graph_free(&report->stages[i].graph);
    release(report->stages);
    confusion_free(&report->confusion);
    release(report->coverage.conditions);
    release(report->reason);
    release(report->summary);
    notes_free(&report->notes);
    report_forget_cycle(report);
    *report = (Report){0};
}

bool report_has_witness(const Report *report)
{
    return report->verdict != VERDICT_INCONCLUSIVE && report->verdict != VERDICT_HOLDS &&
           report->verdict != VERDICT_DILEMMA;
}

bool report_refutes(const Report *report)
{
    return report->verdict != VERDICT_INCONCLUSIVE && report->verdict != VERDICT_HOLDS &&
           report->verdict != VERDICT_ERROR;
}

void report_add_stage(Report *report, const Graph *graph, StageCase how)
{
    Stage stage = {graph_copy(graph), how};

    RESERVE(report->stages, report->stage_capacity, report->stage_count + 1);
    report->stages[report->stage_count++] = stage;
}

void report_give_up(Report *report, const char *reason)
{
    Text printable = {0};

    witness_free(&report->witness);
    notes_free(&report->notes);
    report->verdict = VERDICT_INCONCLUSIVE;
    text_add_printable(&printable, reason, true);
    release(report->reason);
    release(report->summary);
    report->reason = text_take(&printable);
    report->summary = NULL;
}

void witness_free(Witness *witness)
{
    schedule_free(&witness->prefix);
    schedule_free(&witness->loop);
    growth_free(&witness->growth);
}

const char *stage_case_name(StageCase how)
{
    static const char *const names[] = {"base",         "1",         "2-critical-a",
                                        "2-critical-b", "2-quiet-a", "2-quiet-b"};

    return names[how];
}
