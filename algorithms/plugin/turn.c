#include "algorithms/plugin/turn.h"

#include "algorithms/plugin/digest.h"
#include "support/allocate.h"
#include "support/limits.h"

#include <inttypes.h>

/* In local instructions of the language: a message there and back, and the bytes in one. */
enum { EXCHANGE_WORK = 3000, BYTES_PER_WORK = 64 };

static bool garbled(Plugin *plugin, Error *error)
{
    host_stop(&plugin->host);
    return FAIL(error, ERROR_CANDIDATE, "wrote to memory that is not its own");
}

bool plugin_connect(Plugin *plugin, const Setup *setup, Error *error)
{
    const Text *reply = &plugin->host.reply;
    Description *description = &plugin->description;

    if (!host_start(&plugin->host, plugin->path, setup, plugin->automaton->budget, error))
        return false;
    if (reply->length != sizeof(size_t) + sizeof *description)
        return garbled(plugin, error);
    if (!description->registers)
        memcpy(description, reply->data + sizeof(size_t), sizeof *description);
    return true;
}

/* After an interrupt or a failure, the next turn needs a new child. */
static bool reconnect(Plugin *plugin, Error *error)
{
    const Automaton *automaton = plugin->automaton;
    Setup setup = {.processes = automaton->processes,
                   .registers = automaton->registers,
                   .params = automaton->params,
                   .param_count = automaton->param_count};
    char *digest;

    if (!plugin_digest(plugin->path, &digest, error))
        return false;
    bool same = strcmp(digest, automaton->plugin_digest) == 0;
    release(digest);
    if (!same)
        return FAIL(error, ERROR_INPUT, "%s has changed since it was loaded", plugin->shown);
    return plugin_connect(plugin, &setup, error);
}

Value blank_record(Plugin *plugin, const Layout *layout)
{
    char *zeros = NEW(char, layout->size);
    Value record = VALUE_NONE;
    Error never;

    record_read(&plugin->reader, layout, &plugin->namings[0], zeros, VALUE_NONE, &record, &never);
    release(zeros);
    return record;
}

Value idle_state(Heap *heap, Value record)
{
    Value parts[PART_COUNT] = {[PART_RECORD] = record,
                               [PART_STEP] = value_small(STEP_IDLE),
                               [PART_OPERAND] = value_small(0)};

    return value_list(heap, parts, PART_COUNT);
}

bool turn_is_collecting(const Transition *before)
{
    return before->kind == STEP_COLLECT ||
           value_items(before->state)[PART_OPERATION] == value_small(STEP_COLLECT);
}

static Value write_value(const Transition *before)
{
    return before->kind == STEP_WRITE ? before->input : value_items(before->state)[PART_VALUE];
}

static void write_call(Plugin *plugin, const Transition *before, const Naming *naming)
{
    static const CoverupStep steps[] = {
        [STEP_WRITE] = COVERUP_BEGIN,       [STEP_COLLECT] = COVERUP_BEGIN,
        [STEP_READ] = COVERUP_READ,         [STEP_UPDATE] = COVERUP_UPDATE,
        [STEP_SNAPSHOT] = COVERUP_SNAPSHOT, [STEP_CHOOSE] = COVERUP_CHOOSE};
    const Layout *state = &plugin->description.state, *content = &plugin->description.content;
    bool snapshot = before->kind == STEP_SNAPSHOT;
    Call call = {.me = naming->ids[before->process],
                 .value = name_of_stamp(naming, write_value(before)),
                 .tag = naming->last_tag,
                 .after = steps[before->kind],
                 .choice = before->kind == STEP_CHOOSE ? (int)value_number(before->input) : 0,
                 .collecting = turn_is_collecting(before),
                 .register_count =
                     snapshot ? value_count(before->input) : before->kind == STEP_READ};

    memcpy(host_extend(&plugin->host, sizeof call), &call, sizeof call);
    record_write(state, naming, value_items(before->state)[PART_RECORD],
                 host_extend(&plugin->host, state->size));
    for (uint32_t i = 0; i < call.register_count; i++)
        record_write(content, naming, snapshot ? value_items(before->input)[i] : before->input,
                     host_extend(&plugin->host, content->size));
}

static bool check_outcome(const Plugin *plugin, const Outcome *outcome, Error *error)
{
    int64_t operand = outcome->operand, registers = plugin->description.registers;

    switch (outcome->step) {
    case COVERUP_READ:
    case COVERUP_UPDATE:
        return (operand >= 0 && operand < registers) ||
               FAIL(error, ERROR_CANDIDATE,
                    "%s register %" PRId64 ", but the registers are 0 to %" PRId64,
                    outcome->step == COVERUP_READ ? "reads" : "updates", operand, registers - 1);
    case COVERUP_CHOOSE:
        return (operand >= 1 && operand <= MAX_ELEMENTS) ||
               FAIL(error, ERROR_CANDIDATE,
                    "chooses among %" PRId64 " options: the limit is 1 to %d", operand,
                    MAX_ELEMENTS);
    case COVERUP_END:
        return (operand >= 0 && operand <= COVERUP_MAX_COLLECTED) ||
               FAIL(error, ERROR_CANDIDATE, "returns %" PRId64 " values: the limit is 0 to %d",
                    operand, COVERUP_MAX_COLLECTED);
    case COVERUP_SNAPSHOT:
        return true;
    default:
        return FAIL(error, ERROR_CANDIDATE,
                    "returned no step\nhint: return coverup_read(...), coverup_update(...), "
                    "coverup_snapshot(...), coverup_choose(...) or coverup_end(...)");
    }
}

