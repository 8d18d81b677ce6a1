/* A change to an object rebinds one variable. In Python every other name for that object would see
 * it too. So each variable and field on the way to a changed object must be its only holder: it is
 * given only new objects, and is not copied to another. */
#include "algorithms/lang/parse/class.h"
#include "algorithms/lang/parse/uses.h"
#include "algorithms/lang/resolve/method.h"

/* How far a new object is followed back through the functions that return it. */
enum { MOST_CALLS = 3 };

typedef struct {
    Resolver *resolver;
    Node *file;
    Node *function;     /* the outermost one around the change, or NULL */
    const Node *change; /* the call or the target */

    const Node *holder; /* the name or the field that is being looked at */
    uint32_t indexes;   /* that follow it on the way to the object */
    bool local;
    int calls;         /* through which the object has been followed as an argument */
    const Node *loop;  /* the outermost one around the walk */
    const Node *alias; /* where the object gets a second name, once that is found */
} AliasSearch;

static bool is_among(const Node *node, const char *const *names)
{
    while (*names && !node_has_name(node, *names))
        names++;
    return *names != NULL;
}

static bool contains(const Node *node, const Node *part)
{
    for (const Node *child = node->first; child; child = child->next)
        if (contains(child, part))
            return true;
    return node == part;
}

/* ---- New objects ---- */

static bool is_new(const Node *value, Node *function, int calls);

typedef struct {
    const Symbol *variable;
    int calls;
    bool all_new;
} Bindings;

static void check_binding(void *context, Node *target, Node *binder)
{
    Bindings *bindings = context;

    if (target->kind == NODE_NAME && target->symbol == bindings->variable)
        bindings->all_new &=
            is_plain_assignment(binder) && is_new(binder->first, NULL, bindings->calls);
}

static bool is_own_variable(Node *function, const Symbol *variable, int calls)
{
    Bindings bindings = {variable, calls, function && function_binds(function, variable)};

    for (const Node *name = function ? function->first->next : NULL; name; name = name->next)
        bindings.all_new &= name->symbol != variable;
    if (bindings.all_new)
        visit_targets(function->first, check_binding, &bindings);
    return bindings.all_new;
}

static bool returns_new(const Node *node, Node *function, int calls)
{
    for (const Node *child = node->first; child; child = child->next)
        if (child->kind >= NODE_BLOCK && child->kind != NODE_DEF &&
            !returns_new(child, function, calls))
            return false;
    return node->kind != NODE_RETURN || !node->first || is_new(node->first, function, calls);
}

static bool gives_new(Node *function, int calls)
{
    bool constructor = function->member && strcmp(function->member->name, "__init__") == 0;

    return constructor || (calls < MOST_CALLS && returns_new(function->first, function, calls + 1));
}

/* What a register holds is a copy. */
static bool is_new_from_call(const Node *call, int calls)
{
    static const char *const copiers[] = {"read",     "snapshot", "deepcopy", "copy", "replace",
                                          "_replace", "pop",      "popleft",  NULL};
    static const char *const empty[] = {"list", "dict", "deque", NULL};
    const Node *methods = call->kind == NODE_METHOD ? call->symbol->methods : NULL;

    if (call->kind == NODE_CALL && call->symbol->definition)
        return gives_new(call->symbol->definition, calls);
    for (const Node *entry = methods ? methods->first : NULL; entry; entry = entry->next)
        if (!gives_new(entry->symbol->definition, calls))
            return false;
    return methods || call->symbol->record || is_among(call, copiers) ||
           (is_among(call, empty) && !call->first);
}

static bool is_new(const Node *value, Node *function, int calls)
{
    switch (value->kind) {
    case NODE_CONSTANT:
        return true;
    case NODE_NAME:
        return is_own_variable(function, value->symbol, calls);
    case NODE_CALL:
    case NODE_METHOD:
        return is_new_from_call(value, calls);
    case NODE_COMPREHENSION:
        return is_new(value->first, NULL, calls);
    case NODE_PAIR:
        return is_new(value->last, NULL, calls);
    case NODE_CONDITIONAL:
        return is_new(value->first->next, NULL, calls) && is_new(value->last, NULL, calls);
    case NODE_ARITHMETIC: /* [None] * n */
        return value->first->kind == NODE_DISPLAY && value->first->count == 1 &&
               value->first->first->kind == NODE_CONSTANT &&
               value->last->joiner == OPERATOR_MULTIPLY;
    case NODE_DISPLAY:
        for (const Node *element = value->first; element; element = element->next)
            if (!is_new(element, NULL, calls))
                return false;
        return true;
    default:
        return false;
    }
}

