#include "adversary/check/search/batch.h"

#include "adversary/check/store/pipeline.h"

#include <assert.h>

enum {
    CACHE_LINE = 64,
    /* Few enough that what is fetched for their successors is still in the cache when used. */
    CHUNK_STATES = 64,
    CHUNKS_WORTH_A_THREAD = 8,
    SUCCESSORS_PER_STATE = 16, /* and so many more for each process, in the mean over a chunk */
    SUCCESSORS_PER_PROCESS = 3,
    /* Wider states are so slow to expand that a batch would keep the budget waiting. */
    WIDEST_BATCHED = 40,
    /* Of the states that the caller's thread expands: few where they are wide. */
    SUCCESSORS_BETWEEN_VISITS = 1024,
    WIDE_SUCCESSORS_BETWEEN_VISITS = 32,
};

/* In place of a count of successors: a table had no answer, or the chunk had no room. */
#define DEFERRED UINT32_MAX

typedef struct {
    Part *states;
    Label *labels;
    Lookup *lookups;
    uint32_t used, capacity;
} Buffer;

typedef struct {
    uint32_t counts[CHUNK_STATES];
    Buffer successors;
} Chunk;

typedef struct {
    Expander expander;
    Part *sources; /* of the chunk at hand */
} Worker;

struct Batch {
    Model *model;
    const Store *store;
    Error *error;
    uint32_t threads;
    bool in_chunks; /* else every state is deferred */
    Chunk chunks[MOST_WINDOW];
    Worker *workers[MOST_THREADS];

    /* The store as it last moved. Its counts change all the time, and reading what lies beside
     * them would make the threads wait for each other. */
    Store view;

    /* The batch under way. */
    const uint32_t *numbers;
    uint32_t count, window;
    const Visitor *visitor;
    Result result;

    char apart[CACHE_LINE]; /* what follows changes all the time */

    /* The chunk that is being finished. Its deferred states are expanded first, so that all their
     * successors are looked up together. Positions count from the start of the batch. */
    const Chunk *chunk;
    uint32_t visited, expanding;
    uint32_t taken; /* of the chunk's own successors */
    uint32_t deferred_counts[CHUNK_STATES];
    Expander expander;
    Part *sources;
    Buffer buffer;
};

static Buffer buffer_new(uint32_t capacity, uint32_t width)
{
    return (Buffer){allocate_raw(sizeof(Part) * capacity * width),
                    allocate_raw(sizeof(Label) * capacity), allocate_raw(sizeof(Lookup) * capacity),
                    0, capacity};
}

static void buffer_free(Buffer *buffer)
{
    release(buffer->states);
    release(buffer->labels);
    release(buffer->lookups);
}

static bool buffer_add(Buffer *buffer, const Part *state, uint32_t width, Label label)
{
    if (buffer->used == buffer->capacity)
        return false;
    copy_words(buffer->states + (size_t)buffer->used * width, state, width);
    buffer->labels[buffer->used++] = label;
    return true;
}

static bool visit_range(const Batch *batch, uint32_t source, const Buffer *buffer, uint32_t first,
                        uint32_t count, bool last)
{
    Successors successors = {source,
                             count,
                             last,
                             buffer->states + (size_t)first * batch->store->width,
                             buffer->labels + first,
                             buffer->lookups + first};

    return batch->visitor->visit(batch->visitor->context, &successors);
}

static bool is_deferred(const Batch *batch, uint32_t position)
{
    return !batch->in_chunks || batch->chunk->counts[position % CHUNK_STATES] == DEFERRED;
}

/* Visits the states before `end`, and empties the buffer. With `in_part`, also what there is so far
 * of the state at `end`. */
static bool visit_up_to(Batch *batch, uint32_t end, bool in_part)
{
    Buffer *buffer = &batch->buffer;
    uint32_t taken = 0;

    store_find(batch->store, buffer->states, buffer->used, buffer->lookups);
    buffer->used = 0;
    for (uint32_t position = batch->visited; position < end + in_part; position++) {
        bool deferred = is_deferred(batch, position);
        uint32_t count =
            (deferred ? batch->deferred_counts : batch->chunk->counts)[position % CHUNK_STATES];
        uint32_t *first = deferred ? &taken : &batch->taken;

        if (!budget_work(batch->model->automaton->budget, 0, batch->error) ||
            !visit_range(batch, batch->numbers[position],
                         deferred ? buffer : &batch->chunk->successors, *first, count,
                         position < end))
            return false;
        *first += count;
        batch->deferred_counts[position % CHUNK_STATES] = 0;
        batch->visited += position < end;
    }
    return true;
}

