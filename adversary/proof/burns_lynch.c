/* Burns and Lynch (1993): a deadlock-free lock for n processes needs n registers.
 *
 * The adversary's run is the twin, in which all are in the remainder. The hidden steps by which the
 * first k processes come to cover k registers are kept beside it, each with the place where they
 * belong. Putting them in gives the real run, which has the same memory. */
#include "adversary/proof/alone.h"
#include "adversary/proof/scene.h"
#include "adversary/proof/theorems.h"
#include "support/allocate.h"

#include <assert.h>
#include <string.h>

/* Steps of one process from the remainder, of which no other process can ever learn. */
typedef struct {
    Schedule steps;
    size_t place;         /* in the twin */
    Configuration *after; /* only that process's part of it matters */
} HiddenSteps;

typedef struct {
    bool *uncovered; /* by register: the complement of W */
    HiddenSteps hidden;
} CoverRound;

typedef struct {
    CoverRound *rounds;
    size_t count, capacity;
} CoverRounds;

typedef struct {
    Adversary *adversary;
    uint32_t *processes, count; /* those that may use the lock: the paper's p1 to pn */
    HiddenSteps *hidden;        /* of each of them; cover(k) sets the first k */
    uint32_t narrated;          /* the greatest k that has a scene */
} LockProof;

static void hidden_steps_free(HiddenSteps *hidden)
{
    schedule_free(&hidden->steps);
    configuration_free(hidden->after);
    *hidden = (HiddenSteps){0};
}

static uint32_t covered_after(const LockProof *proof, uint32_t i)
{
    return configuration_covered(proof->hidden[i].after, proof->processes[i]);
}

static void insert_steps(Schedule *schedule, size_t place, const Schedule *steps)
{
    size_t later = schedule->count - place;

    schedule_append(schedule, steps->steps, steps->count);
    memmove(schedule->steps + place + steps->count, schedule->steps + place, later * sizeof(Step));
    memcpy(schedule->steps + place, steps->steps, steps->count * sizeof(Step));
}

/* Turns the twin into the real run. Nobody else can tell, so nothing needs a replay. Returns the
 * place of the last process's steps. */
static size_t put_hidden_steps_in(const LockProof *proof, uint32_t k)
{
    Run *run = &proof->adversary->run;
    size_t place = 0;

    for (uint32_t i = 0; i < k; i++) {
        const HiddenSteps *hidden = &proof->hidden[i];

        place = hidden->place;
        for (uint32_t j = 0; j < i; j++)
            place += proof->hidden[j].place <= hidden->place ? proof->hidden[j].steps.count : 0;
        insert_steps(&run->steps, place, &hidden->steps);
        run->now->processes[proof->processes[i]] = hidden->after->processes[proof->processes[i]];
    }
    return place;
}

static void show_covers(const LockProof *proof, uint32_t k, Scene *scene, size_t since)
{
    uint32_t *covered = no_covers(proof->adversary);

    for (uint32_t i = 0; i < k; i++)
        covered[proof->processes[i]] = covered_after(proof, i);
    scene_show_covers(proof->adversary, scene, covered, since);
    release(covered);
}

static void show_cover_and_twin(const LockProof *proof, uint32_t k, Scene *scene)
{
    Run *run = &proof->adversary->run;
    Configuration *twin = configuration_copy(run->now);

    scene->has_twin = true;
    scene->twin = schedule_copy(&run->steps);
    show_covers(proof, k, scene, put_hidden_steps_in(proof, k));
    run->steps.count = 0;
    schedule_append(&run->steps, scene->twin.steps, scene->twin.count);
    configuration_assign(run->now, twin);
    configuration_free(twin);
}

static void narrate_cover(LockProof *proof, uint32_t k)
{
    Adversary *adversary = proof->adversary;
    uint32_t process = proof->processes[k - 1];
    bool erased = proof->hidden[k - 1].place < adversary->run.steps.count;
    Scene *scene =
        scene_add(adversary, SCENE_COVER, process,
                  "p%u covers %s, and %s: %u covered, and all seem to be in the remainder.",
                  process + 1, register_name(adversary, covered_after(proof, k - 1)),
                  erased ? "a block write erased what it wrote" : "has only read", k);

    if (adversary->story->detailed)
        show_cover_and_twin(proof, k, scene);
    else
        show_covers(proof, k, scene, 0);
    proof->narrated = k;
    budget_status(adversary->automaton->budget, "%u registers are covered", k);
}

static bool in_remainder(const Adversary *adversary, uint32_t process)
{
    return !problem_must_step(&adversary->automaton->interface,
                              configuration_pending(adversary->run.now, process));
}

