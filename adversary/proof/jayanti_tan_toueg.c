/* Jayanti, Tan and Toueg (1996): an obstruction-free counter or max register for n processes needs
 * n - 1 registers, and so does any object that can be perturbed as they can.
 *
 * The last process is the reader. Each of the others in turn must write outside the registers that
 * are covered so far, or the block write would hide all its operations from the reader. */
#include "adversary/proof/alone.h"
#include "adversary/proof/scene.h"
#include "adversary/proof/theorems.h"
#include "support/allocate.h"

#include <assert.h>

/* The reader tries each of its operations with so many choices of arguments. */
enum { MOST_ARGUMENTS_OBSERVED = 16 };

typedef struct {
    Adversary *adversary;
    uint32_t reader;
    uint32_t *covered; /* by process: its register, or NO_REGISTER */
    bool *uncovered;   /* by register */
    uint32_t count;    /* of the covered registers */
    uint32_t calls;    /* in the run so far; each has larger arguments than the one before */

    Checkpoint stage;    /* where those registers came to be covered */
    Checkpoint observed; /* where the latest observation began */
    Checkpoint erased;   /* after its block write */
    bool beyond_values;  /* some call has had an argument that `check` would not give */
} Perturbation;

static bool may_call(const Perturbation *proof, uint32_t process, uint32_t operation)
{
    return interface_callable(&proof->adversary->automaton->interface, process) >> operation & 1;
}

/* Values that the file or the user has fixed are taken in turn. */
static Step next_call(Perturbation *proof, uint32_t process, uint32_t operation)
{
    const Interface *interface = &proof->adversary->automaton->interface;
    const Signature *signature = &interface->operations[operation];
    uint32_t call = proof->calls++, fields[MAX_ARGUMENTS] = {0};

    if (interface->values_fixed)
        return step_call(
            process, operation,
            call_operand(interface, operation, call % call_count(interface, operation)));
    for (uint32_t i = 0; i < signature_fields(signature); i++) {
        fields[i] = 1 + (call + i) % call_greatest_field(signature);
        proof->beyond_values |= fields[i] > interface->value_count;
    }
    return step_call(process, operation, call_pack(signature, fields));
}

static Outcome block_write(const Perturbation *proof)
{
    Adversary *adversary = proof->adversary;

    for (uint32_t process = 0; process < adversary->automaton->processes; process++) {
        if (proof->covered[process] == NO_REGISTER)
            continue;
        assert(covered_by(adversary, process) == proof->covered[process]);
        TRY(take_judged_step(adversary, configuration_next_step(adversary->run.now, process)));
    }
    return PROCEED;
}

static Outcome read_in_every_way(Perturbation *proof)
{
    Adversary *adversary = proof->adversary;
    const Interface *interface = &adversary->automaton->interface;

    run_save(&adversary->run, &proof->erased);
    for (uint32_t operation = 0; operation < interface->operation_count; operation++) {
        uint32_t ways =
            may_call(proof, proof->reader, operation) ? call_count(interface, operation) : 0;

        for (uint32_t way = 0; way < ways && way < MOST_ARGUMENTS_OBSERVED; way++) {
            Step call =
                step_call(proof->reader, operation, call_operand(interface, operation, way));

            TRY(call_alone(adversary, call, NULL));
            run_rewind(&adversary->run, &proof->erased);
        }
    }
    return PROCEED;
}

/* Tries the block write, and then each operation of the reader, alone. That is taken back. */
static Outcome observe(Perturbation *proof)
{
    run_save(&proof->adversary->run, &proof->observed);
    TRY(block_write(proof));
    TRY(read_in_every_way(proof));
    run_rewind(&proof->adversary->run, &proof->observed);
    return PROCEED;
}

/* The observation after these calls was not linearizable. */
static void narrate_erasure(Perturbation *proof, uint32_t process, uint32_t operation,
                            uint32_t calls)
{
    Adversary *adversary = proof->adversary;
    Step last = run_last_step(&adversary->run);

    run_rewind(&adversary->run, &proof->observed);
    Scene *scene = scene_add(
        adversary, SCENE_ERASE, process,
        "p%u must write to an uncovered register, but ends %u call%s of %s without.", process + 1,
        calls, calls == 1 ? "" : "s", adversary->automaton->interface.operations[operation].name);
    scene_show_covers(adversary, scene, proof->covered, proof->stage.length);
    scene_add(adversary, SCENE_END, last.process,
              "%s, and no order of the operations explains what p%u then returns.",
              proof->count > 0 ? "the block write erases all that it wrote"
                               : "it has left no trace",
              last.process + 1U);
}

