/* Tries the two arguments of the proof, covering and hiding, from the present position. If neither
 * wins, it follows the run that `attack` finds. It knows nothing about any candidate. */
#include "adversary/game/hint.h"

#include "adversary/attack.h"
#include "support/allocate.h"

#include <string.h>

enum {
    MOST_VICTIMS = 3,
    TRIAL_STEPS = 1000,
    TRIAL_STEPS_PER_REGISTER = 16,
    TRIAL_WORK = 100000000,
    ATTACK_STEPS = 1000000, /* fewer than its own default, since someone is waiting */
    ATTACK_WORK = 500000000,
    GROWING_LAPS = 4, /* the game notices a loop that grows only once it has been repeated */
};

typedef struct {
    Game *game;
    WinningLine line;
    Error error; /* a budget or a faulty candidate ends the trial */
} Trial;

typedef void Strategy(Trial *trial, uint32_t victim, uint32_t other);

static bool is_over(const Trial *trial)
{
    return game_finding(trial->game).verdict != VERDICT_INCONCLUSIVE ||
           (trial->error.kind != ERROR_NONE && trial->error.kind != ERROR_REJECTED);
}

/* Whether the move was made, and the trial goes on. */
static bool try_move(Trial *trial, Move move, const char *reason)
{
    WinningLine *line = &trial->line;
    size_t after = trial->game->run.steps.count;

    if (is_over(trial) || !move_make(trial->game, &move, &trial->error))
        return false;
    if (trial->game->run.steps.count > after) {
        RESERVE(line->moves, line->capacity, line->count + 1);
        line->moves[line->count++] = (Advice){move, after, reason};
    }
    return !is_over(trial);
}

static void look(Trial *trial, uint32_t victim, uint32_t other)
{
    const Interface *interface = &trial->game->automaton->interface;

    (void)victim;
    if (observer_of(interface, other) == MAX_OPERATIONS)
        try_move(trial, (Move){.kind = MOVE_SOLO, .process = other},
                 "Run it alone. It can go only by what the registers hold now.");
    else
        try_move(trial, (Move){.kind = MOVE_COLLECT, .process = other},
                 "Ask what the memory holds now. It must have every value whose operation has "
                 "ended.");
}

static void erase(Trial *trial, uint32_t victim, uint32_t other)
{
    try_move(trial, (Move){.kind = MOVE_BLOCK},
             "Let the covering processes write. They overwrite whatever came after they stopped.");
    look(trial, victim, other);
}

static void write_and_erase(Trial *trial, uint32_t victim, uint32_t other)
{
    try_move(trial, (Move){.kind = MOVE_SOLO, .process = victim},
             "Run it alone. It must finish, and must leave a trace that nobody is about to erase.");
    erase(trial, victim, other);
}

/* Burns and Lynch: the others take up one register each. */
static void cover_and_erase(Trial *trial, uint32_t victim, uint32_t other)
{
    const Automaton *automaton = trial->game->automaton;
    uint32_t target = 0;

    for (uint32_t p = 0; p < automaton->processes && target < automaton->registers; p++) {
        if (p != victim)
            try_move(
                trial, (Move){.kind = MOVE_COVER, .process = p, .number = target++},
                "Stop it just before it writes there, so that it can erase that register later.");
    }
    write_and_erase(trial, victim, other);
}

static void hide(Trial *trial, uint32_t victim, uint32_t other)
{
    const Process *hidden = &trial->game->run.now->processes[victim];
    Move approach = {.kind = MOVE_COVER, .process = victim, .number = NO_REGISTER};
    uint64_t writes = hidden->writes;

    /* Until it ends a Write that it began while hidden. */
    while ((hidden->writes == writes || hidden->operation != STEP_IDLE) &&
           hidden->writes < writes + 2 &&
           try_move(trial, approach, "Find out where it writes next, and stop it there.")) {
        uint32_t target = configuration_covered(trial->game->run.now, victim);

        if (!try_move(
                trial, (Move){.kind = MOVE_COVER, .process = other, .number = target},
                "Bring a second process to the same register, to hide the first one's write.") ||
            !try_move(trial, (Move){.kind = MOVE_STEP, .process = victim, .number = 1},
                      "Let it write. The register is covered, so nobody need ever see this.") ||
            !try_move(trial, (Move){.kind = MOVE_STEP, .process = other, .number = 1},
                      "Overwrite that before anyone reads it."))
            return;
    }
    look(trial, victim, other);
}

static void start_trial(Budget *budget, const Budget *limits, uint64_t steps, uint64_t work)
{
    budget->steps = budget->work = budget->next_poll = 0;
    budget->max_steps = limits->max_steps ? limits->max_steps : steps;
    budget->max_work = limits->max_steps ? limits->max_work : work;
}

