#include "algorithms/lang/probe.h"

#include "support/allocate.h"
#include "support/random.h"

enum { RUNS = 32, STEPS_IN_A_RUN = 600, MOST_PROCESSES = 4, MOST_WORK = 4000000 };

typedef struct {
    Automaton *automaton;
    Random random;
    Value *memory;
    Value states[MOST_PROCESSES];
    uint64_t tags[MOST_PROCESSES], writes[MOST_PROCESSES];
    Roots roots;
    Error error;
} Probe;

static void mark_probe(Heap *heap, const void *owner)
{
    const Probe *probe = owner;

    heap_mark(heap, probe->memory, probe->automaton->registers);
    heap_mark(heap, probe->states, MOST_PROCESSES);
}

/* `operand` comes as the operations that may follow. False if the one that is drawn may not. */
static bool pick_call(Probe *probe, StepKind *kind, uint32_t *operand)
{
    const Interface *interface = &probe->automaton->interface;
    uint32_t last = interface->operation_count - 1;
    uint32_t operation = last - random_below(&probe->random, interface->operation_count);
    uint32_t ways = call_count(interface, operation);
    bool permitted = *operand >> operation & 1;

    *kind = STEP_CALL + operation;
    *operand =
        call_operand(interface, operation, ways > 1 ? random_below(&probe->random, ways) : 0);
    return permitted;
}

static bool take_step(Probe *probe, uint32_t process)
{
    Automaton *automaton = probe->automaton;
    Pending pending = automaton->ops->pending(automaton, probe->states[process]);
    Transition step = {.process = process,
                       .kind = pending.kind,
                       .state = probe->states[process],
                       .tags = probe->tags[process]};

    if (step.kind == STEP_IDLE && !pick_call(probe, &step.kind, &pending.operand))
        return true;

    uint32_t operand =
        step.kind == STEP_CHOOSE ? random_below(&probe->random, pending.operand) : pending.operand;
    step.input = automaton_input(automaton, process, step.kind, operand, probe->memory,
                                 probe->writes[process]);
    probe->writes[process] += step.kind == STEP_WRITE;
    if (step.kind == STEP_UPDATE)
        probe->memory[operand] = pending.content;
    if (!automaton->ops->advance(automaton, &step, &probe->error))
        return false;
    probe->states[process] = step.state;
    probe->tags[process] = step.tags;
    return true;
}

/* A process keeps running for `burst` steps on average. False if the run fails. */
static bool run_once(Probe *probe, uint32_t burst)
{
    Automaton *automaton = probe->automaton;
    uint32_t processes =
        automaton->processes < MOST_PROCESSES ? automaton->processes : MOST_PROCESSES;

    for (uint32_t i = 0; i < automaton->registers; i++)
        probe->memory[i] = automaton_initial(automaton, i);
    for (uint32_t i = 0; i < processes; i++) {
        Transition first = {.process = i};
        if (!automaton->ops->start(automaton, &first, &probe->error))
            return false;
        probe->states[i] = first.state;
        probe->tags[i] = first.tags;
        probe->writes[i] = 0;
    }
    for (uint32_t step = 0, process = 0; step < STEPS_IN_A_RUN; step++) {
        if (random_below(&probe->random, burst) == 0)
            process = random_below(&probe->random, processes);
        if (!take_step(probe, process))
            return false;
    }
    return true;
}

bool probe_finds_id_as_number(Machine *machine)
{
    Automaton *automaton = machine->automaton;
    Budget *users = automaton->budget, own = {.max_work = MOST_WORK};
    Probe *probe = NEW(Probe, 1);
    bool found = false;

    probe->automaton = automaton;
    probe->memory = NEW(Value, automaton->registers);
    heap_add_roots(automaton->heap, &probe->roots, mark_probe, probe);
    automaton->budget = &own;
    for (uint32_t run = 0; run < RUNS && !found && probe->error.kind != ERROR_BUDGET; run++)
        found = !run_once(probe, 1U << run % 8) && machine->id_as_number;
    automaton->budget = users;
    heap_remove_roots(&probe->roots);
    release(probe->memory);
    release(probe);
    return found;
}
