#include "cli/sweep/axes.h"

#include "adversary/sweep/plan.h"
#include "cli/sweep/options.h"
#include "support/allocate.h"
#include "support/limits.h"

#include <inttypes.h>
#include <string.h>

/* "4" or "2..6". It cuts the word in two. */
static bool parse_range(char *word, int64_t least, int64_t most, int64_t range[2])
{
    char *dots = strstr(word, "..");

    if (dots)
        *dots = '\0';
    return parse_integer(word, least, most, &range[0]) &&
           parse_integer(dots ? dots + 2 : word, range[0], most, &range[1]);
}

bool axis_parse(Axis *axis, const char *flag, const char *text, int64_t least, int64_t most,
                Error *error)
{
    char *copy = duplicate_string(text), *rest = copy;
    bool valid = true;
    int64_t range[2];

    axis->count = 0;
    for (char *word; valid && (word = strsep(&rest, ","));) {
        if (parse_range(word + strspn(word, " "), least, most, range)) {
            valid = axis_add_range(axis, range, error);
            continue;
        }
        valid = FAIL(error, ERROR_INPUT,
                     "%s takes integers and rising ranges, such as 3, 2..6 or 2,4,8, not '%s'",
                     flag, text);
        if (most < INT64_MAX)
            error_append(error, "\nhint: the limit is %" PRId64 " to %" PRId64, least, most);
    }
    release(copy);
    return valid;
}

/* As with every option, the last one given for a name counts. */
static bool parse_param_axis(Sweep *sweep, const char *text, Error *error)
{
    const char *equals = strchr(text, '=');
    size_t at = 0;

    if (!equals || equals == text)
        return FAIL(error, ERROR_INPUT, "-D takes NAME=RANGE, such as k=1..4, not '%s'", text);
    char *name = duplicate_string(text);
    name[equals - text] = '\0';
    while (at < sweep->param_count && strcmp(sweep->params[at].name, name) != 0)
        at++;
    release(sweep->params[at].name);
    sweep->params[at].name = name;
    sweep->param_count += at == sweep->param_count;
    return axis_parse(&sweep->params[at], "-D", equals + 1, INT64_MIN, INT64_MAX, error);
}

bool axes_parse(Sweep *sweep, const Arguments *arguments, Error *error)
{
    const char *processes = argument(arguments, &sweep_option_processes);
    const char *registers = argument(arguments, &sweep_option_registers);

    sweep->params = NEW(Axis, arguments->option_count + 1);
    for (size_t i = 0; i < arguments->option_count; i++)
        if (arguments->options[i].option == &sweep_option_define &&
            !parse_param_axis(sweep, arguments->options[i].value, error))
            return false;
    return axis_parse(&sweep->processes, "-n", processes ? processes : "3", MIN_PROCESSES,
                      MAX_PROCESSES, error) &&
           axis_parse(&sweep->registers, "-m", registers ? registers : "0", registers ? 1 : 0,
                      MAX_REGISTERS, error);
}
