/* Numbered jobs in two stages. Any thread *prepares* a job, and only reads the tables. The caller's
 * thread *finishes* the jobs in order, and may add to the tables while later jobs are prepared.
 *
 * So a table fills an entry before it publishes it, and calls pipeline_exclude before it moves. */
#ifndef COVERUP_CHECK_PIPELINE_H
#define COVERUP_CHECK_PIPELINE_H

#include "support/allocate.h"

#include <stdint.h>

enum { MOST_THREADS = 16, WINDOW_PER_THREAD = 6, MOST_WINDOW = WINDOW_PER_THREAD * MOST_THREADS };

typedef struct {
    void (*prepare)(void *context, uint32_t thread, uint32_t job); /* must not allocate */
    bool (*finish)(void *context, uint32_t job);                   /* false ends the run */
    void *context;
    uint32_t jobs;
    uint32_t threads; /* the caller's is number 0; the system may give fewer */
    uint32_t window;  /* a job is begun only once the one this far before it is finished */
} Pipeline;

/* From 1 to MOST_THREADS. `wanted` is 0 for one on each CPU. */
uint32_t threads_available(uint32_t wanted);

/* Whether every job was finished. */
bool pipeline_run(const Pipeline *pipeline);

/* Inside `finish`: waits until no job is being prepared, and begins none until `finish` returns.
 * Elsewhere it does nothing. */
void pipeline_exclude(void);

/* Whether this thread is alone with the tables. */
bool pipeline_is_excluded(void);

/* RESERVE, for an array that other threads read. */
#define RESERVE_SHARED(array, capacity, needed)                                                    \
    ((needed) > (capacity) ? (pipeline_exclude(), RESERVE(array, capacity, needed)) : (void)0)

/* What RESERVE may soon take: an array grows by half, and may be copied to do so. */
static inline size_t array_next_bytes(size_t used, size_t capacity, size_t size)
{
    return used > capacity / 16 * 15 ? capacity / 2 * 3 * size : 0;
}

/* Whoever loads what was published also sees all that was written before. */
static inline void publish(uint32_t *place, uint32_t word)
{
    __atomic_store_n(place, word, __ATOMIC_RELEASE);
}

static inline uint32_t published(const uint32_t *place)
{
    return __atomic_load_n(place, __ATOMIC_ACQUIRE);
}

#endif
