/* Names and attributes that are read, and the errors for those that mean nothing. */
#include "algorithms/lang/parse/hints.h"
#include "algorithms/lang/resolve/resolver.h"

static const char *closest_name(const Resolver *resolver, const Node *name)
{
    Suggestion suggestion = {.wanted = name->symbol->name};
    bool called = name->kind == NODE_CALL;

    for (size_t i = 0; i < SYMBOL_BUCKETS; i++) {
        for (const Symbol *known = resolver->syntax->symbols[i]; known; known = known->next) {
            bool function = known->imported || (known->variable && known->variable->function);
            if (!known->generated &&
                (called ? function : !function && (known->variable || known->keyword)))
                suggestion_consider(&suggestion, known->name);
        }
    }
    for (const Builtin *builtin = builtin_functions; called && builtin->name; builtin++)
        suggestion_consider(&suggestion, builtin->name);
    return suggestion.best;
}

static const char *hint_for_undefined(Resolver *resolver, const Node *name)
{
    const char *spelling = name->symbol->name, *closest = closest_name(resolver, name);
    const Builtin *builtin = name->kind == NODE_CALL ? builtin_function(spelling) : NULL;

    if (builtin && builtin->module)
        return source_hint(resolver->source, "add the line `from %s import %s`", builtin->module,
                           spelling);
    for (const Builtin *const *table = builtin_tables; *table; table++)
        for (builtin = *table; builtin->name; builtin++)
            if (builtin->module && strcmp(builtin->module, spelling) == 0)
                return source_hint(resolver->source, "add the line `import %s`", spelling);
    if (closest)
        return source_hint(resolver->source, "did you mean `%s`?", closest);
    return name->kind == NODE_CALL
               ? "define it with `def`; docs/language.md lists the built-ins"
               : "assign it first; a top-level variable is kept between operations";
}

static void note_unknown(Resolver *resolver, const Node *name)
{
    Source *source = resolver->source;
    const char *spelling = name->symbol->name, *advice = hint_for_name(spelling);

    if (name->symbol->module)
        source_note(source, name->at,
                    "a module's functions are called as math.gcd(a, b), and a type stands only in "
                    "annotations",
                    "`%.60s` is not a value", spelling);
    else if (node_has_name(name, "registers") || node_has_name(name, "initial"))
        source_note(source, name->at, "use the declared registers: len(A) counts a list of them",
                    "`%s` does not go with register()", spelling);
    else if (names_builtin(name, "param"))
        source_note(source, name->at, "write a line such as k = param(2)",
                    "param() can only be the whole value of a top-level assignment");
    else if (advice)
        source_note(source, name->at, advice, "`%s` is not part of the language", spelling);
    else
        source_note(source, name->at, hint_for_undefined(resolver, name), "`%.60s` is not defined",
                    spelling);
}

/* Each name is reported once. */
void refuse_unknown(Resolver *resolver, Node *name)
{
    if (!name->symbol->doubtful)
        note_unknown(resolver, name);
    name->symbol->doubtful = true;
    make_none(name);
}

void refuse_method(Resolver *resolver, Node *call)
{
    const char *name = call->symbol->name, *hint = hint_for_method(name);
    Suggestion suggestion = {.wanted = name};

    for (const Builtin *method = builtin_methods; method->name; method++)
        suggestion_consider(&suggestion, method->name);
    if (strcmp(name, "owner") == 0)
        hint = "write s.owner, without brackets";
    if (!hint && suggestion.best)
        hint = source_hint(resolver->source, "did you mean `%s`?", suggestion.best);
    REFUSE(resolver, call,
           hint ? hint
                : "registers have read and write, and docs/language.md lists the methods of lists, "
                  "sets and dicts",
           "the method `%.60s` is not supported", name);
}

/* A step without its brackets is a slip far more often than a value. */
static void resolve_builtin_value(Resolver *resolver, Node *node, const Builtin *builtin)
{
    if (builtin->id == BUILTIN_INF) {
        make_none(node);
        node->value = value_infinity(resolver->heap, 1);
        source_needs_format_3(resolver->source);
        return;
    }
    if (builtin->opcode != OP_BUILTIN) {
        REFUSE(resolver, node,
               source_hint(resolver->source, "call it, as in %s, or wrap it in a lambda",
                           builtin->usage),
               "`%s` is not a value", builtin->name);
        return;
    }

    Node *function = node_copy(resolver->syntax, node);
    function->keyword = NULL;
    node_replace(node, node_wrap(resolver->syntax, NODE_CALL, function));
    expand_template(resolver, "as a value", node);
    resolve(resolver, node);
}

void resolve_name(Resolver *resolver, Node *name)
{
    Variable *variable = name->symbol->variable;
    const Builtin *builtin = builtin_meant(name);

    if (builtin) {
        resolve_builtin_value(resolver, name, builtin);
    } else if (!variable) {
        refuse_unknown(resolver, name);
    } else if (variable->function) {
        name->scope = variable->function;
        note_reference(resolver, name, true);
    } else if (variable == resolver->names->me && resolver->names->operations.stable_set) {
        REFUSE(resolver, name,
               "its processes are anonymous; for ids, define write(v) and collect()",
               "a stable set has no `me`");
    } else {
        name->variable = variable;
        variable->escapes = true;
        note_read(resolver, variable);
    }
}

/* The compiler checks the field, once all namedtuples are known. */
void resolve_attribute(Resolver *resolver, Node *attribute)
{
    if (!attribute->first)
        return;

    const Builtin *builtin = builtin_meant(attribute);
    if (builtin) {
        resolve_builtin_value(resolver, attribute, builtin);
    } else if (is_module(attribute->first)) {
        refuse_member(resolver, attribute, attribute->first->symbol->module);
        make_none(attribute);
    } else {
        resolve(resolver, attribute->first);
        if (attribute->first->kind == NODE_CONSTANT && resolver->source->mistake_count > 0)
            make_none(attribute);
    }
}
