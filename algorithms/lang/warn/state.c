#include "algorithms/lang/warn/state.h"

#include <string.h>

Contents state_get(const State *state, uint32_t variable)
{
    return variable < state->count ? state->variables[variable] : (Contents){0};
}

static Contents *copy_variables(Arena *arena, const State *state, uint32_t count)
{
    Contents *variables = ARENA_NEW(arena, Contents, count);

    if (state->count)
        memcpy(variables, state->variables, state->count * sizeof *variables);
    return variables;
}

Contents *state_at(Arena *arena, State *state, uint32_t variable)
{
    if (variable >= state->count) {
        state->variables = copy_variables(arena, state, variable + 1);
        state->count = variable + 1;
    }
    return &state->variables[variable];
}

State state_copy(Arena *arena, const State *state)
{
    State copy = *state;

    if (!state->reached || arena_is_spent(arena))
        return (State){0};
    copy.variables = copy_variables(arena, state, state->count);
    return copy;
}

static bool add_stale(Arena *arena, Contents *contents, Stale stale)
{
    for (const Stale *known = contents->stale; known; known = known->next, arena->work++)
        if (known->cause == stale.cause && known->reason == stale.reason &&
            paths_equal(known->path, stale.path))
            return false;

    Stale *added = ARENA_NEW(arena, Stale, 1);
    *added = stale;
    added->next = contents->stale;
    contents->stale = added;
    return true;
}

void state_add_stale(Arena *arena, State *state, uint32_t variable, Stale stale)
{
    add_stale(arena, state_at(arena, state, variable), stale);
}

static bool join_contents(Types *types, Contents *into, const Contents *from)
{
    Contents before = *into;

    into->type = type_join(types, into->type, from->type);
    into->shares = shares_join(types->arena, into->shares, from->shares);
    for (const Stale *stale = from->stale; stale && from->stale != before.stale;
         stale = stale->next)
        if (!arena_is_spent(types->arena))
            add_stale(types->arena, into, *stale);
    return into->type != before.type || into->shares.count != before.shares.count ||
           into->stale != before.stale;
}

bool state_join(Types *types, State *into, const State *from)
{
    if (!from->reached || arena_is_spent(types->arena))
        return false;
    if (!into->reached) {
        *into = state_copy(types->arena, from);
        return true;
    }

    bool changed = false;
    types->arena->work += from->count / 8;
    for (uint32_t i = from->count; i-- > 0;)
        changed |= join_contents(types, state_at(types->arena, into, i), &from->variables[i]);
    return changed;
}

Shares state_shares(Arena *arena, const State *state, uint32_t variable)
{
    Shares shares = shares_add(arena, state_get(state, variable).shares,
                               (Share){.kind = SHARE_OWN, .part = {.variable = variable}});

    arena->work += state->count / 8;
    for (uint32_t other = 0; other < state->count; other++) {
        Shares listed = state->variables[other].shares;
        for (uint32_t i = 0; i < listed.count; i++) {
            Share share = listed.items[i];
            if (share.kind == SHARE_SAME && share.part.variable == variable)
                shares = shares_add(arena, shares,
                                    (Share){share.part.path, SHARE_SAME, {other, share.path}});
        }
    }
    return shares;
}

static bool mentions(Shares shares, uint32_t variable)
{
    for (uint32_t i = 0; i < shares.count; i++)
        if (shares.items[i].kind != SHARE_REPEATED && shares.items[i].part.variable == variable)
            return true;
    return false;
}

void state_bind(Arena *arena, State *state, uint32_t variable, const Type *type, Shares shares)
{
    Contents contents = {.type = type};

    arena->work += state->count / 8;
    for (uint32_t other = 0; other < state->count; other++) {
        Shares *listed = &state->variables[other].shares;
        if (mentions(*listed, variable))
            *listed = shares_without(arena, *listed, variable);
    }
    for (uint32_t i = 0; type && type->shareable && i < shares.count; i++) {
        Share share = shares.items[i];
        if (share.kind == SHARE_OWN)
            share.kind = SHARE_SAME;
        if (share.kind == SHARE_REPEATED ? share.path.length > 0 : share.part.variable != variable)
            contents.shares = shares_add(arena, contents.shares, share);
    }
    if (type || variable < state->count)
        *state_at(arena, state, variable) = contents;
}

static void disturb_views(Arena *arena, State *state, Part changed, const Node *cause)
{
    arena->work += state->count / 8;
    for (uint32_t other = 0; other < state->count; other++) {
        Shares listed = state->variables[other].shares;
        for (uint32_t i = 0; i < listed.count; i++) {
            Share share = listed.items[i];
            if (share.kind == SHARE_VIEW && share.part.variable == changed.variable &&
                changed.path.length == share.part.path.length &&
                paths_overlap(changed.path, share.part.path))
                state_add_stale(arena, state, other,
                                (Stale){.reason = STALE_VIEW,
                                        .path = share.path,
                                        .cause = cause,
                                        .through = changed.variable});
        }
    }
}

void state_change_object(Arena *arena, State *state, Shares object, Part own, const Node *cause)
{
    for (uint32_t i = 0; i < object.count; i++) {
        Share share = object.items[i];
        Part part = share.kind == SHARE_REPEATED ? own : share.part;
        if (share.path.length > 0 || share.kind == SHARE_VIEW)
            continue;
        disturb_views(arena, state, part, cause);
        if (share.kind != SHARE_OWN)
            state_add_stale(arena, state, part.variable,
                            (Stale){.reason = STALE_SHARED,
                                    .path = part.path,
                                    .cause = cause,
                                    .through = own.variable});
    }
}
