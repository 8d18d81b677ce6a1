/* Reads a report back. It checks form and range, so that no later code indexes out of bounds, and
 * ignores keys that it does not know. */
#include "confusion/report/json.h"

#include "confusion/report/document.h"
#include "confusion/report/operations.h"
#include "support/allocate.h"
#include "support/field.h"
#include "support/file.h"
#include "support/limits.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_PARAMS = 1 << 16, MAX_WARNINGS = 1 << 12 };

typedef struct {
    Report *report;
    Document document;
    bool named, anonymous; /* a memory's invocation has been read; a stable set's */
} Reader;

static bool read_format(Report *report, const Field *field)
{
    int64_t format = 0;

    if (!field->json)
        return FIELD_FAIL(field, "is missing, so this is not a report of coverup's");
    if (!field_integer(field, 1, INT64_MAX, &format))
        return false;
    report->format = (uint32_t)format;
    return format <= REPORT_FORMAT ||
           FIELD_FAIL(field,
                      "is %" PRId64 ", which is newer than the format %d that this coverup reads: "
                      "upgrade coverup",
                      format, REPORT_FORMAT);
}

static bool read_params(const Field *params, Param **list, size_t *count)
{
    const char *name = NULL;
    json_t *value = NULL;

    if (!params->json)
        return true;
    if (!field_object(params))
        return false;
    if (json_object_size(params->json) > MAX_PARAMS)
        return FIELD_FAIL(params, "has more than %d entries, which is the limit", MAX_PARAMS);
    *list = NEW(Param, json_object_size(params->json));
    json_object_foreach(params->json, name, value)
    {
        Param *param = &(*list)[(*count)++];
        param->name = duplicate_string(name);
        if (!field_integer(MEMBER(params, name), INT64_MIN, INT64_MAX, &param->value))
            return false;
    }
    return true;
}

static bool read_algorithm(Report *report, const Field *algorithm)
{
    if (!field_object(algorithm) || !field_name(MEMBER(algorithm, "name"), &report->name) ||
        !read_params(MEMBER(algorithm, "params"), &report->params, &report->param_count) ||
        !field_flag(MEMBER(algorithm, "uses_id_values"), &report->uses_id_values) ||
        !field_flag(MEMBER(algorithm, "numbered_ids"), &report->numbered_ids))
        return false;

    Field source = field_member(algorithm, "source"), plugin = field_member(algorithm, "plugin");
    Field reference = field_member(algorithm, "reference");
    if (report->format >= 3 && reference.json &&
        (!field_string(&reference, MAX_SOURCE_BYTES, &report->reference) ||
         !read_params(MEMBER(algorithm, "reference_params"), &report->reference_params,
                      &report->reference_param_count)))
        return false;
    if (source.json && plugin.json)
        return FIELD_FAIL(algorithm, "has both a source and a plugin");
    if (plugin.json)
        return field_object(&plugin) &&
               field_name(MEMBER(&plugin, "digest"), &report->plugin_digest);
    return field_string(&source, MAX_SOURCE_BYTES, &report->source);
}

static bool read_system(Report *report, const Field *root)
{
    Field ids = field_member(root, "ids");

    if (!field_count(MEMBER(root, "processes"), MIN_PROCESSES, MAX_PROCESSES, &report->processes) ||
        !field_count(MEMBER(root, "registers"), 1, MAX_REGISTERS, &report->registers) ||
        !field_array(&ids, report->processes, report->processes))
        return false;
    report->ids = NEW(int64_t, report->processes);
    for (size_t i = 0; i < report->processes; i++) {
        Field id = field_element(&ids, i);
        bool numbered = report->numbered_ids;
        if (!field_integer(&id, numbered ? (int64_t)i : 1, numbered ? (int64_t)i : INT64_MAX,
                           &report->ids[i]))
            return false;
        report->ids[i] += numbered; /* An automaton's own ids are positive. */
        if (i > 0 && report->ids[i] <= report->ids[i - 1])
            return FIELD_FAIL(&id, "should be greater than the id before it");
    }
    return true;
}

