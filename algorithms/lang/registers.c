#include "algorithms/lang/registers.h"

#include "support/allocate.h"

/* A register that is hard to find, or whose name would be longer, is called by its number. */
enum { LONGEST_NAME = 60, MOST_VISITS = 1 << 22 };

typedef struct {
    char **names;
    Text path;
    size_t visits;
} Search;

/* The first expression that gives a register, such as A[2] or D['x'], is its name. */
static void name_registers_in(Search *search, Value value)
{
    size_t length = search->path.length;
    bool dict = value_type(value) == TYPE_DICT;

    if (length > LONGEST_NAME)
        return;
    if (value_is_register(value) && !search->names[register_index(value)])
        search->names[register_index(value)] = duplicate_string(search->path.data);
    if (!dict && value_type(value) != TYPE_LIST)
        return;
    for (uint32_t i = dict; i < value_count(value) && search->visits++ < MOST_VISITS;
         i += 1 + dict) {
        Value item = value_items(value)[i];
        if (!value_is_register(item) && !value_is_container(item))
            continue;
        text_add(&search->path, "[");
        value_print(&search->path, dict ? value_items(value)[i - 1] : value_small(i), LONGEST_NAME);
        text_add(&search->path, "]");
        name_registers_in(search, item);
        search->path.length = length;
        search->path.data[length] = '\0';
    }
}

/* Constants come first, since a variable such as `mine = A[me]` differs between processes. */
static char **find_names(const Machine *machine)
{
    const Program *program = machine->program;
    Search search = {.names = NEW(char *, machine->declared.count)};

    for (SlotKind kind = SLOT_CONSTANT; kind <= SLOT_GLOBAL; kind++) {
        for (size_t i = 0; i < program->globals.count; i++) {
            SlotIndex slot = program->globals.slots[i];
            if (program->slots[slot].kind != kind || !program->slots[slot].name)
                continue;
            text_clear(&search.path);
            text_add(&search.path, program->slots[slot].name);
            name_registers_in(&search, machine->slots[slot]);
        }
    }
    for (uint32_t i = 0; i < machine->declared.count; i++) {
        text_clear(&search.path);
        register_add_name(&search.path, NULL, i);
        if (!search.names[i])
            search.names[i] = duplicate_string(search.path.data);
    }
    text_free(&search.path);
    return search.names;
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
