/* The entries of table.h, and how to find one. */
#include "algorithms/lang/run/natives.h"

#include "support/allocate.h"

#include <assert.h>
#include <string.h>

#define ENTRY(id, ...) {id, .name = __VA_ARGS__},
const Builtin builtin_functions[] = {BUILTIN_FUNCTIONS(ENTRY){0}};
const Builtin library_functions[] = {LIBRARY_FUNCTIONS(ENTRY){0}};
const Builtin builtin_methods[] = {BUILTIN_METHODS(ENTRY){0}};
const Builtin internal_functions[] = {INTERNAL_FUNCTIONS(ENTRY){0}};

const Builtin *const builtin_tables[] = {builtin_functions, library_functions, NULL};

const Builtin *builtin_entry(BuiltinId id)
{
    static const Builtin *const parts[] = {builtin_functions, library_functions, builtin_methods,
                                           internal_functions};
    size_t part = COUNT_OF(parts) - 1;

    assert(id < NUMBER_OF_BUILTINS);
    while (part > 0 && id < parts[part]->id)
        part--;
    return parts[part] + (id - parts[part]->id);
}

const Builtin *builtin_find(const Builtin *table, const char *name)
{
    for (; table->name; table++)
        if (strcmp(table->name, name) == 0)
            return table;
    return NULL;
}

const Builtin *builtin_function(const char *name)
{
    const Builtin *found = NULL;

    for (const Builtin *const *table = builtin_tables; *table && !found; table++)
        found = builtin_find(*table, name);
    return found;
}

bool instruction_makes_class(const Instruction *instruction)
{
    return instruction->opcode == OP_BUILTIN && builtin_has(instruction->builtin, MAKES_CLASS);
}

bool instruction_ignores_order(const Instruction *instruction)
{
    return instruction->opcode == OP_BUILTIN && builtin_has(instruction->builtin, IGNORES_ORDER);
}
