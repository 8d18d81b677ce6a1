#include "adversary/judge.h"

#include "confusion/referee/linearize.h"

bool judge_whole_run(const Run *run, Judgement *judgement, Error *error)
{
    Automaton *automaton = run->now->automaton;
    Step last = run_last_step(run);
    Linearization outcome;

    if (!last.ends || judgement->fault != NO_FAULT || run->now->linearizations != VALUE_NONE ||
        !problem_of(&automaton->interface)->start)
        return true;
    if (!automaton->interface.operations[step_operation(last_invocation(&run->steps))].has_result)
        return true;
    if (!linearize_steps(automaton, &run->steps, &outcome, error))
        return false;
    if (!outcome.linearizable)
        *judgement = (Judgement){.fault = VERDICT_NOT_ATOMIC, .victim = last.process};
    return true;
}

Step last_invocation(const Schedule *steps)
{
    size_t at = steps->count - 1;

    while (steps->steps[at].process != steps->steps[steps->count - 1].process ||
           !step_is_invocation(steps->steps[at]))
        at--;
    return steps->steps[at];
}