static bool read_collected(Plugin *plugin, const Naming *naming, const char *bytes, size_t count,
                           Value *result, Error *error)
{
    Reader *reader = &plugin->reader;
    size_t kept = 0;

    RESERVE(reader->items, reader->capacity, count + 1);
    for (size_t i = 0; i < count; i++) {
        CoverupStamp name;

        memcpy(&name, bytes + i * sizeof name, sizeof name);
        reader->items[kept] = stamp_named(naming, name);
        if (reader->items[kept] == VALUE_UNSET)
            return FAIL(
                error, ERROR_CANDIDATE,
                "returned a stamp that it was not given\nhint: start an array of stamps as {0}");
        kept += reader->items[kept] != VALUE_NONE;
    }

    /* The order of the values means nothing, so they form a set. But one that comes twice must
     * reach the specification twice. */
    Value as_returned = value_list(reader->heap, reader->items, kept);
    *result = value_set(reader->heap, reader->items, kept);
    if (value_count(*result) < kept)
        *result = as_returned;
    return true;
}

/* See record.h. */
static Value history_after(Plugin *plugin, const Naming *naming)
{
    Reader *reader = &plugin->reader;
    size_t count = plugin->stamps.count;

    if (!plugin->exact || count + naming->new_tags == 0)
        return VALUE_NONE;
    RESERVE(reader->items, reader->capacity, count + naming->new_tags);
    for (size_t i = 0; i < count; i++)
        reader->items[i] = plugin->stamps.ranked[i];
    if (!naming->new_tags)
        return value_container(reader->heap, TYPE_SET, reader->items, count);
    for (uint64_t i = 1; i <= naming->new_tags; i++)
        reader->items[count++] = value_stamp(naming->me, STAMP_TAG, naming->old_tags + i);
    return value_set(reader->heap, reader->items, count);
}

/* Turns `transition` from before to after. `bytes` follow the outcome. */
static bool read_outcome(Plugin *plugin, const Outcome *outcome, const Naming *naming, char *bytes,
                         Transition *transition, Error *error)
{
    static const StepKind kinds[] = {[COVERUP_READ] = STEP_READ,
                                     [COVERUP_UPDATE] = STEP_UPDATE,
                                     [COVERUP_SNAPSHOT] = STEP_SNAPSHOT,
                                     [COVERUP_CHOOSE] = STEP_CHOOSE};
    const Description *description = &plugin->description;
    bool collecting = turn_is_collecting(transition);
    char *extra = bytes + description->state.size;
    Value history = history_after(plugin, naming), parts[PART_COUNT] = {VALUE_NONE};

    if (!record_read(&plugin->reader, &description->state, naming, bytes, history,
                     &parts[PART_RECORD], error))
        return false;
    transition->tags += naming->new_tags;
    transition->ended = outcome->step == COVERUP_END;
    transition->result = VALUE_NONE;
    if (transition->ended) {
        transition->state = idle_state(plugin->reader.heap, parts[PART_RECORD]);
        return !collecting || read_collected(plugin, naming, extra, (size_t)outcome->operand,
                                             &transition->result, error);
    }
    if (outcome->step == COVERUP_UPDATE &&
        !record_read(&plugin->reader, &description->content, naming, extra, history,
                     &parts[PART_CONTENT], error))
        return false;
    parts[PART_OPERATION] = value_small(collecting ? STEP_COLLECT : STEP_WRITE);
    parts[PART_VALUE] = write_value(transition);
    parts[PART_STEP] = value_small(kinds[outcome->step]);
    parts[PART_OPERAND] = value_small(outcome->step == COVERUP_SNAPSHOT ? 0 : outcome->operand);
    transition->state = value_list(plugin->reader.heap, parts, PART_COUNT);
    return true;
}

/* The child's memory is the plug-in's to spoil, so nothing in a reply is trusted. */
static bool read_reply(Plugin *plugin, size_t count, Transition *results, Error *error)
{
    const Text *reply = &plugin->host.reply;
    size_t place = sizeof(size_t);

    for (size_t i = 0; i < count; i++) {
        Naming *naming = &plugin->namings[i];
        Outcome outcome;

        if (reply->length - place < sizeof outcome)
            return garbled(plugin, error);
        memcpy(&outcome, reply->data + place, sizeof outcome);
        place += sizeof outcome;
        size_t length =
            plugin->description.state.size + outcome_extra(&outcome, &plugin->description);
        if (reply->length - place < length)
            return garbled(plugin, error);
        naming->new_tags = outcome.tag - naming->last_tag;
        if (naming->new_tags > MAX_ELEMENTS)
            return FAIL(error, ERROR_CANDIDATE, "took more than %d tags in one turn", MAX_ELEMENTS);
        if (!check_outcome(plugin, &outcome, error) ||
            !read_outcome(plugin, &outcome, naming, reply->data + place, &results[i], error))
            return false;
        place += length;
    }
    return true;
}

bool turn_take(Plugin *plugin, const Transition *before, size_t count, unsigned disguise,
               Transition *results, Error *error)
{
    Automaton *automaton = plugin->automaton;
    Host *host = &plugin->host;

    if (!host->child && !reconnect(plugin, error))
        return false;
    host_begin(host);
    for (size_t i = 0; i < count; i++) {
        naming_choose(&plugin->namings[i], automaton, before, &plugin->stamps,
                      i ? disguise : DISGUISE_NONE, plugin->turns);
        write_call(plugin, before, &plugin->namings[i]);
        results[i] = *before;
    }
    uint64_t work =
        EXCHANGE_WORK + host->request.length / BYTES_PER_WORK + 16 * plugin->stamps.count;
    return budget_work(automaton->budget, work, error) &&
           host_exchange(host, automaton->budget, error) &&
           read_reply(plugin, count, results, error);
}
