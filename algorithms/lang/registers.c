#include "algorithms/lang/registers.h"

#include "support/allocate.h"

#include <string.h>

/* A register that is hard to find, or whose name would be longer, is called by its number. */
enum { LONGEST_NAME = 60, MOST_VISITS = 1 << 22 };

typedef struct {
    char **names;
    Text path;
    size_t visits;
} Naming;

/* The first expression that gives a register, such as A[2] or D['x'], is its name. */
static void name_registers_in(Naming *naming, Value value)
{
    size_t length = naming->path.length;
    bool dict = value_type(value) == TYPE_DICT;

    if (length > LONGEST_NAME)
        return;
    if (value_is_register(value) && !naming->names[register_index(value)])
        naming->names[register_index(value)] = duplicate_string(naming->path.data);
    if (!dict && value_type(value) != TYPE_LIST)
        return;
    for (uint32_t i = dict; i < value_count(value) && naming->visits++ < MOST_VISITS;
         i += 1 + dict) {
        Value item = value_items(value)[i];
        if (!value_is_register(item) && !value_is_container(item))
            continue;
        text_add(&naming->path, "[");
        value_print(&naming->path, dict ? value_items(value)[i - 1] : value_small(i), LONGEST_NAME);
        text_add(&naming->path, "]");
        name_registers_in(naming, item);
        naming->path.length = length;
        naming->path.data[length] = '\0';
    }
}

/* Constants come first, since a variable such as `mine = A[me]` differs between processes. */
static char **find_names(const Machine *machine)
{
    const Program *program = machine->program;
    Naming naming = {.names = NEW(char *, machine->declared.count)};

    for (SlotKind kind = SLOT_CONSTANT; kind <= SLOT_GLOBAL; kind++) {
        for (size_t i = 0; i < program->globals.count; i++) {
            SlotIndex slot = program->globals.slots[i];
            if (program->slots[slot].kind != kind || !program->slots[slot].name)
                continue;
            text_clear(&naming.path);
            text_add(&naming.path, program->slots[slot].name);
            name_registers_in(&naming, machine->slots[slot]);
        }
    }
    for (uint32_t i = 0; i < machine->declared.count; i++) {
        text_clear(&naming.path);
        register_add_name(&naming.path, NULL, i);
        if (!naming.names[i])
            naming.names[i] = duplicate_string(naming.path.data);
    }
    text_free(&naming.path);
    return naming.names;
}

static uint32_t place_of_declaration(const Program *program)
{
    for (size_t i = 0; i < program->length; i++)
        if (program->code[i].opcode == OP_DECLARE)
            return program->code[i].at;
    return 0;
}

void publish_registers(Machine *machine)
{
    Automaton *automaton = machine->automaton;
    const Buffer *declared = &machine->declared;

    if (declared->count == 0)
        source_fail(machine->source, place_of_declaration(machine->program),
                    "the top level must run it at least once: X = register(0)",
                    "the file has register(), but declares no register");
    automaton->registers = automaton->registers_asked = (uint32_t)declared->count;
    automaton->initials = duplicate(declared->items, declared->count, sizeof(Value));
    automaton->register_names = find_names(machine);
}

void check_same_registers(Machine *machine)
{
    const Automaton *automaton = machine->automaton;
    const Buffer *declared = &machine->declared;

    if (declared->count != automaton->registers ||
        memcmp(declared->items, automaton->initials, declared->count * sizeof(Value)) != 0)
        source_fail(machine->source, place_of_declaration(machine->program),
                    "every process declares the same registers, with the same first values",
                    "the calls of register() may not depend on `me` or fresh()");
}