static bool read_interface(Reader *reader, const Field *algorithm)
{
    Report *report = reader->report;

    report->interface = (Interface){.processes = report->processes, .value_count = DEFAULT_VALUES};
    if (report->format >= 3 && field_member(algorithm, "problem").json)
        return operations_read(algorithm, &report->interface);
    if (!field_flag(MEMBER(algorithm, "stable_set"), &reader->anonymous))
        return false;
    interface_of_memory(&report->interface, reader->anonymous ? PROBLEM_STABLE_SET : PROBLEM_MEMORY,
                        reader->anonymous ? "put" : "write", reader->anonymous ? "get" : "collect");
    return true;
}

static bool read_register_names(Report *report, const Field *names)
{
    if (!names->json)
        return true;
    if (!field_array(names, report->registers, report->registers))
        return false;
    report->register_names = NEW(char *, report->registers);
    for (uint32_t i = 0; i < report->registers; i++)
        if (!field_name(ELEMENT(names, i), &report->register_names[i]))
            return false;
    return true;
}

static bool read_warnings(Report *report, const Field *list)
{
    if (!list->json)
        return true;
    if (!field_array(list, 0, MAX_WARNINGS))
        return false;
    report->warning_count = json_array_size(list->json);
    report->warnings = NEW(Warning, report->warning_count);
    for (size_t i = 0; i < report->warning_count; i++) {
        Field field = field_element(list, i), hint = field_member(&field, "hint");
        Warning *warning = &report->warnings[i];

        if (!field_object(&field) ||
            !field_count(MEMBER(&field, "line"), 1, UINT32_MAX, &warning->line) ||
            !field_count(MEMBER(&field, "column"), 1, UINT32_MAX, &warning->column) ||
            !field_string(MEMBER(&field, "message"), MAX_SOURCE_BYTES, &warning->message) ||
            (hint.json && !field_string(&hint, MAX_SOURCE_BYTES, &warning->hint)))
            return false;
    }
    return true;
}

static bool read_progress(const Field *field, const Interface *interface, Progress *progress)
{
    uint32_t processes = interface->processes;

    if (!field_array(field, 2, 2) ||
        !field_count(ELEMENT(field, 0), 0, processes, &progress->finishers) ||
        !field_count(ELEMENT(field, 1), 0, processes, &progress->runners))
        return false;
    if (progress->finishers > progress->runners || (progress->runners && !progress->finishers))
        return FIELD_FAIL(field, "should be [L, K] with 1 <= L <= K, or [0, 0] for none");
    return progress_fits(*progress, interface) ||
           FIELD_FAIL(field, "should be [1, n] for deadlock-free, [n, n] for starvation-free, or "
                             "[0, 0] for none");
}

static bool read_question(Report *report, const Field *root)
{
    Field ops = field_member(root, "ops");

    return read_progress(MEMBER(root, "progress"), &report->interface, &report->progress) &&
           (!ops.json || field_count(&ops, 1, UINT32_MAX, &report->ops)) &&
           field_flag(MEMBER(root, "atomic"), &report->atomic);
}

static bool read_verdict(Report *report, const Field *root)
{
    static const size_t known[REPORT_FORMAT] = {VERDICT_HOLDS + 1, VERDICT_ERROR + 1,
                                                VERDICT_COUNT};
    const char *names[VERDICT_COUNT];
    size_t choice = 0, count = known[report->format - 1];
    Field reason = field_member(root, "reason");

    for (size_t i = 0; i < COUNT_OF(names); i++)
        names[i] = verdict_name((Verdict)i);
    if (!field_choice(MEMBER(root, "verdict"), names, count, &choice))
        return false;
    report->verdict = (Verdict)choice;
    if (reason.json)
        return field_string(&reason, MAX_SOURCE_BYTES, &report->reason);
    if (report->verdict == VERDICT_INCONCLUSIVE)
        report->reason = duplicate_string("the report gives no reason");
    return true;
}

