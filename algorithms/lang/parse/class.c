#include "algorithms/lang/parse/class.h"

#include "algorithms/lang/parse/uses.h"

Symbol *member_symbol(Syntax *syntax, const Symbol *owner, const char *member)
{
    Text name = {0};

    text_printf(&name, "%s.%s", owner->name, member);

    Symbol *symbol = symbol_named(syntax, name.data);
    text_free(&name);
    return symbol;
}

Node *class_member(const Class *class, const char *name)
{
    Node *member = class->node->first;

    while (member && !node_has_name(member, name))
        member = member->next;
    return member;
}

bool is_member_of(const Node *node, const Symbol *receiver)
{
    return (is_field(node) || node->kind == NODE_METHOD) && node->first->kind == NODE_NAME &&
           node->first->symbol == receiver;
}

const Symbol *self_of(const Node *method)
{
    return method->decorator != DECORATOR_STATIC ? method->first->next->symbol : NULL;
}

typedef struct {
    const Symbol *self;
    void (*visit)(void *context, Node *field);
    void *context;
} FieldVisit;

static void visit_if_field(void *context, Node *target, Node *binder)
{
    const FieldVisit *fields = context;

    (void)binder;
    if (is_member_of(target, fields->self))
        fields->visit(fields->context, target);
}

static void visit_fields_in(Node *node, FieldVisit *fields)
{
    if (is_function(node))
        visit_targets(node->first, visit_if_field, fields);
    for (Node *child = node->first; child; child = child->next)
        visit_fields_in(child, fields);
}

void visit_assigned_fields(const Class *class, void (*visit)(void *context, Node *field),
                           void *context)
{
    for (Node *member = class->node->first; member; member = member->next)
        if (member->kind == NODE_DEF)
            visit_fields_in(member, &(FieldVisit){self_of(member), visit, context});
}

Node *node_function(Syntax *syntax, Symbol *name, Symbol *parameter, Node *value)
{
    Node *function = node_wrap(
        syntax, NODE_DEF, node_wrap(syntax, NODE_BLOCK, node_wrap(syntax, NODE_RETURN, value)));

    function->symbol = name;
    function->python_scope = true;
    return parameter ? node_add(function, node_name(syntax, parameter, value->at)) : function;
}

void hoist_method(Class *class, Node *method, Node *instances)
{
    Symbol *name = method->symbol;
    Node *entry = node_wrap(class->syntax, NODE_NAME, node_copy(class->syntax, instances));

    method->member = name;
    method->symbol = entry->symbol = member_symbol(class->syntax, class->node->symbol, name->name);
    method->symbol->member = method;
    if (!name->methods)
        name->methods = syntax_node(class->syntax, NODE_BLOCK, method->at);
    node_add(name->methods, entry);
    node_add(class->statements, method);
}

static bool hides(const Node *node, const Symbol *symbol)
{
    if (node->kind == NODE_COMPREHENSION)
        for (Node *clause = node->first->next; clause; clause = clause->next)
            if (clause->kind == NODE_FOR_CLAUSE && node_mentions(clause->first, symbol))
                return true;
    return is_function(node) && function_binds((Node *)node, symbol);
}

void visit_uses(Node *node, const Symbol *symbol, void (*rewrite)(void *context, Node *use),
                void *context)
{
    bool member = is_member_of(node, symbol);
    Node *first = member ? node->first->next : node->first;

    if (node->kind == NODE_IMPORT)
        return;
    if (hides(node, symbol)) {
        /* Only the defaults, or the first sequence, lie outside. */
        if (!is_function(node))
            visit_uses(first->next->last, symbol, rewrite, context);
        for (Node *name = first->next; name && is_function(node); name = name->next)
            if (name->first)
                visit_uses(name->first, symbol, rewrite, context);
        return;
    }
    for (Node *child = first; child; child = child->next) {
        if (node->kind == NODE_CLASS && child->kind == NODE_NAME && child->first)
            visit_uses(child->first, symbol, rewrite, context);
        else if (node->kind != NODE_CLASS || child->kind != NODE_NAME)
            visit_uses(child, symbol, rewrite, context);
    }
    if (member || ((node->kind == NODE_NAME || node->kind == NODE_CALL) && node->symbol == symbol))
        rewrite(context, node);
}

void replace_member(Node *member, Symbol *symbol)
{
    member->symbol = symbol;
    member->at = node_take_first(member)->at;
    member->kind = member->kind == NODE_METHOD ? NODE_CALL : NODE_NAME;
}
