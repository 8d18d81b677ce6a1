#include "cli/sweep/script.h"

#include "algorithms/load.h"
#include "cli/sweep/options.h"
#include "cli/terminal.h"
#include "support/allocate.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

/* As one word of the shell, after a space unless it is the first. */
static void add_word(Text *line, const char *word)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_-+.,/:@%=";

    text_add(line, line->length ? " " : "");
    if (*word && word[strspn(word, plain)] == '\0') {
        text_add(line, word);
        return;
    }
    text_add(line, "'");
    for (; *word; word++)
        text_append(line, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
    text_add(line, "'");
}

/* A job may well start in another folder. */
static void add_path(Text *line, const char *here, const char *path)
{
    Text whole = {0};

    if (*path != '/')
        text_printf(&whole, "%s/", here);
    text_add(&whole, path + (strncmp(path, "./", 2) == 0 ? 2 : 0));
    add_word(line, whole.data);
    text_free(&whole);
}

/* The options that are part of a cell's setting, and --jobs, which gives its share of memory. */
static void add_settings(Text *line, const Arguments *arguments)
{
    static const Option *const settings[] = {
        &sweep_option_progress, &option_seed,    &option_values, &option_max_steps,
        &option_max_memory,     &option_timeout, &option_ops,    &option_jobs};

    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        const char *value = argument(arguments, settings[i]);

        if (!value)
            continue;
        text_printf(line, " --%s", settings[i]->name);
        add_word(line, value);
    }
    if (argument(arguments, &option_atomic))
        text_printf(line, " --%s", option_atomic.name);
}

static void add_cell(Text *line, const Sweep *sweep, const Cell *cell)
{
    Text definition = {0};

    text_printf(line, " -n %u", cell->processes);
    if (cell->asked_registers)
        text_printf(line, " -m %u", cell->asked_registers);
    for (size_t i = 0; i < sweep->param_count; i++) {
        text_clear(&definition);
        text_printf(&definition, "%s=%" PRId64, cell->params[i].name, cell->params[i].value);
        text_add(line, " -D");
        add_word(line, definition.data);
    }
    text_free(&definition);
}

static bool is_printable(const char *string)
{
    Text printable = {0};

    text_add_printable(&printable, string, false);
    bool same = strcmp(text_string(&printable), string) == 0;
    text_free(&printable);
    return same;
}

bool sweep_print_commands(const Sweep *sweep, const Arguments *arguments, Error *error)
{
    char here[PATH_MAX];
    Text head = {0}, tail = {0}, line = {0};

    if (algorithm_is_standard_input(sweep->algorithm))
        return FAIL(error, ERROR_INPUT,
                    "the printed commands could not read the candidate from standard input\nhint: "
                    "save it in a file");
    if (!getcwd(here, sizeof here))
        return FAIL(error, ERROR_INPUT, "cannot tell the current folder: %s", strerror(errno));
    if (strchr(arguments->program, '/'))
        add_path(&head, here, arguments->program);
    else
        add_word(&head, arguments->program);
    add_word(&head, "sweep");
    if (catalog_find(sweep->algorithm))
        add_word(&head, sweep->algorithm);
    else
        add_path(&head, here, sweep->algorithm);
    text_printf(&tail, "--%s", sweep_option_no_summary.name);
    add_settings(&tail, arguments);
    add_word(&tail, "-o");
    add_path(&tail, here, sweep->folder);

    bool printable = is_printable(head.data) && is_printable(tail.data);
    for (size_t i = 0; printable && i < sweep->cell_count; i++) {
        text_clear(&line);
        add_cell(&line, sweep, &sweep->cells[i]);
        say(STYLE_PLAIN, "%s%s %s\n", head.data, line.data, tail.data);
    }
    text_free(&head);
    text_free(&tail);
    text_free(&line);
    return printable || FAIL(error, ERROR_INPUT,
                             "--commands cannot print a path that holds a control character or is "
                             "not UTF-8\nhint: rename it");
}
