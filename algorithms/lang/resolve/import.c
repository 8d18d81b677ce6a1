/* Imports. They only say which names of the library the file uses, and hold for all of it. */
#include "algorithms/lang/parse/hints.h"
#include "algorithms/lang/resolve/resolver.h"

#include "support/allocate.h"

/* The last two have nothing that runs: their names can stand only in annotations. */
static const char *const modules[] = {"math", "itertools",   "collections", "functools", "operator",
                                      "copy", "dataclasses", "typing",      "__future__"};

static const char *known_module(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(modules); i++)
        if (strcmp(modules[i], name) == 0)
            return modules[i];
    return NULL;
}

static bool is_in_module(const Builtin *builtin, const char *module)
{
    if (builtin->module)
        return strcmp(builtin->module, module) == 0;
    return strcmp(module, "math") == 0 && builtin->id == BUILTIN_POW;
}

static const Builtin *module_member(const char *module, const char *name)
{
    const Builtin *builtin = builtin_function(name);

    return builtin && is_in_module(builtin, module) ? builtin : NULL;
}

bool is_module(const Node *node)
{
    return node->kind == NODE_NAME && !node->symbol->variable && node->symbol->module;
}

const Builtin *builtin_meant(const Node *node)
{
    if (node->kind == NODE_METHOD || node->kind == NODE_ATTRIBUTE)
        return is_module(node->first)
                   ? module_member(node->first->symbol->module, node->symbol->name)
                   : NULL;
    if ((node->kind != NODE_NAME && node->kind != NODE_CALL) || node->symbol->variable)
        return NULL;
    if (node->symbol->imported)
        return node->symbol->imported;

    const Builtin *builtin = builtin_function(node->symbol->name);
    return builtin && !builtin->module ? builtin : NULL;
}

void refuse_member(Resolver *resolver, const Node *node, const char *module)
{
    const char *hint = hint_for_import(node->symbol->name);
    Text members = {0};

    for (const Builtin *const *table = builtin_tables; *table; table++)
        for (const Builtin *builtin = *table; builtin->name; builtin++)
            if (is_in_module(builtin, module))
                text_printf(&members, "%s%s", members.length ? ", " : "", builtin->name);
    if (!hint && members.length)
        hint = source_hint(resolver->source, "of `%s`, there are %s", module, members.data);
    text_free(&members);
    source_note(resolver->source, node->at, hint ? hint : "use it only in annotations",
                "`%s.%.60s` is not supported", module, node->symbol->name);
}

static void refuse_module(Resolver *resolver, const Node *node)
{
    const char *hint = hint_for_import(node->symbol->name);

    source_note(resolver->source, node->at,
                hint ? hint
                     : "a candidate is one file; it can import math, itertools, collections, "
                       "functools, operator, copy, dataclasses and typing",
                "the module `%.60s` is not supported", node->symbol->name);
}

static bool is_only_for_annotations(const char *module, const Node *name)
{
    static const char *const abstract[] = {"Iterable", "Iterator", "Sequence", "Mapping",
                                           "Callable", "Set",      "dataclass"};

    for (size_t i = 0; i < COUNT_OF(abstract); i++)
        if (node_has_name(name, abstract[i]))
            return true;
    return strcmp(module, "typing") == 0 || strcmp(module, "__future__") == 0;
}

static void import_everything(Resolver *resolver, const char *module)
{
    for (const Builtin *const *table = builtin_tables; *table; table++)
        for (const Builtin *builtin = *table; builtin->name; builtin++)
            if (is_in_module(builtin, module))
                symbol_named(resolver->syntax, builtin->name)->imported = builtin;
}

void declare_import(Resolver *resolver, const Node *import)
{
    const char *from = import->symbol ? known_module(import->symbol->name) : NULL;

    if (import->symbol && !from)
        refuse_module(resolver, import);
    if (from && import->count == 0)
        import_everything(resolver, from);
    for (const Node *name = import->first; name; name = name->next) {
        Symbol *bound = name->keyword ? name->keyword : name->symbol;
        if (!import->symbol)
            bound->module = known_module(name->symbol->name);
        else if (from && is_only_for_annotations(from, name))
            bound->module = "typing";
        else if (from)
            bound->imported = module_member(from, name->symbol->name);
        if (bound->module || bound->imported)
            continue;
        bound->doubtful = true;
        if (from)
            refuse_member(resolver, name, from);
        else if (!import->symbol)
            refuse_module(resolver, name);
    }
}
