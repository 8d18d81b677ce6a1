#include "cli/python/child.h"

#include "support/allocate.h"
#include "support/budget.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* The driver ends itself when a step takes too long. These are for a python3 that does not run it.
 */
enum { MOST_SILENT_SECONDS = 120, LONGEST_LINE = 16 << 20 };

enum { POLL_MILLISECONDS = 100 };

static const char launcher[] = "import sys\n"
                               "sys.path = [folder for folder in sys.path if folder]\n"
                               "exec(sys.argv[1])\n";

/* The order of a set of strings must be the same in every run. Python's other variables could
 * change what a file means, as PYTHONOPTIMIZE does by dropping each assert. */
static char **make_environment(void)
{
    size_t count = 0, kept = 0;

    while (environ[count])
        count++;

    char **variables = NEW(char *, count + 2);
    variables[kept++] = "PYTHONHASHSEED=0";
    for (size_t i = 0; i < count; i++)
        if (strncmp(environ[i], "PYTHON", strlen("PYTHON")) != 0 ||
            strncmp(environ[i], "PYTHONHOME=", strlen("PYTHONHOME=")) == 0)
            variables[kept++] = environ[i];
    return variables;
}

static int spawn(pid_t *pid, const char *program, FILE *input, int output)
{
    char *const words[] = {"python3", "-B", "-S", "-c", (char *)launcher, (char *)program, NULL};
    char **variables = make_environment();
    posix_spawn_file_actions_t actions;

    posix_spawn_file_actions_init(&actions);
    if (input)
        posix_spawn_file_actions_adddup2(&actions, fileno(input), STDIN_FILENO);
    else
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);

    int cause = posix_spawnp(pid, words[0], &actions, NULL, words, variables);
    posix_spawn_file_actions_destroy(&actions);
    release(variables);
    return cause;
}

bool python_start(Python *python, const char *program, FILE *input, Error *error)
{
    int ends[2];

    *python = (Python){0};
    if (pipe(ends) != 0)
        return FAIL(error, ERROR_INPUT, "--python cannot start python3: %s", strerror(errno));
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);

    int cause = spawn(&python->pid, program, input, ends[1]);
    close(ends[1]);
    python->replies = ends[0];
    if (cause == 0)
        return true;
    close(ends[0]);
    if (cause == ENOENT)
        return FAIL(error, ERROR_INPUT,
                    "--python needs python3, and there is none on the PATH; install Python 3, or "
                    "leave the option out");
    return FAIL(error, ERROR_INPUT, "--python cannot start python3: %s", strerror(cause));
}

/* A child that has closed its output has no more to say, so it is not waited for. */
static void end_child(Python *python)
{
    if (python->pid == 0)
        return;
    kill(python->pid, SIGKILL);
    while (waitpid(python->pid, &python->status, 0) < 0 && errno == EINTR)
        continue;
    python->pid = 0;
}

static char *take_line(Python *python)
{
    Text *unread = &python->unread;

    if (python->taken == unread->length)
        return NULL;

    char *start = unread->data + python->taken;
    char *end = memchr(start, '\n', unread->length - python->taken);
    if (!end)
        return NULL;
    *end = '\0';
    python->taken += (size_t)(end - start) + 1;
    return start;
}

static void drop_taken(Python *python)
{
    Text *unread = &python->unread;

    if (python->taken == 0)
        return;
    unread->length -= python->taken;
    memmove(unread->data, unread->data + python->taken, unread->length + 1);
    python->taken = 0;
}

PythonAnswer python_read(Python *python, const volatile sig_atomic_t *interrupted,
                         const char **line)
{
    double deadline = clock_seconds() + (double)MOST_SILENT_SECONDS;
    char block[1 << 16];

    while (!(*line = take_line(python))) {
        drop_taken(python);
        if (interrupted && *interrupted)
            return PYTHON_INTERRUPTED;
        if (clock_seconds() > deadline || python->unread.length > LONGEST_LINE)
            return PYTHON_SILENT;
        if (poll(&(struct pollfd){.fd = python->replies, .events = POLLIN}, 1, POLL_MILLISECONDS) <=
            0)
            continue;

        ssize_t count = read(python->replies, block, sizeof block);
        if (count > 0) {
            text_append(&python->unread, block, (size_t)count);
        } else if (count == 0 || errno != EINTR) {
            end_child(python);
            return interrupted && *interrupted ? PYTHON_INTERRUPTED : PYTHON_ENDED;
        }
    }
    return PYTHON_ANSWERED;
}

void python_stop(Python *python)
{
    end_child(python);
    close(python->replies);
    text_free(&python->unread);
}
