/* Storage for nodes and symbols. */
#include "algorithms/lang/parse/syntax.h"

#include "support/allocate.h"

#include <string.h>
#include <xxhash.h>

typedef struct NodeBlock {
    struct NodeBlock *next;
    size_t used;
    Node nodes[256];
} NodeBlock;

Symbol *syntax_symbol(Syntax *syntax, const char *name, size_t length)
{
    Symbol **bucket = &syntax->symbols[XXH3_64bits(name, length) % SYMBOL_BUCKETS];

    for (Symbol *symbol = *bucket; symbol; symbol = symbol->next)
        if (strncmp(symbol->name, name, length) == 0 && symbol->name[length] == '\0')
            return symbol;

    Symbol *symbol = allocate(1, sizeof(Symbol) + length + 1);
    memcpy(symbol->name, name, length);
    symbol->next = *bucket;
    *bucket = symbol;
    return symbol;
}

Symbol *symbol_named(Syntax *syntax, const char *name)
{
    return syntax_symbol(syntax, name, strlen(name));
}

Node *syntax_node(Syntax *syntax, NodeKind kind, uint32_t at)
{
    if (!syntax->blocks || syntax->blocks->used == COUNT_OF(syntax->blocks->nodes)) {
        NodeBlock *block = NEW(NodeBlock, 1);
        block->next = syntax->blocks;
        syntax->blocks = block;
    }
    Node *node = &syntax->blocks->nodes[syntax->blocks->used++];
    node->kind = kind;
    node->at = at;
    return node;
}

Node *node_add(Node *parent, Node *child)
{
    if (parent->last)
        parent->last->next = child;
    else
        parent->first = child;
    parent->last = child;
    parent->count++;
    if (child->suffixes > parent->suffixes)
        parent->suffixes = child->suffixes;
    return parent;
}

Node *node_wrap(Syntax *syntax, NodeKind kind, Node *first)
{
    return node_add(syntax_node(syntax, kind, first->at), first);
}

Node *node_name(Syntax *syntax, Symbol *symbol, uint32_t at)
{
    Node *name = syntax_node(syntax, NODE_NAME, at);

    name->symbol = symbol;
    return name;
}

Node *node_constant(Syntax *syntax, Value value, uint32_t at)
{
    Node *constant = syntax_node(syntax, NODE_CONSTANT, at);

    constant->value = value;
    return constant;
}

Node *node_assignment(Syntax *syntax, Node *target, Node *value)
{
    value->next = NULL;
    return node_add(node_add(syntax_node(syntax, NODE_ASSIGN, target->at), value), target);
}

void node_prepend(Node *parent, Node *child)
{
    child->next = parent->first;
    parent->first = child;
    if (parent->count++ == 0)
        parent->last = child;
}

void node_splice(Node *parent, Node *child, Node *others)
{
    Node *rest = child->next;

    node_replace(child, &(Node){.kind = NODE_PASS, .at = child->at});
    if (!others->first)
        return;
    child->next = others->first;
    others->last->next = rest;
    parent->count += others->count;
    if (!rest)
        parent->last = others->last;
}

Node *node_take_first(Node *parent)
{
    Node *first = parent->first;

    parent->first = first->next;
    if (--parent->count == 0)
        parent->last = NULL;
    first->next = NULL;
    return first;
}

void drop_first_parameter(Node *function)
{
    Node *block = node_take_first(function);

    node_take_first(function);
    node_prepend(function, block);
}

Node *node_copy(Syntax *syntax, const Node *node)
{
    Node *copy = syntax_node(syntax, node->kind, node->at);

    *copy = *node;
    copy->first = copy->last = copy->next = NULL;
    copy->count = 0;
    for (const Node *child = node->first; child; child = child->next)
        node_add(copy, node_copy(syntax, child));
    return copy;
}

void node_replace(Node *node, const Node *by)
{
    Node old = *node;

    *node = *by;
    node->next = old.next;
    node->keyword = old.keyword;
    node->joiner = old.joiner;
    node->joiner_at = old.joiner_at;
    node->use = old.use;
}

bool is_part_of_place(const Node *node)
{
    if (node->kind == NODE_METHOD)
        return strcmp(node->symbol->name, "setdefault") == 0 && node->count == 3 &&
               !node->last->keyword;
    return node->kind == NODE_INDEX || node->kind == NODE_ATTRIBUTE ||
           (node->kind == NODE_OWNER && node->symbol->assignable);
}

Node *place_root(const Node *node)
{
    while (is_part_of_place(node))
        node = node->first;
    return (Node *)node;
}

void syntax_free(Syntax *syntax)
{
    for (size_t i = 0; i < SYMBOL_BUCKETS; i++) {
        while (syntax->symbols[i]) {
            Symbol *symbol = syntax->symbols[i];
            syntax->symbols[i] = symbol->next;
            release(symbol);
        }
    }
    while (syntax->blocks) {
        NodeBlock *block = syntax->blocks;
        syntax->blocks = block->next;
        release(block);
    }
    release(syntax->file);
    text_free(&syntax->literal);
    text_free(&syntax->joined);
}
