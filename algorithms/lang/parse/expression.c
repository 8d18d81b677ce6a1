/* The grammar of expressions: one function for each rule. */
#include "algorithms/lang/parse/parser.h"

#include "algorithms/lang/parse/hints.h"

static Node *disjunction(Parser *parser);
static Node *factor(Parser *parser);
static Node *arithmetic(Parser *parser);

static const char comma_hint[] = "is a comma or an operator missing?";

static Node *wrap(Parser *parser, NodeKind kind, Node *first)
{
    return node_wrap(parser->lexer.syntax, kind, first);
}

static bool sees_end_of_list(const Parser *parser)
{
    const char *spelling = parser->token.spelling;

    return parser->token.kind == TOKEN_NEWLINE || parser_sees(parser, "in") ||
           (spelling[0] && !spelling[1] && strchr(")]}=:;", spelling[0]));
}

/* starred = ("*" | "**") operand. NULL if the next token is not that star. */
static Node *starred(Parser *parser, NodeKind kind, Node *(*operand)(Parser *))
{
    const char *star = kind == NODE_STAR ? "*" : "**";

    if (!parser_sees(parser, star))
        return NULL;

    Node *node = parser_node(parser, kind);
    parser_accept_new(parser, star);
    return node_add(node, parser_nested(parser, operand));
}

/* item = "*" arithmetic | expression */
static Node *plain_item(Parser *parser)
{
    Node *star = starred(parser, NODE_STAR, arithmetic);

    return star ? star : parse_expression(parser);
}

/* element = "*" arithmetic | named_expression */
static Node *named_item(Parser *parser)
{
    Node *star = starred(parser, NODE_STAR, arithmetic);

    return star ? star : parse_named_expression(parser);
}

/* rest = ("," item)* ","? */
static Node *rest_of_display(Parser *parser, Node *first, ValueType type, Node *(*item)(Parser *))
{
    Node *display = wrap(parser, NODE_DISPLAY, first);

    display->type = type;
    while (parser_accept(parser, ",") && !sees_end_of_list(parser))
        node_add(display, item(parser));
    return display;
}

static Node *one_or_tuple(Parser *parser, Node *(*item)(Parser *))
{
    Node *first = item(parser);

    if (!parser_sees(parser, ","))
        return first;
    first = rest_of_display(parser, first, TYPE_LIST, item);
    first->round = true;
    return first;
}

/* clauses = ("for" targets "in" disjunction | "if" disjunction)+ */
static Node *comprehension(Parser *parser, Node *element, ValueType type)
{
    Node *node = wrap(parser, NODE_COMPREHENSION, element);

    if (is_starred(element))
        source_fail(parser->source, element->at,
                    "add a second `for`: [x for xs in lists for x in xs]",
                    "a comprehension's element cannot have a `*`");
    node->type = type;
    while (parser_sees(parser, "for") || parser_sees(parser, "if")) {
        Node *clause =
            parser_node(parser, parser_sees(parser, "for") ? NODE_FOR_CLAUSE : NODE_IF_CLAUSE);
        if (node->count > MAX_NESTING)
            refuse_nesting(parser->source, clause->at);
        parser_take(parser);
        if (clause->kind == NODE_FOR_CLAUSE) {
            node_add(clause, parse_targets(parser));
            parser_expect(parser, "in", "write [f(x) for x in xs]");
        }
        node_add(node, node_add(clause, disjunction(parser)));
    }
    return node;
}

static Node *rest_of_pair(Parser *parser, Node *key)
{
    parser_expect(parser, ":", "each entry of a dict is key: value");
    return node_add(wrap(parser, NODE_PAIR, key), parse_expression(parser));
}

/* pair = expression ":" expression | "**" arithmetic */
static Node *pair(Parser *parser)
{
    Node *stars = starred(parser, NODE_DOUBLE_STAR, arithmetic);

    return stars ? stars : rest_of_pair(parser, parse_expression(parser));
}

