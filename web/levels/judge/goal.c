#include "web/levels/judge/goal.h"

#include "support/allocate.h"
#include "web/levels/judge/corners.h"

#include <string.h>

typedef bool Judge(Goal *goal, const Field *condition, bool *met);

Goal goal_new(Board *board)
{
    Goal goal = {.board = board};

    for (uint32_t run = 0; run < board->run_count; run++)
        goal.ends[run] = configuration_copy(board_run(board, run)->run.now);
    return goal;
}

void goal_free(Goal *goal)
{
    for (uint32_t run = 0; run < goal->board->run_count; run++)
        configuration_free(goal->ends[run]);
    graph_free(&goal->tree);
}

static const Automaton *automaton_of(const Goal *goal)
{
    return goal->ends[0]->automaton;
}

static bool read_process(const Goal *goal, const Field *field, uint32_t *process)
{
    return field_process(field, automaton_of(goal)->processes, process);
}

static bool read_run(const Goal *goal, const Field *field, uint32_t *run)
{
    return field_count(field, 0, goal->board->run_count - 1, run);
}

static bool read_two_runs(const Goal *goal, const Field *condition, uint32_t *first,
                          uint32_t *second)
{
    Field runs = field_member(condition, "runs");

    return field_array(&runs, 2, 2) && read_run(goal, ELEMENT(&runs, 0), first) &&
           read_run(goal, ELEMENT(&runs, 1), second);
}

static bool steps_in_loop(const Game *game, uint32_t process)
{
    Finding finding = game_finding(game);

    for (size_t i = finding.loop_start; i < finding.loop_end; i++)
        if (game->run.steps.steps[i].process == process)
            return true;
    return false;
}

/* Some run has this verdict, or any if none is named. A `runner` must step in its loop. */
static bool judge_finding(Goal *goal, const Field *condition, bool *met)
{
    const char *wanted = json_string_value(MEMBER(condition, "verdict")->json);
    Field named = field_member(condition, "runner");
    uint32_t runner = NOBODY;

    if (named.json && !read_process(goal, &named, &runner))
        return false;
    for (uint32_t run = 0; run < goal->board->run_count; run++) {
        const Game *game = board_run(goal->board, run);
        Verdict verdict = game_finding(game).verdict;

        *met |= verdict != VERDICT_INCONCLUSIVE &&
                (!wanted || strcmp(wanted, verdict_name(verdict)) == 0) &&
                (runner == NOBODY || steps_in_loop(game, runner));
    }
    return true;
}

/* In this run, one of these processes covers the register. */
static bool judge_covers(Goal *goal, const Field *condition, bool *met)
{
    Field processes = field_member(condition, "processes");
    uint32_t run = 0, target = 0, process = 0;

    if (!read_run(goal, MEMBER(condition, "run"), &run) ||
        !field_register(MEMBER(condition, "register"), automaton_of(goal)->registers, &target) ||
        !field_array(&processes, 1, automaton_of(goal)->processes))
        return false;
    for (size_t i = 0; i < json_array_size(processes.json); i++) {
        if (!read_process(goal, ELEMENT(&processes, i), &process))
            return false;
        *met |= configuration_covered(goal->ends[run], process) == target;
    }
    return true;
}

/* All runs have the same memory, and are indistinguishable to these processes. */
static bool judge_alike(Goal *goal, const Field *condition, bool *met)
{
    Field processes = field_member(condition, "processes");
    uint32_t process = 0;

    if (!field_array(&processes, 0, automaton_of(goal)->processes))
        return false;
    *met = true;
    for (uint32_t run = 1; run < goal->board->run_count; run++) {
        *met &= configurations_same_memory(goal->ends[0], goal->ends[run]);
        for (size_t i = 0; i < json_array_size(processes.json); i++) {
            if (!read_process(goal, ELEMENT(&processes, i), &process))
                return false;
            *met &= configurations_look_alike(goal->ends[0], goal->ends[run], process);
        }
    }
    return true;
}

/* Some process covers one register in the first of these runs, and another in the second. */
static bool judge_split(Goal *goal, const Field *condition, bool *met)
{
    uint32_t first = 0, second = 0;

    if (!read_two_runs(goal, condition, &first, &second))
        return false;
    for (uint32_t process = 0; process < automaton_of(goal)->processes; process++) {
        uint32_t one = configuration_covered(goal->ends[first], process);
        uint32_t other = configuration_covered(goal->ends[second], process);

        *met |= one != NO_REGISTER && other != NO_REGISTER && one != other;
    }
    return true;
}

/* Some of the runs end in the corners of a confusion with so many edges. */
static bool judge_confusion(Goal *goal, const Field *condition, bool *met)
{
    uint32_t edges = 0;
    Graph tree = {0};

    if (!field_count(MEMBER(condition, "edges"), 1, MOST_RUNS, &edges))
        return false;
    *met = corners_find_confusion(goal->ends, goal->board->run_count, edges, &tree);
    if (*met) {
        graph_free(&goal->tree);
        goal->tree = tree;
    }
    return true;
}

/* In the first run this process is as it would be if it alone had stepped since the setup. With
 * `erased`, so is the memory. */
