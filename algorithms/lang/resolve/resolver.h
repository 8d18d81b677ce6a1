/* Finds what each name in a syntax tree stands for, and rewrites what the machine has no
 * instruction for. resolve_file is the way in; the rest is what the files of this folder share.
 *
 * A mistake is noted, and its expression becomes None, so that the rest is still looked at. */
#ifndef COVERUP_LANG_RESOLVER_H
#define COVERUP_LANG_RESOLVER_H

#include "algorithms/lang/resolve/scope.h"
#include "algorithms/lang/resolve/signature.h"

typedef struct {
    Symbol *symbol;
    Variable *hidden; /* what the name meant before */
} Binding;

/* A place where one function calls another by its name, or makes a value of it. */
typedef struct {
    Scope *user;
    const Node *node; /* its `scope` is the function */
    bool as_value;
    Moment moment;
    const Node *receiver; /* the parameter that the value is passed to at once, or NULL */
} Reference;

/* Starts with the first four fields set. */
typedef struct {
    Names *names;
    Syntax *syntax;
    Source *source;
    Heap *heap;

    Scope *scope; /* being resolved */
    Moment now;
    Binding *bindings;
    size_t binding_count, binding_capacity;
    Reference *references;
    size_t reference_count, reference_capacity;
    Node **templates;    /* those that have been parsed, by their place in the table */
    uint32_t expansions; /* numbers the names that templates make up */
    uint32_t records;
} Resolver;

void resolve_file(Resolver *resolver, Node *file);
void resolver_free(Resolver *resolver); /* but not its Names */

/* resolver.c: variables. */
Variable *new_local(Resolver *resolver, Symbol *symbol, uint32_t at);
void bind_name(Resolver *resolver, Symbol *symbol, Variable *variable);
void unbind_names(Resolver *resolver, size_t keep);
void note_read(Resolver *resolver, Variable *variable);
void note_change(Resolver *resolver, Variable *variable);
bool add_capture(Resolver *resolver, Scope *scope, Variable *variable, bool changed); /* if new */
void note_reference(Resolver *resolver, const Node *node, bool as_value);
_Noreturn void refuse_variables(Source *source, uint32_t at, bool top_level);

/* Notes that the first release would have refused the file. */
static inline void note_extension(Resolver *resolver)
{
    resolver->syntax->extended = true;
}

void make_none(Node *node);

/* Notes a mistake at the node, which becomes None. */
#define REFUSE(resolver, node, ...)                                                                \
    (source_note((resolver)->source, (node)->at, __VA_ARGS__), make_none(node))

/* declare.c: the names that the top level and each function bind. */
void declare_top_level(Resolver *resolver, Node *file);
void declare_function(Resolver *resolver, Node *definition); /* which is `resolver->scope` */
bool names_builtin(const Node *call, const char *name);      /* before it is resolved */

/* import.c. */
void declare_import(Resolver *resolver, const Node *import);
bool is_module(const Node *node);
void refuse_member(Resolver *resolver, const Node *node, const char *module);

/* What a name or a call means, or module.name, if the file does not define it. Otherwise NULL. */
const Builtin *builtin_meant(const Node *node);

/* record.c: namedtuples. */
void convert_record(Resolver *resolver, Node *statement); /* to a `def`, if it declares one */
void declare_fields(Resolver *resolver, Scope *record);
Value label_of_record(Resolver *resolver, Scope *record); /* which gets one, if it has none */
void label_records(Resolver *resolver);

/* walk.c. */
void resolve(Resolver *resolver, Node *node);
void resolve_items(Resolver *resolver, Node *first); /* which may have stars */
void resolve_function(Resolver *resolver, Node *definition);
void resolve_place(Resolver *resolver, Node *place); /* that is changed */

/* name.c. */
void resolve_name(Resolver *resolver, Node *name);
void resolve_attribute(Resolver *resolver, Node *attribute);
void refuse_unknown(Resolver *resolver, Node *name);
void refuse_method(Resolver *resolver, Node *call);

/* call.c. */
void resolve_call(Resolver *resolver, Node *call); /* also a method or an application */

/* builtin.c, for a call whose `builtin` is set. */
void resolve_builtin(Resolver *resolver, Node *call);
void refuse_arguments(Resolver *resolver, Node *call);

/* itemgetter(1) and the like give the same function whenever they are evaluated. */
bool is_constant_getter(const Node *node);
bool rewrite_getter(Resolver *resolver, Node *call); /* to a lambda, if it is one of those */

/* template.c. Each rewrites a call that is not resolved yet, unless no template of the name fits.
 */
bool template_fits(Resolver *resolver, const char *name, const Node *first_argument);
bool expand_template(Resolver *resolver, const char *name, Node *call);
bool rewrite_for_iterator(Resolver *resolver, Node *call); /* if the built-in would take it early */

/* Moves an expression into `sequence`, as an assignment to a new variable that takes its place. */
void evaluate_before(Resolver *resolver, Node *sequence, Node *node);
void evaluate_receiver_before(Resolver *resolver, Node *sequence, Node *receiver);

/* fraction.c. Each is false if the node has no quotient, root or logarithm for it to deal with. */
bool rewrite_rounding(Resolver *resolver, Node *call);
bool rewrite_comparison(Resolver *resolver, Node *comparison);

/* capture.c, once every name is resolved. */
void complete_captures(Resolver *resolver);

#endif
