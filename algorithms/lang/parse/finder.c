#include "algorithms/lang/parse/finder.h"

#include "algorithms/lang/parse/uses.h"

Node *definition_of(const Finder *finder, const char *name)
{
    Node *definition = symbol_named(finder->syntax, name)->definition;

    return definition && definition->kind == NODE_DEF ? definition : NULL;
}

/* ---- Parameters ---- */

static bool is_among(const Node *node, const char *const *names)
{
    while (*names && !node_has_name(node, *names))
        names++;
    return *names != NULL;
}

/* A short name stands for the id only where the parameter can be nothing else. */
const Node *id_parameter(const Node *definition, bool short_names)
{
    static const char *const plain[] = {"me",   "pid",        "tid",       "my_id",
                                        "myid", "process_id", "thread_id", NULL};
    static const char *const brief[] = {"i", "p", "id", "process", "proc", "thread", "who", NULL};

    for (const Node *name = definition->first->next; name; name = name->next)
        if (is_among(name, plain))
            return name;
    for (const Node *name = definition->first->next; name && short_names; name = name->next)
        if (is_among(name, brief))
            return name;
    return NULL;
}

uint32_t arity_of(Entry entry)
{
    return entry.definition->count - 1 - (entry.id != NULL);
}

/* No definition, unless its parameters fit. */
Entry entry_of(const Node *definition, uint32_t arity, bool may_take_id)
{
    if (!definition || (definition->count > 1 && definition->last->passing > PASS_BY_POSITION))
        return (Entry){0};

    Entry entry = {.definition = definition};
    if (arity == ANY_ARITY) {
        bool proposal = node_has_name(definition, "propose") && definition->count == 2;
        entry.id = id_parameter(definition, !proposal);
        return arity_of(entry) <= MAX_ARGUMENTS ? entry : (Entry){0};
    }
    if (may_take_id && arity_of(entry) == arity + 1)
        entry.id = id_parameter(definition, true);
    return arity_of(entry) == arity ? entry : (Entry){0};
}

Entry entry_named(const Finder *finder, const Family *family, uint32_t i, const char *name)
{
    return entry_of(definition_of(finder, name), family->operations[i].arity,
                    !is_memory_or_stable_set(family->problem));
}

/* ---- Who calls whom ---- */

uint64_t mark_of(Finder *finder, const Node *definition)
{
    Symbol *symbol = definition->symbol;

    /* With more such functions than marks, the last ones share one. */
    if (!symbol->mark) {
        symbol->mark = finder->next_mark;
        finder->next_mark = finder->next_mark << 1 ? finder->next_mark << 1 : finder->next_mark;
        mark_callees(finder->syntax, symbol->definition, symbol->mark);
    }
    return symbol->mark;
}

bool is_called_by(const Node *definition, uint64_t marks)
{
    return (definition->symbol->reached_from & marks & ~definition->symbol->mark) != 0;
}

uint64_t marks_of(Finder *finder, const Operations *operations)
{
    uint64_t marks = 0;

    for (uint32_t i = 0; i < operations->count; i++)
        if (operations->each[i].function.definition)
            marks |= mark_of(finder, operations->each[i].function.definition);
    if (operations->allowed.definition)
        marks |= mark_of(finder, operations->allowed.definition);
    return marks;
}

bool is_used_by(Finder *finder, const Operations *inner, const Operations *outer)
{
    uint64_t marks = marks_of(finder, outer);

    for (uint32_t i = 0; i < inner->count; i++)
        if (is_called_by(inner->each[i].function.definition, marks))
            return true;
    return false;
}

/* ---- The functions of one family ---- */

uint64_t marks_of_names(Finder *finder, const Family *family, uint32_t i)
{
    const char *const *names = family->operations[i].names;
    uint64_t marks = 0;

    for (size_t j = 0; j < MOST_NAMES && names[j]; j++) {
        Entry entry = entry_named(finder, family, i, names[j]);
        marks |= entry.definition ? mark_of(finder, entry.definition) : 0;
    }
    return marks;
}

/* Finds the first two functions for operation i that none with those marks calls. */
static bool find_uncalled(const Finder *finder, const Family *family, uint32_t i, uint64_t marks,
                          Entry *found)
{
    const char *const *names = family->operations[i].names;
    size_t count = 0;

    for (size_t j = 0; j < MOST_NAMES && names[j] && count < 2; j++) {
        Entry entry = entry_named(finder, family, i, names[j]);
        if (entry.definition && !is_called_by(entry.definition, marks))
            found[count++] = entry;
    }
    return count > 0;
}

/* One operation may call the other, as a snapshot's update(v) calls its scan(). */
void find_outermost(Finder *finder, const Family *family, uint32_t i, Entry *found)
{
    uint64_t own = marks_of_names(finder, family, i);
    uint64_t other = family->count > 1 ? marks_of_names(finder, family, 1 - i) : 0;

    if (!find_uncalled(finder, family, i, own | other, found) &&
        !find_uncalled(finder, family, i, own, found))
        find_uncalled(finder, family, i, 0, found);
}

void set_function(Operation *operation, Entry function)
{
    operation->function = function;
    if (function.definition) {
        operation->name = function.definition->symbol->name;
        operation->arity = arity_of(function);
    }
}

Operations empty_operations(const Family *family)
{
    Operations operations = {.problem = family->problem,
                             .title = family->title,
                             .count = family->count,
                             .specification = family->specification,
                             .family = family};

    for (uint32_t i = 0; i < family->count; i++) {
        const OperationNames *names = &family->operations[i];
        operations.each[i] = (Operation){
            .name = names->names[0], .arity = names->arity, .has_result = names->has_result};
    }
    return operations;
}

bool has_all_functions(const Operations *operations)
{
    for (uint32_t i = 0; i < operations->count; i++)
        if (!operations->each[i].function.definition)
            return false;
    return operations->count > 0;
}

Operations operations_in(Finder *finder, const Family *family)
{
    Operations operations = empty_operations(family);

    for (uint32_t i = 0; i < family->count; i++) {
        Entry found[2] = {0};
        find_outermost(finder, family, i, found);
        set_function(&operations.each[i], found[0]);
    }
    return operations;
}

const Node *any_named(const Finder *finder, const Family *family, uint32_t i)
{
    const char *const *names = family->operations[i].names;

    for (size_t j = 0; j < MOST_NAMES && names[j]; j++)
        if (definition_of(finder, names[j]))
            return definition_of(finder, names[j]);
    return NULL;
}

bool has_method(const Finder *finder, const char *name)
{
    for (const Node *statement = finder->file->first; statement; statement = statement->next)
        if (statement->kind == NODE_DEF && statement->member &&
            strcmp(statement->member->name, name) == 0 &&
            strncmp(statement->symbol->name, SPECIFICATION_MEMBER, strlen(SPECIFICATION_MEMBER)) !=
                0)
            return true;
    return false;
}
