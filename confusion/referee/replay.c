#include "confusion/referee/replay.h"

bool referee_step(Configuration *configuration, Step *step, const char *place, size_t index,
                  Judgement *judgement, Error *error)
{
    const Automaton *automaton = configuration->automaton;

    if (step->process >= automaton->processes)
        error_set(error, ERROR_REJECTED, "there is no p%u", step->process + 1U);
    else if (configuration_step(configuration, step, judgement, error))
        return true;
    if (error->kind == ERROR_REJECTED)
        error_set(error, ERROR_REJECTED, "%s[%zu]: %s", place, index, error->message);
    else
        error_append(error, "\nThe replay had reached %s[%zu].", place, index);
    return false;
}

bool referee_witness_step(Configuration *configuration, Step *step, const char *place, size_t index,
                          Judgements *judgements, Error *error)
{
    notes_before_step(judgements->notes, configuration, *step);
    if (!referee_step(configuration, step, place, index, &judgements->last, error))
        return false;
    notes_after_step(judgements->notes, configuration, *step);
    if (judgements->calls)
        calls_note(judgements->calls, configuration, *step);
    judgements->any_wrong |= judgements->last.fault != NO_FAULT;
    return true;
}

bool referee_replay(Configuration *configuration, Step *steps, size_t count, const char *place,
                    Judgements *judgements, Error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (i % 256 == 0)
            budget_status(configuration->automaton->budget, "replaying %s: step %zu of %zu", place,
                          i + 1, count);
        if (!referee_witness_step(configuration, &steps[i], place, i, judgements, error))
            return false;
    }
    return true;
}
