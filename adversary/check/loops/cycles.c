/* The condition is broken when a move of a starving process lies inside a strongly connected
 * component of the nodes that trimming has kept. Where loops must be fair, each process must also
 * have a move inside it, or else be free to rest. One that has no move there has the same state in
 * all of it, so no smaller part of an unfair component is fair. */
#include "adversary/check/loops/cycles.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>

enum { NODES_BETWEEN_POLLS = 1 << 12 };

#define NO_VISIT UINT32_MAX

/* An allowed move between two kept nodes. */
typedef struct {
    Move move;
    uint8_t assignment; /* of the target */
    bool starves;
} Edge;

/* A node on the path of the depth-first search. */
typedef struct {
    Node node;
    uint32_t order; /* in which it was first visited */
    uint32_t edges; /* how many on top of the stack are its own, and still to be followed */

    /* For fairness: who steps inside its component, from this node or those entered from it. */
    uint32_t steppers;
} Frame;

static Budget *budget_of(const LoopSearch *search)
{
    return search->space->model->automaton->budget;
}

/* Its place among the kept nodes. */
static uint32_t number_of(const LoopSearch *search, Node node)
{
    const NodeSet *kept = &search->sweep.kept;
    uint64_t bit = node_bit(kept, node);
    uint64_t earlier = kept->words[bit / 64] & (((uint64_t)1 << bit % 64) - 1);

    assert(node_set_has(kept, node));
    return search->kept_before[bit / 64] + (uint32_t)__builtin_popcountll(earlier);
}

static Node lowest_node(const NodeSet *set, size_t word, uint64_t bits)
{
    uint64_t bit = (uint64_t)word * 64 + (uint64_t)__builtin_ctzll(bits);

    return (Node){(uint32_t)(bit / set->per_state), (uint32_t)(bit % set->per_state)};
}

static Node node_numbered(const LoopSearch *search, uint32_t number)
{
    const NodeSet *kept = &search->sweep.kept;
    size_t word = kept->word_count - 1;

    while (search->kept_before[word] > number)
        word--;
    uint64_t bits = kept->words[word];
    for (uint32_t i = search->kept_before[word]; i < number; i++)
        bits &= bits - 1;
    return lowest_node(kept, word, bits);
}

static uint32_t *rank_of(const LoopSearch *search, Node node)
{
    return &search->ranks[number_of(search, node)];
}

static Node target_of(Edge edge)
{
    return (Node){edge.move.target, edge.assignment};
}

static Edge edge_at(const LoopSearch *search, size_t index)
{
    return *(const Edge *)blocks_at(&search->edges, index);
}

static uint32_t steppers_of(Label label)
{
    assert(label.renaming == 0 && label.process < MOST_FAIR_PROCESSES);
    return 1U << label.process | label.readers;
}

static uint32_t who_must_step(const LoopSearch *search, Node node)
{
    const Model *model = search->space->model;
    Part *state = NEW(Part, search->space->store.width);
    uint32_t set = 0;

    store_get(&search->space->store, &node.state, 1, state);
    for (uint32_t process = 0; process < model->processes; process++)
        set |= (uint32_t)model_must_step(model, state[model->registers + process]) << process;
    release(state);
    return set;
}

/* The first of these processes that has the starving role, or NOBODY. */
static uint32_t first_starving(const LoopSearch *search, Node node, uint32_t set)
{
    for (; set; set &= set - 1)
        if (role_of(&search->assignments, node.assignment, (uint32_t)__builtin_ctz(set)) ==
            ROLE_STARVES)
            return (uint32_t)__builtin_ctz(set);
    return NOBODY;
}

static bool push_allowed(void *context, const Successors *successors)
{
    LoopSearch *search = context;
    const Assignments *assignments = &search->assignments;

    for (uint32_t i = 0; i < successors->count; i++) {
        Label label = successors->labels[i];
        Edge edge = {{successors->lookups[i].number, label},
                     assignments->after[search->assignment][label.renaming],
                     starving_process(assignments, search->assignment, label) != NOBODY};

        if (edge.move.target >= search->space->expanded ||
            !move_is_allowed(assignments, search->assignment, label) ||
            !node_set_has(&search->sweep.kept, target_of(edge)))
            continue;
        Edge *place = blocks_add(&search->edges, budget_of(search), search->space->error);
        if (!place)
            return false;
        *place = edge;
    }
    return true;
}

