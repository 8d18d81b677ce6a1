#include "cli/play/view.h"

#include "cli/terminal.h"
#include "confusion/model/renumber.h"
#include "confusion/report/notes.h"
#include "support/allocate.h"

#include <string.h>

enum {
    BRIEF = 60,       /* bytes of a value in a list of steps */
    AMPLE = 240,      /* and in a configuration */
    WHOLE = 1 << 14,  /* and for one process alone */
    UNFOLDED = 24,    /* steps */
    LOOK_BACK = 2000, /* steps, for the write that a new one erases */
    MOST_LISTED = 12,
};

static const Signature *signature_of(const Automaton *automaton, StepKind operation)
{
    return &automaton->interface.operations[operation - STEP_CALL];
}

static void say_line(Style style, Text *line)
{
    while (line->length > 0 && line->data[line->length - 1] == ' ')
        line->data[--line->length] = '\0';
    say(style, "%s\n", text_string(line));
    text_free(line);
}

static void add_effect(const Game *game, const Position *at, Text *text)
{
    const Signature *operation = signature_of(game->automaton, game_operation(game, at));
    const char *held = problem_of(&game->automaton->interface)->held;
    size_t start = text->length;

    step_add_value(text, game->automaton, at->step, at->value);
    if (step_is_invocation(at->step) && operation->arity > 0 && !at->step.ends) {
        text_printf(text, "begins its %s of ", operation->name);
        value_print(text, at->process.operand, BRIEF);
    }
    if (!at->step.ends)
        return;
    text_printf(text, "%sits %s %s", text->length > start ? "; " : "", operation->name,
                operation->has_result ? "returns " : "ends");
    if (operation->has_result)
        value_print(text, at->result, AMPLE);
    if (held && game_operation(game, at) == STEP_CALL)
        text_printf(text, ", and it is in the %s", held);
}

void view_steps(const Game *game, size_t first, bool fold)
{
    size_t count = game->run.steps.count, from = first > LOOK_BACK ? first - LOOK_BACK : 0;

    if (first >= count)
        return;
    size_t *erasers = schedule_erasers(game->run.steps.steps + from, count - from);
    size_t *erased = NEW(size_t, count - from); /* the number of that step, from 1 */
    for (size_t i = 0; i < count - from; i++) {
        if (erasers[i] != NOT_HIDDEN)
            erased[erasers[i]] = from + i + 1;
    }
    for (size_t i = first; i < count; i++) {
        Text line = {0}, step = {0};

        if (fold && count - first > UNFOLDED && i == first + UNFOLDED / 3) {
            say(STYLE_DIM, "      ... %zu more steps, which `history` shows\n",
                count - UNFOLDED / 3 - i);
            i = count - UNFOLDED / 3;
        }
        text_printf(&step, "p%u ", game->run.steps.steps[i].process + 1);
        step_describe(&step, game->run.steps.steps[i], &game->automaton->interface,
                      game->automaton->register_names);
        text_printf(&line, "%4zu  %-14s ", i + 1, step.data);
        text_free(&step);
        add_effect(game, &game->positions[game->path[i + 1]], &line);
        if (erased[i - from])
            text_printf(&line, "; hides step %zu", erased[i - from]);
        say_line(erased[i - from] ? STYLE_YELLOW : STYLE_PLAIN, &line);
    }
    release(erased);
    release(erasers);
}

/* "p1, p2". Returns how many are members. */
static uint32_t add_members(Text *text, const bool *members, uint32_t count)
{
    uint32_t listed = 0;

    for (uint32_t i = 0; i < count; i++) {
        if (members[i] && listed++ < MOST_LISTED)
            text_printf(text, "%sp%u", listed > 1 ? ", " : "", i + 1);
    }
    if (listed > MOST_LISTED)
        text_printf(text, " and %u more", listed - MOST_LISTED);
    return listed;
}

void view_covering(const Game *game)
{
    Text line = {0};
    uint32_t listed = 0;

    for (uint32_t p = 0; p < game->automaton->processes; p++) {
        uint32_t covered = configuration_covered(game->run.now, p);

        if (covered == NO_REGISTER || listed++ >= MOST_LISTED)
            continue;
        text_printf(&line, "%sp%u covers ", listed > 1 ? ", " : "", p + 1);
        register_add_name(&line, game->automaton->register_names, covered);
    }
    if (listed > MOST_LISTED)
        text_printf(&line, ", and %u more cover a register", listed - MOST_LISTED);
    if (listed > 0)
        say(STYLE_DIM, "Now %s.\n", line.data);
    text_free(&line);
}

void view_harmless_loop(const Game *game)
{
    Progress activity;
    size_t start = game_harmless_loop(game, &activity);

    if (start == NO_REPEAT)
        return;
    say(STYLE_DIM, "Steps %zu to %zu form a loop, but ", start + 1, game->run.steps.count);
    uint32_t neglected = game_neglected(game, start);
    if (activity.finishers == activity.runners)
        say(STYLE_DIM, "everyone in it completes an operation.\n");
    else if (neglected != NOBODY)
        say(STYLE_DIM, "it is not fair: p%u must step too.\n", neglected + 1);
    else if (problem_of(&game->automaton->interface)->fair)
        say(STYLE_DIM, "the condition in force allows it. It would break --progress %s.\n",
            activity.finishers ? "starvation-free" : "deadlock-free");
    else
        say(STYLE_DIM, "the condition in force allows it. It would break --progress %u,%u.\n",
            activity.finishers + 1, activity.runners);
}

static void add_idle_status(Text *text, const Configuration *configuration, uint32_t process)
{
    const Interface *interface = &configuration->automaton->interface;
    const char *held = problem_of(interface)->held;

    if (held && problem_must_step(interface, configuration_pending(configuration, process)))
        text_printf(text, "in the %s", held);
    else
        text_add(text, configuration_calls(configuration, process) ? "idle" : "finished");
}

