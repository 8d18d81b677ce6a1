#include "cli/options.h"

#include "adversary/check/options.h"
#include "algorithms/lang/lang.h"
#include "algorithms/load.h"
#include "algorithms/overrides.h"
#include "cli/terminal.h"
#include "confusion/model/configuration.h"
#include "support/allocate.h"
#include "support/limits.h"
#include "support/machine.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const Option option_processes = {"processes", 'n', "N", "number of processes (3; for check, 2)"};
const Option option_registers = {"registers", 'm', "M", "number of registers (the candidate's)"};
const Option option_define = {"define", 'D', "NAME=VALUE", "set one of the candidate's params"};
const Option option_ids = {"ids", 0, "4,9,17", "the processes' ids (the adversary's choice)"};
const Option option_max_steps = {"max-steps", 0, "N", "give up after so many steps"};
const Option option_max_memory = {"max-memory", 0, "SIZE",
                                  "give up at 512M, 4G, ...; plain numbers are MiB (half of RAM)"};
const Option option_timeout = {"timeout", 0, "SECONDS", "give up after this time"};
const Option option_progress = {"progress", 0, "CONDITION",
                                "of:K, lf:K, wf, L,K, none, or a name (the problem's)"};
const Option option_json = {"json", 0, NULL, "print the report, alone, on standard output"};
const Option option_seed = {"seed", 0, "N", "seed of the hunt (1)"};
const Option option_values = {"values", 0, "D",
                              "arguments are 1 to D, unless the file lists them (2)"};
const Option option_ops = {"ops", 0, "K", "each process runs at most K operations (no bound)"};
const Option option_atomic = {"atomic", 0, NULL, "also ask whether it is a linearizable snapshot"};
const Option option_strict = {"strict", 0, NULL, "treat warnings as errors"};
const Option option_python = {"python", 0, NULL,
                              "EXECUTE the file under python3 too, and compare (never a default)"};
const Option option_jobs = {"jobs", 'j', "N", "so many at a time (one for each usable CPU)"};

enum { MOST_JOBS = 1024 };

/* Returns what follows a positive decimal number, or NULL. */
static const char *take_positive(const char *text, double *number)
{
    char *end;

    *number = strtod(text, &end);
    bool decimal = (size_t)(end - text) <= strspn(text, "0123456789.e+-");
    return end > text && decimal && *number > 0 && *number < 1e18 ? end : NULL;
}

static bool parse_size(const char *text, size_t *bytes)
{
    static const char units[] = "BKMGT";
    double number;
    const char *suffix = take_positive(text, &number);

    if (!suffix)
        return false;
    suffix += *suffix == ' ';
    const char *unit = strchr(units, *suffix ? toupper((unsigned char)*suffix++) : 'M');
    if (!unit || (*suffix && strcasecmp(suffix, "B") != 0 && strcasecmp(suffix, "iB") != 0))
        return false;
    number *= (double)((uint64_t)1 << (10 * (unit - units)));
    *bytes = number < (double)(SIZE_MAX / 4) ? (size_t)number : SIZE_MAX / 4;
    return *bytes > 0;
}

bool options_budget(const Arguments *arguments, Budget *budget, Error *error)
{
    const char *memory = argument(arguments, &option_max_memory);
    const char *timeout = argument(arguments, &option_timeout);
    int64_t steps = 0;

    *budget = (Budget){.show_progress = terminal_show_progress};
    if (!argument_integer(arguments, &option_max_steps, 1, INT64_MAX, &steps, error))
        return false;
    budget->max_steps = (uint64_t)steps;
    if (!memory)
        budget->max_memory = budget_default_memory();
    else if (!parse_size(memory, &budget->max_memory))
        return FAIL(error, ERROR_INPUT, "--max-memory takes a size such as 512M or 4G, not '%s'",
                    memory);
    const char *rest = timeout ? take_positive(timeout, &budget->timeout) : "";
    if (!rest || *rest)
        return FAIL(error, ERROR_INPUT, "--timeout takes a positive number of seconds, not '%s'",
                    timeout);
    budget->interrupted = terminal_catch_interrupt();
    budget_start(budget);
    return true;
}

