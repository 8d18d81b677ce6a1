/* The grammar of statements: one function for each rule. */
#include "algorithms/lang/parse/parser.h"

#include "algorithms/lang/parse/hints.h"

#include <assert.h>
#include <stdio.h>

static void statements(Parser *parser, Node *block);

static bool sees_end_of_statement(const Parser *parser)
{
    return parser->token.kind == TOKEN_NEWLINE || parser_sees(parser, ";");
}

static bool sees_augmented(const Parser *parser, Operator *found)
{
    const char *spelling = parser->token.spelling;

    for (*found = OPERATOR_OR; *found <= OPERATOR_POWER; ++*found) {
        size_t length = strlen(operator_spelling(*found));
        if (!strncmp(spelling, operator_spelling(*found), length) &&
            !strcmp(spelling + length, "="))
            return true;
    }
    return false;
}

/* assignment = (target "=")+ expressions */
static Node *assignment(Parser *parser, Node *node, Node *first)
{
    Node targets = {0}, *value = first;

    while (parser_accept(parser, "=")) {
        node_add(&targets, check_target(parser, value));
        value = parse_expressions(parser);
    }
    node->kind = NODE_ASSIGN;
    node_add(node, value);
    for (Node *target = targets.first; target; target = target->next)
        node_add(node, target);
    return node;
}

/* augmented = target OPERATOR "=" expressions */
static Node *augmented(Parser *parser, Node *node, Node *target)
{
    if (target->kind == NODE_DISPLAY)
        source_fail(parser->source, target->at, "write one statement for each variable",
                    "`%s` takes a single target", parser->token.spelling);
    node->kind = NODE_AUGMENTED;
    node->at = parser_take(parser).at;
    node_add(node, check_target(parser, target));
    return node_add(node, parse_expressions(parser));
}

/* A name and then more on the line is mostly a keyword of some other language, or a misspelt one.
 */
static void refuse_false_keyword(Parser *parser, const Node *name)
{
    static const char *const keywords[] = {"def",    "elif",   "else",  "for",  "global",
                                           "return", "assert", "while", "match"};
    Suggestion suggestion = {.wanted = name->symbol->name};

    for (size_t i = 0; i < sizeof keywords / sizeof *keywords; i++)
        suggestion_consider(&suggestion, keywords[i]);
    source_fail(parser->source, name->at,
                suggestion.best ? source_hint(parser->source, "did you mean `%s`?", suggestion.best)
                                : "an assignment is `x = 1`, and a call is `f(x)`",
                "no statement starts with `%.60s`", suggestion.wanted);
}

/* computation = assignment | augmented | NAME ":" expression ("=" expressions)? | expressions */
static Node *computation(Parser *parser)
{
    Node *node = parser_node(parser, NODE_EXPRESSION), *first = parse_expressions(parser);

    if (first->kind == NODE_NAME) {
        if (parser->token.kind == TOKEN_NAME || parser->token.kind == TOKEN_CONSTANT)
            refuse_false_keyword(parser, first);
        if (parser_accept(parser, ":")) {
            if (sees_end_of_statement(parser))
                refuse_false_keyword(parser, first);
            parse_annotation(parser);
            if (!parser_sees(parser, "="))
                return parser_node(parser, NODE_PASS);
        }
    }
    if (is_field(first) && parser_accept(parser, ":"))
        parse_annotation(parser);
    if (parser_sees(parser, "="))
        return assignment(parser, node, first);
    if (sees_augmented(parser, &node->operation))
        return augmented(parser, node, first);
    return node_add(node, first);
}

static Node *keyword_node(Parser *parser, const char *keyword, NodeKind kind)
{
    if (!parser_sees(parser, keyword))
        return NULL;

    Node *node = parser_node(parser, kind);
    parser_take(parser);
    return node;
}

/* names = NAME ("," NAME)* */
static Node *names(Parser *parser, Node *node)
{
    do
        node_add(node, parser_name(parser));
    while (parser_accept(parser, ","));
    return node;
}

/* raise = "raise" expression?. Nothing can catch it, so it is an assertion that fails. */
static Node *raise_statement(Parser *parser, Node *node)
{
    Node *never = parser_node(parser, NODE_CONSTANT);
    Node *error = sees_end_of_statement(parser) ? NULL : parse_expression(parser);

    never->value = value_small(0);
    node_add(node, never);
    if (!error || (error->kind != NODE_CALL && error->kind != NODE_NAME))
        return error ? node_add(node, error) : node;
    if (error->count == 1 && !error->first->keyword)
        return node_add(node, error->first);

    Node *name = syntax_node(parser->lexer.syntax, NODE_CONSTANT, error->at);
    name->value =
        value_string(parser->lexer.heap, error->symbol->name, strlen(error->symbol->name));
    return node_add(node, name);
}

