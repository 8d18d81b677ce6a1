#include "adversary/check/options.h"
#include "algorithms/load.h"
#include "algorithms/overrides.h"
#include "confusion/referee/referee.h"
#include "library/call.h"
#include "support/allocate.h"

enum { DEFAULT_PROCESSES = 3 };

typedef struct {
    const char *algorithm;
    CoverupSetup setup;
    CoverupLoadOptions options;
} Loading;

static Automaton *load_with(const Loading *loading, Budget *budget, Error *error)
{
    const CoverupSetup *given = &loading->setup;

    if (loading->options.values > CHECK_MOST_VALUES) {
        error_set(error, ERROR_INPUT, "there may be at most %d values", CHECK_MOST_VALUES);
        return NULL;
    }
    if (given->param_count && !call_requires(given->params, "params", error))
        return NULL;
    for (size_t i = 0; i < given->param_count; i++)
        if (!call_requires(given->params[i].name, "a parameter's name", error))
            return NULL;

    Param *params = NEW(Param, given->param_count);
    for (size_t i = 0; i < given->param_count; i++)
        params[i] = (Param){(char *)given->params[i].name, given->params[i].value};
    Setup setup = {.processes = given->processes ? given->processes : DEFAULT_PROCESSES,
                   .registers = given->registers,
                   .params = params,
                   .param_count = given->param_count,
                   .ids = given->ids,
                   .values = loading->options.values};
    Automaton *automaton = automaton_load(loading->algorithm, &setup, budget, error);
    release(params);
    if (automaton && !overrides_allowed(&setup, automaton, error)) {
        automaton_free(automaton);
        return NULL;
    }
    return automaton;
}

char **warnings_as_text(const Report *identity)
{
    char **lines = NEW(char *, identity->warning_count);
    Text raw = {0}, safe = {0};

    for (size_t i = 0; i < identity->warning_count; i++) {
        const Warning *warning = &identity->warnings[i];

        text_clear(&raw);
        text_printf(&raw, "%s.alg:%u:%u: warning: %s", identity->name, warning->line,
                    warning->column, warning->message);
        if (warning->hint)
            text_printf(&raw, "\nhint: %s", warning->hint);
        text_add_printable(&safe, text_string(&raw), true);
        lines[i] = text_take(&safe);
    }
    text_free(&raw);
    return lines;
}

void warnings_text_free(char **lines, const Report *identity)
{
    for (size_t i = 0; lines && i < identity->warning_count; i++)
        release(lines[i]);
    release(lines);
}

static void *load(const void *arguments, Error *error)
{
    const Loading *loading = arguments;
    Budget budget;

    if (!call_requires(loading->algorithm, "algorithm", error) ||
        !call_budget(NULL, &budget, error))
        return NULL;
    Automaton *automaton = load_with(loading, &budget, error);
    if (!automaton)
        return NULL;

    CoverupCandidate *candidate = NEW(CoverupCandidate, 1);
    Text problem = {0};

    interface_describe(&problem, &automaton->interface);
    candidate->problem = text_take(&problem);
    report_identify(&candidate->identity, automaton);
    candidate->plugin = automaton->plugin_digest ? duplicate_string(loading->algorithm) : NULL;
    candidate->warnings = warnings_as_text(&candidate->identity);
    candidate->ids_fixed = automaton->ids_fixed;
    automaton_free(automaton);
    return candidate;
}

CoverupCandidate *coverup_load(const char *algorithm, const CoverupSetup *setup,
                               CoverupError *error)
{
    return coverup_load_with(algorithm, setup, NULL, error);
}

CoverupCandidate *coverup_load_with(const char *algorithm, const CoverupSetup *setup,
                                    const CoverupLoadOptions *options, CoverupError *error)
{
    Loading loading = {algorithm, setup ? *setup : (CoverupSetup){0},
                       options ? *options : (CoverupLoadOptions){0}};

    return call_guarded(load, &loading, error);
}

const char *coverup_problem(const CoverupCandidate *candidate)
{
    return candidate ? candidate->problem : "there is no candidate";
}

const char *coverup_warning(const CoverupCandidate *candidate, size_t index)
{
    return candidate && index < candidate->identity.warning_count ? candidate->warnings[index]
                                                                  : NULL;
}

Automaton *candidate_open(const CoverupCandidate *candidate, Budget *budget, Error *error)
{
    Automaton *automaton = referee_load(&candidate->identity, candidate->plugin, budget, error);

    if (automaton)
        automaton->ids_fixed = candidate->ids_fixed;
    return automaton;
}

void coverup_free_candidate(CoverupCandidate *candidate)
{
    if (!candidate)
        return;
    warnings_text_free(candidate->warnings, &candidate->identity);
    release(candidate->problem);
    report_free(&candidate->identity);
    release(candidate->plugin);
    release(candidate);
}
