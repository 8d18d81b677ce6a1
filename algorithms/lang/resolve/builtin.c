/* Calls of built-ins and methods. One that no instruction takes as it stands is rewritten. */
#include "algorithms/lang/resolve/resolver.h"

#include <stdio.h>
#include <strings.h>

static Node *new_node(Resolver *resolver, NodeKind kind, const Node *place)
{
    Node *node = syntax_node(resolver->syntax, kind, place->at);

    node->generated = true;
    return node;
}

static Node *new_constant_node(Resolver *resolver, Value value, const Node *place)
{
    Node *node = new_node(resolver, NODE_CONSTANT, place);

    node->value = value;
    return node;
}

static Node *new_call(Resolver *resolver, const Builtin *builtin, Node *argument)
{
    Node *call = node_add(new_node(resolver, NODE_CALL, argument), argument);

    call->builtin = builtin;
    call->symbol = symbol_named(resolver->syntax, builtin->name);
    return call;
}

void refuse_arguments(Resolver *resolver, Node *call)
{
    resolve_items(resolver, call->first);
    REFUSE(resolver, call, source_hint(resolver->source, "write %s", call->builtin->usage),
           "these are the wrong arguments for `%s`", call->builtin->name);
}

/* ---- Rewrites that no template can say ---- */

/* x._replace(a=1, b=2) is with_field(with_field(x, .a, 1), .b, 2). */
static bool rewrite_replace(Resolver *resolver, Node *call)
{
    if (!call->first || call->first->keyword || has_stars(call->first) ||
        call->count > MAX_NESTING || (call->first->next && !call->first->next->keyword))
        return false;

    Node *record = node_take_first(call);
    while (call->first) {
        Node *value = node_take_first(call), *field = new_node(resolver, NODE_ATTRIBUTE, value);
        field->symbol = value->keyword;
        value->keyword = NULL;
        record = new_call(resolver, builtin_entry(INTERNAL_WITH_FIELD), record);
        node_add(node_add(record, field), value);
    }
    node_replace(call, record);
    return true;
}

/* attrgetter("a", "b") is lambda x: (x.a, x.b). */
static bool rewrite_attrgetter(Resolver *resolver, Node *call)
{
    Syntax *syntax = resolver->syntax;
    Node *list = new_node(resolver, NODE_DISPLAY, call),
         *parameter = new_node(resolver, NODE_NAME, call);

    list->type = TYPE_LIST;
    parameter->symbol = symbol_named(syntax, "x");
    for (const Node *name = call->first; name; name = name->next) {
        if (!is_string(name))
            return false;

        Symbol *field = symbol_named(syntax, value_bytes(name->value));
        node_add(list,
                 node_wrap(syntax, strcmp(field->name, "owner") == 0 ? NODE_OWNER : NODE_ATTRIBUTE,
                           node_copy(syntax, parameter)));
        list->last->symbol = field;
    }

    Node *block = node_wrap(syntax, NODE_BLOCK,
                            node_wrap(syntax, NODE_RETURN, list->count == 1 ? list->first : list));
    node_replace(call, node_add(node_wrap(syntax, NODE_LAMBDA, block), parameter));
    return true;
}

bool is_constant_getter(const Node *node)
{
    const Builtin *builtin =
        node->kind == NODE_CALL || node->kind == NODE_METHOD ? builtin_meant(node) : NULL;

    return (builtin_is(builtin, BUILTIN_ITEMGETTER) || builtin_is(builtin, BUILTIN_ATTRGETTER)) &&
           node->count == (node->kind == NODE_METHOD ? 2 : 1) && node->last->kind == NODE_CONSTANT;
}

bool rewrite_getter(Resolver *resolver, Node *call)
{
    if (!is_constant_getter(call))
        return false;
    call->builtin = builtin_meant(call);
    if (call->kind == NODE_METHOD)
        node_take_first(call);
    call->kind = NODE_CALL;
    return call->builtin->id == BUILTIN_ATTRGETTER ? rewrite_attrgetter(resolver, call)
                                                   : expand_template(resolver, "itemgetter", call);
}

static bool is_generator(const Node *node)
{
    while (node->kind == NODE_SEQUENCE)
        node = node->last;
    return node->kind == NODE_COMPREHENSION && node->round;
}

