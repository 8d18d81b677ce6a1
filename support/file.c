#include "support/file.h"

#include "support/allocate.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define TEMPORARY_PREFIX ".coverup-"

static bool too_large(const char *path, const char *what, size_t limit, Error *error)
{
    bool huge = limit >= (size_t)1 << 30;

    return FAIL(error, ERROR_INPUT, "%s: too large: the limit for %s is %g %s", path, what,
                (double)limit / (huge ? 1 << 30 : 1 << 20), huge ? "GiB" : "MiB");
}

static bool read_stream(FILE *file, const char *path, const char *what, size_t limit, Text *content,
                        Error *error)
{
    char block[1 << 16];
    size_t total = 0, got;
    struct stat status;

    if (fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode)) {
        if ((size_t)status.st_size > limit)
            return too_large(path, what, limit, error);
        RESERVE(content->data, content->capacity, content->length + (size_t)status.st_size + 1);
    }
    text_add(content, "");
    while ((got = fread(block, 1, sizeof block, file)) > 0) {
        total += got;
        if (total > limit)
            return too_large(path, what, limit, error);
        text_append(content, block, got);
    }
    return !ferror(file) || FAIL(error, ERROR_INPUT, "cannot read %s: %s", path, strerror(errno));
}

bool file_read(const char *path, const char *what, size_t limit, Text *content, Error *error)
{
    FILE *file = fopen(path, "rb");

    if (!file)
        return FAIL(error, ERROR_INPUT, "cannot read %s: %s", path, strerror(errno));
    bool done = read_stream(file, path, what, limit, content, error);
    fclose(file);
    return done;
}

static bool cannot_write(const char *path, int cause, Error *error)
{
    return FAIL(error, ERROR_INPUT, "cannot write %s: %s", path, strerror(cause));
}

/* The file that the path leads to, so that a link is not replaced by a file. */
static char *destination(const char *path)
{
    struct stat status;
    char *real = lstat(path, &status) == 0 && S_ISLNK(status.st_mode) ? realpath(path, NULL) : NULL;
    char *copy = duplicate_string(real ? real : path);

    free(real);
    return copy;
}

/* Returns a descriptor, or -1 with errno set. */
static int create_temporary(Output *output)
{
    const char *slash = strrchr(output->path, '/');
    int folder = slash ? (int)(slash - output->path) + 1 : 0;

    for (unsigned attempt = 0;; attempt++) {
        Text name = {0};

        text_printf(&name, "%.*s" TEMPORARY_PREFIX "%ld-%u.tmp", folder, output->path,
                    (long)getpid(), attempt);
        int descriptor = open(name.data, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0) {
            output->temporary = text_take(&name);
            return descriptor;
        }
        int cause = errno;
        text_free(&name);
        errno = cause;
        if (cause != EEXIST)
            return -1;
    }
}

bool output_open(Output *output, const char *path, Error *error)
{
    struct stat status;
    bool exists = stat(path, &status) == 0;

    *output = (Output){0};
    if (!*path)
        return FAIL(error, ERROR_INPUT, "cannot write to an empty path");
    if (exists ? access(path, W_OK) != 0 : errno != ENOENT)
        return cannot_write(path, errno, error);

    bool direct = exists && !S_ISREG(status.st_mode);
    output->path = direct ? duplicate_string(path) : destination(path);
    int descriptor = direct ? open(path, O_WRONLY | O_CLOEXEC) : create_temporary(output);
    if (descriptor >= 0 && exists && !direct)
        fchmod(descriptor, status.st_mode & 0777);
    output->stream = descriptor >= 0 ? fdopen(descriptor, "wb") : NULL;
    if (output->stream)
        return true;

    int cause = errno;
    if (descriptor >= 0)
        close(descriptor);
    output_abandon(output);
    return cannot_write(path, cause, error);
}

