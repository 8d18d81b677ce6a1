#include "algorithms/interface.h"

#include "support/allocate.h"

#include <assert.h>
#include <string.h>

static void drop_operations(Interface *interface)
{
    for (uint32_t i = 0; i < interface->operation_count; i++) {
        release(interface->operations[i].function);
        release(interface->operations[i].name);
        release(interface->operations[i].callers);
    }
    release(interface->title);
    interface->operation_count = interface->first = 0;
}

void interface_begin(Interface *interface, ProblemKind problem, const char *title)
{
    drop_operations(interface);
    interface->problem = problem;
    interface->title = duplicate_string(title);
}

Signature *interface_add(Interface *interface, const char *function, uint32_t arity,
                         bool has_result)
{
    assert(interface->operation_count < MAX_OPERATIONS && arity <= MAX_ARGUMENTS);
    Signature *signature = &interface->operations[interface->operation_count++];

    *signature = (Signature){.function = duplicate_string(function),
                             .name = duplicate_string(function),
                             .arity = arity,
                             .has_result = has_result};
    interface->first = interface_all(interface);
    for (uint32_t i = 0; i < interface->operation_count; i++)
        interface->operations[i].next = interface->first;
    return signature;
}

static void rename_operation(Signature *signature, const char *name)
{
    release(signature->name);
    signature->name = duplicate_string(name);
}

void interface_of_memory(Interface *interface, ProblemKind problem, const char *write,
                         const char *collect)
{
    bool memory = problem == PROBLEM_MEMORY;

    assert(memory || problem == PROBLEM_STABLE_SET);
    interface_begin(interface, problem, memory ? "memory" : "stable set");
    rename_operation(interface_add(interface, write, 1, false), memory ? "Write" : "put");
    rename_operation(interface_add(interface, collect, 0, true), memory ? "Collect" : "get");
    interface->operations[0].new_argument = memory;
}

void interface_assign(Interface *to, const Interface *from)
{
    interface_free(to);
    *to = *from;
    to->title = duplicate_string(from->title);
    for (uint32_t i = 0; i < to->operation_count; i++) {
        Signature *signature = &to->operations[i];

        signature->function = duplicate_string(signature->function);
        signature->name = duplicate_string(signature->name);
        if (signature->callers)
            signature->callers = duplicate(signature->callers, to->processes, sizeof(bool));
    }
    to->values = from->values ? NEW(char *, to->value_count) : NULL;
    for (uint32_t i = 0; from->values && i < to->value_count; i++)
        to->values[i] = duplicate_string(from->values[i]);
}

void interface_free(Interface *interface)
{
    drop_operations(interface);
    for (uint32_t i = 0; interface->values && i < interface->value_count; i++)
        release(interface->values[i]);
    release(interface->values);
    *interface = (Interface){0};
}

OperationSet interface_callable(const Interface *interface, uint32_t process)
{
    OperationSet callable = 0;

    for (uint32_t i = 0; i < interface->operation_count; i++)
        if (!interface->operations[i].callers || interface->operations[i].callers[process])
            callable |= (OperationSet)1 << i;
    return callable;
}

bool interface_restricts_callers(const Interface *interface)
{
    for (uint32_t i = 0; i < interface->operation_count; i++)
        if (interface->operations[i].callers)
            return true;
    return false;
}

bool interface_takes_values(const Interface *interface)
{
    for (uint32_t i = 0; i < interface->operation_count; i++)
        if (signature_fields(&interface->operations[i]) > 0)
            return true;
    return false;
}

void interface_describe(Text *text, const Interface *interface)
{
    uint32_t count = interface->operation_count;
    const char *article = strcmp(interface->title, "consensus") == 0 ? ""
                          : strchr("aeiou", interface->title[0])     ? "an "
                                                                     : "a ";

    text_printf(text, "%s%s, with ", article, interface->title);
    for (uint32_t i = 0; i < count; i++)
        text_printf(text, "%s%s",
                    i == 0          ? ""
                    : i + 1 < count ? ", "
                                    : " and ",
                    interface->operations[i].function);
}

static uint32_t field_width(const Signature *signature)
{
    uint32_t fields = signature_fields(signature);

    return fields ? 32 / fields : 0;
}

uint32_t call_greatest_field(const Signature *signature)
{
    return (uint32_t)(((uint64_t)1 << field_width(signature)) - 1);
}

uint32_t call_field(const Signature *signature, uint32_t operand, uint32_t position)
{
    assert(position < signature_fields(signature));
    return operand >> position * field_width(signature) & call_greatest_field(signature);
}

