/* The methods of records and Enums. */
#ifndef COVERUP_LANG_METHOD_H
#define COVERUP_LANG_METHOD_H

#include "algorithms/lang/resolve/resolver.h"

/* method.c. Before any name is declared: finds the methods that change their object. */
void prepare_methods(Resolver *resolver, Node *file);

/* Rewrites x.name(...) or x.name, if a class has such a method or property. */
bool rewrite_method(Resolver *resolver, Node *use);

bool is_hoisted_method(const Node *statement); /* that has a `self` */
bool may_change_object(const Node *call);
bool has_other_meaning(Resolver *resolver, const Node *use); /* as a built-in or a field */

/* aliases.c: refuses a change to an object that may have a second name. */
void refuse_aliases(Resolver *resolver, Node *file);

#endif
