/* Finds what each call calls: a function of the file, a value, a built-in or a method. */
#include "algorithms/lang/resolve/method.h"

static bool makes_empty_value(const Builtin *builtin)
{
    static const char *const types[] = {"int",       "bool", "list",    "tuple", "set",
                                        "frozenset", "dict", "Counter", "deque", NULL};

    for (const char *const *type = types; *type; type++)
        if (strcmp(*type, builtin->name) == 0)
            return true;
    return false;
}

/* Whether an expression that is not resolved yet may itself change a variable. */
static bool may_change_variable(const Node *node)
{
    const Builtin *method =
        node->kind == NODE_METHOD ? builtin_find(builtin_methods, node->symbol->name) : NULL;

    for (const Node *child = node->first; child; child = child->next)
        if (may_change_variable(child))
            return true;
    return node->kind == NODE_WALRUS || (method && method->rebinds) || may_change_object(node) ||
           node_has_name(node, "next") || node_has_name(node, "popleft") ||
           (node->kind == NODE_NAME && node->symbol->defaultdict);
}

/* A function value that is passed at once to a parameter which is only called is soon gone. A later
 * argument could still change what it has copied. */
static void resolve_arguments(Resolver *resolver, const Node *definition, Node *first)
{
    bool starred = has_stars(first);
    size_t position = 0, first_safe = 0;

    for (const Node *argument = first; argument; argument = argument->next, position++)
        if (position > 0 && may_change_variable(argument))
            first_safe = position;
    position = 0;
    for (Node *argument = first; argument; argument = argument->next, position++) {
        size_t references = resolver->reference_count;
        resolve(resolver, is_starred(argument) ? argument->first : argument);
        if (starred || position < first_safe || resolver->reference_count == references)
            continue;

        Reference *last = &resolver->references[resolver->reference_count - 1];
        const Node *parameter = parameter_for(definition, argument, position).node;
        if (last->node == argument && parameter && parameter->passing < PASS_REST)
            last->receiver = parameter;
    }
}

/* With its own update(v) or snapshot(), a file can still take the steps of those names. */
static const Builtin *step_beside_operation(const Resolver *resolver, const Node *call,
                                            const Scope *function)
{
    const Operations *operations = &resolver->names->operations;
    const Builtin *step = builtin_find(builtin_functions, call->symbol->name);
    bool operation = false;

    /* A helper with such a name can only be called wrongly with one argument more. */
    for (uint32_t i = 0; i < operations->count; i++)
        operation |= function->node == operations->each[i].function.definition;
    if (step && !operation && call->count == function->node->count && !has_stars(call->first) &&
        (opcode_traits(step->opcode) & STOPS) && !arguments_fit(function->node, call->first)) {
        source_needs_format_3(resolver->source);
        return step;
    }
    return operation && call->count == function->node->count && !has_stars(call->first) ? step
                                                                                        : NULL;
}

static void resolve_named_call(Resolver *resolver, Node *call)
{
    Variable *variable = call->symbol->variable;
    Scope *function = variable ? variable->function : NULL;

    if (!call->builtin)
        call->builtin =
            function ? step_beside_operation(resolver, call, function) : builtin_meant(call);
    if (call->builtin && call->factory && !makes_empty_value(call->builtin)) {
        REFUSE(resolver, call,
               "write defaultdict(set) or defaultdict(lambda: x), and declare registers in a list",
               "`%s` cannot make the default of a defaultdict", call->builtin->name);
    } else if (call->builtin) {
        resolve_builtin(resolver, call);
    } else if (function) {
        call->scope = function;
        resolve_arguments(resolver, function->node, call->first);
        note_reference(resolver, call, call->factory && !call->generated);
    } else if (variable) {
        call->variable = variable;
        note_read(resolver, variable);
        note_extension(resolver);
        resolve_items(resolver, call->first);
    } else if (node_has_name(call, "callers") && !call->symbol->doubtful) {
        REFUSE(resolver, call, "put it on a line of its own, outside every function",
               "callers() can only be a statement of the top level");
    } else {
        resolve_items(resolver, call->first);
        refuse_unknown(resolver, call);
    }
}

