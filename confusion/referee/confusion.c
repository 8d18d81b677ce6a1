/* Holds a report's confusion to the definition, by replay.
 *
 *   1. All corners look alike to the confused processes.
 *   2. |S| + |P| = n + 1.
 *   3. Each other process covers one of two registers of S, and which one is its own secret.
 *   4. Each strict subset of S is covered in some corner.
 *
 * One pass over the history checks that the two branches of each fork differ in the forking process
 * alone, and that this process takes no later step. By Observation 1 that gives conditions 1 and 3
 * in every corner. Corners are then replayed whole, so the result does not rest on that argument.
 */
#include "confusion/referee/confusion.h"

#include "confusion/referee/replay.h"
#include "confusion/report/summary.h"
#include "support/allocate.h"
#include "support/random.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

enum { MOST_FORKS_IN_FULL = 8, LEAST_SAMPLE = 2, MOST_SAMPLE = 1 << MOST_FORKS_IN_FULL };

/* A sample replays about this many steps times registers: a step costs more with more of them. */
enum { SAMPLE_EFFORT = 100000000 };

typedef struct {
    const Confusion *confusion;
    Automaton *automaton;
    Configuration *initial;
    /* The pass over the history fills these. sides[0] is the corner that takes every first branch,
     * and sides[1] has the state of each forking process after its second branch. */
    Configuration *sides[2];
    const Segment **forks; /* by process; NULL until it forks */
    Error *error;
} Audit;

static bool check_tree(const Graph *graph, const char *place, Error *error)
{
    static const char *const reasons[] = {
        [FLAW_EMPTY] = "it has no register (condition 2)",
        [FLAW_PROCESS_TWICE] = "is two edges, or both an edge and confused (condition 3)",
        [FLAW_PROCESS_UNUSED] = "is neither an edge nor confused (condition 3)",
        [FLAW_SAME_ENDS] = "joins a register to itself (condition 3)",
        [FLAW_END_OUTSIDE] = "has an end that is not among its registers (condition 3)",
        [FLAW_CYCLE] = "closes a cycle (condition 2 or 4)",
        [FLAW_DISCONNECTED] = "its edges do not connect its registers (condition 2 or 4)",
    };
    Flaw flaw = graph_flaw(graph);
    char who[16] = "";

    if (flaw.kind == FLAW_NONE)
        return true;
    if (flaw.kind != FLAW_EMPTY && flaw.kind != FLAW_DISCONNECTED)
        snprintf(who, sizeof who, "p%u ", flaw.process + 1);
    return FAIL(error, ERROR_REJECTED, "%s: this is no confusion: %s%s", place, who,
                reasons[flaw.kind]);
}

/* Lemma 9 gives two registers, and each round of Lemma 10 one more. */
static bool check_stage(const Report *report, size_t index, Error *error)
{
    const Stage *stage = &report->stages[index];
    char place[40];

    snprintf(place, sizeof place, "stages[%zu]", index);
    if (!check_tree(&stage->graph, place, error))
        return false;
    if (graph_set_size(&stage->graph) != index + 2)
        return FAIL(error, ERROR_REJECTED, "%s: it has %u registers, and this stage needs %zu",
                    place, graph_set_size(&stage->graph), index + 2);
    if ((stage->how == CASE_BASE) != (index == 0))
        return FAIL(error, ERROR_REJECTED, "%s: every stage but the first has a case", place);
    for (uint32_t r = 0; index > 0 && r < report->registers; r++)
        if (stage[-1].graph.in_set[r] && !stage->graph.in_set[r])
            return FAIL(error, ERROR_REJECTED, "%s: it lacks r%u, which the stage before it has",
                        place, r);
    return true;
}

static bool same_graph(const Graph *a, const Graph *b)
{
    return a->edge_count == b->edge_count &&
           memcmp(a->in_set, b->in_set, a->registers * sizeof(bool)) == 0 &&
           memcmp(a->confused, b->confused, a->processes * sizeof(bool)) == 0 &&
           memcmp(a->edges, b->edges, a->edge_count * sizeof(Edge)) == 0;
}

