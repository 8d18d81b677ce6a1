/* What choice.c chooses with: the functions of a file, their parameters, and who calls whom. */
#ifndef COVERUP_LANG_FINDER_H
#define COVERUP_LANG_FINDER_H

#include "algorithms/lang/parse/families.h"
#include "algorithms/lang/parse/operations.h"

typedef struct {
    const Node *file;
    Syntax *syntax;
    Source *source;
    uint64_t next_mark;
    uint64_t all; /* the marks of the functions that could be operations */
} Finder;

Node *definition_of(const Finder *finder, const char *name);

/* Parameters. */
const Node *id_parameter(const Node *definition, bool short_names);
uint32_t arity_of(Entry entry);
Entry entry_of(const Node *definition, uint32_t arity, bool may_take_id);
Entry entry_named(const Finder *finder, const Family *family, uint32_t i, const char *name);

/* Each function that matters has a mark, which is a bit. A call counts at any depth. */
uint64_t mark_of(Finder *finder, const Node *definition);
bool is_called_by(const Node *definition, uint64_t marks);
uint64_t marks_of(Finder *finder, const Operations *operations);
bool is_used_by(Finder *finder, const Operations *inner, const Operations *outer);
uint64_t marks_of_names(Finder *finder, const Family *family, uint32_t i);

/* Families. `found` has room for two: a second one is a mistake. */
void find_outermost(Finder *finder, const Family *family, uint32_t i, Entry *found);
void set_function(Operation *operation, Entry function);
Operations empty_operations(const Family *family);
bool has_all_functions(const Operations *operations);
Operations operations_in(Finder *finder, const Family *family);
const Node *any_named(const Finder *finder, const Family *family, uint32_t i);
bool has_method(const Finder *finder, const char *name);

/* missing.c: notes the mistakes. */
void refuse_both(Finder *finder, const Node *one, const Node *other, const char *what);
void refuse_twins(Finder *finder, const Family *family);
void refuse_parameters(Finder *finder, const Node *definition, uint32_t arity);
void refuse_incomplete(Finder *finder, const Operations *operations);

#endif
