/* The grammar of what defines a name: functions, classes and imports. */
#include "algorithms/lang/parse/parser.h"

static void add_all(Node *node, const Node *parameters)
{
    for (Node *each = parameters->first; each; each = each->next)
        node_add(node, each);
}

/* parameter = NAME (":" expression)? ("=" expression)? */
static Node *parameter(Parser *parser, Passing passing, bool annotated)
{
    Node *node = parser_name(parser);

    node->passing = passing;
    if (annotated && parser_accept(parser, ":"))
        parse_annotation(parser);
    if (passing < PASS_REST && parser_accept(parser, "="))
        node_add(node, parse_expression(parser));
    return node;
}

/* parameters = entry ("," entry)* ","?
 * entry      = parameter | "/" | "*" parameter? | "**" parameter */
static void parameters(Parser *parser, Node *list, const char *closer)
{
    bool annotated = *closer == ')';

    for (Passing passing = PASS_EITHER; !parser_sees(parser, closer);) {
        if (list->last && list->last->passing == PASS_REST_NAMED)
            parser_refuse(parser, "the end of the parameters", "put the one with `**` last");
        if (passing == PASS_EITHER && parser_accept_new(parser, "/")) {
            for (Node *each = list->first; each; each = each->next)
                each->passing = PASS_BY_POSITION;
        } else if (passing == PASS_EITHER && parser_accept_new(parser, "*")) {
            passing = PASS_BY_NAME;
            if (!parser_sees(parser, ","))
                node_add(list, parameter(parser, PASS_REST, annotated));
        } else {
            node_add(list,
                     parameter(parser, parser_accept_new(parser, "**") ? PASS_REST_NAMED : passing,
                               annotated));
        }
        if (!parser_accept(parser, ","))
            break;
    }
    parser_expect(parser, closer, "separate the parameters with commas");
}

/* def = "def" NAME "(" parameters? ")" ("->" expression)? block */
Node *parse_def(Parser *parser)
{
    Node *node = parser_name(parser), list = {0};

    node->kind = NODE_DEF;
    parser_expect(parser, "(", "write `def name():`");
    parameters(parser, &list, ")");
    if (parser_accept(parser, "->"))
        parse_annotation(parser);
    node_add(node, parser_nested(parser, parse_block));
    add_all(node, &list);
    return node;
}

/* lambda = "lambda" parameters? ":" expression */
Node *parse_lambda(Parser *parser)
{
    Syntax *syntax = parser->lexer.syntax;
    Node *node = parser_node(parser, NODE_LAMBDA), list = {0};

    parser_accept_new(parser, "lambda");
    parameters(parser, &list, ":");
    node_add(node, node_wrap(syntax, NODE_BLOCK,
                             node_wrap(syntax, NODE_RETURN, parse_expression(parser))));
    add_all(node, &list);
    return node;
}

/* decorator = ("@" expression NEWLINE)? */
static Decorator decorator(Parser *parser, const Node **call)
{
    static const char *const names[] = {[DECORATOR_STATIC] = "staticmethod",
                                        [DECORATOR_PROPERTY] = "property",
                                        [DECORATOR_CLASS] = "classmethod",
                                        [DECORATOR_DATACLASS] = "dataclass"};
    uint32_t at = parser->token.at;

    if (!parser_accept(parser, "@"))
        return DECORATOR_NONE;

    const Node *name = *call = parse_expression(parser);
    for (Decorator known = DECORATOR_STATIC; known <= DECORATOR_DATACLASS; known++) {
        if (node_has_name(name, names[known]) && parser->token.kind == TOKEN_NEWLINE) {
            parser_take(parser);
            return known;
        }
    }
    source_fail(parser->source, at, "remove it, or call a helper instead",
                "decorators are not supported, except @dataclass, @property, @staticmethod and "
                "@classmethod");
}

/* method = decorator def */
static Node *method(Parser *parser)
{
    const Node *call = NULL;
    Decorator kind = decorator(parser, &call);

    parser_expect(parser, "def", "put the method right after its decorator");

    Node *node = parse_def(parser);
    const Node *self = node->first->next;
    if (kind != DECORATOR_STATIC && (!self || self->passing > PASS_BY_POSITION)) {
        kind = DECORATOR_STATIC;
        source_note(parser->source, node->at,
                    source_hint(parser->source, "write `def %.60s(self):`", node->symbol->name),
                    "a method's first parameter is its object");
    }
    node->decorator = kind;
    node->python_scope = parser->source->has_methods = true;
    source_needs_format_3(parser->source);
    return node;
}

/* field = NAME (":" expression)? ("=" expressions)? | STRING | "pass" | method */
static void field(Parser *parser, Node *class)
{
    uint32_t at = parser->token.at;

    if (parser_sees(parser, "def") || parser_sees(parser, "@")) {
        node_add(class, parser_nested(parser, method));
        return;
    }
    if (parser->token.kind == TOKEN_NAME)
        node_add(class, parameter(parser, PASS_EITHER, true));
    else if (parser->token.kind == TOKEN_CONSTANT)
        parse_expression(parser);
    else if (!parser_accept(parser, "pass") && !parser_accept(parser, "..."))
        source_fail(parser->source, at, "move this into __init__, or to the top level",
                    "a `class` can hold only fields, such as `seq: int`, and methods");
    if (parser->token.kind != TOKEN_NEWLINE)
        parser_refuse(parser, "the end of the line",
                      "write one field on each line: `seq: int = 0`");
    parser_take(parser);
}