/* A generator stops at its first element. A variable loses that element. */
static void resolve_next(Resolver *resolver, Node *call)
{
    Node *sequence = call->first;

    if (!sequence || call->count > 2 || call->last->keyword || has_stars(sequence)) {
        refuse_arguments(resolver, call);
        return;
    }
    if (place_root(sequence)->kind == NODE_NAME)
        resolve_place(resolver, sequence);
    else
        resolve(resolver, sequence);
    resolve_items(resolver, sequence->next);
    call->kind = is_generator(sequence) ? NODE_FIRST : NODE_METHOD;
    call->builtin = call->kind == NODE_METHOD ? builtin_entry(INTERNAL_TAKE_NEXT) : NULL;
}

/* The call with the first `count` elements of the list as its arguments. */
static Node *call_with_elements(Resolver *resolver, const Node *call, const Node *list,
                                int64_t count)
{
    Syntax *syntax = resolver->syntax;
    Node *copy = node_copy(syntax, call), named = {0};

    copy->keyword = NULL;
    while (copy->first)
        node_add(&named, node_take_first(copy));
    if (call->kind == NODE_METHOD)
        node_add(copy, node_take_first(&named));
    for (int64_t i = 0; i < count; i++)
        node_add(copy, node_add(node_wrap(syntax, NODE_INDEX, node_copy(syntax, list)),
                                new_constant_node(resolver, value_small(i), call)));
    while (named.first)
        node_add(copy, node_take_first(&named));
    return copy;
}

/* Leaves only the receiver and the named arguments in the call, and returns a list of the rest. */
static Node *gather_arguments(Resolver *resolver, Node *call, Node *sequence)
{
    Node *receiver = call->kind == NODE_METHOD ? node_take_first(call) : NULL, named = {0};
    Node *list = new_node(resolver, NODE_DISPLAY, call);

    list->type = TYPE_LIST;
    while (call->first) {
        Node *argument = node_take_first(call);
        node_add(argument->keyword ? &named : list, argument);
    }
    if (receiver)
        evaluate_receiver_before(resolver, sequence, node_add(call, receiver)->last);
    evaluate_before(resolver, sequence, list);
    while (named.first)
        evaluate_before(resolver, sequence, node_add(call, node_take_first(&named))->last);
    return list;
}

/* f(*xs) chooses by the length of xs among the calls f(), f(xs[0]), f(xs[0], xs[1]) and so on. */
static bool rewrite_stars(Resolver *resolver, Node *call, const char *template)
{
    for (const Node *argument = call->first; argument; argument = argument->next)
        if (argument->kind == NODE_DOUBLE_STAR)
            return false;
    if (!has_stars(call->first))
        return false;

    Node *sequence = new_node(resolver, NODE_SEQUENCE, call),
         *list = gather_arguments(resolver, call, sequence);
    Value name = value_string(resolver->heap, call->builtin->name, strlen(call->builtin->name));
    Node *rest = new_call(resolver, builtin_entry(INTERNAL_REFUSE_CALL),
                          new_constant_node(resolver, name, call));
    for (int64_t count = 0; count <= OPERAND_COUNT; count++) {
        Node *choice = call_with_elements(resolver, call, list, count);
        if (!builtin_accepts(call->builtin, choice->first) &&
            !template_fits(resolver, template, choice->first))
            continue;

        Node *test = node_wrap(
            resolver->syntax, NODE_COMPARISON,
            new_call(resolver, builtin_entry(BUILTIN_LEN), node_copy(resolver->syntax, list)));
        node_add(test, new_constant_node(resolver, value_small(count), call))->last->joiner =
            OPERATOR_EQUAL;
        rest =
            node_add(node_add(node_wrap(resolver->syntax, NODE_CONDITIONAL, test), choice), rest);
    }
    node_replace(call, node_add(sequence, rest));
    return true;
}

/* float("inf"), in any of Python's spellings. */
static bool rewrite_float(Resolver *resolver, Node *call)
{
    if (call->count != 1 || call->first->keyword || !is_string(call->first))
        return false;

    const char *text = value_bytes(call->first->value);
    const char *word = text + (*text == '-' || *text == '+');
    if (strcasecmp(word, "inf") != 0 && strcasecmp(word, "infinity") != 0)
        return false;
    node_replace(call, new_constant_node(
                           resolver, value_infinity(resolver->heap, *text == '-' ? -1 : 1), call));
    return true;
}

/* Adds what an argument of print() evaluates. A variable is left out, so that printing it does not
 * keep it in the state of its process. */
