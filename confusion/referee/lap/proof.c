#include "confusion/referee/lap/proof.h"

#include "algorithms/lang/lang.h"
#include "confusion/referee/lap/fold.h"
#include "confusion/referee/lap/measure.h"
#include "confusion/referee/lap/untracked.h"
#include "support/allocate.h"

#include <inttypes.h>

/* They bound the work, so that no answer depends on the clock. See docs/internals/growth.md. */
enum {
    LAPS_TO_GUESS = 48,      /* in which a pattern must show */
    MOST_TRIES = 4,          /* guesses in a row that may fail */
    MOST_SKIPS = 8,          /* to a late lap, after which the pattern is another */
    MOST_CONFIRMATIONS = 16, /* earlier samples that a guess must fit, once one has failed */
    LEAST_WORK = 20000000,   /* on terms */
    WORK_PER_STEP = 200000,  /* more, for each step of the loop */
    MOST_WORK = 200000000,
};

static void mark_proof(Heap *heap, const void *owner)
{
    heap_mark(heap, ((const Proof *)owner)->samples, SAMPLES);
}

static Text *new_obstacle(Proof *proof)
{
    text_clear(&proof->obstacle);
    return &proof->obstacle;
}

static uint32_t line_of(const Proof *proof, uint32_t at)
{
    return source_line(proof->driver.execution.machine->source, at);
}

static void note_failure(Proof *proof, Failure failure)
{
    Text *text = new_obstacle(proof);
    uint32_t line = line_of(proof, failure.at);

    if (failure.kind == FAILURE_UNSUPPORTED)
        text_printf(text, "line %u %s", line, failure.what);
    else if (failure.kind == FAILURE_PERIOD)
        text_printf(text, "line %u repeats itself too seldom for the proof to follow", line);
    else if (failure.kind == FAILURE_WORK)
        text_add(text, "the proof reached its limit on work");
    else
        text_add(text, "later laps do not keep to that pattern");
}

/* A lap that is lost after a skip keeps the skip's obstacle, which names the comparison. */
static bool take_laps(Proof *proof, size_t count)
{
    LapsOutcome outcome = laps_take(&proof->laps, count);

    proof->broken = outcome == LAPS_BROKEN;
    if (outcome == LAPS_TOO_SLOW && proof->obstacle.length == 0)
        text_add(&proof->obstacle, "its laps take ever more computation");
    return outcome == LAPS_TAKEN;
}

static void take_samples(const Proof *proof, size_t ago, size_t period, Value *samples)
{
    for (size_t i = 0; i < SAMPLES; i++)
        samples[i] = laps_ago(&proof->laps, ago + (SAMPLES - 1 - i) * period);
}

static bool samples_fit(Proof *proof, size_t ago, size_t period, Value *samples)
{
    size_t misfit;

    take_samples(proof, ago, period, samples);
    if (proof->untracks && !untrack_uneven(&proof->driver, samples))
        return false;
    return guess_configuration(&proof->driver, samples, &misfit);
}

/* A counter that wraps around looks even for a while, so a failure calls for more evidence. So does
 * uneven growth, which may be only that of the first laps. */
static bool fits_period(Proof *proof, size_t period)
{
    size_t recent = proof->tries ? proof->laps.count / 2 / period : 0;
    Value earlier[SAMPLES];

    if (proof->untracks && recent < SAMPLES)
        recent = SAMPLES;
    if (recent * period >= proof->laps.count || !samples_fit(proof, 0, period, proof->samples))
        return false;
    for (size_t i = 1; i + 2 <= recent && i <= MOST_CONFIRMATIONS; i++)
        if (!samples_fit(proof, i * period, period, earlier))
            return false;
    return true;
}

static bool make_guess(Proof *proof, bool untracks)
{
    proof->untracks = untracks;
    for (size_t period = proof->multiple;
         2 * period < proof->laps.count && period <= MAX_GROWTH_LAPS &&
         period <= LAPS_TO_GUESS / 2 * proof->multiple;
         period += proof->multiple) {
        if (fits_period(proof, period)) {
            proof->period = period;
            return true;
        }
    }
    return false;
}

Value proof_guess(Proof *proof, Linear t)
{
    return extrapolate(&proof->prover, proof->samples[1], proof->samples[2],
                       linear_plus(&proof->prover, t, 1));
}

/* The step: for each t that is left in the domain, one period leads from C(t) to C(t + 1). */
static void prove_step(void *context)
{
    Proof *proof = context;
    Prover *prover = &proof->prover;
    const Schedule *loop = &proof->laps.loop;
    Linear t = linear_unknown(0);
    Value configuration = proof_guess(proof, t);

    growth_free(&proof->growth);
    proof->growth.laps = (uint32_t)proof->period;
    proof->growth.after =
        proof->laps.skipped < INT64_MAX ? (int64_t)proof->laps.skipped : INT64_MAX;
    measure_growth(prover, proof->automaton, configuration, &proof->growth);
    for (size_t i = 0; i < proof->period; i++)
        configuration = take_lap(&proof->driver, configuration, loop->steps, loop->count);

    Value next = proof_guess(proof, linear_plus(prover, t, 1));
    if (!term_equal(prover, untrack_as(prover, proof->automaton, configuration, next), next))
        reject_guess(prover);
}

