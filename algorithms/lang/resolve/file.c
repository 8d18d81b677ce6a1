/* Resolves a whole file, and then marks what each expression may do. */
#include "algorithms/lang/resolve/method.h"

#include "algorithms/lang/resolve/iterator_calls.h"

#include <assert.h>

static bool calls_function(const Node *node)
{
    return node->kind == NODE_APPLY || (node->kind == NODE_CALL && !node->builtin);
}

static void survey(Node *node)
{
    assert(node->kind != NODE_APPLY || node->first);

    const Scope *callee = node->kind == NODE_APPLY  ? node->first->scope
                          : node->kind == NODE_CALL ? node->scope
                                                    : NULL;

    node->calls_helper = calls_function(node);
    node->assigns = (node->kind == NODE_WALRUS && !node->generated) ||
                    (callee && scope_changes_captures(callee));
    node->changes = node->assigns || node->kind == NODE_WALRUS || node->inserts ||
                    (node->builtin && node->builtin->rebinds) ||
                    (node->kind == NODE_METHOD && is_part_of_place(node));
    for (Node *child = node->first; child; child = child->next) {
        survey(child);
        node->calls_helper |= child->calls_helper;
        node->assigns |= child->assigns;
        node->changes |= child->changes;
    }
}

/* The first release had only assignments, assertions, `def`s and methods at the top level. */
static bool is_new_at_top_level(const Node *statement)
{
    if (statement->kind == NODE_EXPRESSION)
        return statement->first->kind != NODE_CONSTANT && statement->first->kind != NODE_METHOD;
    return statement->kind >= NODE_IF && statement->kind <= NODE_FOR;
}

static void resolve_top_statement(Resolver *resolver, Node *statement)
{
    Node *value = statement->first;

    if (is_new_at_top_level(statement))
        note_extension(resolver);
    if (statement->kind == NODE_EXPRESSION && names_builtin(value, "numbered_ids") &&
        value->count == 0) {
        resolver->names->numbered_ids = true;
        if (resolver->names->operations.stable_set)
            source_note(resolver->source, value->at,
                        "its processes are anonymous; for ids, define write(v) and collect()",
                        "a stable set has no ids");
        make_none(value);
    } else if (is_plain_assignment(statement) && names_builtin(value, "param")) {
        /* The compiler knows a param by its call, which alone has no meaning. */
        if (value->count != 1 || value->first->keyword || has_stars(value->first))
            REFUSE(resolver, value, "write a line such as k = param(2)",
                   "param() takes one argument, the default");
        else
            resolve(resolver, value->first);
        resolve_place(resolver, statement->last);
    } else {
        resolve(resolver, statement);
    }
}

void resolve_file(Resolver *resolver, Node *file)
{
    Names *names = resolver->names;

    resolver->scope = scope_new(names, NULL);
    names->operations = operations_of(file);
    prepare_methods(resolver, file);
    declare_top_level(resolver, file);
    find_iterator_names(file);
    if (names->operations.renamed)
        note_extension(resolver);
    for (Node *statement = file->first; statement; statement = statement->next)
        resolve_top_statement(resolver, statement);
    label_records(resolver);
    complete_captures(resolver);
    survey(file);
}
