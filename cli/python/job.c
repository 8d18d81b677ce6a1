#include "cli/python/job.h"

#include "algorithms/lang/paste/paste.h"
#include "support/allocate.h"
#include "support/json.h"
#include "support/random.h"

#include <errno.h>
#include <string.h>

enum {
    WITNESS_LAPS = 3, /* so that what one lap leaves to the next is compared too */
    MOST_WITNESS_STEPS = 2000000,
    SAMPLED_STEPS = 250,
    SAMPLED_PROCESSES = 6, /* in one schedule; more would end no operation in so few steps */
    LONGEST_TURN_BITS = 7, /* a process takes up to 1, 2, 4, ... or 64 steps in a row */
};

const char *judge_name(const Interface *interface)
{
    const Problem *problem = problem_of(interface);

    if (problem->unsafe == VERDICT_BAD_OUTPUT)
        return "allowed";
    return problem->unsafe == VERDICT_NOT_ATOMIC ? "Specification" : NULL;
}

Value sorted_items(Heap *heap, Value container)
{
    size_t count = value_count(container);
    Value *items = duplicate(value_items(container), count, sizeof(Value));

    value_sort(items, count);

    Value list = value_list(heap, items, count);
    release(items);
    return list;
}

static void write_json(FILE *file, json_t *json)
{
    (void)json_dumpf(json, file, JSON_COMPACT | JSON_ENSURE_ASCII);
    json_decref(json);
}

static void write_header(FILE *file, const Automaton *automaton)
{
    const Interface *interface = &automaton->interface;
    json_t *ids = json_made(json_array()), *operations = json_made(json_array());
    json_t *params = json_made(json_object());
    Paste paste = {0};

    for (uint32_t i = 0; i < automaton->processes; i++)
        json_put(ids, NULL, json_made(json_integer(automaton->ids[i])));
    for (size_t i = 0; i < automaton->param_count; i++)
        json_put(params, automaton->params[i].name,
                 json_made(json_integer(automaton->params[i].value)));
    for (const Signature *each = interface->operations;
         each < interface->operations + interface->operation_count; each++)
        json_put(operations, NULL,
                 json_build("{ss sb sb}", "function", each->function, "new_argument",
                            each->new_argument, "has_result", each->has_result));
    paste_clean(&paste, automaton->source, strlen(automaton->source));
    write_json(file,
               json_build("{ss so sb so so so sb ss? si si}", "source", paste.text, "ids", ids,
                          "numbered_ids", automaton->numbered_ids, "registers",
                          automaton->register_names ? json_null()
                                                    : json_made(json_integer(automaton->registers)),
                          "params", params, "operations", operations, "unordered_results",
                          problem_of(interface)->in_paper, "judge", judge_name(interface),
                          "longest_value", LONGEST_COMPARED, "seconds", STEP_SECONDS));
    (void)fputc('\n', file);
    paste_free(&paste);
}

static json_t *arguments_of(const Interface *interface, Step call)
{
    const Signature *signature = &interface->operations[step_operation(call)];
    json_t *arguments = json_made(json_array());

    for (uint32_t i = 0; i < signature_fields(signature); i++) {
        uint32_t field = call_field(signature, call.operand, i);
        json_put(arguments, NULL,
                 interface->values ? json_of_text(interface->values[field])
                                   : json_made(json_integer(field)));
    }
    return arguments;
}

/* How many options sort before the chosen one. */
static uint32_t rank_of_choice(Pending choose, uint32_t chosen)
{
    uint32_t rank = 0;

    if (choose.kind != STEP_CHOOSE || chosen >= choose.operand)
        return 0;

    const Value *options = value_items(choose.content);
    for (uint32_t i = 0; i < choose.operand; i++)
        rank += value_compare(options[i], options[chosen]) < 0;
    return rank;
}

/* A schedule in the making. */
typedef struct {
    FILE *file;
    Configuration *configuration;
    Schedule *schedule;
    bool ended;
} Recording;

static bool begin_recording(Recording *recording, Automaton *automaton, Error *error)
{
    recording->configuration = configuration_new(automaton, error);
    if (!recording->configuration)
        return false;
    configuration_stop_judging(recording->configuration);
    (void)fputc('\n', recording->file);
    return true;
}

static void end_recording(Recording *recording)
{
    (void)fputc('\n', recording->file);
    configuration_free(recording->configuration);
}

