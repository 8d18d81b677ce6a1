/* Replaces a call with the body of a template. templates.h says how they are written. */
#include "algorithms/lang/resolve/iterator_calls.h"
#include "algorithms/lang/resolve/resolver.h"
#include "algorithms/lang/resolve/templates.h"

#include <assert.h>
#include <stdio.h>

enum { MOST_PARAMETERS = 5 };

#define LAZY "lazy "

typedef struct {
    Resolver *resolver;
    const Node *template;
    Node *arguments[MOST_PARAMETERS]; /* for each parameter; NULL where its default applies */
    uint32_t number, at;
} Expansion;

/* No file can spell this name. */
static Symbol *made_up(Resolver *resolver, uint32_t number, const char *name)
{
    char spelling[48];

    (void)snprintf(spelling, sizeof spelling, "%u %s", number, name);

    Symbol *symbol = symbol_named(resolver->syntax, spelling);
    symbol->generated = true;
    return symbol;
}

void evaluate_before(Resolver *resolver, Node *sequence, Node *node)
{
    if (node->kind == NODE_CONSTANT)
        return;

    Node *value = syntax_node(resolver->syntax, node->kind, node->at);
    Node name = {
        .kind = NODE_NAME, .at = node->at, .symbol = made_up(resolver, ++resolver->expansions, "")};
    name.symbol->iterator = may_be_iterator(node);
    node_replace(value, node);
    node_replace(node, &name);
    node_add(sequence, node_add(node_wrap(resolver->syntax, NODE_WALRUS, value),
                                node_copy(resolver->syntax, &name)));
    sequence->last->generated = true;
}

/* A place stays one, and only its indexes are evaluated. */
void evaluate_receiver_before(Resolver *resolver, Node *sequence, Node *receiver)
{
    if (place_root(receiver)->kind != NODE_NAME) {
        evaluate_before(resolver, sequence, receiver);
    } else if (receiver->kind != NODE_NAME) {
        evaluate_receiver_before(resolver, sequence, receiver->first);
        for (Node *index = receiver->first->next; index; index = index->next)
            evaluate_before(resolver, sequence, index);
    }
}

static bool is_given_iterator(const Resolver *resolver, const Node *first_argument)
{
    for (const Node *argument = first_argument; argument; argument = argument->next)
        if (may_be_iterator(argument))
            return !resolver->source->reading.eager_iteration;
    return false;
}

static const Node *find_template(Resolver *resolver, const char *name, const Node *first_argument)
{
    if (!resolver->templates)
        resolver->templates = names_allocate(resolver->names, template_count * sizeof(Node *));
    for (size_t i = 0; i < template_count; i++) {
        bool is_lazy = strncmp(templates[i].name, LAZY, strlen(LAZY)) == 0;
        if (strcmp(templates[i].name + (is_lazy ? strlen(LAZY) : 0), name) != 0 ||
            (is_lazy && !is_given_iterator(resolver, first_argument)))
            continue;
        if (!resolver->templates[i])
            resolver->templates[i] =
                parse_template(resolver->syntax, templates[i].text, resolver->heap);
        if (arguments_fit(resolver->templates[i], first_argument))
            return resolver->templates[i];
    }
    return NULL;
}

bool template_fits(Resolver *resolver, const char *name, const Node *first_argument)
{
    return find_template(resolver, name, first_argument) != NULL;
}

static bool is_function_parameter(const Node *parameter)
{
    return node_has_name(parameter, "f") || node_has_name(parameter, "key") ||
           node_has_name(parameter, "func");
}

static bool needs_no_variable(const Node *parameter, const Node *argument)
{
    const Variable *variable = argument->kind == NODE_NAME ? argument->symbol->variable : NULL;

    if (is_function_parameter(parameter) && variable && variable->bindings > 1)
        return false; /* An iterator keeps the function that it was given. */
    if (is_function_parameter(parameter))
        return argument->kind == NODE_NAME || argument->kind == NODE_LAMBDA ||
               argument->kind == NODE_CONSTANT || is_constant_getter(argument);
    return argument->kind == NODE_CONSTANT;
}

static void add_to_rest(Expansion *expansion, Parameter parameter, Node *argument)
{
    Resolver *resolver = expansion->resolver;

    if (argument->keyword) {
        Node *key = syntax_node(resolver->syntax, NODE_CONSTANT, argument->at);
        key->value =
            value_string(resolver->heap, argument->keyword->name, strlen(argument->keyword->name));
        argument->keyword = NULL;
        argument = node_add(node_wrap(resolver->syntax, NODE_PAIR, key), argument);
    }
    node_add(expansion->arguments[parameter.index], argument);
}

/* Takes the call apart. Lists in `order` the parameters as their arguments are evaluated. */
static size_t take_arguments(Expansion *expansion, Node *call, Parameter *order)
{
    bool listed[MOST_PARAMETERS] = {0};
    size_t count = 0, index = 0;

    for (const Node *name = expansion->template->first->next; name; name = name->next, index++) {
        assert(index < MOST_PARAMETERS);
        if (name->passing >= PASS_REST) {
            expansion->arguments[index] =
                syntax_node(expansion->resolver->syntax, NODE_DISPLAY, call->at);
            expansion->arguments[index]->type = name->passing == PASS_REST ? TYPE_LIST : TYPE_DICT;
            expansion->arguments[index]->generated = true;
        }
    }
    for (size_t position = 0; call->first; position++) {
        Node *argument = node_take_first(call);
        Parameter parameter = parameter_for(expansion->template, argument, position);
        if (parameter.node->passing >= PASS_REST)
            add_to_rest(expansion, parameter, argument);
        else
            expansion->arguments[parameter.index] = argument;
        argument->keyword = NULL;
        if (!listed[parameter.index])
            order[count++] = parameter;
        listed[parameter.index] = true;
    }
    return count;
}

