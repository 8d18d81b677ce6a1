#include "adversary/proof/proof.h"

#include "adversary/proof/theorems.h"
#include "adversary/verdict.h"
#include "support/allocate.h"

#include <assert.h>
#include <string.h>

typedef struct {
    ProblemKind problem;
    const char *title; /* of the Interface, or NULL for any */
    Outcome (*refute)(Adversary *adversary);
    void (*add_what_follows)(Error *error, const Automaton *automaton, Progress progress);
} Theorem;

static void add_for_memory(Error *error, const Automaton *automaton, Progress progress)
{
    if (implies_2_obstruction_freedom(progress))
        error_append(error,
                     "\nThe theorem refutes it all the same, if it only compares ids: on %u "
                     "register%s, no such algorithm for %u processes is both safe and "
                     "2-obstruction-free.",
                     automaton->registers, automaton->registers == 1 ? "" : "s",
                     automaton->processes);
}

static void add_for_lock(Error *error, const Automaton *automaton, Progress progress)
{
    if (progress.runners > 0 && automaton->registers < automaton->processes &&
        !interface_restricts_callers(&automaton->interface))
        error_append(error,
                     "\nThe theorem refutes it all the same: on fewer than %u registers, no lock "
                     "for %u processes is both safe and deadlock-free.",
                     automaton->processes, automaton->processes);
}

static void add_for_consensus(Error *error, const Automaton *automaton, Progress progress)
{
    (void)automaton;
    if (progress.runners >= 2)
        error_append(error, "\nThe theorem refutes it all the same: with registers, two processes "
                            "cannot be sure to reach consensus.");
}

static const Theorem theorems[] = {
    {PROBLEM_MEMORY, NULL, refute_memory, add_for_memory},
    {PROBLEM_STABLE_SET, NULL, refute_memory, add_for_memory},
    {PROBLEM_LOCK, NULL, refute_lock, add_for_lock},
    {PROBLEM_TASK, "consensus", refute_consensus, add_for_consensus},
    {PROBLEM_OBJECT, NULL, refute_object, NULL},
};

static const Theorem *theorem_for(const Interface *interface)
{
    for (const Theorem *theorem = theorems; theorem < theorems + COUNT_OF(theorems); theorem++)
        if (theorem->problem == interface->problem &&
            (!theorem->title || strcmp(theorem->title, interface->title) == 0))
            return theorem;
    return NULL;
}

static Outcome refute(Adversary *adversary)
{
    const Interface *interface = &adversary->automaton->interface;
    const Theorem *theorem = theorem_for(interface);

    if (!theorem)
        return OUT_OF_REACH(adversary, "none of the lower-bound proofs is about this %s",
                            interface->title);
    TRY(adversary_start(adversary));
    return theorem->refute(adversary);
}

static bool is_out_of_steps(const Budget *budget)
{
    return (budget->max_steps && budget->steps > budget->max_steps) ||
           (budget->max_work && budget->work > budget->max_work);
}

ProofEnd prove(Automaton *automaton, uint64_t allowance, Report *report, Story *story, Error *error)
{
    Adversary adversary = {.automaton = automaton,
                           .report = report,
                           .story = story,
                           .error = error,
                           .allowance = allowance};
    Outcome outcome = refute(&adversary);

    adversary_free(&adversary);
    assert(outcome != PROCEED); /* The last move of a proof has nowhere to arrive. */
    if (outcome == REFUTED)
        return PROOF_REFUTED;
    if (outcome == DOES_NOT_APPLY)
        return PROOF_DOES_NOT_APPLY;
    bool out_of_steps = adversary.beyond_allowance || is_out_of_steps(automaton->budget);
    return error->kind == ERROR_BUDGET && out_of_steps ? PROOF_OUT_OF_STEPS : PROOF_STOPPED;
}

bool proof_builds_confusions(const Automaton *automaton)
{
    const Theorem *theorem = theorem_for(&automaton->interface);

    return theorem && theorem->refute == refute_memory;
}

/* Below n registers plain covering is enough, and that works for any ids. */
bool proof_excludes_ids(const Automaton *automaton)
{
    return proof_builds_confusions(automaton) && automaton->numbered_ids &&
           automaton->registers >= automaton->processes;
}

void proof_add_what_follows(Error *error, const Automaton *automaton, Progress progress)
{
    const Theorem *theorem = theorem_for(&automaton->interface);

    if (error->kind == ERROR_BUDGET && theorem && theorem->add_what_follows)
        theorem->add_what_follows(error, automaton, progress);
}
