/* A command that only the page has, for the editor to run as one types. */
#include "cli/options.h"
#include "cli/terminal.h"
#include "web/engine/export.h"
#include "web/engine/outcome.h"

static json_t *describe(const Automaton *automaton)
{
    const Interface *interface = &automaton->interface;
    Text description = {0};

    interface_describe(&description, interface);
    json_t *inspection = json_build("{so so so sb sb}", "params",
                                    describe_params(automaton->params, automaton->param_count),
                                    "description", json_of_text(text_string(&description)),
                                    "conditions", describe_conditions(interface), "takesValues",
                                    interface_takes_values(interface) && !interface->values,
                                    "mayBeAtomic", problem_of(interface)->may_be_atomic);
    text_free(&description);
    return inspection;
}

static int run(const Arguments *arguments)
{
    Budget budget;
    Error error = {0};

    if (!options_budget(arguments, &budget, &error))
        return complain(&error);
    Automaton *automaton = options_candidate(arguments, 3, &budget, &error);
    if (!automaton)
        return complain(&error);

    json_t *reply = describe(automaton);
    bool written = web_write_json("reply.json", reply, &error);
    json_decref(reply);
    automaton_free(automaton);
    return written ? EXIT_ESTABLISHED : complain(&error);
}

const Command command_inspect = {
    .name = "inspect",
    .operands = "ALGORITHM",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "load a candidate, and run none of its operations",
    .description = "Prints the candidate's errors and warnings, and writes what it is to\n"
                   "reply.json.\n",
    .examples = "coverup inspect mine.alg -n 4\n",
    .options = (const Option *const[]){SETUP_OPTIONS, BUDGET_OPTIONS, NULL},
    .run = run,
};
