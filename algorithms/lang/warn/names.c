#include "algorithms/lang/warn/names.h"

#include "algorithms/lang/warn/tree.h"
#include "support/allocate.h"

#include <string.h>

enum { MEANING_BUCKETS = 1 << 12, AS_NAMED = ROLE_GLOBAL };

typedef struct Meaning {
    struct Meaning *next;
    const Node *node;
    uint32_t role, variable;
} Meaning;

/* The variables that a name stands for where the walk is now, and at the top level; or 0. */
typedef struct Binding {
    struct Binding *next;
    const Symbol *symbol;
    uint32_t local, global;
} Binding;

typedef struct Hidden {
    struct Hidden *next;
    Symbol *symbol;
    uint32_t variable;
} Hidden;

typedef struct {
    Names *names;
    const Node *node;     /* a function or a comprehension; NULL for the top level */
    const Node *function; /* the innermost */
    Hidden *hidden;       /* what its names meant before */
    bool nested;          /* declaring inside a top-level statement for which needs_global holds */
} Scope;

static Meaning **bucket_of(const Names *names, const Node *node)
{
    return &names->meanings[(uintptr_t)node / sizeof *node % MEANING_BUCKETS];
}

static Binding *binding_of(Names *names, const Symbol *symbol)
{
    Binding **bucket = &names->bindings[(uintptr_t)symbol / 16 % MEANING_BUCKETS], *found = *bucket;

    while (found && found->symbol != symbol)
        found = found->next;
    if (!found) {
        found = ARENA_NEW(names->findings->arena, Binding, 1);
        *found = (Binding){.next = *bucket, .symbol = symbol};
        *bucket = found;
    }
    return found;
}

static uint32_t find_meaning(const Names *names, const Node *node, uint32_t role)
{
    for (const Meaning *meaning = *bucket_of(names, node); meaning; meaning = meaning->next)
        if (meaning->node == node && meaning->role == role)
            return meaning->variable;
    return 0;
}

static void add_meaning(Names *names, const Node *node, uint32_t role, uint32_t variable)
{
    Meaning **bucket = bucket_of(names, node),
            *meaning = ARENA_NEW(names->findings->arena, Meaning, 1);

    *meaning = (Meaning){*bucket, node, role, variable};
    *bucket = meaning;
}

static uint32_t add_variable(Names *names, Variable variable)
{
    RESERVE(names->variables, names->capacity, names->count + 1);
    names->variables[names->count] = ARENA_NEW(names->findings->arena, Variable, 1);
    *names->variables[names->count] = variable;
    return (uint32_t)names->count++;
}

uint32_t names_find(const Names *names, const Node *node)
{
    return find_meaning(names, node, AS_NAMED);
}

uint32_t names_hidden(Names *names, const Node *node, Role role)
{
    uint32_t variable = find_meaning(names, node, role);

    if (!variable) {
        variable = add_variable(names, (Variable){.name = "", .role = role, .node = node});
        add_meaning(names, node, role, variable);
    }
    return variable;
}

const char *names_library(const Names *names, const Node *node)
{
    if (node->kind == NODE_METHOD || node->kind == NODE_ATTRIBUTE) {
        const Node *receiver = node->first;
        while (receiver->kind == NODE_ATTRIBUTE)
            receiver = receiver->first;
        if (receiver->kind != NODE_NAME)
            return NULL;
        return names_library(names, receiver) ? node->symbol->name : NULL;
    }
    if (node->kind != NODE_CALL && node->kind != NODE_NAME)
        return NULL;

    uint32_t variable = names_find(names, node);
    return variable ? names->variables[variable]->imported : node->symbol->name;
}

const Builtin *names_builtin_entry(const Names *names, const Node *node)
{
    const char *name = names_library(names, node);
    const Builtin *function = name ? builtin_function(name) : NULL;

    return function || !name ? function : builtin_find(builtin_methods, name);
}

static void show(Scope *scope, Symbol *symbol, uint32_t variable)
{
    Hidden *hidden = ARENA_NEW(scope->names->findings->arena, Hidden, 1);

    *hidden = (Hidden){scope->hidden, symbol, binding_of(scope->names, symbol)->local};
    scope->hidden = hidden;
    binding_of(scope->names, symbol)->local = variable;
}

static bool shows(const Scope *scope, const Symbol *symbol)
{
    if (!scope->node)
        return binding_of(scope->names, symbol)->global != 0;
    for (const Hidden *hidden = scope->hidden; hidden; hidden = hidden->next)
        if (hidden->symbol == symbol)
            return true;
    return false;
}

