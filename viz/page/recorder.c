#include "viz/page/recorder.h"

#include "support/allocate.h"

enum {
    MAX_VALUE_BYTES = 600,
    MAX_SPLIT_ITEMS = 64,
    MAX_VARIABLES = 40,
    MAX_NAME_BYTES = 80,
    MAX_RECORDED_BYTES = 6 << 20,
};

static int append_bytes(const char *bytes, size_t length, void *text)
{
    text_append(text, bytes, length);
    return 0;
}

void data_dump(Text *text, const json_t *data)
{
    if (json_dump_callback(data, append_bytes, text, JSON_COMPACT | JSON_ENCODE_ANY) != 0)
        memory_exhausted();
}

json_t *data_index(uint32_t index)
{
    return index == NOBODY ? json_null() : json_integer(index);
}

static Table table_new(void)
{
    return (Table){.entries = json_build("[]"), .positions = json_build("{}")};
}

static void table_free(Table *table)
{
    json_decref(table->entries);
    json_decref(table->positions);
}

json_int_t table_add(Table *table, json_t *entry)
{
    Text key = {0};
    data_dump(&key, entry);
    const json_t *known = json_object_get(table->positions, key.data);
    json_int_t position =
        known ? json_integer_value(known) : (json_int_t)json_array_size(table->entries);
    if (known) {
        json_decref(entry);
    } else {
        json_put(table->positions, key.data, json_integer(position));
        json_put(table->entries, NULL, entry);
        table->bytes += key.length;
    }
    text_free(&key);
    return position;
}

Recorder recorder_new(Automaton *automaton, Error *error)
{
    return (Recorder){.automaton = automaton,
                      .interface = automaton ? &automaton->interface : NULL,
                      .calls = json_build("{}"),
                      .values = table_new(),
                      .locals = table_new(),
                      .branches = table_new(),
                      .error = error};
}

void recorder_free(Recorder *recorder)
{
    json_decref(recorder->calls);
    table_free(&recorder->values);
    table_free(&recorder->locals);
    table_free(&recorder->branches);
}

bool recorder_step(Recorder *recorder, Configuration *configuration, Step *step)
{
    if (!configuration || recorder->failed)
        return false;
    Judgement judgement;
    if (recorder->values.bytes + recorder->locals.bytes > MAX_RECORDED_BYTES) {
        error_set(recorder->error, ERROR_BUDGET, "they would take more than %d MiB",
                  MAX_RECORDED_BYTES >> 20);
        recorder->failed = true;
    } else if (!configuration_step(configuration, step, &judgement, recorder->error)) {
        recorder->failed = true;
    }
    return !recorder->failed;
}

Configuration *recorder_reach(Recorder *recorder, const Schedule *steps)
{
    if (!recorder->automaton || recorder->failed)
        return NULL;
    Configuration *configuration = configuration_new(recorder->automaton, recorder->error);
    if (configuration)
        configuration_stop_judging(configuration);
    if (configuration &&
        configuration_replay(configuration, steps->steps, steps->count, recorder->error))
        return configuration;
    if (configuration)
        configuration_free(configuration);
    recorder->failed = true;
    return NULL;
}

void record_interface(json_t *candidate, const Interface *interface)
{
    const Problem *problem = problem_of(interface);
    json_t *operations = json_build("[]");
    for (uint32_t i = 0; i < interface->operation_count; i++) {
        const Signature *signature = &interface->operations[i];
        json_put(operations, NULL,
                 json_build("{so si sb sb}", "name", json_of_text(signature->name), "arity",
                            (int)signature->arity, "stamped", signature->new_argument, "hasResult",
                            signature->has_result));
    }
    json_put(candidate, "operations", operations);
    json_put(candidate, "problem",
             json_build("{so so so so sb}", "title", json_of_text(interface->title), "safety",
                        json_of_text(problem->safety), "promise", json_of_text(problem->promise),
                        "held", json_of_text(problem->held), "fair", problem->fair));
}