/* ---- One holder ---- */

/* The holder, or an element of it on the way to the object. */
static bool is_held(const AliasSearch *search, const Node *node)
{
    uint32_t indexes = 0;

    for (; node->kind == NODE_INDEX; node = node->first)
        indexes++;
    return indexes <= search->indexes && node->symbol == search->holder->symbol &&
           (is_field(search->holder) ? is_field(node) : node->kind == NODE_NAME);
}

static void note_alias(AliasSearch *search, const Node *node)
{
    if (!search->alias)
        search->alias = node;
}

static bool is_assigned_in(const AliasSearch *search, const Node *node)
{
    for (const Node *child = node->first; child; child = child->next)
        if (is_assigned_in(search, child))
            return true;
    return is_plain_assignment(node) && is_held(search, node->last);
}

/* A local variable may be handed on after its last change. */
static void check_kept(AliasSearch *search, const Node *value)
{
    const Node *loop = search->loop;

    if (value->kind == NODE_CONDITIONAL || value->kind == NODE_OR || value->kind == NODE_AND)
        for (const Node *part = value->first; part; part = part->next)
            check_kept(search, part);
    if (search->alias || !is_held(search, value))
        return;
    source_poll(search->resolver->source);
    if (!search->local || value->at < search->change->at ||
        (loop && contains(loop, search->change) && !is_assigned_in(search, loop)))
        note_alias(search, value);
}

static void check_given(AliasSearch *search, const Node *target, const Node *value)
{
    bool parallel = value && value->kind == NODE_DISPLAY && value->count == target->count;

    if (target->kind == NODE_DISPLAY || target->kind == NODE_STAR) {
        value = parallel ? value->first : NULL;
        for (const Node *part = target->first; part; part = part->next) {
            check_given(search, part, value);
            value = value ? value->next : NULL;
        }
    } else if (search->calls == 0 && is_held(search, target) &&
               !(value && is_new(value, NULL, 0))) {
        note_alias(search, value ? value : target);
    }
}

static const Node *record_made_by(const Node *call)
{
    return call->kind == NODE_CALL ? call->symbol->record : NULL;
}

static void walk(AliasSearch *search, Node *node, bool in_step);

/* A function may keep the object that it is passed. A method's receiver is its first argument. */
static void check_passed(AliasSearch *search, const Node *call, Node *callee)
{
    const Node *argument = callee->decorator == DECORATOR_STATIC && call->kind == NODE_METHOD
                               ? call->first->next
                               : call->first;

    for (size_t position = 0; argument && !search->alias; argument = argument->next, position++) {
        const Node *parameter =
            is_held(search, argument) ? parameter_for(callee, argument, position).node : NULL;
        AliasSearch inner = {.resolver = search->resolver,
                             .change = search->change,
                             .holder = parameter,
                             .indexes = search->indexes,
                             .calls = search->calls + 1};

        if (!parameter || search->calls == MOST_CALLS)
            continue;
        source_poll(search->resolver->source);
        walk(&inner, callee->first, false);
        if (inner.alias)
            check_kept(search, argument);
    }
}

static void check_callees(AliasSearch *search, const Node *call)
{
    const Node *methods = call->kind == NODE_METHOD ? call->symbol->methods : NULL;

    if (call->kind == NODE_CALL && call->symbol->definition)
        check_passed(search, call, call->symbol->definition);
    for (const Node *entry = methods ? methods->first : NULL; entry; entry = entry->next)
        check_passed(search, call, entry->symbol->definition);
}

