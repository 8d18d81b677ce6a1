#include "adversary/game/move.h"

#include <string.h>

enum { FIRST_LOOK = 16 }; /* in steps of one move */

static bool just_found(const Game *game, size_t since)
{
    return game_finding(game).end > since;
}

static bool next_step(Game *game, uint32_t process, Error *error)
{
    Step step = configuration_next_step(game->run.now, process);

    if (step.kind == STEP_IDLE)
        return FAIL(error, ERROR_REJECTED, "p%u has no operation left that it may call",
                    process + 1);
    return game_step(game, step, error);
}

/* A step of a process that has run alone since `alone` steps. A long run is looked at whenever it
 * has doubled, and `endless` is set if the lap proof shows that the process keeps going round. */
static bool step_alone(Game *game, uint32_t process, size_t alone, bool *endless, Error *error)
{
    size_t taken = game->run.steps.count + 1 - alone, start = NO_REPEAT;
    bool doubled = taken >= FIRST_LOOK && (taken & (taken - 1)) == 0;

    if (!next_step(game, process, error) ||
        (doubled &&
         !game_try_lap_proof(game, taken == FIRST_LOOK ? alone : alone + taken / 2, &start, error)))
        return false;
    *endless = start != NO_REPEAT;
    for (size_t i = start; *endless && i < alone; i++)
        *endless = game->run.steps.steps[i].process == process;
    return true;
}

static bool take_steps(Game *game, uint32_t process, uint32_t count, Error *error)
{
    size_t since = game->run.steps.count;
    bool endless;

    while (game->run.steps.count < since + count && !just_found(game, since)) {
        if (!step_alone(game, process, since, &endless, error))
            return false;
    }
    return true;
}

/* Runs the process alone while it is in an operation. */
static bool finish(Game *game, uint32_t process, size_t since, Error *error)
{
    size_t alone = game->run.steps.count;
    bool endless = false;

    while (!run_is_idle(&game->run, process) && !just_found(game, since)) {
        if (endless || game_repeat(game, alone) != NO_REPEAT)
            return FAIL(error, ERROR_REJECTED,
                        "alone, p%u goes round a loop and never finishes its operation",
                        process + 1);
        if (!step_alone(game, process, alone, &endless, error))
            return false;
    }
    return true;
}

static bool run_solo(Game *game, uint32_t process, Error *error)
{
    size_t since = game->run.steps.count;

    return next_step(game, process, error) && finish(game, process, since, error);
}

static bool run_call(Game *game, Step invocation, Error *error)
{
    uint32_t process = invocation.process;
    size_t since = game->run.steps.count;

    return finish(game, process, since, error) &&
           (just_found(game, since) ||
            (game_step(game, invocation, error) && finish(game, process, since, error)));
}

uint32_t observer_of(const Interface *interface, uint32_t process)
{
    OperationSet callable = interface_callable(interface, process);

    for (uint32_t i = 0; i < interface->operation_count; i++) {
        const Signature *signature = &interface->operations[i];

        if ((callable & signature->next) >> i & 1 && signature->has_result && !signature->arity)
            return i;
    }
    return MAX_OPERATIONS;
}

static bool run_collect(Game *game, uint32_t process, Error *error)
{
    uint32_t observer = observer_of(&game->automaton->interface, process);

    if (observer == MAX_OPERATIONS)
        return FAIL(error, ERROR_REJECTED,
                    "p%u has no operation that only reads; `solo` runs its next one", process + 1);
    return run_call(game, step_call(process, observer, 0), error);
}

static bool run_to_cover(Game *game, uint32_t process, uint32_t target, Error *error)
{
    bool endless = false;

    for (size_t since = game->run.steps.count; !just_found(game, since);) {
        uint32_t covered = configuration_covered(game->run.now, process);

        if (covered != NO_REGISTER && (target == NO_REGISTER || covered == target))
            break;
        if (endless || game_repeat(game, since) != NO_REPEAT)
            return FAIL(error, ERROR_REJECTED, "alone, p%u goes round a loop and never covers %s",
                        process + 1, target == NO_REGISTER ? "a register" : "that register");
        if (!step_alone(game, process, since, &endless, error))
            return false;
    }
    return true;
}

static bool block_write(Game *game, const Move *move, Error *error)
{
    uint32_t count = move->number ? move->number : game->automaton->processes;
    size_t since = game->run.steps.count;

    for (uint32_t i = 0; i < count && !just_found(game, since); i++) {
        uint32_t writer = move->number ? move->writers[i] : i;
        bool covers = configuration_covered(game->run.now, writer) != NO_REGISTER;

        if (!covers && move->number)
            return FAIL(error, ERROR_REJECTED, "p%u covers no register", writer + 1);
        if (covers && !next_step(game, writer, error))
            return false;
    }
    return game->run.steps.count > since || FAIL(error, ERROR_REJECTED, "nobody covers a register");
}

static bool make(Game *game, const Move *move, Error *error)
{
    switch (move->kind) {
    case MOVE_EXACT:
        return game_step(game, move->step, error);
    case MOVE_STEP:
        return take_steps(game, move->process, move->number, error);
    case MOVE_SOLO:
        return run_solo(game, move->process, error);
    case MOVE_COVER:
        return run_to_cover(game, move->process, move->number, error);
    case MOVE_COLLECT:
        return run_collect(game, move->process, error);
    case MOVE_CALL:
        return run_call(game, move->step, error);
    default:
        return block_write(game, move, error);
    }
}

bool move_make(Game *game, const Move *move, Error *error)
{
    Moment before = game_moment(game);
    size_t since = game->run.steps.count, endless;

    if (make(game, move, error) && game_try_lap_proof(game, since, &endless, error))
        return true;
    game_take_back(game, before);
    return false;
}

void move_format(Text *text, const Move *move, const Automaton *automaton)
{
    static const char *const verbs[] = {
        [MOVE_STEP] = "step", [MOVE_SOLO] = "solo", [MOVE_COVER] = "cover"};
    const Interface *interface = &automaton->interface;
    Text call = {0};

    if (move->kind == MOVE_EXACT || move->kind == MOVE_CALL) {
        text_printf(text, "%sp%u ", move->kind == MOVE_CALL ? "solo " : "", move->step.process + 1);
        step_describe(text, move->step, interface, automaton->register_names);
    } else if (move->kind == MOVE_BLOCK) {
        text_add(text, "block");
    } else if (move->kind == MOVE_COLLECT) {
        /* An invocation that is a bare word, as `collect` is, is also the move's name. */
        step_describe(&call, step_call(move->process, observer_of(interface, move->process), 0),
                      interface, NULL);
        if (strchr(call.data, '('))
            text_printf(text, "solo p%u %s", move->process + 1, call.data);
        else
            text_printf(text, "%s p%u", call.data, move->process + 1);
        text_free(&call);
    } else {
        text_printf(text, "%s p%u", verbs[move->kind], move->process + 1);
    }
    if (move->kind == MOVE_STEP && move->number > 1)
        text_printf(text, " %u", move->number);
    if (move->kind == MOVE_COVER && move->number != NO_REGISTER) {
        text_add(text, " ");
        register_add_name(text, automaton->register_names, move->number);
    }
}