/* bracketed = "(" inside ")" | "[" inside "]" | "{" inside "}"
 * inside    = nothing | (element | pair) (clauses | rest) */
static Node *bracketed(Parser *parser)
{
    Token opener = parser_take(parser);
    bool round = opener.spelling[0] == '(', curly = opener.spelling[0] == '{';
    const char *closer = round ? ")" : curly ? "}" : "]";
    Node *node;

    if (parser_accept(parser, closer)) {
        node = syntax_node(parser->lexer.syntax, NODE_DISPLAY, opener.at);
        node->type = curly ? TYPE_DICT : TYPE_LIST;
        node->round = round;
        return node;
    }
    node = curly && parser_sees(parser, "**") ? pair(parser) : named_item(parser);
    if (round && node->kind != NODE_STAR && parser_accept(parser, closer))
        return node;

    ValueType type = !curly ? TYPE_LIST : parser_sees(parser, ":") ? TYPE_DICT : TYPE_SET;
    if (node->kind == NODE_DOUBLE_STAR)
        type = TYPE_DICT;
    else if (type == TYPE_DICT)
        node = rest_of_pair(parser, node);
    if (parser_sees(parser, "for"))
        node = comprehension(parser, node, type);
    else
        node = rest_of_display(parser, node, type, type == TYPE_DICT ? pair : named_item);
    parser_expect(parser, closer, comma_hint);
    node->at = opener.at;
    node->round = round;
    return node;
}

static bool sees_string(const Parser *parser)
{
    return parser->token.kind == TOKEN_CONSTANT && value_type(parser->token.value) == TYPE_STRING;
}

/* strings = (STRING | FORMAT)+ */
static Node *strings(Parser *parser)
{
    Text *joined = &parser->lexer.syntax->joined;
    Node *format = parser_node(parser, NODE_FORMAT);

    for (;; parser_take(parser)) {
        Node *plain = parser_node(parser, NODE_CONSTANT);
        for (text_clear(joined); sees_string(parser); parser_take(parser))
            text_append(joined, value_bytes(parser->token.value), value_count(parser->token.value));
        plain->value = value_string(parser->lexer.heap, text_string(joined), joined->length);
        node_add(format, plain);
        if (parser->token.kind != TOKEN_FORMAT)
            return format->count == 1 ? plain : format;
        parse_format(parser, format);
    }
}

/* atom = NAME | NUMBER | strings | "None" | "True" | "False" | bracketed */
static Node *atom(Parser *parser)
{
    if (parser->token.kind == TOKEN_NAME)
        return parser_name(parser);
    if (parser_sees(parser, "(") || parser_sees(parser, "[") || parser_sees(parser, "{"))
        return parser_nested(parser, bracketed);
    if (sees_string(parser) || parser->token.kind == TOKEN_FORMAT)
        return strings(parser);

    Node *node = parser_node(parser, NODE_CONSTANT);
    if (parser->in_annotation && parser_accept_new(parser, "..."))
        return node;
    if (parser->token.kind == TOKEN_CONSTANT)
        node->value = parser_take(parser).value;
    else if (parser_accept(parser, "True"))
        node->value = value_small(1);
    else if (parser_accept(parser, "False"))
        node->value = value_small(0);
    else if (!parser_accept(parser, "None"))
        parser_refuse(parser, "a value", "a name, a number or a bracket must stand here");
    return node;
}

/* argument = NAME "=" expression | ("*" | "**") expression | named_expression clauses? */
static Node *argument(Parser *parser)
{
    Node *node = starred(parser, NODE_STAR, parse_expression);

    node = node ? node : starred(parser, NODE_DOUBLE_STAR, parse_expression);
    node = node ? node : parse_named_expression(parser);
    if (node->kind == NODE_NAME && parser_accept(parser, "=")) {
        Symbol *keyword = node->symbol;
        node = parse_expression(parser);
        node->keyword = keyword;
        return node;
    }
    if (parser_sees(parser, "for")) {
        node = comprehension(parser, node, TYPE_LIST);
        node->round = true;
    }
    return node;
}