static void add_deleted(Node *node, Node *target)
{
    if (target->kind != NODE_DISPLAY) {
        target->next = NULL;
        node_add(node, target);
    }
    for (Node *part = target->kind == NODE_DISPLAY ? target->first : NULL, *next; part;
         part = next) {
        next = part->next;
        add_deleted(node, part);
    }
}

/* newer = "..." | "nonlocal" names | "del" targets | raise | import. NULL for anything else. */
static Node *newer_statement(Parser *parser)
{
    Node *node;

    if ((node = keyword_node(parser, "nonlocal", NODE_NONLOCAL)))
        return names(parser, node);
    if ((node = keyword_node(parser, "raise", NODE_ASSERT)))
        return raise_statement(parser, node);
    if ((node = keyword_node(parser, "del", NODE_DELETE))) {
        add_deleted(node, parse_targets(parser));
        return node;
    }
    if (parser_sees(parser, "import") || parser_sees(parser, "from"))
        return parse_import(parser);
    return keyword_node(parser, "...", NODE_PASS);
}

/* simple = "pass" | "break" | "continue" | "return" expressions? | "global" names
 *        | "assert" expression ("," expression)? | newer | computation */
static Node *simple(Parser *parser)
{
    Node *node;

    if ((node = keyword_node(parser, "return", NODE_RETURN)))
        return sees_end_of_statement(parser) ? node : node_add(node, parse_expressions(parser));
    if ((node = keyword_node(parser, "assert", NODE_ASSERT))) {
        node_add(node, parse_expression(parser));
        return parser_accept(parser, ",") ? node_add(node, parse_expression(parser)) : node;
    }
    if ((node = keyword_node(parser, "global", NODE_GLOBAL)))
        return names(parser, node);
    if ((node = newer_statement(parser))) {
        parser_extend(parser);
        return node;
    }
    node = keyword_node(parser, "pass", NODE_PASS);
    node = node ? node : keyword_node(parser, "break", NODE_BREAK);
    node = node ? node : keyword_node(parser, "continue", NODE_CONTINUE);
    return node ? node : computation(parser);
}

/* line = simple (";" simple)* ";"? NEWLINE */
static void line(Parser *parser, Node *block)
{
    do
        node_add(block, simple(parser));
    while (parser_accept(parser, ";") && parser->token.kind != TOKEN_NEWLINE);
    if (parser->token.kind != TOKEN_NEWLINE)
        parser_refuse(parser, "the end of the line", "is an operator or a line break missing?");
    parser_take(parser);
}

/* block = ":" (line | NEWLINE INDENT statement+ DEDENT) */
Node *parse_block(Parser *parser)
{
    Node *node = parser_node(parser, NODE_BLOCK);

    parser_expect(parser, ":",
                  parser_sees(parser, "=")    ? "to compare, write `==`"
                  : parser_sees(parser, "if") ? "write `elif`"
                                              : "a line that opens a block ends with a colon");
    if (parser->token.kind != TOKEN_NEWLINE) {
        line(parser, node);
        return node;
    }
    parser_take(parser);
    if (parser->token.kind != TOKEN_INDENT)
        source_fail(parser->source, parser->token.kind == TOKEN_END ? node->at : parser->token.at,
                    "indent the block's lines; an empty block is `pass`",
                    "expected an indented block");
    statements(parser, node);
    return node;
}

static Node *add_block(Parser *parser, Node *node)
{
    return node_add(node, parser_nested(parser, parse_block));
}

/* otherwise = ("else" block)? */
static Node *otherwise(Parser *parser, Node *node)
{
    return parser_accept(parser, "else") ? add_block(parser, node) : node;
}

/* if = "if" expression block ("elif" expression block)* otherwise */
static Node *if_statement(Parser *parser, Node *node)
{
    do
        add_block(parser, node_add(node, parse_named_expression(parser)));
    while (parser_accept(parser, "elif"));
    return otherwise(parser, node);
}

/* while = "while" expression block otherwise */
static Node *while_statement(Parser *parser, Node *node)
{
    return otherwise(parser, add_block(parser, node_add(node, parse_named_expression(parser))));
}