/* The base: the last lap has come to C(t). A real configuration is compared as plain values. */
static bool is_base(Proof *proof, int64_t t)
{
    Value guessed = proof_guess(proof, linear_constant(t));
    Value reached =
        untrack_as(&proof->prover, proof->automaton, laps_ago(&proof->laps, 0), guessed);

    if (proof->laps.real)
        return term_expand(&proof->prover, guessed) == reached;
    return term_equal(&proof->prover, guessed, reached);
}

/* The induction holds only up to a last t. What comes after it needs a proof of its own. */
static bool skip_to_end(Proof *proof, const Domain *domain)
{
    Linear end = linear_plus(&proof->prover, domain->last[0], 1);
    uint64_t periods = (uint64_t)(end.constant - domain->first_lap);

    laps_skip(&proof->laps, proof_guess(proof, end), periods, proof->period);
    if (periods > proof->longest_skip / proof->period)
        proof->longest_skip =
            periods > UINT64_MAX / proof->period ? UINT64_MAX : periods * proof->period;
    text_printf(new_obstacle(proof),
                "a comparison on line %u changes its answer after about %" PRIu64 " laps",
                line_of(proof, domain->bounded_at), laps_total(&proof->laps));
    proof->tries = 0;
    proof->multiple = 1;
    proof->untrack_from = 0;
    return ++proof->skips <= MOST_SKIPS;
}

/* These two return whether another guess is of use. */
static bool learn_from(Proof *proof, Failure failure)
{
    note_failure(proof, failure);
    if (failure.kind >= FAILURE_WORK)
        prover_fail(&proof->prover, failure);
    if (failure.kind != FAILURE_PERIOD && proof->untracks) {
        proof->untrack_from = 4 * proof->laps.count;
        return true;
    }
    if (failure.kind != FAILURE_PERIOD)
        return ++proof->tries < MOST_TRIES && take_laps(proof, (size_t)4 * proof->tries);
    if (failure.amount > MAX_GROWTH_LAPS / (int64_t)proof->period)
        return false;
    proof->multiple = proof->period * (size_t)failure.amount;
    return take_laps(proof, 2 * proof->multiple > proof->laps.count
                                ? 2 * proof->multiple - proof->laps.count
                                : 0);
}

static bool test_guess(Proof *proof)
{
    Prover *prover = &proof->prover;
    bool stepped = prover_try(prover, prove_step, proof);
    Failure failure = stepped ? (Failure){.kind = FAILURE_MISMATCH} : prover->failure;
    Domain domain = prover->domain;

    prover_reset(prover);

    /* A guess that failed may fit once the comparisons that it met have settled. */
    if (failure.kind == FAILURE_MISMATCH &&
        !take_laps(proof, (size_t)domain.first_lap * proof->period))
        return false;
    if (!stepped || !is_base(proof, domain.first_lap))
        return learn_from(proof, failure);
    if (domain.bounded[0])
        return skip_to_end(proof, &domain);
    proof->proved = true;
    proof->base = domain.first_lap;
    return false;
}

/* The period under which the most fits is the likeliest, and what is left is to blame. */
static void blame_misfit(Proof *proof)
{
    Misfit furthest = {0}, misfit;
    Value samples[SAMPLES];

    for (size_t period = 1; 2 * period < proof->laps.count && 2 * period <= LAPS_TO_GUESS;
         period++) {
        take_samples(proof, 0, period, samples);
        if (!find_misfit(&proof->driver, samples, &misfit))
            return;
        if (period == 1 || misfit.position > furthest.position ||
            (misfit.position == furthest.position && misfit.variable > furthest.variable))
            furthest = misfit;
    }
    growth_free(&proof->growth);
    name_misfit(new_obstacle(proof), proof->automaton, furthest);
    text_add(&proof->obstacle, " keeps changing, but not by a fixed amount in each lap, which is "
                               "the only growth that the proof can follow");
}

static void search(void *context)
{
    Proof *proof = context;

    for (size_t left = LAPS_TO_GUESS; left > 0; left--) {
        if (!take_laps(proof, 1))
            return;
        if (!make_guess(proof, false) &&
            (proof->laps.count < proof->untrack_from || !make_guess(proof, true)))
            continue;
        if (!test_guess(proof))
            return;
        left = proof->untracks && proof->laps.count < proof->untrack_from ? left : LAPS_TO_GUESS;
    }
    blame_misfit(proof);
}

Proof *proof_new(const Configuration *start, const Step *loop, size_t count, Error *error)
{
    Automaton *automaton = start->automaton;
    Proof *proof = NEW(Proof, 1);
    uint64_t work = LEAST_WORK + (uint64_t)WORK_PER_STEP * count;

    *proof = (Proof){.automaton = automaton, .multiple = 1};
    prover_open(&proof->prover, automaton->heap, automaton->budget, error);
    proof->prover.work_limit = work < MOST_WORK ? work : MOST_WORK;
    driver_open(&proof->driver, &proof->prover, lang_machine(automaton));
    laps_open(&proof->laps, &proof->driver, start, loop, count);
    heap_add_roots(automaton->heap, &proof->roots, mark_proof, proof);
    return proof;
}

void proof_free(Proof *proof)
{
    heap_remove_roots(&proof->roots);
    laps_close(&proof->laps);
    driver_close(&proof->driver);
    prover_close(&proof->prover);
    growth_free(&proof->growth);
    text_free(&proof->obstacle);
    release(proof);
}

bool proof_search(Proof *proof)
{
    if (prover_try(&proof->prover, search, proof))
        return true;
    if (proof->skips == 0)
        note_failure(proof, proof->prover.failure);
    return proof->prover.failure.kind != FAILURE_STOPPED;
}