static void add_status(Text *text, const Configuration *configuration, uint32_t process)
{
    const Process *own = &configuration->processes[process];
    Automaton *automaton = configuration->automaton;
    Pending pending = configuration_pending(configuration, process);

    if (pending.kind == STEP_IDLE) {
        add_idle_status(text, configuration, process);
        return;
    }
    const Signature *operation = signature_of(automaton, own->operation);

    text_printf(text, "in %s %s", strchr("aeiou", *operation->name) ? "an" : "a", operation->name);
    if (operation->arity > 0) {
        text_add(text, " of ");
        value_print(text, own->operand, BRIEF);
    }
    if (pending.kind == STEP_UPDATE) {
        text_add(text, ", covers ");
        register_add_name(text, automaton->register_names, pending.operand);
        text_add(text, " with ");
        automaton_print_content(automaton, text, pending.content, AMPLE);
    } else if (pending.kind == STEP_READ) {
        text_add(text, ", about to read ");
        register_add_name(text, automaton->register_names, pending.operand);
    } else if (pending.kind == STEP_SNAPSHOT) {
        text_add(text, ", about to take a snapshot");
    } else {
        text_printf(text, ", about to choose an option from 0 to %u", pending.operand - 1);
        text_add(text, pending.content == VALUE_NONE ? "" : " of ");
        if (pending.content != VALUE_NONE)
            value_print(text, pending.content, AMPLE);
    }
    if (pending.line)
        text_printf(text, " (line %u)", pending.line);
}

static void say_variable(void *context, const char *name, Value value)
{
    Text line = {0};

    text_printf(&line, "        %s = ", name);
    value_print(&line, value, *(const size_t *)context);
    say_line(STYLE_PLAIN, &line);
}

static void say_process(const Configuration *configuration, uint32_t process, const char *where,
                        size_t limit)
{
    Automaton *automaton = configuration->automaton;
    Text line = {0};

    text_printf(&line, "  p%-4u %s%s", process + 1, where, *where ? ": " : "");
    add_status(&line, configuration, process);
    say_line(STYLE_BOLD, &line);
    automaton->ops->variables(automaton, configuration->processes[process].state, say_variable,
                              &limit);
}

static void say_register(const Configuration *configuration, uint32_t index, const char *where)
{
    Text line = {0}, name = {0};

    register_add_name(&name, configuration->automaton->register_names, index);
    text_printf(&line, "  %-5s %s%s", name.data, where, *where ? ": " : "");
    text_free(&name);
    automaton_print_content(configuration->automaton, &line, configuration->memory[index], AMPLE);
    say_line(STYLE_PLAIN, &line);
}

void view_configuration(const Game *game)
{
    say(STYLE_PLAIN, "After %zu step%s:\n", game->run.steps.count,
        game->run.steps.count == 1 ? "" : "s");
    for (uint32_t r = 0; r < game->automaton->registers; r++)
        say_register(game->run.now, r, "");
    for (uint32_t p = 0; p < game->automaton->processes; p++)
        say_process(game->run.now, p, "", AMPLE);
}

void view_process(const Game *game, uint32_t process)
{
    uint32_t number = configuration_pending(game->run.now, process).line;
    const char *line = game->automaton->source;

    say_process(game->run.now, process, "", WHOLE);
    for (uint32_t i = 1; line && i < number; i++) {
        line = strchr(line, '\n');
        line = line ? line + 1 : NULL;
    }
    if (line && number && game->run.now->processes[process].operation != STEP_IDLE)
        say(STYLE_DIM, "  %4u | %.*s\n", number, (int)strcspn(line, "\n"), line);
}

static void say_who_can_tell(const Configuration *const pair[2], bool *differs)
{
    uint32_t processes = pair[0]->automaton->processes;
    bool same_memory = configurations_same_memory(pair[0], pair[1]);
    Text can = {0}, cannot = {0};
    uint32_t count = add_members(&can, differs, processes);

    for (uint32_t p = 0; p < processes; p++)
        differs[p] = !differs[p];
    add_members(&cannot, differs, processes);
    if (!same_memory)
        say(STYLE_BOLD,
            "The memory differs, so every process can tell them apart by reading it.\n");
    else if (count == 0)
        say(STYLE_BOLD, "Nobody can tell them apart: the memory and all states are the same.\n");
    else if (count == processes)
        say(STYLE_BOLD, "The memory is the same, but every process can tell them apart.\n");
    else
        say(STYLE_BOLD, "Only %s can tell them apart. They are indistinguishable to %s.\n",
            can.data, cannot.data);
    if ((count > 0 || !same_memory) && configurations_equivalent(pair[0], pair[1]))
        say(STYLE_PLAIN, "Up to renumbering, though, they are equal.\n");
    text_free(&can);
    text_free(&cannot);
}

void view_difference(const Configuration *const pair[2], const char *const names[2])
{
    const Automaton *automaton = pair[0]->automaton;
    bool *differs = NEW(bool, automaton->processes);

    for (uint32_t r = 0; r < automaton->registers; r++) {
        for (int side = 0; side < 2 && pair[0]->memory[r] != pair[1]->memory[r]; side++)
            say_register(pair[side], r, names[side]);
    }
    for (uint32_t p = 0; p < automaton->processes; p++) {
        differs[p] = pair[0]->processes[p].state != pair[1]->processes[p].state;
        for (int side = 0; side < 2 && differs[p]; side++)
            say_process(pair[side], p, names[side], AMPLE);
    }
    say_who_can_tell(pair, differs);
    release(differs);
}
