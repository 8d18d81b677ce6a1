#include "algorithms/lang/parse/classes.h"

#include "algorithms/lang/parse/class.h"
#include "algorithms/lang/parse/uses.h"
#include "support/allocate.h"

#include <assert.h>

/* The default of a parameter whose field has a factory. */
static const char by_factory[] = "<factory>";

static bool is_plain(const Class *class)
{
    return class->node->decorator == DECORATOR_NONE;
}

/* ---- What a class may hold ---- */

static bool is_special(const Node *method)
{
    assert(method->symbol);

    const char *name = method->symbol->name;
    size_t length = strlen(name);

    return length > 4 && !strncmp(name, "__", 2) && !strcmp(name + length - 2, "__");
}

static void name_class(void *context, Node *use)
{
    Node *name = use->kind == NODE_NAME || use->kind == NODE_CALL ? use : use->first;

    name->symbol = ((const Class *)context)->node->symbol;
}

/* Without inheritance, `cls` is always this class. */
static void make_static(Class *class, Node *method)
{
    visit_uses(method->first, self_of(method), name_class, class);
    drop_first_parameter(method);
    method->decorator = DECORATOR_STATIC;
}

static bool repeats_method(const Class *class, const Node *earlier, const Node *member)
{
    source_poll(class->source);
    for (const Node *other = earlier->first; other; other = other->next)
        if (other->symbol == member->symbol &&
            (other->kind == NODE_DEF || member->kind == NODE_DEF))
            return true;
    return false;
}

/* Nothing here shows an object as text, so the methods for that are dropped. */
static void check_methods(Class *class)
{
    bool specification = node_has_name(class->node, "Specification");
    const char *initializer = is_plain(class) ? "__init__" : "__post_init__";
    Node kept = {0};

    while (class->node->first) {
        Node *member = node_take_first(class->node);
        bool starts = (node_has_name(member, initializer) ||
                       (specification && node_has_name(member, "__init__"))) &&
                      class->node->decorator <= DECORATOR_DATACLASS;

        if (member->decorator == DECORATOR_CLASS)
            make_static(class, member);
        if (repeats_method(class, &kept, member))
            source_note(class->source, member->at, "rename or remove one of them",
                        "`%.60s` is already defined", member->symbol->name);
        else if (!is_special(member) ||
                 (starts && member->kind == NODE_DEF && member->decorator == DECORATOR_NONE))
            node_add(&kept, member);
        else if (!node_has_name(member, "__repr__") && !node_has_name(member, "__str__") &&
                 !node_has_name(member, "__slots__"))
            source_note(class->source, member->at, "write an ordinary method, and call it by name",
                        "`%.60s` is not supported in this class", member->symbol->name);
    }
    while (kept.first)
        node_add(class->node, node_take_first(&kept));
}

static bool is_call_of(const Node *node, const char *name)
{
    return node && (node->kind == NODE_CALL || node->kind == NODE_METHOD) &&
           node_has_name(node, name);
}

static bool is_false(const Node *node)
{
    return node->kind == NODE_CONSTANT && node->value == value_small(0);
}

/* Leaves the default as the field's child. A factory's is a call with `factory` set. */
static void read_field_options(const Class *class, Node *field)
{
    Node *call = node_take_first(field);

    if (call->kind == NODE_METHOD)
        node_take_first(call);
    while (call->first) {
        Node *option = node_take_first(call);
        const char *name = option->keyword ? option->keyword->name : "";

        option->keyword = NULL;
        if (!strcmp(name, "default_factory") && !field->first) {
            Node *made = node_wrap(class->syntax, NODE_APPLY, option);
            if (option->kind == NODE_NAME)
                *made = (Node){.kind = NODE_CALL, .at = option->at, .symbol = option->symbol};
            node_add(field, made)->factory = true;
        } else if (!strcmp(name, "default") && !field->first) {
            node_add(field, option);
        } else if (!strcmp(name, "init") && is_false(option)) {
            field->passing = PASS_BY_NAME;
        } else if (strcmp(name, "repr") != 0) {
            source_note(class->source, option->at,
                        "field() takes `default` or `default_factory`, `init=False` and `repr`",
                        "this option of a field is not supported");
        }
    }
    source_needs_format_3(class->source);
}

