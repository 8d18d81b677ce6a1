#include "adversary/sweep/plan.h"

#include "adversary/sweep/store.h"
#include "algorithms/overrides.h"
#include "support/allocate.h"

static bool too_many_cells(Error *error)
{
    return FAIL(error, ERROR_INPUT, "too many cells: the limit for a sweep is %d", MAX_CELLS);
}

bool axis_add_range(Axis *axis, const int64_t range[2], Error *error)
{
    size_t before = axis->count;

    if ((uint64_t)range[1] - (uint64_t)range[0] >= MAX_CELLS)
        return too_many_cells(error);
    for (int64_t offset = 0; offset <= range[1] - range[0]; offset++) {
        size_t at = 0;

        while (at < before && axis->values[at] != range[0] + offset)
            at++;
        if (at < before)
            continue;
        RESERVE(axis->values, axis->capacity, axis->count + 1);
        axis->values[axis->count++] = range[0] + offset;
    }
    return axis->count <= MAX_CELLS || too_many_cells(error);
}

/* Takes the axis's digit off a cell's number. */
static int64_t next_digit(const Axis *axis, size_t *number)
{
    int64_t value = axis->values[*number % axis->count];

    *number /= axis->count;
    return value;
}

/* n changes most slowly, then the params in the order given, then m. */
static bool lay_out_cells(Sweep *sweep, Error *error)
{
    uint64_t count = (uint64_t)sweep->processes.count * sweep->registers.count;

    for (size_t i = 0; i < sweep->param_count && count <= MAX_CELLS; i++)
        count *= sweep->params[i].count;
    if (count > MAX_CELLS)
        return too_many_cells(error);

    sweep->cells = NEW(Cell, (size_t)count);
    for (; sweep->cell_count < count; sweep->cell_count++) {
        Cell *cell = &sweep->cells[sweep->cell_count];
        size_t number = sweep->cell_count;

        cell->asked_registers = (uint32_t)next_digit(&sweep->registers, &number);
        cell->params = NEW(Param, sweep->param_count);
        for (size_t i = sweep->param_count; i-- > 0;)
            cell->params[i] =
                (Param){sweep->params[i].name, next_digit(&sweep->params[i], &number)};
        cell->processes = (uint32_t)next_digit(&sweep->processes, &number);
    }
    return true;
}

static void note_candidate(Sweep *sweep, const Automaton *automaton)
{
    sweep->uses_id_values |= automaton->uses_id_values;
    sweep->numbered_ids |= automaton->numbered_ids;
    if (sweep->name)
        return;
    interface_assign(&sweep->interface, &automaton->interface);
    sweep->name = duplicate_string(automaton->name);
    sweep->source = duplicate_string(automaton->source);
    sweep->plugin_digest = duplicate_string(automaton->plugin_digest);
    sweep->warnings = warnings_copy(automaton->warnings, automaton->warning_count);
    sweep->warning_count = automaton->warning_count;
}

bool atomicity_applies(const Automaton *automaton, Error *error)
{
    return problem_of(&automaton->interface)->may_be_atomic ||
           FAIL(error, ERROR_INPUT, "--atomic is for snapshots, and %s is a %s", automaton->name,
                automaton->interface.title);
}

static bool suits_settings(const Sweep *sweep, Cell *cell, const Automaton *automaton, Error *error)
{
    Setup chosen = {.values = sweep->values};

    if (cell->asked_registers && automaton->register_names)
        return FAIL(error, ERROR_INPUT,
                    "%s declares its registers with register(), so -m cannot change their number",
                    automaton->name);
    return overrides_allowed(&chosen, automaton, error) &&
           (!sweep->atomic || atomicity_applies(automaton, error)) &&
           progress_parse(sweep->question, &automaton->interface, &cell->question, error);
}

/* Some members of a family may not exist, which is no reason to give up the others. */
static bool identify_cells(Sweep *sweep, Error *error)
{
    Budget budget = {.interrupted = sweep->budget.interrupted};

    for (size_t i = 0; i < sweep->cell_count; i++) {
        Cell *cell = &sweep->cells[i];
        Error later = {0}, *cause = i == 0 ? error : &later;

        Automaton *automaton = cell_load(sweep, cell, &budget, cause);
        if (automaton && !suits_settings(sweep, cell, automaton, error)) {
            automaton_free(automaton);
            return false;
        }
        if (automaton) {
            note_candidate(sweep, automaton);
            cell->registers = automaton->registers;
            store_identify(sweep, cell, automaton);
        } else {
            cell->mistake = duplicate_string(cause->message);
            cell->finished = true;
        }
        automaton_free(automaton);
        if (!budget_poll(&budget, error))
            return false;
    }
    return sweep->name != NULL;
}

bool sweep_plan(Sweep *sweep, Error *error)
{
    return lay_out_cells(sweep, error) && identify_cells(sweep, error);
}
