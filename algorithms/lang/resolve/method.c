/* Calls of the methods of records and Enums.
 *
 * A call tests its receiver against each class that has such a method, and then falls back on the
 * built-in. Values are immutable, so a method that changes its object returns the new one beside
 * its result, and the call stores that where the receiver came from. aliases.c sees to it that
 * nobody could tell. */
#include "algorithms/lang/resolve/method.h"

#include "algorithms/lang/parse/uses.h"

#include <assert.h>

static Node *definition_of(const Node *entry)
{
    return entry->symbol->definition;
}

/* ---- Which methods change their object ---- */

bool may_change_object(const Node *call)
{
    const Node *methods =
        call->kind == NODE_METHOD || is_field(call) ? call->symbol->methods : NULL;

    for (const Node *entry = methods ? methods->first : NULL; entry; entry = entry->next)
        if (definition_of(entry)->changes_self &&
            is_field(call) == (definition_of(entry)->decorator == DECORATOR_PROPERTY))
            return true;
    return false;
}

static bool lies_in(const Node *place, const Symbol *variable)
{
    assert(place);

    const Node *root = place_root(place->kind == NODE_SLICE ? place->first : place);

    return root->kind == NODE_NAME && root->symbol == variable;
}

static void clear_if_changed(void *context, Node *target, Node *binder)
{
    const Symbol **self = context;

    (void)binder;
    if (target->kind != NODE_DEF && lies_in(target, *self))
        *self = NULL;
}

static bool changes(Node *node, const Symbol *self)
{
    const Symbol *unchanged = self;

    if (is_function(node))
        visit_targets(node->first, clear_if_changed, (void *)&unchanged);
    for (Node *child = node->first; child; child = child->next)
        if (changes(child, self))
            return true;
    if (node->kind == NODE_CALL && node_has_name(node, "next") && node->first)
        return lies_in(node->first, self);
    if (node->kind != NODE_METHOD || !lies_in(node->first, self))
        return !unchanged;

    const Builtin *builtin = builtin_find(builtin_methods, node->symbol->name);
    return may_change_object(node) ||
           (builtin && (builtin->rebinds || builtin_is(builtin, METHOD_POPLEFT)));
}

static void return_pairs(Syntax *syntax, Node *node, Symbol *self)
{
    for (Node *child = node->first; child; child = child->next)
        if (child->kind >= NODE_BLOCK && child->kind != NODE_DEF)
            return_pairs(syntax, child, self);
    if (node->kind != NODE_RETURN)
        return;

    Node *pair = node_wrap(syntax, NODE_DISPLAY,
                           node->first ? node_take_first(node)
                                       : node_constant(syntax, VALUE_NONE, node->at));
    pair->type = TYPE_LIST;
    node_add(node, node_add(pair, node_name(syntax, self, node->at)));
}

bool is_hoisted_method(const Node *statement)
{
    const Node *methods =
        statement->kind == NODE_DEF && statement->member ? statement->member->methods : NULL;

    for (const Node *entry = methods ? methods->first : NULL; entry; entry = entry->next)
        if (definition_of(entry) == statement)
            return statement->decorator != DECORATOR_STATIC;
    return false;
}

void prepare_methods(Resolver *resolver, Node *file)
{
    for (bool again = true; again;) {
        again = false;
        source_poll(resolver->source);
        for (Node *method = file->first; method; method = method->next) {
            if (is_hoisted_method(method) && !method->changes_self) {
                method->changes_self = changes(method, method->first->next->symbol);
                again |= method->changes_self;
            }
        }
    }
    refuse_aliases(resolver, file);
    for (Node *method = file->first; method; method = method->next) {
        if (method->kind != NODE_DEF || !method->changes_self)
            continue;
        node_add(method->first, syntax_node(resolver->syntax, NODE_RETURN, method->at));
        return_pairs(resolver->syntax, method->first, method->first->next->symbol);
    }
}

/* ---- Calls ---- */

static Node *new_call(Resolver *resolver, NodeKind kind, BuiltinId id, Node *first)
{
    Node *call = node_wrap(resolver->syntax, kind, first);

    call->builtin = builtin_entry(id);
    call->symbol = symbol_named(resolver->syntax, call->builtin->name);
    call->generated = true;
    return call;
}

static Node *element(Resolver *resolver, const Node *pair, int64_t position)
{
    Syntax *syntax = resolver->syntax;

    return node_add(node_wrap(syntax, NODE_INDEX, node_copy(syntax, pair)),
                    node_constant(syntax, value_small(position), pair->at));
}

/* The use, as a call of this class's method. */
static Node *call_of(Resolver *resolver, const Node *use, const Node *entry)
{
    Syntax *syntax = resolver->syntax;
    Node *call = node_copy(syntax, use);

    call->kind = NODE_CALL;
    call->keyword = NULL;
    call->symbol = entry->symbol;
    if (definition_of(entry)->decorator == DECORATOR_STATIC)
        node_take_first(call);
    if (!definition_of(entry)->changes_self)
        return call;
    if (use->member) {
        Node *failure = node_name(syntax, (Symbol *)use->member, use->at);
        failure->kind = NODE_CALL;
        return failure;
    }

    Node *sequence = syntax_node(syntax, NODE_SEQUENCE, use->at);
    evaluate_before(resolver, sequence, call);
    if (place_root(use->first)->kind == NODE_NAME)
        node_add(sequence, node_add(new_call(resolver, NODE_METHOD, INTERNAL_BECOME,
                                             node_copy(syntax, use->first)),
                                    element(resolver, call, 1)));
    return node_add(sequence, element(resolver, call, 0));
}