static bool check_stages(const Report *report, Error *error)
{
    const Graph *graph = &report->confusion.graph;

    if (report->stage_count == 0)
        return FAIL(error, ERROR_REJECTED, "stages: there is none, but the report has a confusion");
    for (size_t i = 0; i < report->stage_count; i++)
        if (!check_stage(report, i, error))
            return false;
    if (!graph->in_set)
        return FAIL(error, ERROR_REJECTED, "confusion: it is missing, but the report has stages");
    return check_tree(graph, "confusion", error) &&
           (same_graph(&report->stages[report->stage_count - 1].graph, graph) ||
            FAIL(error, ERROR_REJECTED, "confusion: it differs from the last stage"));
}

enum { PLACE_SIZE = 80 };

static void name_branch(char place[PLACE_SIZE], const Audit *audit, const Segment *segment,
                        int side)
{
    size_t index = (size_t)(segment - audit->confusion->history);

    if (segment->fork == NOBODY)
        snprintf(place, PLACE_SIZE, "confusion.history[%zu].steps", index);
    else
        snprintf(place, PLACE_SIZE, "confusion.history[%zu].branches.r%u", index,
                 segment->ends[side]);
}

/* No process may step once the history is past its fork. */
static bool take_branch(Audit *audit, Configuration *configuration, const Segment *segment,
                        int side)
{
    const SharedSteps *branch = segment->branches[side];
    char place[PLACE_SIZE];

    assert(branch && (side == 0 || segment->fork != NOBODY));
    name_branch(place, audit, segment, side);
    for (size_t i = 0; i < branch->count; i++) {
        Step step = branch->steps[i];
        Judgement judgement;
        if (!referee_step(configuration, &step, place, i, &judgement, audit->error))
            return false;
        if (audit->forks[step.process] && audit->forks[step.process] < segment)
            return FAIL(audit->error, ERROR_REJECTED,
                        "%s[%zu]: p%u steps after its fork, so the corners may part (condition 1)",
                        place, i, step.process + 1U);
    }
    return true;
}

/* The counters belong to the state: they number the stamps to come. */
static bool same_process(const Process *a, const Process *b)
{
    return a->state == b->state && a->writes == b->writes && a->tags == b->tags;
}

static uint32_t first_different_register(const Configuration *a, const Configuration *b)
{
    for (uint32_t r = 0; r < a->automaton->registers; r++)
        if (a->memory[r] != b->memory[r])
            return r;
    return NO_REGISTER;
}

static bool compare_branches(const Segment *fork, const Configuration *first,
                             const Configuration *second, Error *error)
{
    uint32_t different = first_different_register(first, second);

    if (different != NO_REGISTER)
        return FAIL(error, ERROR_REJECTED, "r%u differs between the branches (condition 1)",
                    different);
    for (uint32_t process = 0; process < first->automaton->processes; process++)
        if (process != fork->fork &&
            !same_process(&first->processes[process], &second->processes[process]))
            return FAIL(error, ERROR_REJECTED, "p%u can tell the branches apart (condition 1)",
                        process + 1);
    for (int side = 0; side < 2; side++)
        if (configuration_covered(side ? second : first, fork->fork) != fork->ends[side])
            return FAIL(error, ERROR_REJECTED,
                        "p%u does not cover r%u after the branch of that name (condition 3)",
                        fork->fork + 1, fork->ends[side]);
    return true;
}

static bool check_fork_is_edge(const Audit *audit, const Segment *fork)
{
    const Edge *edge = graph_edge_of(&audit->confusion->graph, fork->fork);
    int low = fork->ends[0] > fork->ends[1];

    if (audit->forks[fork->fork])
        return FAIL(audit->error, ERROR_REJECTED, "p%u has forked before", fork->fork + 1);
    return (edge && edge->ends[0] == fork->ends[low] && edge->ends[1] == fork->ends[!low]) ||
           FAIL(audit->error, ERROR_REJECTED, "the confusion has no edge p%u between r%u and r%u",
                fork->fork + 1, fork->ends[0], fork->ends[1]);
}

static bool fork_fails(const Audit *audit, const Segment *fork)
{
    return FAIL(audit->error, ERROR_REJECTED, "confusion.history[%zu]: %s",
                (size_t)(fork - audit->confusion->history), audit->error->message);
}