static void check_call(AliasSearch *search, const Node *call)
{
    static const char *const keepers[] = {"append",     "appendleft", "add",     "insert", "extend",
                                          "setdefault", "_replace",   "replace", NULL};
    const Node *record = record_made_by(call), *field = record ? record->first : NULL;
    const Node *callee = call->kind == NODE_CALL ? call->symbol->definition : NULL;
    bool keeps = record || is_among(call, keepers) ||
                 (callee && callee->member && !strcmp(callee->member->name, "__init__"));
    bool adds = call->kind == NODE_METHOD && search->calls == 0 && search->indexes > 0 &&
                is_held(search, call->first);

    for (const Node *argument = call->kind == NODE_METHOD ? call->first->next : call->first;
         argument && keeps; argument = argument->next) {
        const Symbol *name = argument->keyword ? argument->keyword : field ? field->symbol : NULL;
        bool given = is_field(search->holder) && name == search->holder->symbol;

        if (name || !node_has_name(call, "replace"))
            check_kept(search, argument);
        if ((given || (adds && !argument->next)) && !is_new(argument, NULL, 0) &&
            argument->kind != NODE_CONDITIONAL)
            note_alias(search, argument);
        field = field ? field->next : NULL;
    }
}

static void check_node(AliasSearch *search, const Node *node)
{
    if (node->kind == NODE_ASSIGN || node->kind == NODE_WALRUS) {
        check_kept(search, node->first);
        for (const Node *target = node->first->next; target; target = target->next)
            check_given(search, target, node->count == 2 ? node->first : NULL);
    } else if (node->kind == NODE_FOR || node->kind == NODE_FOR_CLAUSE) {
        check_given(search, node->first, NULL);
    } else if (node->kind == NODE_DISPLAY || node->kind == NODE_PAIR) {
        for (const Node *element = node->first; element; element = element->next)
            check_kept(search, element);
    } else if (node->kind == NODE_RETURN && node->first && !search->local) {
        check_kept(search, node->first);
    } else if (node->kind == NODE_CALL || node->kind == NODE_METHOD) {
        check_call(search, node);
        check_callees(search, node);
    }
}

static bool is_register_step(const Node *node)
{
    return (node->kind == NODE_METHOD && node_has_name(node, "write")) ||
           (node->kind == NODE_CALL && node_has_name(node, "update"));
}

static void walk(AliasSearch *search, Node *node, bool in_step)
{
    const Node *loop = search->loop;

    if (is_function(node) && !is_field(search->holder) &&
        function_binds(node, search->holder->symbol) && !contains(node, search->change))
        return;
    if (!loop && (node->kind == NODE_FOR || node->kind == NODE_WHILE))
        search->loop = node;
    if (!in_step)
        check_node(search, node);
    for (Node *child = node->first; child; child = child->next) {
        if (is_function(node) && child != node->first && is_held(search, child) &&
            !(is_hoisted_method(node) && child == node->first->next))
            note_alias(search, child);
        if (node->kind != NODE_ASSIGN || child == node->first)
            walk(search, child, in_step || is_register_step(node));
    }
    search->loop = loop;
}

static void mark_methods_used(AliasSearch *search, const Node *node, uint64_t mark)
{
    const Node *methods =
        node->kind == NODE_METHOD || is_field(node) ? node->symbol->methods : NULL;

    if (methods && place_root(node->first)->symbol != search->holder->symbol)
        methods = NULL;
    for (const Node *entry = methods ? methods->first : NULL; entry; entry = entry->next) {
        if (!(entry->symbol->reached_from & mark))
            mark_callees(search->resolver->syntax, entry->symbol->definition, mark);
        entry->symbol->reached_from |= mark;
    }
    for (const Node *child = node->first; child; child = child->next)
        mark_methods_used(search, child, mark);
}

/* A method works on a copy of its object, so it must not also reach it through a variable. */
static void check_reentry(AliasSearch *search)
{
    const uint64_t mark = (uint64_t)1 << 62;

    for (Node *statement = search->file->first; statement; statement = statement->next)
        if (statement->kind == NODE_DEF)
            statement->symbol->reached_from &= ~mark;
    mark_methods_used(search, search->file, mark);
    for (Node *statement = search->file->first; statement; statement = statement->next)
        if (statement->kind == NODE_DEF && (statement->symbol->reached_from & mark) &&
            node_mentions(statement, search->holder->symbol) &&
            !function_binds(statement, search->holder->symbol))
            note_alias(search, statement);
}