static bool push_edges(LoopSearch *search, Node node)
{
    Restriction restriction = restriction_under(&search->assignments, 1U << node.assignment);
    uint32_t finished;

    if (++search->visits % NODES_BETWEEN_POLLS == 0) {
        budget_status(budget_of(search), "%s: %" PRIu64 " visits to %" PRIu32 " nodes",
                      search->sweep.task, search->visits, search->kept_count);
        if (!budget_poll(budget_of(search), search->space->error))
            return false;
    }
    search->assignment = node.assignment;
    return batch_visit(search->space->batch, &node.state, 1,
                       &(Visitor){push_allowed, NULL, search, &restriction}, &finished) == DONE;
}

/* On failure nothing has changed. */
static bool enter(LoopSearch *search, Node node)
{
    size_t below = search->edges.count;

    if (search->visits % NODES_BETWEEN_POLLS == 0)
        model_offer_checkpoint(search->space->model);
    Frame *frame = push_edges(search, node)
                       ? blocks_add(&search->frames, budget_of(search), search->space->error)
                       : NULL;
    if (!frame) {
        search->edges.count = below;
        return false;
    }
    *frame = (Frame){node, search->next_order, (uint32_t)(search->edges.count - below), 0};
    *rank_of(search, node) = search->next_order++;
    return true;
}

static void note_start(LoopSearch *search, uint32_t number)
{
    search->start = number < search->start ? number : search->start;
}

/* The frame is of the component's first visit, and so knows all who step in it. */
static void close_component(LoopSearch *search, Frame frame)
{
    Blocks *waiting = &search->waiting;
    uint32_t earliest = number_of(search, frame.node);

    search->ranks[earliest] = search->next_component;
    for (; waiting->count > 0; waiting->count--) {
        uint32_t member = *(uint32_t *)blocks_at(waiting, waiting->count - 1);

        if (search->ranks[member] < frame.order)
            break;
        search->ranks[member] = search->next_component;
        earliest = member < earliest ? member : earliest;
    }
    search->next_component--;
    search->next_order = frame.order;
    if (first_starving(search, frame.node, frame.steppers) != NOBODY &&
        !(who_must_step(search, frame.node) & ~frame.steppers))
        note_start(search, earliest);
}

/* On failure nothing has changed. */
static bool leave(LoopSearch *search, Frame frame)
{
    uint32_t number = number_of(search, frame.node);

    if (search->ranks[number] < frame.order) {
        uint32_t *place = blocks_add(&search->waiting, budget_of(search), search->space->error);

        if (!place)
            return false;
        *place = number;
        assert(search->frames.count > 1); /* It was entered from its own component. */
        ((Frame *)blocks_at(&search->frames, search->frames.count - 2))->steppers |= frame.steppers;
    } else {
        close_component(search, frame);
    }
    search->frames.count--;
    return true;
}

/* Goes on with the deepest node, until it descends or is done. */
static bool proceed(LoopSearch *search)
{
    Frame *frame = blocks_at(&search->frames, search->frames.count - 1);
    uint32_t number = number_of(search, frame->node), *own = &search->ranks[number];

    for (; frame->edges > 0; frame->edges--, search->edges.count--) {
        Edge edge = edge_at(search, search->edges.count - 1);
        uint32_t rank = *rank_of(search, target_of(edge));

        if (rank == 0)
            return enter(search, target_of(edge));
        if (rank < *own)
            *own = rank;

        /* A target whose component is still open is in the same one. */
        if (rank > search->next_component)
            continue;
        if (search->space->model->fair)
            frame->steppers |= steppers_of(edge.move.label);
        else if (edge.starves)
            note_start(search, number);
    }
    return leave(search, *frame);
}

static bool finish_path(LoopSearch *search)
{
    while (search->frames.count > 0)
        if (!proceed(search))
            return false;
    return true;
}

