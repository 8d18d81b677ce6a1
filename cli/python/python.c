/* Takes each step of the job here, and holds what follows against the driver's account of it. */
#include "cli/python/python.h"

#include "algorithms/load.h"
#include "cli/options.h"
#include "cli/python/child.h"
#include "cli/python/job.h"
#include "cli/terminal.h"
#include "support/allocate.h"
#include "support/embedded.h"
#include "support/json.h"

#include <string.h>
#include <sys/wait.h>

extern const Embedded python_files[];

enum {
    MOST_SECONDS = 60, /* unless --timeout says otherwise */
    SHOWN_BEFORE = 60, /* bytes of a long value, around the first that differs */
    SHOWN_BYTES = 240,
    STEPS_PER_STATUS = 256,
};

#define FAILS "fail with "

/* What a process does after a step, in the words that the driver uses too. */
typedef struct {
    uint32_t line; /* or 0 */
    Text action, judgement;
} Account;

typedef struct {
    const char *path;
    Automaton *automaton;
    Python python;
    Configuration *configuration;
    Value specification; /* its state, once an operation has ended; else VALUE_UNSET */
    Roots roots;
    Account ours, theirs;
    size_t steps[2]; /* that agree, of the witness and of the sample */
    bool stopped;    /* by the clock or by the user */
} Comparison;

bool python_is_installed(Error *error)
{
    Python python;
    const char *line;

    if (!python_start(&python, "print(sys.version_info >= (3, 9))", NULL, error))
        return false;

    bool recent = python_read(&python, terminal_catch_interrupt(), &line) == PYTHON_ANSWERED &&
                  strcmp(line, "True") == 0;
    python_stop(&python);
    return recent ||
           FAIL(error, ERROR_INPUT,
                "--python needs Python 3.9 or later, and the python3 on the PATH is older "
                "or does not run");
}

/* ---- Our account ---- */

static void add_value(Text *text, Value value)
{
    value_print(text, value, LONGEST_COMPARED);
}

static void describe_pending(Comparison *comparison, Pending pending)
{
    Text *action = &comparison->ours.action;

    comparison->ours.line = pending.line;
    if (pending.kind == STEP_READ) {
        text_printf(action, "read r%u", pending.operand);
    } else if (pending.kind == STEP_UPDATE) {
        text_printf(action, "update r%u to ", pending.operand);
        add_value(action, pending.content);
    } else if (pending.kind == STEP_CHOOSE) {
        text_add(action, "choose from ");
        add_value(action, sorted_items(comparison->automaton->heap, pending.content));
    } else {
        text_add(action, "snapshot");
    }
}

/* The order of a Collect's result means nothing. */
static void describe_return(Comparison *comparison, Step call)
{
    const Automaton *automaton = comparison->automaton;
    Value result = comparison->configuration->result;

    text_add(&comparison->ours.action, "return");
    if (!automaton->interface.operations[step_operation(call)].has_result)
        return;
    if (problem_of(&automaton->interface)->in_paper && value_is_container(result) &&
        value_type(result) != TYPE_DICT)
        result = sorted_items(automaton->heap, result);
    text_add(&comparison->ours.action, " ");
    add_value(&comparison->ours.action, result);
}

static void describe_failure(Comparison *comparison, const Error *error)
{
    const char *cause = strstr(error->message, ": error: ");

    cause = cause ? cause + strlen(": error: ") : error->message;
    text_clear(&comparison->ours.action);
    text_printf(&comparison->ours.action, FAILS "%.*s", (int)strcspn(cause, "\n"), cause);
}

/* The Specification takes the operations in the order in which they end. */
static bool apply_specification(Comparison *comparison, Step call, Error *error)
{
    Automaton *automaton = comparison->automaton;

    if (comparison->specification == VALUE_UNSET &&
        !automaton->ops->specification_start(automaton, &comparison->specification, error))
        return false;

    Transition transition = {.process = call.process,
                             .kind = (StepKind)call.kind,
                             .input = automaton_input(automaton, call.process, (StepKind)call.kind,
                                                      call.operand, NULL, 0),
                             .state = comparison->specification};
    if (!automaton->ops->specification_apply(automaton, &transition, error))
        return false;
    comparison->specification = transition.state;
    text_add(&comparison->ours.judgement, "gives ");
    add_value(&comparison->ours.judgement, transition.result);
    return true;
}

