#include "adversary/check/search/batch.h"

#include "adversary/check/store/pipeline.h"

#include <assert.h>

enum {
    /* Few enough that what is fetched for their successors is still in the cache when used. */
    CHUNK_STATES = 64,
    CHUNKS_WORTH_A_THREAD = 8,
    SUCCESSORS_PER_STATE = 16, /* and so many more for each process, in the mean over a chunk */
    SUCCESSORS_PER_PROCESS = 3,
    /* Wider states are so slow to expand that a batch would keep the budget waiting. */
    WIDEST_BATCHED = 40,
    SUCCESSORS_BETWEEN_VISITS = 32, /* of a state that the caller's thread expands */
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

    /* For a deferred state. */
    Expander expander;
    uint32_t source_number;
    Part *source;
    Buffer buffer;
};

/* How far a batch has come. */
typedef struct {
    Batch *batch;
    uint32_t finished;
    Result result;
} BatchRun;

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

static bool flush(Batch *batch, bool last)
{
    Buffer *buffer = &batch->buffer;
    uint32_t count = buffer->used;

    buffer->used = 0;
    store_find(batch->store, buffer->states, count, buffer->lookups);
    return visit_range(batch, batch->source_number, buffer, 0, count, last);
}

static bool take_deferred(Expander *expander, const Part *state, Label label)
{
    Batch *batch = expander->context;
    Budget *budget = batch->model->automaton->budget;

    /* Which states a chunk defers depends on the threads' pace, and no count may. */
    uint64_t work =
        batch->in_chunks ? 0 : (uint64_t)expander->width * batch->model->parts.items.series;

    buffer_add(&batch->buffer, state, expander->width, label);
    return (batch->buffer.used < batch->buffer.capacity || flush(batch, false)) &&
           budget_work(budget, work, batch->error) &&
           budget_afford(budget, model_next_bytes(batch->model), batch->error);
}

static Restriction restriction_at(const Batch *batch, uint32_t position)
{
    return batch->visitor->restrictions ? batch->visitor->restrictions[position] : (Restriction){0};
}

static Result visit_deferred(Batch *batch, uint32_t position)
{
    batch->source_number = batch->numbers[position];
    batch->buffer.used = 0;
    store_get(batch->store, &batch->source_number, 1, batch->source);

    Result result = expand(&batch->expander, batch->source, restriction_at(batch, position));
    assert(result != MISSED);
    if (result == HALTED && batch->error->kind != ERROR_CANDIDATE)
        return HALTED;
    return flush(batch, true) ? result : HALTED;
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
    batch->source = NEW(Part, store->width);
    batch->buffer = buffer_new(SUCCESSORS_BETWEEN_VISITS, store->width);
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
    release(batch->source);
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
    Batch *batch = ((BatchRun *)context)->batch;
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

        if (i + 1 < size)
            expand_prefetch(batch->model, worker->sources + (size_t)(i + 1) * width);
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

static Result visit_chunk(Batch *batch, uint32_t index, uint32_t *finished)
{
    const Chunk *chunk = &batch->chunks[index % batch->window];
    const Visitor *visitor = batch->visitor;
    uint32_t at = 0, size = chunk_size(batch, index);
    bool told = !visitor->set_status;

    store_prefetch(batch->store, chunk->successors.lookups, chunk->successors.used);
    for (uint32_t i = 0; i < size; i++, ++*finished) {
        uint32_t source = batch->numbers[*finished];
        uint32_t count = batch->in_chunks ? chunk->counts[i] : DEFERRED;

        if (!budget_work(batch->model->automaton->budget, 0, batch->error))
            return HALTED;
        if (count != DEFERRED) {
            if (!visit_range(batch, source, &chunk->successors, at, count, true))
                return HALTED;
            at += count;
            continue;
        }
        /* The candidate may be slow, and the progress line should move all the same. */
        if (!told)
            visitor->set_status(visitor->context);
        told = told || batch->in_chunks;
        Result result = visit_deferred(batch, *finished);
        if (result != DONE)
            return result;
    }
    return DONE;
}

static bool finish_chunk(void *context, uint32_t index)
{
    BatchRun *run = context;
    uint32_t finished = run->finished;

    run->result = visit_chunk(run->batch, index, &finished);
    run->finished = finished;
    if (pipeline_is_excluded())
        run->batch->view = *run->batch->store;
    return run->result == DONE;
}

Result batch_visit(Batch *batch, const uint32_t *numbers, uint32_t count, const Visitor *visitor,
                   uint32_t *finished)
{
    uint32_t chunks = (count + CHUNK_STATES - 1) / CHUNK_STATES;
    uint32_t threads = batch->in_chunks ? 1 + chunks / CHUNKS_WORTH_A_THREAD : 1;
    BatchRun run = {batch, 0, DONE};

    assert(count <= BATCH_STATES);
    threads = threads < batch->threads ? threads : batch->threads;
    batch->numbers = numbers;
    batch->count = count;
    batch->window = threads > 1 ? WINDOW_PER_THREAD * threads : 1;
    batch->visitor = visitor;
    batch->view = *batch->store;
    *finished = 0;
    if (visitor->set_status) {
        visitor->set_status(visitor->context);
        if (!budget_poll(batch->model->automaton->budget, batch->error))
            return HALTED;
    }
    if (batch->in_chunks && !equip_workers(batch, threads))
        return HALTED;
    pipeline_run(&(Pipeline){expand_chunk, finish_chunk, &run, chunks, threads, batch->window});
    *finished = run.finished;
    return run.result;
}
