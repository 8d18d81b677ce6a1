/* Checks operations whose operands Python would refuse, or treat in another way. */
#include "algorithms/lang/warn/analysis.h"

static const char id_hint[] =
    "compare ids only with ids; or put numbered_ids() at the top level, which makes them the "
    "integers 0 to n - 1";

/* The kinds as the language sees them, each as the first of its family, and without None. */
static Kinds families(const Type *type)
{
    Kinds kinds = kinds_of(type);

    return (kinds & (MAY_STRING | MAY_ID | MAY_STAMP | MAY_DICT | MAY_FUNCTION | MAY_REGISTER)) |
           (kinds & ANY_NUMBER ? MAY_INT : 0) | (kinds & ANY_SEQUENCE ? MAY_LIST : 0) |
           (kinds & ANY_SET ? MAY_SET : 0);
}

static bool is_known(Analysis *analysis, const Type *a, const Type *b)
{
    analysis->arena.work++;
    return a && b && !((a->kinds | b->kinds) & MAY_UNKNOWN) && !analysis->findings.muted &&
           !arena_is_spent(&analysis->arena);
}

bool types_never_alike(const Type *a, const Type *b)
{
    return families(a) && families(b) && !(families(a) & families(b));
}

static bool sets_id_against_number(const Type *a, const Type *b)
{
    Kinds both = families(a) | families(b);

    return types_never_alike(a, b) && both & MAY_ID && both & MAY_INT &&
           ((families(a) & MAY_ID) != 0) != ((families(a) & MAY_INT) != 0);
}

static const char *hint_for_mismatch(Kinds both)
{
    if (both & MAY_REGISTER)
        return "compare what the register holds: X.read()";
    if (both & MAY_FUNCTION)
        return "call the function: f()";
    if (both == (MAY_ID | MAY_STAMP))
        return "a stamp's id is `.owner`";
    if (both == (MAY_INT | MAY_STAMP))
        return "a Write's value is opaque: test for None, or keep a number beside it";
    if (both == (MAY_SET | MAY_DICT))
        return "{} is a dict, and an empty set is set()";
    return "convert one side, or compare its elements";
}

static bool differ_in_sequence_kind(const Type *a, const Type *b)
{
    Kinds left = a->kinds & ANY_SEQUENCE, right = b->kinds & ANY_SEQUENCE;

    return left && right && left != right && !((a->kinds | b->kinds) & (OWN_CLASS | MAY_ITERATOR));
}

static const char *odd_one(const Type *a, const Type *b)
{
    Kinds own = a->kinds & ~b->kinds & ANY_SEQUENCE;

    return kinds_name(own ? own : a->kinds & ANY_SEQUENCE);
}

static void check_equality(Analysis *analysis, const Type *a, const Type *b, uint32_t at,
                           bool nested)
{
    if (!is_known(analysis, a, b))
        return;

    Kinds both = a->kinds | b->kinds;
    bool sequences = a->kinds & ANY_SEQUENCE && b->kinds & ANY_SEQUENCE;
    if (sets_id_against_number(a, b))
        WARN(analysis, at, id_hint,
             "an id never equals a number here, though it may in Python, where ids are integers");
    else if (types_never_alike(a, b) && both & MAY_ITEMS && both & ANY_SET)
        WARN(analysis, at, "write set(d.items())",
             "in Python a dict's items() may equal a set; here they are a list, and never do");
    else if (types_never_alike(a, b) && !nested)
        WARN(analysis, at, hint_for_mismatch(families(a) | families(b)),
             "this compares %s with %s, and those are never equal, here or in Python",
             kinds_name(a->kinds), kinds_name(b->kinds));
    else if (sequences && both & MAY_VALUES)
        WARN(analysis, at, "convert both sides with list(...)",
             "in Python, a dict's values() equals only itself; here its elements are compared");
    else if (differ_in_sequence_kind(a, b))
        WARN(analysis, at, "convert both sides with list(...), or both with tuple(...)",
             "in Python, %s never equals %s; here they are equal if their elements are",
             odd_one(a, b), odd_one(b, a));
    if (a->width && a->width == b->width) {
        for (uint32_t i = 0; i < a->width; i++)
            check_equality(analysis, a->fields[i], b->fields[i], at, true);
    } else if (families(a) & families(b) && !(a->width && b->width)) {
        check_equality(analysis, a->element, b->element, at, true);
        check_equality(analysis, a->value, b->value, at, true);
    }
}

void check_member(Analysis *analysis, const Type *element, const Type *container, uint32_t at)
{
    if (type_is(container, MAY_DICT | MAY_KEYS) ||
        (type_is(container, ANY_SET) && !type_is(element, MAY_SET)))
        check_hashable(analysis, element, at);
    check_equality(analysis, element, type_element(container), at, false);
}

void check_elements_match(Analysis *analysis, const Type *a, const Type *b, uint32_t at)
{
    check_equality(analysis, type_element(a), type_element(b), at, false);
}