static void narrate_failure_in_turn(Adversary *adversary, uint32_t process)
{
    uint32_t runners = loop_activity(&adversary->report->witness.loop).runners;

    if (runners == 1)
        scene_add(adversary, SCENE_END, process,
                  "all others are in the remainder, so p%u must get on, but it goes in circles.",
                  process + 1);
    else
        scene_add(adversary, SCENE_END, process,
                  "after a block write its processes take steps in turn, and %s.",
                  runners > 0 ? "one must get on, but they go in circles"
                              : "two of them enter the critical section");
}

typedef enum { UNTIL_ONE_ENTERS, UNTIL_ALL_ARE_IN_REMAINDER } Until;

/* The processes take a step each, which for those that cover is the block write. Those that are
 * outside the remainder then go on in turn. That is fair, so a loop is a deadlock. */
static Outcome run_in_turn(Adversary *adversary, const uint32_t *processes, uint32_t count,
                           Until until)
{
    Watch watch = {0};
    Outcome outcome = PROCEED;

    for (bool first = true, stepped = true; stepped && outcome == PROCEED; first = false) {
        stepped = false;
        for (uint32_t i = 0; i < count && outcome == PROCEED; i++) {
            if (!first && in_remainder(adversary, processes[i]))
                continue;
            watch.victim = processes[i];
            if (!stepped && (outcome = watch_look(adversary, &watch)) != PROCEED)
                break;
            stepped = true;
            outcome = take_judged_step(adversary,
                                       configuration_next_step(adversary->run.now, processes[i]));
            if (outcome != PROCEED || !run_last_step(&adversary->run).ends)
                continue;
            if (until == UNTIL_ONE_ENTERS)
                return watch_finish(adversary, &watch, PROCEED);
            watch_restart(&watch);
        }
    }
    if (outcome == REFUTED)
        narrate_failure_in_turn(adversary, watch.victim);
    return watch_finish(adversary, &watch, outcome);
}

static Outcome take_steps(Adversary *adversary, const Schedule *steps)
{
    for (size_t i = 0; i < steps->count; i++)
        TRY(take_judged_step(adversary, steps->steps[i]));
    return PROCEED;
}

/* The steps by which another process enters, where process k has taken none. They are taken back.
 */
static Outcome find_another_entry(LockProof *proof, uint32_t k, Schedule *entry)
{
    Adversary *adversary = proof->adversary;
    Checkpoint before = {0};

    run_save(&adversary->run, &before);
    Outcome outcome = k > 0 ? run_in_turn(adversary, proof->processes, k, UNTIL_ONE_ENTERS)
                            : run_in_turn(adversary, proof->processes + 1, 1, UNTIL_ONE_ENTERS);
    Schedule steps = run_since(&adversary->run, before.length);
    *entry = schedule_copy(&steps);
    run_rewind(&adversary->run, &before);
    checkpoint_free(&before);
    return outcome;
}

/* Process k has entered the critical section by these steps, which update only covered registers.
 * The block write erases them, so the others do what they would have done without them. */
static Outcome let_another_enter(LockProof *proof, uint32_t k, const Schedule *steps,
                                 Schedule *entry)
{
    Adversary *adversary = proof->adversary;
    uint32_t process = proof->processes[k];

    put_hidden_steps_in(proof, k);
    size_t since = adversary->run.steps.count;
    TRY(find_another_entry(proof, k, entry));
    TRY(take_steps(adversary, steps));
    show_covers(proof, k,
                scene_add(adversary, SCENE_ERASE, process,
                          "p%u must write to an uncovered register, but enters the critical "
                          "section without.",
                          process + 1),
                since);

    Outcome outcome = take_steps(adversary, entry);
    if (outcome == PROCEED)
        return STOP(adversary, ERROR_INTERNAL, "the block write left a trace of p%u", process + 1);
    if (outcome == REFUTED)
        scene_add(adversary, SCENE_END, run_last_step(&adversary->run).process,
                  "%s, and p%u enters too.",
                  k > 0 ? "the block write erases all that it wrote" : "it has left no trace",
                  run_last_step(&adversary->run).process + 1U);
    return outcome;
}

/* In the twin, process k runs alone until it covers a register outside W. That is taken back. */
static Outcome run_out_of_covered(LockProof *proof, uint32_t k, CoverRound *round)
{
    Adversary *adversary = proof->adversary;
    uint32_t process = proof->processes[k];
    Checkpoint twin = {0};

    run_save(&adversary->run, &twin);
    Outcome outcome = call_alone(adversary, configuration_next_step(adversary->run.now, process),
                                 round->uncovered);
    Schedule steps = run_since(&adversary->run, twin.length), entry = {0};
    bool entered = outcome == PROCEED && run_is_idle(&adversary->run, process);

    round->hidden =
        (HiddenSteps){schedule_copy(&steps), twin.length, configuration_copy(adversary->run.now)};
    run_rewind(&adversary->run, &twin);
    checkpoint_free(&twin);
    if (entered)
        outcome = let_another_enter(proof, k, &round->hidden.steps, &entry);
    schedule_free(&entry);
    return outcome;
}

