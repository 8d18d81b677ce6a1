#include "confusion/model/configuration.h"

#include "support/allocate.h"

#include <assert.h>
#include <string.h>

static void mark_configuration(Heap *heap, const void *owner)
{
    const Configuration *configuration = owner;

    heap_mark(heap, configuration->memory, configuration->automaton->registers);
    heap_mark(heap, (Value[]){configuration->result, configuration->linearizations}, 2);
    for (uint32_t i = 0; i < configuration->automaton->processes; i++) {
        const Process *process = &configuration->processes[i];

        heap_mark(heap, (Value[]){process->state, process->operand, process->completed}, 3);
    }
}

static Configuration *blank_configuration(Automaton *automaton)
{
    Configuration *configuration = NEW(Configuration, 1);

    configuration->automaton = automaton;
    configuration->memory = NEW(Value, automaton->registers);
    configuration->processes = NEW(Process, automaton->processes);
    heap_add_roots(automaton->heap, &configuration->roots, mark_configuration, configuration);
    return configuration;
}

static bool name_process(uint32_t process, Error *error)
{
    if (error->kind == ERROR_CANDIDATE)
        error_append(error, "\nin process p%u", process + 1);
    return false;
}

Configuration *configuration_new(Automaton *automaton, Error *error)
{
    Configuration *configuration = blank_configuration(automaton);

    for (uint32_t i = 0; i < automaton->registers; i++)
        configuration->memory[i] = automaton_initial(automaton, i);
    for (uint32_t i = 0; i < automaton->processes; i++) {
        Transition first = {.process = i, .kind = STEP_IDLE};

        if (!automaton->ops->start(automaton, &first, error)) {
            name_process(i, error);
            configuration_free(configuration);
            return NULL;
        }
        configuration->processes[i] =
            (Process){.state = first.state, .operation = STEP_IDLE, .tags = first.tags};
    }
    const Problem *problem = problem_of(&automaton->interface);
    if (!problem->start || problem->start(configuration, error))
        return configuration;
    configuration_free(configuration);
    return NULL;
}

Configuration *configuration_copy(const Configuration *configuration)
{
    Configuration *copy = blank_configuration(configuration->automaton);

    configuration_assign(copy, configuration);
    return copy;
}

void configuration_assign(Configuration *to, const Configuration *from)
{
    assert(to->automaton == from->automaton);
    memcpy(to->memory, from->memory, from->automaton->registers * sizeof *from->memory);
    memcpy(to->processes, from->processes, from->automaton->processes * sizeof *from->processes);
    to->result = from->result;
    to->linearizations = from->linearizations;
}

void configuration_free(Configuration *configuration)
{
    if (!configuration)
        return;
    heap_remove_roots(&configuration->roots);
    release(configuration->memory);
    release(configuration->processes);
    release(configuration);
}

Pending configuration_pending(const Configuration *configuration, uint32_t process)
{
    const Automaton *automaton = configuration->automaton;

    return automaton->ops->pending(automaton, configuration->processes[process].state);
}

uint32_t configuration_covered(const Configuration *configuration, uint32_t process)
{
    Pending pending = configuration_pending(configuration, process);

    return pending.kind == STEP_UPDATE ? pending.operand : NO_REGISTER;
}

OperationSet configuration_calls(const Configuration *configuration, uint32_t process)
{
    return problem_calls(configuration->automaton, process,
                         configuration_pending(configuration, process));
}

static Step first_call(const Configuration *configuration, uint32_t process, OperationSet calls)
{
    const Interface *interface = &configuration->automaton->interface;
    uint32_t operation = (uint32_t)__builtin_ctz(calls);
    uint32_t writes = (uint32_t)configuration->processes[process].writes;

    if (signature_fields(&interface->operations[operation]) == 0)
        return step_call(process, operation, 0);
    if (problem_of(interface)->ever_new_values)
        return step_call(process, operation, writes * interface->processes + process + 1);
    return step_call(
        process, operation,
        call_operand(interface, operation, process % call_count(interface, operation)));
}

Step configuration_next_step(const Configuration *configuration, uint32_t process)
{
    Pending pending = configuration_pending(configuration, process);
    OperationSet calls = problem_calls(configuration->automaton, process, pending);
    bool on_register = pending.kind == STEP_READ || pending.kind == STEP_UPDATE;

    return calls ? first_call(configuration, process, calls)
                 : (Step){(uint16_t)process, (uint8_t)pending.kind, false,
                          on_register ? pending.operand : 0};
}

static bool may_call(const Automaton *automaton, Step step, Pending pending)
{
    return step_is_invocation(step) &&
           step_operation(step) < automaton->interface.operation_count &&
           (problem_calls(automaton, step.process, pending) >> step_operation(step) & 1);
}

static bool is_pending(const Automaton *automaton, Step step, Pending pending)
{
    switch (pending.kind) {
    case STEP_IDLE:
        return may_call(automaton, step, pending) &&
               call_is_valid(&automaton->interface, step_operation(step), step.operand);
    case STEP_CHOOSE:
        return step.kind == STEP_CHOOSE && step.operand < pending.operand;
    case STEP_SNAPSHOT:
        return step.kind == STEP_SNAPSHOT;
    default:
        return step.kind == pending.kind && step.operand == pending.operand;
    }
}

