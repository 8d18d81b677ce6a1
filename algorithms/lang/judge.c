#include "algorithms/lang/judge.h"

#include "algorithms/lang/run/types.h"
#include "support/allocate.h"

#include <assert.h>

/* For each function, whether the entry may call it. The entry's own counts. */
static bool *functions_reached(const Program *program, Entry entry)
{
    bool *reached = NEW(bool, program->function_count);
    uint32_t *pending = NEW(uint32_t, program->function_count);
    size_t count = 0;

    reached[pending[count++] = entry.definition->scope->index] = true;
    while (count > 0) {
        const Function *function = &program->functions[pending[--count]];
        for (const Instruction *call = program->code + function->entry;
             call < program->code + function->end; call++)
            if (call->opcode == OP_CALL && !reached[call->callee])
                reached[pending[count++] = call->callee] = true;
    }
    release(pending);
    return reached;
}

typedef bool InstructionTest(const Program *program, const Instruction *instruction);

/* The first instruction that the entry may run, and that passes the test; or NULL. */
static const Instruction *find_instruction(const Program *program, Entry entry,
                                           InstructionTest *test)
{
    bool *reached = functions_reached(program, entry);
    const Instruction *found = NULL;

    for (size_t i = 0; i < program->function_count && !found; i++)
        for (uint32_t j = program->functions[i].entry;
             reached[i] && j < program->functions[i].end && !found; j++)
            found = test(program, &program->code[j]) ? &program->code[j] : NULL;
    release(reached);
    return found;
}

static bool takes_step(const Program *program, const Instruction *instruction)
{
    (void)program;
    return opcode_traits(instruction->opcode) & STOPS;
}

static bool makes_tag_or_register(const Program *program, const Instruction *instruction)
{
    (void)program;
    return instruction->opcode == OP_FRESH || instruction->opcode == OP_DECLARE;
}

static bool uses_me(const Program *program, const Instruction *instruction)
{
    (void)program;
    for (size_t i = 0; i < OPERAND_COUNT; i++)
        if (instruction->operands[i] == SLOT_ME)
            return true;
    return false;
}

/* In the candidate's program, a top-level variable is constant unless processes differ in it. */
static const Slot *variable_of_process(const Program *program, const Instruction *instruction)
{
    for (size_t i = 0; i < OPERAND_COUNT; i++)
        if (program->slots[instruction->operands[i]].kind == SLOT_GLOBAL)
            return &program->slots[instruction->operands[i]];
    return NULL;
}

static bool reads_process(const Program *program, const Instruction *instruction)
{
    return variable_of_process(program, instruction) != NULL;
}

static bool assigns_top_level(const Program *program, const Instruction *instruction)
{
    const Slot *slot = &program->slots[instruction->result];

    return slot->kind <= SLOT_GLOBAL && slot->name &&
           strncmp(slot->name, SPECIFICATION_MEMBER, strlen(SPECIFICATION_MEMBER)) != 0;
}

static void check_entry(Interpreter *asker, Entry entry, bool method)
{
    const Program *program = &asker->program;
    Source *source = &asker->source;
    const char *name = method ? "a method of `Specification`" : "`allowed`";
    const char *hint = method ? "it is the sequential object: keep what it needs in its own fields"
                              : "it sees only the inputs, the outputs and the file's constants";
    const Instruction *found = NULL;

    if ((found = find_instruction(program, entry, takes_step)))
        source_fail(source, found->at, hint, "%s cannot take a step", name);
    if ((found = find_instruction(program, entry, makes_tag_or_register)))
        source_fail(source, found->at, hint, "%s cannot call fresh() or register()", name);
    if (!method && (found = find_instruction(program, entry, uses_me)))
        source_fail(source, found->at, "no process runs it: the keys of both dicts are the ids",
                    "`allowed` has no `me`");
    if ((found = find_instruction(program, entry, assigns_top_level)))
        source_fail(source, found->at, hint, "%s cannot change `%.60s`", name,
                    program->slots[found->result].name);
    if ((found = find_instruction(program, entry, reads_process)))
        source_fail(source, found->at, hint,
                    "%s cannot use `%.60s`, of which each process has its own", name,
                    variable_of_process(program, found)->name);
}

