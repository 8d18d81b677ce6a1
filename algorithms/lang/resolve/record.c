/* Namedtuples. A type is a function that returns its parameters as a list, and a field is found by
 * the list's length. Only types that this would confuse give their lists a label. */
#include "algorithms/lang/resolve/resolver.h"

static void add_field(Resolver *resolver, Node *class, const char *name, size_t length, uint32_t at)
{
    Node *field = syntax_node(resolver->syntax, NODE_NAME, at);

    field->symbol = syntax_symbol(resolver->syntax, name, length);
    node_add(class, field);
}

/* From "a b", "a, b", "a b".split() or ["a", "b"]. */
static bool add_fields(Resolver *resolver, Node *class, const Node *names)
{
    static const char separators[] = ", \t\n";

    if (names->kind == NODE_METHOD && names->count == 1 && node_has_name(names, "split"))
        names = names->first;
    if (names->kind == NODE_DISPLAY && names->type == TYPE_LIST) {
        for (const Node *name = names->first; name; name = name->next)
            if (!is_string(name) || !add_fields(resolver, class, name))
                return false;
        return true;
    }
    if (!is_string(names))
        return false;
    for (const char *next = value_bytes(names->value); *(next += strspn(next, separators));) {
        size_t length = strcspn(next, separators);
        for (size_t i = 0; i < length; i++)
            if ((unsigned char)next[i] < '0' || next[i] == '\x7f')
                return false;
        add_field(resolver, class, next, length, names->at);
        next += length;
    }
    return true;
}

/* They belong to the last fields. */
static bool add_defaults(Node *class, Node *defaults)
{
    uint32_t left = class->count;

    if (defaults->kind != NODE_DISPLAY || defaults->type != TYPE_LIST || defaults->count > left ||
        has_stars(defaults->first))
        return false;
    for (Node *field = class->first; field; field = field->next)
        if (left-- == defaults->count)
            node_add(field, node_take_first(defaults));
    return true;
}

static bool is_named_argument(const Node *argument, const char *name)
{
    return argument->keyword && strcmp(argument->keyword->name, name) == 0;
}

static bool read_call(Resolver *resolver, Node *class, const Node *call)
{
    Node *type_name = call->kind == NODE_METHOD ? call->first->next : call->first;
    Node *names = type_name ? type_name->next : NULL;

    if (!names || (names->keyword && !is_named_argument(names, "field_names")) ||
        !add_fields(resolver, class, names))
        return false;
    return !names->next || (is_named_argument(names->next, "defaults") && !names->next->next &&
                            add_defaults(class, names->next));
}

static bool declares_namedtuple(const Node *statement)
{
    if (!is_plain_assignment(statement))
        return false;

    const Node *call = statement->first;
    const Builtin *callee =
        call->kind == NODE_CALL || call->kind == NODE_METHOD ? builtin_meant(call) : NULL;
    return callee && strcmp(callee->name, "namedtuple") == 0;
}

/* parse/classes.c has rewritten every other class of the top level. */
static void check_only_fields(Resolver *resolver, Node *class)
{
    bool record = class->member || class->decorator == DECORATOR_DATACLASS ||
                  class->decorator == DECORATOR_NAMEDTUPLE;

    for (const Node *member = class->first; member; member = member->next)
        record &= member->kind != NODE_DEF;
    if (!record)
        source_fail(resolver->source, class->at, "move it there, without an indent",
                    "a class with methods, or an Enum, can only stand at the top level");
}

/* Equality looks at it. Python tells objects without @dataclass apart by their identity. */
static Value label_of_class(Resolver *resolver, const Node *class)
{
    if (class->decorator == DECORATOR_NAMEDTUPLE || resolver->source->reading.equal_across_types)
        return VALUE_NONE;

    const char *label = source_hint(
        resolver->source, "%.300s%s", (class->member ? class->member : class->symbol)->name,
        class->decorator == DECORATOR_NONE || class->by_identity ? " object" : "");
    return value_string(resolver->heap, label, strlen(label));
}

static void convert_class(Resolver *resolver, Node *class)
{
    Syntax *syntax = resolver->syntax;
    Node *definition = syntax_node(syntax, NODE_DEF, class->at);
    Node *list = syntax_node(syntax, NODE_DISPLAY, class->at);

    if (++resolver->records > MAX_RECORD_TYPES)
        source_fail(resolver->source, class->at, "use plain tuples or dicts for some",
                    "the file has more than %d namedtuples, which is the limit", MAX_RECORD_TYPES);
    check_only_fields(resolver, class);
    list->type = TYPE_LIST;
    node_add(definition, node_wrap(syntax, NODE_BLOCK, node_wrap(syntax, NODE_RETURN, list)));
    while (class->first) {
        node_add(definition, node_take_first(class));
        node_add(list, syntax_node(syntax, NODE_NAME, definition->last->at));
        list->last->symbol = definition->last->symbol;
    }
    definition->symbol = class->symbol;
    definition->value = label_of_class(resolver, class);

    /* An object is true, and an empty list is not. */
    if (!list->first && definition->value != VALUE_NONE) {
        node_add(definition, node_name(syntax, symbol_named(syntax, "no field"), class->at));
        node_add(definition->last, node_constant(syntax, VALUE_NONE, class->at));
        node_add(list, node_constant(syntax, VALUE_NONE, class->at));
        source_needs_format_3(resolver->source);
    }
    definition->record = true;
    node_replace(class, definition);
}

void convert_record(Resolver *resolver, Node *statement)
{
    if (declares_namedtuple(statement)) {
        Node class = {.kind = NODE_CLASS,
                      .at = statement->last->at,
                      .symbol = statement->last->symbol,
                      .decorator = DECORATOR_NAMEDTUPLE};
        if (read_call(resolver, &class, statement->first))
            node_replace(statement, &class);
    }
    if (statement->kind == NODE_CLASS)
        convert_class(resolver, statement);
}

void declare_fields(Resolver *resolver, Scope *record)
{
    uint32_t position = 0;

    record->label = record->node->value;
    for (const Node *name = record->node->first->next; name; name = name->next) {
        Field *field = names_allocate(resolver->names, sizeof *field);
        *field = (Field){name->symbol->fields, record, position++};
        name->symbol->fields = field;
    }
}

static bool is_ambiguous(const Node *definition)
{
    uint32_t position = 0;

    for (const Node *name = definition->first->next; name; name = name->next, position++)
        for (const Field *field = name->symbol->fields; field; field = field->next)
            if (field->record->node->count == definition->count && field->position != position)
                return true;
    return false;
}

Value label_of_record(Resolver *resolver, Scope *record)
{
    if (record->label == VALUE_NONE) {
        record->label = value_small(record->index);
        resolver->names->uses_labels = true;
    }
    return record->label;
}

void label_records(Resolver *resolver)
{
    Names *names = resolver->names;

    for (size_t i = 1; i < names->scope_count; i++) {
        if (names->scopes[i]->node->record && is_ambiguous(names->scopes[i]->node)) {
            label_of_record(resolver, names->scopes[i]);
            names->uses_labels = true;
        }
    }
}