/* The round's hidden steps belong just before this block write, which erases them. */
static Outcome return_to_remainder(LockProof *proof, uint32_t k, CoverRound *round)
{
    put_hidden_steps_in(proof, k);
    round->hidden.place = proof->adversary->run.steps.count;
    return run_in_turn(proof->adversary, proof->processes, k, UNTIL_ALL_ARE_IN_REMAINDER);
}

static CoverRound *add_round(const LockProof *proof, uint32_t k, CoverRounds *rounds)
{
    uint32_t registers = proof->adversary->automaton->registers;
    bool *uncovered = NEW(bool, registers);

    for (uint32_t i = 0; i < registers; i++)
        uncovered[i] = true;
    for (uint32_t i = 0; i < k; i++) {
        assert(uncovered[covered_after(proof, i)]); /* No two cover the same register. */
        uncovered[covered_after(proof, i)] = false;
    }
    RESERVE(rounds->rounds, rounds->capacity, rounds->count + 1);
    rounds->rounds[rounds->count] = (CoverRound){.uncovered = uncovered};
    return &rounds->rounds[rounds->count++];
}

/* The first round with the same W as the latest, which may be that one itself. */
static CoverRound *first_like_latest(const CoverRounds *rounds, uint32_t registers)
{
    CoverRound *round = rounds->rounds;

    while (memcmp(round->uncovered, rounds->rounds[rounds->count - 1].uncovered, registers) != 0)
        round++;
    return round;
}

static bool has_update(const Schedule *steps)
{
    for (size_t i = 0; i < steps->count; i++)
        if (steps->steps[i].kind == STEP_UPDATE)
            return true;
    return false;
}

static Outcome keep_hidden_steps(LockProof *proof, uint32_t k, CoverRound *round)
{
    hidden_steps_free(&proof->hidden[k]);
    proof->hidden[k] = round->hidden;
    round->hidden = (HiddenSteps){0};
    return PROCEED;
}

static Outcome cover(LockProof *proof, uint32_t k);

/* From cover(k) to cover(k + 1). There are only so many sets W, so one comes back. */
static Outcome cover_one_more(LockProof *proof, uint32_t k, CoverRounds *rounds)
{
    for (;;) {
        TRY(cover(proof, k));
        CoverRound *round = add_round(proof, k, rounds);
        CoverRound *earlier = first_like_latest(rounds, proof->adversary->automaton->registers);

        if (earlier != round)
            return keep_hidden_steps(proof, k, earlier);
        TRY(run_out_of_covered(proof, k, round));
        if (!has_update(&round->hidden.steps))
            return keep_hidden_steps(proof, k, round);
        TRY(return_to_remainder(proof, k, round));
    }
}

/* Starts where all are in the remainder. Ends with hidden steps after which the first k processes
 * cover k different registers. */
static Outcome cover(LockProof *proof, uint32_t k)
{
    CoverRounds rounds = {0};
    Outcome outcome = k == 0 ? PROCEED : cover_one_more(proof, k - 1, &rounds);

    for (size_t i = 0; i < rounds.count; i++) {
        release(rounds.rounds[i].uncovered);
        hidden_steps_free(&rounds.rounds[i].hidden);
    }
    release(rounds.rounds);
    if (outcome == PROCEED && k > proof->narrated)
        narrate_cover(proof, k);
    return outcome;
}

static Outcome cover_with_all(LockProof *proof)
{
    Adversary *adversary = proof->adversary;

    if (proof->count < 2)
        return OUT_OF_REACH(adversary, "the proof of Burns and Lynch does not apply: it needs two "
                                       "processes that may use the lock");
    scenes_begin(adversary, "Burns and Lynch", "a lock for %u processes needs %u registers",
                 proof->count, proof->count);
    TRY(cover(proof, proof->count));
    assert(adversary->automaton->registers >= proof->count);
    return scene_withstood(adversary,
                           "each process covers a different register, as a right lock allows");
}

Outcome refute_lock(Adversary *adversary)
{
    const Interface *interface = &adversary->automaton->interface;
    uint32_t processes = adversary->automaton->processes;
    LockProof proof = {.adversary = adversary,
                       .processes = NEW(uint32_t, processes),
                       .hidden = NEW(HiddenSteps, processes)};

    for (uint32_t process = 0; process < processes; process++)
        if (interface_callable(interface, process) == interface_all(interface))
            proof.processes[proof.count++] = process;
    Outcome outcome = cover_with_all(&proof);
    for (uint32_t i = 0; i < proof.count; i++)
        hidden_steps_free(&proof.hidden[i]);
    release(proof.hidden);
    release(proof.processes);
    return outcome;
}
