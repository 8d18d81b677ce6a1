#include "adversary/grade/submission.h"

#include "algorithms/lang/lang.h"
#include "algorithms/load.h"
#include "support/allocate.h"
#include "support/file.h"

#include <assert.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

static bool read_bytes(Submission *submission, const char *path, Error *error)
{
    const char *slash = strrchr(path, '/');
    const Embedded *entry = catalog_find(path);
    struct stat status;

    submission->path = slash ? slash + 1 : path;
    if (stat(path, &status) != 0) {
        if (!entry)
            return FAIL(error, ERROR_INPUT, "The file cannot be read: %s", strerror(errno));
        submission->path = entry->name;
        text_append(&submission->bytes, entry->data, entry->length);
        return true;
    }
    /* Reading a pipe or a device might never end. */
    if (!S_ISREG(status.st_mode))
        return FAIL(error, ERROR_INPUT, "It is %s",
                    S_ISDIR(status.st_mode) ? "a folder, not a file" : "not a regular file");
    return file_read(path, "a source file", MAX_SOURCE_BYTES, &submission->bytes, error);
}

/* UTF-16 has zero bytes too, so this looks at the text as the language would. */
static bool check_is_text(const Text *bytes, Error *error)
{
    Text text = {0};

    text_append(&text, text_string(bytes), bytes->length);
    text_normalize(&text);
    bool binary = strlen(text_string(&text)) < text.length;
    bool empty = strspn(text_string(&text), " \t\n") == text.length;
    text_free(&text);
    if (binary)
        return FAIL(error, ERROR_INPUT, "The file is binary or compiled code, which is never run");
    return !empty || FAIL(error, ERROR_INPUT, "The file is empty");
}

static bool declares(const Automaton *automaton, const char *name)
{
    for (size_t i = 0; i < automaton->param_count; i++)
        if (strcmp(automaton->params[i].name, name) == 0)
            return true;
    return false;
}

/* A student need not have a param that the teacher sets. One whose file loads only with the
 * teacher's values gets them all. */
static void choose_params(Submission *submission, const Assignment *assignment)
{
    Budget budget;
    Error ignored = {0};
    Automaton *plain =
        submission_load(submission, assignment, &assignment->sizes[0], &budget, &ignored);

    submission->params = NEW(Param, assignment->param_count);
    if (!plain) {
        memcpy(submission->params, assignment->params, assignment->param_count * sizeof(Param));
        submission->param_count = assignment->param_count;
        Automaton *given =
            submission_load(submission, assignment, &assignment->sizes[0], &budget, &ignored);
        submission->param_count = given ? assignment->param_count : 0;
        automaton_free(given);
        return;
    }
    for (size_t i = 0; i < assignment->param_count; i++)
        if (declares(plain, assignment->params[i].name))
            submission->params[submission->param_count++] = assignment->params[i];
    automaton_free(plain);
}

bool submission_read(Submission *submission, const Assignment *assignment, const char *path,
                     Error *error)
{
    if (!read_bytes(submission, path, error) || !check_is_text(&submission->bytes, error))
        return false;
    if (assignment->param_count > 0)
        choose_params(submission, assignment);
    return true;
}

void submission_free(Submission *submission)
{
    text_free(&submission->bytes);
    release(submission->params);
}

static inline bool asks_the_same(const Interface *one, const Interface *other)
{
    bool same = problem_of(one) == problem_of(other) &&
                one->operation_count == other->operation_count &&
                (!interface_takes_values(one) || one->value_count == other->value_count);

    for (uint32_t process = 0; same && process < one->processes; process++)
        same = interface_callable(one, process) == interface_callable(other, process);
    return same;
}

Automaton *submission_load(const Submission *submission, const Assignment *assignment,
                           const Size *size, Budget *budget, Error *error)
{
    const Report *reference = &size->reference;
    Setup setup = {.processes = size->processes,
                   .params = submission->params,
                   .param_count = submission->param_count,
                   .values = assignment->values,
                   .reference = reference->source,
                   .reference_params = reference->params,
                   .reference_param_count = reference->param_count};

    /* What the process holds about the other files must not count against this one. */
    *budget = assignment->budget;
    budget->max_memory += memory_in_use() >> 20 << 20;
    budget->show_progress = NULL;
    budget_start(budget);
    Automaton *automaton = lang_load(submission->path, submission->bytes.data,
                                     submission->bytes.length, &setup, budget, error);
    assert(!automaton || asks_the_same(&automaton->interface, &reference->interface));
    return automaton;
}

bool submission_breaks_rule(Text *sentence, const Assignment *assignment, const Size *size,
                            const Automaton *automaton)
{
    bool misuses_ids = assignment->comparison_based && lang_looks_inside_ids(automaton);
    size_t before = sentence->length;

    if (misuses_ids && automaton->numbered_ids)
        text_add(sentence, "It uses numbered ids, but it must be comparison-based: it may only "
                           "compare ids, and never use one as a number or an index.");
    else if (misuses_ids)
        text_add(sentence, "It computes with the values of ids, but it must be comparison-based: "
                           "it may only compare them.");
    else if (size->max_registers && automaton->registers > size->max_registers)
        text_printf(sentence, "It uses %u registers for n = %u, but at most %u %s allowed.",
                    automaton->registers, size->processes, size->max_registers,
                    size->max_registers == 1 ? "is" : "are");
    return sentence->length > before;
}
