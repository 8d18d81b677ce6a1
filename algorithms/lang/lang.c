/* Loads an .alg file, and presents it as an automaton. */
#include "algorithms/lang/lang.h"

#include "algorithms/lang/coding.h"
#include "algorithms/lang/ids.h"
#include "algorithms/lang/judge.h"
#include "algorithms/lang/loading.h"
#include "algorithms/lang/publish.h"
#include "algorithms/lang/registers.h"
#include "algorithms/lang/run/operators.h"
#include "support/allocate.h"

#include <assert.h>
#include <string.h>

static bool start(Automaton *automaton, Transition *transition, Error *error)
{
    return interpreter_start(automaton->program, transition, error);
}

/* A lock and a task have a second idle instruction, which follows their first operation. */
static Pending pending(const Automaton *automaton, Value state)
{
    const Interpreter *candidate = automaton->program;
    Pending step = state_pending(&candidate->program, state);

    if (step.kind == STEP_IDLE)
        step.operand = value_items(state)[0] == value_items(candidate->first_state)[0]
                           ? automaton->interface.first
                           : automaton->interface.operations[0].next;
    return step;
}

static bool advance(Automaton *automaton, Transition *transition, Error *error)
{
    return interpreter_advance(automaton->program, transition, error);
}

static void variables(Automaton *automaton, Value state, VariableVisitor *visit, void *context)
{
    Interpreter *candidate = automaton->program;

    state_variables(&candidate->machine, state, visit, context);
}

static Interpreter *judge_of(const Automaton *automaton)
{
    return ((const Interpreter *)automaton->program)->judge;
}

static bool allowed(Automaton *automaton, Value inputs, Value outputs, Value *objection,
                    Error *error)
{
    return judge_allowed(judge_of(automaton), inputs, outputs, objection, error);
}

static bool specification_start(Automaton *automaton, Value *state, Error *error)
{
    (void)error;
    *state = judge_of(automaton)->first_state;
    return true;
}

static bool specification_apply(Automaton *automaton, Transition *transition, Error *error)
{
    return interpreter_advance(judge_of(automaton), transition, error);
}

/* No step is running, so nothing is charged. */
static bool equal(Automaton *automaton, Value a, Value b)
{
    Machine *machine = &((Interpreter *)automaton->program)->machine;

    machine->granted = machine->fuel = INT64_MAX;
    return (value_holds_label(a) || value_holds_label(b)) && equal_without_labels(machine, a, b);
}

static void close_candidate(Automaton *automaton)
{
    interpreter_free(automaton->program);
}

static const AutomatonOps operations = {.start = start,
                                        .pending = pending,
                                        .advance = advance,
                                        .variables = variables,
                                        .allowed = allowed,
                                        .specification_start = specification_start,
                                        .specification_apply = specification_apply,
                                        .equal = equal,
                                        .close = close_candidate};

bool lang_looks_inside_ids(const Automaton *automaton)
{
    assert(automaton->ops == &operations);
    return ((const Interpreter *)automaton->program)->looks_inside_ids;
}

Machine *lang_machine(Automaton *automaton)
{
    return automaton->ops == &operations ? &((Interpreter *)automaton->program)->machine : NULL;
}

static uint32_t oldest_format(const Interpreter *candidate)
{
    if (candidate->source.needs_format_3 || candidate->automaton->reference)
        return 3;
    return candidate->program.extended || candidate->automaton->numbered_ids ||
                   candidate->source.paste.origins
               ? 2
               : 1;
}

/* A memory's reference supplies nothing, unless it has callers or the candidate seems to ask for
 * something else. */
static bool reference_matters(const Interpreter *candidate)
{
    const Automaton *automaton = candidate->automaton;

    return candidate->source.needs_format_3 || interface_restricts_callers(&automaton->interface);
}

static void compare_registers(Interpreter *candidate)
{
    check_same_registers(&candidate->machine);
}