uint32_t call_pack(const Signature *signature, const uint32_t *fields)
{
    uint32_t operand = 0;

    assert(signature->arity <= MAX_ARGUMENTS);
    for (uint32_t i = 0; i < signature_fields(signature); i++) {
        assert(fields[i] <= call_greatest_field(signature));
        operand |= fields[i] << i * field_width(signature);
    }
    return operand;
}

/* MAX_VALUES fits the narrowest field, and its fourth power fits the result. */
uint32_t call_count(const Interface *interface, uint32_t operation)
{
    uint32_t count = 1;

    for (uint32_t i = 0; i < signature_fields(&interface->operations[operation]); i++)
        count *= interface->value_count;
    return count;
}

uint32_t call_operand(const Interface *interface, uint32_t operation, uint32_t way)
{
    const Signature *signature = &interface->operations[operation];
    uint32_t fields[MAX_ARGUMENTS] = {0};

    assert(way < call_count(interface, operation));
    for (uint32_t i = signature_fields(signature); i-- > 0; way /= interface->value_count)
        fields[i] = way % interface->value_count + !interface->values;
    return call_pack(signature, fields);
}

bool call_is_valid(const Interface *interface, uint32_t operation, uint32_t operand)
{
    const Signature *signature = &interface->operations[operation];

    /* Released reports may put 0 into a stable set. */
    if (interface->problem == PROBLEM_STABLE_SET)
        return true;
    for (uint32_t i = 0; i < signature_fields(signature); i++) {
        uint32_t field = call_field(signature, operand, i);

        if (interface->values
                ? field >= interface->value_count
                : field == 0 || (interface->values_fixed && field > interface->value_count))
            return false;
    }
    return true;
}

void call_add_arguments(Text *text, const Interface *interface, uint32_t operation,
                        uint32_t operand)
{
    const Signature *signature = &interface->operations[operation];

    for (uint32_t i = 0; i < signature_fields(signature); i++) {
        uint32_t field = call_field(signature, operand, i);

        text_add(text, i ? ", " : "");
        if (interface->values && field < interface->value_count)
            text_add(text, interface->values[field]);
        else
            text_printf(text, "%u", field);
    }
}

void call_add(Text *text, const Interface *interface, uint32_t operation, uint32_t operand)
{
    text_add(text, interface->operations[operation].function);
    text_add(text, "(");
    call_add_arguments(text, interface, operation, operand);
    text_add(text, ")");
}

/* These three return where the text goes on, or NULL if it does not begin as expected. */
static const char *take_words(const char *at, const char *end, const char *words)
{
    size_t length = strlen(words);

    return at && (size_t)(end - at) >= length && memcmp(at, words, length) == 0 ? at + length
                                                                                : NULL;
}

static const char *take_value(const Interface *interface, const char *at, const char *end,
                              uint32_t *index)
{
    for (*index = 0; *index < interface->value_count; ++*index) {
        const char *after = take_words(at, end, interface->values[*index]);

        if (take_words(after, end, ",") || take_words(after, end, ")"))
            return after;
    }
    return NULL;
}

static const char *take_argument(const Interface *interface, const Signature *signature,
                                 const char *at, const char *end, uint32_t *field)
{
    if (interface->values)
        return take_value(interface, at, end, field);
    at = parse_digits(at, end, call_greatest_field(signature), field);
    return *field > 0 ? at : NULL;
}

static bool parse_arguments(const Interface *interface, const Signature *signature, const char *at,
                            const char *end, uint32_t *operand)
{
    uint32_t fields[MAX_ARGUMENTS] = {0};

    for (uint32_t i = 0; at && i < signature_fields(signature); i++) {
        at = i ? take_words(at, end, ",") : at;
        while (take_words(at, end, " "))
            at++;
        at = at ? take_argument(interface, signature, at, end, &fields[i]) : NULL;
    }
    if (!at || take_words(at, end, ")") != end)
        return false;
    *operand = call_pack(signature, fields);
    return true;
}

bool call_parse(const Interface *interface, const char *text, size_t length, uint32_t *operation,
                uint32_t *operand)
{
    const char *end = text + length;

    for (*operation = 0; *operation < interface->operation_count; ++*operation) {
        const Signature *signature = &interface->operations[*operation];
        const char *at = take_words(take_words(text, end, signature->function), end, "(");

        if (at)
            return parse_arguments(interface, signature, at, end, operand);
    }
    return false;
}
