#include "confusion/report/operations.h"

#include "confusion/problem/problem.h"
#include "support/allocate.h"
#include "support/json.h"

void operations_write_set(FILE *stream, const Interface *interface, OperationSet set)
{
    const char *separator = "";

    fputc('[', stream);
    for (uint32_t i = 0; i < interface->operation_count; i++) {
        if (set >> i & 1) {
            fputs(separator, stream);
            json_write_string(stream, interface->operations[i].function);
            separator = ", ";
        }
    }
    fputc(']', stream);
}

static void write_operation(FILE *stream, const Interface *interface, uint32_t index)
{
    const Signature *signature = &interface->operations[index];
    const char *separator = "";

    fprintf(stream, "%s\n   {\"name\": ", index ? "," : "");
    json_write_string(stream, signature->function);
    fprintf(
        stream, ", \"arguments\": %u, \"result\": %s, \"first\": %s, \"next\": ", signature->arity,
        signature->has_result ? "true" : "false", interface->first >> index & 1 ? "true" : "false");
    operations_write_set(stream, interface, signature->next);
    fputs(signature->callers ? ", \"callers\": [" : "", stream);
    for (uint32_t i = 0; signature->callers && i < interface->processes; i++) {
        if (signature->callers[i]) {
            fprintf(stream, "%s\"p%u\"", separator, i + 1);
            separator = ", ";
        }
    }
    fputs(signature->callers ? "]}" : "}", stream);
}

void operations_write(FILE *stream, const Interface *interface)
{
    fprintf(stream, ",\n  \"problem\": \"%s\",\n  \"title\": ", problem_of(interface)->name);
    json_write_string(stream, interface->title);
    fputs(",\n  \"operations\": [", stream);
    for (uint32_t i = 0; i < interface->operation_count; i++)
        write_operation(stream, interface, i);
    fputc(']', stream);
    if (!interface_takes_values(interface))
        return;
    if (interface_chosen_values(interface))
        fprintf(stream, ",\n  \"values\": %u", interface->value_count);
    for (uint32_t i = 0; interface->values && i < interface->value_count; i++) {
        fputs(i ? ", " : ",\n  \"values\": [", stream);
        json_write_string(stream, interface->values[i]);
        fputs(i + 1 < interface->value_count ? "" : "]", stream);
    }
}

bool operations_read_set(const Field *list, const Interface *interface, OperationSet *set)
{
    const char *names[MAX_OPERATIONS];
    size_t choice = 0;

    for (uint32_t i = 0; i < interface->operation_count; i++)
        names[i] = interface->operations[i].function;
    if (!field_array(list, 0, MAX_OPERATIONS))
        return false;
    *set = 0;
    for (size_t i = 0; i < json_array_size(list->json); i++) {
        if (!field_choice(ELEMENT(list, i), names, interface->operation_count, &choice))
            return false;
        *set |= (OperationSet)1 << choice;
    }
    return true;
}

static bool read_signature(const Field *field, Interface *interface)
{
    char *function = NULL;
    uint32_t arity = 0;
    bool has_result = false;
    bool read = field_object(field) && field_name(MEMBER(field, "name"), &function) &&
                field_count(MEMBER(field, "arguments"), 0, MAX_ARGUMENTS, &arity) &&
                field_flag(MEMBER(field, "result"), &has_result);

    if (read)
        interface_add(interface, function, arity, has_result);
    release(function);
    return read;
}

static bool read_callers(const Field *field, Interface *interface, uint32_t index)
{
    Signature *signature = &interface->operations[index];
    Field callers = field_member(field, "callers");
    bool first = false;

    if (!field_flag(MEMBER(field, "first"), &first) ||
        !operations_read_set(MEMBER(field, "next"), interface, &signature->next))
        return false;
    interface->first &= ~((OperationSet)!first << index);
    if (!callers.json)
        return true;
    signature->callers = NEW(bool, interface->processes);
    return field_members(&callers, field_process, signature->callers, interface->processes);
}

static bool read_values(const Field *values, Interface *interface)
{
    interface->values_fixed = values->json != NULL;
    if (!json_is_array(values->json))
        return !values->json || field_count(values, 1, MAX_VALUES, &interface->value_count);
    if (!field_array(values, 1, MAX_VALUES))
        return false;
    interface->value_count = (uint32_t)json_array_size(values->json);
    interface->values = NEW(char *, interface->value_count);
    for (uint32_t i = 0; i < interface->value_count; i++)
        if (!field_name(ELEMENT(values, i), &interface->values[i]))
            return false;
    return true;
}

/* A memory's operations have fixed signatures, and names of their own in sentences. */
static void make_memory(Interface *interface)
{
    char *write = duplicate_string(interface->operations[0].function);
    char *collect = duplicate_string(interface->operations[1].function);

    interface_of_memory(interface, interface->problem, write, collect);
    release(write);
    release(collect);
}

bool operations_read(const Field *algorithm, Interface *interface)
{
    Field list = field_member(algorithm, "operations");
    const char *names[PROBLEM_COUNT];
    char *title = NULL;
    size_t problem = 0;

    for (size_t i = 0; i < PROBLEM_COUNT; i++)
        names[i] = problems[i]->name;
    bool read = field_choice(MEMBER(algorithm, "problem"), names, PROBLEM_COUNT, &problem) &&
                field_name(MEMBER(algorithm, "title"), &title);
    if (read)
        interface_begin(interface, (ProblemKind)problem, title);
    release(title);

    bool memory = problems[problem]->in_paper;
    read = read && field_array(&list, memory ? 2 : 1, memory ? 2 : MAX_OPERATIONS);
    for (size_t i = 0; read && i < json_array_size(list.json); i++)
        read = read_signature(ELEMENT(&list, i), interface);
    if (read && memory)
        make_memory(interface);
    for (uint32_t i = 0; read && i < interface->operation_count; i++)
        read = read_callers(ELEMENT(&list, i), interface, i);
    return read && read_values(MEMBER(algorithm, "values"), interface);
}
