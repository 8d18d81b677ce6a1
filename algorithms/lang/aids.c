/* Loads a candidate for a search: with shortcuts, and with warnings. */
#include "algorithms/lang/compile/passes.h"
#include "algorithms/lang/lang.h"
#include "algorithms/lang/loading.h"
#include "algorithms/lang/run/watch.h"
#include "algorithms/lang/symmetry/symmetry.h"
#include "algorithms/lang/warn/warn.h"
#include "algorithms/warnings.h"

static void warn_of_ignored(Interpreter *candidate, const Operations *operations)
{
    Source *source = &candidate->source;
    const Node *ignored = operations->ignored;
    Text message = {0};

    text_printf(
        &message,
        "`%s` is not checked: with `%s` and `%s`, this file is a %s, and they do not call it",
        ignored->symbol->name, operations->each[0].name, operations->each[1].name,
        operations->title);
    warnings_add(candidate->automaton,
                 &(Warning){source_line(source, ignored->at), source_column(source, ignored->at),
                            message.data,
                            "to check it, give those two other names; otherwise remove it"});
    text_free(&message);
}

static void read_for_warnings(Interpreter *candidate)
{
    Syntax *syntax = &candidate->translation->syntax;
    Source *source = &candidate->source;

    /* The resolver has changed its tree, and the top level may have collected its constants. */
    syntax_free(syntax);
    *syntax = (Syntax){0};

    const Node *file = parse_file(syntax, source, candidate->automaton->heap);
    Operations operations = operations_of(file);
    find_warnings(candidate->automaton, file, source);
    if (operations.ignored)
        warn_of_ignored(candidate, &operations);
}

static void watch(Interpreter *interpreter)
{
    Machine *machine = &interpreter->machine;
    ProblemKind problem = interpreter->automaton->interface.problem;
    Boundary boundary = interpreter->boundary;

    if (interpreter->source.foreign)
        return;
    interpreter->runner = (Runner){watch_start, watch_advance, watch_close, watch_follows_orders};
    watch_open(machine, may_depend_on_order(&interpreter->program,
                                            is_memory_or_stable_set(problem) ? NULL : &boundary));
}

static bool warn(Interpreter *candidate, Error *error)
{
    return interpreter_try(candidate, read_for_warnings, error) &&
           interpreter_try(candidate, watch, error) &&
           (!candidate->judge || interpreter_try(candidate->judge, watch, error));
}

Automaton *lang_load(const char *path, const char *bytes, size_t length, const Setup *setup,
                     Budget *budget, Error *error)
{
    static const Aids aids = {find_shortcuts, warn};

    if (setup->plain)
        return lang_load_plain(path, bytes, length, setup, budget, error);
    return lang_load_with(&aids, path, bytes, length, setup, budget, error);
}