static bool needs_constructor(const Class *class)
{
    bool needed = is_plain(class);

    for (const Node *member = class->node->first; member; member = member->next)
        needed |= member->factory || member->passing == PASS_BY_NAME ||
                  node_has_name(member, "__post_init__");
    return needed;
}

/* ---- Constructors ---- */

typedef struct {
    Class *class;
    Node *record; /* a NODE_CLASS with only the fields */
    Node *call;   /* of the record, with their first values */
} Construction;

static void add_field(Construction *construction, const Node *field, Node *value)
{
    Syntax *syntax = construction->class->syntax;

    for (const Node *known = construction->record->first; known; known = known->next)
        if (known->symbol == field->symbol)
            return;
    source_poll(construction->class->source);
    node_add(construction->record, node_name(syntax, field->symbol, field->at));
    node_add(construction->call, value ? value : node_constant(syntax, VALUE_NONE, field->at));
}

static void add_late_field(void *context, Node *field)
{
    add_field(context, field, NULL);
}

static bool is_mutable(const Node *value)
{
    return value->kind == NODE_COMPREHENSION || (value->kind == NODE_DISPLAY && !value->round) ||
           (value->kind == NODE_CALL && !node_has_name(value, "register") &&
            !node_has_name(value, "frozenset"));
}

/* A variable of the class is a top-level one, and the first value of a field of each instance. */
static void add_class_variable(Construction *construction, Node *member)
{
    Class *class = construction->class;
    Symbol *symbol = member_symbol(class->syntax, class->node->symbol, member->symbol->name);

    if (is_mutable(member->first))
        source_note(class->source, member->at, "assign it in __init__, as a field of `self`",
                    "all instances of `%.60s` would share this value", class->node->symbol->name);
    symbol->member = member;
    add_field(construction, member, node_name(class->syntax, symbol, member->at));
    node_add(class->statements,
             node_assignment(class->syntax, node_name(class->syntax, symbol, member->at),
                             member->first));
}

/* A parameter for the field, unless it has init=False. */
static void add_dataclass_field(Construction *construction, Node *field, Node *constructor)
{
    const Class *class = construction->class;
    Syntax *syntax = class->syntax;
    Node *parameter = node_name(syntax, field->symbol, field->at);
    Node *value = node_copy(syntax, parameter), *given = field->first;

    if (field->passing == PASS_BY_NAME) {
        add_field(construction, field, given);
        return;
    }
    if (field->factory) {
        Value missing = value_string(class->heap, by_factory, strlen(by_factory));
        Node *test = node_wrap(syntax, NODE_COMPARISON, node_copy(syntax, parameter));
        node_add(test, node_constant(syntax, missing, field->at))->last->joiner = OPERATOR_EQUAL;
        test->last->joiner_at = field->at;
        value = node_add(node_add(node_wrap(syntax, NODE_CONDITIONAL, test), given), value);
        given = node_constant(syntax, missing, field->at);
    }
    add_field(construction, field, value);
    node_add(constructor, given ? node_add(parameter, given) : parameter);
}

static void return_self(Syntax *syntax, Node *node, Symbol *self)
{
    if (node->kind == NODE_RETURN) {
        *node = (Node){.kind = NODE_RETURN, .at = node->at, .next = node->next};
        node_add(node, node_name(syntax, self, node->at));
    }
    for (Node *child = node->first; child; child = child->next)
        if (child->kind >= NODE_BLOCK && child->kind != NODE_DEF)
            return_self(syntax, child, self);
}

