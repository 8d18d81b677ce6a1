/* A compiled candidate: instructions that work on numbered slots.
 *
 * Each variable, temporary and constant has one slot for good. A call that may lead back to its
 * caller first saves the caller's live slots on a stack. Function 0 runs the top level, and then
 * invokes the two operations for ever. */
#ifndef COVERUP_LANG_PROGRAM_H
#define COVERUP_LANG_PROGRAM_H

#include "algorithms/lang/parse/source.h"
#include "algorithms/value/heap.h"
#include "support/limits.h"

/* They keep the analyses of a hostile file quick. docs/language.md lists them. */
enum { MAX_VARIABLES = 1024, MAX_CODE_INSTRUCTIONS = 1 << 17, MAX_RECORD_TYPES = 256 };

/* Calls in progress, the operation's own included, as in Python. Only recursion is held to it. */
enum { MAX_CALL_DEPTH = 1000 };

enum {
    GOES_ON = 1, /* to the next instruction; only then does it set its result */
    JUMPS = 2,
    STOPS = 4, /* the process waits here for the scheduler */
};

/* The operands are a, b, c and d. An instruction reads all of its operands. */
#define OPCODES(X)                                                                                 \
    X(MOVE, GOES_ON)                 /* a */                                                       \
    X(CHECK, GOES_ON)                /* fail if a has no value yet */                              \
    X(ARITHMETIC, GOES_ON)           /* a `variant` b */                                           \
    X(COMPARE, GOES_ON)              /* a `variant` b */                                           \
    X(UNARY, GOES_ON)                /* `variant` a */                                             \
    X(NOT, GOES_ON)                  /* not a */                                                   \
    X(INDEX, GOES_ON)                /* a[b] */                                                    \
    X(SLICE, GOES_ON)                /* a[b:c:d] */                                                \
    X(REPLACE, GOES_ON)              /* a, but with c at index b */                                \
    X(UNPACK, GOES_ON)               /* a as a list, which must have b elements */                 \
    X(OWNER, GOES_ON)                /* a.owner */                                                 \
    X(FIELD, GOES_ON)                /* a.name, where b lists the namedtuples that have it */      \
    X(BUILTIN, GOES_ON)              /* builtin(a, b, c, d); a may be a builder */                 \
    X(DECLARE, GOES_ON)              /* the next register, which starts with a */                  \
    X(FRESH, GOES_ON)                /* a new tag */                                               \
    X(BEGIN, GOES_ON)                /* an empty builder of type `variant` */                      \
    X(APPEND, GOES_ON)               /* add b or b: c to a; `variant` is its place, from 1 */      \
    X(FINISH, GOES_ON)               /* what builder a holds */                                    \
    X(ITERATE, GOES_ON)              /* an iterator over a */                                      \
    X(NEXT, GOES_ON | JUMPS)         /* the next element of iterator a, which fills builder b */   \
    X(REPEAT, JUMPS)                 /* give a's next equal elements what the last added to b */   \
    X(RANGE, GOES_ON)                /* a counter for range(a, b, c) */                            \
    X(COUNT, GOES_ON | JUMPS)        /* counter a, which moves by c towards b */                   \
    X(JUMP, JUMPS)                   /* always */                                                  \
    X(JUMP_IF, GOES_ON | JUMPS)      /* if the truth of a is `when` */                             \
    X(JUMP_COMPARE, GOES_ON | JUMPS) /* if the truth of a `variant` b is `when` */                 \
    X(CALL, GOES_ON)                 /* what `callee` returns; its parameters are already set */   \
    X(RETURN, 0)                     /* return a */                                                \
    X(FAIL, 0)                       /* an assertion failed, with message a */                     \
    X(END, GOES_ON)                  /* the operation ends, with result a */                       \
    X(IDLE, GOES_ON | JUMPS | STOPS) /* the value of the next Write; jumps for a Collect */        \
    X(READ, GOES_ON | STOPS)         /* read(a) */                                                 \
    X(UPDATE, GOES_ON | STOPS)       /* update(a, b) */                                            \
    X(SNAPSHOT, GOES_ON | STOPS)     /* snapshot() */                                              \
    X(CHOOSE, GOES_ON | STOPS)       /* choose(a) */

#define OPCODE_NAME(name, traits) OP_##name,
typedef enum { OPCODES(OPCODE_NAME) } Opcode;

/* Values of `action` beyond the opcodes. Each but the last two also counts as an effect. */
enum {
    SHORTCUT_EFFECT = OP_CHOOSE + 1, /* run it as it is; the pass around it cannot be skipped */
    SHORTCUT_ENUMERATE,              /* iterate over a itself, and not over pairs */
    SHORTCUT_UNITE,                  /* add all of set a to the builder of the loop that follows */
    SHORTCUT_BEGIN_SET,
    SHORTCUT_FINISH_SET,
    SHORTCUT_NEXT,
    SHORTCUT_COUNT,
};

/* Values of `variant`. */
enum {
    MOVE_ARGUMENT = 1,  /* it sets a parameter for the call that follows */
    STEP_AS_METHOD = 1, /* X.read() or X.write(x), which takes no register's number */
    CALL_FOR_DEFAULT =
        1, /* of a defaultdict: it is made once, and stands for any number of calls */
};

typedef uint32_t SlotIndex;

enum {
    SLOT_ABSENT, /* an operand or result that is not used; it holds VALUE_UNSET */
    SLOT_NONE,
    SLOT_DISCARD, /* for results that nothing reads */
    SLOT_ME,
    OPERAND_COUNT = 4,
    MAX_FRAME_WORDS = MAX_VARIABLES / 64,
};

