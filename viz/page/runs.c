#include "viz/page/runs.h"

#include "support/allocate.h"

/* A stretch of more than LONGEST_STRETCH steps keeps KEPT_AT_EACH_END at its start and its end.
 * Without values there is less to learn from a prefix, and it is folded sooner. */
enum { LONGEST_STRETCH = 20000, LONGEST_BARE_PREFIX = 2000, KEPT_AT_EACH_END = 250 };
enum { MARK_ENDS = 1, MARK_HIDDEN = 2, MARK_FAILS = 4 };

/* A run being recorded: parts, with folded steps between them. */
typedef struct {
    Recorder *recorder;
    Configuration *configuration;
    json_t *parts;
    json_t *steps; /* of the open part, which `parts` owns */
    Schedule kept; /* the same steps */
    size_t taken;
} Run;

static void open_part(Run *run)
{
    run->steps = json_build("[]");
    json_put(run->parts, NULL,
             json_build("{sI so so}", "at", (json_int_t)run->taken, "frame",
                        record_frame(run->recorder, run->configuration), "steps", run->steps));
}

/* Whether an update is hidden depends on the steps after it, so the marks go in last. */
static void close_part(Run *run)
{
    size_t *erasers = schedule_erasers(run->kept.steps, run->kept.count);
    for (size_t i = 0; i < run->kept.count; i++) {
        json_int_t marks = (run->kept.steps[i].ends ? MARK_ENDS : 0) |
                           (erasers[i] == NOT_HIDDEN ? 0 : MARK_HIDDEN);
        json_integer_set(json_array_get(json_array_get(run->steps, i), 3), marks);
    }
    release(erasers);
    schedule_free(&run->kept);
    run->kept = (Schedule){0};
}

static void record_effects(Run *run, Step step, bool has_result, json_t *entry)
{
    Recorder *recorder = run->recorder;
    const Configuration *after = run->configuration;
    json_int_t stored = NOT_RECORDED;
    json_put(entry, NULL, json_integer(record_local(recorder, after, step.process)));
    if (step.kind == STEP_UPDATE)
        stored = record_content(recorder, after->memory[step.operand]);
    json_put(entry, NULL, json_integer(stored));
    if (has_result && step.ends)
        json_put(entry, NULL, json_integer(record_value(recorder, after->result)));
}

static void keep_step(Run *run, Step step)
{
    json_t *entry = json_build("[iiIi]", step.process, step.kind, (json_int_t)step.operand, 0);
    record_call(run->recorder, step);
    if (run->configuration) {
        StepKind running = run->configuration->processes[step.process].operation;
        uint32_t operation = step_is_invocation(step) ? step_operation(step) : running - STEP_CALL;
        if (recorder_step(run->recorder, run->configuration, &step))
            record_effects(run, step, run->recorder->interface->operations[operation].has_result,
                           entry);
    }
    json_put(run->steps, NULL, entry);
    schedule_add(&run->kept, step);
    run->taken++;
}

static void fold_steps(Run *run, const Step *steps, size_t count)
{
    close_part(run);
    for (size_t i = 0; i < count; i++) {
        Step step = steps[i];
        if (!recorder_step(run->recorder, run->configuration, &step))
            break;
    }
    run->taken += count;
    open_part(run);
}

static void add_stretch(Run *run, const Step *steps, size_t count, size_t longest)
{
    size_t next = 0;
    if (count > longest) {
        while (next < KEPT_AT_EACH_END)
            keep_step(run, steps[next++]);
        fold_steps(run, steps + next, count - next - KEPT_AT_EACH_END);
        next = count - KEPT_AT_EACH_END;
    }
    while (next < count)
        keep_step(run, steps[next++]);
}

/* The run takes over the configuration. */
static Run run_begin(Recorder *recorder, Configuration *configuration)
{
    Run run = {.recorder = recorder, .configuration = configuration, .parts = json_build("[]")};
    open_part(&run);
    return run;
}

