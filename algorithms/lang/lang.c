/* Loads an .alg file, and presents it as an automaton. */
#include "algorithms/lang/lang.h"

#include "algorithms/lang/compile/compiler.h"
#include "algorithms/lang/compile/passes.h"
#include "algorithms/lang/probe.h"
#include "algorithms/lang/registers.h"
#include "algorithms/lang/resolve/resolver.h"
#include "algorithms/lang/run/machine.h"
#include "algorithms/lang/symmetry/symmetry.h"
#include "algorithms/lang/warn/warn.h"
#include "support/allocate.h"

#include <string.h>

typedef struct {
    Source source;
    Program program;
    Machine machine;
    Roots roots;
    bool rooted;
    Value first_state; /* of process 0 */
    Value *constants;  /* the top-level variables, as the top level leaves them */
} Interpreter;

static void mark_interpreter(Heap *heap, const void *owner)
{
    const Interpreter *interpreter = owner;

    machine_mark(heap, &interpreter->machine);
    heap_mark(heap, &interpreter->first_state, 1);
    heap_mark(heap, interpreter->constants, interpreter->program.globals.count);
}

static bool take(Automaton *automaton, void (*move)(Machine *, Transition *),
                 Transition *transition, Error *error)
{
    Interpreter *interpreter = automaton->program;

    interpreter->source.budget = automaton->budget;
    interpreter->source.error = error;
    interpreter->machine.id_as_number = automaton->beyond_limits = false;
    if (sigsetjmp(interpreter->source.escape, 0) != 0) {
        interpreter->machine.transition = NULL;
        return false;
    }
    move(&interpreter->machine, transition);
    interpreter->machine.transition = NULL;
    return true;
}

static bool start(Automaton *automaton, Transition *transition, Error *error)
{
    Interpreter *interpreter = automaton->program;
    const Frame *globals = &interpreter->program.globals;

    if (!interpreter->program.personal_start) {
        transition->state = interpreter->first_state;
        transition->ended = false;
        transition->result = VALUE_NONE;
        return true;
    }
    bool started = take(automaton, machine_start, transition, error);

    /* A failure midway would leave the other processes without their constants. */
    for (size_t i = 0; i < globals->count; i++)
        interpreter->machine.slots[globals->slots[i]] = interpreter->constants[i];
    return started;
}

static Pending pending(const Automaton *automaton, Value state)
{
    const Interpreter *interpreter = automaton->program;
    Pending step = state_pending(&interpreter->program, state);

    if (step.kind == STEP_IDLE)
        step.operand = automaton->interface.first;
    return step;
}

static bool advance(Automaton *automaton, Transition *transition, Error *error)
{
    return take(automaton, machine_advance, transition, error);
}

static void variables(Automaton *automaton, Value state, VariableVisitor *visit, void *context)
{
    Interpreter *interpreter = automaton->program;

    state_variables(&interpreter->machine, state, visit, context);
}

static void close_interpreter(Automaton *automaton)
{
    Interpreter *interpreter = automaton->program;

    if (interpreter->rooted)
        heap_remove_roots(&interpreter->roots);
    machine_close(&interpreter->machine);
    program_free(&interpreter->program);
    source_close(&interpreter->source);
    release(interpreter->constants);
    release(interpreter);
}

static const AutomatonOps operations = {.start = start,
                                        .pending = pending,
                                        .advance = advance,
                                        .variables = variables,
                                        .close = close_interpreter};

Machine *lang_machine(Automaton *automaton)
{
    return automaton->ops == &operations ? &((Interpreter *)automaton->program)->machine : NULL;
}

