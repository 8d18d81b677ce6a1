#include "adversary/sweep/sweep.h"

#include "algorithms/lang/lang.h"
#include "algorithms/load.h"
#include "support/allocate.h"

#include <inttypes.h>
#include <string.h>

Automaton *cell_load(const Sweep *sweep, const Cell *cell, Budget *budget, Error *error)
{
    Setup setup = {.processes = cell->processes,
                   .registers = cell->asked_registers,
                   .params = cell->params,
                   .param_count = sweep->param_count,
                   .values = sweep->values};

    budget_start(budget);
    Automaton *automaton = sweep->source
                               ? lang_load(algorithm_path(sweep->algorithm), sweep->source,
                                           strlen(sweep->source), &setup, budget, error)
                               : automaton_load(sweep->algorithm, &setup, budget, error);
    if (automaton && sweep->plugin_digest &&
        strcmp(sweep->plugin_digest, automaton->plugin_digest) != 0) {
        error_set(error, ERROR_INPUT, "%s has changed since the sweep began", sweep->algorithm);
        automaton_free(automaton);
        return NULL;
    }
    /* What is proved and what is refuted must be about the same ids. */
    if (automaton && automaton->uses_id_values)
        automaton->ids_fixed = true;
    return automaton;
}

void cell_describe(Text *text, const Sweep *sweep, const Cell *cell)
{
    text_printf(text, "n = %u", cell->processes);
    for (size_t i = 0; i < sweep->param_count; i++)
        text_printf(text, ", %s = %" PRId64, cell->params[i].name, cell->params[i].value);
    if (cell->asked_registers)
        text_printf(text, ", m = %u", cell->asked_registers);
}

bool sweep_has_no_mistakes(const Sweep *sweep, Error *error)
{
    const Cell *first = NULL;
    size_t count = 0;
    Text name = {0};

    for (size_t i = sweep->cell_count; i-- > 0;) {
        if (sweep->cells[i].mistake) {
            first = &sweep->cells[i];
            count++;
        }
    }
    if (!first)
        return true;
    cell_describe(&name, sweep, first);
    error_set(error, ERROR_CANDIDATE, "%.3500s\nThat was in the cell %s.", first->mistake,
              name.data);
    if (count > 1)
        error_append(error, " %zu cells have an error; the JSON gives each.", count);
    text_free(&name);
    return false;
}

void sweep_free(Sweep *sweep)
{
    for (size_t i = 0; i < sweep->cell_count; i++) {
        Cell *cell = &sweep->cells[i];

        release(cell->params);
        release(cell->setting);
        release(cell->name);
        release(cell->mistake);
        findings_free(&cell->findings);
    }
    for (size_t i = 0; i < sweep->param_count; i++) {
        release(sweep->params[i].name);
        release(sweep->params[i].values);
    }
    warnings_free(sweep->warnings, sweep->warning_count);
    interface_free(&sweep->interface);
    release(sweep->cells);
    release(sweep->params);
    release(sweep->processes.values);
    release(sweep->registers.values);
    release(sweep->name);
    release(sweep->source);
    release(sweep->plugin_digest);
    release(sweep->folder);
}
