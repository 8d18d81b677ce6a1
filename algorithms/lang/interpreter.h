/* One source, compiled and ready to run. A task or an object has two: the candidate, and the judge
 * that runs its `allowed` or `Specification`. They share the automaton's heap. */
#ifndef COVERUP_LANG_INTERPRETER_H
#define COVERUP_LANG_INTERPRETER_H

#include "algorithms/lang/compile/compiler.h"
#include "algorithms/lang/resolve/resolver.h"
#include "algorithms/lang/run/machine.h"
#include "algorithms/lang/symmetry/symmetry.h"

typedef void ShortcutFinder(Program *program, Source *source);

/* What only loading needs. It outlives a failure, which leaves by a long jump. */
typedef struct {
    Setup setup;
    ShortcutFinder *find_shortcuts; /* or NULL */
    Syntax syntax;
    Names names;
    Resolver resolver;
    Compiler compiler;
} Translation;

/* What runs a machine in place of machine_start and machine_advance, and looks on. */
typedef struct {
    void (*start)(Machine *machine, Transition *transition);
    void (*advance)(Machine *machine, Transition *transition);
    void (*close)(Machine *machine); /* may be NULL */

    /* Whether it must see each process start just now, even if all start alike. May be NULL. */
    bool (*must_start)(const Machine *machine);
} Runner;

typedef struct Interpreter {
    Automaton *automaton;
    char *text;
    Source source;
    Program program;
    Machine machine;
    Runner runner;
    bool looks_inside_ids;    /* known only if there is a reference */
    Boundary boundary;        /* unless it is a memory or a stable set */
    bool starts_alike;        /* every process has the first state of process 0 */
    Translation *translation; /* NULL once the automaton is loaded */
    SlotIndex called;         /* as in the Compiler */
    Value first_state;        /* of process 0 */
    Value *constants;         /* the top-level variables, as the top level leaves them */
    Roots roots;
    struct Interpreter *judge; /* of the candidate; or NULL */
} Interpreter;

/* Copies the text, which is normalized. The setup's arrays must last until loading ends. */
Interpreter *interpreter_new(Automaton *automaton, const char *path, const char *text,
                             size_t length, const Setup *setup);
void interpreter_free(Interpreter *interpreter); /* accepts NULL */

/* Runs a stage, which may leave through the source's escape. */
bool interpreter_try(Interpreter *interpreter, void (*stage)(Interpreter *), Error *error);

/* The first stage: from the text to a machine. */
void interpreter_translate(Interpreter *interpreter);

/* Runs it for process 0, and keeps what it leaves. */
bool interpreter_run_top_level(Interpreter *interpreter, Error *error);

void interpreter_end_loading(Interpreter *interpreter);

static inline const Operations *interpreter_operations(const Interpreter *interpreter)
{
    return &interpreter->translation->names.operations;
}

/* As in AutomatonOps. */
bool interpreter_start(Interpreter *interpreter, Transition *transition, Error *error);
bool interpreter_advance(Interpreter *interpreter, Transition *transition, Error *error);

#endif
