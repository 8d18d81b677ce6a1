/* What the reports about one cell establish together. A condition is proved, refuted, or neither.
 */
#ifndef COVERUP_SWEEP_FINDINGS_H
#define COVERUP_SWEEP_FINDINGS_H

#include "confusion/report/report.h"

/* A proof speaks for all weaker conditions, and a refutation for all stronger ones. The weakest
 * condition of all is (0,0), safety alone. */
typedef struct {
    Progress progress;
    const char *command; /* "check" or "attack" */
    char *report;        /* the file's name */
    Verdict
        verdict; /* of that report, if it has evidence against this condition; else inconclusive */
    char *sentence; /* the fact in words, with all that narrows it; NULL without such evidence */
} Fact;

/* No fact follows from another. Ordered by L. */
typedef struct {
    Fact *items;
    size_t count, capacity;
} Facts;

/* Starts as {0}. */
typedef struct {
    Facts proved, refuted;
    Facts withstood;   /* attacks that found nothing; a later report may decide their conditions */
    uint64_t states;   /* explored by the check of the whole table */
    uint32_t values;   /* how many different arguments the proofs are for; 0 if none are taken */
    bool empty_safety; /* safety is proved, but some operation never completes */
    bool fair;         /* as in Problem */
} Findings;

/* The referee has accepted the report's evidence, if it has any. The name of its file begins with
 * the command that made it. Fails if the report contradicts a proof. */
bool findings_add(Findings *findings, const Report *report, const char *file, Error *error);
void findings_free(Findings *findings);

/* Whether some condition is refuted by a report with this verdict. */
bool findings_refuted_by(const Findings *findings, Verdict verdict);

Answer findings_answer(const Findings *findings, Progress progress);

/* Whether it is neither refuted, nor weaker than a condition that has withstood an attack. */
bool findings_untried(const Findings *findings, Progress progress);

/* The two ladders of conditions, each stronger with k. Under fairness they are one, whose top rung
 * is starvation-freedom, and whose others are all deadlock-freedom. */
typedef enum { LADDER_OBSTRUCTION_FREE, LADDER_LOCK_FREE, LADDERS } Ladder;

/* k = 0 is safety alone. */
Progress ladder_rung(const Findings *findings, Ladder ladder, uint32_t k, uint32_t processes);

/* The greatest k whose rung is proved, or is not refuted; 0 if there is none. */
uint32_t findings_proved_up_to(const Findings *findings, Ladder ladder, uint32_t processes);
uint32_t findings_unrefuted_up_to(const Findings *findings, Ladder ladder, uint32_t processes);

/* The greatest k whose rung is not refuted, although an attack has tried. */
uint32_t findings_withstood_up_to(const Findings *findings, Ladder ladder, uint32_t processes);

/* The strongest conditions that were attacked, and are neither proved nor refuted.
 * The caller releases `items`. */
Facts findings_undecided(const Findings *findings, uint32_t processes);

#endif
