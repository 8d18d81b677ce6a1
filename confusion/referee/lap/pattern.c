#include "confusion/referee/lap/pattern.h"

#include "confusion/referee/lap/operators.h"

#include <assert.h>

size_t part_position(const Automaton *automaton, Part part, uint32_t index)
{
    if (part <= PART_CONTENT)
        return (part == PART_CONTENT ? automaton->processes : 0) + index;
    return (size_t)automaton->processes * (part - 1) + automaton->registers + index;
}

Value configuration_term(Prover *prover, const Configuration *configuration)
{
    const Automaton *automaton = configuration->automaton;
    size_t base = prover->height;

    for (uint32_t i = 0; i < automaton->processes; i++)
        push(prover, configuration->processes[i].state);
    push_all(prover, configuration->memory, automaton->registers);
    for (uint32_t i = 0; i < automaton->processes; i++)
        push(prover, value_small((int64_t)configuration->processes[i].writes));
    for (uint32_t i = 0; i < automaton->processes; i++)
        push(prover, value_small((int64_t)configuration->processes[i].tags));
    return pop_object(prover, TYPE_LIST, base);
}

/* The machine takes a state apart by position, and reads its place in the program from it. */
static bool guess_state(Driver *driver, Value states[SAMPLES])
{
    if (states[0] == states[1] && states[1] == states[2])
        return true;
    return driver_same_place(driver, states[0], states[1]) &&
           driver_same_place(driver, states[1], states[2]) &&
           guess_each(driver->execution.prover, states);
}

bool guess_configuration(Driver *driver, Value samples[SAMPLES], size_t *misfit)
{
    Prover *prover = driver->execution.prover;
    uint32_t processes = driver->execution.machine->automaton->processes;
    size_t base = prover->height, count = value_count(samples[0]);

    for (size_t i = 0; i < SAMPLES; i++)
        push_all(prover, value_items(samples[i]), count);
    for (size_t at = 0; at < count; at++) {
        Value parts[SAMPLES];

        for (size_t i = 0; i < SAMPLES; i++)
            parts[i] = value_items(samples[i])[at];
        if (!(at < processes ? guess_state(driver, parts) : guess_term(prover, parts))) {
            prover->height = base;
            *misfit = at;
            return false;
        }
        for (size_t i = 0; i < SAMPLES; i++)
            prover->stack[base + i * count + at] = parts[i];
    }
    for (size_t i = SAMPLES; i-- > 0;)
        samples[i] = pop_object(prover, TYPE_LIST, base + i * count);
    return true;
}

/* The parts lie on the prover's stack, which keeps them alive but may move. */
typedef struct {
    Driver *driver;
    Prover *prover;
    Automaton *automaton;
    size_t base;
} Parts;

static Value *part_of(const Parts *parts, Part part, uint32_t index)
{
    return &parts->prover->stack[parts->base + part_position(parts->automaton, part, index)];
}

/* Only the number of a new Write value is a term that automaton_input cannot make. */
static Value input_for(const Parts *parts, Step step)
{
    const Automaton *automaton = parts->automaton;

    if (step.kind == STEP_SNAPSHOT)
        prover_charge(parts->prover, automaton->registers);
    if (step.kind == STEP_CALL) {
        Value calls = term_arithmetic(parts->prover, OPERATOR_ADD,
                                      *part_of(parts, PART_WRITES, step.process), value_small(1));

        *part_of(parts, PART_WRITES, step.process) = calls;
        if (automaton->interface.operations[0].new_argument)
            return term_number(parts->prover, value_stamp(step.process, STAMP_WRITE, 0),
                               linear_of(calls));
    }
    assert(step.kind <= STEP_CALL ||
           !automaton->interface.operations[step_operation(step)].new_argument);
    return automaton_input(automaton, step.process, (StepKind)step.kind, step.operand,
                           part_of(parts, PART_CONTENT, 0), 0);
}

static bool is_due(const Automaton *automaton, Step step, Pending pending)
{
    if (pending.kind == STEP_IDLE)
        return step_is_invocation(step) &&
               (problem_calls(automaton, step.process, pending) >> step_operation(step) & 1);
    if (pending.kind == STEP_CHOOSE)
        return step.kind == STEP_CHOOSE && step.operand < pending.operand &&
               !has_families(pending.content);
    return step.kind == pending.kind &&
           (step.kind == STEP_SNAPSHOT || step.operand == pending.operand);
}

/* As configuration_step, without the specification, which has no bearing on what a process does. */
static void take_step(const Parts *parts, Step step)
{
    Value state = *part_of(parts, PART_STATE, step.process);
    Value tags = *part_of(parts, PART_TAGS, step.process);
    Pending pending = parts->automaton->ops->pending(parts->automaton, state);

    if (!is_due(parts->automaton, step, pending) || pending.content == VALUE_UNTRACKED)
        reject_guess(parts->prover);

    Transition transition = {step.process, (StepKind)step.kind, input_for(parts, step),
                             .state = state};
    if (step.kind == STEP_UPDATE)
        *part_of(parts, PART_CONTENT, step.operand) = pending.content;
    driver_advance(parts->driver, &transition, &tags);
    if (transition.ended != step.ends)
        reject_guess(parts->prover);
    *part_of(parts, PART_STATE, step.process) = transition.state;
    *part_of(parts, PART_TAGS, step.process) = tags;
}

Value take_lap(Driver *driver, Value configuration, const Step *steps, size_t count)
{
    Prover *prover = driver->execution.prover;
    Parts parts = {driver, prover, driver->execution.machine->automaton, prover->height};

    push_all(prover, value_items(configuration), value_count(configuration));
    for (size_t i = 0; i < count; i++)
        take_step(&parts, steps[i]);
    return pop_object(prover, TYPE_LIST, parts.base);
}
