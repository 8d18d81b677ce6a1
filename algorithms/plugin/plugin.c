#include "algorithms/plugin/plugin.h"

#include "algorithms/plugin/promises.h"
#include "support/allocate.h"

/* Completes a message that reads on from "the plug-in". */
static bool blame(const Plugin *plugin, const char *when, Error *error)
{
    if (error->kind == ERROR_CANDIDATE)
        error_set(error, ERROR_CANDIDATE, "%s: %s, the plug-in %s", plugin->shown, when,
                  error->message);
    return false;
}

static bool start(Automaton *automaton, Transition *transition, Error *error)
{
    Plugin *plugin = automaton->program;

    (void)error;
    transition->state =
        idle_state(automaton->heap, blank_record(plugin, &plugin->description.state));
    return true;
}

static Pending pending(const Automaton *automaton, Value state)
{
    const Value *parts = value_items(state);
    StepKind kind = (StepKind)value_number(parts[PART_STEP]);

    return (Pending){.kind = kind,
                     .operand = kind == STEP_IDLE ? automaton->interface.first
                                                  : (uint32_t)value_number(parts[PART_OPERAND]),
                     .content = parts[PART_CONTENT]};
}

static void mark_transition(Heap *heap, const void *owner)
{
    const Transition *transition = owner;

    heap_mark(heap, (Value[]){transition->state, transition->input}, 2);
}

/* Under the rules of report format 1, a value that a plug-in returned twice counted once. */
static Value as_set(Heap *heap, Value list)
{
    Value *items = duplicate(value_items(list), value_count(list), sizeof *items);
    Value set = value_set(heap, items, value_count(list));

    release(items);
    return set;
}

static bool advance(Automaton *automaton, Transition *transition, Error *error)
{
    static const char *const moments[] = {
        [STEP_WRITE] = "as it began",         [STEP_COLLECT] = "as it began",
        [STEP_READ] = "after a read",         [STEP_UPDATE] = "after an update",
        [STEP_SNAPSHOT] = "after a snapshot", [STEP_CHOOSE] = "after a choose"};
    Roots roots;
    Text when = {0};

    heap_add_roots(automaton->heap, &roots, mark_transition, transition);
    heap_poll(automaton->heap);
    heap_remove_roots(&roots);
    if (turn_take_tested(automaton->program, transition, error)) {
        if (automaton->format_1_results && value_type(transition->result) == TYPE_LIST)
            transition->result = as_set(automaton->heap, transition->result);
        return true;
    }
    text_printf(&when, "in %s, %s", turn_is_collecting(transition) ? "collect" : "write",
                moments[transition->kind]);
    blame(automaton->program, when.data, error);
    text_free(&when);
    return false;
}

static void variables(Automaton *automaton, Value state, VariableVisitor *visit, void *context)
{
    const Plugin *plugin = automaton->program;
    const Value *parts = value_items(state);

    record_visit(automaton->heap, &plugin->description.state, parts[PART_RECORD], visit, context);
    if (parts[PART_VALUE] != VALUE_NONE)
        visit(context, "turn->value", parts[PART_VALUE]);
}

static void print_content(Automaton *automaton, Text *text, Value content, size_t limit)
{
    const Plugin *plugin = automaton->program;

    record_print(automaton->heap, &plugin->description.content, content, text, limit);
}

static void close_plugin(Automaton *automaton)
{
    Plugin *plugin = automaton->program;

    host_free(&plugin->host);
    for (size_t i = 0; i < MAX_CALLS; i++)
        naming_free(&plugin->namings[i]);
    ranks_free(&plugin->stamps);
    memo_close(&plugin->memo);
    release(plugin->reader.items);
    release(plugin->shown);
    release(plugin->path);
    release(plugin);
}

static void make_names_printable(Layout *layout)
{
    for (size_t i = 0; i < layout->field_count; i++)
        for (char *letter = layout->fields[i].name; *letter; letter++)
            if (*letter < ' ' || *letter > '~')
                *letter = '?';
}

static void adopt_description(Automaton *automaton, Plugin *plugin)
{
    Description *description = &plugin->description;

    make_names_printable(&description->state);
    make_names_printable(&description->content);
    plugin->exact =
        !layout_has_stamps(&description->state) && !layout_has_stamps(&description->content);
    automaton->params = NEW(Param, description->param_count);
    for (size_t i = 0; i < description->param_count; i++)
        automaton->params[automaton->param_count++] =
            (Param){duplicate_string(description->param_names[i]), description->params[i]};
    automaton->registers = (uint32_t)description->registers;
    automaton->registers_asked = description->registers_asked;
    automaton->initial = blank_record(plugin, &description->content);
    /* An undeclared stamp holds its owner's id, which then cannot be disguised. */
    automaton->uses_id_values = description->uses_id_values || plugin->exact;
    automaton->uses_tags = true;
    memo_open(&plugin->memo, automaton);
}

static bool open_plugin(Automaton *automaton, const char *path, const Setup *setup, Error *error)
{
    static const AutomatonOps ops = {.start = start,
                                     .pending = pending,
                                     .advance = advance,
                                     .variables = variables,
                                     .print_content = print_content,
                                     .close = close_plugin};
    Plugin *plugin = automaton->program = NEW(Plugin, 1);
    Text explicit = {0};

    automaton->ops = &ops;
    plugin->automaton = automaton;
    plugin->reader.heap = automaton->heap;
    plugin->shown = duplicate_string(path);
    /* Given a bare name, dlopen would search the system's folders and not this one. */
    text_printf(&explicit, "%s%s", strchr(path, '/') ? "" : "./", path);
    plugin->path = text_take(&explicit);

    if (!plugin_digest(path, &automaton->plugin_digest, error))
        return false;
    if (!plugin_connect(plugin, setup, error))
        return blame(plugin, "while it was loaded", error);
    if (plugin->description.refusal[0])
        return FAIL(error, ERROR_CANDIDATE, "%s: %s", path, plugin->description.refusal);
    adopt_description(automaton, plugin);
    return true;
}

Automaton *plugin_load(const char *path, const Setup *setup, Budget *budget, Error *error)
{
    Automaton *automaton = automaton_new(path, setup, budget, error);

    if (!automaton || open_plugin(automaton, path, setup, error))
        return automaton;
    automaton_free(automaton);
    return NULL;
}