/* `at` is the place of the run's first step. */
static bool check_steps(Reader *reader, Field at, const StepRun *run, const Step *steps)
{
    Report *report = reader->report;

    reader->named |= run->named;
    reader->anonymous |= run->anonymous;
    if (reader->named && reader->anonymous)
        return FIELD_FAIL(at.parent, "mixes a memory's write and collect with a stable set's put "
                                     "and get");
    /* Before format 3 the steps alone may say that it is a stable set. */
    if (run->anonymous && report->format < 3)
        interface_of_memory(&report->interface, PROBLEM_STABLE_SET, "put", "get");
    if ((run->named && report->interface.problem != PROBLEM_MEMORY) ||
        (run->anonymous && report->interface.problem != PROBLEM_STABLE_SET))
        return FIELD_FAIL(at.parent, "has an invocation that this %s does not have",
                          report->interface.title);
    for (size_t i = 0; i < run->count; i++, at.index++) {
        Step step = steps[i];
        if (step.process >= report->processes)
            return FIELD_FAIL(&at, "names p%u, but the last process is p%u", step.process + 1U,
                              report->processes);
        if ((step.kind == STEP_READ || step.kind == STEP_UPDATE) &&
            step.operand >= report->registers)
            return FIELD_FAIL(&at, "names r%u, but the last register is r%u", step.operand,
                              report->registers - 1);
    }
    return true;
}

static bool read_steps(Reader *reader, const Field *list, Schedule *schedule)
{
    if (!field_array(list, 0, SIZE_MAX))
        return false;
    for (size_t i = 0; i < json_array_size(list->json); i++) {
        Field element = field_element(list, i);
        element.index = schedule->count;
        const StepRun *run = document_run(&reader->document, element.json);
        const char *text = json_string_value(element.json);

        /* A call was not lifted, nor was a step that is spelt with escapes. */
        size_t length = json_string_length(element.json);
        StepRun single = {.count = 1};
        Step step = {0};
        if (!run && !(text && (step_run_parse(&single, text, length, &step) ||
                               step_parse(text, length, &reader->report->interface, &step)))) {
            field_expected(&element, "a step such as \"p1 update r0\"");
            return false;
        }
        const Step *steps = run ? reader->document.steps.steps + run->first : &step;
        run = run ? run : &single;
        if (!check_steps(reader, element, run, steps))
            return false;
        schedule_append(schedule, steps, run->count);
    }
    return true;
}

static bool read_witness(Reader *reader, const Field *field)
{
    Report *report = reader->report;
    Witness *witness = &report->witness;

    witness->victim = NOBODY;
    if (!field->json)
        return true;
    if (!field_object(field) || !read_steps(reader, MEMBER(field, "prefix"), &witness->prefix) ||
        !read_steps(reader, MEMBER(field, "loop"), &witness->loop) ||
        !field_process(MEMBER(field, "victim"), report->processes, &witness->victim))
        return false;

    /* Format 1 has no lap proof, so there the loop must close. */
    return report->format == 1 || growth_read(MEMBER(field, "growth"), report->processes,
                                              report->registers, &witness->growth);
}

static bool read_edge(Graph *graph, const Field *field)
{
    Field ends = field_member(field, "registers");
    Edge edge = {0};

    if (!field_object(field) ||
        !field_process(MEMBER(field, "process"), graph->processes, &edge.process) ||
        !field_array(&ends, 2, 2) ||
        !field_register(ELEMENT(&ends, 0), graph->registers, &edge.ends[0]) ||
        !field_register(ELEMENT(&ends, 1), graph->registers, &edge.ends[1]))
        return false;
    graph_add_edge(graph, edge.process, edge.ends[0], edge.ends[1]);
    return true;
}