bool options_params(const Arguments *arguments, Param **list, size_t *count, Error *error)
{
    Param *params = *list = NEW(Param, arguments->option_count + 1);

    for (size_t i = 0; i < arguments->option_count; i++) {
        const char *text = arguments->options[i].value, *equals = strchr(text, '=');
        int64_t value;

        if (strcmp(arguments->options[i].option->name, option_define.name) != 0)
            continue;
        if (!equals || equals == text || !parse_integer(equals + 1, INT64_MIN, INT64_MAX, &value))
            return FAIL(error, ERROR_INPUT, "-D takes NAME=INTEGER, such as k=2, not '%s'", text);
        char *name = duplicate_string(text);
        name[equals - text] = '\0';

        /* As with every option, the last one given counts. */
        size_t at = 0;
        while (at < *count && strcmp(params[at].name, name) != 0)
            at++;
        release(params[at].name);
        params[at] = (Param){name, value};
        *count += at == *count;
    }
    return true;
}

bool options_values(const Arguments *arguments, uint32_t *values, Error *error)
{
    int64_t number = 0;

    if (!argument_integer(arguments, &option_values, 1, CHECK_MOST_VALUES, &number, error))
        return false;
    *values = (uint32_t)number;
    return true;
}

static bool read_ids(const char *text, int64_t *ids, int64_t *count, Error *error)
{
    char *copy = duplicate_string(text), *rest = copy;
    bool valid = true;

    for (char *word; valid && (word = strsep(&rest, ","));) {
        word += strspn(word, " ");
        if (*count == MAX_PROCESSES)
            valid = FAIL(error, ERROR_INPUT, "--ids: the limit is %d processes", MAX_PROCESSES);
        else if (!parse_integer(word, 1, INT64_MAX, &ids[(*count)++]))
            valid =
                FAIL(error, ERROR_INPUT,
                     "--ids takes positive numbers with commas between, and '%s' is none", word);
    }
    release(copy);
    return valid;
}

/* Without -n, the ids say how many processes there are. */
static bool read_sizes(const Arguments *arguments, Setup *setup, int64_t *ids, Error *error)
{
    const char *id_list = argument(arguments, &option_ids);
    int64_t id_count = 0, registers = 0;

    if (id_list && !read_ids(id_list, ids, &id_count, error))
        return false;
    int64_t processes = id_list ? id_count : setup->processes;
    if (!argument_integer(arguments, &option_processes, MIN_PROCESSES, MAX_PROCESSES, &processes,
                          error) ||
        !argument_integer(arguments, &option_registers, 1, MAX_REGISTERS, &registers, error))
        return false;
    if (id_list && id_count != processes)
        return FAIL(error, ERROR_INPUT, "--ids gives %d ids, but -n asks for %d processes",
                    (int)id_count, (int)processes);
    setup->processes = (uint32_t)processes;
    setup->registers = (uint32_t)registers;
    setup->ids = id_list ? ids : NULL;
    return true;
}

/* Whether the warning is yet to be printed. It is not after this call. */
static bool is_new(const Warning *warning)
{
    static Text printed;
    Text entry = {0};

    text_printf(&entry, "\n%u:%u: %s\n", warning->line, warning->column, warning->message);
    bool absent = !strstr(text_string(&printed), entry.data);
    text_add(&printed, absent ? entry.data : "");
    text_free(&entry);
    return absent;
}

bool options_warn(const Arguments *arguments, const char *path, const Warning *warnings,
                  size_t count, Error *error)
{
    bool strict = argument(arguments, &option_strict) != NULL;
    size_t printed = 0;

    for (size_t i = 0; i < count; i++) {
        if (!is_new(&warnings[i]))
            continue;
        printed++;
        fflush(stdout);
        remark("%s:%u:%u: %s: %s\n", path, warnings[i].line, warnings[i].column,
               strict ? "error" : "warning", warnings[i].message);
        if (warnings[i].hint)
            remark("hint: %s\n", warnings[i].hint);
    }
    return !strict || printed == 0 ||
           FAIL(error, ERROR_INPUT, "--strict makes %s",
                printed == 1 ? "this warning an error" : "these warnings errors");
}

