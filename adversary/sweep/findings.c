#include "adversary/sweep/findings.h"

#include "confusion/report/sentence.h"
#include "support/allocate.h"

#include <string.h>

static bool implies(Progress strong, Progress weak)
{
    return strong.finishers >= weak.finishers && strong.runners >= weak.runners;
}

static bool follows(Fact fact, Fact from, Answer answer)
{
    return answer == ANSWER_HOLDS ? implies(from.progress, fact.progress)
                                  : implies(fact.progress, from.progress);
}

static void remove_fact(Facts *facts, size_t at)
{
    release(facts->items[at].report);
    release(facts->items[at].sentence);
    memmove(facts->items + at, facts->items + at + 1, (--facts->count - at) * sizeof(Fact));
}

/* Of two equal facts the first stays, unless only the second has evidence of its own. */
static void add_fact(Facts *facts, Fact fact, Answer answer)
{
    for (size_t i = 0; i < facts->count; i++) {
        Fact old = facts->items[i];
        bool improves = follows(old, fact, answer) && fact.verdict != VERDICT_INCONCLUSIVE &&
                        old.verdict == VERDICT_INCONCLUSIVE;

        if (follows(fact, old, answer) && !improves)
            return;
    }
    for (size_t i = facts->count; i-- > 0;)
        if (follows(facts->items[i], fact, answer))
            remove_fact(facts, i);

    size_t at = facts->count++;
    RESERVE(facts->items, facts->capacity, facts->count);
    for (; at > 0 && facts->items[at - 1].progress.finishers > fact.progress.finishers; at--)
        facts->items[at] = facts->items[at - 1];
    fact.report = duplicate_string(fact.report);
    fact.sentence = duplicate_string(fact.sentence);
    facts->items[at] = fact;
}

static bool some_fact_implies(const Facts *facts, Progress progress)
{
    for (size_t i = 0; i < facts->count; i++)
        if (implies(facts->items[i].progress, progress))
            return true;
    return false;
}

static bool is_refuted(const Findings *findings, Progress progress)
{
    for (size_t i = 0; i < findings->refuted.count; i++)
        if (implies(progress, findings->refuted.items[i].progress))
            return true;
    return false;
}

/* A check of the whole table may prove one condition, although its verdict refutes another. */
static void add_proof(Findings *findings, const Report *report, Fact fact)
{
    Report holding = *report;
    Text sentence = {0};

    holding.verdict = VERDICT_HOLDS;
    holding.progress = fact.progress;
    report_sentence(&sentence, &holding);
    fact.sentence = sentence.data;
    add_fact(&findings->proved, fact, ANSWER_HOLDS);
    findings->empty_safety = report->coverage.completed != interface_all(&report->interface);
    text_free(&sentence);
}

/* Progress is worth nothing without safety, so it counts as proved only together with it. */
static void add_coverage(Findings *findings, const Report *report, Fact fact)
{
    const Coverage *coverage = &report->coverage;

    if (coverage->states > findings->states)
        findings->states = coverage->states;
    findings->values = coverage->values;
    if (coverage->safety == ANSWER_HOLDS)
        add_proof(findings, report, fact);
    for (size_t i = 0; i < coverage->condition_count; i++) {
        fact.progress = coverage->conditions[i].progress;
        if (coverage->conditions[i].answer == ANSWER_VIOLATED)
            add_fact(&findings->refuted, fact, ANSWER_VIOLATED);
        else if (coverage->conditions[i].answer == ANSWER_HOLDS && coverage->safety == ANSWER_HOLDS)
            add_proof(findings, report, fact);
    }
}

/* The weakest condition that the report's evidence refutes. Each condition includes safety. */
static Progress weakest_refuted(const Report *report)
{
    Progress activity = loop_activity(&report->witness.loop);

    if (verdict_has_loop(report->verdict) && problem_of(&report->interface)->fair)
        return (Progress){activity.finishers ? report->processes : 1, report->processes};
    if (verdict_has_loop(report->verdict))
        return (Progress){activity.finishers + 1, activity.runners};
    return report->verdict == VERDICT_DILEMMA ? (Progress){2, 2} : (Progress){0, 0};
}

/* Replaces a proof by the strongest rung of each ladder that follows from it and is not refuted. */
static void weaken_proof(Findings *findings, size_t at, uint32_t processes)
{
    Fact proof = findings->proved.items[at], weaker = proof;

    findings->proved.items[at].report = findings->proved.items[at].sentence = NULL;
    remove_fact(&findings->proved, at);
    for (Ladder ladder = 0; ladder < LADDERS; ladder++) {
        for (uint32_t k = 0; k <= processes; k++) {
            weaker.progress = ladder_rung(findings, ladder, k, processes);
            if (implies(proof.progress, weaker.progress) && !is_refuted(findings, weaker.progress))
                add_fact(&findings->proved, weaker, ANSWER_HOLDS);
        }
    }
    release(proof.report);
    release(proof.sentence);
}