/* arguments = "(" (argument ("," argument)* ","?)? ")" */
static void arguments(Parser *parser, Node *call)
{
    bool named = false;

    for (parser_take(parser); !parser_sees(parser, ")");) {
        node_add(call, parser_nested(parser, argument));
        bool has_name = call->last->keyword || call->last->kind == NODE_DOUBLE_STAR;
        if (named && !has_name)
            source_fail(parser->source, call->last->at, "put the named arguments last",
                        "an argument without a name follows one with a name");
        named = has_name;
        if (!parser_accept(parser, ","))
            break;
    }
    parser_expect(parser, ")", comma_hint);
}

/* indexes = element rest */
static Node *indexes(Parser *parser)
{
    return one_or_tuple(parser, named_item);
}

/* bound = indexes? */
static Node *bound(Parser *parser)
{
    if (parser_sees(parser, ":") || parser_sees(parser, "]"))
        return parser_node(parser, NODE_CONSTANT);
    return parser_nested(parser, indexes);
}

/* subscript = "[" expressions "]" | "[" bound ":" bound (":" bound)? "]" */
static Node *subscript(Parser *parser, Node *container)
{
    Node *node = node_add(parser_node(parser, NODE_INDEX), container);

    parser_take(parser);
    if (parser_sees(parser, "]"))
        parser_refuse(parser, "an index", "write xs[i] or xs[i:j]");
    node_add(node, bound(parser));
    if (parser_accept(parser, ":")) {
        node->kind = NODE_SLICE;
        node_add(node, bound(parser));
        if (!parser_accept(parser, ":") && !parser_sees(parser, "]"))
            parser_refuse(parser, "`:` or `]`", "write xs[i:j] or xs[i:j:k]");
        node_add(node, bound(parser));
    }
    parser_expect(parser, "]", "write xs[i] or xs[i:j]");
    return node;
}

/* attribute = "." NAME arguments? */
static Node *attribute(Parser *parser, Node *receiver)
{
    parser_take(parser);

    Node *node = node_add(parser_name(parser), receiver);
    node->kind = parser_sees(parser, "(")                   ? NODE_METHOD
                 : strcmp(node->symbol->name, "owner") == 0 ? NODE_OWNER
                                                            : NODE_ATTRIBUTE;
    if (node->kind == NODE_METHOD)
        arguments(parser, node);
    if (node->kind == NODE_ATTRIBUTE)
        parser_extend(parser);
    return node;
}

static bool may_be_function(const Node *node)
{
    switch (node->kind) {
    case NODE_LAMBDA:
    case NODE_CALL:
    case NODE_METHOD:
    case NODE_APPLY:
    case NODE_INDEX:
    case NODE_ATTRIBUTE:
    case NODE_CONDITIONAL:
    case NODE_OR:
    case NODE_AND:
    case NODE_WALRUS:
        return true;
    default:
        return false;
    }
}

/* application = arguments */
static Node *application(Parser *parser, Node *callee)
{
    Node *node = node_add(parser_node(parser, NODE_APPLY), callee);

    parser_extend(parser);
    arguments(parser, node);
    return node;
}

/* primary = (NAME arguments | atom) (subscript | attribute | application)* */
static Node *primary(Parser *parser)
{
    Node *node = atom(parser);

    if (node->kind == NODE_NAME && parser_sees(parser, "(")) {
        node->kind = NODE_CALL;
        arguments(parser, node);
    }
    for (;;) {
        if (parser_sees(parser, "["))
            node = subscript(parser, node);
        else if (parser_sees(parser, "."))
            node = attribute(parser, node);
        else if (parser_sees(parser, "(") && may_be_function(node))
            node = application(parser, node);
        else
            break;
        if (++node->suffixes > MAX_NESTING)
            refuse_nesting(parser->source, node->at);
    }
    if (parser_sees(parser, "(") && parser->lexer.bracket_count == 1)
        source_fail(parser->source, parser->token.at, "a product needs its `*`",
                    "only a function can be called");
    return node;
}