static bool find_components(LoopSearch *search)
{
    const NodeSet *kept = &search->sweep.kept;

    if (!finish_path(search))
        return false;

    /* From the deepest, since most moves go deeper, and so find their targets done. */
    for (size_t word = kept->word_count; word-- > 0;) {
        for (uint64_t rest = kept->words[word]; rest; rest &= rest - 1) {
            Node root = lowest_node(kept, word, rest);

            if (*rank_of(search, root) == 0 && !(enter(search, root) && finish_path(search)))
                return false;
        }
    }
    assert(search->edges.count == 0 && search->waiting.count == 0);
    return true;
}

/* A node of a breadth-first search inside one component. */
typedef struct {
    Edge edge;        /* that led to it */
    uint32_t earlier; /* the visit that the edge leads from, or NO_VISIT */
} Visit;

/* A cycle in the making. It is extended by the shortest way to a move that it still lacks, and at
 * last to its start. */
typedef struct {
    Cycle *cycle;
    Node start, end;
    uint32_t neglected; /* those who must step, and have not yet */
    Blocks visits;
} Tour;

static Visit visit_at(const Tour *tour, uint32_t index)
{
    return *(const Visit *)blocks_at(&tour->visits, index);
}

static bool same_node(Node a, Node b)
{
    return a.state == b.state && a.assignment == b.assignment;
}

static bool is_wanted(const Tour *tour, Edge edge)
{
    if (tour->neglected)
        return (steppers_of(edge.move.label) & tour->neglected) != 0;
    return tour->cycle->count == 0 ? edge.starves : same_node(target_of(edge), tour->start);
}

/* Adds the node's neighbours in the component that are not visited yet, which have rank 0
 * afterwards. Stops after a wanted move, and then sets `found`. */
static bool visit_neighbours(LoopSearch *search, Tour *tour, uint32_t from, uint32_t component,
                             bool *found)
{
    bool going =
        push_edges(search, from == NO_VISIT ? tour->end : target_of(visit_at(tour, from).edge));

    for (size_t i = 0; going && !*found && i < search->edges.count; i++) {
        Edge edge = edge_at(search, i);
        uint32_t *rank = rank_of(search, target_of(edge));

        *found = (*rank == component || *rank == 0) && is_wanted(tour, edge);
        if (*rank != component && !*found)
            continue;
        Visit *place = blocks_add(&tour->visits, budget_of(search), search->space->error);
        going = place != NULL;
        if (going) {
            *place = (Visit){edge, from};
            *rank = 0;
        }
    }
    search->edges.count = 0;
    return going;
}

static void append_way(Tour *tour, uint32_t last)
{
    Cycle *cycle = tour->cycle;

    for (uint32_t at = last; at != NO_VISIT; at = visit_at(tour, at).earlier)
        cycle->count++;
    RESERVE(cycle->moves, cycle->capacity, cycle->count);
    size_t place = cycle->count;
    for (uint32_t at = last; at != NO_VISIT; at = visit_at(tour, at).earlier)
        cycle->moves[--place] = visit_at(tour, at).edge.move;
    if (tour->neglected)
        tour->neglected &= ~steppers_of(cycle->moves[cycle->count - 1].label);
    tour->end = target_of(visit_at(tour, last).edge);
}

/* Leaves the ranks as they were. */
static bool extend_tour(LoopSearch *search, Tour *tour)
{
    uint32_t component = *rank_of(search, tour->end);
    bool found = false, going = visit_neighbours(search, tour, NO_VISIT, component, &found);

    for (uint32_t at = 0; going && !found; at++) {
        assert(at < tour->visits.count);
        going = visit_neighbours(search, tour, at, component, &found);
    }
    if (going)
        append_way(tour, (uint32_t)tour->visits.count - 1);
    for (; tour->visits.count > 0; tour->visits.count--)
        *rank_of(search, target_of(visit_at(tour, (uint32_t)tour->visits.count - 1).edge)) =
            component;
    return going;
}

