#include "algorithms/lang/parse/instance.h"

#include "algorithms/lang/parse/uses.h"

typedef struct {
    Syntax *syntax;
    Source *source;
    Node *class;
    const Symbol *name;     /* of the instance */
    const Symbol *receiver; /* what the code at hand calls it */
    Node *globals;          /* the `global` statement of the function at hand, or NULL */
    Node *late_fields;      /* assignments to the fields that have no first value */
} Instance;

static Symbol *member_symbol(const Instance *instance, const Symbol *member)
{
    Text name = {0};

    text_printf(&name, "%s.%s", instance->name->name, member->name);

    Symbol *symbol = symbol_named(instance->syntax, name.data);
    text_free(&name);
    return symbol;
}

static bool is_member_of(const Node *node, const Symbol *receiver)
{
    return (is_field(node) || node->kind == NODE_METHOD) && node->first->kind == NODE_NAME &&
           node->first->symbol == receiver;
}

static const Symbol *self_of(const Node *method)
{
    return method->decorator != DECORATOR_STATIC ? method->first->next->symbol : NULL;
}

/* ---- The members ---- */

static void declare_field(void *context, Node *target, Node *binder)
{
    Instance *instance = context;
    Syntax *syntax = instance->syntax;

    (void)binder;
    if (!is_member_of(target, instance->receiver))
        return;

    Symbol *symbol = member_symbol(instance, target->symbol);
    if (!symbol->member) {
        symbol->member = target;
        node_add(instance->late_fields,
                 node_assignment(syntax, node_name(syntax, symbol, target->at),
                                 syntax_node(syntax, NODE_CONSTANT, target->at)));
    }
}

static void declare_assigned_fields(Instance *instance, Node *node)
{
    if (is_function(node))
        visit_targets(node->first, declare_field, instance);
    for (Node *child = node->first; child; child = child->next)
        declare_assigned_fields(instance, child);
}

static void declare_members(Instance *instance)
{
    for (Node *member = instance->class->first; member; member = member->next)
        if (member->kind == NODE_DEF || member->first)
            member_symbol(instance, member->symbol)->member = member;
    for (Node *member = instance->class->first; member; member = member->next) {
        if (member->kind == NODE_DEF) {
            instance->receiver = self_of(member);
            declare_assigned_fields(instance, member);
        }
    }
}

/* ---- Their uses ---- */

static void rename_member(Instance *instance, Node *node)
{
    Symbol *symbol = member_symbol(instance, node->symbol);
    const Node *member = symbol->member;
    bool method = member && member->kind == NODE_DEF;
    bool property = method && member->decorator == DECORATOR_PROPERTY;

    if (!member && !node->symbol->doubtful)
        source_note(instance->source, node->at, "give it a first value in the class or in __init__",
                    "`%.60s` has no field or method `%.60s`", instance->class->symbol->name,
                    node->symbol->name);
    symbol->doubtful |= !member;
    if (member && !method && instance->globals)
        node_add(instance->globals, node_name(instance->syntax, symbol, node->at));
    node->symbol = symbol;
    if (property && node->kind == NODE_METHOD) {
        node_replace(node->first, &(Node){.kind = NODE_CALL, .at = node->at, .symbol = symbol});
        node->kind = NODE_APPLY;
        return;
    }
    node->at = node_take_first(node)->at;
    node->kind = node->kind == NODE_METHOD || property ? NODE_CALL : NODE_NAME;
}

static void rename_members(Instance *instance, Node *node);

static void rename_in_function(Instance *instance, Node *function)
{
    Node *outer = instance->globals, *globals = syntax_node(instance->syntax, NODE_GLOBAL, 0);

    instance->globals = function->kind == NODE_DEF ? globals : NULL;
    rename_members(instance, function->first);
    if (globals->first)
        node_prepend(function->first, globals);
    instance->globals = outer;
}