static void check_overrides(const Automaton *automaton, const Setup *setup)
{
    Interpreter *interpreter = automaton->program;
    const Program *program = &interpreter->program;
    Error *error = interpreter->source.error;

    for (size_t i = 0; i < setup->param_count; i++) {
        bool known = false;
        for (size_t j = 0; j < program->param_count; j++)
            known |=
                strcmp(program->slots[program->params[j].slot].name, setup->params[i].name) == 0;
        if (known)
            continue;
        error_set(error, ERROR_INPUT, "%s has no parameter `%.60s`; %s", automaton->name,
                  setup->params[i].name,
                  program->param_count ? "it has " : "it declares none with NAME = param(DEFAULT)");
        for (size_t j = 0; j < program->param_count; j++)
            error_append(error, "%s%s", j ? ", " : "",
                         program->slots[program->params[j].slot].name);
        source_escape(&interpreter->source);
    }
}

static int64_t integer_setting(Interpreter *interpreter, Setting setting)
{
    Value value = interpreter->machine.slots[setting.slot];

    if (value_type(value) != TYPE_INT)
        source_fail(&interpreter->source, setting.at, "compute it from `n`, numbers and params",
                    "`%.60s` must be an integer, but it is %s",
                    interpreter->program.slots[setting.slot].name, value_type_name(value));
    return value_number(value);
}

static void publish_register_count(Automaton *automaton)
{
    Interpreter *interpreter = automaton->program;
    const Program *program = &interpreter->program;
    int64_t registers = integer_setting(interpreter, program->registers);
    Value asked = interpreter->machine.slots[program->registers_asked];

    if (registers < 1 || registers > MAX_REGISTERS)
        source_fail(&interpreter->source, program->registers.at,
                    "change this line, -n or -D, or override it with -m",
                    "`registers` is %lld, but the limit is 1 to %d", (long long)registers,
                    MAX_REGISTERS);
    automaton->registers = (uint32_t)registers;
    if (asked >= value_small(1) && asked <= value_small(UINT32_MAX))
        automaton->registers_asked = (uint32_t)value_number(asked);
    automaton->initial = interpreter->machine.slots[program->initial.slot];
}

static void publish_settings(Automaton *automaton)
{
    Interpreter *interpreter = automaton->program;
    const Program *program = &interpreter->program;

    automaton->params = NEW(Param, program->param_count);
    for (size_t i = 0; i < program->param_count; i++) {
        int64_t value = integer_setting(interpreter, program->params[i]);
        char *name = duplicate_string(program->slots[program->params[i].slot].name);
        automaton->params[automaton->param_count++] = (Param){name, value};
    }
    if (program->declares_registers)
        publish_registers(&interpreter->machine);
    else
        publish_register_count(automaton);
    automaton->stable_set = program->stable_set;
    if (program->stable_set)
        interface_of_memory(&automaton->interface, PROBLEM_STABLE_SET, "put", "get");
    automaton->uses_tags = program->functions[0].uses_fresh;
}

/* What only loading needs. It outlives a failure, which leaves by a long jump. */
typedef struct {
    Automaton *automaton;
    Syntax syntax;
    Names names;
    Resolver resolver;
    Compiler compiler;
} Loader;

static bool try_stage(Loader *loader, void (*stage)(Loader *loader))
{
    if (sigsetjmp(loader->compiler.source->escape, 0) != 0)
        return false;
    stage(loader);
    return true;
}

static void translate(Loader *loader)
{
    Compiler *compiler = &loader->compiler;
    Source *source = compiler->source;
    Program *program = compiler->program;

    if (source->paste.problem)
        source_fail(source, source->paste.problem_at, source->paste.hint, "%s",
                    source->paste.problem);

    Node *file = parse_file(&loader->syntax, source, compiler->heap);
    check_operations(file, &loader->syntax, source);
    resolve_file(&loader->resolver, file);
    compile_file(compiler, file);
    source_check(source);
    order_functions(program);
    find_effects(program, source);
    source_check(source);
    find_live_slots(program, source);
    find_shortcuts(program, source);
    find_symmetry(program);
    check_overrides(loader->automaton, compiler->setup);
}

