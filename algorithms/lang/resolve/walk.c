/* The walk through statements and expressions, in the order in which they run. */
#include "algorithms/lang/resolve/method.h"

#include "support/allocate.h"

static void resolve_from(Resolver *resolver, Node *first)
{
    for (Node *node = first; node; node = node->next)
        resolve(resolver, node);
}

void resolve_items(Resolver *resolver, Node *first)
{
    for (Node *item = first; item; item = item->next)
        resolve(resolver, is_starred(item) ? item->first : item);
}

static void resolve_changed_name(Resolver *resolver, Node *name)
{
    Symbol *symbol = name->symbol;

    if (symbol->generated && !symbol->variable) {
        symbol->variable = new_local(resolver, symbol, name->at);
        symbol->variable->always_set = true;
    }
    if (!symbol->variable) {
        refuse_unknown(resolver, name);
    } else if (symbol->variable->function) {
        REFUSE(resolver, name, "use another name for the variable",
               "`%.60s` is a function, and cannot be changed here", symbol->name);
    } else {
        name->variable = symbol->variable;
        note_change(resolver, name->variable);
    }
}

void resolve_place(Resolver *resolver, Node *place)
{
    if (place->kind == NODE_NAME) {
        resolve_changed_name(resolver, place);
        return;
    }
    resolve_place(resolver, place->first);
    resolve_from(resolver, place->first->next);
}

static void check_register_element(Resolver *resolver, const Node *target)
{
    const Variable *variable = place_root(target)->variable;

    if (target->kind == NODE_INDEX && variable && variable->registers == ONLY_REGISTERS &&
        resolver->scope->node)
        source_note(resolver->source, place_root(target)->at,
                    source_hint(resolver->source,
                                "write %.60s[i].write(x) in place of %.60s[i] = x",
                                variable->symbol->name, variable->symbol->name),
                    "`%.60s` holds registers, and an assignment does not write to one",
                    variable->symbol->name);
}

static void resolve_target(Resolver *resolver, Node *target)
{
    if (target->kind == NODE_DISPLAY || target->kind == NODE_STAR) {
        for (Node *part = target->first; part; part = part->next)
            resolve_target(resolver, part);
        return;
    }
    if (target->kind == NODE_NAME && target->symbol->constant && target->symbol->member &&
        target->at != target->symbol->member->at)
        source_note(resolver->source, target->at, "use a top-level variable, or a field of `self`",
                    "a variable of a class cannot be assigned to");
    if (is_field(target) && target->symbol->assignable) {
        source_needs_format_3(resolver->source);
    } else if (is_field(target)) {
        REFUSE(resolver, target,
               source_hint(resolver->source,
                           "write x = x._replace(%.60s=...) for a namedtuple, and X.write(x) for a "
                           "register",
                           target->symbol->name),
               "a field cannot be assigned to");
        return;
    }
    if (target->kind == NODE_SLICE)
        note_extension(resolver);
    resolve_place(resolver, target);
    check_register_element(resolver, target);
}

/* A defaultdict gains each key that is read from it, so d[a][b] changes d. */
static void resolve_index(Resolver *resolver, Node *index)
{
    const Node *root = index;

    while (root->kind == NODE_INDEX)
        root = root->first;

    const Variable *variable = root->kind == NODE_NAME ? root->symbol->variable : NULL;
    index->inserts =
        variable && root->symbol->defaultdict && !variable->setting && !variable->function;
    if (index->inserts)
        resolve_place(resolver, index);
    else
        resolve_from(resolver, index->first);
}

/* Returns what `resolver->now.loop` goes back to afterwards. */
static uint32_t enter_loop(Resolver *resolver)
{
    uint32_t outer = resolver->now.loop;

    if (!outer)
        resolver->now.loop = ++resolver->now.time;
    return outer;
}

static void bind_target(Resolver *resolver, Node *target)
{
    if (target->kind == NODE_NAME) {
        bind_name(resolver, target->symbol, new_local(resolver, target->symbol, target->at));
        target->symbol->variable->always_set = true;
    } else if (target->kind == NODE_DISPLAY || target->kind == NODE_STAR) {
        for (Node *part = target->first; part; part = part->next)
            bind_target(resolver, part);
    } else {
        source_note(resolver->source, target->at, "use a plain name",
                    "a comprehension cannot assign to an element");
    }
}