/* `call` is the last invocation of the step's process. Only a budget makes it return false. */
static bool take_step(Comparison *comparison, Step step, Step call, Error *error)
{
    const Interface *interface = &comparison->automaton->interface;
    Account *ours = &comparison->ours;
    Judgement judgement;

    ours->line = 0;
    text_clear(&ours->action);
    text_clear(&ours->judgement);

    bool taken = configuration_step(comparison->configuration, &step, &judgement, error);
    if (taken && !step.ends)
        describe_pending(comparison,
                         configuration_pending(comparison->configuration, step.process));
    else if (taken)
        describe_return(comparison, call);
    if (taken && step.ends && problem_of(interface)->unsafe == VERDICT_BAD_OUTPUT)
        text_add(&ours->judgement, judgement.fault == NO_FAULT ? "accepts it" : "rejects it");
    else if (taken && step.ends && judge_name(interface))
        taken = apply_specification(comparison, call, error);
    if (!taken)
        describe_failure(comparison, error);
    return taken || error->kind != ERROR_BUDGET;
}

/* ---- Python's account ---- */

static void describe_silence(Comparison *comparison, PythonAnswer answer)
{
    int status = comparison->python.status;
    Text *action = &comparison->theirs.action;

    if (answer == PYTHON_ENDED && WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF)
        text_printf(action, "compute for %d seconds without coming to a step", STEP_SECONDS);
    else
        text_add(action, answer == PYTHON_SILENT ? "give no answer" : "end without an answer");
}

static void ask_python(Comparison *comparison)
{
    Account *theirs = &comparison->theirs;
    const char *line, *action;
    json_t *judgement;
    int place;
    PythonAnswer answer =
        python_read(&comparison->python, comparison->automaton->budget->interrupted, &line);
    json_t *reply = answer == PYTHON_ANSWERED ? json_loads(line, 0, NULL) : NULL;

    theirs->line = 0;
    text_clear(&theirs->action);
    text_clear(&theirs->judgement);
    comparison->stopped |= answer == PYTHON_INTERRUPTED;
    if (reply && json_unpack(reply, "[iso!]", &place, &action, &judgement) == 0) {
        theirs->line = (uint32_t)place;
        text_add_printable(&theirs->action, action, false);
        if (json_is_string(judgement))
            text_add_printable(&theirs->judgement, json_string_value(judgement), false);
    } else {
        describe_silence(comparison, answer);
    }
    json_decref(reply);
}

/* ---- Differences ---- */

static bool fails(const Account *account)
{
    return strncmp(text_string(&account->action), FAILS, strlen(FAILS)) == 0;
}

/* Where the texts first differ, or SIZE_MAX. The two sides cut a long value in different places. */
static size_t first_difference(const Text *ours, const Text *theirs)
{
    const char *a = text_string(ours), *b = text_string(theirs);

    for (size_t at = 0; at < LONGEST_COMPARED - strlen("..."); at++) {
        if (a[at] != b[at])
            return at;
        if (!a[at])
            break;
    }
    return SIZE_MAX;
}

static size_t start_of_character(const char *text, size_t at)
{
    while (at > 0 && ((uint8_t)text[at] & 0xc0) == 0x80)
        at--;
    return at;
}

static void add_account(Error *error, const char *who, const Text *words, size_t difference,
                        uint32_t line)
{
    const char *text = text_string(words);
    size_t from = difference + SHOWN_BEFORE > SHOWN_BYTES ? difference - SHOWN_BEFORE : 0;
    size_t to = from + SHOWN_BYTES < words->length ? from + SHOWN_BYTES : words->length;

    from = start_of_character(text, from);
    to = start_of_character(text, to);
    error_append(error, "\n  %s %s%.*s%s", who, from ? "..." : "", (int)(to - from), text + from,
                 to < words->length ? "..." : "");
    if (line)
        error_append(error, "   (line %u)", line);
}

/* `schedule` ends with the step, and `number` is 0 for the witness. */
static bool agrees(const Comparison *comparison, const Schedule *schedule, size_t number,
                   Error *error)
{
    const Interface *interface = &comparison->automaton->interface;
    const Account *ours = &comparison->ours, *theirs = &comparison->theirs;
    size_t at = first_difference(&ours->action, &theirs->action);
    bool judged = at == SIZE_MAX && theirs->judgement.length > 0;
    Step step = schedule->steps[schedule->count - 1];
    uint32_t line = theirs->line ? theirs->line : ours->line;
    Text name = {0};

    if (judged)
        at = first_difference(&ours->judgement, &theirs->judgement);
    if (at == SIZE_MAX || (fails(ours) && fails(theirs)))
        return true;
    error_set(error, ERROR_CANDIDATE, "%s", comparison->path);
    if (line)
        error_append(error, ":%u", line);
    step_format(&name, step, interface);
    error_append(error, ": error: Python differs from coverup at step %zu of %s, `%s`. ",
                 schedule->count, number ? "a sampled schedule" : "the witness", name.data);
    text_free(&name);
    if (judged)
        error_append(error, "It ends an operation, and `%s`", judge_name(interface));
    else
        error_append(error, "After it, p%u is about to", step.process + 1U);
    add_account(error, "in coverup:", judged ? &ours->judgement : &ours->action, at, ours->line);
    add_account(error, "in Python: ", judged ? &theirs->judgement : &theirs->action, at,
                theirs->line);
    error_append(error, "\nhint: a verdict would not be about the file as Python runs it; "
                        "docs/python.md lists the differences");
    error_add_steps(error, schedule, interface);
    return false;
}

