#include "adversary/check/loops/trim.h"

#include "support/allocate.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

/* A sweep is several times as fast as the search for cycles, so it pays while it drops this much.
 */
enum { LEAST_PERCENT_DROPPED = 20, STATES_BETWEEN_POLLS = 1 << 22 };

typedef struct {
    Sweep *sweep;
    const Space *space;
    const Assignments *assignments;
    uint32_t *numbers; /* of the states in the batch at hand */
    Restriction *restrictions;
} Trimmer;

bool node_set_init(NodeSet *set, const Space *space, uint32_t per_state)
{
    uint64_t words = (uint64_t)space->expanded * per_state / 64 + 2;

    *set = (NodeSet){
        afford_pages(words * sizeof(uint64_t), space->model->automaton->budget, space->error),
        (size_t)words, per_state};
    return set->words != NULL;
}

static void node_set_free(NodeSet *set)
{
    release_pages(set->words, set->word_count * sizeof *set->words);
    *set = (NodeSet){0};
}

uint64_t node_set_size(const NodeSet *set)
{
    uint64_t size = 0;

    for (size_t i = 0; i < set->word_count; i++)
        size += (uint64_t)__builtin_popcountll(set->words[i]);
    return size;
}

static void node_set_add(NodeSet *set, Node node)
{
    uint64_t bit = node_bit(set, node);

    set->words[bit / 64] |= (uint64_t)1 << bit % 64;
}

/* The state's nodes, as a set of assignments. */
static uint32_t nodes_of(const NodeSet *set, uint32_t state)
{
    uint64_t bit = node_bit(set, (Node){state, 0});
    const uint64_t *word = &set->words[bit / 64];

    return (uint32_t)(word[0] >> bit % 64 | word[1] << 1 << (63 - bit % 64)) &
           ((1U << set->per_state) - 1);
}

static void set_status(void *context)
{
    const Trimmer *trimmer = context;
    const Sweep *sweep = trimmer->sweep;

    budget_status(trimmer->space->model->automaton->budget,
                  "%s: sweep %" PRIu32 ", at state %" PRIu32 " of %" PRIu32, sweep->task,
                  sweep->round, sweep->position, trimmer->space->expanded);
}

/* The search has noted which processes the back moves into each state need to finish. */
static bool add_back_targets(Trimmer *trimmer)
{
    Sweep *sweep = trimmer->sweep;
    const Space *space = trimmer->space;

    for (uint32_t state = 0; state < space->expanded; state++) {
        unsigned entry = *(const uint8_t *)blocks_at(&space->back_moves, state);

        for (uint32_t i = 0; entry && i < trimmer->assignments->count; i++)
            if ((entry | trimmer->assignments->finishing[i]) == UINT8_MAX)
                node_set_add(&sweep->kept, (Node){state, i});
        if ((state + 1) % STATES_BETWEEN_POLLS != 0)
            continue;
        sweep->position = state;
        set_status(trimmer);
        if (!budget_poll(space->model->automaton->budget, space->error))
            return false;
    }
    return true;
}

static bool follow_moves(void *context, const Successors *successors)
{
    const Trimmer *trimmer = context;
    Sweep *sweep = trimmer->sweep;

    for (uint32_t rest = nodes_of(&sweep->kept, successors->source); rest; rest &= rest - 1) {
        uint32_t assignment = (uint32_t)__builtin_ctz(rest);

        for (uint32_t i = 0; i < successors->count; i++) {
            Label label = successors->labels[i];
            Node target = {successors->lookups[i].number,
                           trimmer->assignments->after[assignment][label.renaming]};

            assert(target.state != NOT_FOUND);
            if (target.state < trimmer->space->expanded &&
                move_is_allowed(trimmer->assignments, assignment, label))
                node_set_add(is_back_move(successors->source, target.state) ? &sweep->next
                                                                            : &sweep->kept,
                             target);
        }
    }
    return true;
}

static bool run_sweep(Trimmer *trimmer)
{
    Sweep *sweep = trimmer->sweep;
    uint32_t end = trimmer->space->expanded;

    while (sweep->position < end) {
        uint32_t state = sweep->position, count = 0, finished;

        model_offer_checkpoint(trimmer->space->model);
        do {
            uint32_t nodes = nodes_of(&sweep->kept, state);

            trimmer->numbers[count] = state;
            trimmer->restrictions[count] = restriction_under(trimmer->assignments, nodes);
            count += nodes != 0;
        } while (++state < end && state % BATCH_STATES != 0);
        if (batch_visit(trimmer->space->batch, trimmer->numbers, count,
                        &(Visitor){follow_moves, set_status, trimmer, trimmer->restrictions},
                        &finished) != DONE)
            return false;
        sweep->position = state;
    }
    return true;
}

static void begin_round(Sweep *sweep)
{
    sweep->round++;
    sweep->position = 0;
    sweep->targets = node_set_size(&sweep->kept);
}

void sweep_reset(Sweep *sweep)
{
    node_set_free(&sweep->kept);
    node_set_free(&sweep->next);
    sweep->round = 0;
}

bool trim(Sweep *sweep, const Space *space, const Assignments *assignments)
{
    Trimmer trimmer = {sweep, space, assignments, NEW(uint32_t, BATCH_STATES),
                       NEW(Restriction, BATCH_STATES)};
    bool going = true;

    if (sweep->round == 0) {
        going = node_set_init(&sweep->kept, space, assignments->count) &&
                node_set_init(&sweep->next, space, assignments->count) &&
                add_back_targets(&trimmer);
        if (going)
            begin_round(sweep);
    }
    while (going && (going = run_sweep(&trimmer)) &&
           node_set_size(&sweep->next) * 100 < sweep->targets * (100 - LEAST_PERCENT_DROPPED)) {
        NodeSet used = sweep->kept;

        memset(used.words, 0, used.word_count * sizeof *used.words);
        sweep->kept = sweep->next;
        sweep->next = used;
        begin_round(sweep);
    }
    release(trimmer.numbers);
    release(trimmer.restrictions);
    if (going)
        node_set_free(&sweep->next);
    return going;
}