static bool take_deferred(Expander *expander, const Part *state, Label label)
{
    Batch *batch = expander->context;
    Budget *budget = batch->model->automaton->budget;
    /* Which states a chunk defers depends on the threads' pace, and no count may. */
    uint64_t work =
        batch->in_chunks ? 0 : (uint64_t)expander->width * batch->model->parts.items.series;

    buffer_add(&batch->buffer, state, expander->width, label);
    batch->deferred_counts[batch->expanding % CHUNK_STATES]++;
    return (batch->buffer.used < batch->buffer.capacity ||
            visit_up_to(batch, batch->expanding, true)) &&
           budget_work(budget, work, batch->error) &&
           budget_afford(budget, model_next_bytes(batch->model), batch->error);
}

static Restriction restriction_at(const Batch *batch, uint32_t position)
{
    return batch->visitor->restrictions ? batch->visitor->restrictions[position] : (Restriction){0};
}

Batch *batch_new(Model *model, const Store *store, uint32_t threads, Error *error)
{
    Batch *batch = NEW(Batch, 1);

    batch->model = model;
    batch->store = store;
    batch->error = error;
    batch->threads = threads_available(threads);
    batch->in_chunks = model->caches && store->width <= WIDEST_BATCHED;
    batch->expander = expander_new(model, store->width, take_deferred, batch, error);
    batch->sources = NEW(Part, (size_t)CHUNK_STATES * store->width);
    batch->buffer =
        buffer_new(batch->in_chunks ? SUCCESSORS_BETWEEN_VISITS : WIDE_SUCCESSORS_BETWEEN_VISITS,
                   store->width);
    return batch;
}

void batch_free(Batch *batch)
{
    if (!batch)
        return;
    for (size_t i = 0; i < MOST_WINDOW; i++)
        buffer_free(&batch->chunks[i].successors);
    for (size_t i = 0; i < MOST_THREADS && batch->workers[i]; i++) {
        expander_free(&batch->workers[i]->expander);
        release(batch->workers[i]->sources);
        release(batch->workers[i]);
    }
    expander_free(&batch->expander);
    release(batch->sources);
    buffer_free(&batch->buffer);
    release(batch);
}

const Expander *batch_expander(const Batch *batch)
{
    return &batch->expander;
}

static uint32_t chunk_size(const Batch *batch, uint32_t index)
{
    uint32_t rest = batch->count - index * CHUNK_STATES;

    return rest < CHUNK_STATES ? rest : CHUNK_STATES;
}

static bool take_into_chunk(Expander *expander, const Part *state, Label label)
{
    return buffer_add(expander->context, state, expander->width, label);
}

static void expand_chunk(void *context, uint32_t thread, uint32_t index)
{
    Batch *batch = context;
    Worker *worker = batch->workers[thread];
    Chunk *chunk = &batch->chunks[index % batch->window];
    Buffer buffer = chunk->successors; /* a copy, away from the cache lines of other threads */
    uint32_t size = chunk_size(batch, index), width = batch->view.width;

    if (!batch->in_chunks)
        return;
    buffer.used = 0;
    worker->expander.context = &buffer;
    store_get(&batch->view, batch->numbers + (size_t)index * CHUNK_STATES, size, worker->sources);
    for (uint32_t i = 0; i < size; i++) {
        uint32_t before = buffer.used;

        expand_prefetch(batch->model, worker->sources + (size_t)i * width, width, size - i);
        bool whole = expand(&worker->expander, worker->sources + (size_t)i * width,
                            restriction_at(batch, index * CHUNK_STATES + i)) == DONE;

        chunk->counts[i] = whole ? buffer.used - before : DEFERRED;
        buffer.used = whole ? buffer.used : before;
    }
    worker->expander.context = NULL;
    store_find(&batch->view, buffer.states, buffer.used, buffer.lookups);
    chunk->successors.used = buffer.used;
}

static Worker *worker_new(Batch *batch)
{
    Worker *worker = NEW(Worker, 1);
    uint32_t width = batch->store->width;

    worker->expander = expander_new(batch->model, width, take_into_chunk, NULL, NULL);
    worker->sources = NEW(Part, (size_t)CHUNK_STATES * width);
    return worker;
}

