/* What a slot may hold, in any run: the domain of the symmetry analysis.
 *
 * Kinds is a row of bits. Three stand for atoms. Most others stand for a site, a place in the code
 * that makes containers, and the Sites say what those may hold in turn. A container fits some Kinds
 * if each of its elements fits one of their sites of its type. Places share a site when there are
 * too few, which loses precision only. */
#ifndef COVERUP_LANG_KINDS_H
#define COVERUP_LANG_KINDS_H

#include "algorithms/value/value.h"

typedef uint64_t Kinds;

#define KIND_PLAIN ((Kinds)1) /* an atom that is the same for every process */
#define KIND_ID ((Kinds)2)
#define KIND_STAMP ((Kinds)4)
#define KIND_ATOMS (KIND_PLAIN | KIND_ID | KIND_STAMP)

/* The order of ids may have decided the order of this list's elements, but not which they are. */
#define KIND_SHUFFLED ((Kinds)8)
/* It may have decided anything about this value. */
#define KIND_ARBITRARY ((Kinds)16)
#define KIND_TAINTS (KIND_SHUFFLED | KIND_ARBITRARY)

#define KIND_LISTS ((Kinds)0x000001ffffffffe0)
#define KIND_SETS ((Kinds)0x01fffe0000000000)
#define KIND_DICTS ((Kinds)0xfe00000000000000)

/* A list's first positions each have a field, so that the parts of a tuple are told apart, and the
 * rest share the last. A dict has its keys in one field and its values in another. */
enum { FIELD_KEYS, FIELD_VALUES, FIELD_COUNT = 5, EVERY_FIELD = FIELD_COUNT };

/* Starts as {0}. */
typedef struct {
    Kinds fields[64][FIELD_COUNT];
    Kinds with_ids; /* the sites that may hold an id or a stamp, at any depth */
    Kinds taken;
    bool changed;

    /* The question is not the order of ids, but that of every set and dict. */
    bool every_order;
} Sites;

/* Sets `changed` if that adds anything. */
void kinds_widen(Sites *sites, Kinds *kinds, Kinds more);

Kinds site_new(Sites *sites, ValueType type);

/* Adds to a field of each site in `containers`, and returns those. */
Kinds site_fill(Sites *sites, Kinds containers, size_t field, Kinds elements);

Kinds kinds_field(const Sites *sites, Kinds containers, size_t field);
Kinds kinds_elements(const Sites *sites, Kinds containers); /* what iteration gives */

Kinds kinds_within(const Sites *sites, Kinds kinds); /* themselves, and all at any depth */

bool kinds_hold_ids(const Sites *sites, Kinds kinds); /* or stamps, at any depth */

/* Whether the order of ids may decide the order of iteration. */
bool kinds_unordered(const Sites *sites, Kinds containers);

#endif
