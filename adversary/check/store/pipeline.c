#include "adversary/check/store/pipeline.h"

static bool run_alone(const Pipeline *pipeline)
{
    for (uint32_t job = 0; job < pipeline->jobs; job++) {
        pipeline->prepare(pipeline->context, 0, job);
        if (!pipeline->finish(pipeline->context, job))
            return false;
    }
    return true;
}

#if defined(COVERUP_NO_THREADS) || (defined(__EMSCRIPTEN__) && !defined(__EMSCRIPTEN_PTHREADS__))

uint32_t threads_available(uint32_t wanted)
{
    (void)wanted;
    return 1;
}

bool pipeline_run(const Pipeline *pipeline)
{
    return run_alone(pipeline);
}

void pipeline_exclude(void)
{
}

bool pipeline_is_excluded(void)
{
    return true;
}

#else

#include "support/machine.h"

#include <assert.h>
#include <pthread.h>

/* The mutex guards all that follows it. */
typedef struct {
    const Pipeline *pipeline;
    pthread_mutex_t mutex;
    pthread_cond_t prepared, room;
    uint32_t begun, finished, preparing, threads;
    bool ready[MOST_WINDOW];
    bool excluded, over;
} Jobs;

/* Of the pipeline that this thread runs. */
static _Thread_local Jobs *running;

uint32_t threads_available(uint32_t wanted)
{
    uint32_t count = wanted ? wanted : machine_cpus();

    return count < MOST_THREADS ? count : MOST_THREADS;
}

/* Prepares the next job, or else waits for the condition. */
static void prepare_or_wait(Jobs *jobs, uint32_t thread, pthread_cond_t *condition)
{
    const Pipeline *pipeline = jobs->pipeline;
    uint32_t job = jobs->begun;

    if (jobs->excluded || job == pipeline->jobs || job == jobs->finished + pipeline->window) {
        pthread_cond_wait(condition, &jobs->mutex);
        return;
    }
    jobs->begun++;
    jobs->preparing++;
    pthread_mutex_unlock(&jobs->mutex);
    pipeline->prepare(pipeline->context, thread, job);
    pthread_mutex_lock(&jobs->mutex);
    jobs->preparing--;
    jobs->ready[job % pipeline->window] = true;
    pthread_cond_signal(&jobs->prepared);
}

static void *help(void *context)
{
    Jobs *jobs = context;

    pthread_mutex_lock(&jobs->mutex);
    for (uint32_t thread = ++jobs->threads; !jobs->over && jobs->begun < jobs->pipeline->jobs;)
        prepare_or_wait(jobs, thread, &jobs->room);
    pthread_mutex_unlock(&jobs->mutex);
    return NULL;
}

static void lead(void *context)
{
    Jobs *jobs = context;
    const Pipeline *pipeline = jobs->pipeline;

    for (uint32_t job = 0; job < pipeline->jobs; job++) {
        pthread_mutex_lock(&jobs->mutex);
        while (!jobs->ready[job % pipeline->window])
            prepare_or_wait(jobs, 0, &jobs->prepared);
        pthread_mutex_unlock(&jobs->mutex);
        if (!pipeline->finish(pipeline->context, job))
            return;

        pthread_mutex_lock(&jobs->mutex);
        jobs->ready[job % pipeline->window] = jobs->excluded = false;
        jobs->finished++;
        /* Waking a thread is dear, so it waits until there are several jobs for it. */
        if (jobs->begun - jobs->finished <= pipeline->window / 2)
            pthread_cond_broadcast(&jobs->room);
        pthread_mutex_unlock(&jobs->mutex);
    }
}

bool pipeline_run(const Pipeline *pipeline)
{
    assert(pipeline->threads <= MOST_THREADS && pipeline->window <= MOST_WINDOW && !running);
    if (pipeline->threads == 1)
        return run_alone(pipeline);

    Jobs jobs = {.pipeline = pipeline,
                 .mutex = PTHREAD_MUTEX_INITIALIZER,
                 .prepared = PTHREAD_COND_INITIALIZER,
                 .room = PTHREAD_COND_INITIALIZER};
    pthread_t helpers[MOST_THREADS];
    uint32_t count = 0;

    while (count + 1 < pipeline->threads && pthread_create(&helpers[count], NULL, help, &jobs) == 0)
        count++;
    running = &jobs;
    /* If memory runs out, the helpers must end before this frame does. */
    bool had_memory = memory_guard(lead, &jobs);
    running = NULL;

    pthread_mutex_lock(&jobs.mutex);
    jobs.over = true;
    pthread_cond_broadcast(&jobs.room);
    pthread_mutex_unlock(&jobs.mutex);
    while (count > 0)
        pthread_join(helpers[--count], NULL);
    pthread_cond_destroy(&jobs.prepared);
    pthread_cond_destroy(&jobs.room);
    pthread_mutex_destroy(&jobs.mutex);
    if (!had_memory)
        memory_exhausted();
    return jobs.finished == pipeline->jobs;
}

void pipeline_exclude(void)
{
    if (pipeline_is_excluded())
        return;
    pthread_mutex_lock(&running->mutex);
    running->excluded = true;
    while (running->preparing > 0)
        pthread_cond_wait(&running->prepared, &running->mutex);
    pthread_mutex_unlock(&running->mutex);
}

bool pipeline_is_excluded(void)
{
    return !running || running->excluded;
}

#endif
