/* The syntax tree of a file, and the names in it. */
#ifndef COVERUP_LANG_SYNTAX_H
#define COVERUP_LANG_SYNTAX_H

#include "algorithms/lang/parse/operator.h"
#include "algorithms/lang/parse/source.h"
#include "algorithms/value/value.h"

#include <string.h>

/* One for each distinct name. */
typedef struct Symbol {
    struct Symbol *next; /* in its hash chain */
    bool keyword;
    bool doubtful; /* it stands in code that has an error, which may have defined it */

    /* For uses.h and class.h. */
    struct Node *definition;     /* the top-level function of this name, or NULL */
    const struct Node *local_to; /* the last function that was seen to have such a variable */
    uint64_t mark, reached_from; /* its own bit, and those of the functions that call it */
    const struct Node *member;   /* for a name such as memory.cells: where the class declares it */
    struct Node *methods;        /* lists those of this name, with what tells their instances */
    const struct Node *record;   /* the class of this name, or NULL */
    bool names_class;
    bool assignable; /* some class has such a field, and lets it be assigned */
    bool constant;   /* a variable of a class with several instances */

    /* The resolver sets the rest. */
    bool generated;                 /* a template made it up */
    bool defaultdict;               /* some statement assigns it a defaultdict */
    bool iterator;                  /* some statement may assign it an iterator */
    bool named_global;              /* some `global` names it */
    uint32_t top_level_bindings;    /* how many places in the top level assign or define it */
    struct Variable *variable;      /* what it means where the resolver is, or NULL */
    struct Variable *global;        /* what it means at the top level, or NULL */
    struct Scope *declared_in;      /* the last function that declared it */
    const struct Builtin *imported; /* or NULL */
    const char *module;             /* that it names, or NULL */
    struct Field *fields;           /* of namedtuples, that have this name */
    char name[];
} Symbol;

/* Each kind is followed by its children. Chains are flat, so a tree is only as deep as the code
 * is nested. */
typedef enum {
    NODE_CONSTANT,
    NODE_NAME,
    NODE_ARITHMETIC,    /* operands; each but the first has a `joiner` */
    NODE_COMPARISON,    /* likewise */
    NODE_AND,           /* operands */
    NODE_OR,            /* operands */
    NODE_NOT,           /* operand */
    NODE_UNARY,         /* operand */
    NODE_CONDITIONAL,   /* condition, value, other value */
    NODE_DISPLAY,       /* elements and stars; for a dict, pairs and double stars */
    NODE_PAIR,          /* key, value */
    NODE_COMPREHENSION, /* element or pair, clauses */
    NODE_FOR_CLAUSE,    /* target, sequence */
    NODE_IF_CLAUSE,     /* condition */
    NODE_INDEX,         /* container, index */
    NODE_SLICE,         /* list, start, stop, step */
    NODE_CALL,          /* arguments; the callee is the name `symbol` */
    NODE_METHOD,        /* receiver, arguments; the receiver may be a module */
    NODE_OWNER,         /* a stamp, or a namedtuple with that field */
    NODE_ATTRIBUTE,     /* receiver; any attribute but `owner` */
    NODE_APPLY,         /* callee, arguments; the callee is not a plain name */
    NODE_STAR,          /* operand; *x in a call, a display or a target */
    NODE_DOUBLE_STAR,   /* operand; **x in a call or a dict */
    NODE_WALRUS,        /* value, name */
    NODE_LAMBDA,        /* as a `def` whose block is one `return` */
    NODE_FORMAT,        /* the strings and expressions of an f-string */
    NODE_SEQUENCE,      /* only from the resolver: expressions, of which the last gives the value */
    NODE_FIRST,         /* only from the resolver: next() of a generator, perhaps a default */

    NODE_BLOCK,      /* statements */
    NODE_ASSIGN,     /* value, targets */
    NODE_AUGMENTED,  /* target, value */
    NODE_EXPRESSION, /* value */
    NODE_IF,         /* condition, block, condition, block, ..., perhaps an else block */
    NODE_WHILE,      /* condition, block, perhaps an else block */
    NODE_FOR,        /* target, sequence, block, perhaps an else block */
    NODE_BREAK,
    NODE_CONTINUE,
    NODE_RETURN, /* perhaps a value */
    NODE_PASS,
    NODE_ASSERT,   /* condition, perhaps a message; `raise E(m)` is `assert False, m` */
    NODE_GLOBAL,   /* names */
    NODE_DEF,      /* block, parameters: names, each with its default as a child if it has one */
    NODE_NONLOCAL, /* names */
    NODE_DELETE,   /* targets */
    NODE_IMPORT, /* names, each with its alias as `keyword`; `symbol` is the module after `from` */
    NODE_CLASS,  /* methods, and fields as parameters */
} NodeKind;

typedef enum {
    DECORATOR_NONE,
    DECORATOR_STATIC,   /* of a method */
    DECORATOR_PROPERTY, /* likewise */
    DECORATOR_CLASS,    /* likewise; parse/classes.c makes it static */
    DECORATOR_DATACLASS,
    DECORATOR_NAMEDTUPLE, /* a base class, as are the rest */
    DECORATOR_ENUM,
    DECORATOR_INT_ENUM,
    DECORATOR_STRING_ENUM,
} Decorator;

