#include "algorithms/automaton.h"

#include "support/allocate.h"
#include "support/file.h"
#include "support/limits.h"

#include <assert.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static char *name_from(const char *path)
{
    static const char *const suffixes[] = {".alg", ".so", ".dylib"};
    const char *slash = strrchr(path, '/');
    Text name = {0};

    text_add_printable(&name, slash ? slash + 1 : path, false);
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        if (name.length > strlen(suffixes[i]) && path_has_suffix(name.data, suffixes[i])) {
            name.data[name.length - strlen(suffixes[i])] = '\0';
            break;
        }
    }
    return text_take(&name);
}

static int compare_ids(const void *a, const void *b)
{
    int64_t first = *(const int64_t *)a, second = *(const int64_t *)b;

    return (first > second) - (first < second);
}

static bool assign_ids(Automaton *automaton, const int64_t *given, Error *error)
{
    int64_t *ids = automaton->ids = NEW(int64_t, automaton->processes);

    automaton->ids_fixed = given != NULL;
    for (uint32_t i = 0; i < automaton->processes; i++)
        ids[i] = given ? given[i] : i + 1;
    qsort(ids, automaton->processes, sizeof *ids, compare_ids);
    if (ids[0] < 1)
        return FAIL(error, ERROR_INPUT, "ids are positive, and %" PRId64 " is not", ids[0]);
    for (uint32_t i = 1; i < automaton->processes; i++)
        if (ids[i] == ids[i - 1])
            return FAIL(error, ERROR_INPUT, "two processes have the id %" PRId64, ids[i]);
    return true;
}

static void mark_initial(Heap *heap, const void *owner)
{
    const Automaton *automaton = owner;

    heap_mark(heap, &automaton->initial, 1);
    if (automaton->initials)
        heap_mark(heap, automaton->initials, automaton->registers);
    if (automaton->values)
        heap_mark(heap, automaton->values, automaton->interface.value_count);
}

Automaton *automaton_new(const char *path, const Setup *setup, Budget *budget, Error *error)
{
    if (setup->processes < MIN_PROCESSES || setup->processes > MAX_PROCESSES) {
        error_set(error, ERROR_INPUT, "%u processes: the limit is %d to %d", setup->processes,
                  MIN_PROCESSES, MAX_PROCESSES);
        return NULL;
    }
    if (setup->registers > MAX_REGISTERS) {
        error_set(error, ERROR_INPUT, "%u registers: the limit is 1 to %d", setup->registers,
                  MAX_REGISTERS);
        return NULL;
    }

    Automaton *automaton = NEW(Automaton, 1);
    automaton->heap = heap_new();
    automaton->budget = budget;
    automaton->plain = setup->plain;
    automaton->name = name_from(path);
    automaton->processes = setup->processes;
    automaton->registers = setup->registers;
    automaton->format = 1;
    automaton->interface =
        (Interface){.processes = setup->processes,
                    .value_count = setup->values ? setup->values : DEFAULT_VALUES,
                    .values_fixed = setup->values > 0};
    interface_of_memory(&automaton->interface, PROBLEM_MEMORY, "write", "collect");
    heap_add_roots(automaton->heap, &automaton->roots, mark_initial, automaton);
    if (assign_ids(automaton, setup->ids, error))
        return automaton;
    automaton_free(automaton);
    return NULL;
}

void automaton_free(Automaton *automaton)
{
    if (!automaton)
        return;
    if (automaton->ops && automaton->ops->close)
        automaton->ops->close(automaton);
    heap_free(automaton->heap);
    param_list_free(automaton->params, automaton->param_count);
    warnings_free(automaton->warnings, automaton->warning_count);
    register_names_free(automaton->register_names, automaton->registers);
    release(automaton->name);
    release(automaton->source);
    release(automaton->reference);
    param_list_free(automaton->reference_params, automaton->reference_param_count);
    release(automaton->plugin_digest);
    release(automaton->ids);
    release(automaton->initials);
    release(automaton->values);
    interface_free(&automaton->interface);
    release(automaton);
}

static Value call_input(const Automaton *automaton, const Signature *signature, uint32_t operand)
{
    Value arguments[MAX_ARGUMENTS] = {VALUE_NONE};

    for (uint32_t i = 0; i < signature->arity; i++) {
        uint32_t field = call_field(signature, operand, i);

        assert(!automaton->values || field < automaton->interface.value_count);
        arguments[i] = automaton->values ? automaton->values[field] : value_small(field);
    }
    return signature->arity > 1 ? value_list(automaton->heap, arguments, signature->arity)
                                : arguments[0];
}

Value automaton_input(const Automaton *automaton, uint32_t process, StepKind kind, uint32_t operand,
                      const Value *memory, uint64_t writes)
{
    switch (kind) {
    case STEP_READ:
        return memory[operand];
    case STEP_SNAPSHOT:
        return value_list(automaton->heap, memory, automaton->registers);
    case STEP_CHOOSE:
        return value_small(operand);
    case STEP_UPDATE:
    case STEP_IDLE:
        return VALUE_NONE;
    default:
        break;
    }
    assert(kind - STEP_CALL < automaton->interface.operation_count);
    const Signature *signature = &automaton->interface.operations[kind - STEP_CALL];
    return signature->new_argument ? value_stamp(process, STAMP_WRITE, writes + 1)
                                   : call_input(automaton, signature, operand);
}

void automaton_print_content(Automaton *automaton, Text *text, Value content, size_t limit)
{
    if (automaton->ops->print_content)
        automaton->ops->print_content(automaton, text, content, limit);
    else
        value_print(text, content, limit);
}

void register_add_name(Text *text, char *const *names, uint32_t index)
{
    if (names)
        text_add(text, names[index]);
    else
        text_printf(text, "r%u", index);
}

char **register_names_copy(char *const *names, uint32_t count)
{
    char **copy = names ? NEW(char *, count) : NULL;

    for (uint32_t i = 0; copy && i < count; i++)
        copy[i] = duplicate_string(names[i]);
    return copy;
}

void register_names_free(char **names, uint32_t count)
{
    for (uint32_t i = 0; names && i < count; i++)
        release(names[i]);
    release(names);
}

void automaton_keep_reference(Automaton *automaton, const Setup *setup)
{
    assert(setup->reference && !automaton->reference);
    automaton->reference = duplicate_string(setup->reference);
    automaton->reference_params =
        param_list_copy(setup->reference_params, setup->reference_param_count);
    automaton->reference_param_count = setup->reference_param_count;
}

Param *param_list_copy(const Param *params, size_t count)
{
    Param *copy = duplicate(params, count, sizeof *params);

    for (size_t i = 0; i < count; i++)
        copy[i].name = duplicate_string(params[i].name);
    return copy;
}

void param_list_free(Param *params, size_t count)
{
    for (size_t i = 0; i < count; i++)
        release(params[i].name);
    release(params);
}

Warning *warnings_copy(const Warning *warnings, size_t count)
{
    Warning *copy = duplicate(warnings, count, sizeof *copy);

    for (size_t i = 0; i < count; i++) {
        copy[i].message = duplicate_string(copy[i].message);
        copy[i].hint = duplicate_string(copy[i].hint);
    }
    return copy;
}

void warnings_free(Warning *warnings, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        release(warnings[i].message);
        release(warnings[i].hint);
    }
    release(warnings);
}