static bool check_fork(Audit *audit, const Segment *fork)
{
    if (!check_fork_is_edge(audit, fork))
        return fork_fails(audit, fork);

    Configuration *first = audit->sides[0], *second = configuration_copy(first);
    bool valid = take_branch(audit, first, fork, 0) && take_branch(audit, second, fork, 1) &&
                 (compare_branches(fork, first, second, audit->error) || fork_fails(audit, fork));
    audit->sides[1]->processes[fork->fork] = second->processes[fork->fork];
    audit->forks[fork->fork] = fork;
    configuration_free(second);
    return valid;
}

static bool check_history(Audit *audit)
{
    const Confusion *confusion = audit->confusion;

    for (size_t i = 0; i < confusion->segment_count; i++) {
        const Segment *segment = &confusion->history[i];
        budget_status(audit->automaton->budget, "replaying the history: part %zu of %zu", i + 1,
                      confusion->segment_count);
        if (segment->fork == NOBODY ? !take_branch(audit, audit->sides[0], segment, 0)
                                    : !check_fork(audit, segment))
            return false;
    }
    for (size_t i = 0; i < confusion->graph.edge_count; i++)
        if (!audit->forks[confusion->graph.edges[i].process])
            return FAIL(audit->error, ERROR_REJECTED,
                        "confusion.history: it has no fork for the edge p%u (condition 3)",
                        confusion->graph.edges[i].process + 1);
    return true;
}

/* Condition 4 follows if, for each register of S, a corner covers all the others. Lemma 6 only
 * proposes that corner. With one edge fewer than registers, this is condition 2 as well. */
static bool check_coverings(const Audit *audit)
{
    const Graph *graph = &audit->confusion->graph;
    uint32_t *corner = NEW(uint32_t, graph->processes), size = graph_set_size(graph);
    bool *covered = NEW(bool, graph->registers), valid = true;

    for (uint32_t spared = 0; valid && spared < graph->registers; spared++) {
        if (!graph->in_set[spared])
            continue;
        uint32_t count = 0;
        memset(covered, 0, graph->registers * sizeof(bool));
        valid = graph->edge_count + 1 == size && graph_corner_uncovering(graph, spared, corner);
        for (size_t i = 0; valid && i < graph->edge_count; i++) {
            const Edge *edge = &graph->edges[i];
            uint32_t end = edge->ends[corner[edge->process] == edge->ends[1]];
            count += end != spared && graph->in_set[end] && !covered[end];
            covered[end] = true;
        }
        valid = (valid && count + 1 == size) ||
                FAIL(audit->error, ERROR_REJECTED,
                     "confusion: no corner covers all its registers but r%u (condition 4)", spared);
    }
    release(covered);
    release(corner);
    return valid;
}

/* `sides` says, by process, which branch of its fork the corner takes. */
static bool compare_corner(const Audit *audit, const Configuration *corner, const bool *sides)
{
    uint32_t different = first_different_register(corner, audit->sides[0]);

    if (different != NO_REGISTER)
        return FAIL(audit->error, ERROR_REJECTED,
                    "confusion: two corners differ in r%u (condition 1)", different);
    for (uint32_t process = 0; process < audit->automaton->processes; process++) {
        const Segment *fork = audit->forks[process];
        bool side = fork && sides[process];
        if (!same_process(&corner->processes[process], &audit->sides[side]->processes[process]) ||
            (fork && configuration_covered(corner, process) != fork->ends[side]))
            return FAIL(audit->error, ERROR_REJECTED,
                        "confusion: p%u can tell which end another process covers (condition %d)",
                        process + 1, fork ? 3 : 1);
    }
    return true;
}

static bool check_corner(Audit *audit, const bool *sides)
{
    Configuration *corner = configuration_copy(audit->initial);
    bool valid = true;

    for (size_t i = 0; valid && i < audit->confusion->segment_count; i++) {
        const Segment *segment = &audit->confusion->history[i];
        valid =
            take_branch(audit, corner, segment, segment->fork != NOBODY && sides[segment->fork]);
    }
    valid = valid && compare_corner(audit, corner, sides);
    configuration_free(corner);
    return valid;
}

