#include "adversary/effort.h"

enum { EFFORT_PER_STEP = 40 };

uint64_t search_effort(const Automaton *automaton)
{
    const Budget *budget = automaton->budget;

    return budget->work +
           budget->steps * (EFFORT_PER_STEP + automaton->registers + automaton->processes);
}

SavedCounts counts_suspend(const Automaton *automaton)
{
    Budget *budget = automaton->budget;
    SavedCounts saved = {budget->steps, budget->work, budget->max_steps, budget->max_work,
                         search_effort(automaton)};

    budget->max_steps = budget->max_work = 0;
    return saved;
}

uint64_t counts_restore(const Automaton *automaton, SavedCounts saved)
{
    Budget *budget = automaton->budget;
    uint64_t spent = search_effort(automaton) - saved.effort;

    budget->steps = saved.steps;
    budget->work = saved.work;
    budget->max_steps = saved.max_steps;
    budget->max_work = saved.max_work;
    budget->next_poll = 0;
    return spent;
}
