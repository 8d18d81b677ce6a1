/* What the grammar's rules share. The rules are in expression.c, statement.c, definition.c,
 * match.c and format.c. */
#ifndef COVERUP_LANG_PARSER_H
#define COVERUP_LANG_PARSER_H

#include "algorithms/lang/parse/lexer.h"

#include <string.h>

typedef struct {
    Lexer lexer;
    Source *source;
    Token token; /* the next one */
    uint32_t previous_at;
    TokenKind previous_kind;
    uint32_t nesting;
    bool in_annotation;
} Parser;

static inline bool parser_sees(const Parser *parser, const char *spelling)
{
    return parser->token.spelling[0] == spelling[0] && !strcmp(parser->token.spelling, spelling);
}

Token parser_take(Parser *parser);
bool parser_accept(Parser *parser, const char *spelling);
void parser_expect(Parser *parser, const char *spelling, const char *hint);
Node *parser_name(Parser *parser);

/* Fails on the next token, which is not the `expected` thing. */
_Noreturn void parser_refuse(Parser *parser, const char *expected, const char *hint);

/* A node at the next token. */
Node *parser_node(Parser *parser, NodeKind kind);

/* Applies a rule one level of nesting further in. */
Node *parser_nested(Parser *parser, Node *(*rule)(Parser *));

/* Notes that the first release would have refused the file. */
static inline void parser_extend(Parser *parser)
{
    parser->lexer.syntax->extended = true;
}

/* As parser_accept, for syntax that the first release lacks. */
bool parser_accept_new(Parser *parser, const char *spelling);

/* Runs a rule that adds to `parent`. False if it has met a mistake, which is then noted. */
bool parser_attempt(Parser *parser, void (*rule)(Parser *, Node *), Node *parent);

/* Passes over the rest of the line; and over the indented block that comes next, if one does. */
void parser_skip_line(Parser *parser);
void parser_skip_block(Parser *parser);

Node *parse_expression(Parser *parser);
Node *parse_factor(Parser *parser);
Node *parse_named_expression(Parser *parser); /* which may be x := value */
void parse_annotation(Parser *parser);
Node *parse_expressions(Parser *parser); /* a tuple, if there is a comma */
Node *parse_targets(Parser *parser);     /* of a `for` */
Node *check_target(Parser *parser, Node *target);

Node *parse_block(Parser *parser);
void parse_statement(Parser *parser, Node *block); /* adds it, unless it has a mistake */

/* At an indented block: applies the rule until the block ends, and goes on after a mistake. */
void parse_members(Parser *parser, void (*rule)(Parser *, Node *), Node *parent);

bool sees_match(const Parser *parser);
void parse_match(Parser *parser, Node *block);

Node *parse_def(Parser *parser); /* after `def` */
Node *parse_lambda(Parser *parser);
Node *parse_class(Parser *parser); /* with its decorator */
Node *parse_import(Parser *parser);

/* Adds the parts of the f-string that is the next token. */
void parse_format(Parser *parser, Node *format);

#endif
