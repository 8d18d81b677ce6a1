/* Writes a report as JSON. It streams, since a witness can have millions of steps. */
#include "confusion/report/json.h"

#include "confusion/report/operations.h"
#include "support/file.h"
#include "support/json.h"

#include <inttypes.h>
#include <string.h>

enum { STEPS_PER_LINE = 6 };

static const char PLUGIN_NOTE[] =
    "A loop in this report rests on the plug-in's promises: that the same state and input give the "
    "same result, and that it only compares stamps. They are tested as it runs, not proved.";

const char *answer_name(Answer answer)
{
    static const char *const names[] = {"unknown", "holds", "violated"};
    return names[answer];
}

static const char *truth(bool value)
{
    return value ? "true" : "false";
}

static void write_steps(FILE *stream, const Step *steps, size_t count, const Interface *interface)
{
    Text line = {0}, call = {0};

    fputc('[', stream);
    for (size_t i = 0; i < count && !ferror(stream); i++) {
        if (i % STEPS_PER_LINE || count > STEPS_PER_LINE)
            text_add(&line, i % STEPS_PER_LINE ? " " : "\n    ");
        if (step_is_invocation(steps[i]) && !problem_of(interface)->in_paper) {
            /* Only a call holds the user's text. */
            fputs(text_string(&line), stream);
            text_clear(&line);
            text_clear(&call);
            step_format(&call, steps[i], interface);
            json_write_string(stream, text_string(&call));
        } else {
            text_append(&line, "\"", 1);
            step_format(&line, steps[i], interface);
            text_append(&line, "\"", 1);
        }
        text_append(&line, ",", i + 1 < count);
        if ((i + 1) % STEPS_PER_LINE == 0 || i + 1 == count) {
            fputs(text_string(&line), stream);
            text_clear(&line);
        }
    }
    fputc(']', stream);
    text_free(&line);
    text_free(&call);
}

static void write_params(FILE *stream, const char *key, const Param *params, size_t count)
{
    fprintf(stream, ",\n  \"%s\": {", key);
    for (size_t i = 0; i < count; i++) {
        fputs(i ? ", " : "", stream);
        json_write_string(stream, params[i].name);
        fprintf(stream, ": %" PRId64, params[i].value);
    }
    fputc('}', stream);
}

static void write_algorithm(FILE *stream, const Report *report)
{
    fputs(",\n \"algorithm\": {\n  \"name\": ", stream);
    json_write_string(stream, report->name);
    write_params(stream, "params", report->params, report->param_count);
    fprintf(stream, ",\n  \"stable_set\": %s,\n  \"uses_id_values\": %s",
            truth(report->interface.problem == PROBLEM_STABLE_SET), truth(report->uses_id_values));
    if (report->numbered_ids)
        fputs(",\n  \"numbered_ids\": true", stream);
    if (report_format(report) >= 3)
        operations_write(stream, &report->interface);
    if (report->reference) {
        fputs(",\n  \"reference\": ", stream);
        json_write_string(stream, report->reference);
        write_params(stream, "reference_params", report->reference_params,
                     report->reference_param_count);
    }
    if (report->plugin_digest) {
        fputs(",\n  \"plugin\": {\"digest\": ", stream);
        json_write_string(stream, report->plugin_digest);
        fprintf(stream, ", \"note\": \"%s\"}", PLUGIN_NOTE);
    } else {
        fputs(",\n  \"source\": ", stream);
        json_write_string(stream, report->source);
    }
    fputs("\n }", stream);
}

static void write_system(FILE *stream, const Report *report)
{
    fprintf(stream, ",\n \"processes\": %u,\n \"registers\": %u,\n \"ids\": [", report->processes,
            report->registers);
    for (uint32_t i = 0; i < report->processes; i++)
        fprintf(stream, "%s%" PRId64, i ? ", " : "",
                report->numbered_ids ? (int64_t)i : report->ids[i]);
    fputc(']', stream);
    if (!report->register_names)
        return;
    fputs(",\n \"register_names\": [", stream);
    for (uint32_t i = 0; i < report->registers; i++) {
        fputs(i ? ", " : "", stream);
        json_write_string(stream, report->register_names[i]);
    }
    fputc(']', stream);
}

static void write_warnings(FILE *stream, const Report *report)
{
    fputs(",\n \"warnings\": [", stream);
    for (size_t i = 0; i < report->warning_count; i++) {
        const Warning *warning = &report->warnings[i];

        fprintf(stream, "%s\n  {\"line\": %u, \"column\": %u, \"message\": ", i ? "," : "",
                warning->line, warning->column);
        json_write_string(stream, warning->message);
        if (warning->hint) {
            fputs(", \"hint\": ", stream);
            json_write_string(stream, warning->hint);
        }
        fputc('}', stream);
    }
    fputc(']', stream);
}

static void write_progress(FILE *stream, Progress progress)
{
    fprintf(stream, "\"progress\": [%u, %u]", progress.finishers, progress.runners);
}

