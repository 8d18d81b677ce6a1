#include "algorithms/lang/ids.h"

#include "algorithms/lang/probe.h"
#include "algorithms/lang/publish.h"
#include "algorithms/lang/symmetry/symmetry.h"

static bool start(Interpreter *candidate, Error *error)
{
    return interpreter_run_top_level(candidate, error) &&
           interpreter_try(candidate, publish_settings, error);
}

static bool number_ids(Interpreter *candidate, Error *error)
{
    candidate->automaton->numbered_ids = true;
    return interpreter_run_top_level(candidate, error);
}

/* Opaque ids would be an error: in the top level, or in a trial run. */
static bool start_by_trial(Interpreter *candidate, Error *error)
{
    bool started = interpreter_run_top_level(candidate, error) ||
                   (candidate->machine.id_as_number && number_ids(candidate, error));

    if (!started || !interpreter_try(candidate, publish_settings, error))
        return false;
    if (!candidate->automaton->numbered_ids && candidate->program.ids_as_numbers != IDS_NEVER &&
        probe_finds_id_as_number(&candidate->machine))
        return number_ids(candidate, error);
    return true;
}

/* The theorem is about opaque ids, so they are numbers only where they must be. Formats 1 and 2
 * went by the text only in a file that format 1 refuses. */
static bool start_memory(Interpreter *candidate, Error *error)
{
    Automaton *automaton = candidate->automaton;
    const Program *program = &candidate->program;
    bool surely = program->ids_as_numbers == IDS_SURELY;

    if (automaton->numbered_ids || program->uses_id_values || program->stable_set)
        return start(candidate, error);
    if (surely && program->extended) {
        automaton->numbered_ids = true;
        return start(candidate, error);
    }
    if (!start_by_trial(candidate, error))
        return false;
    if (!surely || automaton->numbered_ids || candidate->source.reading.ids_by_dialect)
        return true;
    source_needs_format_3(&candidate->source);
    return number_ids(candidate, error);
}

bool start_with_ids(Interpreter *candidate, const Interpreter *asker, Error *error)
{
    Automaton *automaton = candidate->automaton;
    Program *program = &candidate->program;
    bool memory = is_memory_or_stable_set(automaton->interface.problem);
    bool extended = program->extended;

    program->extended = true;
    find_symmetry(program);
    program->extended = extended;
    automaton->numbered_ids = program->numbered_ids || asker->program.numbered_ids || !memory;
    if (!(memory ? start_memory(candidate, error) : start(candidate, error)))
        return false;
    automaton->uses_id_values = program->uses_id_values || automaton->numbered_ids;
    automaton->symmetric =
        program->symmetric && !automaton->numbered_ids && !candidate->translation->setup.plain;
    return true;
}