static bool judge_alone(Goal *goal, const Field *condition, bool *met)
{
    const Game *game = board_run(goal->board, 0);
    Error diverged = {0};
    uint32_t process = 0;
    bool erased = false;

    if (!read_process(goal, MEMBER(condition, "process"), &process) ||
        !field_flag(MEMBER(condition, "erased"), &erased))
        return false;
    Configuration *alone = configuration_copy(game->initial);
    *met = true;
    for (size_t i = 0; *met && i < game->run.steps.count; i++) {
        const Step *step = &game->run.steps.steps[i];

        if (i < goal->board->given[0] || step->process == process)
            *met = configuration_replay(alone, step, 1, &diverged);
    }
    *met = *met && alone->processes[process].state == goal->ends[0]->processes[process].state &&
           (!erased || configurations_same_memory(alone, goal->ends[0]));
    configuration_free(alone);
    return true;
}

/* Sets `count` to the number of steps that the two `runs` of a condition have in common, from their
 * start. Returns the game at the end of one of them, or NULL. */
static const Game *read_shared_steps(Goal *goal, const Field *condition, size_t *count)
{
    uint32_t first = 0, second = 0;

    if (!read_two_runs(goal, condition, &first, &second))
        return NULL;
    Schedule one = schedule_copy(&board_run(goal->board, second)->run.steps);
    const Game *game = board_run(goal->board, first);

    for (*count = 0; *count < one.count && *count < game->run.steps.count; ++*count)
        if (!step_equals(one.steps[*count], game->run.steps.steps[*count]))
            break;
    schedule_free(&one);
    return game;
}

/* How many of the processes, from `first` on, cover the register. */
static uint32_t count_covering(const Configuration *configuration, uint32_t first, uint32_t target)
{
    uint32_t count = 0;

    for (uint32_t process = first; process < configuration->automaton->processes; process++)
        count += configuration_covered(configuration, process) == target;
    return count;
}

/* Where these two runs part, or at their end if they have not, two processes cover one register:
 * this one, if one is named. Those before `from` do not count. */
static bool judge_fork(Goal *goal, const Field *condition, bool *met)
{
    Field named = field_member(condition, "register");
    uint32_t registers = automaton_of(goal)->registers, from = 0, wanted = NO_REGISTER;
    size_t shared = 0;
    const Game *game = read_shared_steps(goal, condition, &shared);

    if (!game || !read_process(goal, MEMBER(condition, "from"), &from) ||
        (named.json && !field_register(&named, registers, &wanted)))
        return false;
    Configuration *fork = configuration_copy(game->initial);
    bool replayed = configuration_replay(fork, game->run.steps.steps, shared, condition->error);

    for (uint32_t target = 0; target < registers; target++)
        *met |= (!named.json || target == wanted) && count_covering(fork, from, target) >= 2;
    configuration_free(fork);
    return replayed;
}

/* Before these two runs part, a process comes to cover `register` while another covers `beside`.
 * Those before `from` do not count, and nor does the setup. */
static bool judge_arrival(Goal *goal, const Field *condition, bool *met)
{
    uint32_t registers = automaton_of(goal)->registers, from = 0, target = 0, beside = 0;
    size_t shared = 0;
    const Game *game = read_shared_steps(goal, condition, &shared);

    if (!game || !read_process(goal, MEMBER(condition, "from"), &from) ||
        !field_register(MEMBER(condition, "register"), registers, &target) ||
        !field_register(MEMBER(condition, "beside"), registers, &beside))
        return false;
    Configuration *now = configuration_copy(game->initial);
    bool replayed = true;

    for (size_t i = 0; replayed && !*met && i < shared; i++) {
        const Step *step = &game->run.steps.steps[i];

        replayed = configuration_replay(now, step, 1, condition->error);
        *met = i >= goal->board->given[0] && step->process >= from &&
               configuration_covered(now, step->process) == target &&
               count_covering(now, from, beside) > 0;
    }
    configuration_free(now);
    return replayed;
}

/* In the first run the process covers a register that the follower, running alone, never covers. */
static bool judge_escaped(Goal *goal, const Field *condition, bool *met)
{
    Move follow = {.kind = MOVE_COVER};
    Error refusal = {0};
    uint32_t process = 0;

    if (!read_process(goal, MEMBER(condition, "process"), &process) ||
        !read_process(goal, MEMBER(condition, "follower"), &follow.process))
        return false;
    follow.number = configuration_covered(goal->ends[0], process);
    board_run(goal->board, 0);
    if (follow.number == NO_REGISTER || session_move(&goal->board->session, &follow, &refusal))
        return true;
    *met = refusal.kind == ERROR_REJECTED;
    if (!*met)
        *condition->error = refusal;
    return *met;
}

bool goal_judge(Goal *goal, const Field *condition, bool *met)
{
    static const char *const names[] = {"finding", "covers", "alike",   "split",  "confusion",
                                        "alone",   "fork",   "arrival", "escaped"};
    static Judge *const judges[COUNT_OF(names)] = {judge_finding, judge_covers,    judge_alike,
                                                   judge_split,   judge_confusion, judge_alone,
                                                   judge_fork,    judge_arrival,   judge_escaped};
    size_t kind = 0;

    *met = false;
    return field_object(condition) &&
           field_choice(MEMBER(condition, "kind"), names, COUNT_OF(names), &kind) &&
           judges[kind](goal, condition, met);
}