static void rename_members(Instance *instance, Node *node)
{
    if (is_member_of(node, instance->receiver))
        rename_member(instance, node);
    else if ((node->kind == NODE_NAME || node->kind == NODE_CALL) &&
             node->symbol == instance->receiver)
        source_note(instance->source, node->at, "use its fields and methods, as in self.items",
                    "`%.60s` cannot be used as a value", instance->class->symbol->name);
    if (is_function(node) && !function_binds(node, instance->receiver))
        rename_in_function(instance, node);
    for (Node *child = is_function(node) ? node->first->next : node->first; child;
         child = child->next)
        rename_members(instance, child);
}

/* In the body of a class, a name may stand for an earlier field. */
static void rename_earlier_fields(Instance *instance, Node *node, uint32_t before)
{
    if (node->kind == NODE_NAME) {
        Symbol *symbol = member_symbol(instance, node->symbol);
        if (symbol->member && symbol->member->kind == NODE_NAME && symbol->member->at < before)
            node->symbol = symbol;
    }
    if (node->kind == NODE_COMPREHENSION)
        rename_earlier_fields(instance, node->first->next->last, before);
    else if (node->kind != NODE_LAMBDA)
        for (Node *child = node->first; child; child = child->next)
            rename_earlier_fields(instance, child, before);
}

static void drop_self(Node *method)
{
    Node *block = node_take_first(method);

    node_take_first(method);
    node_prepend(method, block);
}

static Node *statement_for(Instance *instance, Node *member)
{
    Symbol *symbol = member_symbol(instance, member->symbol);

    if (member->kind != NODE_DEF) {
        Node *value = member->first;
        rename_earlier_fields(instance, value, member->at);
        return node_assignment(instance->syntax, node_name(instance->syntax, symbol, member->at),
                               value);
    }
    instance->receiver = self_of(member);
    if (instance->receiver) {
        drop_self(member);
        rename_in_function(instance, member);
    }
    member->member = member->symbol;
    member->symbol = symbol;
    return member;
}

/* Returns the statements that take the place of the class. A field that only methods assign is
 * declared by an assignment that never runs. */
static Node *flatten(Instance *instance)
{
    Syntax *syntax = instance->syntax;
    uint32_t at = instance->class->at;
    Node *statements = syntax_node(syntax, NODE_BLOCK, at);

    instance->late_fields = syntax_node(syntax, NODE_BLOCK, at);
    declare_members(instance);
    if (instance->late_fields->first)
        node_add(statements,
                 node_add(node_wrap(syntax, NODE_IF, node_constant(syntax, value_small(0), at)),
                          instance->late_fields));
    while (instance->class->first) {
        Node *member = node_take_first(instance->class);
        if (member->kind == NODE_DEF || member->first)
            node_add(statements, statement_for(instance, member));
    }
    return statements;
}

Node *flatten_specification(Node *file, Syntax *syntax, Source *source)
{
    Node *class = file->first;

    while (class && !(class->kind == NODE_CLASS && node_has_name(class, "Specification")))
        class = class->next;
    if (!class)
        return NULL;

    Instance instance = {.syntax = syntax, .source = source, .class = class, .name = class->symbol};
    Node *statements = flatten(&instance), *methods = syntax_node(syntax, NODE_BLOCK, class->at);
    for (const Node *method = statements->first; method; method = method->next)
        if (method->kind == NODE_DEF)
            node_add(methods, node_name(syntax, method->symbol, method->at));
    node_splice(file, class, statements);
    instance.receiver = class->symbol;
    rename_members(&instance, file);

    static const char *const starters[] = {"__init__", "__post_init__"};
    for (size_t i = 0; i < 2; i++) {
        Symbol *symbol = member_symbol(&instance, symbol_named(syntax, starters[i]));
        if (symbol->member && symbol->member->kind == NODE_DEF) {
            node_add(file, node_wrap(syntax, NODE_EXPRESSION,
                                     node_name(syntax, symbol, symbol->member->at)));
            file->last->first->kind = NODE_CALL;
            break;
        }
    }
    source_needs_format_3(source);
    return methods;
}
