/* Fuzzes the language: parses, compiles and analyses a file, and takes a few steps of it. */
#include "algorithms/lang/lang.h"
#include "confusion/model/configuration.h"
#include "support/allocate.h"
#include "support/random.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static void check_failure(const Error *error)
{
    if (error->kind == ERROR_BUDGET || error->kind == ERROR_INPUT)
        return;
    require(error->kind == ERROR_CANDIDATE && strstr(error->message, "fuzz.alg:") &&
                strstr(error->message, "^\nhint: "),
            "a mistake lacks its place, its caret or its hint", error);
}

static void print_variable(void *text, const char *name, Value value)
{
    text_add(text, name);
    value_print(text, value, 50);
}

static Step random_step(const Configuration *configuration, Random *random, uint32_t process)
{
    Step step = configuration_next_step(configuration, process);
    const Interface *interface = &configuration->automaton->interface;
    uint32_t other = random_below(random, interface->operation_count);

    if (step.kind >= STEP_CALL && (configuration_calls(configuration, process) >> other & 1))
        return (Step){.process = step.process,
                      .kind = (uint8_t)(STEP_CALL + other),
                      .operand = call_operand(interface, other, 0)};
    if (step.kind == STEP_CHOOSE)
        step.operand = random_below(random, configuration_pending(configuration, process).operand);
    return step;
}

/* Each step is taken twice: what the first leaves in the interpreter must not change the second. */
static void run(Configuration *configuration, Error *error)
{
    Automaton *automaton = configuration->automaton;
    Configuration *twin = configuration_copy(configuration);
    Random random = {1};
    Judgement judgement;
    Text text = {0};

    for (int i = 0; i < 40; i++) {
        Step step = random_step(configuration, &random, random_below(&random, 2));
        if (step.kind == STEP_IDLE)
            continue;
        if (!configuration_step(configuration, &step, &judgement, error) ||
            !configuration_step(twin, &step, &judgement, error)) {
            check_failure(error);
            break;
        }
        require(configurations_look_alike(configuration, twin, step.process),
                "the same step gave two states", error);
        automaton->ops->variables(automaton, twin->processes[step.process].state, print_variable,
                                  &text);
    }
    text_free(&text);
    configuration_free(twin);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Budget budget = {.max_work = 100000, .max_memory = memory_in_use() + (64 << 20)};
    Error error = {0};

    budget_start(&budget);
    Automaton *automaton =
        lang_load("fuzz.alg", (const char *)data, size, &(Setup){.processes = 3}, &budget, &error);
    Configuration *configuration = automaton ? configuration_new(automaton, &error) : NULL;
    if (configuration) {
        if (size % 4 == 0)
            heap_stress(automaton->heap);
        run(configuration, &error);
        configuration_free(configuration);
    } else {
        check_failure(&error);
    }
    automaton_free(automaton);
    return 0;
}