/* for = "for" targets "in" expressions block otherwise */
static Node *for_statement(Parser *parser, Node *node)
{
    node_add(node, parse_targets(parser));
    parser_expect(parser, "in", "write `for i in range(n):`");
    return otherwise(parser, add_block(parser, node_add(node, parse_expressions(parser))));
}

/* The block of `if __name__ == "__main__":` does not run when a file is imported, or loaded here.
 */
static bool skip_main_block(Parser *parser)
{
    const char *text = parser->source->text + parser->token.at;
    char quote = 0, colon = 0;

    if (!parser_sees(parser, "if") || strncmp(text + 2 + strspn(text + 2, " "), "__name__", 8) != 0)
        return false;

    char line[64];
    (void)snprintf(line, sizeof line, "%.63s", text);
    if (sscanf(line, "if __name__ == %c__main__%*c %c", &quote, &colon) != 2 || colon != ':')
        return false;
    parser_extend(parser);
    parser_skip_line(parser);
    parser_skip_block(parser);
    return true;
}

/* statement = if | while | for | def | class | match | line */
static void statement(Parser *parser, Node *block)
{
    Node *node;

    if (parser->token.kind == TOKEN_INDENT)
        source_fail(parser->source, parser->token.at, "line it up with the statement before it",
                    "this line is indented, but no block starts here");
    if (parser_sees(parser, "else") || parser_sees(parser, "elif"))
        source_fail(parser->source, parser->token.at, "line it up with its `if`",
                    "this `%s` follows no `if`", parser->token.spelling);
    if (skip_main_block(parser))
        return;
    if ((node = keyword_node(parser, "if", NODE_IF)))
        node_add(block, if_statement(parser, node));
    else if ((node = keyword_node(parser, "while", NODE_WHILE)))
        node_add(block, while_statement(parser, node));
    else if ((node = keyword_node(parser, "for", NODE_FOR)))
        node_add(block, for_statement(parser, node));
    else if (parser_accept(parser, "def"))
        node_add(block, parse_def(parser));
    else if (parser_sees(parser, "class") || parser_sees(parser, "@"))
        node_add(block, parse_class(parser));
    else if (sees_match(parser))
        parse_match(parser, block);
    else
        line(parser, block);
}

static bool sees_further_clause(const Parser *parser)
{
    return parser_sees(parser, "else") || parser_sees(parser, "elif") ||
           parser_sees(parser, "except") || parser_sees(parser, "finally");
}

/* Goes past a statement that has a mistake. Its blocks are read only for more mistakes. */
static void recover(Parser *parser, Token first)
{
    bool at_line_start = parser->token.at != first.at && parser->previous_kind <= TOKEN_DEDENT;
    bool opaque = !strcmp(first.spelling, "class") ||
                  (first.kind == TOKEN_NAME && !strcmp(first.symbol->name, "match"));

    parser->in_annotation = false;
    if (!at_line_start && parser->token.kind != TOKEN_INDENT)
        parser_skip_line(parser);
    for (;; parser_skip_line(parser)) {
        if (opaque)
            parser_skip_block(parser);
        else if (parser->token.kind == TOKEN_INDENT)
            statements(parser, parser_node(parser, NODE_BLOCK));
        if (!sees_further_clause(parser))
            break;
    }
    lexer_doubt_names(&parser->lexer, first.at, parser->token.at);
}

void parse_statement(Parser *parser, Node *block)
{
    Token first = parser->token;
    uint32_t nesting = parser->nesting;

    if (parser_attempt(parser, statement, block))
        return;
    parser->nesting = nesting;
    recover(parser, first);
}

/* statements = INDENT statement+ DEDENT */
static void statements(Parser *parser, Node *block)
{
    for (parser_take(parser);
         parser->token.kind != TOKEN_DEDENT && parser->token.kind != TOKEN_END;)
        parse_statement(parser, block);
    parser_take(parser);
}

Node *parse_template(Syntax *syntax, const char *text, Heap *heap)
{
    Source source = {.text = text, .length = (uint32_t)strlen(text)};
    Parser parser = {.lexer = {.source = &source, .syntax = syntax, .heap = heap},
                     .source = &source};
    bool extended = syntax->extended;

    parser_take(&parser);

    Node *node = parse_expression(&parser);
    assert(parser.token.kind == TOKEN_NEWLINE);
    syntax->extended = extended;
    return node;
}
