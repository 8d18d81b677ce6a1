/* What a plug-in sees in place of ids and ranked stamps during one turn. A disguise keeps only
 * their order, and so tests the promise that nothing else matters. */
#ifndef COVERUP_PLUGIN_NAMING_H
#define COVERUP_PLUGIN_NAMING_H

#include "algorithms/plugin/coverup_plugin.h"
#include "algorithms/plugin/ranks.h"

typedef enum { DISGUISE_NONE = 0, DISGUISE_STAMPS = 1, DISGUISE_IDS = 2 } Disguise;

/* Starts as {0}. */
typedef struct {
    const Ranks *stamps;
    CoverupStamp *names; /* of each of those */
    size_t capacity;
    CoverupId *ids;
    uint32_t processes, me;
    uint64_t last_tag; /* the turn's fresh tags are named from the one after this */
    uint64_t old_tags; /* and numbered from the one after this */
    uint64_t new_tags; /* the caller sets it once the turn has been taken */
} Naming;

/* `disguise` is a set of Disguise bits. */
void naming_choose(Naming *naming, const Automaton *automaton, const Transition *transition,
                   const Ranks *stamps, unsigned disguise, uint64_t seed);
void naming_free(Naming *naming);

/* None and zeros stand for each other. What has no meaning in this turn gives VALUE_UNSET. */
CoverupStamp name_of_stamp(const Naming *naming, Value stamp);
CoverupId name_of_id(const Naming *naming, Value id);
Value stamp_named(const Naming *naming, CoverupStamp name);
Value id_named(const Naming *naming, CoverupId name);

#endif
