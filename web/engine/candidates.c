/* Where the editor's text comes from: the catalogue, or a file. */
#include "algorithms/catalog_index.h"
#include "algorithms/load.h"
#include "support/file.h"
#include "support/limits.h"
#include "web/engine/export.h"
#include "web/engine/outcome.h"

#include <string.h>

static json_t *describe_entry(const char *name)
{
    const Embedded *entry = catalog_find(name);
    int length = 0;
    const char *summary = catalog_summary(entry, &length);

    return json_build("{ss ss# ss}", "name", name, "summary", summary, length, "source",
                      entry->data);
}

/* The catalogue, in the groups of `coverup list`. The same progress conditions fit all of a group.
 */
static bool list_catalog(const json_t *request, Budget *budget, json_t **reply, Error *error)
{
    (void)request;
    *reply = json_build("[]");
    for (const CatalogGroup *group = catalog_groups; group->title; group++) {
        Automaton *first = automaton_load(group->names[0], &(Setup){.processes = 2}, budget, error);

        if (!first)
            return false;
        json_t *entries = json_build("[]");
        for (const char *const *name = group->names; *name; name++)
            json_put(entries, NULL, describe_entry(*name));
        json_put(*reply, NULL,
                 json_build("{ss so so}", "title", group->title, "conditions",
                            describe_conditions(&first->interface), "entries", entries));
        automaton_free(first);
    }
    return true;
}
WEB_EXPORT(list_catalog)

/* The text of the file at `path`, in whichever encoding it was saved. */
static bool decode_source(const json_t *request, Budget *budget, json_t **reply, Error *error)
{
    Text text = {0};
    bool read =
        file_read(request_string(request, "path"), "a source file", MAX_SOURCE_BYTES, &text, error);

    (void)budget;
    if (read) {
        text_normalize(&text);
        read =
            strlen(text_string(&text)) == text.length ||
            FAIL(error, ERROR_INPUT, "it is not text, so it is neither a candidate nor a report");
    }
    if (read)
        *reply = json_build("s", text_string(&text));
    text_free(&text);
    return read;
}
WEB_EXPORT(decode_source)
