#include "adversary/game/game.h"

#include "adversary/laps.h"
#include "adversary/warnings.h"
#include "confusion/referee/referee.h"
#include "support/allocate.h"
#include "support/limits.h"

#include <assert.h>

static void mark_positions(Heap *heap, const void *owner)
{
    const Game *game = owner;

    for (const Position *at = game->positions; at < game->positions + game->position_count; at++) {
        const Value held[] = {at->process.state, at->process.operand, at->process.completed,
                              at->value,         at->result,          at->key,
                              at->linearizations};
        heap_mark(heap, held, COUNT_OF(held));
    }
}

static void add_position(Game *game, Position position)
{
    RESERVE(game->path, game->path_capacity, position.depth + 1);
    RESERVE(game->keys, game->key_capacity, position.depth + 1);
    position.key = game->keys[position.depth] = run_key(&game->run);
    game->path[position.depth] = game->position_count;
    RESERVE(game->positions, game->position_capacity, game->position_count + 1);
    game->positions[game->position_count++] = position;
}

Game *game_new(Automaton *automaton, Progress progress, Error *error)
{
    Configuration *initial = configuration_new(automaton, error);

    if (!initial)
        return NULL;
    Game *game = NEW(Game, 1);
    *game = (Game){.automaton = automaton, .progress = progress, .initial = initial};
    run_start_at(&game->run, initial);
    heap_add_roots(automaton->heap, &game->roots, mark_positions, game);
    add_position(game, (Position){0});
    return game;
}

void game_free(Game *game)
{
    if (!game)
        return;
    heap_remove_roots(&game->roots);
    configuration_free(game->initial);
    run_free(&game->run);
    release(game->positions);
    release(game->path);
    release(game->keys);
    release(game);
}

size_t game_repeat(const Game *game, size_t since)
{
    for (size_t steps = game->run.steps.count; steps-- > since;) {
        if (game->keys[steps] == game->keys[game->run.steps.count])
            return steps;
    }
    return NO_REPEAT;
}

size_t game_harmless_loop(const Game *game, Progress *activity)
{
    size_t start = game_repeat(game, 0);
    bool updates = false;

    if (start == NO_REPEAT)
        return NO_REPEAT;
    Schedule loop = run_since(&game->run, start);
    for (size_t i = 0; i < loop.count; i++)
        updates |= loop.steps[i].kind == STEP_UPDATE;
    *activity = loop_activity(&loop);
    return updates || activity->finishers < activity->runners ? start : NO_REPEAT;
}

StepKind game_operation(const Game *game, const Position *at)
{
    uint32_t process = at->step.process;

    assert(at->depth > 0);
    while (at->step.process != process || !step_is_invocation(at->step))
        at = &game->positions[at->parent];
    return (StepKind)at->step.kind;
}

uint32_t game_neglected(const Game *game, size_t since)
{
    Schedule loop = run_since(&game->run, since);

    return loop_neglected(game->run.now, &loop);
}

const char *win_name(Verdict verdict)
{
    if (verdict_has_loop(verdict))
        return "A closed loop";
    return verdict == VERDICT_LOST_WRITE      ? "A lost write"
           : verdict == VERDICT_NOT_EXCLUSIVE ? "A shared critical section"
                                              : "A wrong result";
}

static uint32_t count_who_must_step(const Game *game, bool *must)
{
    uint32_t count = 0;

    for (uint32_t process = 0; process < game->automaton->processes; process++) {
        must[process] = problem_must_step(&game->automaton->interface,
                                          configuration_pending(game->run.now, process));
        count += must[process];
    }
    return count;
}

/* Tries each earlier visit to this configuration, the latest first: a longer loop may starve a
 * process that takes no step in a shorter one, or be fair to one. */
static void find_starvation(const Game *game, Finding *finding)
{
    bool runs[MAX_PROCESSES] = {false}, finishes[MAX_PROCESSES] = {false};
    bool must_step[MAX_PROCESSES] = {false};
    uint32_t neglected = count_who_must_step(game, must_step);
    Progress activity = {0, 0};
    size_t end = game->run.steps.count;

    for (size_t start = end; start-- > 0 && activity.runners <= game->progress.runners;) {
        Step step = game->run.steps.steps[start];

        neglected -= must_step[step.process] && !runs[step.process];
        activity.runners += !runs[step.process];
        activity.finishers += step.ends && !finishes[step.process];
        runs[step.process] = true;
        finishes[step.process] |= step.ends;
        if (game->keys[start] == game->keys[end] && neglected == 0 &&
            progress_broken_by(game->progress, activity)) {
            Schedule loop = run_since(&game->run, start);

            *finding = (Finding){.verdict = loop_verdict(&game->automaton->interface, &loop),
                                 .loop_start = start,
                                 .loop_end = end,
                                 .end = end};
            while (!runs[finding->victim] || finishes[finding->victim])
                finding->victim++;
            return;
        }
    }
}

static Value value_of(const Configuration *after, Step step)
{
    if (step.kind == STEP_SNAPSHOT)
        return value_list(after->automaton->heap, after->memory, after->automaton->registers);
    return step.kind == STEP_READ || step.kind == STEP_UPDATE ? after->memory[step.operand]
                                                              : VALUE_NONE;
}

/* A warning may explain the failure. */
static void warn_of_failed_step(const Game *game, Step step)
{
    Schedule steps = schedule_copy(&game->run.steps);

    schedule_add(&steps, step);
    follow_orders_along(game->automaton, steps.steps, steps.count);
    schedule_free(&steps);
}

