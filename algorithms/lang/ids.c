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
    Program *program = &candidate->program;

    find_symmetry(program, NULL);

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

static Kinds kinds_of_arguments(const Interpreter *asker)
{
    const Operations *operations = interpreter_operations(asker);
    bool lists = symbol_named(&asker->translation->syntax, "values")->global != NULL;

    for (uint32_t i = 0; i < operations->count; i++)
        lists |= operations->each[i].arity > 1;
    return KIND_PLAIN | (lists ? KIND_LISTS : 0);
}

/* Whether an id may meet an integer in the judge, or where its result is looked at. */
static bool judge_needs_numbers(Interpreter *judge, Boundary candidate)
{
    bool task = interpreter_operations(judge)->problem == PROBLEM_TASK;

    judge->boundary =
        (Boundary){.arguments = candidate.arguments, .by_id = task, .outputs = candidate.results};
    find_symmetry(&judge->program, &judge->boundary);

    Kinds compared = judge->boundary.results | (task ? KIND_PLAIN : candidate.results);
    return judge->program.ids_as_numbers != IDS_NEVER || judge->program.numbered_ids ||
           ((compared & KIND_ID) && (compared & KIND_PLAIN));
}

/* In a lock, a task or an object, the ids are 0 to n - 1. They stay opaque only where that provably
 * changes nothing, because then the processes may be interchangeable. A grade may depend on whether
 * the candidate needs numbers, which takes a trial run. */
static bool start_other_problem(Interpreter *candidate, const Interpreter *asker, Error *error)
{
    Automaton *automaton = candidate->automaton;
    Program *program = &candidate->program;

    candidate->boundary = (Boundary){.arguments = kinds_of_arguments(asker)};
    find_symmetry(program, &candidate->boundary);

    bool numbered = program->ids_as_numbers != IDS_NEVER;
    if (candidate->judge && judge_needs_numbers(candidate->judge, candidate->boundary))
        numbered = true;
    automaton->numbered_ids |= program->ids_as_numbers == IDS_SURELY;
    if (asker == candidate || automaton->numbered_ids) {
        candidate->looks_inside_ids = automaton->numbered_ids;
        automaton->numbered_ids |= numbered;
        return start(candidate, error);
    }
    if (!start_by_trial(candidate, error))
        return false;
    candidate->looks_inside_ids = automaton->numbered_ids;
    return !numbered || number_ids(candidate, error);
}

static bool has_callers(const Interpreter *interpreter)
{
    const Operations *operations = interpreter_operations(interpreter);

    for (uint32_t i = 0; i < operations->count; i++)
        if (operations->each[i].callers)
            return true;
    return false;
}

bool start_with_ids(Interpreter *candidate, const Interpreter *asker, Error *error)
{
    Automaton *automaton = candidate->automaton;
    const Program *program = &candidate->program;
    const Program *judge = candidate->judge ? &candidate->judge->program : program;
    bool memory = is_memory_or_stable_set(automaton->interface.problem);

    automaton->numbered_ids = program->numbered_ids || has_callers(asker);
    if (memory ? !start_memory(candidate, error) : !start_other_problem(candidate, asker, error))
        return false;
    candidate->looks_inside_ids |= program->uses_id_values || (memory && automaton->numbered_ids);
    automaton->uses_id_values =
        program->uses_id_values || judge->uses_id_values || automaton->numbered_ids;
    automaton->symmetric = program->symmetric && judge->symmetric && !automaton->numbered_ids &&
                           !candidate->translation->setup.plain;
    return true;
}