static void keep_cover(Perturbation *proof, uint32_t process, uint32_t operation, uint32_t calls)
{
    Adversary *adversary = proof->adversary;
    uint32_t covered = covered_by(adversary, process);

    assert(proof->uncovered[covered]);
    proof->covered[process] = covered;
    proof->uncovered[covered] = false;
    proof->count++;
    Scene *scene =
        scene_add(adversary, SCENE_COVER, process, "p%u covers %s in call %u of %s: %u covered.",
                  process + 1, register_name(adversary, covered), calls,
                  adversary->automaton->interface.operations[operation].name, proof->count);
    scene_show_covers(adversary, scene, proof->covered, proof->stage.length);
    budget_status(adversary->automaton->budget, "%u registers are covered", proof->count);
}

/* The process calls the operation until it covers a new register. Those who cover may explain fewer
 * than n calls that the reader misses, so n + 1 are enough. */
static Outcome perturb_with(Perturbation *proof, uint32_t process, uint32_t operation)
{
    Adversary *adversary = proof->adversary;

    for (uint32_t calls = 1; calls <= adversary->automaton->processes + 1; calls++) {
        TRY(call_alone(adversary, next_call(proof, process, operation), proof->uncovered));
        if (!run_is_idle(&adversary->run, process)) {
            keep_cover(proof, process, operation, calls);
            return PROCEED;
        }
        Outcome outcome = observe(proof);
        if (outcome == REFUTED && !scenes_have_ended(adversary))
            narrate_erasure(proof, process, operation, calls);
        TRY(outcome);
    }
    return PROCEED;
}

static Outcome cover_one_more(Perturbation *proof, uint32_t process)
{
    Adversary *adversary = proof->adversary;
    uint32_t calls = proof->calls;

    run_save(&adversary->run, &proof->stage);
    for (uint32_t operation = 0; operation < adversary->automaton->interface.operation_count;
         operation++) {
        if (may_call(proof, process, operation))
            TRY(perturb_with(proof, process, operation));
        if (proof->covered[process] != NO_REGISTER)
            return PROCEED;
        run_rewind(&adversary->run, &proof->stage);
        proof->calls = calls;
    }
    return scene_withstood(adversary,
                           "p%u need not write to an uncovered register, so the %s cannot be "
                           "perturbed this way",
                           process + 1, adversary->automaton->interface.title);
}

static Outcome cover_with_all(Perturbation *proof)
{
    Adversary *adversary = proof->adversary;
    const Interface *interface = &adversary->automaton->interface;

    TRY(observe(proof));
    for (uint32_t process = 0; process < interface->processes; process++) {
        if (process == proof->reader || !interface_callable(interface, process))
            continue;
        TRY(cover_one_more(proof, process));
        TRY(observe(proof));
    }
    return scene_withstood(
        adversary, "all but the reader p%u cover different registers, and it sees nothing wrong",
        proof->reader + 1);
}

/* The last process that may call an operation with a result, or NOBODY. */
static uint32_t pick_reader(const Perturbation *proof)
{
    const Interface *interface = &proof->adversary->automaton->interface;

    for (uint32_t process = interface->processes; process-- > 0;)
        for (uint32_t operation = 0; operation < interface->operation_count; operation++)
            if (interface->operations[operation].has_result && may_call(proof, process, operation))
                return process;
    return NOBODY;
}

static Outcome perturb(Perturbation *proof)
{
    Adversary *adversary = proof->adversary;
    const Interface *interface = &adversary->automaton->interface;

    proof->reader = pick_reader(proof);
    if (proof->reader == NOBODY)
        return OUT_OF_REACH(adversary, "the proof of Jayanti, Tan and Toueg does not apply: it "
                                       "needs an operation that returns something");
    scenes_begin(adversary, "Jayanti, Tan and Toueg",
                 "an object for %u processes that can be perturbed needs %u register%s",
                 interface->processes, interface->processes - 1,
                 interface->processes == 2 ? "" : "s");

    configuration_stop_judging(adversary->run.now);
    Outcome outcome = cover_with_all(proof);
    if (outcome == REFUTED && !scenes_have_ended(adversary))
        scene_add(adversary, SCENE_END, run_last_step(&adversary->run).process,
                  "no order of the operations explains what p%u returns on the way.",
                  run_last_step(&adversary->run).process + 1U);

    /* A candidate may be written for small arguments. Its failure on others refutes nothing. */
    if (outcome == STOPPED && adversary->error->kind == ERROR_CANDIDATE && proof->beyond_values)
        return scene_withstood(adversary,
                               "the candidate fails once arguments go beyond %u, and "
                               "lists no `values`",
                               interface->value_count);
    return outcome;
}

Outcome refute_object(Adversary *adversary)
{
    uint32_t registers = adversary->automaton->registers;
    Perturbation proof = {
        .adversary = adversary, .covered = no_covers(adversary), .uncovered = NEW(bool, registers)};

    for (uint32_t i = 0; i < registers; i++)
        proof.uncovered[i] = true;
    Outcome outcome = perturb(&proof);
    checkpoint_free(&proof.stage);
    checkpoint_free(&proof.observed);
    checkpoint_free(&proof.erased);
    release(proof.uncovered);
    release(proof.covered);
    return outcome;
}
