/* Parses a file, rewrites what the later stages have no node for, and finds its operations. */
#include "algorithms/lang/parse/choice.h"
#include "algorithms/lang/parse/classes.h"
#include "algorithms/lang/parse/parser.h"
#include "algorithms/lang/parse/uses.h"
#include "support/allocate.h"

static Operation *operation_named(Operations *operations, const Node *name)
{
    for (uint32_t i = 0; name->kind == NODE_NAME && i < operations->count; i++)
        if (node_has_name(name, operations->each[i].name))
            return &operations->each[i];
    return NULL;
}

/* callers(f, ids) assigns the ids to a variable that no file can name. */
static void rewrite_callers(Parser *parser, Operations *operations, Node *statement)
{
    Syntax *syntax = parser->lexer.syntax;
    Source *source = parser->source;
    Node *call = statement->first;
    bool fits = call->count == 2 && !call->last->keyword && !is_starred(call->last);
    Operation *operation = fits ? operation_named(operations, call->first) : NULL;

    statement->kind = NODE_PASS;
    node_take_first(statement);
    if (!fits) {
        source_note(source, call->at, "write callers(store, [0]) or callers(load, range(1, n))",
                    "callers() takes an operation and a list of ids");
    } else if (operations->stable_set) {
        source_note(source, call->at,
                    "its processes are anonymous; for ids, define write(v) and collect()",
                    "a stable set has no ids");
    } else if (!operation) {
        if (operations->complete && !source->reference)
            source_note(source, call->first->at,
                        source_hint(source, "name one without brackets, as in callers(%.60s, [0])",
                                    operations->each[0].name),
                        "this is not an operation of the %s", operations->title);
    } else if (operation->callers) {
        source_note(source, call->at, "list all of them in one place",
                    "the callers of `%.60s` are given twice", operation->name);
    } else {
        operation->callers =
            symbol_named(syntax, source_hint(source, "callers(%.300s)", operation->name));
        node_replace(statement,
                     node_assignment(syntax, node_name(syntax, operation->callers, call->last->at),
                                     call->last));
    }
    source_needs_format_3(source);
}

static void find_callers(Parser *parser, Operations *operations, Node *node)
{
    if (node->kind == NODE_EXPRESSION && node->first->kind == NODE_CALL &&
        node_has_name(node->first, "callers") && !node->first->symbol->definition)
        rewrite_callers(parser, operations, node);
    for (Node *child = node->first; child; child = child->next)
        if (child->kind >= NODE_BLOCK && child->kind != NODE_DEF)
            find_callers(parser, operations, child);
}

static void use_python_scopes(Node *node, bool everywhere)
{
    everywhere |= node->python_scope;
    node->python_scope = everywhere && is_function(node);
    for (Node *child = node->first; child; child = child->next)
        use_python_scopes(child, everywhere);
}

/* file = statement* END */
Node *parse_file(Syntax *syntax, Source *source, Heap *heap)
{
    Parser parser = {.source = source};
    File *file = syntax->file = NEW(File, 1);

    file->block.kind = NODE_BLOCK;
    lexer_start(&parser.lexer, syntax, source, heap);
    for (parser_take(&parser); parser.token.kind != TOKEN_END;)
        parse_statement(&parser, &file->block);

    const Node *specification = rewrite_classes(&file->block, syntax, source, heap);
    find_definitions(&file->block);
    find_operations(file, specification, syntax, source);
    find_callers(&parser, &file->operations, &file->block);
    use_python_scopes(&file->block, !is_memory_or_stable_set(file->operations.problem));
    return &file->block;
}
