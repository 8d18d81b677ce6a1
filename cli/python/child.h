/* python3 as a child process that answers in lines. */
#ifndef COVERUP_PYTHON_CHILD_H
#define COVERUP_PYTHON_CHILD_H

#include "support/error.h"

#include <signal.h>
#include <stdio.h>
#include <sys/types.h>

typedef struct {
    pid_t pid;   /* 0 once it has been waited for */
    int replies; /* its standard output */
    Text unread;
    size_t taken; /* of `unread` */
    int status;   /* as waitpid gave it */
} Python;

typedef enum { PYTHON_ANSWERED, PYTHON_ENDED, PYTHON_SILENT, PYTHON_INTERRUPTED } PythonAnswer;

/* Runs the program, which imports nothing from the working directory. `input` may be NULL. */
bool python_start(Python *python, const char *program, FILE *input, Error *error);

/* Waits for a line, but not for ever. The line lasts until the next call. */
PythonAnswer python_read(Python *python, const volatile sig_atomic_t *interrupted,
                         const char **line);

void python_stop(Python *python);

#endif