static bool close_cycle(LoopSearch *search, Cycle *cycle)
{
    Node start = node_numbered(search, search->start);
    uint32_t must_step = search->space->model->fair ? who_must_step(search, start) : 0;
    Tour tour = {cycle, start, start, must_step, blocks_new(sizeof(Visit), budget_of(search))};
    bool going;

    do
        going = extend_tour(search, &tour);
    while (going && (tour.neglected || !same_node(tour.end, start)));
    blocks_free(&tour.visits);
    if (!going)
        return false;

    /* A starving process that steps in a cycle is inside an operation all along. */
    cycle->start = start.state;
    cycle->victim =
        must_step ? first_starving(search, start, must_step)
                  : starving_process(&search->assignments, start.assignment, cycle->moves[0].label);
    assert(cycle->victim != NOBODY);
    return true;
}

static size_t rank_bytes(const LoopSearch *search)
{
    return (search->kept_count + search->sweep.kept.word_count) * sizeof *search->ranks;
}

/* Only the kept nodes need a rank. */
bool loop_search_number_nodes(LoopSearch *search)
{
    const NodeSet *kept = &search->sweep.kept;
    Error *error = search->space->error;
    uint64_t count = node_set_size(kept);

    if (count >= UINT32_MAX - 1)
        return FAIL(error, ERROR_BUDGET, "the search for loops is limited to 2^32 nodes");
    search->ranks =
        afford_pages((count + kept->word_count) * sizeof(uint32_t), budget_of(search), error);
    if (!search->ranks)
        return false;
    search->kept_before = search->ranks + count;
    search->kept_count = 0;
    for (size_t word = 0; word < kept->word_count; word++) {
        search->kept_before[word] = search->kept_count;
        search->kept_count += (uint32_t)__builtin_popcountll(kept->words[word]);
    }
    search->next_order = 1;
    search->next_component = UINT32_MAX;
    search->start = NOT_FOUND;
    return true;
}

void loop_search_begin(LoopSearch *search, const Space *space, Progress progress)
{
    const Model *model = space->model;
    const Budget *budget = model->automaton->budget;

    *search = (LoopSearch){
        .space = space,
        .progress = progress,
        .assignments = assignments_first(&model->parts.renamings, model->processes, progress),
        .frames = blocks_new(sizeof(Frame), budget),
        .edges = blocks_new(sizeof(Edge), budget),
        .waiting = blocks_new(sizeof(uint32_t), budget)};
    if (model->fair)
        snprintf(search->sweep.task, sizeof search->sweep.task, "loops that %s",
                 progress.finishers == 1 ? "deadlock" : "starve");
    else
        snprintf(search->sweep.task, sizeof search->sweep.task, "loops against (%u,%u)",
                 progress.finishers, progress.runners);
}

static void drop_nodes(LoopSearch *search)
{
    release_pages(search->ranks, rank_bytes(search));
    search->ranks = NULL;
    sweep_reset(&search->sweep);
    search->trimmed = false;
}

void loop_search_free(LoopSearch *search)
{
    drop_nodes(search);
    blocks_free(&search->frames);
    blocks_free(&search->edges);
    blocks_free(&search->waiting);
    assignments_free(&search->assignments);
    *search = (LoopSearch){0};
}

bool find_cycle(LoopSearch *search, Cycle *cycle)
{
    const Model *model = search->space->model;

    assert(cycle->count == 0 && (!model->fair || model->parts.renamings.count == 1));
    if (model->fair && model->processes > MOST_FAIR_PROCESSES)
        return FAIL(search->space->error, ERROR_BUDGET,
                    "the search for fair loops is limited to %d processes", MOST_FAIR_PROCESSES);
    do {
        search->trimmed =
            search->trimmed || trim(&search->sweep, search->space, &search->assignments);
        if (!search->trimmed || !(search->ranks || loop_search_number_nodes(search)) ||
            !find_components(search))
            return false;
        if (search->start != NOT_FOUND)
            return close_cycle(search, cycle);
        drop_nodes(search);
        search->assignments_done++;
    } while (assignments_next(&search->assignments, &model->parts.renamings));
    return true;
}