static void open_machine(Automaton *automaton)
{
    Interpreter *interpreter = automaton->program;

    machine_open(&interpreter->machine, &interpreter->program, automaton, &interpreter->source);
    interpreter->constants = NEW(Value, interpreter->program.globals.count);
    heap_add_roots(automaton->heap, &interpreter->roots, mark_interpreter, interpreter);
    interpreter->rooted = true;
}

static bool run_top_level(Loader *loader, Error *error)
{
    Automaton *automaton = loader->automaton;
    Interpreter *interpreter = automaton->program;
    const Frame *globals = &interpreter->program.globals;
    Transition first = {0};

    if (!take(automaton, machine_start, &first, error))
        return false;
    interpreter->first_state = first.state;
    for (size_t i = 0; i < globals->count; i++)
        interpreter->constants[i] = interpreter->machine.slots[globals->slots[i]];
    return true;
}

static void publish(Loader *loader)
{
    publish_settings(loader->automaton);
}

/* The ids are numbers only where they would otherwise be an error, so that a program of the first
 * release keeps its meaning even if its dead code has `A[me]`. For such a program, and where the
 * analysis is unsure, the error has to show in a trial run. */
static bool start_program(Loader *loader, Error *error)
{
    Automaton *automaton = loader->automaton;
    Interpreter *interpreter = automaton->program;
    const Program *program = &interpreter->program;
    bool undecided = !program->uses_id_values && !program->stable_set && !program->numbered_ids;

    open_machine(automaton);
    automaton->numbered_ids =
        program->numbered_ids || (undecided && program->ids_as_numbers == IDS_SURELY);

    bool started = run_top_level(loader, error);
    if (!started && undecided && interpreter->machine.id_as_number) {
        automaton->numbered_ids = true;
        started = run_top_level(loader, error);
    }
    if (!started || !try_stage(loader, publish))
        return false;
    if (undecided && !automaton->numbered_ids && program->ids_as_numbers == IDS_PERHAPS &&
        probe_finds_id_as_number(&interpreter->machine)) {
        automaton->numbered_ids = true;
        started = run_top_level(loader, error);
    }
    interpreter->source.budget = automaton->budget;
    interpreter->source.error = error;
    automaton->uses_id_values = program->uses_id_values || automaton->numbered_ids;
    automaton->symmetric = program->symmetric && !automaton->numbered_ids;
    if (automaton->format < 2 &&
        (program->extended || automaton->numbered_ids || interpreter->source.paste.origins))
        automaton->format = 2;
    return started;
}

static void warn(Loader *loader)
{
    Source *source = loader->compiler.source;

    /* The resolver has changed its tree, and the top level may have collected its constants. */
    syntax_free(&loader->syntax);
    loader->syntax = (Syntax){0};
    find_warnings(loader->automaton, parse_file(&loader->syntax, source, loader->automaton->heap),
                  source);
}

static bool compile(Automaton *automaton, const char *path, size_t length, const Setup *setup,
                    Error *error)
{
    Interpreter *interpreter = NEW(Interpreter, 1);
    Loader *loader = NEW(Loader, 1);
    Source *source = &interpreter->source;

    loader->automaton = automaton;
    loader->resolver = (Resolver){.names = &loader->names,
                                  .syntax = &loader->syntax,
                                  .source = source,
                                  .heap = automaton->heap};
    loader->compiler = (Compiler){.program = &interpreter->program,
                                  .names = &loader->names,
                                  .syntax = &loader->syntax,
                                  .source = source,
                                  .heap = automaton->heap,
                                  .setup = setup};
    automaton->program = interpreter;
    automaton->ops = &operations;
    source_open(source, path, automaton->source, length);
    source->budget = automaton->budget;
    source->error = error;

    bool built =
        try_stage(loader, translate) && start_program(loader, error) && try_stage(loader, warn);
    compiler_free(&loader->compiler);
    resolver_free(&loader->resolver);
    scopes_free(&loader->names);
    syntax_free(&loader->syntax);
    release(loader);
    return built;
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