bool game_step(Game *game, Step step, Error *error)
{
    Position next = {.parent = game_position(game), .depth = game->run.steps.count + 1};
    Judgement judgement;

    if (next.depth > LONGEST_RUN)
        return FAIL(error, ERROR_BUDGET, "the limit of %d steps in a run was reached", LONGEST_RUN);
    if (!run_step(&game->run, step, &judgement, error)) {
        error_add_steps(error, &game->run.steps, &game->automaton->interface);
        if (error->kind == ERROR_CANDIDATE)
            warn_of_failed_step(game, step);
        return false;
    }
    next.step = run_last_step(&game->run);
    next.process = game->run.now->processes[step.process];
    next.value = value_of(game->run.now, step);
    next.result = game->run.now->result;
    next.linearizations = game->run.now->linearizations;
    next.finding = game->positions[next.parent].finding;
    add_position(game, next);

    /* Once a loop has closed, every further step around it would close another. */
    Finding *finding = &game->positions[game_position(game)].finding;
    if (judgement.fault != NO_FAULT)
        *finding = (Finding){.verdict = judgement.fault,
                             .victim = judgement.victim,
                             .loop_start = next.depth,
                             .loop_end = next.depth,
                             .end = next.depth};
    else if ((!verdict_has_loop(finding->verdict) || finding->grows) &&
             game_repeat(game, 0) != NO_REPEAT)
        find_starvation(game, finding);
    return true;
}

void game_go(Game *game, size_t position)
{
    size_t depth = game->positions[position].depth;

    for (size_t at = position; at != 0; at = game->positions[at].parent)
        game->path[game->positions[at].depth] = at;
    run_start_at(&game->run, game->initial);
    for (size_t steps = 1; steps <= depth; steps++) {
        const Position *at = &game->positions[game->path[steps]];

        run_redo(&game->run, &(Footprint){at->step, at->process, at->value, at->linearizations});
        game->keys[steps] = at->key;
        game->run.now->result = at->result;
    }
}

/* Whether the number of whole laps has reached a power of two, from 2 on, since that many steps. */
static bool laps_have_doubled(const Game *game, Period period, size_t since)
{
    size_t before = since > period.start ? (since - period.start) / period.length : 0, power = 2;

    while (power <= before)
        power *= 2;
    return (game->run.steps.count - period.start) / period.length >= power;
}

static LapOutcome prove_lap(Game *game, size_t start, size_t length, Growth *growth, Error *error)
{
    size_t present = game_position(game);
    LapAttempts attempts = {0};

    game_go(game, game->path[start]);
    Configuration *before = configuration_copy(game->run.now);
    game_go(game, present);
    Schedule lap = {.steps = game->run.steps.steps + start, .count = length};
    LapOutcome outcome = laps_prove(&attempts, before, lap, growth, error);
    configuration_free(before);
    return outcome;
}

bool game_try_lap_proof(Game *game, size_t since, size_t *endless, Error *error)
{
    size_t end = game->run.steps.count;
    Growth growth = {0};

    *endless = NO_REPEAT;
    if (game_finding(game).end > since || game_repeat(game, 0) != NO_REPEAT)
        return true;
    Period period = run_period(&game->run, 0, 2);
    if (period.length == 0 || !laps_have_doubled(game, period, since))
        return true;

    /* The early laps may differ from the later ones in a way that their steps do not show. */
    LapOutcome outcome = prove_lap(game, period.start, period.length, &growth, error);
    if (outcome == LAP_UNKNOWN) {
        period.start = end - period.length;
        outcome = prove_lap(game, period.start, period.length, &growth, error);
    }
    growth_free(&growth);
    if (outcome != LAP_PROVED)
        return outcome != LAP_STOPPED;

    Schedule lap = last_lap(&game->run, period);
    *endless = period.start;
    if (game_finding(game).verdict == VERDICT_INCONCLUSIVE &&
        progress_broken_by(game->progress, loop_activity(&lap)) &&
        loop_neglected(game->run.now, &lap) == NOBODY)
        game->positions[game_position(game)].finding =
            (Finding){.verdict = loop_verdict(&game->automaton->interface, &lap),
                      .victim = loop_victim(&lap),
                      .loop_start = period.start,
                      .loop_end = period.start + period.length,
                      .end = end,
                      .grows = true};
    return true;
}

Moment game_moment(const Game *game)
{
    return (Moment){game_position(game), game->position_count};
}

void game_take_back(Game *game, Moment moment)
{
    game_go(game, moment.position);
    game->position_count = moment.position_count;
}

bool game_report(const Game *game, Report *report, Error *error)
{
    Finding finding = game_finding(game);
    LapAttempts attempts = {0};

    report_identify(report, game->automaton);
    report->progress = game->progress;
    report->verdict = finding.verdict;
    report->witness.victim = finding.victim;
    schedule_append(&report->witness.prefix, game->run.steps.steps, finding.loop_start);
    schedule_append(&report->witness.loop, game->run.steps.steps + finding.loop_start,
                    finding.loop_end - finding.loop_start);
    if (finding.grows &&
        laps_prove_witness(&attempts, game->automaton, &report->witness, error) == LAP_STOPPED)
        return false;
    if (referee_witness(report, game->automaton, error))
        return true;
    if (error->kind == ERROR_REJECTED)
        error_set(error, ERROR_INTERNAL, "the referee rejects this run, at %s", error->message);
    return false;
}
