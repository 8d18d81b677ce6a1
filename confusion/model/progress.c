#include "confusion/model/progress.h"

#include "support/limits.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_NAME = 64 };

static bool parse_count(const char *text, size_t length, uint32_t *count)
{
    char digits[12] = {0};
    int64_t number;

    if (length >= sizeof digits)
        return false;
    memcpy(digits, text, length);
    if (!parse_integer(digits, 1, INT32_MAX, &number))
        return false;
    *count = (uint32_t)number;
    return true;
}

static bool drop_suffix(char *text, const char *suffix)
{
    size_t length = strlen(text), size = strlen(suffix);

    if (length < size || strcmp(text + length - size, suffix) != 0)
        return false;
    text[length - size] = '\0';
    return true;
}

/* Turns a name as progress_name prints it into its short form, and leaves other text as it is. */
static void shorten_name(const char *name, char text[LONGEST_NAME])
{
    char stem[LONGEST_NAME - 8] = {0};

    if (strlen(name) >= sizeof stem)
        return;
    for (size_t i = 0; name[i]; i++)
        stem[i] = (char)(name[i] == '_' ? '-' : tolower((unsigned char)name[i]));
    snprintf(text, LONGEST_NAME, "%s", strcmp(stem, "safe") == 0 ? "none" : stem);
    if (!drop_suffix(stem, "-free") && !drop_suffix(stem, "-freedom"))
        return;
    if (strcmp(stem, "deadlock") == 0) {
        snprintf(text, LONGEST_NAME, "df");
        return;
    }
    const char *kind = drop_suffix(stem, "obstruction") ? "of"
                       : drop_suffix(stem, "lock")      ? "lf"
                                                        : NULL;
    if (kind && (!*stem || drop_suffix(stem, "-")))
        snprintf(text, LONGEST_NAME, "%s:%s", kind, *stem ? stem : "1");
    else if (!kind && strcmp(stem, "wait") == 0)
        snprintf(text, LONGEST_NAME, "wf");
    else if (!kind && (strcmp(stem, "starvation") == 0 || strcmp(stem, "lockout") == 0))
        snprintf(text, LONGEST_NAME, "sf");
    else if (!kind && stem[0] == '(' && drop_suffix(stem, ")"))
        snprintf(text, LONGEST_NAME, "%s", stem + 1);
}

/* `text` is the short form of the name. */
static bool parse_freedom(const char *name, const char *text, uint32_t processes,
                          Progress *progress, Error *error)
{
    const char *comma = strchr(text, ',');
    uint32_t finishers = processes, runners = processes;
    bool understood = strcmp(text, "wf") == 0;

    if (strcmp(text, "none") == 0) {
        finishers = runners = 0;
        understood = true;
    } else if (strncmp(text, "of:", 3) == 0) {
        understood = parse_count(text + 3, strlen(text + 3), &runners);
    } else if (strncmp(text, "lf:", 3) == 0) {
        understood = parse_count(text + 3, strlen(text + 3), &finishers);
    } else if (comma) {
        understood = parse_count(text, (size_t)(comma - text), &finishers) &&
                     parse_count(comma + 1, strlen(comma + 1), &runners);
        if (understood && finishers > runners)
            return FAIL(error, ERROR_INPUT, "progress condition '%s': in L,K, L is at most K",
                        name);
    }
    if (!understood)
        return FAIL(error, ERROR_INPUT,
                    "'%s' is no progress condition\nhint: write of:K, lf:K, wf, L,K or none, with "
                    "numbers from 1, or a name such as wait-free or 2-obstruction-free",
                    name);
    progress->runners = runners < processes ? runners : processes;
    progress->finishers = finishers < progress->runners ? finishers : progress->runners;
    return true;
}

bool progress_parse(const char *name, const Interface *interface, Progress *progress, Error *error)
{
    const Problem *problem = problem_of(interface);
    uint32_t processes = interface->processes;
    char text[LONGEST_NAME] = {0};

    name = name ? name : problem->progress;
    shorten_name(name, text);
    bool deadlock = strcmp(text, "df") == 0, under_fairness = deadlock || strcmp(text, "sf") == 0;
    if (under_fairness && !problem->fair)
        return FAIL(
            error, ERROR_INPUT,
            "'%s' does not fit this %s: it assumes that no process ever stops, and here any "
            "process may\nhint: write %s, or of:K, lf:K, wf, L,K or none",
            name, interface->title, deadlock ? "lock-free" : "wait-free");
    if (under_fairness) {
        *progress = (Progress){deadlock ? 1 : processes, processes};
        return true;
    }
    bool parsed = parse_freedom(name, text, processes, progress, error);
    if (!problem->fair || (parsed && progress->runners == 0))
        return parsed;
    return FAIL(error, ERROR_INPUT, "'%s' %s\nhint: write deadlock-free, starvation-free or none",
                name,
                parsed ? "does not fit a lock: it lets a process stop for ever, and one that stops "
                         "in the critical section blocks every lock"
                       : "is no progress condition");
}

bool progress_fits(Progress progress, const Interface *interface)
{
    return !problem_of(interface)->fair || progress.runners == 0 ||
           (progress.runners == interface->processes &&
            (progress.finishers == 1 || progress.finishers == progress.runners));
}

void progress_name(Text *text, Progress progress, const Interface *interface)
{
    uint32_t finishers = progress.finishers, runners = progress.runners;
    uint32_t processes = interface->processes;

    /* With two processes (2,2) is also wait-freedom; the theorem's name for it comes first. */
    if (runners == 0)
        text_add(text, "safe");
    else if (problem_of(interface)->fair)
        text_add(text, finishers == 1 ? "deadlock-free" : "starvation-free");
    else if (runners == 1)
        text_add(text, "obstruction-free");
    else if (finishers == processes && processes > 2)
        text_add(text, "wait-free");
    else if (finishers == runners)
        text_printf(text, "%u-obstruction-free", runners);
    else if (runners == processes && finishers == 1)
        text_add(text, "lock-free");
    else if (runners == processes)
        text_printf(text, "%u-lock-free", finishers);
    else
        text_printf(text, "(%u,%u)-free", finishers, runners);
}

Progress loop_activity(const Schedule *loop)
{
    bool runs[MAX_PROCESSES] = {false}, finishes[MAX_PROCESSES] = {false};
    Progress activity = {0, 0};

    for (size_t i = 0; i < loop->count; i++) {
        Step step = loop->steps[i];

        activity.runners += !runs[step.process];
        activity.finishers += step.ends && !finishes[step.process];
        runs[step.process] = true;
        finishes[step.process] |= step.ends;
    }
    return activity;
}

bool progress_broken_by(Progress progress, Progress activity)
{
    return activity.runners <= progress.runners && activity.finishers < progress.finishers &&
           activity.finishers < activity.runners;
}

uint32_t loop_neglected(const Configuration *configuration, const Schedule *loop)
{
    const Interface *interface = &configuration->automaton->interface;
    bool runs[MAX_PROCESSES] = {false};

    for (size_t i = 0; i < loop->count; i++)
        runs[loop->steps[i].process] = true;
    for (uint32_t process = 0; process < interface->processes; process++)
        if (!runs[process] &&
            problem_must_step(interface, configuration_pending(configuration, process)))
            return process;
    return NOBODY;
}

Verdict loop_verdict(const Interface *interface, const Schedule *loop)
{
    return problem_of(interface)->fair && loop_activity(loop).finishers == 0 ? VERDICT_DEADLOCK
                                                                             : VERDICT_STARVATION;
}
