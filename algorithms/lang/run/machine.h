/* Runs a program from one stop to the next. The slots are only a workplace: between steps a process
 * is the value that state.c makes of them. */
#ifndef COVERUP_LANG_MACHINE_H
#define COVERUP_LANG_MACHINE_H

#include "algorithms/automaton.h"
#include "algorithms/lang/parse/operator.h"
#include "algorithms/lang/run/program.h"

typedef struct {
    const Value *items;
    size_t count;
} Span;

typedef struct {
    Value *items;
    size_t count, capacity;
} Buffer;

/* What an iterator or a builder keeps beside its slot. */
typedef struct {
    Buffer buffer;
    ValueType type;
    uint32_t position; /* of the next element */
    size_t filled;     /* items in the iterator's builder when the last element was fetched */
    Value united;      /* a set whose elements a builder holds beside its buffer, or VALUE_NONE */
    uint64_t effects;  /* the machine's, when a pass began; the buffer then took the variables */
} Cursor;

/* A cached operation on sets. Runs meet the same few sets again and again. */
typedef struct {
    Value left, right, result;
    uint32_t operation;
    uint32_t work; /* what it is charged, whether it is cached or not */
} KnownResult;

/* The operations are the operators | ^ & and these. */
enum { KNOWN_SUBTRACT = OPERATOR_AND + 1, KNOWN_NEWEST, KNOWN_SEARCH, KNOWN_OPERATIONS };

enum { KNOWN_RESULT_BITS = 10, KNOWN_RESULT_COUNT = 1 << KNOWN_RESULT_BITS };

/* The `variant` of a NEXT whose elements may come in the order of ids. find_symmetry sets it. */
enum { NEXT_IN_ORDER_OF_IDS = 1 };

/* The order in which a transition is given the elements of its sets and dicts. */
typedef struct {
    enum {
        REORDER_NOTHING,
        REORDER_AS_PYTHON, /* sets are shuffled, and a dict's keys come as they were inserted */
        REORDER_ANYHOW,    /* both are shuffled */
    } kind;
    uint32_t shuffle;          /* from 1 */
    uint32_t line;             /* unless it is 0, all else keeps the sorted order */
    const Instruction *place;  /* likewise */
    const Instruction *sorted; /* a place that keeps the sorted order, or NULL */
} Reordering;

/* A place that takes the elements of a set or a dict in some order. */
typedef struct {
    const Instruction *place;
    bool dict;
    bool tie; /* its line picks among elements with equal keys */
} Meeting;

enum { MOST_MEETINGS = 32 };

/* Where a transition has met an order; or, if it reorders, where it has done so. */
typedef struct {
    Reordering reordering;
    Meeting met[MOST_MEETINGS];
    size_t count;
    size_t largest; /* the most elements at any of them */
    const Instruction *tie;
    Buffer items;
} Orders;

typedef struct Machine {
    const Program *program;
    Automaton *automaton;
    Source *source;
    Heap *heap;
    Transition *transition;         /* being taken, or NULL */
    const Instruction *instruction; /* being run */

    Value *slots;
    Cursor *cursors;

    /* The calls in progress, innermost first, lie from `calls` to `calls_end`. */
    uint32_t *calls, *calls_end, *call_space;
    SlotIndex *layout; /* the slots in a state, in their order */
    Buffer state;      /* room for the items of one */
    Buffer saved;      /* the live slots of the callers of recursive calls, outermost first */
    Buffer declared;   /* the first value of each register that the top level has declared */

    /* Instructions: left before the next look at the limits, granted at the last, used before it.
     */
    int64_t fuel, granted, used;

    /* How many instructions have run that keep a pass of a loop from being skipped. */
    uint64_t effects;
    const Instruction *last_effect;

    Buffer scratch, spare; /* for one operation at a time */

    /* A hash table, whose hits depend on addresses and so must not change what is charged. */
    KnownResult *known_results;
    /* The last of each operation in this transition. To do it again is free. */
    KnownResult latest[KNOWN_OPERATIONS];

    bool uses_labels;  /* some value may have one, even if only for its class */
    bool id_as_number; /* the last failure came of an id where an integer belongs */
    Text shown[2];

    struct Watch *watch; /* NULL if its runs give no warnings */
    Orders *orders;      /* NULL while orders are of no interest */

    /* The lap proof sets these while it runs the program on terms. `driver` then stands in for the
     * instruction loop, and sorts the builders of sets and dicts itself. */
    Value (*driver)(struct Machine *machine, const Instruction *next);
    void *driver_context;
} Machine;

/* Starts as {0}. */
void machine_open(Machine *machine, const Program *program, Automaton *automaton, Source *source);
void machine_close(Machine *machine);
void machine_mark(Heap *heap, const Machine *machine);

/* Each leaves through the source's escape on failure. */
void machine_start(Machine *machine, Transition *transition);
void machine_advance(Machine *machine, Transition *transition);

/* For a driver. Runs one instruction that does not stop, and returns the next. It uses no fuel and
 * never collects. An instruction may look at no slot but its operands, or the proof is unsound. */
const Instruction *machine_execute(Machine *machine, const Instruction *now);
Value machine_stop(Machine *machine, const Instruction *step); /* returns the state */

/* What `me` is in the process, and `.owner` on its stamps. */
static inline Value machine_id(const Machine *machine, uint32_t process)
{
    return machine->automaton->numbered_ids ? value_small(process) : value_id(process);
}

/* Fails at the running instruction. */
#define MACHINE_FAIL(machine, ...)                                                                 \
    source_fail((machine)->source, (machine)->instruction->at, __VA_ARGS__)

/* Likewise, where a value or the calls in progress have outgrown a limit. */
#define MACHINE_OUTGROWN(machine, ...)                                                             \
    ((machine)->automaton->beyond_limits = true, MACHINE_FAIL(machine, __VA_ARGS__))

/* A value for an error message, which may hold two. */
const char *machine_show(Machine *machine, Value value);

/* Notes that a reader of format 2 would run the present instruction in another way. */
void machine_needs_format_3(Machine *machine);

/* Checks the limits and the budget. Leaves no fuel, and never collects the heap. */
void machine_account(Machine *machine);

/* For work inside one instruction: one for each element handled. */
static inline void machine_charge(Machine *machine, size_t work)
{
    machine->fuel -= (int64_t)work;
    if (machine->fuel < -MAX_ELEMENTS)
        machine_account(machine);
}

/* entries.c. */
bool instruction_makes_class(const Instruction *instruction);
bool instruction_ignores_order(const Instruction *instruction);

/* state.c. */
Value state_save(Machine *machine, uint32_t operand, Value content); /* at the running step */
const Instruction *state_restore(Machine *machine, Value state);     /* returns that step */
void state_push_caller(Machine *machine, const Instruction *call);   /* of a recursive call */
void state_pop_caller(Machine *machine, const Instruction *call);
Pending state_pending(const Program *program, Value state);
void state_variables(Machine *machine, Value state, VariableVisitor *visit, void *context);

#endif
