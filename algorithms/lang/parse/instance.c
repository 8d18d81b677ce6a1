/* Flattens a class that has one instance. */
#include "algorithms/lang/parse/class.h"
#include "algorithms/lang/parse/uses.h"

typedef struct {
    Class *class;
    const Symbol *name; /* of the instance */
    Node *late_fields;  /* assignments to the fields that have no first value */
    size_t values;      /* how often a name was seen to be used as a value */
} Instance;

static Symbol *symbol_for(const Instance *instance, const Node *member)
{
    return member_symbol(instance->class->syntax, instance->name, member->symbol->name);
}

static void declare_field(void *context, Node *target)
{
    Instance *instance = context;
    Syntax *syntax = instance->class->syntax;
    Symbol *symbol = symbol_for(instance, target);

    if (!symbol->member) {
        symbol->member = target;
        node_add(instance->late_fields,
                 node_assignment(syntax, node_name(syntax, symbol, target->at),
                                 node_constant(syntax, VALUE_NONE, target->at)));
    }
}

static void rename_member(void *context, Node *use)
{
    const Class *class = ((Instance *)context)->class;

    if (use->kind == NODE_NAME || use->kind == NODE_CALL) {
        source_note(class->source, use->at, "use its fields and methods, as in self.items",
                    "`%.60s` cannot be used as a value", class->node->symbol->name);
        use->symbol->doubtful = true;
        return;
    }

    Symbol *symbol = symbol_for(context, use);
    const Node *member = symbol->member;
    bool property = member && member->kind == NODE_DEF && member->decorator == DECORATOR_PROPERTY;
    if (!member)
        source_note(class->source, use->at, "give it a first value in the class or in __init__",
                    "`%.60s` has no field or method `%.60s`", class->node->symbol->name,
                    use->symbol->name);
    symbol->doubtful |= !member;
    if (property && use->kind == NODE_METHOD) {
        node_replace(use->first, &(Node){.kind = NODE_CALL, .at = use->at, .symbol = symbol});
        use->kind = NODE_APPLY;
    } else {
        replace_member(use, symbol);
        use->kind = property ? NODE_CALL : use->kind;
    }
}

/* In the body of a class, a name may stand for an earlier field. */
static void rename_earlier_fields(Instance *instance, Node *node, uint32_t before)
{
    if (node->kind == NODE_NAME) {
        Symbol *symbol = symbol_for(instance, node);
        if (symbol->member && symbol->member->kind == NODE_NAME && symbol->member->at < before)
            node->symbol = symbol;
    }
    if (node->kind == NODE_COMPREHENSION)
        rename_earlier_fields(instance, node->first->next->last, before);
    else if (node->kind != NODE_LAMBDA)
        for (Node *child = node->first; child; child = child->next)
            rename_earlier_fields(instance, child, before);
}

static Node *statement_for(Instance *instance, Node *member)
{
    Syntax *syntax = instance->class->syntax;
    Symbol *symbol = symbol_for(instance, member);

    if (member->kind != NODE_DEF) {
        rename_earlier_fields(instance, member->first, member->at);
        return node_assignment(syntax, node_name(syntax, symbol, member->at), member->first);
    }
    if (self_of(member)) {
        visit_uses(member->first, self_of(member), rename_member, instance);
        drop_first_parameter(member);
    }
    member->member = member->symbol;
    member->symbol = symbol;
    return member;
}

typedef struct {
    Syntax *syntax;
    Node *globals;
} Globals;

static void name_if_field(void *context, Node *target, Node *binder)
{
    Globals *globals = context;

    (void)binder;
    if (target->kind == NODE_NAME && target->symbol->member)
        node_add(globals->globals, node_name(globals->syntax, target->symbol, target->at));
}

static void declare_fields_global(Syntax *syntax, Node *node)
{
    Globals globals = {syntax, NULL};

    if (node->kind == NODE_DEF) {
        globals.globals = syntax_node(syntax, NODE_GLOBAL, node->at);
        visit_targets(node->first, name_if_field, &globals);
        if (globals.globals->first)
            node_prepend(node->first, globals.globals);
    }
    for (Node *child = node->first; child; child = child->next)
        declare_fields_global(syntax, child);
}

