#include "adversary/sweep/pool.h"

#include "support/allocate.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { NAP_NANOSECONDS = 2000000, WATCHER_STACK = 1 << 18 };

typedef struct {
    pid_t id;
    size_t job;
    int channel; /* a pipe, through which a worker that fails sends its Error */
    double started;
    bool overdue;
} Worker;

typedef struct {
    const Jobs *jobs;
    Worker *workers;
    size_t running, next, finished;
    int lifeline[2]; /* a pipe whose writing end only the parent holds, and never writes to */
    bool failed;     /* no more jobs are begun */
    bool stopping;   /* and the workers have been told to stop */
    Error *error;
} Pool;

typedef struct {
    const Jobs *jobs;
    size_t job;
    Error error;
    bool finished;
} Task;

static void perform(void *context)
{
    Task *task = context;

    task->finished = task->jobs->perform(task->jobs->context, task->job, &task->error);
}

/* The read returns when the parent has ended, even by SIGKILL. */
static void *await_end_of_parent(void *lifeline)
{
    char byte;

    while (read(*(const int *)lifeline, &byte, 1) < 0 && errno == EINTR)
        continue;
    _exit(1);
}

/* Signals are left to the worker's own thread, whose waits they must end. */
static bool watch_parent(Pool *pool, Error *error)
{
    pthread_attr_t attributes;
    pthread_t watcher;
    sigset_t all, before;

    close(pool->lifeline[1]);
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, WATCHER_STACK);
    int cause = pthread_create(&watcher, &attributes, await_end_of_parent, &pool->lifeline[0]);
    pthread_attr_destroy(&attributes);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return cause == 0 || FAIL(error, ERROR_BUDGET, "cannot start a thread: %s\nhint: lower --jobs",
                              strerror(cause));
}

/* This ends the worker's process only, and so returns to none of the caller's code. */
static _Noreturn void work(Pool *pool, size_t job, int channel)
{
    Task task = {.jobs = pool->jobs, .job = job};

    if (watch_parent(pool, &task.error) && !memory_guard(perform, &task))
        error_set(&task.error, ERROR_BUDGET, "out of memory\nhint: lower --max-memory or --jobs");
    if (task.finished)
        _exit(0);
    _exit(write(channel, &task.error, sizeof task.error) < 0 ? 2 : 1);
}

static bool cannot_start(Error *error)
{
    return FAIL(error, ERROR_BUDGET, "cannot start a process: %s\nhint: lower --jobs",
                strerror(errno));
}

static bool start_worker(Pool *pool, size_t job)
{
    int ends[2];

    assert(pool->running < pool->jobs->at_a_time);
    if (pipe(ends) != 0)
        return cannot_start(pool->error);
    fcntl(ends[0], F_SETFL, O_NONBLOCK); /* A plug-in's process may outlive the worker. */
    fflush(NULL);
    pid_t id = fork();
    if (id == 0)
        work(pool, job, ends[1]);
    if (id > 0) {
        pool->workers[pool->running++] =
            (Worker){.id = id, .job = job, .channel = ends[0], .started = clock_seconds()};
    } else {
        cannot_start(pool->error);
        close(ends[0]);
    }
    close(ends[1]);
    return id > 0;
}

static void take_next_job(Pool *pool, const Budget *watch)
{
    const Jobs *jobs = pool->jobs;
    size_t job = pool->next++;

    if (jobs->is_done && jobs->is_done(jobs->context, job))
        pool->finished++;
    else if (!*watch->interrupted)
        pool->failed = !start_worker(pool, job);
}

static void describe_failure(const Pool *pool, Worker worker, int status, Error *failure)
{
    if (worker.overdue)
        error_set(failure, ERROR_BUDGET, "it was stopped after %g seconds", pool->jobs->deadline);
    else if (WIFSIGNALED(status))
        error_set(failure, ERROR_INTERNAL, "its process ended with signal %d", WTERMSIG(status));
    else if (read(worker.channel, failure, sizeof *failure) != sizeof *failure)
        error_set(failure, ERROR_INTERNAL, "its process ended without a result");
}

static void take_result(Pool *pool, Worker worker, int status, const Budget *watch)
{
    bool succeeded = WIFEXITED(status) && WEXITSTATUS(status) == 0;
    Error failure = {0}, later = {0};

    if (!succeeded && (pool->failed || *watch->interrupted))
        return;
    if (!succeeded)
        describe_failure(pool, worker, status, &failure);
    pool->finished++;
    if (!pool->jobs->gather(pool->jobs->context, worker.job, succeeded ? NULL : &failure,
                            pool->failed ? &later : pool->error))
        pool->failed = true;
}

static void await_workers(Pool *pool, const Budget *watch)
{
    double deadline = pool->jobs->deadline;

    for (size_t i = 0; i < pool->running; i++) {
        Worker worker = pool->workers[i];
        int status = 0;
        pid_t ended = waitpid(worker.id, &status, WNOHANG);

        if (ended == 0 && deadline > 0 && clock_seconds() - worker.started > deadline)
            pool->workers[i].overdue = kill(worker.id, SIGKILL) == 0;
        if (ended == 0 || (ended < 0 && errno == EINTR))
            continue;
        pool->workers[i] = pool->workers[--pool->running];
        take_result(pool, worker, status, watch);
        close(worker.channel);
        return;
    }
    nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
}

static void stop_workers(Pool *pool)
{
    for (size_t i = 0; i < pool->running; i++)
        kill(pool->workers[i].id, SIGTERM);
    pool->stopping = true;
}

bool pool_run(const Jobs *jobs, const Budget *budget, Error *error)
{
    Pool pool = {.jobs = jobs, .error = error};
    Budget watch = {.interrupted = budget->interrupted, .show_progress = budget->show_progress};

    if (pipe(pool.lifeline) != 0)
        return cannot_start(error);
    pool.workers = NEW(Worker, jobs->at_a_time);
    budget_start(&watch);
    while (pool.running > 0 || (!pool.failed && pool.next < jobs->count)) {
        budget_status(&watch, "%s: %zu of %zu %s are finished", jobs->verb, pool.finished,
                      jobs->count, jobs->noun);
        pool.failed = pool.failed || !budget_poll(&watch, error);
        if (pool.failed && !pool.stopping)
            stop_workers(&pool);
        if (!pool.failed && pool.running < jobs->at_a_time && pool.next < jobs->count)
            take_next_job(&pool, &watch);
        else if (pool.running > 0)
            await_workers(&pool, &watch);
    }
    release(pool.workers);
    close(pool.lifeline[0]);
    close(pool.lifeline[1]);
    return !pool.failed && (pool.finished == jobs->count || budget_poll(&watch, error));
}
