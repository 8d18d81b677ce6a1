#include "algorithms/catalog_index.h"

#include "algorithms/lang/parse/hints.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

const CatalogGroup catalog_groups[] = {
    {"paper", "Memories: the paper's algorithm and its variants",
     NAMES("as-printed", "lock-free", "k-lock-free", "full-history", "stable-set")},
    {"attempt", "Memories: other attempts on n registers, for the adversary to refute",
     NAMES("by-id", "by-rank", "hasty", "spare", "greedy", "any-missing", "polite", "restless",
           "plain-reads", "snapshot-based")},
    {"larger", "Memories on more than n registers",
     NAMES("wait-free", "ranked", "uniform", "uniform-wait-free")},
    {"published", "Memories: published collects and snapshots with numbered ids, for check",
     NAMES("plain-collect", "double-collect", "afek", "bowman", "splitter-tree", "attiya-rachman",
           "single-scanner")},
    {"lock", "Locks",
     NAMES("peterson", "filter", "bakery", "one-bit", "hyman", "flags-only", "take-turns",
           "claim-all")},
    {"task", "Consensus and other tasks",
     NAMES("first-come", "majority", "rounds", "splitter", "renaming")},
    {"object", "Counters and other linearizable objects",
     NAMES("sum-counter", "gossip-counter", "max-tree", "shared-register", "many-readers")},
    {NULL, NULL, NULL},
};

const Embedded *catalog_find(const char *name)
{
    size_t length = strlen(name);
    struct stat status;

    for (const Embedded *entry = catalog_files; entry->name; entry++) {
        if (strncasecmp(entry->name, name, length) != 0 ||
            strcmp(entry->name + length, ".alg") != 0)
            continue;
        bool is_file = stat(name, &status) == 0 && !S_ISDIR(status.st_mode);
        return strncmp(entry->name, name, length) == 0 || !is_file ? entry : NULL;
    }
    return NULL;
}

bool catalog_suggest(const char *name, Error *error)
{
    char stem[64];
    Suggestion suggestion = {.wanted = stem};

    (void)snprintf(stem, sizeof stem, "%.*s", (int)strcspn(name, "."), name);
    for (const CatalogGroup *group = catalog_groups; group->title; group++)
        for (const char *const *known = group->names; *known; known++)
            suggestion_consider(&suggestion, *known);
    if (suggestion.best)
        error_append(error, "\nhint: did you mean the catalogue's `%s`?", suggestion.best);
    return suggestion.best != NULL;
}

const char *catalog_summary(const Embedded *entry, int *length)
{
    const char *docstring = entry->data + strspn(entry->data, "\"");

    *length = (int)strcspn(docstring, "\"\n");
    return docstring;
}