void parse_members(Parser *parser, void (*rule)(Parser *, Node *), Node *parent)
{
    uint32_t nesting = parser->nesting;

    for (parser_take(parser);
         parser->token.kind != TOKEN_DEDENT && parser->token.kind != TOKEN_END;) {
        uint32_t start = parser->token.at;
        if (parser_attempt(parser, rule, parent))
            continue;
        parser->nesting = nesting;
        parser_skip_line(parser);
        parser_skip_block(parser);
        lexer_doubt_names(&parser->lexer, start, parser->token.at);
    }
    parser_take(parser);
}

/* fields = field | NEWLINE INDENT field+ DEDENT */
static void fields(Parser *parser, Node *class)
{
    if (parser->token.kind != TOKEN_NEWLINE) {
        field(parser, class);
        return;
    }
    parser_take(parser);
    if (parser->token.kind != TOKEN_INDENT)
        parser_refuse(parser, "an indented block", "list the fields: `seq: int`");
    parse_members(parser, field, class);
}

static bool is_set_to(const Node *options, const char *name, int64_t value)
{
    for (const Node *option = options->first; option; option = option->next)
        if (option->keyword && strcmp(option->keyword->name, name) == 0)
            return option->kind == NODE_CONSTANT && option->value == value_small(value);
    return false;
}

/* (int, Enum) is an IntEnum, and (str, Enum) a StrEnum. */
static Decorator base_class(Parser *parser, Decorator decorator)
{
    static const char *const names[] = {[DECORATOR_NAMEDTUPLE] = "NamedTuple",
                                        [DECORATOR_ENUM] = "Enum",
                                        [DECORATOR_INT_ENUM] = "IntEnum",
                                        [DECORATOR_STRING_ENUM] = "StrEnum"};
    const Node *base = parse_expression(parser);

    if (base->kind == NODE_DISPLAY && base->count == 2 && node_has_name(base->last, "Enum")) {
        if (node_has_name(base->first, "int") || node_has_name(base->first, "str"))
            return node_has_name(base->first, "int") ? DECORATOR_INT_ENUM : DECORATOR_STRING_ENUM;
    }
    for (Decorator known = DECORATOR_NAMEDTUPLE; known <= DECORATOR_STRING_ENUM; known++)
        if (node_has_name(base, names[known]))
            return known;
    if (!node_has_name(base, "object") && (base->kind != NODE_DISPLAY || base->first))
        source_fail(parser->source, base->at, "write the fields and methods out in this class",
                    "a `class` can inherit only from NamedTuple, Enum, IntEnum or StrEnum");
    return decorator;
}

/* class = decorator "class" NAME ("(" expression? ")")? ":" fields */
Node *parse_class(Parser *parser)
{
    uint32_t at = parser->token.at;
    const Node *call = NULL;
    Decorator kind = decorator(parser, &call);

    if (kind != DECORATOR_NONE && kind != DECORATOR_DATACLASS)
        source_fail(parser->source, at, "remove it", "this decorator is only for a method");
    parser_expect(parser, "class", "put the class right after @dataclass");
    parser_extend(parser);

    Node *node = parser_name(parser);
    node->kind = NODE_CLASS;
    node->decorator = kind;
    node->frozen = call && is_set_to(call, "frozen", 1);
    node->by_identity = call && is_set_to(call, "eq", 0);
    if (parser_sees(parser, "("))
        node->decorator = base_class(parser, kind);
    parser_expect(parser, ":", "a line that opens a block ends with a colon");
    fields(parser, node);
    return node;
}

/* module = NAME ("." NAME)*. Only the first name counts. */
static Node *module(Parser *parser)
{
    Node *name = parser_name(parser);

    while (parser_accept(parser, "."))
        parser_name(parser);
    return name;
}

/* import = "import" aliases | "from" module "import" ("*" | aliases | "(" aliases ","? ")")
 * aliases = module ("as" NAME)? ("," aliases)? */
Node *parse_import(Parser *parser)
{
    Node *node = parser_node(parser, NODE_IMPORT);

    if (parser_accept(parser, "from")) {
        const Node *name = module(parser);
        node->symbol = name->symbol;
        node->at = name->at;
    }
    parser_expect(parser, "import", "write `from module import name`");
    if (node->symbol && parser_accept(parser, "*"))
        return node;

    bool bracketed = parser_accept(parser, "(");
    do {
        node_add(node, module(parser));
        if (parser_accept(parser, "as"))
            node->last->keyword = parser_name(parser)->symbol;
    } while (parser_accept(parser, ",") && !parser_sees(parser, ")"));
    if (bracketed)
        parser_expect(parser, ")", "separate the names with commas");
    return node;
}