/* Only a file with methods can get this far with registers that depend on `me`. */
static bool declares_same_registers(Interpreter *candidate, Error *error)
{
    const Program *program = &candidate->program;
    bool doubtful =
        candidate->source.has_methods && program->declares_registers && program->starts_differ;

    for (uint32_t i = 1; doubtful && i < candidate->automaton->processes; i++)
        if (!interpreter_start(candidate, &(Transition){.process = i}, error) ||
            !interpreter_try(candidate, compare_registers, error))
            return false;
    return true;
}

/* Its top level may index by `me`. What is taken from it does not depend on the ids. */
static bool start_reference(Interpreter *reference, Error *error)
{
    Automaton *automaton = reference->automaton;
    bool numbered = automaton->numbered_ids;

    automaton->numbered_ids = true;

    bool started = interpreter_run_top_level(reference, error);
    automaton->numbered_ids = numbered;
    return started;
}

/* `asker` says what the problem is: the candidate itself, or its reference. */
static bool load_against(Interpreter *candidate, Interpreter *asker, Error *error)
{
    Automaton *automaton = candidate->automaton;

    if (!interpreter_try(candidate, interpreter_translate, error) ||
        !judge_load(asker, &candidate->judge, error))
        return false;

    Interpreter *judge = candidate->judge;
    publish_operations(candidate);
    if (!start_with_ids(candidate, asker, error) || !declares_same_registers(candidate, error) ||
        (asker != candidate && !start_reference(asker, error)) ||
        !interpreter_try(asker, publish_calls, error) ||
        (judge && !interpreter_run_top_level(judge, error)))
        return false;
    if (judge) {
        judge_publish(judge);
        interpreter_end_loading(judge);
    }
    if (asker != candidate && reference_matters(candidate))
        automaton_keep_reference(automaton, &candidate->translation->setup);
    automaton->format = oldest_format(candidate);
    return true;
}

static Interpreter *new_reference(Automaton *automaton, const Setup *setup)
{
    Setup own = {.processes = setup->processes,
                 .params = setup->reference_params,
                 .param_count = setup->reference_param_count};
    Text text = {0};

    text_add(&text, setup->reference);
    text_normalize(&text);

    Interpreter *reference =
        interpreter_new(automaton, "reference", text_string(&text), text.length, &own);
    reference->source.foreign = true;
    text_free(&text);
    return reference;
}

static bool compile(const Aids *aids, Automaton *automaton, const char *path, size_t length,
                    const Setup *setup, Error *error)
{
    Interpreter *candidate = interpreter_new(automaton, path, automaton->source, length, setup);
    Interpreter *reference = setup->reference ? new_reference(automaton, setup) : NULL;

    automaton->program = candidate;
    automaton->ops = &operations;
    candidate->translation->find_shortcuts = aids->find_shortcuts;
    if (reference) {
        reference->translation->find_shortcuts = aids->find_shortcuts;
        candidate->source.reference = interpreter_operations(reference);
    }

    bool loaded = (!reference || interpreter_try(reference, interpreter_translate, error)) &&
                  load_against(candidate, reference ? reference : candidate, error) &&
                  (!aids->find_warnings || aids->find_warnings(candidate, error));
    interpreter_end_loading(candidate);
    interpreter_free(reference);
    return loaded;
}

Automaton *lang_load_with(const Aids *aids, const char *path, const char *bytes, size_t length,
                          const Setup *setup, Budget *budget, Error *error)
{
    Automaton *automaton = automaton_new(path, setup, budget, error);
    Text text = {0};

    if (!automaton)
        return NULL;
    text_append(&text, bytes, length);
    apply_coding_line(&text);
    text_normalize(&text);
    length = text.length;
    automaton->source = text_take(&text);

    /* Measured as a report holds it, so that every report can be read back. */
    if (length > MAX_SOURCE_BYTES)
        error_set(error, ERROR_INPUT, "%s is larger than 1 MiB, which is the limit for a candidate",
                  path);
    else if (compile(aids, automaton, path, length, setup, error))
        return automaton;
    automaton_free(automaton);
    return NULL;
}

Automaton *lang_load_plain(const char *path, const char *bytes, size_t length, const Setup *setup,
                           Budget *budget, Error *error)
{
    assert(setup->plain);
    return lang_load_with(&(Aids){0}, path, bytes, length, setup, budget, error);
}
