#include "algorithms/lang/interpreter.h"

#include "algorithms/lang/compile/passes.h"
#include "algorithms/lang/iterators/iterators.h"
#include "support/allocate.h"

#include <string.h>

Interpreter *interpreter_new(Automaton *automaton, const char *path, const char *text,
                             size_t length, const Setup *setup)
{
    Interpreter *interpreter = NEW(Interpreter, 1);
    Translation *translation = interpreter->translation = NEW(Translation, 1);
    Source *source = &interpreter->source;

    interpreter->automaton = automaton;
    interpreter->runner = (Runner){machine_start, machine_advance, NULL, NULL};
    interpreter->text = duplicate(text, length + 1, 1);
    translation->setup = *setup;
    translation->resolver = (Resolver){.names = &translation->names,
                                       .syntax = &translation->syntax,
                                       .source = source,
                                       .heap = automaton->heap};
    translation->compiler = (Compiler){.program = &interpreter->program,
                                       .names = &translation->names,
                                       .syntax = &translation->syntax,
                                       .source = source,
                                       .heap = automaton->heap,
                                       .setup = &translation->setup};
    source_open(source, path, interpreter->text, length);
    source->reading = reading_of_format(setup->format);
    return interpreter;
}

void interpreter_end_loading(Interpreter *interpreter)
{
    Translation *translation = interpreter->translation;

    if (!translation)
        return;
    compiler_free(&translation->compiler);
    resolver_free(&translation->resolver);
    scopes_free(&translation->names);
    syntax_free(&translation->syntax);
    release(translation);
    interpreter->translation = NULL;
    interpreter->source.reference = NULL;
}

void interpreter_free(Interpreter *interpreter)
{
    if (!interpreter)
        return;
    interpreter_free(interpreter->judge);
    interpreter_end_loading(interpreter);
    if (interpreter->constants)
        heap_remove_roots(&interpreter->roots);
    if (interpreter->runner.close)
        interpreter->runner.close(&interpreter->machine);
    machine_close(&interpreter->machine);
    program_free(&interpreter->program);
    source_close(&interpreter->source);
    release(interpreter->constants);
    release(interpreter->text);
    release(interpreter);
}

bool interpreter_try(Interpreter *interpreter, void (*stage)(Interpreter *), Error *error)
{
    interpreter->source.budget = interpreter->automaton->budget;
    interpreter->source.error = error;
    if (sigsetjmp(interpreter->source.escape, 0) != 0)
        return false;
    stage(interpreter);
    return true;
}

static bool has_param(const Program *program, const char *name)
{
    for (size_t i = 0; i < program->param_count; i++)
        if (strcmp(program->slots[program->params[i].slot].name, name) == 0)
            return true;
    return false;
}

static void check_overrides(Interpreter *interpreter)
{
    const Program *program = &interpreter->program;
    const Setup *setup = &interpreter->translation->setup;
    Source *source = &interpreter->source;

    for (size_t i = 0; i < setup->param_count; i++) {
        if (has_param(program, setup->params[i].name))
            continue;
        error_set(source->error, ERROR_INPUT, "%s has no parameter `%.60s`; %s",
                  source->foreign ? "the reference" : interpreter->automaton->name,
                  setup->params[i].name,
                  program->param_count ? "it has " : "it declares none with NAME = param(DEFAULT)");
        for (size_t j = 0; j < program->param_count; j++)
            error_append(source->error, "%s%s", j ? ", " : "",
                         program->slots[program->params[j].slot].name);
        source_escape(source);
    }
}

static void mark_interpreter(Heap *heap, const void *owner)
{
    const Interpreter *interpreter = owner;

    machine_mark(heap, &interpreter->machine);
    heap_mark(heap, &interpreter->first_state, 1);
    heap_mark(heap, interpreter->constants, interpreter->program.globals.count);
}

static void open_machine(Interpreter *interpreter)
{
    Automaton *automaton = interpreter->automaton;

    machine_open(&interpreter->machine, &interpreter->program, automaton, &interpreter->source);
    interpreter->constants = NEW(Value, interpreter->program.globals.count + 1);
    heap_add_roots(automaton->heap, &interpreter->roots, mark_interpreter, interpreter);
}

static void run_each_instruction_as_it_is(Program *program)
{
    for (size_t i = 0; i < program->length; i++)
        program->code[i].action = program->code[i].opcode;
}

void interpreter_translate(Interpreter *interpreter)
{
    Translation *translation = interpreter->translation;
    Source *source = &interpreter->source;
    Program *program = &interpreter->program;

    if (source->paste.problem)
        source_fail(source, source->paste.problem_at, source->paste.hint, "%s",
                    source->paste.problem);

    Node *file = parse_file(&translation->syntax, source, interpreter->automaton->heap);
    resolve_file(&translation->resolver, file);
    warn_of_doubts(interpreter->automaton, source,
                   plan_iterators(translation->resolver.names, source, file));
    compile_file(&translation->compiler, file);
    source_check(source);
    order_functions(program);
    find_effects(program, source);
    source_check(source);
    find_live_slots(program, source);
    if (translation->find_shortcuts)
        translation->find_shortcuts(program, source);
    else
        run_each_instruction_as_it_is(program);
    check_overrides(interpreter);
    interpreter->starts_alike = !program->starts_differ;
    interpreter->called = translation->compiler.called;
    open_machine(interpreter);
}

static bool take(Interpreter *interpreter, void (*move)(Machine *, Transition *),
                 Transition *transition, Error *error)
{
    interpreter->source.budget = interpreter->automaton->budget;
    interpreter->source.error = error;
    interpreter->machine.id_as_number = interpreter->automaton->beyond_limits = false;
    if (sigsetjmp(interpreter->source.escape, 0) != 0) {
        interpreter->machine.transition = NULL;
        return false;
    }
    move(&interpreter->machine, transition);
    interpreter->machine.transition = NULL;
    return true;
}

bool interpreter_run_top_level(Interpreter *interpreter, Error *error)
{
    const Frame *globals = &interpreter->program.globals;
    Transition first = {0};

    if (!take(interpreter, machine_start, &first, error))
        return false;
    interpreter->first_state = first.state;
    for (size_t i = 0; i < globals->count; i++)
        interpreter->constants[i] = interpreter->machine.slots[globals->slots[i]];
    return true;
}

bool interpreter_start(Interpreter *interpreter, Transition *transition, Error *error)
{
    const Frame *globals = &interpreter->program.globals;

    if (interpreter->starts_alike && !(interpreter->runner.must_start &&
                                       interpreter->runner.must_start(&interpreter->machine))) {
        transition->state = interpreter->first_state;
        transition->ended = false;
        transition->result = VALUE_NONE;
        return true;
    }
    bool started = take(interpreter, interpreter->runner.start, transition, error);

    /* A failure midway would leave the other processes without their constants. */
    for (size_t i = 0; i < globals->count; i++)
        interpreter->machine.slots[globals->slots[i]] = interpreter->constants[i];
    return started;
}

/* The machine knows only a memory's two calls. Any other program branches by itself. */
bool interpreter_advance(Interpreter *interpreter, Transition *transition, Error *error)
{
    StepKind kind = transition->kind;

    if (kind < STEP_CALL || !interpreter->called)
        return take(interpreter, interpreter->runner.advance, transition, error);
    interpreter->machine.slots[interpreter->called] = value_small(kind - STEP_CALL);
    transition->kind = STEP_CALL;

    bool advanced = take(interpreter, interpreter->runner.advance, transition, error);
    transition->kind = kind;
    return advanced;
}