/* The function that has the class's name: it makes the record, and runs the initializer on it. */
static Node *make_constructor(Class *class, Node *record)
{
    Syntax *syntax = class->syntax;
    uint32_t at = class->node->at;
    Node *initializer = class_member(class, is_plain(class) ? "__init__" : "__post_init__");
    Node *constructor = syntax_node(syntax, NODE_DEF, initializer ? initializer->at : at);
    Node *block =
        initializer ? node_copy(syntax, initializer->first) : syntax_node(syntax, NODE_BLOCK, at);
    Symbol *self = initializer ? initializer->first->next->symbol : symbol_named(syntax, "self");
    Construction construction = {class, record, node_name(syntax, record->symbol, at)};

    construction.call->kind = NODE_CALL;
    node_add(constructor, block);
    for (Node *member = class->node->first; member; member = member->next) {
        if (member->kind == NODE_NAME && !is_plain(class))
            add_dataclass_field(&construction, member, constructor);
        else if (member->kind == NODE_NAME && member->first)
            add_class_variable(&construction, member);
    }
    visit_assigned_fields(class, add_late_field, &construction);
    for (const Node *name = initializer ? initializer->first->next->next : NULL; name;
         name = name->next)
        node_add(constructor, node_copy(syntax, name));
    node_prepend(block, node_assignment(syntax, node_name(syntax, self, at), construction.call));
    node_add(block, syntax_node(syntax, NODE_RETURN, at));
    return_self(syntax, block, self);
    constructor->symbol = class->node->symbol;
    constructor->member = symbol_named(syntax, "__init__");
    constructor->python_scope = true;
    return constructor;
}

/* ---- Records with methods ---- */

static void rewrite_class_member(void *context, Node *use)
{
    const Class *class = context;

    if (use->kind == NODE_NAME || use->kind == NODE_CALL || node_has_name(use, "_make"))
        return;

    Symbol *symbol = member_symbol(class->syntax, class->node->symbol, use->symbol->name);
    const Node *member = symbol->member;
    if (!member || (member->kind == NODE_DEF && member->decorator != DECORATOR_STATIC))
        source_note(class->source, use->at, "use it through an instance, as in x.name",
                    "`%.60s` is no static method or variable of the class `%.60s`",
                    use->symbol->name, class->node->symbol->name);
    symbol->doubtful |= !member;
    symbol->constant = true;
    replace_member(use, symbol);
}

static const Node *find_replace(const Node *node)
{
    const Node *found = is_call_of(node, "replace") ? node : NULL;

    for (const Node *child = node->first; child && !found; child = child->next)
        found = find_replace(child);
    return found;
}

/* In Python it calls the constructor, and here it only copies the fields. */
static void refuse_replace(const Class *class)
{
    const Node *call = NULL;

    for (const Node *member = class->node->first; member && !call; member = member->next)
        if (member->passing == PASS_BY_NAME || node_has_name(member, "__post_init__"))
            call = find_replace(class->file);
    if (call)
        source_note(class->source, call->at, "call the class with all its fields instead",
                    "replace() does not go with the __post_init__ or init=False of `%.60s`",
                    class->node->symbol->name);
}

static void rewrite_record(Class *class)
{
    Syntax *syntax = class->syntax;
    Node *record = syntax_node(syntax, NODE_CLASS, class->node->at);
    bool constructed = needs_constructor(class), methods = false;

    node_replace(record, class->node);
    record->first = record->last = NULL;
    record->count = 0;
    node_add(class->statements, record);
    if (constructed) {
        refuse_replace(class);
        record->symbol = member_symbol(syntax, class->node->symbol, "__new__");
        record->member = class->node->symbol;
        node_add(class->statements, make_constructor(class, record));
    }
    while (class->node->first) {
        Node *member = node_take_first(class->node);
        methods |= member->kind == NODE_DEF;
        if (member->kind == NODE_DEF && !is_special(member))
            hoist_method(class, member, node_name(syntax, record->symbol, member->at));
        else if (member->kind != NODE_DEF && !constructed)
            node_add(record, member);
    }
    for (Node *field = record->first; field; field = field->next)
        field->symbol->assignable |= record->decorator <= DECORATOR_DATACLASS && !record->frozen;
    if (!constructed && !methods)
        return;
    source_needs_format_3(class->source);
    visit_uses(class->file, class->node->symbol, rewrite_class_member, class);
    visit_uses(class->statements, class->node->symbol, rewrite_class_member, class);
}