/* A step that fails should fail in Python too, unless one of coverup's own limits is the cause. */
static void record(Recording *recording, Step step)
{
    Configuration *configuration = recording->configuration;
    const Automaton *automaton = configuration->automaton;
    uint32_t rank =
        rank_of_choice(configuration_pending(configuration, step.process), step.operand);
    Judgement judgement;
    Error error;

    recording->ended = !configuration_step(configuration, &step, &judgement, &error);
    if (recording->ended && (error.kind != ERROR_CANDIDATE || automaton->beyond_limits))
        return;
    schedule_add(recording->schedule, step);
    (void)fprintf(recording->file, "%u %u %u ", step.process, step.kind, rank);
    if (step_is_invocation(step))
        write_json(recording->file, arguments_of(&automaton->interface, step));
    (void)fputc('\n', recording->file);
}

static bool record_witness(Recording *recording, const Witness *witness)
{
    const Schedule *prefix = &witness->prefix, *loop = &witness->loop;
    size_t count = prefix->count + WITNESS_LAPS * loop->count;

    for (size_t i = 0; i < count && i < MOST_WITNESS_STEPS && !recording->ended; i++)
        record(recording, i < prefix->count ? prefix->steps[i]
                                            : loop->steps[(i - prefix->count) % loop->count]);
    return recording->schedule->count >= prefix->count + loop->count;
}

/* Its kind is STEP_IDLE if the process has finished. `left` is how many more calls it may make. */
static Step random_step(const Configuration *configuration, uint32_t process, uint32_t *left,
                        Random *random)
{
    const Interface *interface = &configuration->automaton->interface;
    Pending pending = configuration_pending(configuration, process);
    Step step = configuration_next_step(configuration, process);

    if (pending.kind == STEP_CHOOSE)
        step.operand = random_below(random, pending.operand);
    if (pending.kind != STEP_IDLE)
        return step;

    OperationSet counted = problem_of(interface)->counted;
    OperationSet calls = configuration_calls(configuration, process) & ~(*left ? 0 : counted);
    if (!calls)
        return (Step){.kind = STEP_IDLE};
    for (uint32_t skip = random_below(random, (uint32_t)__builtin_popcount(calls)); skip; skip--)
        calls &= calls - 1;

    uint32_t operation = (uint32_t)__builtin_ctz(calls);
    *left -= counted >> operation & 1;
    return step_call(
        process, operation,
        call_operand(interface, operation, random_below(random, call_count(interface, operation))));
}

static void record_sample(Recording *recording, uint32_t most_calls, Random *random)
{
    uint32_t processes = recording->configuration->automaton->processes;
    uint32_t count = processes < SAMPLED_PROCESSES ? processes : SAMPLED_PROCESSES;
    uint32_t longest_turn = 1U << random_below(random, LONGEST_TURN_BITS);
    uint32_t chosen[SAMPLED_PROCESSES], left[SAMPLED_PROCESSES];

    /* One from each of `count` equal ranges, so that no two are the same. */
    for (uint32_t i = 0; i < count; i++) {
        uint32_t first = i * processes / count, end = (i + 1) * processes / count;
        chosen[i] = first + random_below(random, end - first);
        left[i] = most_calls ? most_calls : UINT32_MAX;
    }
    while (count > 0 && recording->schedule->count < SAMPLED_STEPS && !recording->ended) {
        uint32_t i = random_below(random, count);
        for (uint32_t turn = 1 + random_below(random, longest_turn); turn && !recording->ended;
             turn--) {
            Step step = random_step(recording->configuration, chosen[i], &left[i], random);
            if (step.kind == STEP_IDLE) {
                chosen[i] = chosen[--count];
                left[i] = left[count];
                break;
            }
            record(recording, step);
        }
    }
}

bool job_write(Job *job, Automaton *automaton, const Report *report, uint64_t seed, Error *error)
{
    Random random = {seed};

    job->file = tmpfile();
    if (!job->file)
        return FAIL(error, ERROR_INPUT, "--python cannot make a temporary file: %s",
                    strerror(errno));
    write_header(job->file, automaton);
    for (size_t i = 0; i < COUNT_OF(job->schedules); i++) {
        Recording recording = {job->file, .schedule = &job->schedules[i]};
        if (!begin_recording(&recording, automaton, error))
            return false;
        if (i > 0)
            record_sample(&recording, report->ops, &random);
        else if (report_has_witness(report))
            job->witness_cut = !record_witness(&recording, &report->witness);
        end_recording(&recording);
    }
    if (fflush(job->file) != 0 || ferror(job->file) || fseek(job->file, 0, SEEK_SET) != 0)
        return FAIL(error, ERROR_INPUT, "--python cannot write a temporary file: %s",
                    strerror(errno));
    return true;
}

void job_free(Job *job)
{
    if (job->file)
        (void)fclose(job->file);
    for (size_t i = 0; i < COUNT_OF(job->schedules); i++)
        schedule_free(&job->schedules[i]);
}