bool findings_add(Findings *findings, const Report *report, const char *file, Error *error)
{
    bool attacked = strncmp(file, "attack", strlen("attack")) == 0;
    Fact fact = {.command = attacked ? "attack" : "check", .report = (char *)file};

    findings->fair = problem_of(&report->interface)->fair;
    if (report->verdict == VERDICT_HOLDS)
        add_proof(
            findings, report,
            (Fact){.progress = report->progress, .command = fact.command, .report = fact.report});
    if (report->coverage.present)
        add_coverage(findings, report, fact);
    if (attacked && report->verdict == VERDICT_INCONCLUSIVE)
        add_fact(&findings->withstood, (Fact){.progress = report->progress}, ANSWER_HOLDS);
    if (report_refutes(report)) {
        Text sentence = {0};

        fact.progress = weakest_refuted(report);
        fact.verdict = report->verdict;
        report_sentence(&sentence, report);
        fact.sentence = sentence.data;
        add_fact(&findings->refuted, fact, ANSWER_VIOLATED);
        text_free(&sentence);
    }

    /* A proof is only for a few values, and a witness may use more. */
    for (size_t i = findings->proved.count; i-- > 0;) {
        if (!is_refuted(findings, findings->proved.items[i].progress))
            continue;
        if (!interface_takes_values(&report->interface))
            return FAIL(error, ERROR_INTERNAL, "%s is at odds with another report on that cell",
                        file);
        weaken_proof(findings, i, report->processes);
        i = findings->proved.count;
    }
    return true;
}

static void facts_free(Facts *facts)
{
    while (facts->count > 0)
        remove_fact(facts, facts->count - 1);
    release(facts->items);
}

void findings_free(Findings *findings)
{
    facts_free(&findings->proved);
    facts_free(&findings->refuted);
    facts_free(&findings->withstood);
    *findings = (Findings){0};
}

bool findings_refuted_by(const Findings *findings, Verdict verdict)
{
    for (size_t i = 0; i < findings->refuted.count; i++)
        if (findings->refuted.items[i].verdict == verdict)
            return true;
    return false;
}

Answer findings_answer(const Findings *findings, Progress progress)
{
    if (is_refuted(findings, progress))
        return ANSWER_VIOLATED;
    return some_fact_implies(&findings->proved, progress) ? ANSWER_HOLDS : ANSWER_UNKNOWN;
}

bool findings_untried(const Findings *findings, Progress progress)
{
    return !is_refuted(findings, progress) && !some_fact_implies(&findings->withstood, progress);
}

Progress ladder_rung(const Findings *findings, Ladder ladder, uint32_t k, uint32_t processes)
{
    if (findings->fair && k > 0)
        return (Progress){k < processes ? 1 : processes, processes};
    return (Progress){k, ladder == LADDER_LOCK_FREE && k > 0 ? processes : k};
}

uint32_t findings_proved_up_to(const Findings *findings, Ladder ladder, uint32_t processes)
{
    uint32_t k = processes;

    while (k > 0 &&
           findings_answer(findings, ladder_rung(findings, ladder, k, processes)) != ANSWER_HOLDS)
        k--;
    return k;
}

uint32_t findings_unrefuted_up_to(const Findings *findings, Ladder ladder, uint32_t processes)
{
    uint32_t k = processes;

    while (k > 0 && is_refuted(findings, ladder_rung(findings, ladder, k, processes)))
        k--;
    return k;
}

uint32_t findings_withstood_up_to(const Findings *findings, Ladder ladder, uint32_t processes)
{
    uint32_t k = findings_unrefuted_up_to(findings, ladder, processes);

    while (k > 0 &&
           !some_fact_implies(&findings->withstood, ladder_rung(findings, ladder, k, processes)))
        k--;
    return k;
}

static void add_if_undecided(Facts *facts, const Findings *findings, Progress progress)
{
    if (findings_answer(findings, progress) == ANSWER_UNKNOWN &&
        some_fact_implies(&findings->withstood, progress))
        add_fact(facts, (Fact){.progress = progress}, ANSWER_HOLDS);
}

/* Where a check has refuted what withstood an attack, the rungs below may still stand. */
Facts findings_undecided(const Findings *findings, uint32_t processes)
{
    Facts undecided = {0};

    for (size_t i = 0; i < findings->withstood.count; i++)
        add_if_undecided(&undecided, findings, findings->withstood.items[i].progress);
    for (Ladder ladder = 0; ladder < LADDERS; ladder++) {
        uint32_t k = findings_withstood_up_to(findings, ladder, processes);

        add_if_undecided(&undecided, findings, ladder_rung(findings, ladder, k, processes));
    }
    return undecided;
}