static void add_why_not_idle(Text *text, const Automaton *automaton, Step step, Pending pending)
{
    const Interface *interface = &automaton->interface;
    OperationSet calls = problem_calls(automaton, step.process, pending);

    if (may_call(automaton, step, pending)) {
        text_add(text, "its argument is not among the values");
        return;
    }
    text_printf(text, "p%u ", step.process + 1U);
    if (!calls)
        text_add(text,
                 pending.operand ? "is not among the callers of any operation" : "has finished");
    else
        text_add(text, calls == interface_all(interface)
                           ? "is idle, and can only start an operation"
                           : "is idle, and can only call ");
    for (uint32_t i = 0; calls != interface_all(interface) && i < interface->operation_count; i++)
        if (calls >> i & 1)
            text_printf(text, "%s%s", interface->operations[i].function,
                        calls >> i > 1 ? " or " : "");
}

static bool refuse(const Configuration *configuration, Step step, Pending pending, Error *error)
{
    const Interface *interface = &configuration->automaton->interface;
    Text text = {0};

    if (step.kind != STEP_IDLE) {
        text_add(&text, "\"");
        step_format(&text, step, interface);
        text_add(&text, "\" cannot be taken: ");
    }
    if (pending.kind == STEP_IDLE) {
        add_why_not_idle(&text, configuration->automaton, step, pending);
    } else if (pending.kind == STEP_CHOOSE) {
        text_printf(&text, "p%u is about to choose an option from 0 to %u", step.process + 1U,
                    pending.operand - 1);
    } else {
        text_printf(&text, "the next step of p%u is \"", step.process + 1U);
        step_format(&text, configuration_next_step(configuration, step.process), interface);
        text_add(&text, "\"");
    }
    error_set(error, ERROR_REJECTED, "%s", text_string(&text));
    text_free(&text);
    return false;
}

/* Tells the specification of the operation that the transition begins, ends, or both. */
static bool judge(Configuration *configuration, const Transition *transition, Judgement *judgement,
                  Error *error)
{
    const Signature *operations = configuration->automaton->interface.operations;
    uint32_t process = transition->process;

    if (transition->kind >= STEP_CALL &&
        !problem_begin(configuration, process, transition->kind, transition->input, error))
        return false;
    if (!transition->ended)
        return true;
    bool has_result =
        operations[configuration->processes[process].operation - STEP_CALL].has_result;
    if (!problem_end(configuration, process, transition->result, judgement, error))
        return false;
    if (has_result)
        configuration->result = transition->result;
    return true;
}

bool configuration_step(Configuration *configuration, Step *step, Judgement *judgement,
                        Error *error)
{
    Automaton *automaton = configuration->automaton;

    *judgement = (Judgement){.fault = NO_FAULT};
    if (step->process >= automaton->processes)
        return FAIL(error, ERROR_REJECTED, "there is no p%u among %u processes", step->process + 1U,
                    automaton->processes);
    Process *process = &configuration->processes[step->process], before = *process;
    Value linearizations = configuration->linearizations;
    Pending pending = configuration_pending(configuration, step->process);
    if (!is_pending(automaton, *step, pending))
        return refuse(configuration, *step, pending, error);
    assert((step->kind != STEP_READ && step->kind != STEP_UPDATE) ||
           step->operand < automaton->registers);
    if (!budget_step(automaton->budget, error))
        return false;

    Transition transition = {.process = step->process,
                             .kind = (StepKind)step->kind,
                             .input = automaton_input(automaton, step->process,
                                                      (StepKind)step->kind, step->operand,
                                                      configuration->memory, process->writes),
                             .state = process->state,
                             .tags = process->tags};
    if (!automaton->ops->advance(automaton, &transition, error))
        return name_process(step->process, error);
    if (!judge(configuration, &transition, judgement, error)) {
        *process = before;
        configuration->linearizations = linearizations;
        return false;
    }

    if (step->kind == STEP_UPDATE)
        configuration->memory[step->operand] = pending.content;
    process->writes += step->kind == STEP_WRITE;
    process->state = transition.state;
    process->tags = transition.tags;
    step->ends = transition.ended;
    return true;
}

bool configuration_replay(Configuration *configuration, const Step *steps, size_t count,
                          Error *error)
{
    Judgement judgement;

    for (size_t i = 0; i < count; i++) {
        Step step = steps[i];

        if (!configuration_step(configuration, &step, &judgement, error))
            return false;
    }
    return true;
}

bool configurations_same_memory(const Configuration *a, const Configuration *b)
{
    return memcmp(a->memory, b->memory, a->automaton->registers * sizeof *a->memory) == 0;
}

bool configurations_look_alike(const Configuration *a, const Configuration *b, uint32_t process)
{
    return a->processes[process].state == b->processes[process].state &&
           configurations_same_memory(a, b);
}