static void write_coverage(FILE *stream, const Coverage *coverage, const Interface *interface)
{
    fprintf(stream, ",\n \"states\": %" PRIu64 ",\n \"coverage\": {\n  \"complete\": %s,\n",
            coverage->states, truth(coverage->complete));
    if (!problem_of(interface)->in_paper) {
        fputs("  \"completed\": ", stream);
        operations_write_set(stream, interface, coverage->completed);
        fputs(",\n", stream);
    } else {
        fprintf(stream, "  \"write_completed\": %s,\n  \"collect_completed\": %s,\n",
                truth(coverage->completed & 1), truth(coverage->completed & 2));
    }
    if (coverage->values)
        fprintf(stream, "  \"values\": %u,\n", coverage->values);
    fprintf(stream, "  \"safety\": \"%s\",\n  \"conditions\": [", answer_name(coverage->safety));
    for (size_t i = 0; i < coverage->condition_count; i++) {
        fputs(i ? ",\n   {" : "\n   {", stream);
        write_progress(stream, coverage->conditions[i].progress);
        fprintf(stream, ", \"answer\": \"%s\"}", answer_name(coverage->conditions[i].answer));
    }
    fputs("]\n }", stream);
}

static void write_witness(FILE *stream, const Witness *witness, const Interface *interface)
{
    fputs(",\n \"witness\": {\n  \"prefix\": ", stream);
    write_steps(stream, witness->prefix.steps, witness->prefix.count, interface);
    fputs(",\n  \"loop\": ", stream);
    write_steps(stream, witness->loop.steps, witness->loop.count, interface);
    fprintf(stream, ",\n  \"victim\": \"p%u\"", witness->victim + 1);
    if (growth_present(&witness->growth)) {
        fputs(",\n  \"growth\": ", stream);
        growth_write(stream, &witness->growth);
    }
    fputs("\n }", stream);
}

/* The members of a set, as "r0" or "p1": `first` is the number of the one at index 0. */
static void write_members(FILE *stream, const bool *set, uint32_t size, char letter, uint32_t first)
{
    const char *separator = "";

    fputc('[', stream);
    for (uint32_t i = 0; i < size; i++) {
        if (set[i]) {
            fprintf(stream, "%s\"%c%u\"", separator, letter, i + first);
            separator = ", ";
        }
    }
    fputc(']', stream);
}

static void write_graph(FILE *stream, const Graph *graph)
{
    fputs("\n  \"registers\": ", stream);
    write_members(stream, graph->in_set, graph->registers, 'r', 0);
    fputs(",\n  \"confused\": ", stream);
    write_members(stream, graph->confused, graph->processes, 'p', 1);
    fputs(",\n  \"edges\": [", stream);
    for (size_t i = 0; i < graph->edge_count; i++) {
        const Edge *edge = &graph->edges[i];
        fprintf(stream, "%s\n   {\"process\": \"p%u\", \"registers\": [\"r%u\", \"r%u\"]}",
                i ? "," : "", edge->process + 1, edge->ends[0], edge->ends[1]);
    }
    fputc(']', stream);
}

static void write_stages(FILE *stream, const Report *report)
{
    fputs(",\n \"stages\": [", stream);
    for (size_t i = 0; i < report->stage_count; i++) {
        const Stage *stage = &report->stages[i];
        fputs(i ? ", {" : "{", stream);
        write_graph(stream, &stage->graph);
        if (stage->how != CASE_BASE)
            fprintf(stream, ",\n  \"case\": \"%s\"", stage_case_name(stage->how));
        fputs("\n }", stream);
    }
    fputc(']', stream);
}

static void write_segment(FILE *stream, const Segment *segment, const Interface *interface)
{
    if (segment->fork == NOBODY) {
        fputs("{\"steps\": ", stream);
        write_steps(stream, segment->branches[0]->steps, segment->branches[0]->count, interface);
        fputc('}', stream);
        return;
    }
    fprintf(stream, "{\"fork\": \"p%u\", \"branches\": {", segment->fork + 1);
    for (int side = 0; side < 2; side++) {
        const SharedSteps *branch = segment->branches[side];
        fprintf(stream, "%s\n    \"r%u\": ", side ? "," : "", segment->ends[side]);
        write_steps(stream, branch->steps, branch->count, interface);
    }
    fputs("}}", stream);
}

static void write_confusion(FILE *stream, const Confusion *confusion, const Interface *interface)
{
    fputs(",\n \"confusion\": {", stream);
    write_graph(stream, &confusion->graph);
    fputs(",\n  \"history\": [", stream);
    for (size_t i = 0; i < confusion->segment_count; i++) {
        fputs(i ? ",\n   " : "\n   ", stream);
        write_segment(stream, &confusion->history[i], interface);
    }
    fputs("]\n }", stream);
}

void report_write(const Report *report, FILE *stream)
{
    fprintf(stream, "{\n \"format\": %u", report_format(report));
    write_algorithm(stream, report);
    if (report->warning_count && !report->warnings_added)
        write_warnings(stream, report);
    write_system(stream, report);
    fputs(",\n ", stream);
    write_progress(stream, report->progress);
    if (report->ops)
        fprintf(stream, ",\n \"ops\": %u", report->ops);
    if (report->atomic)
        fputs(",\n \"atomic\": true", stream);
    fprintf(stream, ",\n \"verdict\": \"%s\"", verdict_name(report->verdict));
    if (report->reason) {
        fputs(",\n \"reason\": ", stream);
        json_write_string(stream, report->reason);
    }
    if (report->coverage.present)
        write_coverage(stream, &report->coverage, &report->interface);
    if (report_has_witness(report) && report->witness.victim != NOBODY)
        write_witness(stream, &report->witness, &report->interface);
    write_stages(stream, report);
    if (report->stage_count > 0 && report->confusion.graph.in_set)
        write_confusion(stream, &report->confusion, &report->interface);
    fputs("\n}\n", stream);
}

bool report_save(const Report *report, const char *path, Error *error)
{
    Output output = {0};

    if (!output_open(&output, path, error))
        return false;
    report_write(report, output.stream);
    return output_commit(&output, error);
}
