/* One class, as it is rewritten: what classes.c, enums.c and instance.c share. */
#ifndef COVERUP_LANG_CLASS_H
#define COVERUP_LANG_CLASS_H

#include "algorithms/lang/parse/syntax.h"

typedef struct {
    Syntax *syntax;
    Source *source;
    Heap *heap;
    Node *file, *node;
    Node *statements; /* that will take its place */
} Class;

Symbol *member_symbol(Syntax *syntax, const Symbol *owner, const char *member); /* owner.member */
Node *class_member(const Class *class, const char *name);                       /* or NULL */

/* receiver.field or receiver.method(...). */
bool is_member_of(const Node *node, const Symbol *receiver);

const Symbol *self_of(const Node *method); /* NULL for a static one */

/* Visits the targets in each method that are fields of its object. */
void visit_assigned_fields(const Class *class, void (*visit)(void *context, Node *field),
                           void *context);

/* `def name(parameter): return value`. The parameter may be NULL. */
Node *node_function(Syntax *syntax, Symbol *name, Symbol *parameter, Node *value);

/* Makes the method a function of the top level. `instances` tells them from other values: it names
 * their record, or lists the members of an Enum. */
void hoist_method(Class *class, Node *method, Node *instances);

/* Calls `rewrite` on each name that means `symbol`; or on its parent, if that is a member of it. */
void visit_uses(Node *node, const Symbol *symbol, void (*rewrite)(void *context, Node *use),
                void *context);

/* Makes owner.field a name, and owner.method(...) a call. */
void replace_member(Node *member, Symbol *symbol);

/* enums.c. */
void rewrite_enum(Class *class);

/* instance.c. A class with one instance needs no value: after `memory = Memory(n)`, its fields are
 * top-level variables such as `memory.cells`, and its methods functions such as `memory.scan`. */
bool flatten_only_instance(Class *class); /* false if it may have others, or is passed around */
void flatten_specification(Class *class);

#endif
