#include "web/engine/outcome.h"

#include "confusion/report/headline.h"
#include "support/allocate.h"
#include "web/engine/export.h"

#include <inttypes.h>
#include <string.h>

json_t *describe_params(const Param *params, size_t count)
{
    json_t *object = json_build("{}");

    for (size_t i = 0; i < count; i++)
        json_put(object, params[i].name, json_made(json_sprintf("%" PRId64, params[i].value)));
    return object;
}

json_t *describe_conditions(const Interface *interface)
{
    static const char *const usual[] = {
        "obstruction-free", "2-obstruction-free", "lock-free",       "2-lock-free",
        "wait-free",        "deadlock-free",      "starvation-free", "safe"};
    json_t *names = json_build("[]");
    Error unfit = {0};
    Progress progress = {0};
    Text first = {0};

    progress_parse(NULL, interface, &progress, &unfit);
    progress_name(&first, progress, interface);
    json_put(names, NULL, json_of_text(text_string(&first)));
    for (size_t i = 0; i < COUNT_OF(usual); i++)
        if (strcmp(usual[i], text_string(&first)) != 0 &&
            progress_parse(usual[i], interface, &progress, &unfit))
            json_put(names, NULL, json_of_text(usual[i]));
    text_free(&first);
    return names;
}

static json_t *describe_registers(const Report *report)
{
    json_t *names = json_build("[]");
    Text name = {0};

    for (uint32_t r = 0; r < report->registers; r++) {
        text_clear(&name);
        register_add_name(&name, report->register_names, r);
        json_put(names, NULL, json_of_text(name.data));
    }
    text_free(&name);
    return names;
}

static json_t *describe_stages(const Report *report)
{
    json_t *stages = json_build("[]");
    Text in_set = {0};

    for (size_t i = 0; i < report->stage_count; i++) {
        const Graph *graph = &report->stages[i].graph;

        text_clear(&in_set);
        for (uint32_t r = 0; r < graph->registers; r++)
            text_add(&in_set, graph->in_set[r] ? "1" : "0");
        json_put(stages, NULL, json_of_text(text_string(&in_set)));
    }
    text_free(&in_set);
    return stages;
}

bool outcome_write(const Report *report, bool has_covering, Error *error)
{
    bool has_witness = report_has_witness(report);
    Text headline = {0}, details = {0};

    report_headline(&headline, report);
    report_details(&details, report);
    json_t *outcome = json_build(
        "{ss so so so sb sb sb sb so so}", "verdict", verdict_name(report->verdict), "headline",
        json_of_text(text_string(&headline)), "details", json_of_text(text_string(&details)),
        "problem", json_of_text(report->interface.title), "hasWitness", has_witness, "hasLoop",
        report->witness.loop.count > 0, "hasCovering", has_covering, "hasWalkthrough",
        has_witness || has_covering || report_refutes(report), "registers",
        describe_registers(report), "stages", describe_stages(report));
    bool written = web_write_json("outcome.json", outcome, error);

    json_decref(outcome);
    text_free(&headline);
    text_free(&details);
    return written;
}
