/* A member of an Enum is the string "Phase.DONE". One of an IntEnum or a StrEnum is its value. The
 * class itself is the list of its members. */
#include "algorithms/lang/parse/class.h"

#include <ctype.h>

/* Each use of the class may copy a table of them. */
enum { MAX_MEMBERS = 256 };

typedef struct {
    Class *class;
    Node *members;            /* a list */
    Node *by_value, *by_name; /* dicts that give the members */
    Node *to_value, *to_name; /* and their inverses */
    int64_t next;             /* for auto() */
} Enumeration;

static Value string_of(const Class *class, const char *text)
{
    return value_string(class->heap, text, strlen(text));
}

static Node *new_display(const Class *class, ValueType type)
{
    Node *display = syntax_node(class->syntax, NODE_DISPLAY, class->node->at);

    display->type = type;
    return display;
}

static void add_entry(const Class *class, Node *dict, Value key, Value value)
{
    Syntax *syntax = class->syntax;

    node_add(dict, node_add(node_wrap(syntax, NODE_PAIR, node_constant(syntax, key, dict->at)),
                            node_constant(syntax, value, dict->at)));
}

static const Node *find_entry(const Node *dict, Value key)
{
    const Node *pair = dict->first;

    while (pair && pair->first->value != key)
        pair = pair->next;
    return pair ? pair->last : NULL;
}

static Value automatic_value(const Enumeration *enumeration, const Node *member)
{
    const Class *class = enumeration->class;
    Text name = {0};

    if (class->node->decorator != DECORATOR_STRING_ENUM)
        return value_int(class->heap, enumeration->next);
    text_add(&name, member->symbol->name);
    for (size_t i = 0; i < name.length; i++)
        name.data[i] = (char)tolower((unsigned char)name.data[i]);

    Value value = string_of(class, name.data);
    text_free(&name);
    return value;
}

static Value value_of_member(Enumeration *enumeration, const Node *member)
{
    const Class *class = enumeration->class;
    const Node *given = member->first;
    bool negative = given->kind == NODE_UNARY && given->operation == OPERATOR_SUBTRACT;
    Value value = (negative ? given->first : given)->value;

    if (node_has_name(given, "auto") && (given->kind == NODE_CALL || given->kind == NODE_METHOD))
        value = automatic_value(enumeration, member);
    else if (negative && given->first->kind == NODE_CONSTANT && value_type(value) == TYPE_INT)
        value = value_int(class->heap, -value_number(value));
    else if (given->kind != NODE_CONSTANT)
        source_note(class->source, given->at, "write a number, a string or auto()",
                    "the value of an Enum's member must be written out");
    if (value_type(value) == TYPE_INT && value_number(value) < INT64_MAX &&
        (!enumeration->members->first || value_number(value) >= enumeration->next))
        enumeration->next = value_number(value) + 1;
    return value;
}

/* A second name for a value is the first name's member. */
static void add_member(Enumeration *enumeration, const Node *name)
{
    const Class *class = enumeration->class;
    Value value = value_of_member(enumeration, name), text = string_of(class, name->symbol->name);
    const Node *earlier = find_entry(enumeration->by_value, value);
    Value member = earlier ? earlier->value : value;

    if (enumeration->by_name->count == MAX_MEMBERS)
        source_fail(class->source, name->at, "use numbers",
                    "this Enum has more than %d members, which is the limit", MAX_MEMBERS);
    if (!earlier && class->node->decorator == DECORATOR_ENUM)
        member = string_of(
            class, member_symbol(class->syntax, class->node->symbol, name->symbol->name)->name);
    add_entry(class, enumeration->by_name, text, member);
    if (earlier)
        return;
    node_add(enumeration->members, node_constant(class->syntax, member, name->at));
    add_entry(class, enumeration->by_value, value, member);
    add_entry(class, enumeration->to_value, member, value);
    add_entry(class, enumeration->to_name, member, text);
}

