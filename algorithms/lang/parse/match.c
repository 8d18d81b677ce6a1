/* The grammar of `match`, which becomes an assignment and an `if`. */
#include "algorithms/lang/parse/parser.h"

#include <stdio.h>

/* Each node joins its children with `and`. */
typedef struct {
    Node *tests;
    Node *captures; /* which run once all the tests have passed */
} Pattern;

/* Stands for the value that a pattern is matched against, until that is known. */
static Node *subject(Parser *parser)
{
    return parser_node(parser, NODE_PASS);
}

static void fill_subject(Syntax *syntax, Node *node, const Node *value)
{
    if (node->kind == NODE_PASS)
        node_replace(node, node_copy(syntax, value));
    else
        for (Node *child = node->first; child; child = child->next)
            fill_subject(syntax, child, value);
}

static Pattern new_pattern(Parser *parser)
{
    return (Pattern){parser_node(parser, NODE_AND), parser_node(parser, NODE_AND)};
}

static void move_children(Node *to, Node *from)
{
    while (from->first)
        node_add(to, node_take_first(from));
}

static Node *number(Parser *parser, int64_t value)
{
    return node_constant(parser->lexer.syntax, value_small(value), parser->previous_at);
}

static Node *condition_of(Parser *parser, Pattern pattern)
{
    move_children(pattern.tests, pattern.captures);
    if (pattern.tests->count < 2)
        return pattern.tests->first ? node_take_first(pattern.tests) : number(parser, 1);
    return pattern.tests;
}

static Node *comparison(Parser *parser, Node *left, Operator joiner, Node *right)
{
    right->joiner = joiner;
    right->joiner_at = right->at;
    return node_add(node_wrap(parser->lexer.syntax, NODE_COMPARISON, left), right);
}

static Node *call(Parser *parser, const char *name)
{
    Node *node = node_add(parser_node(parser, NODE_CALL), subject(parser));

    node->symbol = symbol_named(parser->lexer.syntax, name);
    return node;
}

/* A list of one element is true, whatever is assigned. */
static void capture(Parser *parser, Pattern pattern, Node *name)
{
    Node *list = parser_node(parser, NODE_DISPLAY), *walrus = parser_node(parser, NODE_WALRUS);

    list->type = TYPE_LIST;
    list->at = walrus->at = name->at;
    if (!node_has_name(name, "_"))
        node_add(pattern.captures,
                 node_add(list, node_add(node_add(walrus, subject(parser)), name)));
}

static Pattern pattern(Parser *parser);

/* The element at a position; or, for the one with a star, the list that it stands for. */
static Node *part_of_subject(Parser *parser, int64_t position, int64_t star, int64_t count)
{
    Node *part = node_add(parser_node(parser, NODE_INDEX), subject(parser));

    node_add(part, number(parser, position <= star ? position : position - count));
    if (position == star) {
        part->kind = NODE_SLICE;
        node_add(part, star + 1 < count ? number(parser, star + 1 - count)
                                        : parser_node(parser, NODE_CONSTANT));
        node_add(part, parser_node(parser, NODE_CONSTANT));
        part = node_add(parser_node(parser, NODE_DISPLAY),
                        node_wrap(parser->lexer.syntax, NODE_STAR, part));
        part->type = TYPE_LIST;
    }
    return part;
}

static Pattern sequence_of(Parser *parser, const Node *items, int64_t star)
{
    Pattern whole = new_pattern(parser);
    int64_t count = items->count, position = 0;
    bool open = star < count;

    node_add(whole.tests, node_add(call(parser, HAS_CLASS), parser_node(parser, NODE_CONSTANT)));
    node_add(whole.tests,
             comparison(parser, call(parser, LENGTH), open ? OPERATOR_AT_LEAST : OPERATOR_EQUAL,
                        number(parser, count - open)));
    for (Node *item = items->first; item; item = item->next) {
        fill_subject(parser->lexer.syntax, item, part_of_subject(parser, position++, star, count));
        move_children(whole.tests, item->first);
        move_children(whole.captures, item->last);
    }
    return whole;
}

/* items = (item ("," item)* ","?)?
 * item  = "*" NAME | pattern
 * In round brackets or none, a single pattern without a comma is no sequence. */
static Pattern items(Parser *parser, const char *closer)
{
    Node *list = parser_node(parser, NODE_BLOCK);
    int64_t star = INT64_MAX;
    bool comma = true;

    while (comma && !parser_sees(parser, closer) && !parser_sees(parser, "if")) {
        Pattern item = new_pattern(parser);
        if (star == INT64_MAX && parser_accept(parser, "*")) {
            star = list->count;
            capture(parser, item, parser_name(parser));
        } else {
            item = pattern(parser);
        }
        comma = parser_accept(parser, ",");
        if (!comma && list->count == 0 && *closer != ']' && star == INT64_MAX)
            return item;
        node_add(list,
                 node_add(node_wrap(parser->lexer.syntax, NODE_BLOCK, item.tests), item.captures));
    }
    return sequence_of(parser, list, star);
}