bool options_warn_of(const Arguments *arguments, const Automaton *automaton, Error *error)
{
    return options_warn(arguments, algorithm_path(arguments->operands[0]), automaton->warnings,
                        automaton->warning_count, error);
}

/* Many locks are written for two processes, and index a pair of registers with the id. A memory
 * keeps the default whatever it does, since commands that rely on that are released. */
static bool last_process_fails_at_once(Automaton *automaton)
{
    enum { STEPS_TRIED = 8, WORK_ALLOWED = 1 << 20 };
    Budget *budget = automaton->budget, trial = {.max_work = WORK_ALLOWED};
    Error error = {0};

    if (problem_of(&automaton->interface)->in_paper)
        return false;
    automaton->budget = &trial;
    Configuration *alone = configuration_new(automaton, &error);
    for (int i = 0; alone && i < STEPS_TRIED && error.kind == ERROR_NONE; i++) {
        Step step = configuration_next_step(alone, automaton->processes - 1);

        configuration_step(alone, &step, &(Judgement){0}, &error);
    }
    configuration_free(alone);
    automaton->budget = budget;
    return error.kind == ERROR_CANDIDATE;
}

Automaton *options_candidate(const Arguments *arguments, uint32_t default_processes, Budget *budget,
                             Error *error)
{
    Automaton *automaton =
        options_candidate_from(arguments, NULL, default_processes, budget, error);

    if (!automaton || automaton->processes == MIN_PROCESSES ||
        argument(arguments, &option_processes) || argument(arguments, &option_ids) ||
        !last_process_fails_at_once(automaton))
        return automaton;
    remark("p%u fails within its first steps, so this is for %d processes. -n chooses another "
           "number.\n",
           automaton->processes, MIN_PROCESSES);
    char *source = duplicate_string(automaton->source); /* The file may have been a pipe. */
    automaton_free(automaton);
    automaton = options_candidate_from(arguments, source, MIN_PROCESSES, budget, error);
    release(source);
    return automaton;
}

Automaton *options_candidate_from(const Arguments *arguments, const char *source,
                                  uint32_t default_processes, Budget *budget, Error *error)
{
    int64_t ids[MAX_PROCESSES];
    Param *params = NULL;
    Setup setup = {.processes = default_processes};
    Automaton *automaton = NULL;

    if (read_sizes(arguments, &setup, ids, error) &&
        options_values(arguments, &setup.values, error) &&
        options_params(arguments, &params, &setup.param_count, error)) {
        setup.params = params;
        automaton = source ? lang_load(algorithm_path(arguments->operands[0]), source,
                                       strlen(source), &setup, budget, error)
                           : automaton_load(arguments->operands[0], &setup, budget, error);
    }
    param_list_free(params, setup.param_count);
    if (!automaton || (overrides_allowed(&setup, automaton, error) &&
                       options_warn_of(arguments, automaton, error)))
        return automaton;
    automaton_free(automaton);
    return NULL;
}

bool options_jobs(const Arguments *arguments, uint32_t *jobs, Error *error)
{
    int64_t number = machine_cpus();

    if (!argument_integer(arguments, &option_jobs, 1, MOST_JOBS, &number, error))
        return false;
    *jobs = (uint32_t)number;
    return true;
}

bool options_seed(const Arguments *arguments, uint64_t *seed, Error *error)
{
    int64_t number = 1;

    if (!argument_integer(arguments, &option_seed, 0, INT64_MAX, &number, error))
        return false;
    *seed = (uint64_t)number;
    return true;
}

bool options_progress(const Arguments *arguments, const Interface *interface, Progress *progress,
                      Error *error)
{
    const char *text = argument(arguments, &option_progress);

    return progress_parse(text, interface, progress, error);
}
