#include "confusion/referee/load.h"

#include "algorithms/plugin/plugin.h"
#include "support/allocate.h"

#include <string.h>

static Automaton *load_source(SourceLoader *load, const Report *report, const Setup *setup,
                              Budget *budget, Error *error)
{
    Text path = {0};

    text_printf(&path, "%s.alg", report->name);
    Automaton *automaton =
        load(text_string(&path), report->source, strlen(report->source), setup, budget, error);
    text_free(&path);
    return automaton;
}

/* Loading a plug-in runs its code, so the file is compared first. */
static bool check_plugin(const Report *report, const char *plugin, Error *error)
{
    char *digest = NULL;

    if (!report->plugin_digest)
        return !plugin || FAIL(error, ERROR_INPUT,
                               "this report holds its candidate's source, so it takes no plug-in");
    if (!plugin)
        return FAIL(error, ERROR_INPUT,
                    "this report is about the plug-in %s, and a report never causes code to be "
                    "loaded\nhint: if you trust it, add its path: coverup verify REPORT PLUGIN",
                    report->name);
    if (!plugin_digest(plugin, &digest, error))
        return false;
    bool same = strcmp(digest, report->plugin_digest) == 0;
    if (!same)
        error_set(error, ERROR_INPUT,
                  "%s is not the plug-in that this report is about, and was not loaded.\n"
                  "Its digest is %s, and the report's is %s",
                  plugin, digest, report->plugin_digest);
    release(digest);
    return same;
}

Automaton *referee_load_with(SourceLoader *load, const Report *report, const char *plugin,
                             Budget *budget, Error *error)
{
    Setup setup = {.processes = report->processes,
                   .registers = report->registers,
                   .params = report->params,
                   .param_count = report->param_count,
                   .ids = report->ids,
                   .values = interface_chosen_values(&report->interface),
                   .plain = load == lang_load_plain,
                   .reference = report->reference,
                   .reference_params = report->reference_params,
                   .reference_param_count = report->reference_param_count,
                   .format = report->format};

    if (!check_plugin(report, plugin, error))
        return NULL;
    Automaton *automaton = plugin ? plugin_load(plugin, &setup, budget, error)
                                  : load_source(load, report, &setup, budget, error);
    if (automaton)
        automaton->format_1_results = report->format == 1;
    return automaton;
}