typedef struct Node {
    struct Node *first, *last, *next; /* children, and the next sibling */
    Symbol *symbol;                   /* of a name, call, method, attribute, def or class */
    Symbol *keyword;                  /* of an argument that is given by name */
    Value value;                      /* of a constant */
    NodeKind kind;
    ValueType type;     /* of a display or comprehension */
    Operator operation; /* of a unary operator or augmented assignment */
    Operator joiner;    /* the operator in front of this operand, which is at `joiner_at` */
    Passing passing;    /* of a parameter */
    uint32_t at, joiner_at;
    uint32_t count;    /* children */
    uint16_t suffixes; /* the most indexes, slices and attributes on a path down from here */
    bool round;        /* a display is a tuple, or a comprehension is a generator */
    bool python_scope; /* a function's assignment without `global` makes a local variable */
    Decorator decorator;
    bool frozen, by_identity; /* of a dataclass: frozen=True, and eq=False */
    const Symbol *member;     /* the name that a def had in its class */
    bool identity;            /* the joiner is spelt `is` or `is not` */

    /* The resolver sets the rest. */
    struct Variable *variable;     /* of a name or def, or of a call through a variable */
    struct Scope *scope;           /* of a def or lambda; what a name or a call stands for */
    const struct Builtin *builtin; /* of a call or method */
    struct Iterator *lazy;         /* how it gives its elements, unless it makes all at once */
    enum { USE_VALUE, USE_DISCARDED, USE_LOOPED, USE_MESSAGE } use;
    bool generated;    /* by a template */
    bool record;       /* a def that makes a namedtuple */
    bool changes_self; /* a method that returns its object beside its result */
    bool dispatched;   /* a use of a method or a field that is known to be of no class's method */
    bool inserts;      /* an index that may add its key to a defaultdict */
    bool factory;      /* a call that makes the default of a defaultdict */
    bool iterator;     /* in Python it gives an iterator */
    bool partly_used;  /* a template takes all its elements, where Python may take only some */
    bool calls_helper; /* at any depth, as are the next two */
    bool assigns;      /* it gives a variable another value: by `:=`, or in a nested function */
    bool changes;      /* it assigns, or changes a variable in any other way */
} Node;

/* Names that no file can spell or hide, for two built-ins. */
#define HAS_CLASS "has class"
#define LENGTH "length of"

enum { SYMBOL_BUCKETS = 4096 };

/* Starts as {0}. It owns every node and symbol. */
typedef struct {
    Symbol *symbols[SYMBOL_BUCKETS];
    struct NodeBlock *blocks;
    struct File *file;
    bool extended;        /* the file uses syntax that the first release refuses */
    Text literal, joined; /* the string being read, and adjacent ones */
} Syntax;

Symbol *syntax_symbol(Syntax *syntax, const char *name, size_t length);
Symbol *symbol_named(Syntax *syntax, const char *name);
Node *syntax_node(Syntax *syntax, NodeKind kind, uint32_t at);
Node *node_add(Node *parent, Node *child);                   /* returns the parent */
Node *node_wrap(Syntax *syntax, NodeKind kind, Node *first); /* at the same place */

Node *node_name(Syntax *syntax, Symbol *symbol, uint32_t at);
Node *node_constant(Syntax *syntax, Value value, uint32_t at);
Node *node_assignment(Syntax *syntax, Node *target, Node *value);

void node_prepend(Node *parent, Node *child);
void node_splice(Node *parent, Node *child, Node *others); /* its children take the child's place */
Node *node_take_first(Node *parent);
void drop_first_parameter(Node *function);
Node *node_copy(Syntax *syntax, const Node *node); /* with its children */

/* Makes the node a shallow copy of another. It keeps its role in its parent. */
void node_replace(Node *node, const Node *by);

static inline bool node_has_name(const Node *node, const char *name)
{
    return node->symbol && strcmp(node->symbol->name, name) == 0;
}

static inline bool is_none(const Node *node)
{
    return node->kind == NODE_CONSTANT && node->value == VALUE_NONE;
}

static inline bool is_string(const Node *node)
{
    return node->kind == NODE_CONSTANT && value_type(node->value) == TYPE_STRING;
}

static inline bool is_function(const Node *node)
{
    return node->kind == NODE_DEF || node->kind == NODE_LAMBDA;
}

static inline bool is_name_or_def(const Node *node)
{
    return node->kind == NODE_NAME || node->kind == NODE_DEF;
}

static inline bool is_field(const Node *node)
{
    return node->kind == NODE_ATTRIBUTE || node->kind == NODE_OWNER;
}

/* *xs or **d. */
static inline bool is_starred(const Node *node)
{
    return node->kind == NODE_STAR || node->kind == NODE_DOUBLE_STAR;
}

/* NAME = value, with no other target. */
static inline bool is_plain_assignment(const Node *statement)
{
    return statement->kind == NODE_ASSIGN && statement->count == 2 &&
           statement->last->kind == NODE_NAME;
}

/* A place is a variable, or a part of a place: xs[i], x.field or d.setdefault(key, x). */
bool is_part_of_place(const Node *node);
Node *place_root(const Node *node); /* a name, if the node is a place */

void syntax_free(Syntax *syntax);

/* The file, as a block. Its constants are in `heap`, and have no root. Mistakes are noted in the
 * source, and the statements that hold them are left out. */
Node *parse_file(Syntax *syntax, Source *source, Heap *heap);

/* An expression that is part of this program, and so has no mistake. */
Node *parse_template(Syntax *syntax, const char *text, Heap *heap);

#endif
