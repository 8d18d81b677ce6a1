#include "algorithms/lang/publish.h"

#include "algorithms/lang/registers.h"
#include "support/allocate.h"

#include <assert.h>

/* A step names its arguments in full. */
enum { LONGEST_VALUE = 100 };

static int64_t integer_setting(Interpreter *interpreter, Setting setting)
{
    Value value = interpreter->machine.slots[setting.slot];

    if (value_type(value) != TYPE_INT)
        source_fail(&interpreter->source, setting.at, "compute it from `n`, numbers and params",
                    "`%.60s` must be an integer, but it is %s",
                    interpreter->program.slots[setting.slot].name, value_type_name(value));
    return value_number(value);
}

static void publish_register_count(Interpreter *interpreter)
{
    Automaton *automaton = interpreter->automaton;
    const Program *program = &interpreter->program;
    int64_t registers = integer_setting(interpreter, program->registers);
    Value asked = interpreter->machine.slots[program->registers_asked];

    if (registers < 1 || registers > MAX_REGISTERS)
        source_fail(&interpreter->source, program->registers.at,
                    "change this line, -n or -D, or override it with -m",
                    "`registers` is %lld, but the limit is 1 to %d", (long long)registers,
                    MAX_REGISTERS);
    automaton->registers = (uint32_t)registers;
    if (asked >= value_small(1) && asked <= value_small(UINT32_MAX))
        automaton->registers_asked = (uint32_t)value_number(asked);
    automaton->initial = interpreter->machine.slots[program->initial.slot];
}

void publish_settings(Interpreter *candidate)
{
    Automaton *automaton = candidate->automaton;
    const Program *program = &candidate->program;

    automaton->params = NEW(Param, program->param_count);
    for (size_t i = 0; i < program->param_count; i++) {
        int64_t value = integer_setting(candidate, program->params[i]);
        char *name = duplicate_string(program->slots[program->params[i].slot].name);
        automaton->params[automaton->param_count++] = (Param){name, value};
    }
    if (program->declares_registers)
        publish_registers(&candidate->machine);
    else
        publish_register_count(candidate);
    automaton->uses_tags = program->functions[0].uses_fresh;
}

void publish_operations(Interpreter *candidate)
{
    const Operations *operations = interpreter_operations(candidate);
    const Operation *each = operations->each;
    Interface *interface = &candidate->automaton->interface;

    if (is_memory_or_stable_set(operations->problem)) {
        interface_of_memory(interface, operations->problem, each[0].name, each[1].name);
        return;
    }
    interface_begin(interface, operations->problem, operations->title);
    for (uint32_t i = 0; i < operations->count; i++)
        interface_add(interface, each[i].name, each[i].arity, each[i].has_result);
    if (operations->problem == PROBLEM_LOCK) {
        interface->first = interface->operations[1].next = 1 << 0;
        interface->operations[0].next = 1 << 1;
    } else if (operations->problem == PROBLEM_TASK) {
        interface->operations[0].next = 0;
    }
}

/* ---- values ---- */

static bool holds(Value value, bool (*test)(Value))
{
    for (uint32_t i = 0; value_is_container(value) && i < value_count(value); i++)
        if (holds(value_items(value)[i], test))
            return true;
    return test(value);
}

static bool is_assigned_by_function(const Program *program, SlotIndex slot)
{
    for (size_t i = program->functions[0].end; i < program->length; i++)
        if (program->code[i].result == slot)
            return true;
    return false;
}

/* The elements of a variable that is the same for every process. */
static Span listed_in(Interpreter *interpreter, const Variable *variable, const char *hint)
{
    Value value = interpreter->machine.slots[variable->slot];
    const char *name = variable->symbol->name;

    if (interpreter->program.slots[variable->slot].kind != SLOT_CONSTANT)
        source_fail(&interpreter->source, variable->at,
                    "it is the same for every process: use `n` and params",
                    "`%.70s` may not depend on `me` or fresh()", name);
    if (value_type(value) != TYPE_LIST && value_type(value) != TYPE_SET)
        source_fail(&interpreter->source, variable->at, hint,
                    "`%.70s` must be a list, but it is %s", name, value_type_name(value));
    if (value_count(value) == 0)
        source_fail(&interpreter->source, variable->at, hint, "`%.70s` is empty", name);
    return (Span){value_items(value), value_count(value)};
}