/* Only the caller's thread allocates. */
static bool equip_workers(Batch *batch, uint32_t threads)
{
    uint32_t width = batch->store->width;
    uint32_t capacity =
        CHUNK_STATES * (SUCCESSORS_PER_STATE + SUCCESSORS_PER_PROCESS * batch->model->processes);
    size_t bytes = capacity * (width * sizeof(Part) + sizeof(Label) + sizeof(Lookup));

    for (Chunk *chunk = batch->chunks; chunk < batch->chunks + batch->window; chunk++) {
        if (chunk->successors.capacity)
            continue;
        if (!budget_afford(batch->model->automaton->budget, bytes, batch->error))
            return false;
        chunk->successors = buffer_new(capacity, width);
    }
    for (uint32_t i = 0; i < threads; i++)
        if (!batch->workers[i])
            batch->workers[i] = worker_new(batch);
    return true;
}

/* Lists the positions, and fetches their states. */
static uint32_t gather_deferred(Batch *batch, uint32_t end, uint32_t positions[CHUNK_STATES])
{
    uint32_t numbers[CHUNK_STATES] = {0}, count = 0;

    for (uint32_t position = batch->visited; position < end; position++) {
        positions[count] = position;
        numbers[count] = batch->numbers[position];
        count += is_deferred(batch, position);
    }
    store_get(batch->store, numbers, count, batch->sources);
    return count;
}

static Result visit_chunk(Batch *batch, uint32_t end)
{
    const Visitor *visitor = batch->visitor;
    uint32_t positions[CHUNK_STATES] = {0}, count = gather_deferred(batch, end, positions);
    uint32_t width = batch->store->width;

    for (uint32_t i = 0; i < count; i++) {
        const Part *source = batch->sources + (size_t)i * width;

        /* The candidate may be slow, and the progress line should move all the same. */
        if (visitor->set_status && (i == 0 || !batch->in_chunks))
            visitor->set_status(visitor->context);
        batch->expanding = positions[i];
        expand_prefetch(batch->model, source, width, count - i);
        Result result = expand(&batch->expander, source, restriction_at(batch, positions[i]));

        assert(result != MISSED);
        if (result == HALTED && batch->error->kind != ERROR_CANDIDATE)
            return HALTED;
        if (result != DONE)
            return visit_up_to(batch, positions[i], true) ? result : HALTED;
    }
    store_prefetch(batch->store, batch->chunk->successors.lookups, batch->chunk->successors.used);
    return visit_up_to(batch, end, false) ? DONE : HALTED;
}

static bool finish_chunk(void *context, uint32_t index)
{
    Batch *batch = context;

    assert(batch->visited == index * CHUNK_STATES);
    batch->chunk = &batch->chunks[index % batch->window];
    batch->taken = batch->buffer.used = 0;
    memset(batch->deferred_counts, 0, sizeof batch->deferred_counts);

    Result result = visit_chunk(batch, batch->visited + chunk_size(batch, index));
    if (pipeline_is_excluded())
        batch->view = *batch->store;
    if (result != DONE)
        batch->result = result;
    return result == DONE;
}

Result batch_visit(Batch *batch, const uint32_t *numbers, uint32_t count, const Visitor *visitor,
                   uint32_t *finished)
{
    uint32_t chunks = (count + CHUNK_STATES - 1) / CHUNK_STATES;
    uint32_t threads = batch->in_chunks ? 1 + chunks / CHUNKS_WORTH_A_THREAD : 1;

    assert(count <= BATCH_STATES);
    threads = threads < batch->threads ? threads : batch->threads;
    batch->numbers = numbers;
    batch->count = count;
    batch->window = threads > 1 ? WINDOW_PER_THREAD * threads : 1;
    batch->visitor = visitor;
    batch->view = *batch->store;
    batch->result = DONE;
    batch->visited = *finished = 0;
    if (visitor->set_status) {
        visitor->set_status(visitor->context);
        if (!budget_poll(batch->model->automaton->budget, batch->error))
            return HALTED;
    }
    if (batch->in_chunks && !equip_workers(batch, threads))
        return HALTED;
    pipeline_run(&(Pipeline){expand_chunk, finish_chunk, batch, chunks, threads, batch->window});
    *finished = batch->visited;
    return batch->result;
}