static bool is_local(Node *node, const Node *change, const Symbol *variable)
{
    for (Node *child = node->first; child; child = child->next)
        if (is_local(child, change, variable))
            return true;
    return is_function(node) && contains(node, change) && function_binds(node, variable);
}

static void find_alias(AliasSearch *search, const Node *place)
{
    for (search->indexes = 0; !search->alias; place = place->first) {
        if (place->kind == NODE_INDEX || (place->kind == NODE_METHOD && is_part_of_place(place))) {
            search->indexes++;
            continue;
        }
        if (is_field(place) && place->symbol->methods && !place->symbol->assignable) {
            search->alias = place; /* a property */
            return;
        }
        if (place->kind != NODE_NAME && !is_field(place)) {
            search->alias = is_new(place, NULL, 0) ? NULL : place;
            return;
        }
        source_poll(search->resolver->source);
        search->holder = place;
        search->local = place->kind == NODE_NAME && search->function &&
                        is_local(search->function, search->change, place->symbol);
        walk(search, search->local ? search->function : search->file, false);
        search->indexes = 0;
        if (place->kind == NODE_NAME && !search->local)
            check_reentry(search);
        if (place->kind == NODE_NAME)
            return;
    }
}

/* ---- The changes ---- */

/* A call that may be of a built-in is refused only if a run finds that it is not. */
static void defer_refusal(AliasSearch *search, Node *call, const char *reason)
{
    Resolver *resolver = search->resolver;
    Syntax *syntax = resolver->syntax;
    Value message = value_string(resolver->heap, reason, strlen(reason));
    Node *failure = node_wrap(syntax, NODE_ASSERT, node_constant(syntax, value_small(0), call->at));
    Symbol *name = symbol_named(syntax, source_hint(resolver->source, "change %u", call->at));
    Node *function = node_function(syntax, name, NULL, node_constant(syntax, VALUE_NONE, call->at));

    node_prepend(function->first, node_add(failure, node_constant(syntax, message, call->at)));
    node_prepend(search->file, function);
    call->member = name;
}

static void check_change(AliasSearch *search, Node *change)
{
    Source *source = search->resolver->source;

    search->change = change;
    search->alias = NULL;
    find_alias(search, change->first);
    if (!search->alias)
        return;

    const char *reason = source_hint(
        source,
        "this changes an object that may have a second name (line %u), which would not see it",
        source_line(source, search->alias->at));
    if (change->kind == NODE_METHOD && has_other_meaning(search->resolver, change))
        defer_refusal(search, change, reason);
    else
        source_note(source, change->at,
                    "change an object only through the variable that it was made for, as in "
                    "nodes[i].bump(); or make a new one, or a copy.deepcopy(), and assign that",
                    "%s", reason);
}

static void check_target(void *context, Node *target, Node *binder)
{
    (void)binder;
    if (is_field(target) && target->symbol->assignable)
        check_change(context, target);
}

static void check_changes(AliasSearch *search, Node *node)
{
    if (is_function(node))
        visit_targets(node->first, check_target, search);
    if (is_field(node) && may_change_object(node))
        source_note(search->resolver->source, node->at, "make it a method",
                    "a property cannot change its object");
    else if (may_change_object(node))
        check_change(search, node);
    for (Node *child = node->first; child; child = child->next)
        check_changes(search, child);
}

void refuse_aliases(Resolver *resolver, Node *file)
{
    AliasSearch search = {.resolver = resolver, .file = file};

    for (Node *statement = file->first; statement; statement = statement->next)
        if (statement->kind == NODE_CLASS)
            statement->symbol->record = statement;
    visit_targets(file, check_target, &search);
    for (Node *statement = file->first; statement; statement = statement->next) {
        search.function = statement->kind == NODE_DEF ? statement : NULL;
        check_changes(&search, statement);
    }
}