/* Whether it has no way to say no: each `return` gives True, and nothing in it can fail. */
static bool only_accepts(const Node *node)
{
    for (const Node *child = node->first; child; child = child->next)
        if (!only_accepts(child))
            return false;
    if (node->kind == NODE_RETURN)
        return node->first && node->first->kind == NODE_CONSTANT && is_true(node->first->value);
    return node->kind != NODE_ASSERT && !node->calls_helper;
}

/* None is false in Python, but it is also what a function gives that only asserts. */
static void check_can_object(Interpreter *asker, const Node *allowed)
{
    const Node *last = allowed->first->last;

    if (last && last->kind >= NODE_IF && last->kind <= NODE_FOR && only_accepts(allowed->first))
        source_fail(
            &asker->source, allowed->at, "end it with `return False`, or use `assert`",
            "`allowed` can never object: where it returns nothing, the outputs are allowed");
}

static void check_entries(Interpreter *asker)
{
    const Operations *operations = interpreter_operations(asker);

    if (operations->allowed.definition) {
        check_entry(asker, operations->allowed, false);
        check_can_object(asker, operations->allowed.definition);
    }
    for (uint32_t i = 0; i < operations->count; i++)
        if (operations->each[i].method.definition)
            check_entry(asker, operations->each[i].method, true);
}

bool judge_load(Interpreter *asker, Interpreter **judge, Error *error)
{
    const Operations *operations = interpreter_operations(asker);
    const Source *source = &asker->source;
    const Setup *setup = &asker->translation->setup;
    const char *built_in = operations->specification;

    if (operations->problem != PROBLEM_TASK && operations->problem != PROBLEM_OBJECT)
        return true;
    if (!interpreter_try(asker, check_entries, error))
        return false;
    if (built_in)
        *judge = interpreter_new(asker->automaton, operations->title, built_in, strlen(built_in),
                                 &(Setup){.processes = setup->processes});
    else
        *judge = interpreter_new(asker->automaton, source->path, source->file, source->file_length,
                                 setup);
    (*judge)->source.foreign = built_in || source->foreign;
    (*judge)->translation->find_shortcuts = asker->translation->find_shortcuts;
    (*judge)->translation->compiler.judge = true;
    return interpreter_try(*judge, interpreter_translate, error);
}

void judge_publish(Interpreter *judge)
{
    const Operations *operations = interpreter_operations(judge);
    Interface *interface = &judge->automaton->interface;

    assert(operations->count == interface->operation_count);
    for (uint32_t i = 0; i < operations->count; i++) {
        Entry method = operations->each[i].method;
        interface->operations[i].same_for_all =
            method.definition && !method.id && !find_instruction(&judge->program, method, uses_me);
    }
}

static Value with_ids_as_keys(const Machine *machine, Value dict)
{
    if (!machine->automaton->numbered_ids)
        return dict;

    Value *items = duplicate(value_items(dict), value_count(dict), sizeof(Value));
    for (uint32_t i = 0; i < value_count(dict); i += 2)
        items[i] = machine_id(machine, value_owner(items[i]));
    dict = value_container(machine->heap, TYPE_DICT, items, value_count(dict));
    release(items);
    return dict;
}

bool judge_allowed(Interpreter *judge, Value inputs, Value outputs, Value *objection, Error *error)
{
    Machine *machine = &judge->machine;
    Value dicts[] = {with_ids_as_keys(machine, inputs), with_ids_as_keys(machine, outputs)};
    Transition call = {.kind = STEP_CALL,
                       .input = value_list(machine->heap, dicts, COUNT_OF(dicts)),
                       .state = judge->first_state};
    Error failure;

    if (interpreter_advance(judge, &call, &failure)) {
        assert(call.ended);
        *objection = call.result == VALUE_NONE || is_true(call.result) ? VALUE_UNSET : VALUE_NONE;
        return true;
    }
    if (failure.kind == ERROR_CANDIDATE && machine->instruction->opcode == OP_FAIL) {
        Value message = machine->slots[machine->instruction->operands[0]];
        *objection = message == VALUE_UNSET ? VALUE_NONE : message;
        return true;
    }
    *error = failure;
    if (error->kind == ERROR_CANDIDATE) {
        error_append(error, "\n`allowed` was given the inputs %s", machine_show(machine, dicts[0]));
        error_append(error, " and the outputs %s", machine_show(machine, dicts[1]));
    }
    return false;
}