/* Takes the trial back, and keeps its line if it is the shortest win so far. */
static bool end_trial(Trial *trial, Moment before, WinningLine *best, Error *error)
{
    trial->line.verdict = game_finding(trial->game).verdict;
    if (trial->line.verdict != VERDICT_INCONCLUSIVE &&
        (best->count == 0 || trial->line.count < best->count)) {
        winning_line_free(best);
        *best = trial->line;
        best->run = schedule_copy(&trial->game->run.steps);
    } else {
        winning_line_free(&trial->line);
    }
    game_take_back(trial->game, before);
    if (trial->error.kind != ERROR_CANDIDATE)
        return true;
    *error = trial->error;
    return false;
}

static bool try_strategies(WinningLine *best, Game *game, const Budget *limits, Error *error)
{
    static Strategy *const strategies[] = {look, erase, write_and_erase, cover_and_erase, hide};
    const Automaton *automaton = game->automaton;
    Moment before = game_moment(game);

    /* The first processes, and the last, which is the likeliest to be idle. */
    for (uint32_t i = 0; i < automaton->processes && i < MOST_VICTIMS; i++) {
        uint32_t victim = i + 1 == MOST_VICTIMS ? automaton->processes - 1 : i;

        for (size_t k = 0; k < COUNT_OF(strategies); k++) {
            Trial trial = {.game = game};

            start_trial(automaton->budget, limits,
                        TRIAL_STEPS + TRIAL_STEPS_PER_REGISTER * automaton->registers, TRIAL_WORK);
            strategies[k](&trial, victim, victim == 0);
            if (!end_trial(&trial, before, best, error))
                return false;
        }
    }
    return true;
}

static bool begins_with(const Schedule *whole, const Schedule *part)
{
    for (size_t i = 0; i < part->count; i++) {
        if (i == whole->count || !step_equals(whole->steps[i], part->steps[i]))
            return false;
    }
    return true;
}

/* Steps that a process would take by itself, one after another, become one move. */
static void follow(Trial *trial, const Schedule *steps)
{
    WinningLine *line = &trial->line;

    if (!begins_with(steps, &trial->game->run.steps))
        game_go(trial->game, 0);
    for (bool going = true; going && trial->game->run.steps.count < steps->count;) {
        Step step = steps->steps[trial->game->run.steps.count];
        bool usual = step_equals(step, configuration_next_step(trial->game->run.now, step.process));
        size_t count = line->count;

        going = try_move(trial, (Move){usual ? MOVE_STEP : MOVE_EXACT, step.process, 1, step, NULL},
                         "This follows the run that `coverup attack` finds.");
        Move *previous = count > 0 && line->count > count ? &line->moves[count - 1].move : NULL;
        if (usual && previous && previous->kind == MOVE_STEP && previous->process == step.process) {
            previous->number++;
            line->count--;
        }
    }
}

static bool try_attack(WinningLine *best, Game *game, const Budget *limits, Error *error)
{
    AttackOptions options = {.progress = game->progress, .seed = 1, .shrink = true};
    Moment before = game_moment(game);
    Trial trial = {.game = game};
    Report report = {0};
    Story story = {0};

    start_trial(game->automaton->budget, limits, ATTACK_STEPS, ATTACK_WORK);
    bool sound = attack(game->automaton, &options, &report, &story, error);
    if (sound && report_has_witness(&report)) {
        for (int lap = growth_present(&report.witness.growth) ? GROWING_LAPS : 1; lap > 0; lap--)
            schedule_append(&report.witness.prefix, report.witness.loop.steps,
                            report.witness.loop.count);
        start_trial(game->automaton->budget, limits, 0, 0);
        follow(&trial, &report.witness.prefix);
        sound = end_trial(&trial, before, best, error);
    }
    story_free(&story);
    report_free(&report);
    return sound;
}

bool hint_prepare(WinningLine *line, Game *game, const Budget *limits, Error *error)
{
    if (hint_next(line, game))
        return true;
    winning_line_free(line);
    if (!try_strategies(line, game, limits, error))
        return false;
    if (line->count == 0 && !try_attack(line, game, limits, error))
        return false;
    return line->count > 0 || !limits->interrupted || !*limits->interrupted ||
           FAIL(error, ERROR_BUDGET, "the search for a hint was interrupted");
}

const Advice *hint_next(const WinningLine *line, const Game *game)
{
    for (size_t i = 0; i < line->count; i++) {
        if (line->moves[i].after == game->run.steps.count)
            return begins_with(&line->run, &game->run.steps) ? &line->moves[i] : NULL;
    }
    return NULL;
}

void winning_line_free(WinningLine *line)
{
    release(line->moves);
    schedule_free(&line->run);
    *line = (WinningLine){0};
}
