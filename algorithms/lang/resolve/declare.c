/* Finds the names that the top level and each function bind. As in Python, a name that a function
 * assigns anywhere is its own throughout, but a `shared` top-level variable is an exception. */
#include "algorithms/lang/parse/uses.h"
#include "algorithms/lang/resolve/resolver.h"

#include <assert.h>

/* `name` is a name or a `def`, and `binder` is the statement or the `:=` that holds it. */
typedef void Visitor(Resolver *resolver, Node *name, Node *binder);

typedef struct {
    Resolver *resolver;
    Visitor *visit;
} NameVisit;

static void visit_if_name(void *context, Node *target, Node *binder)
{
    const NameVisit *names = context;

    if (is_name_or_def(target))
        names->visit(names->resolver, target, binder);
}

/* Visits the names that a piece of code binds, but not those of the functions inside it. */
static void visit_bound(Resolver *resolver, Node *node, Visitor *visit)
{
    visit_targets(node, visit_if_name, &(NameVisit){resolver, visit});
}

/* `f = lambda ...` is a `def`, if nothing else binds the name. */
static void convert_lambda(Node *statement)
{
    if (!is_plain_assignment(statement) || statement->first->kind != NODE_LAMBDA)
        return;

    const Node *name = statement->last;
    node_replace(statement, statement->first);
    statement->kind = NODE_DEF;
    statement->symbol = name->symbol;
    statement->at = name->at;
}

bool names_builtin(const Node *call, const char *name)
{
    return call->kind == NODE_CALL && !call->symbol->variable &&
           !call->symbol->top_level_bindings && node_has_name(call, name);
}

static bool calls_register(const Node *node)
{
    for (const Node *child = node->first; child; child = child->next)
        if (calls_register(child))
            return true;
    return names_builtin(node, "register");
}

static bool holds_only_registers(const Node *node)
{
    if (node->kind == NODE_COMPREHENSION || node->kind == NODE_PAIR)
        return holds_only_registers(node->kind == NODE_PAIR ? node->last : node->first);
    if (node->kind != NODE_DISPLAY)
        return names_builtin(node, "register");
    for (const Node *element = node->first; element; element = element->next)
        if (!holds_only_registers(element))
            return false;
    return node->count > 0;
}

/* ---- The top level ---- */

static void count_binding(Resolver *resolver, Node *name, Node *binder)
{
    (void)resolver, (void)binder;
    name->symbol->top_level_bindings++;
}

static Variable *new_global(Resolver *resolver, Symbol *symbol, uint32_t at)
{
    Variable *variable = new_local(resolver, symbol, at);

    variable->scope = NULL;
    symbol->global = symbol->variable = variable;
    return variable;
}

static Variable *new_setting(Resolver *resolver, const char *name)
{
    Variable *variable = new_global(resolver, symbol_named(resolver->syntax, name), 0);

    variable->setting = true;
    variable->shared = strcmp(name, "n") != 0;
    return variable;
}

static void declare_helper(Resolver *resolver, Node *definition)
{
    Symbol *symbol = definition->symbol;

    if (symbol->global) {
        source_note(resolver->source, definition->at, "rename or remove one of them",
                    "`%.60s` is already defined", symbol->name);
        node_replace(definition, &(Node){.kind = NODE_PASS, .at = definition->at});
        return;
    }
    definition->variable = new_global(resolver, symbol, definition->at);
    definition->variable->function = scope_new(resolver->names, definition);
    if (definition->record)
        declare_fields(resolver, definition->scope);
}

static void refuse_setting(Resolver *resolver, const Node *name)
{
    source_note(
        resolver->source, name->at,
        node_has_name(name, "initial")
            ? "give each register its first value, as in register(0), and use another name here"
            : "the calls of register() set how many there are: remove this line, or use another "
              "name",
        "`%s` does not go with register()", name->symbol->name);
}

/* An array may be called `registers`, where a number of them could only be a mistake. */
static bool makes_array(const Node *binder)
{
    const Node *value = binder->first;

    return binder->kind == NODE_ASSIGN && value->kind != NODE_CONSTANT &&
           !(value->kind == NODE_NAME && node_has_name(value, "n")) &&
           !names_builtin(value, "param") && !names_builtin(value, "len") &&
           (value->kind != NODE_ARITHMETIC || calls_register(value));
}