static _Noreturn void refuse_pattern(Parser *parser, const char *kind)
{
    source_fail(parser->source, parser->token.at,
                "write `if` and `elif`, or a guard: case x if x.seq == 0:",
                "`match` does not support %s patterns", kind);
}

/* closed = "(" items ")" | "[" items "]" | NAME | NAME ("." NAME)+ | "-"? literal */
static Pattern closed(Parser *parser)
{
    const char *closer = parser_sees(parser, "(") ? ")" : parser_sees(parser, "[") ? "]" : NULL;
    Pattern found = new_pattern(parser);

    if (parser_sees(parser, "{"))
        refuse_pattern(parser, "dict");
    if (closer) {
        parser_take(parser);
        found = items(parser, closer);
        parser_expect(parser, closer, "separate the patterns with commas");
        return found;
    }

    Node *value = parser->token.kind == TOKEN_NAME ? parser_name(parser) : parse_factor(parser);
    while (parser_accept(parser, ".")) {
        value = node_add(parser_name(parser), value);
        value->kind = NODE_ATTRIBUTE;
        if (value->suffixes++ == MAX_NESTING)
            refuse_nesting(parser->source, value->at);
    }
    if (parser_sees(parser, "("))
        refuse_pattern(parser, "class");
    if (value->kind == NODE_NAME)
        capture(parser, found, value);
    else
        node_add(found.tests, comparison(parser, subject(parser), OPERATOR_EQUAL, value));
    return found;
}

/* pattern = closed ("|" closed)* ("as" NAME)? */
static Pattern pattern(Parser *parser)
{
    /* Each level makes the code in it deeper by up to four. */
    if ((parser->nesting += 4) > MAX_NESTING)
        refuse_nesting(parser->source, parser->token.at);

    Pattern found = closed(parser);
    if (parser_sees(parser, "|")) {
        Node *either = node_add(parser_node(parser, NODE_OR), condition_of(parser, found));
        while (parser_accept(parser, "|"))
            node_add(either, condition_of(parser, closed(parser)));
        found = new_pattern(parser);
        node_add(found.tests, either);
    }
    if (parser_accept(parser, "as"))
        capture(parser, found, parser_name(parser));
    parser->nesting -= 4;
    return found;
}

static bool sees_word(const Parser *parser, const char *word)
{
    return parser->token.kind == TOKEN_NAME && strcmp(parser->token.symbol->name, word) == 0;
}

/* case = "case" items ("if" named_expression)? block. The last child of the block is the `if`. */
static void match_case(Parser *parser, Node *block)
{
    const Node *variable = block->first->last;

    if (!sees_word(parser, "case"))
        parser_refuse(parser, "`case`", "the block of a `match` holds only cases");
    parser_take(parser);

    Pattern found = items(parser, ":");
    fill_subject(parser->lexer.syntax, found.tests, variable);
    fill_subject(parser->lexer.syntax, found.captures, variable);
    if (parser_accept(parser, "if"))
        node_add(found.captures, parse_named_expression(parser));

    Node *condition = condition_of(parser, found), *body = parser_nested(parser, parse_block);
    node_add(node_add(block->last, condition), body);
}

/* `match` is a keyword only at the start of a line that ends with a colon. */
bool sees_match(const Parser *parser)
{
    bool colon = false;

    if (!sees_word(parser, "match"))
        return false;

    Lexer ahead = parser->lexer;
    for (Token token = lexer_next(&ahead); token.kind > TOKEN_NEWLINE; token = lexer_next(&ahead))
        colon = strcmp(token.spelling, ":") == 0;
    return colon;
}

/* match = "match" expressions ":" NEWLINE INDENT case+ DEDENT */
void parse_match(Parser *parser, Node *block)
{
    Syntax *syntax = parser->lexer.syntax;
    Node *statements = parser_node(parser, NODE_BLOCK), *cases = parser_node(parser, NODE_IF);
    char name[32];

    /* No file can spell this name. */
    (void)snprintf(name, sizeof name, "match %u", parser_take(parser).at);

    Node *variable = node_name(syntax, symbol_named(syntax, name), statements->at);
    variable->symbol->generated = true;
    node_add(node_add(statements, node_assignment(syntax, variable, parse_expressions(parser))),
             cases);
    parser_expect(parser, ":", "a line that opens a block ends with a colon");
    parser_take(parser);
    if (parser->token.kind != TOKEN_INDENT)
        parser_refuse(parser, "an indented `case`", "write `case pattern:` on the next line");
    parse_members(parser, match_case, statements);
    parser_extend(parser);
    source_needs_format_3(parser->source);
    if (cases->first)
        move_children(block, statements);
}