static void join(Node *chain, Operator joiner, uint32_t at, Node *operand)
{
    operand->joiner = joiner;
    operand->joiner_at = at;
    node_add(chain, operand);
}

/* power = primary ("**" factor)? */
static Node *power(Parser *parser)
{
    Node *node = primary(parser);

    if (parser_sees(parser, "**")) {
        uint32_t at = parser_take(parser).at;
        node = wrap(parser, NODE_ARITHMETIC, node);
        join(node, OPERATOR_POWER, at, parser_nested(parser, factor));
    }
    return node;
}

/* Whether the next token is one of a range of operators, and which. */
static bool sees_operator(const Parser *parser, Operator first, Operator last, Operator *found)
{
    *found = OPERATOR_FRACTION;
    if (first == OPERATOR_MULTIPLY && parser_sees(parser, "/"))
        return true;
    for (*found = first; *found <= last; ++*found)
        if (parser_sees(parser, operator_spelling(*found)))
            return true;
    return false;
}

/* factor = ("+" | "-" | "~") factor | power */
static Node *factor(Parser *parser)
{
    Operator sign;

    if (!sees_operator(parser, OPERATOR_ADD, OPERATOR_SUBTRACT, &sign) &&
        !sees_operator(parser, OPERATOR_INVERT, OPERATOR_INVERT, &sign))
        return power(parser);

    Node *node = parser_node(parser, NODE_UNARY);
    node->operation = sign;
    parser_take(parser);
    return node_add(node, parser_nested(parser, factor));
}

Node *parse_factor(Parser *parser)
{
    return factor(parser);
}

/* arithmetic = the levels below, loosest first; each is operand (operator operand)* */
static Node *arithmetic_from(Parser *parser, size_t level)
{
    static const Operator levels[] = {OPERATOR_OR,         OPERATOR_XOR, OPERATOR_AND,
                                      OPERATOR_SHIFT_LEFT, OPERATOR_ADD, OPERATOR_MULTIPLY,
                                      OPERATOR_POWER};
    Operator joiner;

    if (levels[level] == OPERATOR_POWER)
        return factor(parser);

    Node *first = arithmetic_from(parser, level + 1), *chain = NULL;
    while (sees_operator(parser, levels[level], levels[level + 1] - 1, &joiner)) {
        uint32_t at = parser_take(parser).at;
        parser->lexer.syntax->extended |= joiner == OPERATOR_FRACTION;
        chain = chain ? chain : wrap(parser, NODE_ARITHMETIC, first);
        join(chain, joiner, at, arithmetic_from(parser, level + 1));
    }
    return chain ? chain : first;
}

static Node *arithmetic(Parser *parser)
{
    return arithmetic_from(parser, 0);
}

/* comparator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "not"? "in" | "is" "not"? */
static bool comparator(Parser *parser, Operator *found)
{
    if (sees_operator(parser, OPERATOR_EQUAL, OPERATOR_IN, found)) {
        parser_take(parser);
    } else if (parser_accept(parser, "not")) {
        parser_expect(parser, "in", "write `x not in xs`, or `x != y`");
        *found = OPERATOR_NOT_IN;
    } else if (parser_accept(parser, "is")) {
        *found = parser_accept(parser, "not") ? OPERATOR_UNEQUAL : OPERATOR_EQUAL;
    } else {
        return false;
    }
    return true;
}