static void declare_global(Resolver *resolver, Node *name, Node *binder)
{
    Symbol *symbol = name->symbol;

    if (symbol->global && symbol->global->function && symbol->global->function->node != name)
        source_note(resolver->source, name->at, "rename one of them",
                    "`%.60s` is both a function and a top-level variable", symbol->name);
    if (resolver->names->declares_registers && !symbol->global &&
        (node_has_name(name, "registers") || node_has_name(name, "initial"))) {
        if (node_has_name(name, "registers") && makes_array(binder))
            source_needs_format_3(resolver->source);
        else
            refuse_setting(resolver, name);
    }
    if (!symbol->global)
        variables_add(&resolver->names->globals, new_global(resolver, symbol, name->at));
    symbol->global->deleted |= binder->kind == NODE_DELETE;
}

/* Also X, Y = register(0), register(0). */
static bool gives_each_name_a_register(const Node *assignment)
{
    const Node *value = assignment->first;

    if (value->kind != NODE_DISPLAY || assignment->last->kind != NODE_DISPLAY)
        return names_builtin(value, "register");
    for (value = value->first; value; value = value->next)
        if (!names_builtin(value, "register"))
            return false;
    return !has_stars(assignment->last->first);
}

/* Only the variables that the first release had are shared. */
static void classify_global(Resolver *resolver, Node *name, Node *binder)
{
    Variable *variable = name->symbol->global;
    const Node *value = binder->first;

    (void)resolver;
    if (binder->kind != NODE_ASSIGN || variable->setting)
        return;
    if (is_plain_assignment(binder) && names_builtin(value, "param"))
        variable->setting = true;
    else if (!calls_register(value))
        variable->shared = true;
    else if (gives_each_name_a_register(binder))
        variable->registers = ONE_REGISTER;
    else if (is_plain_assignment(binder) && holds_only_registers(value))
        variable->registers = ONLY_REGISTERS;
}

static bool is_typing_name(const Node *node)
{
    node = place_root(node);
    return node->kind == NODE_NAME && node->symbol->module &&
           strcmp(node->symbol->module, "typing") == 0;
}

/* These hold for the whole file, wherever they stand. */
static void survey_statements(Resolver *resolver, Node *node)
{
    assert(node->kind != NODE_ASSIGN || node->first);

    const Builtin *callee = node->kind == NODE_ASSIGN && node->first->kind != NODE_NAME
                                ? builtin_meant(node->first)
                                : NULL;

    if (node->kind == NODE_IMPORT)
        declare_import(resolver, node);
    if (callee && strcmp(callee->name, "defaultdict") == 0)
        for (const Node *name = node->first->next; name; name = name->next)
            if (name->kind == NODE_NAME)
                name->symbol->defaultdict = true;
    if (node->kind == NODE_ASSIGN && node->first->kind == NODE_INDEX && is_typing_name(node->first))
        node_replace(node, &(Node){.kind = NODE_PASS, .at = node->at});
    convert_record(resolver, node);
    for (Node *child = node->first; child; child = child->next) {
        if (node->kind == NODE_GLOBAL)
            child->symbol->named_global = true;
        if (child->kind >= NODE_BLOCK)
            survey_statements(resolver, child);
    }
}

void declare_top_level(Resolver *resolver, Node *file)
{
    Names *names = resolver->names;

    for (const Node *statement = file->first; statement; statement = statement->next)
        if (statement->kind == NODE_IMPORT)
            declare_import(resolver, statement);
    symbol_named(resolver->syntax, HAS_CLASS)->imported = builtin_entry(INTERNAL_HAS_CLASS);
    symbol_named(resolver->syntax, LENGTH)->imported = builtin_entry(BUILTIN_LEN);
    survey_statements(resolver, file);
    visit_bound(resolver, file, count_binding);
    names->declares_registers = calls_register(file);
    names->me = new_setting(resolver, "me");
    names->n = new_setting(resolver, "n");
    if (!names->declares_registers) {
        names->registers = new_setting(resolver, "registers");
        names->initial = new_setting(resolver, "initial");
    }
    for (Node *statement = file->first; statement; statement = statement->next) {
        const Symbol *assigned = is_plain_assignment(statement) ? statement->last->symbol : NULL;
        if (assigned && assigned->top_level_bindings == 1 && !assigned->named_global)
            convert_lambda(statement);
        if (statement->kind == NODE_DEF)
            declare_helper(resolver, statement);
    }
    visit_bound(resolver, file, declare_global);
    for (Node *statement = file->first; statement; statement = statement->next)
        if (statement->kind == NODE_ASSIGN)
            visit_bound(resolver, statement, classify_global);
}

