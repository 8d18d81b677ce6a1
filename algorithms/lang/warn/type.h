/* What Python's type of a value may be. The language has fewer types than Python, and the warnings
 * are about the distinctions that it drops. NULL is the type of no value at all. */
#ifndef COVERUP_LANG_WARN_TYPE_H
#define COVERUP_LANG_WARN_TYPE_H

#include "algorithms/lang/warn/arena.h"

typedef uint32_t Kinds;

enum {
    MAY_NONE = 1 << 0,
    MAY_INT = 1 << 1,
    MAY_BOOL = 1 << 2,
    MAY_STRING = 1 << 3,
    MAY_ID = 1 << 4,
    MAY_STAMP = 1 << 5,
    MAY_LIST = 1 << 6,
    MAY_TUPLE = 1 << 7,
    MAY_RANGE = 1 << 8,
    MAY_ITERATOR = 1 << 9, /* a generator, or what zip() and the like give */
    MAY_VALUES = 1 << 10,
    MAY_ITEMS = 1 << 11,
    MAY_KEYS = 1 << 12,
    MAY_SET = 1 << 13,
    MAY_FROZENSET = 1 << 14,
    MAY_DICT = 1 << 15,
    MAY_FUNCTION = 1 << 16,
    MAY_REGISTER = 1 << 17,
    MAY_UNKNOWN = 1 << 18, /* anything: no warning rests on it */

    /* These say more about a container. */
    IS_COUNTER = 1 << 19,
    IS_DEFAULTDICT = 1 << 20,
    OWN_CLASS = 1 << 21, /* a deque or an instance, which a run tells apart from other lists */

    ANY_NUMBER = MAY_INT | MAY_BOOL,
    ANY_KIND = IS_COUNTER - 1,
    ANY_SEQUENCE = MAY_LIST | MAY_TUPLE | MAY_RANGE | MAY_ITERATOR | MAY_VALUES | MAY_ITEMS,
    ANY_SET = MAY_KEYS | MAY_SET | MAY_FROZENSET,
    ANY_CONTAINER = ANY_SEQUENCE | ANY_SET | MAY_DICT,
    ANY_MUTABLE = MAY_LIST | MAY_SET | MAY_DICT,
    ANY_VIEW = MAY_ITERATOR | MAY_VALUES | MAY_ITEMS | MAY_KEYS,
};

enum { MOST_FIELDS = 8, MOST_SITES = 64 };

typedef struct Type Type;

/* Types are stored once, so `==` is equality. */
struct Type {
    Kinds kinds;
    uint32_t width;      /* how many fields, if it is always written out with the same ones; or 0 */
    uint64_t sites;      /* a bit for each function or declaration of registers that it may be */
    const Type *element; /* what a loop over it gives */
    const Type *value;   /* of a dict */
    const Type *fields[MOST_FIELDS];
    uint64_t labels[MOST_FIELDS]; /* the names of a namedtuple's fields, or a dict's keys; or 0 */

    /* These follow from the rest. */
    uint32_t depth;
    bool shareable; /* in Python, it or a part of it can change in place */
    Type *next;     /* in its hash chain */
};

enum { TYPE_BUCKETS = 1024 };

typedef struct {
    Arena *arena;
    Type *buckets[TYPE_BUCKETS];
} Types;

/* Parts that lie too deep become unknown, so a loop that nests values has finitely many types. */
const Type *type_make(Types *types, Type model);
const Type *type_plain(Types *types, Kinds kinds);
const Type *type_container(Types *types, Kinds kinds, const Type *element);
const Type *type_dict(Types *types, Kinds kinds, const Type *key, const Type *value);

/* A list or tuple with these fields. `labels` may be NULL. */
const Type *type_record(Types *types, Kinds kinds, const Type *const *fields,
                        const uint64_t *labels, size_t count);

const Type *type_join(Types *types, const Type *a, const Type *b);
const Type *type_change_kinds(Types *types, const Type *type, Kinds dropped, Kinds added);

/* The label of a field with this name, which is never 0. */
uint64_t type_label(const char *name, size_t length);

/* The position from 1 of the field with this label, or 0. */
uint32_t type_find_label(const Type *type, uint64_t label);

/* What a loop gives, and what an index gives. `field` counts from 1, and 0 stands for any. */
const Type *type_element(const Type *type);
const Type *type_item(Types *types, const Type *type, uint32_t field);

/* The type after `item` is stored at such an index. */
const Type *type_store(Types *types, const Type *type, uint32_t field, const Type *item);

static inline Kinds kinds_of(const Type *type)
{
    return type ? type->kinds : 0;
}

/* Whether it is always one of these kinds, unless it is None. */
static inline bool type_is(const Type *type, Kinds kinds)
{
    return (kinds_of(type) & kinds) && !(type->kinds & ANY_KIND & ~(kinds | MAY_NONE));
}

/* The first of the kinds, with its article: "a set". */
const char *kinds_name(Kinds kinds);

#endif