/* comparison = arithmetic (comparator arithmetic)* */
static Node *comparison(Parser *parser)
{
    Node *first = arithmetic(parser), *chain = NULL;

    for (;;) {
        uint32_t at = parser->token.at;
        bool identity = parser_sees(parser, "is");
        Operator joiner;
        if (!comparator(parser, &joiner))
            return chain ? chain : first;
        chain = chain ? chain : wrap(parser, NODE_COMPARISON, first);

        const Node *left = chain->last;
        join(chain, joiner, at, arithmetic(parser));
        chain->last->identity = identity;
        if (identity && !is_none(left) && !is_none(chain->last))
            parser_extend(parser);
    }
}

/* inversion = "not" inversion | comparison */
static Node *inversion(Parser *parser)
{
    if (!parser_sees(parser, "not"))
        return comparison(parser);

    Node *node = parser_node(parser, NODE_NOT);
    parser_take(parser);
    return node_add(node, parser_nested(parser, inversion));
}

static Node *logical(Parser *parser, const char *word, NodeKind kind, Node *(*operand)(Parser *))
{
    Node *node = operand(parser);

    if (parser_sees(parser, word))
        node = wrap(parser, kind, node);
    while (parser_accept(parser, word))
        node_add(node, operand(parser));
    return node;
}

/* conjunction = inversion ("and" inversion)* */
static Node *conjunction(Parser *parser)
{
    return logical(parser, "and", NODE_AND, inversion);
}

/* disjunction = conjunction ("or" conjunction)* */
static Node *disjunction(Parser *parser)
{
    return logical(parser, "or", NODE_OR, conjunction);
}

/* expression = disjunction ("if" disjunction "else" expression)? | lambda */
Node *parse_expression(Parser *parser)
{
    if (parser_sees(parser, "lambda"))
        return parser_nested(parser, parse_lambda);

    Node *value = disjunction(parser);

    if (!parser_accept(parser, "if"))
        return value;

    Node *node = node_add(wrap(parser, NODE_CONDITIONAL, disjunction(parser)), value);
    node->at = value->at;
    parser_expect(parser, "else", "write `a if condition else b`");
    return node_add(node, parser_nested(parser, parse_expression));
}

/* named_expression = (NAME ":=")? expression */
Node *parse_named_expression(Parser *parser)
{
    Node *name = parse_expression(parser);

    if (name->kind != NODE_NAME || !parser_accept_new(parser, ":="))
        return name;

    Node *node = node_add(wrap(parser, NODE_WALRUS, parse_expression(parser)), name);
    node->at = name->at;
    return node;
}

void parse_annotation(Parser *parser)
{
    parser->in_annotation = true;
    parse_expression(parser);
    parser->in_annotation = false;
}

/* expressions = item rest */
Node *parse_expressions(Parser *parser)
{
    return one_or_tuple(parser, plain_item);
}

/* target = "*"? primary */
static Node *one_target(Parser *parser)
{
    Node *star = starred(parser, NODE_STAR, primary);

    return star ? star : primary(parser);
}

/* targets = target rest */
Node *parse_targets(Parser *parser)
{
    return check_target(parser, one_or_tuple(parser, one_target));
}

static void check_parts(Parser *parser, const Node *targets)
{
    bool starred_part = false;

    for (Node *part = targets->first; part; part = part->next) {
        if (part->kind == NODE_STAR && starred_part)
            source_fail(parser->source, part->at, "take the second part with a slice",
                        "only one target can have a `*`");
        starred_part |= part->kind == NODE_STAR;
        check_target(parser, part->kind == NODE_STAR ? part->first : part);
    }
}

Node *check_target(Parser *parser, Node *target)
{
    if (target->kind == NODE_DISPLAY && target->type == TYPE_LIST) {
        check_parts(parser, target);
        return target;
    }

    const Node *root = place_root(target->kind == NODE_SLICE ? target->first : target);
    while (root->kind == NODE_OWNER)
        root = place_root(root->first);
    if (root->kind != NODE_NAME || target->kind == NODE_METHOD)
        source_fail(
            parser->source, root->at,
            "assign to a variable or to xs[i]; change a register with update(i, x) or X.write(x)",
            "this cannot be assigned to");
    return target;
}