/* set.union(a, b), dict.fromkeys(keys) or chain.from_iterable(lists). */
static void resolve_method_of_type(Resolver *resolver, Node *call, const Builtin *type)
{
    Text name = {0};

    node_take_first(call);
    text_printf(&name, "%s.%s", strcmp(type->name, "frozenset") == 0 ? "set" : type->name,
                call->builtin->name);

    const Symbol *template = symbol_named(resolver->syntax, name.data);
    text_free(&name);
    if (expand_template(resolver, template->name, call))
        resolve(resolver, call);
    else if (call->first && !call->first->keyword && !is_starred(call->first))
        resolve_builtin(resolver, call);
    else
        refuse_arguments(resolver, call);
}

static bool is_record_type(const Node *node)
{
    const Variable *variable = node->kind == NODE_NAME ? node->symbol->variable : NULL;

    return variable && variable->function && variable->function->node->record;
}

static void resolve_method(Resolver *resolver, Node *call)
{
    Node *receiver = call->first;
    const Builtin *type = receiver->kind == NODE_NAME || receiver->kind == NODE_ATTRIBUTE
                              ? builtin_meant(receiver)
                              : NULL;

    if (is_module(receiver)) {
        call->builtin = builtin_meant(call);
        if (!call->builtin) {
            refuse_member(resolver, call, receiver->symbol->module);
            make_none(call);
            return;
        }
        node_take_first(call);
        call->kind = NODE_CALL;
        resolve_named_call(resolver, call);
    } else if (is_record_type(receiver) && node_has_name(call, "_make") && call->count == 2 &&
               !has_stars(call->last)) {
        node_take_first(call);
        node_add(call, node_wrap(resolver->syntax, NODE_STAR, node_take_first(call)));
        call->kind = NODE_CALL;
        call->symbol = receiver->symbol;
        resolve_named_call(resolver, call);
    } else if (call->builtin ||
               (call->builtin = builtin_find(builtin_methods, call->symbol->name))) {
        if (type)
            resolve_method_of_type(resolver, call, type);
        else
            resolve_builtin(resolver, call);
    } else if (call->symbol->fields) {
        Node *field = node_wrap(resolver->syntax, NODE_ATTRIBUTE, node_take_first(call));
        field->symbol = call->symbol;
        node_prepend(call, field);
        call->kind = NODE_APPLY;
        source_needs_format_3(resolver->source);
        resolve_items(resolver, field);
    } else {
        resolve_items(resolver, receiver);
        if (is_none(receiver) && resolver->source->mistake_count > 0)
            make_none(call);
        else
            refuse_method(resolver, call);
    }
}

static bool is_method_reference(const Node *node)
{
    return node->kind == NODE_ATTRIBUTE &&
           (is_module(node->first) || builtin_find(builtin_methods, node->symbol->name) ||
            (node->symbol->methods && !node->symbol->fields));
}

/* In a template, None stands for the function that gives its argument. */
static void resolve_application(Resolver *resolver, Node *call)
{
    Node *callee = call->first;

    if (callee->kind == NODE_NAME || is_method_reference(callee)) {
        call->kind = callee->kind == NODE_NAME ? NODE_CALL : NODE_METHOD;
        call->symbol = callee->symbol;
        call->generated = false;
        call->at = callee->at;
        if (callee->kind == NODE_NAME)
            node_take_first(call);
        else
            node_replace(callee, callee->first);
        resolve(resolver, call);
    } else if (is_none(callee) && call->count == 2) {
        node_replace(call, call->last);
        resolve(resolver, call);
    } else if (callee->kind == NODE_CONSTANT) {
        REFUSE(resolver, call, "give it a function, such as `set` or `lambda x: x`",
               "this needs a function to call");
    } else if (rewrite_getter(resolver, callee) || callee->kind == NODE_LAMBDA) {
        resolve_function(resolver, callee);
        resolve_arguments(resolver, callee, callee->next);
        note_reference(resolver, callee, call->factory);
    } else {
        resolve_items(resolver, callee);
    }
}

void resolve_call(Resolver *resolver, Node *call)
{
    if (call->kind == NODE_CALL)
        resolve_named_call(resolver, call);
    else if (call->kind == NODE_METHOD)
        resolve_method(resolver, call);
    else
        resolve_application(resolver, call);
}
