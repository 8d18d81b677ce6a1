/* Write a candidate for coverup in C. Fill in `coverup_plugin`, at the end of this file, and build:
 *
 *     cc -shared -fPIC $(pkg-config --cflags coverup) mine.c -o mine.so
 *
 * A process's state is one plain struct, and a register's content another. Both start as zeros.
 * A plug-in promises three things, which coverup tests as it runs:
 *
 *   1. What a turn does depends only on the state and the CoverupTurn. So no pointers in the
 *      structs, no static variables that change, no clock and no random numbers.
 *   2. Stamps are only copied and compared, and are kept only in fields declared as stamps.
 *   3. Ids likewise, unless it sets `uses_id_values`.
 *
 * If it declares no stamps at all, it makes only the first, and only exact repeats close a loop. */
#ifndef COVERUP_PLUGIN_ABI
#define COVERUP_PLUGIN_ABI 1

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Positive. 0 stands for no process. */
typedef int64_t CoverupId;

/* The value of a Write, or a tag from coverup_fresh. All zeros stands for no stamp. */
typedef struct {
    CoverupId owner;
    uint64_t opaque;
} CoverupStamp;

/* Negative, zero or positive: by owner, then tags before Write values, then later is greater. */
static inline int coverup_compare(CoverupStamp a, CoverupStamp b)
{
    if (a.owner != b.owner)
        return a.owner < b.owner ? -1 : 1;
    return (a.opaque > b.opaque) - (a.opaque < b.opaque);
}

/* Keeps each owner's greatest stamp in `view`: in order of owner, and then empty stamps. It must
 * have room for n. Returns whether the stamp was news. */
static inline bool coverup_keep_newest(CoverupStamp *view, int n, CoverupStamp stamp)
{
    int i = 0;

    if (!stamp.owner)
        return false;
    for (int last = n - 1; i < last;) {
        int middle = (i + last) / 2;

        if (view[middle].owner && view[middle].owner < stamp.owner)
            i = middle + 1;
        else
            last = middle;
    }
    if (view[i].owner != stamp.owner)
        memmove(view + i + 1, view + i, (size_t)(n - 1 - i) * sizeof *view);
    else if (coverup_compare(view[i], stamp) >= 0)
        return false;
    view[i] = stamp;
    return true;
}

typedef enum {
    COVERUP_BEGIN = 1, /* the operation's invocation */
    COVERUP_READ,
    COVERUP_UPDATE,
    COVERUP_SNAPSHOT,
    COVERUP_CHOOSE,
    COVERUP_END,
} CoverupStep;

enum { COVERUP_MAX_COLLECTED = 4096 };

/* A turn is the local computation from one step to the next. */
typedef struct {
    int n, registers;
    const int64_t *params; /* in the order declared */
    CoverupId me;
    CoverupStamp value; /* throughout a Write, its value */

    CoverupStep after;  /* the step just taken */
    const void *memory; /* after a read, that register; after a snapshot, the array of all */
    int choice;         /* after a choose, the option picked, from 0 */

    struct { /* only for the functions below */
        int64_t operand;
        uint64_t tag;
        void *content;
        size_t content_size;
        CoverupStamp *collected;
    } opaque;
} CoverupTurn;

/* A turn ends by returning one of these five, which names the next step. */

static inline CoverupStep coverup_read(CoverupTurn *turn, int64_t index)
{
    turn->opaque.operand = index;
    return COVERUP_READ;
}

/* Copies the content at once. */
static inline CoverupStep coverup_update(CoverupTurn *turn, int64_t index, const void *content)
{
    turn->opaque.operand = index;
    memcpy(turn->opaque.content, content, turn->opaque.content_size);
    return COVERUP_UPDATE;
}

static inline CoverupStep coverup_snapshot(CoverupTurn *turn)
{
    turn->opaque.operand = 0;
    return COVERUP_SNAPSHOT;
}

/* The adversary picks one of so many options. */
static inline CoverupStep coverup_choose(CoverupTurn *turn, int64_t options)
{
    turn->opaque.operand = options;
    return COVERUP_CHOOSE;
}

/* Ends the operation. A Collect returns the values, less any empty ones; a Write passes NULL, 0. */
static inline CoverupStep coverup_end(CoverupTurn *turn, const CoverupStamp *values, int64_t count)
{
    turn->opaque.operand = count;
    if (count > 0 && count <= COVERUP_MAX_COLLECTED)
        memcpy(turn->opaque.collected, values, (size_t)count * sizeof *values);
    return COVERUP_END;
}

/* A tag greater than all earlier tags of this process. Not a step. */
static inline CoverupStamp coverup_fresh(CoverupTurn *turn)
{
    CoverupStamp tag = {turn->me, ++turn->opaque.tag};

    return tag;
}

/* `int`, CoverupId and CoverupStamp. Declaring an int only gives it a name in pictures. */
typedef enum { COVERUP_INT = 1, COVERUP_ID, COVERUP_STAMP } CoverupType;

typedef struct {
    const char *name;
    CoverupType type;
    size_t offset, size, rows, stride;
} CoverupField;

/* A member that is one value of the type, or an array or a struct of nothing else. */
#define COVERUP_FIELD(Struct, member, type)                                                        \
    {                                                                                              \
        (#member), (type), offsetof(Struct, member), sizeof(((Struct *)0)->member), 1, 0           \
    }

/* The same for one member of every element of an array of structs. */
/* NOLINTBEGIN(bugprone-macro-parentheses): offsetof takes none */
#define COVERUP_COLUMN(Struct, array, member, type)                                                \
    {                                                                                              \
        (#array "." #member), (type), offsetof(Struct, array[0].member),                           \
            sizeof(((Struct *)0)->array[0].member),                                                \
            sizeof(((Struct *)0)->array) / sizeof(((Struct *)0)->array[0]),                        \
            sizeof(((Struct *)0)->array[0])                                                        \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

enum { COVERUP_MAX_FIELDS = 32, COVERUP_MAX_PARAMS = 16 };

typedef struct {
    size_t size;
    CoverupField fields[COVERUP_MAX_FIELDS];
} CoverupStruct;

typedef struct {
    int abi; /* COVERUP_PLUGIN_ABI */
    CoverupStruct state, content;
    CoverupStep (*write)(void *state, CoverupTurn *turn);
    CoverupStep (*collect)(void *state, CoverupTurn *turn);

    /* The rest may be left out. */
    struct {
        const char *name; /* for -D NAME=VALUE */
        int64_t value;    /* the default */
    } params[COVERUP_MAX_PARAMS];
    int64_t (*registers)(int n, const int64_t *params); /* without it, n; -m overrides it */
    int max_processes;                                  /* what its arrays have room for */
    bool uses_id_values;                                /* it computes with ids */
} CoverupPlugin;

__attribute__((visibility("default"))) extern const CoverupPlugin coverup_plugin;

#ifdef __cplusplus
}
#endif

#endif