/* A run shows every other order that Python refuses. */
static void check_ordering(Analysis *analysis, const Type *a, const Type *b, const Node *right)
{
    if (!is_known(analysis, a, b) || !(a->kinds & (ANY_SEQUENCE | ANY_SET)))
        return;

    const char *operation = operator_spelling(right->joiner);
    Kinds both = a->kinds | b->kinds;
    if (both & MAY_ITEMS)
        WARN(analysis, right->joiner_at,
             "convert both sides with set(...), as in set(a.items()) <= set(b.items())",
             "in Python, `%s` on items() is inclusion, as on sets; here they are lists, and are "
             "compared element by element",
             operation);
    else if (both & (MAY_ITERATOR | MAY_VALUES | MAY_RANGE) || differ_in_sequence_kind(a, b))
        WARN(analysis, right->joiner_at,
             "convert both sides with list(...), or both with tuple(...)",
             "in Python, `%s` on %s and %s is a TypeError; here their elements are compared",
             operation, odd_one(a, b), odd_one(b, a));
    else if (type_is(a, ANY_SET) && type_is(b, ANY_SET))
        check_elements_match(analysis, a, b, right->joiner_at);
}

void check_comparison(Analysis *analysis, const Node *right, const Type *a, const Type *b)
{
    Operator joiner = right->joiner;
    uint32_t at = right->joiner_at;

    /* The parser makes up the tests of a `match`. */
    if (joiner == OPERATOR_EQUAL && !right->identity && analysis->findings.source->text[at] != '=')
        return;
    if (is_order(joiner))
        check_ordering(analysis, a, b, right);
    else if (joiner == OPERATOR_IN || joiner == OPERATOR_NOT_IN)
        check_member(analysis, a, b, at);
    else if (right->identity && ((kinds_of(a) & MAY_INT && kinds_of(b) & MAY_BOOL) ||
                                 (kinds_of(b) & MAY_INT && kinds_of(a) & MAY_BOOL)))
        WARN(analysis, at, "write `==`, or test the value itself",
             "in Python, 1 is not True and 0 is not False; here they are");
    else if (type_is(a, MAY_REGISTER) && !(a->kinds & MAY_NONE) && kinds_of(b) == MAY_NONE)
        WARN(analysis, at, hint_for_mismatch(MAY_REGISTER),
             "a register itself is never None, here or in Python");
    else
        check_equality(analysis, a, b, at, false);
}

static Kinds unhashable_part(Analysis *analysis, const Type *type)
{
    analysis->arena.work++;
    if (!type || !type->shareable || type->kinds & MAY_UNKNOWN)
        return 0;
    if (type->kinds & (ANY_MUTABLE | MAY_KEYS | MAY_ITEMS))
        return type->kinds & (ANY_MUTABLE | MAY_KEYS | MAY_ITEMS);
    return type->kinds & MAY_TUPLE ? unhashable_part(analysis, type->element) : 0;
}

void check_hashable(Analysis *analysis, const Type *type, uint32_t at)
{
    Kinds kinds = unhashable_part(analysis, type);

    if (kinds)
        WARN(analysis, at,
             kinds & MAY_LIST   ? "convert it with tuple(...)"
             : kinds & MAY_DICT ? "convert it with frozenset(d.items())"
                                : "convert it with frozenset(...)",
             "in Python it is a TypeError to put %s in a set's element or a dict's key; here any "
             "value may be one",
             kinds_name(kinds));
}

void check_new_key(Analysis *analysis, const Type *key, const Type *container, uint32_t at)
{
    check_hashable(analysis, key, at);
    if (kinds_of(key) == MAY_ID && kinds_of(type_element(container)) & MAY_INT)
        WARN(analysis, at, id_hint,
             "this puts an id among numbers: here it is never one of them, though it may be in "
             "Python, where ids are integers");
}

void check_truth(Analysis *analysis, const Type *type, const Node *node)
{
    Kinds kinds = kinds_of(type) & ANY_KIND;

    if (kinds == MAY_ID)
        WARN(analysis, node->at, id_hint,
             "an id is always true here; in Python, where ids are integers, 0 is false");
    else if (node->kind == NODE_COMPREHENSION && node->count == 2 && node->type != TYPE_DICT &&
             kinds_of(type_element(type)) == MAY_BOOL)
        WARN(analysis, node->at, "write all(...) or any(...)",
             "this tests only whether there are any elements, here and in Python, and not whether "
             "they are true");
    else if (kinds == MAY_REGISTER)
        WARN(analysis, node->at, "test what the register holds: X.read()",
             "this tests a register itself, and not what it holds");
    else if (kinds == MAY_FUNCTION)
        WARN(analysis, node->at, PHRASE(analysis, "call it: %s()", CODE(analysis, node)),
             "a function is always true, here and in Python");
}

void check_python_allows(Analysis *analysis, const Type *type, Kinds refused, const Node *node,
                         const char *operation)
{
    Kinds kinds = kinds_of(type) & refused;

    if (kinds)
        WARN(analysis, node->at,
             kinds & MAY_FROZENSET ? "make it a set first: set(...)"
                                   : "make it a list first: list(...)",
             "in Python, %s %s is an error; here it works, as on %s", operation, kinds_name(kinds),
             kinds & MAY_FROZENSET ? "a set" : "a list");
}