/* A field that only methods assign is declared by an assignment that never runs. */
static void flatten(Instance *instance)
{
    Class *class = instance->class;
    Syntax *syntax = class->syntax;
    uint32_t at = class->node->at;

    instance->late_fields = syntax_node(syntax, NODE_BLOCK, at);
    for (Node *member = class->node->first; member; member = member->next)
        if (member->kind == NODE_DEF || member->first)
            symbol_for(instance, member)->member = member;
    visit_assigned_fields(class, declare_field, instance);
    if (instance->late_fields->first)
        node_add(class->statements,
                 node_add(node_wrap(syntax, NODE_IF, node_constant(syntax, value_small(0), at)),
                          instance->late_fields));
    while (class->node->first) {
        Node *member = node_take_first(class->node);
        if (member->kind == NODE_DEF || member->first)
            node_add(class->statements, statement_for(instance, member));
    }
    for (Node *code = class->file; code; code = code == class->file ? class->statements : NULL) {
        visit_uses(code, instance->name, rename_member, instance);
        if (instance->name != class->node->symbol)
            visit_uses(code, class->node->symbol, rename_member, instance);
        declare_fields_global(syntax, code);
    }
}

static Node *call_of_initializer(Instance *instance, const char *name, Node *call)
{
    call->kind = NODE_CALL;
    call->next = NULL;
    call->symbol = member_symbol(instance->class->syntax, instance->name, name);
    return node_wrap(instance->class->syntax, NODE_EXPRESSION, call);
}

void flatten_specification(Class *class)
{
    Instance instance = {.class = class, .name = class->node->symbol};
    const char *name = class_member(class, "__init__") ? "__init__" : "__post_init__";
    const Node *initializer = class_member(class, name);

    /* Its instance is made once the whole file has run. */
    flatten(&instance);
    if (initializer)
        node_add(class->file,
                 call_of_initializer(&instance, name,
                                     syntax_node(class->syntax, NODE_CALL, initializer->at)));
}

static void count_value(void *context, Node *use)
{
    ((Instance *)context)->values += use->kind == NODE_NAME || use->kind == NODE_CALL;
}

static size_t uses_as_value(Instance *instance, Node *code, const Symbol *symbol)
{
    instance->values = 0;
    visit_uses(code, symbol, count_value, instance);
    return instance->values;
}

static void count_if_on_class(void *context, Node *field)
{
    Instance *instance = context;
    const Node *member = class_member(instance->class, field->symbol->name);

    instance->values += member && member->first;
}

static void count_member(void *context, Node *use)
{
    ((Instance *)context)->values += is_field(use);
}

/* Memory.size and self.size are one variable, unless the instance gets a `size` of its own. */
static bool hides_class_variable(Instance *instance)
{
    instance->values = 0;
    visit_uses(instance->class->file, instance->class->node->symbol, count_member, instance);
    if (instance->values == 0)
        return false;
    instance->values = 0;
    visit_assigned_fields(instance->class, count_if_on_class, instance);
    return instance->values > 0;
}

static Node *find_construction(const Class *class)
{
    Node *statement = class->node;

    while (statement && !(is_plain_assignment(statement) && statement->first->kind == NODE_CALL &&
                          statement->first->symbol == class->node->symbol))
        statement = statement->next;
    return statement;
}

bool flatten_only_instance(Class *class)
{
    Node *construction = class->node->decorator ? NULL : find_construction(class);
    Instance instance = {.class = class, .name = construction ? construction->last->symbol : NULL};
    bool initialized = class_member(class, "__init__") != NULL;

    if (!construction || instance.name->names_class ||
        (!initialized && construction->first->first) ||
        uses_as_value(&instance, class->file, class->node->symbol) != 1 ||
        uses_as_value(&instance, class->file, instance.name) != 1 ||
        hides_class_variable(&instance))
        return false;
    for (Node *member = class->node->first; member; member = member->next)
        if (member->kind == NODE_DEF && self_of(member) &&
            uses_as_value(&instance, member->first, self_of(member)) > 0)
            return false;
    node_replace(construction, initialized
                                   ? call_of_initializer(&instance, "__init__", construction->first)
                                   : &(Node){.kind = NODE_PASS, .at = construction->at});
    flatten(&instance);
    return true;
}