static Node *test_of(Resolver *resolver, const Node *use, const Node *entry)
{
    Syntax *syntax = resolver->syntax;
    Node *receiver = node_copy(syntax, use->first), *instances = node_copy(syntax, entry->first);

    if (instances->kind == NODE_DISPLAY) {
        instances->joiner = OPERATOR_IN;
        instances->joiner_at = use->at;
        return node_add(node_wrap(syntax, NODE_COMPARISON, receiver), instances);
    }

    const Variable *record = instances->symbol->global;
    Value label =
        record && record->function ? label_of_record(resolver, record->function) : VALUE_NONE;
    return node_add(new_call(resolver, NODE_CALL, INTERNAL_HAS_CLASS, receiver),
                    node_constant(syntax, label, use->at));
}

static bool fits(const Node *use, const Node *entry)
{
    const Node *method = definition_of(entry);
    bool takes_self = method->decorator != DECORATOR_STATIC;

    if (is_field(use) != (method->decorator == DECORATOR_PROPERTY))
        return false;
    return method->count > MAX_VARIABLES || has_stars(use->first) ||
           arguments_fit(method, takes_self ? use->first : use->first->next);
}

bool has_other_meaning(Resolver *resolver, const Node *use)
{
    char template[80] = ".";

    if (is_field(use))
        return use->kind == NODE_OWNER || use->symbol->fields;

    const Builtin *builtin = builtin_find(builtin_methods, use->symbol->name);
    if (!builtin)
        return false;
    strncat(template, builtin->name, sizeof template - 2);
    return builtin_accepts(builtin, use->first) || template_fits(resolver, template, use->first) ||
           builtin_has(builtin, NO_TEMPLATE);
}

/* The method of the class that `self` belongs to. */
static const Node *own_method(const Resolver *resolver, const Node *use)
{
    const Node *method = resolver->scope->node;

    if (!method || !is_hoisted_method(method) || use->first->kind != NODE_NAME ||
        use->first->symbol != method->first->next->symbol)
        return NULL;

    size_t class_name = strcspn(method->symbol->name, ".") + 1;
    for (const Node *entry = use->symbol->methods->first; entry; entry = entry->next)
        if (strncmp(entry->symbol->name, method->symbol->name, class_name) == 0 && fits(use, entry))
            return entry;
    return NULL;
}

static bool is_no_instance(const Node *receiver)
{
    const Node *root = receiver;

    while (root->kind == NODE_INDEX)
        root = root->first;
    return is_module(receiver) || (root->kind == NODE_NAME && builtin_meant(root)) ||
           (root->kind == NODE_NAME && root->symbol->variable &&
            root->symbol->variable->registers != NOT_KNOWN);
}

/* The other meaning, or else the last class, is taken without a test. */
static Node *choose_method(Resolver *resolver, Node *use, bool other)
{
    Syntax *syntax = resolver->syntax;
    Node *choice = NULL;

    if (other) {
        choice = node_copy(syntax, use);
        choice->keyword = NULL;
        choice->dispatched = true;

        /* It may be a statement, where a method of a class could give a value. */
        choice->generated = true;
    }
    for (const Node *entry = use->symbol->methods->first; entry; entry = entry->next) {
        if (!fits(use, entry))
            continue;

        Node *call = call_of(resolver, use, entry);
        if (choice)
            call = node_add(
                node_add(node_wrap(syntax, NODE_CONDITIONAL, test_of(resolver, use, entry)), call),
                choice);
        choice = call;
    }
    return choice;
}

bool rewrite_method(Resolver *resolver, Node *use)
{
    if (!use->symbol->methods || !use->first || use->builtin || use->dispatched ||
        is_no_instance(use->first))
        return false;

    const Node *only = own_method(resolver, use), *last = NULL;
    bool other = has_other_meaning(resolver, use);
    size_t count = 0;
    for (const Node *entry = use->symbol->methods->first; entry; entry = entry->next)
        if (fits(use, entry) && ++count)
            last = entry;
    if (count == 0 && (other || is_field(use)))
        return false;

    /* With arguments that fit nothing, the call of any method gives the error. */
    if (!only && count + other <= 1)
        only = last ? last : use->symbol->methods->first;

    /* The arguments may change the receiver, which is read after them. */
    Node *sequence = syntax_node(resolver->syntax, NODE_SEQUENCE, use->at);
    if (is_field(use) && use->first->kind != NODE_NAME)
        evaluate_before(resolver, sequence, use->first);
    else
        evaluate_receiver_before(resolver, sequence, use->first);
    for (Node *argument = use->first->next; argument; argument = argument->next)
        if (argument->kind == NODE_LAMBDA ? !only : argument->kind != NODE_NAME || argument->next)
            evaluate_before(resolver, sequence, is_starred(argument) ? argument->first : argument);
    node_add(sequence, only ? call_of(resolver, use, only) : choose_method(resolver, use, other));
    node_replace(use, sequence->count == 1 ? sequence->first : sequence);
    return true;
}
