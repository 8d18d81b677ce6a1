/* coverup list: the catalogue, grouped by problem. */
#include "algorithms/catalog_index.h"
#include "cli/command.h"
#include "cli/terminal.h"

#include <assert.h>
#include <unistd.h>

static void list_group(const CatalogGroup *group, bool heading)
{
    if (heading)
        say(STYLE_PLAIN, "%s%s:\n", group == catalog_groups ? "" : "\n", group->title);
    for (const char *const *name = group->names; *name; name++) {
        const Embedded *entry = catalog_find(*name);
        int length;

        assert(entry);
        const char *summary = catalog_summary(entry, &length);
        say(STYLE_BOLD, "%s%-17s", heading ? "  " : "", *name);
        if (!heading)
            say(STYLE_PLAIN, " %-9s", group->label);
        say(STYLE_PLAIN, " %.*s\n", length, summary);
    }
}

static int run(const Arguments *arguments)
{
    (void)arguments;
    /* Scripts take the first word of each line for a name, so only a terminal gets headings. */
    for (const CatalogGroup *group = catalog_groups; group->title; group++)
        list_group(group, isatty(STDOUT_FILENO));
    return EXIT_ESTABLISHED;
}

const Command command_list = {
    .name = "list",
    .operands = "",
    .summary = "list the candidates that come with coverup",
    .description =
        "Lists the catalogue, grouped by problem. Every command takes these names as its\n"
        "ALGORITHM. In a pipe, each line is a name, one word for its group, and a summary.\n",
    .examples = "coverup list\n",
    .options = (const Option *const[]){NULL},
    .run = run,
};