static bool check_corners(Audit *audit, CornerCount count)
{
    const Graph *graph = &audit->confusion->graph;
    bool *sides = NEW(bool, graph->processes), valid = true;
    Random random = {count.forks};

    assert(count.sampled || graph->edge_count <= MOST_FORKS_IN_FULL);
    for (uint32_t corner = 0; valid && corner < count.replayed; corner++) {
        budget_status(audit->automaton->budget, "replaying corner %u of %u", corner + 1,
                      count.replayed);
        for (size_t i = 0; i < graph->edge_count; i++)
            sides[graph->edges[i].process] =
                count.sampled ? random_below(&random, 2) : corner >> i & 1;
        valid = check_corner(audit, sides);
    }
    release(sides);
    return valid;
}

CornerCount referee_corner_count(const Report *report)
{
    const Confusion *confusion = &report->confusion;
    uint32_t forks = (uint32_t)confusion->graph.edge_count;
    uint64_t steps = 1;

    if (forks <= MOST_FORKS_IN_FULL)
        return (CornerCount){forks, forks ? 1U << forks : 0, false};
    for (size_t i = 0; i < confusion->segment_count; i++) {
        const Segment *segment = &confusion->history[i];
        size_t first = segment->branches[0]->count;
        size_t second = segment->fork == NOBODY ? 0 : segment->branches[1]->count;
        steps += first > second ? first : second;
    }
    uint64_t sample = SAMPLE_EFFORT / steps / report->registers;
    sample = sample < LEAST_SAMPLE ? LEAST_SAMPLE : sample > MOST_SAMPLE ? MOST_SAMPLE : sample;
    return (CornerCount){forks, (uint32_t)sample, true};
}

/* The construction starts from an empty confusion, which it never writes into a file. */
static bool has_confusion(const Report *report)
{
    const Confusion *confusion = &report->confusion;

    return confusion->graph.edge_count > 0 || confusion->segment_count > 0 ||
           (report->format && confusion->graph.in_set);
}

bool referee_confusion(const Report *report, Automaton *automaton, CornerCount *count, Error *error)
{
    Audit audit = {.confusion = &report->confusion, .automaton = automaton, .error = error};

    *count = referee_corner_count(report);
    if (report->stage_count == 0 && !has_confusion(report))
        return true;
    if (!check_stages(report, error))
        return false;
    audit.initial = configuration_new(automaton, error);
    if (!audit.initial)
        return false;
    audit.sides[0] = configuration_copy(audit.initial);
    audit.sides[1] = configuration_copy(audit.initial);
    audit.forks = NEW(const Segment *, report->processes);

    bool valid = check_history(&audit) && check_coverings(&audit) && check_corners(&audit, *count);
    release(audit.forks);
    configuration_free(audit.sides[1]);
    configuration_free(audit.sides[0]);
    configuration_free(audit.initial);
    return valid;
}

bool referee_dilemma(Report *report, Automaton *automaton, Error *error)
{
    const Graph *graph = &report->confusion.graph;
    CornerCount count;

    if (report->progress.finishers < 2)
        return FAIL(error, ERROR_REJECTED,
                    "progress: a dilemma refutes only conditions that imply 2-obstruction-freedom");
    if (report->ops)
        return FAIL(error, ERROR_REJECTED, "ops: a dilemma needs operations without end");
    if (report->registers != report->processes)
        return FAIL(error, ERROR_REJECTED,
                    "registers: a dilemma needs as many as there are processes, %u, not %u",
                    report->processes, report->registers);
    if (!graph->in_set)
        return FAIL(error, ERROR_REJECTED, "confusion: it is missing, and a dilemma rests on it");
    if (graph_set_size(graph) != report->registers)
        return FAIL(error, ERROR_REJECTED,
                    "confusion.registers: it has %u, and a dilemma needs all %u",
                    graph_set_size(graph), report->registers);
    if (!referee_confusion(report, automaton, &count, error))
        return false;
    assert(count.forks + 1 == report->processes); /* So exactly one process is confused. */
    summarize_dilemma(report, count.sampled ? count.replayed : 0);
    return true;
}