void record_call(Recorder *recorder, Step step)
{
    char key[24];
    Text call = {0};
    snprintf(key, sizeof key, "%d %u", step.kind, step.operand);
    if (!step_is_invocation(step) || json_object_get(recorder->calls, key))
        return;
    step_describe(&call, step, recorder->interface, NULL);
    json_put(recorder->calls, key, json_of_text(call.data));
    text_free(&call);
}

/* Uses up the text. */
static json_int_t record_text(Recorder *recorder, Text *text)
{
    json_int_t position = table_add(&recorder->values, json_of_text(text_string(text)));
    text_free(text);
    return position;
}

static json_int_t record_whole(Recorder *recorder, Value value)
{
    Text text = {0};
    value_print(&text, value, MAX_VALUE_BYTES);
    return record_text(recorder, &text);
}

/* Snapshots differ from one another in an item or two, so their items are stored apart. */
json_int_t record_value(Recorder *recorder, Value value)
{
    if (value_type(value) != TYPE_LIST || value_depth(value) < 2 ||
        value_count(value) > MAX_SPLIT_ITEMS)
        return record_whole(recorder, value);
    json_t *items = json_build("[]");
    for (uint32_t i = 0; i < value_count(value); i++)
        json_put(items, NULL, json_integer(record_whole(recorder, value_items(value)[i])));
    return table_add(&recorder->values, items);
}

json_int_t record_content(Recorder *recorder, Value content)
{
    Text text = {0};
    automaton_print_content(recorder->automaton, &text, content, MAX_VALUE_BYTES);
    return record_text(recorder, &text);
}

typedef struct {
    Recorder *recorder;
    json_t *list;
    size_t count;
} Variables;

static void record_variable(void *context, const char *name, Value value)
{
    Variables *variables = context;
    if (variables->count++ >= MAX_VARIABLES)
        return;
    Text label = {0};
    text_printf(&label, "%.*s", MAX_NAME_BYTES, name);
    json_put(variables->list, NULL, json_integer(record_text(variables->recorder, &label)));
    json_put(variables->list, NULL, json_integer(record_value(variables->recorder, value)));
}

json_int_t record_local(Recorder *recorder, const Configuration *configuration, uint32_t process)
{
    Automaton *automaton = recorder->automaton;
    const Process *own = &configuration->processes[process];
    Pending pending = configuration_pending(configuration, process);
    json_int_t argument = NOT_RECORDED, content = NOT_RECORDED;
    if (own->operation != STEP_IDLE &&
        automaton->interface.operations[own->operation - STEP_CALL].arity > 0)
        argument = record_value(recorder, own->operand);
    if (pending.kind == STEP_UPDATE)
        content = record_content(recorder, pending.content);
    else if (pending.kind == STEP_CHOOSE && pending.content != VALUE_NONE)
        content = record_value(recorder, pending.content);

    Variables variables = {.recorder = recorder, .list = json_build("[]")};
    automaton->ops->variables(automaton, own->state, record_variable, &variables);
    size_t omitted = variables.count > MAX_VARIABLES ? variables.count - MAX_VARIABLES : 0;
    return table_add(&recorder->locals,
                     json_build("[iIiIIIoI]", (int)own->operation, argument, (int)pending.kind,
                                (json_int_t)pending.operand, content, (json_int_t)pending.line,
                                variables.list, (json_int_t)omitted));
}

json_t *record_frame(Recorder *recorder, const Configuration *configuration)
{
    if (!configuration || recorder->failed)
        return json_null();
    json_t *memory = json_build("[]"), *locals = json_build("[]");
    for (uint32_t r = 0; r < recorder->automaton->registers; r++)
        json_put(memory, NULL, json_integer(record_content(recorder, configuration->memory[r])));
    for (uint32_t p = 0; p < recorder->automaton->processes; p++)
        json_put(locals, NULL, json_integer(record_local(recorder, configuration, p)));
    return json_build("{so so}", "memory", memory, "locals", locals);
}