static void leave(Scope *scope)
{
    for (const Hidden *hidden = scope->hidden; hidden; hidden = hidden->next)
        binding_of(scope->names, hidden->symbol)->local = hidden->variable;
}

static Variable *declare(Scope *scope, Symbol *symbol, const Node *node, Role role)
{
    static const char *const predefined[] = {"n", "me", "registers", "initial"};
    uint32_t variable = 0;

    for (uint32_t i = 0; !scope->node && i < COUNT_OF(predefined); i++)
        if (strcmp(symbol->name, predefined[i]) == 0)
            variable = VARIABLE_N + i;
    if (!variable)
        variable = add_variable(scope->names, (Variable){0});
    *scope->names->variables[variable] = (Variable){.name = symbol->name,
                                                    .role = scope->node ? role : ROLE_GLOBAL,
                                                    .node = node,
                                                    .scope = scope->node};
    show(scope, symbol, variable);
    if (!scope->node)
        binding_of(scope->names, symbol)->global = variable;
    return scope->names->variables[variable];
}

static void declare_target(void *context, const Node *target)
{
    Scope *scope = context;
    Findings *findings = scope->names->findings;
    Symbol *symbol = target->symbol;

    if (target->kind != NODE_NAME)
        return;

    Variable *seen = scope->names->variables[binding_of(scope->names, symbol)->local];
    if (shows(scope, symbol)) {
        seen->definition = NULL;
    } else if (seen->assigned_everywhere && scope->node == scope->function &&
               !(scope->node && scope->node->python_scope)) {
        show(scope, symbol, binding_of(scope->names, symbol)->local);
        warn_at(findings, target->at,
                findings_phrase(
                    findings,
                    "begin the function with `global %s`; or, if a local variable is meant, "
                    "give it another name",
                    symbol->name),
                "this changes the top-level `%s`; without `global`, Python would make it a local "
                "variable of the function",
                symbol->name);
    } else {
        seen = declare(scope, symbol, target, ROLE_LOCAL);
    }
    seen->assigned_everywhere |= !scope->node && !scope->nested;
}

static void declare_imports(Scope *scope, const Node *import)
{
    for (const Node *name = import->first; name; name = name->next) {
        Variable *variable =
            declare(scope, name->keyword ? name->keyword : name->symbol, name, ROLE_LOCAL);
        variable->imported = name->symbol->name;
    }
}

static bool declares(const Node *node, const void *unused)
{
    (void)unused;
    return node->kind == NODE_CALL &&
           (node_has_name(node, "register") || node_has_name(node, "param"));
}

/* Whether the top-level variables that it assigns follow Python's rule for `global`. */
static bool needs_global(Arena *arena, const Node *node)
{
    return node->kind == NODE_IF || node->kind == NODE_WHILE || node->kind == NODE_FOR ||
           node->kind == NODE_WALRUS ||
           (node->kind == NODE_ASSIGN && tree_has(arena, node->first, declares, NULL));
}

/* Declares what the code assigns, but not what its nested functions do. */
static void declare_assigned(Scope *scope, const Node *node)
{
    bool nested = scope->nested;

    if (node->kind == NODE_DEF || node->kind == NODE_CLASS) {
        if (shows(scope, node->symbol))
            scope->names->variables[binding_of(scope->names, node->symbol)->local]->definition =
                NULL;
        else
            declare(scope, node->symbol, node, ROLE_LOCAL)->definition = node;
    } else if (node->kind == NODE_IMPORT) {
        declare_imports(scope, node);
    } else if (node->kind == NODE_GLOBAL || node->kind == NODE_NONLOCAL) {
        for (const Node *name = node->first; name; name = name->next) {
            const Binding *binding = binding_of(scope->names, name->symbol);
            show(scope, name->symbol, node->kind == NODE_GLOBAL ? binding->global : binding->local);
        }
    } else if (node->kind != NODE_LAMBDA) {
        scope->nested |= !scope->node && needs_global(scope->names->findings->arena, node);
        if (node->kind != NODE_FOR_CLAUSE)
            tree_visit_targets(node, declare_target, scope);
        for (const Node *child = node->first; child; child = child->next)
            declare_assigned(scope, child);
    }
    scope->nested = nested;
}

static void resolve(Scope *scope, const Node *node);

