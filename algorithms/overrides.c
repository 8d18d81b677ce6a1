#include "algorithms/overrides.h"

bool overrides_allowed(const Setup *setup, const Automaton *automaton, Error *error)
{
    if (setup->registers && automaton->register_names)
        return FAIL(error, ERROR_INPUT,
                    "-m does not go with register(): %s declares its %u registers\n"
                    "hint: leave -m out, or declare a number of them that a param() sets",
                    automaton->name, automaton->registers);
    if (setup->values && !interface_takes_values(&automaton->interface))
        return FAIL(error, ERROR_INPUT,
                    "--values is for stable sets and other operations that take an argument, and "
                    "the %s %s has none for the adversary to pick",
                    automaton->interface.title, automaton->name);
    if (setup->values && automaton->values)
        return FAIL(error, ERROR_INPUT,
                    "--values does not go with the list of `values` that %s has", automaton->name);
    return !setup->ids || !automaton->numbered_ids ||
           FAIL(error, ERROR_INPUT,
                "--ids does not go with numbered ids: those of %s are always 0 to n - 1",
                automaton->name);
}