bool output_sync(Output *output, Error *error)
{
    if (fflush(output->stream) == 0 && !ferror(output->stream) &&
        (!output->temporary || fsync(fileno(output->stream)) == 0 || errno == EINVAL))
        return true;
    cannot_write(output->path, errno ? errno : EIO, error);
    output_abandon(output);
    return false;
}

bool output_commit(Output *output, Error *error)
{
    int cause = fflush(output->stream) != 0 || ferror(output->stream) ? (errno ? errno : EIO) : 0;

    if (fclose(output->stream) != 0 && !cause)
        cause = errno;
    output->stream = NULL;
    if (!cause && output->temporary && rename(output->temporary, output->path) != 0)
        cause = errno;
    if (cause) {
        cannot_write(output->path, cause, error);
    } else {
        release(output->temporary);
        output->temporary = NULL;
    }
    output_abandon(output);
    return !cause;
}

void output_abandon(Output *output)
{
    if (output->stream)
        fclose(output->stream);
    if (output->temporary)
        unlink(output->temporary);
    release(output->temporary);
    release(output->path);
    *output = (Output){0};
}

bool file_write(const char *path, const char *bytes, size_t length, Error *error)
{
    Output output;

    if (!output_open(&output, path, error))
        return false;
    if (length)
        fwrite(bytes, 1, length, output.stream);
    return output_commit(&output, error);
}

bool file_check_writable(const char *path, Error *error)
{
    Output output;
    struct stat status;

    /* Opening a pipe and closing it again would end its reader. */
    if (stat(path, &status) == 0 && S_ISFIFO(status.st_mode))
        return access(path, W_OK) == 0 || cannot_write(path, errno, error);
    if (!output_open(&output, path, error))
        return false;
    output_abandon(&output);
    return true;
}

bool folder_prepare(const char *path, Error *error)
{
    Text probe = {0};
    int cause = 0;
    struct stat status;

    if (!*path)
        return FAIL(error, ERROR_INPUT, "cannot write to an empty path");
    text_printf(&probe, "%s/", path);
    for (char *slash = probe.data; !cause && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        if (stat(probe.data, &status) == 0)
            cause = S_ISDIR(status.st_mode) ? 0 : ENOTDIR;
        else if (mkdir(probe.data, 0777) != 0 && errno != EEXIST)
            cause = errno;
        *slash = '/';
    }

    Output output = {.path = text_take(&probe)};
    int descriptor = cause ? -1 : create_temporary(&output);
    if (descriptor >= 0)
        close(descriptor);
    else if (!cause)
        cause = errno;
    output_abandon(&output);
    return !cause ||
           FAIL(error, ERROR_INPUT, "cannot write in the folder %s: %s", path, strerror(cause));
}

bool folder_lock(const char *path, bool shared, int *lock, Error *error)
{
    *lock = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (*lock < 0 || flock(*lock, (shared ? LOCK_SH : LOCK_EX) | LOCK_NB) == 0)
        return true;

    bool in_use = errno == EWOULDBLOCK;
    close(*lock);
    *lock = -1;
    return !in_use || FAIL(error, ERROR_INPUT,
                           "the folder %s is in use by another run of coverup\n"
                           "hint: wait for that to end, or give -o another folder",
                           path);
}

bool file_is_leftover(const char *name)
{
    if (strncmp(name, TEMPORARY_PREFIX, strlen(TEMPORARY_PREFIX)) != 0 ||
        !path_has_suffix(name, ".tmp"))
        return false;
    long writer = strtol(name + strlen(TEMPORARY_PREFIX), NULL, 10);
    return writer > 0 && writer <= INT32_MAX && kill((pid_t)writer, 0) != 0 && errno == ESRCH;
}

bool path_has_suffix(const char *path, const char *suffix)
{
    size_t length = strlen(path), suffix_length = strlen(suffix);

    return length >= suffix_length && strcasecmp(path + length - suffix_length, suffix) == 0;
}
