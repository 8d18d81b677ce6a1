/* What a proof did, for those who show it. The construction of a confusion is told in chapters.
 * Every other proof is told in scenes, which carry their own words. */
#ifndef COVERUP_STORY_H
#define COVERUP_STORY_H

#include "confusion/report/report.h"

typedef enum {
    CHAPTER_COVER, /* Burns and Lynch, on fewer than n registers */
    CHAPTER_BASE,  /* Lemma 9 */
    CHAPTER_ALPHA, /* Lemma 10, in four parts */
    CHAPTER_BETA,
    CHAPTER_GAMMA,
    CHAPTER_DELTA,
    CHAPTER_END, /* Theorem 3 */
} ChapterKind;

/* Who and what a chapter is about, with the letters of docs/internals/proof.md. Each is NOBODY or
 * NO_REGISTER until the round has settled it, and is kept for the rest of the round. */
typedef struct {
    uint32_t uncovered;  /* s. Alpha and end: the register that the corner leaves free */
    uint32_t hider;      /* p. In the base and at the end, the process that overwrites */
    uint32_t hidden;     /* c. In the base the process that forks; at the end the one hidden */
    uint32_t leaf;       /* r. In the base, the register that both cover first */
    uint32_t anchor;     /* the other end of c's edge */
    uint32_t moved_leaf; /* r'. In the base, the next register of the process that forks */
    uint32_t mover;      /* q, which forks in delta */
    uint32_t last_stop;  /* r'' */
    uint32_t other_end;  /* t */
    uint32_t critical;   /* the register of p's critical write */
    uint32_t coverer;    /* in case 1, the process on r'' */
} Roles;

typedef struct {
    ChapterKind kind;
    uint32_t round; /* of Lemma 10, from 1; else 0. Round k builds stage k + 1 */
    Roles roles;
    bool finished; /* false if the candidate failed here, or the budget ran out */
    StageCase how; /* for a finished delta */

    /* The rest is only in a detailed story. */

    /* From the initial configuration to where the chapter begins: in one corner of the old tree,
     * the one that alpha took; in beta, the one that leaves the leaf uncovered. */
    Schedule start;

    /* What follows `start`. A finished base, beta or delta has two runs, after which only `forked`
     * can tell them apart and covers ends[i]; in beta, runs[0] is the one without c's steps. Other
     * finished chapters have one. An unfinished chapter has none: the witness tells its story. */
    Schedule runs[2];
    uint32_t run_count, forked, ends[2];

    /* The confusions in play when it ends: none in a cover or an unfinished base; the old tree and
     * then the moved one after beta and gamma, and in an unfinished gamma or delta; else one. */
    Confusion trees[2];
    uint32_t tree_count;
} Chapter;

/* The "must" of the proof that the candidate broke. */
typedef enum {
    FAILURE_NONE,
    FAILURE_SOLO_LOST,       /* running alone, it ended a Write on covered registers only */
    FAILURE_SOLO_STARVES,    /* running alone, it never gets there and never ends */
    FAILURE_HIDDEN_LOST,     /* it ended a Write that nobody saw */
    FAILURE_HIDDEN_STARVES,  /* it stays hidden for ever */
    FAILURE_COLLECT_STARVES, /* after a Write was erased, the process sent to collect never ends */
} Failure;

typedef enum {
    SCENE_COVER,    /* one more register is covered */
    SCENE_ERASE,    /* a process gets through on covered registers, and the block write erases it */
    SCENE_BIVALENT, /* p1 and p2, each run alone from here, would decide different values */
    SCENE_END,      /* any other end of the proof: a loop, a wrong result, or no way to go on */
} SceneKind;

/* One stage of a proof. Who shows it needs to know nothing of that proof. */
typedef struct {
    SceneKind kind;
    char *narration;  /* one sentence on one line; it may quote the candidate's names and values */
    uint32_t process; /* the one that it is about, or NOBODY */

    /* In a cover or an erasure, else NULL. By process: the register that it covers for the proof,
     * or NO_REGISTER. No register occurs twice. */
    uint32_t *covers;

    /* In a bivalent scene, else empty. The move leads here from the scene before: it is a step of
     * p1, of p2 or of each, and in the first scene their two invocations. */
    Schedule move;
    char *decisions[2]; /* of p1 and of p2, printed */

    /* The rest is only in a detailed story. The runs start in the initial configuration, and their
     * steps have `ends` set. */

    /* To where `covers` or `decisions` hold. In an erasure it stops just before the block write.
     * In SCENE_END it is empty: the witness, if there is one, tells the rest. */
    Schedule run;

    /* By step of `run`, or NULL if there are none: the steps of `process` that leave no trace,
     * since they only read, or a block write erases what they wrote. */
    bool *hidden;

    /* For a lock's cover: a run with the same memory, after which all are in the remainder. */
    bool has_twin;
    Schedule twin;

    /* The updates of those in `covers`, which may follow `run`. */
    Schedule block_write;

    /* An erasure has these even if the story is not detailed.
     * By register, in a cover or an erasure: the content after `run`, printed. The block write
     * replaces it in each covered register. In an erasure, `erased` tells where `process` was the
     * last to write; else it is NULL. */
    char **contents;
    bool *erased;
    uint32_t registers; /* the length of both */
} Scene;

/* Starts as {0}. Set `detailed` before the run; the detail takes memory of the order of n^3. */
typedef struct {
    bool detailed;
    Chapter *chapters;
    size_t count, capacity;
    Failure failure;
    uint32_t culprit; /* the process of that failure */
    bool searched;    /* the report's witness, if any, is from the hunt, not from these chapters */
    bool shrunk;      /* it was cut down afterwards */

    /* A memory on fewer than n registers has both chapters and scenes, which tell the same run. */
    const char *authors; /* of the proof in the scenes, such as "Burns and Lynch"; else NULL */
    char *claim;         /* what they proved: "a lock for 3 processes needs 3 registers" */
    Scene *scenes;
    size_t scene_count, scene_capacity;
    uint64_t scenes_left_out; /* of a long chain of bivalent scenes, just before the last scene */

    char *why_searched; /* if `searched`: one sentence that says why the adversary hunted */
} Story;

void scene_free(Scene *scene);
void story_free(Story *story);

#endif