static void add_value(Interpreter *interpreter, Value value, uint32_t at)
{
    Automaton *automaton = interpreter->automaton;
    Interface *interface = &automaton->interface;
    Text text = {0};

    value_print(&text, value, 2 * (size_t)LONGEST_VALUE);
    for (uint32_t i = 0; i < interface->value_count; i++) {
        if (strcmp(interface->values[i], text.data) == 0) {
            text_free(&text);
            return;
        }
    }
    automaton->values[interface->value_count] = value;
    interface->values[interface->value_count++] = text_take(&text);
    if (strlen(interface->values[interface->value_count - 1]) > LONGEST_VALUE)
        source_fail(&interpreter->source, at, "list small values, and look up the large ones",
                    "a value takes more than %d characters to write, which is the limit",
                    LONGEST_VALUE);
}

/* Registers, or a variable that the operations change, may have this name too. */
static void publish_values(Interpreter *interpreter)
{
    static const char hint[] = "it lists the arguments of the operations, as in values = [0, 1]; "
                               "for anything else, use another name";
    Automaton *automaton = interpreter->automaton;
    const Variable *variable = symbol_named(&interpreter->translation->syntax, "values")->global;

    if (!variable || variable->function ||
        interpreter->machine.slots[variable->slot] == VALUE_UNSET ||
        holds(interpreter->machine.slots[variable->slot], value_is_register) ||
        (interpreter->program.slots[variable->slot].kind != SLOT_CONSTANT &&
         is_assigned_by_function(&interpreter->program, variable->slot)))
        return;

    Span values = listed_in(interpreter, variable, hint);
    if (values.count > MAX_VALUES)
        source_fail(&interpreter->source, variable->at, "two or three are enough for most faults",
                    "`values` has more than %d elements, which is the limit", MAX_VALUES);
    if (holds(interpreter->machine.slots[variable->slot], value_is_function))
        source_fail(&interpreter->source, variable->at, hint, "`values` cannot hold a function");
    automaton->interface.value_count = 0;
    automaton->interface.values_fixed = true;
    automaton->interface.values = NEW(char *, values.count);
    automaton->values = NEW(Value, values.count);
    for (size_t i = 0; i < values.count; i++)
        add_value(interpreter, values.items[i], variable->at);
}

/* ---- callers ---- */

static void publish_callers(Interpreter *interpreter, const Variable *variable,
                            Signature *signature)
{
    uint32_t processes = interpreter->automaton->processes;

    if (!variable || interpreter->machine.slots[variable->slot] == VALUE_UNSET)
        return;

    Span ids = listed_in(interpreter, variable, "list the ids, as in [0] or range(1, n)");
    signature->callers = NEW(bool, processes);
    for (size_t i = 0; i < ids.count; i++) {
        if (ids.items[i] < value_small(0) || ids.items[i] >= value_small(processes))
            source_fail(&interpreter->source, variable->at,
                        source_hint(&interpreter->source, "with -n %u, the ids are 0 to %u",
                                    processes, processes - 1),
                        "no process has the id %s",
                        machine_show(&interpreter->machine, ids.items[i]));
        signature->callers[value_number(ids.items[i])] = true;
    }
}

/* Whoever enters must be able to leave, and nobody else can. */
static void match_callers_of_lock(Interpreter *interpreter)
{
    const Symbol *named = interpreter_operations(interpreter)->each[1].callers;
    Interface *interface = &interpreter->automaton->interface;
    Signature *lock = &interface->operations[0], *unlock = &interface->operations[1];

    for (uint32_t i = 0; named && unlock->callers && i < interface->processes; i++)
        if (unlock->callers[i] != (!lock->callers || lock->callers[i]))
            source_fail(&interpreter->source, named->global->at,
                        source_hint(&interpreter->source, "give only the callers of `%.60s`",
                                    lock->function),
                        "`%.60s` and `%.60s` must have the same callers", lock->function,
                        unlock->function);
    if (lock->callers && !unlock->callers)
        unlock->callers = duplicate(lock->callers, interface->processes, sizeof(bool));
}

void publish_calls(Interpreter *interpreter)
{
    const Operations *operations = interpreter_operations(interpreter);
    Interface *interface = &interpreter->automaton->interface;

    assert(operations->count == interface->operation_count);
    if (!is_memory_or_stable_set(operations->problem) && interface_takes_values(interface))
        publish_values(interpreter);
    for (uint32_t i = 0; i < operations->count; i++)
        if (operations->each[i].callers)
            publish_callers(interpreter, operations->each[i].callers->global,
                            &interface->operations[i]);
    if (operations->problem == PROBLEM_LOCK)
        match_callers_of_lock(interpreter);
}