/* ---- The job ---- */

static bool compare_steps(Comparison *comparison, const Schedule *schedule, size_t number,
                          double deadline, Error *error)
{
    Budget *budget = comparison->automaton->budget;
    Step *calls = NEW(Step, comparison->automaton->processes);
    bool same = true;

    for (size_t i = 0; i < schedule->count && same && !comparison->stopped; i++) {
        Step step = schedule->steps[i];
        if (step_is_invocation(step))
            calls[step.process] = step;
        if (i % STEPS_PER_STATUS == 0)
            budget_status(budget, "comparing with Python: %zu steps agree",
                          comparison->steps[0] + comparison->steps[1]);
        ask_python(comparison);
        comparison->stopped |= !take_step(comparison, step, calls[step.process], error);
        if (comparison->stopped)
            break;
        same = agrees(comparison, &(Schedule){schedule->steps, .count = i + 1}, number, error);
        comparison->steps[number > 0] += same;
        comparison->stopped = clock_seconds() > deadline;
    }
    release(calls);
    return same;
}

static void tell_agreement(const Comparison *comparison, const Job *job, const char *version)
{
    bool whole = !job->witness_cut && comparison->steps[0] >= job->schedules[0].count;

    remark("%s: Python %s agrees on ", comparison->stopped || !whole ? "warning" : "note", version);
    if (job->schedules[0].count > 0)
        remark("%s%zu steps of the witness, and on ", whole ? "" : "only the first ",
               comparison->steps[0]);
    remark("%zu steps of sampled schedules%s\n", comparison->steps[1],
           comparison->stopped ? "; the comparison was cut short" : "");
}

static bool compare_job(Comparison *comparison, const Job *job, double seconds, Error *error)
{
    const char *line;
    char version[32] = "";
    bool same = true;

    if (python_read(&comparison->python, comparison->automaton->budget->interrupted, &line) ==
        PYTHON_ANSWERED)
        (void)sscanf(line, "\"%31[^\"]", version);

    double deadline = clock_seconds() + seconds;
    for (size_t i = 0; i < COUNT_OF(job->schedules) && same && !comparison->stopped; i++) {
        comparison->configuration = configuration_new(comparison->automaton, error);
        if (!comparison->configuration)
            return false;
        configuration_stop_judging(comparison->configuration);
        comparison->specification = VALUE_UNSET;
        same = compare_steps(comparison, &job->schedules[i], i, deadline, error);
        configuration_free(comparison->configuration);
    }
    terminal_clear_progress();
    if (same)
        tell_agreement(comparison, job, version);
    return same;
}

static void mark_comparison(Heap *heap, const void *owner)
{
    heap_mark(heap, &((const Comparison *)owner)->specification, 1);
}

static void account_free(Account *account)
{
    text_free(&account->action);
    text_free(&account->judgement);
}

static bool run_job(const char *path, Automaton *automaton, const Job *job, double seconds,
                    Error *error)
{
    Comparison comparison = {.path = path, .automaton = automaton, .specification = VALUE_UNSET};

    if (!python_start(&comparison.python, python_files[0].data, job->file, error))
        return false;
    heap_add_roots(automaton->heap, &comparison.roots, mark_comparison, &comparison);

    bool same = compare_job(&comparison, job, seconds, error);
    heap_remove_roots(&comparison.roots);
    python_stop(&comparison.python);
    account_free(&comparison.ours);
    account_free(&comparison.theirs);
    return same;
}

bool python_compare(const Arguments *arguments, Automaton *automaton, const Report *report,
                    Error *error)
{
    Budget *search = automaton->budget;
    Budget budget = {.interrupted = search->interrupted, .show_progress = search->show_progress};
    double seconds = search->timeout > 0 ? search->timeout : (double)MOST_SECONDS;
    Job job = {0};
    uint64_t seed;

    if (!automaton->source)
        return FAIL(error, ERROR_INPUT, "--python needs a file of Python, and %s is a plug-in",
                    automaton->name);
    if (!options_seed(arguments, &seed, error))
        return false;
    if (search->interrupted && *search->interrupted) {
        remark("warning: the run was interrupted, so nothing was compared with Python\n");
        return true;
    }

    /* The search may have spent its own budget, and may have left other ids. */
    budget_start(&budget);
    automaton->budget = &budget;
    memcpy(automaton->ids, report->ids, automaton->processes * sizeof *report->ids);

    bool same = job_write(&job, automaton, report, seed, error) &&
                run_job(algorithm_path(arguments->operands[0]), automaton, &job, seconds, error);
    automaton->budget = search;
    job_free(&job);
    return same;
}