static json_t *run_end(Run *run)
{
    close_part(run);
    if (run->configuration)
        configuration_free(run->configuration);
    return run->parts;
}

json_t *record_run(Recorder *recorder, const Configuration *start, const Schedule *steps)
{
    Run run = run_begin(recorder, start ? configuration_copy(start) : NULL);
    add_stretch(&run, steps->steps, steps->count, LONGEST_STRETCH);
    return run_end(&run);
}

/* The step leads to no configuration, so it is listed and not replayed. */
static json_t *end_with_failure(Run *run, Step step)
{
    json_t *parts = run_end(run);
    record_call(run->recorder, step);
    json_put(run->steps, NULL,
             json_build("[iiIi]", step.process, step.kind, (json_int_t)step.operand, MARK_FAILS));
    return parts;
}

json_t *record_witness(Recorder *recorder, const Witness *witness, bool last_fails)
{
    size_t sound = witness->prefix.count - last_fails;
    Run run = run_begin(recorder, recorder_reach(recorder, &(Schedule){0}));
    add_stretch(&run, witness->prefix.steps, sound,
                run.configuration ? LONGEST_STRETCH : LONGEST_BARE_PREFIX);
    add_stretch(&run, witness->loop.steps, witness->loop.count, LONGEST_STRETCH);
    return last_fails ? end_with_failure(&run, witness->prefix.steps[sound]) : run_end(&run);
}

static json_int_t record_branch(Recorder *recorder, const SharedSteps *branch)
{
    Run run = run_begin(recorder, NULL);
    add_stretch(&run, branch->steps, branch->count, LONGEST_STRETCH);
    return table_add(&recorder->branches, run_end(&run));
}

static json_t *record_segment(Recorder *recorder, const Segment *segment)
{
    json_int_t first = record_branch(recorder, segment->branches[0]);
    if (segment->fork == NOBODY)
        return json_build("{s[I]}", "branches", first);
    json_int_t second = record_branch(recorder, segment->branches[1]);
    return json_build("{s[II] si s[ii]}", "branches", first, second, "fork", (int)segment->fork,
                      "ends", (int)segment->ends[0], (int)segment->ends[1]);
}

/* The corner in which every edge takes the same one of its two ends. */
static json_t *record_corner(Recorder *recorder, const Confusion *confusion, size_t side)
{
    if (!recorder->automaton || recorder->failed)
        return json_null();
    const Graph *graph = &confusion->graph;
    uint32_t *corner = NEW(uint32_t, graph->processes);
    for (uint32_t p = 0; p < graph->processes; p++)
        corner[p] = NO_REGISTER;
    for (size_t i = 0; i < graph->edge_count; i++)
        corner[graph->edges[i].process] = graph->edges[i].ends[side];

    Schedule steps = {0};
    confusion_schedule(confusion, corner, &steps);
    Configuration *configuration = recorder_reach(recorder, &steps);
    json_t *frame = record_frame(recorder, configuration);
    if (configuration)
        configuration_free(configuration);
    schedule_free(&steps);
    release(corner);
    return frame;
}

json_t *record_edge(const Edge *edge)
{
    return json_build("[iii]", (int)edge->process, (int)edge->ends[0], (int)edge->ends[1]);
}

json_t *record_tree(Recorder *recorder, const Confusion *confusion)
{
    json_t *edges = json_build("[]"), *history = json_build("[]"), *corners = json_build("[]");
    for (size_t i = 0; i < confusion->graph.edge_count; i++)
        json_put(edges, NULL, record_edge(&confusion->graph.edges[i]));
    for (size_t i = 0; i < confusion->segment_count; i++)
        json_put(history, NULL, record_segment(recorder, &confusion->history[i]));
    for (size_t side = 0; side < 2; side++)
        json_put(corners, NULL, record_corner(recorder, confusion, side));
    return json_build("{so so so}", "edges", edges, "history", history, "corners", corners);
}