/* ---- The file ---- */

static bool is_known_import(const Symbol *module, const Node *name)
{
    static const char *const known[][2] = {{"enum", "Enum"},
                                           {"enum", "IntEnum"},
                                           {"enum", "StrEnum"},
                                           {"enum", "auto"},
                                           {"dataclasses", "field"}};

    for (size_t i = 0; i < COUNT_OF(known) && !name->keyword; i++)
        if (module ? !strcmp(module->name, known[i][0]) && node_has_name(name, known[i][1])
                   : node_has_name(name, "enum"))
            return true;
    return false;
}

/* These names stand only in classes, so the resolver need not know them. */
static void drop_known_imports(Node *import, Source *source)
{
    Node kept = {0};
    bool dropped = import->symbol && !import->first && node_has_name(import, "enum");

    while (import->first) {
        Node *name = node_take_first(import);
        if (is_known_import(import->symbol, name))
            dropped = true;
        else
            node_add(&kept, name);
    }
    while (kept.first)
        node_add(import, node_take_first(&kept));
    if (dropped)
        source_needs_format_3(source);
    if (dropped && !import->first)
        import->kind = NODE_PASS;
}

static Node *list_methods(const Class *class)
{
    Node *methods = syntax_node(class->syntax, NODE_BLOCK, class->node->at);

    for (const Node *method = class->statements->first; method; method = method->next)
        if (method->kind == NODE_DEF)
            node_add(methods, node_name(class->syntax, method->symbol, method->at));
    return methods;
}

/* Formats 1 and 2 know only classes without methods, of which one may have this name. */
static bool is_specification(const Class *class)
{
    bool methods = false;

    for (const Node *member = class->node->first; member; member = member->next)
        methods |= member->kind == NODE_DEF;
    return node_has_name(class->node, "Specification") && (methods || is_plain(class));
}

static void rewrite_class(Class *class, Node **specification)
{
    bool enumeration = class->node->decorator >= DECORATOR_ENUM;

    check_methods(class);
    for (Node *field = class->node->first; field && !enumeration; field = field->next)
        if (field->kind == NODE_NAME && is_call_of(field->first, "field") && !is_plain(class))
            read_field_options(class, field);
    if (enumeration || is_plain(class))
        source_needs_format_3(class->source);
    if (enumeration) {
        rewrite_enum(class);
    } else if (is_specification(class)) {
        flatten_specification(class);
        *specification = list_methods(class);
    } else if (!flatten_only_instance(class)) {
        rewrite_record(class);
    }
}

static void drop_repeated_classes(Node *file, Source *source)
{
    for (Node *statement = file->first; statement; statement = statement->next) {
        if (statement->kind == NODE_CLASS && statement->symbol->names_class) {
            source_note(source, statement->at, "rename or remove one of them",
                        "`%.60s` is already defined", statement->symbol->name);
            node_replace(statement, &(Node){.kind = NODE_PASS, .at = statement->at});
        } else if (statement->kind == NODE_CLASS) {
            statement->symbol->names_class = true;
        }
    }
}

Node *rewrite_classes(Node *file, Syntax *syntax, Source *source, Heap *heap)
{
    Node *specification = NULL;
    size_t count = 0;

    drop_repeated_classes(file, source);
    for (Node *statement = file->first, *next; statement; statement = next) {
        next = statement->next;
        if (statement->kind == NODE_IMPORT)
            drop_known_imports(statement, source);
        if (statement->kind != NODE_CLASS)
            continue;
        if (++count > MAX_CLASSES)
            source_fail(source, statement->at, "use plain tuples or dicts for some",
                        "the file has more than %d namedtuples and classes, which is the limit",
                        MAX_CLASSES);
        source_poll(source);

        Class class = {syntax, source,    heap,
                       file,   statement, syntax_node(syntax, NODE_BLOCK, statement->at)};
        rewrite_class(&class, &specification);
        node_splice(file, statement, class.statements);
    }
    return specification;
}