/* S and P come last, so that they are as the report says even where the edges disagree. */
static bool read_graph(Graph *graph, const Field *field)
{
    Field edges = field_member(field, "edges");

    if (!field_object(field) || !field_array(&edges, 0, MAX_PROCESSES))
        return false;
    for (size_t i = 0; i < json_array_size(edges.json); i++)
        if (!read_edge(graph, ELEMENT(&edges, i)))
            return false;
    return field_members(MEMBER(field, "registers"), field_register, graph->in_set,
                         graph->registers) &&
           field_members(MEMBER(field, "confused"), field_process, graph->confused,
                         graph->processes);
}

static bool read_case(const Field *field, StageCase *how)
{
    const char *names[CASE_2_QUIET_B];
    size_t choice = 0;

    if (!field->json)
        return true;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        names[i] = stage_case_name((StageCase)(CASE_1 + i));
    if (!field_choice(field, names, COUNT_OF(names), &choice))
        return false;
    *how = (StageCase)(CASE_1 + choice);
    return true;
}

static bool read_stages(Report *report, const Field *stages)
{
    bool confuses = problem_of(&report->interface)->in_paper;
    bool read = !stages->json || field_array(stages, 0, confuses ? MAX_PROCESSES : 0);

    for (size_t i = 0; read && i < json_array_size(stages->json); i++) {
        Field stage = field_element(stages, i);
        Graph graph = graph_new(report->processes, report->registers);
        StageCase how = CASE_BASE;
        read = read_graph(&graph, &stage) && read_case(MEMBER(&stage, "case"), &how);
        if (read)
            report_add_stage(report, &graph, how);
        graph_free(&graph);
    }
    return read;
}

static bool read_fork(Reader *reader, const Field *segment, Schedule runs[2])
{
    Report *report = reader->report;
    Field branches = field_member(segment, "branches");
    uint32_t process = 0, ends[2] = {0};

    if (!field_process(MEMBER(segment, "fork"), report->processes, &process) ||
        !field_object(&branches))
        return false;
    if (json_object_size(branches.json) != 2)
        return FIELD_FAIL(&branches, "should have 2 entries, not %zu",
                          json_object_size(branches.json));
    void *entry = json_object_iter(branches.json);
    for (int side = 0; side < 2; side++, entry = json_object_iter_next(branches.json, entry)) {
        Field branch = field_member(&branches, json_object_iter_key(entry));
        if (!field_register_key(&branch, report->registers, &ends[side]) ||
            !read_steps(reader, &branch, &runs[side]))
            return false;
    }
    confusion_add_fork(&report->confusion, process, ends, runs);
    return true;
}

static bool read_segment(Reader *reader, const Field *segment)
{
    Field steps = field_member(segment, "steps");
    bool forks = field_member(segment, "fork").json != NULL;
    Schedule runs[2] = {{0}, {0}};

    if (!field_object(segment))
        return false;
    if (forks == (steps.json != NULL))
        return FIELD_FAIL(segment, "should have either steps or a fork");
    bool read = forks ? read_fork(reader, segment, runs) : read_steps(reader, &steps, &runs[0]);
    if (read && !forks)
        confusion_continue(&reader->report->confusion, &runs[0]);
    schedule_free(&runs[0]);
    schedule_free(&runs[1]);
    return read;
}

static bool read_confusion(Reader *reader, const Field *field)
{
    Report *report = reader->report;
    Field history = field_member(field, "history");

    if (!field->json)
        return true;
    if (!field_object(field) || !field_array(&history, 0, SIZE_MAX))
        return false;
    report->confusion = confusion_new(report->processes, report->registers);
    for (size_t i = 0; i < json_array_size(history.json); i++)
        if (!read_segment(reader, ELEMENT(&history, i)))
            return false;
    return read_graph(&report->confusion.graph, field);
}