/* ---- Functions ---- */

static void declare_name(Resolver *resolver, Symbol *symbol, Variable *variable)
{
    symbol->declared_in = resolver->scope;
    bind_name(resolver, symbol, variable);
}

static void declare_parameters(Resolver *resolver, const Node *definition)
{
    bool defaults = false;

    for (Node *name = definition->first->next; name; name = name->next) {
        if (name->symbol->declared_in == resolver->scope)
            source_note(resolver->source, name->at, "rename one of them",
                        "two %s are called `%.60s`", definition->record ? "fields" : "parameters",
                        name->symbol->name);
        if (defaults && !name->first && name->passing <= PASS_BY_POSITION)
            source_note(resolver->source, name->at, "put the parameters with defaults last",
                        "a parameter without a default follows one with a default");
        defaults = name->first != NULL;
        name->variable->scope = resolver->scope;
        name->variable->bindings = 1;
        name->variable->always_set = true;
        declare_name(resolver, name->symbol, name->variable);
    }
}

/* A name that only `global` declared would be shared by every function that has a local like it. */
static void declare_outer_name(Resolver *resolver, const Node *name, bool global)
{
    Symbol *symbol = name->symbol;
    Variable *variable = global ? symbol->global : symbol->variable;
    Source *source = resolver->source;

    if (global ? variable && !variable->function : variable && variable->scope) {
        if (symbol->declared_in != resolver->scope)
            declare_name(resolver, symbol, variable);
    } else if (global && !symbol->doubtful) {
        source_note(
            source, name->at,
            source_hint(source, "give it a first value there: `%.60s = None`", symbol->name),
            "`%.60s` is not a variable of the top level", symbol->name);
    } else if (!symbol->doubtful) {
        source_note(source, name->at,
                    "assign it there first; for a top-level variable, write `global`",
                    "`%.60s` is not a variable of an enclosing function", symbol->name);
    }
}

static void declare_outer_names(Resolver *resolver, const Node *node)
{
    for (const Node *child = node->first; child; child = child->next) {
        if (node->kind == NODE_GLOBAL || node->kind == NODE_NONLOCAL)
            declare_outer_name(resolver, child, node->kind == NODE_GLOBAL);
        else if (child->kind >= NODE_BLOCK && child->kind != NODE_DEF)
            declare_outer_names(resolver, child);
    }
}

static void declare_local(Resolver *resolver, Node *name, Node *binder)
{
    Symbol *symbol = name->symbol;
    const Variable *outer = symbol->variable;

    if (outer && outer->registers == ONE_REGISTER &&
        (binder->kind == NODE_ASSIGN || binder->kind == NODE_AUGMENTED))
        source_note(resolver->source, name->at,
                    source_hint(resolver->source,
                                "write %.60s.write(x), or give this variable another name",
                                symbol->name),
                    "`%.60s` is a register, and an assignment does not write to it", symbol->name);
    if (symbol->declared_in != resolver->scope &&
        (!outer || !outer->shared || resolver->scope->node->python_scope ||
         name->kind == NODE_DEF)) {
        if (outer && !outer->function)
            note_extension(resolver);
        declare_name(resolver, symbol, new_local(resolver, symbol, name->at));
        variables_add(&resolver->scope->locals, symbol->variable);
    }
    assert(symbol->variable);
    if (symbol->variable->scope == resolver->scope)
        symbol->variable->bindings++;
    symbol->variable->deleted |= binder->kind == NODE_DELETE;
}

/* A name that one `def` binds, and nothing else, needs no value: calls of it are direct. */
static void declare_nested_functions(Resolver *resolver, const Node *node)
{
    for (Node *child = node->first; child; child = child->next) {
        const Node *name = is_plain_assignment(child) ? child->last
                           : child->kind == NODE_DEF  ? child
                                                      : NULL;
        Variable *variable = name ? name->symbol->variable : NULL;
        if (variable && variable->scope == resolver->scope && variable->bindings == 1) {
            convert_lambda(child);
            if (child->kind == NODE_DEF)
                variable->function = scope_new(resolver->names, child);
        }
        if (child->kind >= NODE_BLOCK && child->kind != NODE_DEF)
            declare_nested_functions(resolver, child);
    }
}

void declare_function(Resolver *resolver, Node *definition)
{
    declare_parameters(resolver, definition);
    declare_outer_names(resolver, definition->first);
    visit_bound(resolver, definition->first, declare_local);
    declare_nested_functions(resolver, definition->first);
}
