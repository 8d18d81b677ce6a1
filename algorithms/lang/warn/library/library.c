#include "algorithms/lang/warn/library/library.h"

#include "support/allocate.h"

Operand value_at(const Call *call, size_t position, const char *keyword)
{
    const Argument *argument = argument_at(call, position, keyword);

    return argument ? argument->value : (Operand){0};
}

Operand element_of_first(Analysis *analysis, const Call *call)
{
    return operand_element(analysis, value_at(call, 0, NULL));
}

Operand each_of(Analysis *analysis, const Argument *argument)
{
    return argument->spread ? operand_element(analysis, argument->value) : argument->value;
}

Operand iterator_over(Analysis *analysis, const Call *call, Operand element)
{
    Operand sources = {0};

    for (size_t i = 0; argument_at(call, i, NULL); i++)
        if (!call->arguments[i].spread)
            sources = operand_join(analysis, sources, call->arguments[i].value);
    return operand_view(analysis, MAY_ITERATOR, element, sources);
}

void follow_key(Analysis *analysis, const Call *call, Operand element)
{
    const Argument *key = argument_at(call, SIZE_MAX, "key");

    if (key)
        follow_callback(analysis, key, &element, 1);
}

Operand follow_library(Analysis *analysis, const Call *call)
{
    static LibraryRule *const *const tables[] = {step_rules, container_rules, iterator_rules};
    const Builtin *builtin = call->builtin;

    for (size_t i = 0; builtin && i < COUNT_OF(tables); i++)
        if (tables[i][builtin->id])
            return tables[i][builtin->id](analysis, call);
    if (builtin_has(builtin, GIVES_ITERATOR))
        return iterator_over(analysis, call, operand_plain(analysis, MAY_UNKNOWN));
    return operand_plain(analysis,
                         builtin_has(builtin, GIVES_INTEGER) || node_has_name(call->node, "param")
                             ? MAY_INT
                             : MAY_UNKNOWN);
}