static bool read_answer(const Field *field, Answer *answer)
{
    const char *names[ANSWER_VIOLATED + 1];
    size_t choice = 0;

    for (size_t i = 0; i < COUNT_OF(names); i++)
        names[i] = answer_name((Answer)i);
    if (!field_choice(field, names, COUNT_OF(names), &choice))
        return false;
    *answer = (Answer)choice;
    return true;
}

static bool read_conditions(Report *report, const Field *list)
{
    Coverage *coverage = &report->coverage;

    if (!field_array(list, 0, (size_t)report->processes * report->processes))
        return false;
    coverage->condition_count = json_array_size(list->json);
    coverage->conditions = NEW(Condition, coverage->condition_count);
    for (size_t i = 0; i < coverage->condition_count; i++) {
        Field field = field_element(list, i);
        Condition *condition = &coverage->conditions[i];
        if (!field_object(&field) ||
            !read_progress(MEMBER(&field, "progress"), &report->interface, &condition->progress) ||
            !read_answer(MEMBER(&field, "answer"), &condition->answer))
            return false;
    }
    return true;
}

static bool read_completed(Report *report, const Field *coverage)
{
    if (!problem_of(&report->interface)->in_paper)
        return operations_read_set(MEMBER(coverage, "completed"), &report->interface,
                                   &report->coverage.completed);

    bool write = false, collect = false;
    bool read = field_flag(MEMBER(coverage, "write_completed"), &write) &&
                field_flag(MEMBER(coverage, "collect_completed"), &collect);

    report->coverage.completed = (write ? 1U : 0) | (collect ? 2U : 0);
    return read;
}

static bool read_coverage(Report *report, const Field *root)
{
    Coverage *coverage = &report->coverage;
    Field states = field_member(root, "states"), rest = field_member(root, "coverage");
    Field values = field_member(&rest, "values");
    int64_t count = 0;

    coverage->present = states.json || rest.json;
    if (coverage->present && !field_integer(&states, 0, INT64_MAX, &count))
        return false;
    coverage->states = (uint64_t)count;
    return !rest.json ||
           (field_object(&rest) && field_flag(MEMBER(&rest, "complete"), &coverage->complete) &&
            read_completed(report, &rest) &&
            (!values.json || field_count(&values, 0, UINT32_MAX, &coverage->values)) &&
            read_answer(MEMBER(&rest, "safety"), &coverage->safety) &&
            read_conditions(report, MEMBER(&rest, "conditions")));
}

static bool read_report(Reader *reader, const Field *root)
{
    Report *report = reader->report;

    return read_format(report, MEMBER(root, "format")) &&
           read_algorithm(report, MEMBER(root, "algorithm")) && read_system(report, root) &&
           read_interface(reader, MEMBER(root, "algorithm")) &&
           read_register_names(report, MEMBER(root, "register_names")) &&
           read_warnings(report, MEMBER(root, "warnings")) && read_question(report, root) &&
           read_verdict(report, root) && read_coverage(report, root) &&
           read_witness(reader, MEMBER(root, "witness")) &&
           read_stages(report, MEMBER(root, "stages")) &&
           read_confusion(reader, MEMBER(root, "confusion"));
}

bool report_parse(Report *report, const char *path, Text *bytes, Error *error)
{
    Reader reader = {.report = report};

    *report = (Report){0};
    text_normalize(bytes);
    bool read = document_parse(&reader.document, path, bytes, error);
    text_free(bytes);

    Field root = {.json = reader.document.root, .key = path, .error = error};
    read = read && read_report(&reader, &root);
    document_free(&reader.document);
    if (!read) {
        report_free(report);
        *report = (Report){0};
    }
    return read;
}

bool report_load(Report *report, const char *path, Error *error)
{
    Text bytes = {0};

    *report = (Report){0};
    if (file_read(path, "a report", MAX_REPORT_BYTES, &bytes, error))
        return report_parse(report, path, &bytes, error);
    text_free(&bytes);
    return false;
}
