/* The errors for operations that are missing, are there twice, or have the wrong parameters. */
#include "algorithms/lang/parse/finder.h"
#include "algorithms/lang/parse/hints.h"
#include "support/allocate.h"

void refuse_both(Finder *finder, const Node *one, const Node *other, const char *what)
{
    const Node *first = one->at < other->at ? one : other, *second = first == one ? other : one;

    source_note(finder->source, second->at,
                "remove or rename one of them; a function that an operation calls is a helper",
                "`%.60s` (line %u) and `%.60s` %s, and neither is a helper of the other",
                first->symbol->name, source_line(finder->source, first->at), second->symbol->name,
                what);
}

void refuse_twins(Finder *finder, const Family *family)
{
    for (uint32_t i = 0; i < family->count; i++) {
        Entry found[2] = {0};
        find_outermost(finder, family, i, found);
        if (found[1].definition)
            refuse_both(finder, found[0].definition, found[1].definition,
                        "are names for the same operation");
    }
}

static const char *parameters_for(uint32_t arity)
{
    static const char *const lists[] = {"", "v", "a, b", "a, b, c", "a, b, c, d", "v"};

    return lists[arity];
}

static void refuse_missing(Finder *finder, const Operations *operations, const Operation *operation)
{
    Source *source = finder->source;
    Suggestion suggestion = {.wanted = operation->name};
    const Node *place = operation->method.definition ? operation->method.definition
                                                     : operations->allowed.definition;
    const char *hint =
        "a candidate defines write(v) and collect(), update(v) and scan(), or put(v) and get(); "
        "lock() and unlock(); propose(v); increment() and read(); or a class Specification. "
        "`coverup show lock-free` prints one to start from";

    for (uint32_t i = 0; i < operations->count && !is_memory_or_stable_set(operations->problem);
         i++)
        place = place ? place : operations->each[i].function.definition;
    for (const Node *statement = finder->file->first; statement; statement = statement->next)
        if (statement->kind == NODE_DEF && !statement->member)
            suggestion_consider(&suggestion, statement->symbol->name);
    for (uint32_t i = 0; suggestion.best && i < operations->count; i++)
        if (strcmp(suggestion.best, operations->each[i].name) == 0)
            suggestion.best = NULL;
    if (suggestion.best) {
        place = definition_of(finder, suggestion.best);
        hint = source_hint(source, "did you mean `%s`?", operation->name);
    } else if (has_method(finder, operation->name)) {
        hint = source_hint(source,
                           "a class has that method: make an instance at the top level, as in "
                           "x = C(n), and add `def %.60s(%s): return x.%.60s(%s)`",
                           operation->name, parameters_for(operation->arity), operation->name,
                           parameters_for(operation->arity));
    } else if (operations->problem == PROBLEM_MEMORY && has_method(finder, "scan")) {
        hint =
            "a class has the method `scan`: make an instance at the top level, as in x = C(n), and "
            "add `def write(v): x.update(v)` and `def collect(): return x.scan()`";
    } else if (source->reference) {
        hint =
            source_hint(source, "the reference is a %s, and has that operation", operations->title);
    } else if (!operations->family) {
        hint = "each method of `Specification` needs a function of its name; begin a helper's name "
               "with `_`";
    } else if (!is_memory_or_stable_set(operations->problem)) {
        hint = source_hint(source, "a %s defines %s", operations->title, operations->family->usage);
    }
    source_note(source, place ? place->at : 0, hint, "the file has no `def %.60s(%s)`",
                operation->name, parameters_for(operation->arity));
}

void refuse_parameters(Finder *finder, const Node *definition, uint32_t arity)
{
    static const char *const counts[] = {"no parameters",   "one parameter",
                                         "two parameters",  "three parameters",
                                         "four parameters", "at most four plain parameters"};
    const char *name = definition->symbol->name;

    _Static_assert(COUNT_OF(counts) == ANY_ARITY + 1, "each arity has its words");
    source_note(finder->source, definition->at,
                source_hint(finder->source, "write `def %.60s(%s):`; the process's own id is `me`",
                            name, parameters_for(arity)),
                "`%.60s` takes %s", name, counts[arity]);
}

void refuse_incomplete(Finder *finder, const Operations *operations)
{
    for (uint32_t i = 0; i < operations->count; i++) {
        const Operation *operation = &operations->each[i];
        const Node *definition = definition_of(finder, operation->name);

        if (operation->function.definition)
            continue;
        if (!definition && operations->family && !is_memory_or_stable_set(operations->problem))
            definition = any_named(finder, operations->family, i);
        if (definition)
            refuse_parameters(finder, definition, operation->arity);
        else if (!symbol_named(finder->syntax, operation->name)->doubtful)
            refuse_missing(finder, operations, operation);
    }
}