static void resolve_comprehension(Resolver *resolver, Node *node)
{
    size_t bindings = resolver->binding_count;
    uint32_t outer = enter_loop(resolver);

    for (Node *clause = node->first->next; clause; clause = clause->next) {
        clause->last->use = clause->kind == NODE_FOR_CLAUSE ? USE_LOOPED : USE_VALUE;
        resolve(resolver, clause->last);
        if (clause->kind == NODE_FOR_CLAUSE) {
            bind_target(resolver, clause->first);
            resolve_target(resolver, clause->first);
        }
    }
    resolve(resolver, node->first);
    unbind_names(resolver, bindings);
    resolver->now.loop = outer;
}

static void resolve_loop(Resolver *resolver, Node *node)
{
    Node *rest = node->first;

    if (node->kind == NODE_FOR) {
        rest->next->use = USE_LOOPED;
        resolve(resolver, rest->next);
        rest = rest->next->next;
    }

    uint32_t outer = enter_loop(resolver);
    if (node->kind == NODE_FOR)
        resolve_target(resolver, node->first);
    resolve_from(resolver, rest);
    resolver->now.loop = outer;
}

/* A default is worked out where the function is defined, and kept in a variable there. */
static void resolve_defaults(Resolver *resolver, const Node *definition)
{
    bool top_level = definition->variable && !definition->variable->scope;

    if (definition->count - 1 > MAX_VARIABLES)
        refuse_variables(resolver->source, definition->last->at, false);
    for (Node *name = definition->first->next; name; name = name->next) {
        name->variable = new_local(resolver, name->symbol, name->at);
        if (!name->first)
            continue;
        resolve(resolver, name->first);

        Variable *fallback = name->variable->fallback = new_local(resolver, name->symbol, name->at);
        if (top_level)
            fallback->scope = NULL;
        add_capture(resolver, definition->scope, fallback, false);
    }
}

void resolve_function(Resolver *resolver, Node *definition)
{
    Scope *outer = resolver->scope;
    size_t bindings = resolver->binding_count;
    uint32_t loop = resolver->now.loop;

    if (!definition->scope)
        scope_new(resolver->names, definition);
    if (definition->record && !definition->variable)
        declare_fields(resolver, definition->scope);
    resolve_defaults(resolver, definition);
    resolver->scope = definition->scope;
    resolver->now.loop = 0;
    declare_function(resolver, definition);
    resolve(resolver, definition->first);
    if (is_hoisted_method(definition) && !definition->changes_self &&
        definition->first->next->variable->changes > 0)
        source_note(resolver->source, definition->at, "assign the new value to the field",
                    "this method changes its object in a way that is not supported");
    unbind_names(resolver, bindings);
    resolver->scope = outer;
    resolver->now.loop = loop;
}

/* Where other code binds the name too, a `def` assigns a function value. */
static void resolve_definition(Resolver *resolver, Node *definition)
{
    if (resolver->scope->node)
        note_extension(resolver);
    if (definition->scope) {
        resolve_function(resolver, definition);
        return;
    }

    Node *function = syntax_node(resolver->syntax, NODE_LAMBDA, definition->at);
    Node *name = syntax_node(resolver->syntax, NODE_NAME, definition->at);
    node_replace(function, definition);
    function->kind = NODE_LAMBDA;
    name->symbol = definition->symbol;
    node_replace(definition, node_add(node_wrap(resolver->syntax, NODE_ASSIGN, function), name));
    resolve(resolver, definition);
}

