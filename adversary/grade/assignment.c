#include "adversary/grade/assignment.h"

#include "adversary/sweep/plan.h"
#include "algorithms/lang/lang.h"
#include "algorithms/load.h"
#include "algorithms/overrides.h"
#include "support/allocate.h"
#include "support/file.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

/* The language works it out, as the number of registers of a memory that does nothing. The params
 * are the reference's, so a submission that sets its own k gains no register by that. */
static bool evaluate_max_registers(Size *size, const char *expression, Budget *budget, Error *error)
{
    const Report *reference = &size->reference;
    Text source = {0};

    for (size_t i = 0; i < reference->param_count; i++)
        text_printf(&source, "%s = %" PRId64 "\n", reference->params[i].name,
                    reference->params[i].value);
    text_printf(&source,
                "registers = min(%d, (%s))\ndef write(v):\n    pass\ndef collect():\n"
                "    return []\n",
                MAX_REGISTERS, expression);
    Automaton *automaton = lang_load("", source.data, source.length,
                                     &(Setup){.processes = size->processes}, budget, error);
    size->max_registers = automaton ? automaton->registers : 0;
    automaton_free(automaton);
    text_free(&source);
    if (size->max_registers > 0 || error->kind == ERROR_BUDGET)
        return size->max_registers > 0;
    error_set(error, ERROR_INPUT,
              "--max-registers '%.200s' is no positive whole number for n = %u\n"
              "hint: write it as in Python, such as '2*n - 1'. It may use n",
              expression, size->processes);
    for (size_t i = 0; i < reference->param_count; i++)
        error_append(error, ", %s", reference->params[i].name);
    return false;
}

static bool identify_reference(const Assignment *assignment, Size *size, Budget *budget,
                               Error *error)
{
    Setup setup = {.processes = size->processes,
                   .params = assignment->params,
                   .param_count = assignment->param_count,
                   .values = assignment->values};

    if (path_has_suffix(assignment->reference, ".so") ||
        path_has_suffix(assignment->reference, ".dylib"))
        return FAIL(error, ERROR_INPUT,
                    "--like takes a name from `coverup list` or an .alg file, not a plug-in");
    Automaton *automaton = automaton_load(assignment->reference, &setup, budget, error);
    if (!automaton) {
        error_append(error, "\nThat was in the reference, for n = %u.", size->processes);
        return false;
    }
    report_identify(&size->reference, automaton);
    bool fits = overrides_allowed(&setup, automaton, error) &&
                (!assignment->atomic || atomicity_applies(automaton, error));
    if (fits && assignment->comparison_based && interface_restricts_callers(&automaton->interface))
        fits = FAIL(error, ERROR_INPUT,
                    "--comparison-based would fail every file: the `callers` of %s number the ids",
                    automaton->name);
    automaton_free(automaton);
    return fits;
}

bool assignment_add_size(Assignment *assignment, uint32_t processes, Error *error)
{
    Budget budget = {.interrupted = assignment->budget.interrupted};

    assert(assignment->size_count == 0 ||
           assignment->sizes[assignment->size_count - 1].processes < processes);
    RESERVE(assignment->sizes, assignment->size_capacity, assignment->size_count + 1);
    Size *size = &assignment->sizes[assignment->size_count++];

    *size = (Size){.processes = processes};
    if (!identify_reference(assignment, size, &budget, error))
        return false;
    return progress_parse(assignment->progress, &size->reference.interface, &size->progress,
                          error) &&
           (!assignment->max_registers ||
            evaluate_max_registers(size, assignment->max_registers, &budget, error));
}

void assignment_free(Assignment *assignment)
{
    for (size_t i = 0; i < assignment->size_count; i++)
        report_free(&assignment->sizes[i].reference);
    release(assignment->sizes);
}

void assignment_add_sizes(Text *text, const Assignment *assignment, const bool *chosen)
{
    size_t count = 0, listed = 0;

    for (size_t i = 0; i < assignment->size_count; i++)
        count += !chosen || chosen[i];
    for (size_t i = 0; i < assignment->size_count; i++) {
        if (chosen && !chosen[i])
            continue;
        listed++;
        text_printf(text, "%s%u",
                    listed == 1      ? "n = "
                    : listed < count ? ", "
                                     : " and ",
                    assignment->sizes[i].processes);
    }
}

void assignment_describe(Text *text, const Assignment *assignment)
{
    const Size *largest = &assignment->sizes[assignment->size_count - 1];
    const Report *reference = &largest->reference;

    text_add(text, "Asked for: ");
    interface_describe(text, &reference->interface);
    text_printf(text, ", like %s", reference->name);
    for (size_t i = 0; i < reference->param_count; i++)
        text_printf(text, "%s%s = %" PRId64 "%s", i ? ", " : " (", reference->params[i].name,
                    reference->params[i].value, i + 1 == reference->param_count ? ")" : "");
    text_add(text, ", for ");
    assignment_add_sizes(text, assignment, NULL);
    text_add(text, ". It must be safe");
    if (assignment->atomic)
        text_add(text, " and atomic");
    if (largest->progress.runners > 0) {
        text_add(text, " and ");
        progress_name(text, largest->progress, &reference->interface);
    }
    if (assignment->max_registers)
        text_printf(text, ", on at most %s registers", assignment->max_registers);
    text_add(text, assignment->comparison_based ? ", and may only compare ids." : ".");
}
