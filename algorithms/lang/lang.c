/* Loads an .alg file, and presents it as an automaton. */
#include "algorithms/lang/lang.h"

#include "algorithms/lang/ids.h"
#include "algorithms/lang/judge.h"
#include "algorithms/lang/publish.h"
#include "algorithms/lang/run/operators.h"
#include "algorithms/lang/warn/warn.h"
#include "support/allocate.h"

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

Machine *lang_machine(Automaton *automaton)
{
    return automaton->ops == &operations ? &((Interpreter *)automaton->program)->machine : NULL;
}

static void warn(Interpreter *candidate)
{
    Syntax *syntax = &candidate->translation->syntax;
    Source *source = &candidate->source;

    /* The resolver has changed its tree, and the top level may have collected its constants. */
    syntax_free(syntax);
    *syntax = (Syntax){0};
    find_warnings(candidate->automaton, parse_file(syntax, source, candidate->automaton->heap),
                  source);
}

static uint32_t oldest_format(const Interpreter *candidate)
{
    if (candidate->source.needs_format_3 || candidate->source.reference)
        return 3;
    return candidate->program.extended || candidate->automaton->numbered_ids ||
                   candidate->source.paste.origins
               ? 2
               : 1;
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
    if (!start_with_ids(candidate, asker, error) ||
        (asker != candidate && !interpreter_run_top_level(asker, error)) ||
        !interpreter_try(asker, publish_calls, error) ||
        (judge && !interpreter_run_top_level(judge, error)))
        return false;
    if (judge) {
        judge_publish(judge);
        interpreter_end_loading(judge);
    }
    automaton->stable_set = candidate->program.stable_set;
    automaton->format = oldest_format(candidate);
    return candidate->translation->setup.plain || interpreter_try(candidate, warn, error);
}

static bool compile(Automaton *automaton, const char *path, size_t length, const Setup *setup,
                    Error *error)
{
    Interpreter *candidate = interpreter_new(automaton, path, automaton->source, length, setup);

    automaton->program = candidate;
    automaton->ops = &operations;

    bool loaded = load_against(candidate, candidate, error);
    interpreter_end_loading(candidate);
    return loaded;
}

Automaton *lang_load(const char *path, const char *bytes, size_t length, const Setup *setup,
                     Budget *budget, Error *error)
{
    Automaton *automaton = automaton_new(path, setup, budget, error);
    Text text = {0};

    if (!automaton)
        return NULL;
    text_append(&text, bytes, length);
    text_normalize(&text);
    length = text.length;
    automaton->source = text_take(&text);

    /* Measured as a report holds it, so that every report can be read back. */
    if (length > MAX_SOURCE_BYTES)
        error_set(error, ERROR_INPUT, "%s is larger than 1 MiB, which is the limit for a candidate",
                  path);
    else if (compile(automaton, path, length, setup, error))
        return automaton;
    automaton_free(automaton);
    return NULL;
}
