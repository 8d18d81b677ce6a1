/* Reading a file within a limit, and writing one whole or not at all. */
#ifndef COVERUP_FILE_H
#define COVERUP_FILE_H

#include "support/error.h"

#include <stdio.h>

/* Appends the file's bytes as they are. `what` names it in errors: "a report". */
bool file_read(const char *path, const char *what, size_t limit, Text *content, Error *error);

/* The content goes to a temporary file beside the path, and takes its place on commit. A link is
 * followed, and a device or pipe is written directly. */
typedef struct {
    FILE *stream;
    char *path, *temporary;
} Output;

bool output_open(Output *output, const char *path, Error *error);
bool output_sync(Output *output,
                 Error *error); /* onto the disk, to outlast a power cut; closes it on failure */
bool output_commit(Output *output, Error *error); /* closes it, also on failure */
void output_abandon(Output *output);              /* does nothing after a commit */

bool file_write(const char *path, const char *bytes, size_t length, Error *error);

/* For use before long work. Neither changes an existing file. */
bool file_check_writable(const char *path, Error *error);
bool folder_prepare(const char *path, Error *error); /* creates it, with its parents */

/* Keeps other runs out of a folder until `lock` is closed. The system holds the lock, so it ends
 * with the process however that ends. Runs that ask for a `shared` one keep out only the others.
 * `lock` is -1 after a failure, and on a file system that has no locks. */
bool folder_lock(const char *path, bool shared, int *lock, Error *error);

/* Whether this is the name of a temporary file whose writer has been killed. */
bool file_is_leftover(const char *name);

bool path_has_suffix(const char *path, const char *suffix); /* in any letter case */

#endif