static void check_arithmetic(Resolver *resolver, const Node *node)
{
    bool repeats = false;
    const Node *declaration = NULL;

    for (const Node *operand = node->first; operand; operand = operand->next) {
        if (operand->joiner == OPERATOR_FRACTION && operand != node->first)
            source_note(resolver->source, operand->joiner_at,
                        "there are only integers: write `//`, or ceil(a / b) to round up",
                        "`/` is not supported here");
        repeats |= operand != node->first && operand->joiner == OPERATOR_MULTIPLY;
        if (operand->kind == NODE_DISPLAY && operand->first &&
            names_builtin(operand->first, "register"))
            declaration = operand->first;
    }
    if (repeats && declaration)
        source_note(resolver->source, declaration->at, "write [register(x) for _ in range(n)]",
                    "this declares one register, and `*` only repeats it");
}

static void resolve_format(Resolver *resolver, Node *node)
{
    resolve_from(resolver, node->first);
    if (node->use != USE_MESSAGE)
        REFUSE(resolver, node,
               "strings are labels: write a plain one, or a tuple such as (\"node\", i)",
               "an f-string can only be the message of an `assert`");
}

static void resolve_statement(Resolver *resolver, Node *node)
{
    switch (node->kind) {
    case NODE_ASSIGN:
        resolve(resolver, node->first);
        for (Node *target = node->first->next; target; target = target->next)
            resolve_target(resolver, target);
        break;
    case NODE_AUGMENTED:
        if (node->first->kind == NODE_SLICE)
            source_note(resolver->source, node->at, "write xs[i:j] = xs[i:j] + ys",
                        "a slice can only be assigned with `=`");
        resolve(resolver, node->last);
        resolve_target(resolver, node->first);
        break;
    case NODE_DELETE:
        for (Node *target = node->first; target; target = target->next) {
            if (target->kind == NODE_STAR || is_field(target))
                REFUSE(resolver, target, is_field(target) ? "assign None to it" : "remove the `*`",
                       "this cannot be deleted");
            else
                resolve_place(resolver, target);
        }
        break;
    case NODE_WHILE:
    case NODE_FOR:
        resolve_loop(resolver, node);
        break;
    case NODE_DEF:
        resolve_definition(resolver, node);
        break;
    case NODE_GLOBAL:
    case NODE_NONLOCAL:
    case NODE_IMPORT:
        break;
    default:
        if (node->kind == NODE_EXPRESSION)
            node->first->use = USE_DISCARDED;
        if (node->kind == NODE_ASSERT && node->count == 2)
            node->last->use = USE_MESSAGE;
        resolve_from(resolver, node->first);
    }
}

void resolve(Resolver *resolver, Node *node)
{
    if ((node->kind == NODE_METHOD || is_field(node)) && rewrite_method(resolver, node)) {
        resolve(resolver, node);
        return;
    }
    switch (node->kind) {
    case NODE_NAME:
        resolve_name(resolver, node);
        break;
    case NODE_CALL:
    case NODE_METHOD:
    case NODE_APPLY:
        resolve_call(resolver, node);
        break;
    case NODE_ATTRIBUTE:
        resolve_attribute(resolver, node);
        break;
    case NODE_INDEX:
        resolve_index(resolver, node);
        break;
    case NODE_LAMBDA:
        resolve_function(resolver, node);
        note_reference(resolver, node, true);
        break;
    case NODE_COMPREHENSION:
        resolve_comprehension(resolver, node);
        break;
    case NODE_WALRUS:
        resolve(resolver, node->first);
        resolve_place(resolver, node->last);
        break;
    case NODE_DISPLAY:
        resolve_items(resolver, node->first);
        break;
    case NODE_STAR:
        REFUSE(resolver, node, "put it in a list, a tuple or a call: [*xs]",
               "`*` cannot stand here");
        break;
    case NODE_FORMAT:
        resolve_format(resolver, node);
        break;
    case NODE_SEQUENCE:
        node->last->use = node->use;
        resolve_from(resolver, node->first);
        break;
    default:
        if (node->kind == NODE_ARITHMETIC)
            check_arithmetic(resolver, node);
        if (node->kind == NODE_COMPARISON && rewrite_comparison(resolver, node))
            resolve(resolver, node);
        else if (node->kind >= NODE_BLOCK)
            resolve_statement(resolver, node);
        else
            resolve_from(resolver, node->first);
    }
}