typedef struct {
    uint8_t opcode, variant;
    uint8_t action; /* what the instruction loop does here: the opcode, or a shortcut */
    union {
        bool when;      /* of a conditional jump: the truth on which it jumps */
        bool recursive; /* of a CALL: it may lead back to its caller */
    };
    SlotIndex result, operands[OPERAND_COUNT];
    union {
        uint32_t jump;
        uint32_t callee;
    };
    uint32_t at; /* in the source */
    union {
        const struct Builtin *builtin;
        struct Stop *stop;      /* of a step, or of a call that may take one */
        struct LocalLoop *loop; /* of a NEXT or COUNT with a shortcut */
    };
} Instruction;

enum { MAX_LOOP_VARIABLES = 12 };

/* A loop that takes no step. A slot that it lacks is SLOT_ABSENT. */
typedef struct LocalLoop {
    SlotIndex index, element; /* its targets */
    SlotIndex list;           /* that a loop over range() indexes */
    int64_t first_index;      /* of enumerate() */
    uint32_t body;
    bool skips;                /* passes that would repeat the last one */
    const Instruction *append; /* of the index, or NULL */
    size_t variable_count;     /* that its pure instructions assign */
    SlotIndex variables[MAX_LOOP_VARIABLES];
} LocalLoop;

typedef enum {
    SLOT_CONSTANT,
    SLOT_GLOBAL, /* a top-level variable */
    SLOT_LOCAL,
    SLOT_ITERATOR, /* saved in a state as the list of the elements to come */
    SLOT_BUILDER,  /* a container in the making, saved in a state as it stands */
} SlotKind;

typedef struct {
    Value value; /* of a constant */
    char *name;  /* NULL unless the file names it */
    SlotKind kind;
    uint32_t function; /* that owns it, unless it is constant or global */
    uint32_t position; /* in its frame */
    bool setting;      /* n, me, registers, initial or a param */
    bool temporary;    /* it holds part of an expression or statement, and no variable */
    bool deletable;    /* `del` may take its value away */
    bool assigned;     /* for certain, at the point that the compiler has reached */
} Slot;

/* The slots of a function, or the top-level variables. A set of them is a row of bits. */
typedef struct {
    SlotIndex *slots;
    size_t count, capacity;
} Frame;

/* What is live once a step has been taken or a call has returned. */
typedef struct Stop {
    uint32_t function, line;
    uint64_t *needed;         /* top-level variables that the rest of the function may read */
    uint64_t *needed_or_kept; /* those and the ones that it may leave as they are */
    uint64_t locals[];
} Stop;

typedef struct {
    char *name;
    uint32_t entry, end;      /* its instructions */
    Frame frame;              /* parameters first */
    uint32_t parameter_count; /* with its captures */
    Frame unassigned;         /* variables that it may read before it assigns them */
    uint32_t call_count, last_call;
    uint32_t component; /* the same for functions that call each other */

    /* What it may do, itself or through its helpers. */
    bool steps, uses_fresh, declares, assigns;
} Function;

/* The element of an iterator at which Python stops. */
typedef enum { UNTIL_END, UNTIL_TRUE, UNTIL_FALSE, UNTIL_EQUAL } Until;

/* A generator that runs on past that element: see overrun.h. */
typedef struct {
    uint32_t begin, end; /* its BEGIN, and the instruction after its loops */
    SlotIndex builder, sought;
    Until until;
} Overrun;

/* `registers`, `initial` or a param. */
typedef struct {
    SlotIndex slot;
    uint32_t at;
} Setting;

/* Starts as {0}. */
typedef struct {
    Instruction *code;
    size_t length, code_capacity;
    Slot *slots;
    size_t slot_count, slot_capacity;
    Function *functions;
    size_t function_count;
    uint32_t *order; /* of the functions: component by component, callees first */
    Frame globals;
    Frame loop_variables; /* the `variables` of every LocalLoop */
    Overrun *overruns;    /* each comes before those around it */
    size_t overrun_count, overrun_capacity;

    /* Where each top-level statement starts, and then where the process is idle. */
    uint32_t *statements;
    size_t statement_count, statement_capacity;
    uint32_t idle;

    Setting registers, initial, *params;
    size_t param_count, param_capacity;
    SlotIndex registers_asked; /* the file's own number, before an override */
    bool stable_set, uses_id_values, symmetric;
    bool numbered_ids;       /* the file calls numbered_ids() */
    bool declares_registers; /* it calls register() */
    bool uses_labels;        /* it may make a labelled value */
    bool extended;           /* it uses something that the first release refuses */
    enum { IDS_NEVER, IDS_PERHAPS, IDS_SURELY } ids_as_numbers; /* as an index or in arithmetic */
    bool starts_differ; /* the top level uses `me` or fresh() */
} Program;

static inline unsigned opcode_traits(unsigned opcode)
{
#define OPCODE_TRAITS(name, traits) traits,
    static const uint8_t table[] = {OPCODES(OPCODE_TRAITS)};
    return table[opcode];
}

static inline size_t frame_words(const Frame *frame)
{
    return (frame->count + 63) / 64;
}

/* Whether it may take a step, a tag or a register, or calls a helper that may, or that assigns a
 * top-level variable. Known once find_effects has run. */
bool has_effect(const Program *program, const Instruction *instruction);

/* Whether slots may be saved there: at a step, or at a call that may take one or recurse. */
bool may_stop(const Program *program, const Instruction *instruction);

void frame_add(Frame *frame, SlotIndex slot);
void program_free(Program *program);

#endif