static Variable *resolve_name(Scope *scope, const Node *node)
{
    const char *name = node->symbol->name;
    const Binding *binding = binding_of(scope->names, node->symbol);

    if (!binding->local && word_is_among(name, " n me registers initial ")) {
        Scope top = {.names = scope->names};
        declare(&top, node->symbol, NULL, ROLE_GLOBAL);
    }

    Variable *variable = scope->names->variables[binding->local];
    if (binding->local)
        add_meaning(scope->names, node, AS_NAMED, binding->local);
    variable->captured |= variable->scope && variable->scope != scope->function &&
                          variable->scope->kind != NODE_COMPREHENSION;
    return variable;
}

static void resolve_target(void *context, const Node *target)
{
    if (target->kind == NODE_NAME)
        resolve_name(context, target);
    else
        resolve(context, target);
}

static void resolve_function(Scope *outer, const Node *function)
{
    Scope scope = {.names = outer->names, .node = function, .function = function};

    for (const Node *parameter = function->first->next; parameter; parameter = parameter->next)
        if (parameter->first)
            resolve(outer, parameter->first);
    for (const Node *parameter = function->first->next; parameter; parameter = parameter->next) {
        declare(&scope, parameter->symbol, parameter, ROLE_PARAMETER);
        resolve_name(&scope, parameter);
    }
    declare_assigned(&scope, function->first);
    resolve(&scope, function->first);
    leave(&scope);
}

typedef struct {
    Scope *scope;
    const Node *comprehension, *clause;
} LaterClause;

/* In Python, a comprehension's variable hides the name in all of it but the first sequence. */
static void check_earlier_uses(void *context, const Node *target)
{
    const LaterClause *later = context;
    Findings *findings = later->scope->names->findings;
    const Node *first = later->comprehension->first->next;

    if (target->kind != NODE_NAME || shows(later->scope, target->symbol))
        return;
    for (const Node *clause = first->next; clause && clause != later->clause->next;
         clause = clause->next)
        if (clause->last->kind != NODE_COMPREHENSION &&
            tree_mentions(findings->arena, clause->last, target->symbol))
            warn_at(findings, target->at, "give the comprehension's variable another name",
                    "the comprehension uses `%s` before this `for` sets it: here that is the outer "
                    "`%s`, but in Python it is this one, which has no value yet",
                    target->symbol->name, target->symbol->name);
}

static void resolve_comprehension(Scope *outer, const Node *node)
{
    Scope scope = {.names = outer->names, .node = node, .function = outer->function};

    for (const Node *clause = node->first->next; clause; clause = clause->next) {
        resolve(&scope, clause->last);
        if (clause != node->first->next)
            tree_visit_targets(clause, check_earlier_uses, &(LaterClause){&scope, node, clause});
        tree_visit_targets(clause, declare_target, &scope);
        tree_visit_targets(clause, resolve_target, &scope);
    }
    resolve(&scope, node->first);
    leave(&scope);
}

static void resolve(Scope *scope, const Node *node)
{
    NodeKind kind = node->kind;

    if (kind == NODE_NAME || kind == NODE_CALL)
        resolve_name(scope, node)->read = true;
    if (kind == NODE_DEF || kind == NODE_CLASS)
        resolve_name(scope, node);
    if (kind == NODE_DEF || kind == NODE_LAMBDA) {
        resolve_function(scope, node);
    } else if (kind == NODE_COMPREHENSION) {
        resolve_comprehension(scope, node);
    } else if (kind == NODE_ASSIGN || kind == NODE_WALRUS) {
        resolve(scope, node->first);
        tree_visit_targets(node, resolve_target, scope);
    } else if (kind == NODE_CLASS) {
        for (const Node *field = node->first; field; field = field->next)
            if (field->first)
                resolve(scope, field->first);
    } else if (kind != NODE_IMPORT && kind != NODE_GLOBAL && kind != NODE_NONLOCAL) {
        for (const Node *child = node->first; child; child = child->next)
            resolve(scope, child);
    }
    if (kind == NODE_ASSIGN && node->last->kind == NODE_NAME) {
        const char *callee = names_library(scope->names, node->first);
        if (callee && strcmp(callee, "defaultdict") == 0)
            scope->names->variables[binding_of(scope->names, node->last->symbol)->local]
                ->defaultdict = true;
    }
}

void names_resolve(Names *names, const Node *file)
{
    Scope top = {.names = names};

    names->meanings = ARENA_NEW(names->findings->arena, Meaning *, MEANING_BUCKETS);
    names->bindings = ARENA_NEW(names->findings->arena, Binding *, MEANING_BUCKETS);
    while (names->count <= VARIABLE_INITIAL)
        add_variable(names, (Variable){.name = ""});
    declare_assigned(&top, file);
    resolve(&top, file);
}

void names_free(Names *names)
{
    release(names->variables);
}