static Node *lookup(const Class *class, const Node *dict, Node *key)
{
    Node *index = node_wrap(class->syntax, NODE_INDEX, node_copy(class->syntax, dict));

    source_poll(class->source);
    index->at = key->at;
    return node_add(index, key);
}

static void add_property(Enumeration *enumeration, const char *name, const Node *dict)
{
    Class *class = enumeration->class;
    Symbol *self = symbol_named(class->syntax, "self");
    Node *property = node_function(class->syntax, symbol_named(class->syntax, name), self,
                                   lookup(class, dict, node_name(class->syntax, self, dict->at)));

    property->decorator = DECORATOR_PROPERTY;
    hoist_method(class, property, enumeration->members);
}

static void rewrite_use(void *context, Node *use)
{
    const Enumeration *enumeration = context;
    const Class *class = enumeration->class;
    Symbol *symbol = member_symbol(class->syntax, class->node->symbol, use->symbol->name);

    if (use->kind == NODE_CALL && use->count == 1) {
        node_replace(use, lookup(class, enumeration->by_value, node_take_first(use)));
    } else if (use->kind != NODE_CALL && use->kind != NODE_NAME) {
        const Node *member = find_entry(enumeration->by_name, string_of(class, use->symbol->name));
        if (member && is_field(use)) {
            node_replace(use, node_constant(class->syntax, member->value, use->first->at));
            return;
        }
        if (!symbol->member)
            source_note(class->source, use->at, "the class lists its members",
                        "`%.60s` has no member `%.60s`", class->node->symbol->name,
                        use->symbol->name);
        symbol->doubtful |= !symbol->member;
        replace_member(use, symbol);
    }
}

static void refuse_order(const Class *class, const Node *comparison)
{
    for (const Node *left = comparison->first; left->next; left = left->next) {
        const Node *right = left->next;
        if (right->joiner >= OPERATOR_LESS && right->joiner <= OPERATOR_AT_LEAST &&
            ((is_field(left) && is_member_of(left, class->node->symbol)) ||
             (is_field(right) && is_member_of(right, class->node->symbol))))
            source_note(class->source, right->joiner_at,
                        "make the class an IntEnum, or compare each side's `.value`",
                        "the members of an Enum have no order");
    }
}

/* Phase["DONE"]. */
static void rewrite_indexes(const Enumeration *enumeration, Node *node)
{
    const Class *class = enumeration->class;

    if (node->kind == NODE_COMPARISON && class->node->decorator == DECORATOR_ENUM)
        refuse_order(class, node);
    if (node->kind == NODE_INDEX && node->first->kind == NODE_NAME &&
        node->first->symbol == class->node->symbol)
        node_replace(node, lookup(class, enumeration->by_name, node->last));
    for (Node *child = node->first; child; child = child->next)
        rewrite_indexes(enumeration, child);
}

void rewrite_enum(Class *class)
{
    Syntax *syntax = class->syntax;
    Enumeration enumeration = {class,
                               new_display(class, TYPE_LIST),
                               new_display(class, TYPE_DICT),
                               new_display(class, TYPE_DICT),
                               new_display(class, TYPE_DICT),
                               new_display(class, TYPE_DICT),
                               1};

    for (const Node *member = class->node->first; member; member = member->next)
        if (member->kind == NODE_NAME && member->first)
            add_member(&enumeration, member);
    while (class->node->first) {
        Node *member = node_take_first(class->node);
        if (member->kind == NODE_DEF)
            hoist_method(class, member, enumeration.members);
    }
    add_property(&enumeration, "value", enumeration.to_value);

    /* Two classes may have the same number among their members. */
    if (class->node->decorator == DECORATOR_ENUM)
        add_property(&enumeration, "name", enumeration.to_name);
    for (Node *code = class->file; code; code = code == class->file ? class->statements : NULL) {
        rewrite_indexes(&enumeration, code);
        visit_uses(code, class->node->symbol, rewrite_use, &enumeration);
    }
    node_add(class->statements,
             node_assignment(syntax, node_name(syntax, class->node->symbol, class->node->at),
                             enumeration.members));
}