/* Evaluates the arguments once and from left to right, as a call would. */
static void evaluate_arguments(Expansion *expansion, const Parameter *order, size_t count,
                               Node *sequence)
{
    size_t with_effects = 0;

    for (size_t i = 0; i < count; i++)
        with_effects += !needs_no_variable(order[i].node, expansion->arguments[order[i].index]);
    for (size_t i = 0; i < count; i++) {
        const Node *parameter = order[i].node;
        Node *argument = expansion->arguments[order[i].index];
        if (needs_no_variable(parameter, argument) ||
            (node_has_name(parameter, "xs") && with_effects == 1))
            continue;
        if (node_has_name(parameter, "self"))
            evaluate_receiver_before(expansion->resolver, sequence, argument);
        else if (is_function_parameter(parameter) && argument->kind == NODE_ATTRIBUTE)
            evaluate_receiver_before(expansion->resolver, sequence, argument->first);
        else
            evaluate_before(expansion->resolver, sequence, argument);
    }
}

static Node *instantiate(Expansion *expansion, const Node *node);

/* What stands for a name of the template; NULL unless it is a parameter. */
static Node *substitute(Expansion *expansion, const Symbol *symbol)
{
    const Node *parameter = expansion->template->first->next;
    size_t index = 0;

    for (; parameter && parameter->symbol != symbol; parameter = parameter->next)
        index++;
    if (!parameter)
        return NULL;

    Node *argument = expansion->arguments[index];
    if (!argument)
        return instantiate(expansion, parameter->first);

    /* Only what is small can be used twice. */
    bool moved = node_has_name(parameter, "xs") || is_function_parameter(parameter);
    return moved ? argument : node_copy(expansion->resolver->syntax, argument);
}

static const Builtin *builtin_in_template(const Node *call)
{
    const char *name = call->symbol->name;
    const Builtin *builtin =
        call->kind == NODE_METHOD ? builtin_find(builtin_methods, name) : builtin_function(name);

    return builtin ? builtin : builtin_find(internal_functions, name);
}

static Node *instantiate(Expansion *expansion, const Node *node)
{
    bool named = node->kind == NODE_NAME || node->kind == NODE_CALL;
    Node *argument = named ? substitute(expansion, node->symbol) : NULL;
    Node *copy = syntax_node(expansion->resolver->syntax, node->kind, expansion->at);

    *copy = *node;
    copy->first = copy->last = copy->next = NULL;
    copy->count = 0;
    copy->at = copy->joiner_at = expansion->at;
    copy->generated = true;
    if (argument && node->kind == NODE_NAME) {
        node_replace(copy, argument);
        return copy;
    }
    if (argument) {
        copy->kind = NODE_APPLY;
        node_add(copy, argument);
    } else if (node->kind == NODE_NAME) {
        copy->symbol = made_up(expansion->resolver, expansion->number, node->symbol->name);
    } else if (node->kind == NODE_CALL && node_has_name(node, "seq")) {
        copy->kind = NODE_SEQUENCE;
    } else if (node->kind == NODE_CALL && node_has_name(node, "factory")) {
        copy = instantiate(expansion, node->first);
        copy->factory = true;
        return copy;
    } else if (node->kind == NODE_CALL && node_has_name(node, "partly")) {
        copy = instantiate(expansion, node->first);
        copy->partly_used = true;
        return copy;
    } else if (node->kind == NODE_IF_CLAUSE && node_has_name(node->first, "only_while")) {
        copy->round = true;
        return node_add(copy, instantiate(expansion, node->first->first));
    } else if (node->kind == NODE_CALL || node->kind == NODE_METHOD) {
        copy->builtin = builtin_in_template(node);
        assert(copy->builtin);
    }
    for (const Node *child = node->first; child; child = child->next)
        node_add(copy, instantiate(expansion, child));
    return copy;
}

bool expand_template(Resolver *resolver, const char *name, Node *call)
{
    Expansion expansion = {.resolver = resolver,
                           .template = find_template(resolver, name, call->first),
                           .at = call->at};
    Parameter order[MOST_PARAMETERS];

    if (!expansion.template)
        return false;
    expansion.number = ++resolver->expansions;
    if (expansion.number % 1024 == 0)
        source_poll(resolver->source);

    Node *sequence = syntax_node(resolver->syntax, NODE_SEQUENCE, call->at);
    evaluate_arguments(&expansion, order, take_arguments(&expansion, call, order), sequence);
    node_add(sequence, instantiate(&expansion, expansion.template->first->first->first));

    Node *value = sequence;
    while (value->kind == NODE_SEQUENCE)
        value = value->last;
    value->iterator |= call->iterator || builtin_has(call->builtin, GIVES_ITERATOR);
    node_replace(call, sequence->count == 1 ? sequence->first : sequence);
    note_extension(resolver);
    return true;
}

bool rewrite_for_iterator(Resolver *resolver, Node *call)
{
    if (resolver->source->reading.eager_iteration || !builtin_accepts(call->builtin, call->first))
        return false;
    if (extends_by_itself(call)) {
        source_needs_format_3(resolver->source);
        return expand_template(
            resolver, call->builtin->id == METHOD_EXTEND ? "extend by each" : "update by each",
            call);
    }
    if (!has_call_after_iterator(call))
        return false;

    Node *sequence = syntax_node(resolver->syntax, NODE_SEQUENCE, call->at);
    Node *last = syntax_node(resolver->syntax, NODE_CALL, call->at);
    node_replace(last, call);
    for (Node *argument = last->first; argument; argument = argument->next)
        evaluate_before(resolver, sequence, argument);
    node_replace(call, node_add(sequence, last));
    return true;
}
