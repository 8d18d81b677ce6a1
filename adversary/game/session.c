#include "adversary/game/session.h"

#include "adversary/warnings.h"
#include "support/allocate.h"

#include <string.h>

/* For one move, unless the steps are limited. */
enum { MOVE_STEPS = 10000, MOVE_WORK = 1000000000 };

enum { MOST_MARKS = 1000, LONGEST_MARK = 40 };

bool session_start(Session *session, Automaton *automaton, Progress progress, const Budget *limits,
                   Error *error)
{
    automaton->ids_fixed = true; /* or a hint would change them in mid-game */
    *session = (Session){.game = game_new(automaton, progress, error), .limits = *limits};
    return session->game != NULL;
}

void session_free(Session *session)
{
    for (size_t i = 0; i < session->mark_count; i++)
        release(session->marks[i].name);
    release(session->marks);
    release(session->trail);
    winning_line_free(&session->line);
    game_free(session->game);
    *session = (Session){0};
}

static Budget *renew_budget(const Session *session)
{
    Budget *budget = session->game->automaton->budget;

    *budget = session->limits;
    budget_start(budget);
    return budget;
}

static void leave_trail(Session *session, size_t position)
{
    RESERVE(session->trail, session->trail_capacity, session->trail_count + 1);
    session->trail[session->trail_count++] = position;
}

bool session_move(Session *session, const Move *move, Error *error)
{
    size_t position = game_position(session->game);
    Budget *budget = renew_budget(session);

    if (!budget->max_steps) {
        budget->max_steps = MOVE_STEPS;
        budget->max_work = MOVE_WORK;
    }
    if (!move_make(session->game, move, error))
        return false;
    if (game_position(session->game) != position)
        leave_trail(session, position);
    follow_orders_along(session->game->automaton, session->game->run.steps.steps,
                        session->game->run.steps.count);
    return true;
}

bool session_undo(Session *session, uint32_t count, Error *error)
{
    if (session->trail_count == 0)
        return FAIL(error, ERROR_INPUT, "there is no move to undo");
    if (count == 0)
        return true;
    session->trail_count -= count < session->trail_count ? count : session->trail_count;
    game_go(session->game, session->trail[session->trail_count]);
    return true;
}

static Mark *mark_named(const Session *session, const char *name)
{
    for (size_t i = 0; i < session->mark_count; i++) {
        if (strcmp(session->marks[i].name, name) == 0)
            return &session->marks[i];
    }
    return NULL;
}

static bool is_built_in(const char *name)
{
    return strcmp(name, "now") == 0 || strcmp(name, "start") == 0;
}

static bool find_position(const Session *session, const char *name, size_t *position, Error *error)
{
    const Mark *mark = mark_named(session, name);

    *position = mark ? mark->position : strcmp(name, "now") == 0 ? game_position(session->game) : 0;
    if (mark || is_built_in(name))
        return true;
    error_set(error, ERROR_INPUT, "there is no mark '%.40s'; there are start, now", name);
    for (size_t i = 0; i < session->mark_count; i++)
        error_append(error, ", %s", session->marks[i].name);
    return false;
}

bool session_mark(Session *session, const char *name, Error *error)
{
    Mark *mark = mark_named(session, name);

    if (is_built_in(name))
        return FAIL(error, ERROR_INPUT, "the mark '%s' is built in; choose another name", name);
    if (!*name || strlen(name) > LONGEST_MARK)
        return FAIL(error, ERROR_INPUT, "a mark's name has 1 to %d bytes", LONGEST_MARK);
    if (!mark && session->mark_count == MOST_MARKS)
        return FAIL(error, ERROR_INPUT, "the limit is %d marks; use a name again", MOST_MARKS);
    if (!mark) {
        RESERVE(session->marks, session->mark_capacity, session->mark_count + 1);
        mark = &session->marks[session->mark_count++];
        mark->name = duplicate_string(name);
    }
    mark->position = game_position(session->game);
    return true;
}

bool session_goto(Session *session, const char *name, Error *error)
{
    size_t position = 0;

    if (!find_position(session, name, &position, error))
        return false;
    leave_trail(session, game_position(session->game));
    game_go(session->game, position);
    return true;
}

Configuration *session_configuration(Session *session, const char *name, Error *error)
{
    size_t position = 0, present = game_position(session->game);

    if (!find_position(session, name, &position, error))
        return NULL;
    game_go(session->game, position);
    Configuration *configuration = configuration_copy(session->game->run.now);
    game_go(session->game, present);
    return configuration;
}

bool session_hint(Session *session, const Advice **advice, Error *error)
{
    renew_budget(session);
    bool prepared = hint_prepare(&session->line, session->game, &session->limits, error);

    *advice = prepared ? hint_next(&session->line, session->game) : NULL;
    return prepared;
}

bool session_report(Session *session, Report *report, Error *error)
{
    if (game_finding(session->game).verdict == VERDICT_INCONCLUSIVE)
        return FAIL(error, ERROR_INPUT, "there is nothing to save: this run has no win yet");

    /* Each step was within the limits of its move, so the replay needs none. */
    renew_budget(session)->max_steps = 0;
    return game_report(session->game, report, error);
}
