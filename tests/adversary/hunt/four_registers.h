/* Seeded attempts at a wait-free memory for three processes on four registers. By the paper's
 * conjecture none is right. Each ends a Write once three registers hold it, so all are safe. */
#ifndef COVERUP_TESTS_FOUR_REGISTERS_H
#define COVERUP_TESTS_FOUR_REGISTERS_H

#include "support/allocate.h"
#include "support/random.h"
#include "support/text.h"

#define PICK(random, options) ((options)[random_below((random), COUNT_OF(options))])

/* It ends inside the loop of `write`, with `snap` and `rank` set. */
static inline void add_start_of_write(Text *source, Random *random, bool counts_writes)
{
    static const char *const reads[] = {"snapshot()", "snapshot()", "[read(i) for i in range(4)]"};

    text_printf(source,
                "registers = 4\ninitial = frozenset()\nview = frozenset()\nwrites = 0\n"
                "def collect():\n    return newest(union(snapshot()))\n"
                "def write(v):\n    global view, writes\n    view = newest(view | {v})\n%s"
                "    t = wait = outer = 0\n    while True:\n        snap = %s\n"
                "        view = newest(view | union(snap))\n"
                "        if sum(v in c for c in snapshot()) >= 3:\n            return\n"
                "        rank = sum(w.owner < me for w in view)\n",
                counts_writes ? "    writes += 1\n" : "", PICK(random, reads));
}

/* It goes round r0 to r2, and uses r3 only late or rarely. */
static inline void generate_patient_candidate(Text *source, uint64_t seed)
{
    static const char *const waits[] = {"t == 0", "1", "v not in snap[t]", "len(view) > 1",
                                        "t == 0 and len(view) == 3"};
    static const char *const limits[] = {"P", "P", "P + rank", "P + 2 * (2 - rank)",
                                         "P + len(view)"};
    static const char *const escapes[] = {
        "update(3, view)\n            wait = 0",
        "update(3, view)\n            wait = t = 0",
        "update(3, view)\n            wait = P // 2",
        "update(3, view)\n            update(t, view)\n            wait = 0",
        "update(outer, view)\n            outer = (outer + 1) % 4",
        "update(3 if outer == 2 else t, view); outer = (outer + 1) % 3; wait = 0",
        "update(3 if rank != 1 else t, view)\n            wait = 0",
    };
    static const char *const turns[] = {"(t + 1) % 3", "(t + 1) % 3", "(t + 2) % 3",
                                        "(t + 1 + rank % 2) % 3"};
    Random random = {scramble(seed)};
    uint32_t patience = 1 + random_below(&random, random_below(&random, 2) ? 10 : 100);

    text_printf(source, "P = %u\n", patience);
    add_start_of_write(source, &random, random_below(&random, 4) == 0);
    text_printf(source, "        if wait >= %s:\n", PICK(&random, limits));
    text_printf(source, "            %s\n        else:\n", PICK(&random, escapes));
    text_printf(source, "            update(t, view)\n            t = %s\n", PICK(&random, turns));
    text_printf(source, "            wait += %s\n", PICK(&random, waits));
}

/* A random table gives its next register, from its last one and from something that it sees. */
static inline void generate_tabled_candidate(Text *source, uint64_t seed)
{
    static const char *const observations[] = {
        "rank", "len(view) - 1", "sum(v in c for c in snap) % 3", "(rank + len(view)) % 3",
        "(rank + sum(v in c for c in snap)) % 3"};
    Random random = {scramble(seed)};

    /* Each row is one cycle through three or four registers, so that a Write ends if run alone. */
    text_add(source, "NEXT = [");
    for (int row = 0; row < 3; row++) {
        uint32_t order[4] = {0, 1, 2, 3}, next[4], length = 3 + random_below(&random, 2);

        for (uint32_t i = 3; i > 0; i--) {
            uint32_t other = random_below(&random, i + 1), moved = order[other];

            order[other] = order[i];
            order[i] = moved;
        }
        for (uint32_t i = 0; i < 4; i++)
            next[order[i]] = order[(i + 1) % length];
        text_printf(source, "[%u, %u, %u, %u], ", next[0], next[1], next[2], next[3]);
    }
    text_add(source, "]\n");
    add_start_of_write(source, &random, false);
    text_printf(source, "        t = NEXT[%s][t]\n", PICK(&random, observations));
    if (random_below(&random, 2))
        text_add(source, "        if v in snap[t]:\n            t = (t + 1) % 4\n");
    text_add(source, "        update(t, view)\n");
}

#endif