static void add_printed(Resolver *resolver, Node *sequence, Node *argument)
{
    argument->keyword = NULL;
    if (argument->kind == NODE_FORMAT || is_starred(argument)) {
        while (argument->first)
            add_printed(resolver, sequence, node_take_first(argument));
    } else if (argument->kind != NODE_NAME || !argument->symbol->variable) {
        node_add(sequence, argument);
    }
}

/* print() evaluates its arguments, and shows nothing. */
static bool rewrite_print(Resolver *resolver, Node *call)
{
    Node *sequence = new_node(resolver, NODE_SEQUENCE, call);

    while (call->first)
        add_printed(resolver, sequence, node_take_first(call));
    node_replace(call, node_add(sequence, new_constant_node(resolver, VALUE_NONE, call)));
    return true;
}

static bool rewrite(Resolver *resolver, Node *call)
{
    char template[48];

    (void)snprintf(template, sizeof template, "%s%s", call->kind == NODE_METHOD ? "." : "",
                   call->builtin->name);
    if (call->builtin->id == METHOD_REPLACE || call->builtin->id == BUILTIN_REPLACE)
        return rewrite_replace(resolver, call);
    if (call->builtin->id == BUILTIN_ATTRGETTER)
        return rewrite_attrgetter(resolver, call);
    if (call->builtin->id == BUILTIN_FLOAT)
        return rewrite_float(resolver, call);
    if (call->builtin->id == BUILTIN_PRINT)
        return rewrite_print(resolver, call);
    return expand_template(resolver, template, call) || rewrite_stars(resolver, call, template);
}

/* ---- Checks ---- */

static bool is_in_first_release(const Node *call)
{
    return builtin_has(call->builtin, FIRST_RELEASE) &&
           (call->builtin->id != METHOD_INDEX || call->count == 2);
}

static bool is_bounded_deque(const Node *call)
{
    return call->builtin->id == BUILTIN_DEQUE && call->first &&
           (call->count > 1 || call->last->keyword || has_stars(call->first));
}

/* Notes why the built-in cannot be called at this place, if it cannot. */
static bool is_out_of_place(Resolver *resolver, const Node *call)
{
    const Builtin *builtin = call->builtin;
    bool statement = builtin->rebinds && !builtin->yields;
    Source *source = resolver->source;

    if (statement && call->use != USE_DISCARDED && !call->generated)
        source_note(source, call->at,
                    "put it on a line of its own, or write xs + [x], s | {x} or sorted(xs)",
                    "`%s` changes a variable and has no value", builtin->name);
    else if (statement && place_root(call->first)->kind != NODE_NAME)
        source_note(source, call->at,
                    "assign the value to a variable first; only update(i, x) and X.write(x) change "
                    "a register",
                    "`%s` needs a variable to change", builtin->name);
    else if (builtin->opcode == OP_FRESH && resolver->names->operations.stable_set)
        source_note(source, call->at,
                    "its processes are anonymous; for tags, define write(v) and collect()",
                    "a stable set has no fresh()");
    else if (call->builtin->id == BUILTIN_NUMBERED_IDS)
        source_note(source, call->at, "put it on a line of its own, without an indent or arguments",
                    "numbered_ids() can only be a statement of the top level");
    else
        return false;
    return true;
}

void resolve_builtin(Resolver *resolver, Node *call)
{
    const Builtin *builtin = call->builtin;

    if (!is_in_first_release(call))
        note_extension(resolver);
    if (builtin_has(builtin, NEEDS_FORMAT_3) || is_bounded_deque(call))
        source_needs_format_3(resolver->source);
    resolver->names->uses_labels |= builtin_has(builtin, MAKES_LABEL);
    if (is_out_of_place(resolver, call)) {
        resolve_items(resolver, call->first);
        make_none(call);
    } else if (call->builtin->id == BUILTIN_NEXT) {
        resolve_next(resolver, call);
    } else if (rewrite_rounding(resolver, call) || rewrite_for_iterator(resolver, call)) {
        resolve(resolver, call);
    } else if (!builtin_accepts(builtin, call->first)) {
        if (rewrite(resolver, call))
            resolve(resolver, call);
        else
            refuse_arguments(resolver, call);
    } else if (builtin->rebinds && place_root(call->first)->kind == NODE_NAME) {
        resolve_items(resolver, call->first->next);
        resolve_place(resolver, call->first);
    } else {
        resolve_items(resolver, call->first);
    }
}
