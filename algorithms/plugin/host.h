/* Coverup's side of the child process: starts it, talks to it, and says how it failed. */
#ifndef COVERUP_PLUGIN_HOST_H
#define COVERUP_PLUGIN_HOST_H

#include "algorithms/automaton.h"

#include <sys/types.h>

/* Starts as {0}. Every failure stops the child. It is an ERROR_CANDIDATE that reads on from "the
 * plug-in", unless the budget or the system is at fault. */
typedef struct {
    pid_t child; /* 0 if there is none */
    int channel, output;
    Text request, reply; /* messages, each with its length in front */
    Text printed;
} Host;

/* The reply is then the child's first message. */
bool host_start(Host *host, const char *path, const Setup *setup, Budget *budget, Error *error);

/* Empties the request. */
void host_begin(Host *host);

/* So many more bytes of the request, zeroed. They may move at the next call. */
char *host_extend(Host *host, size_t bytes);

bool host_exchange(Host *host, Budget *budget, Error *error);
void host_stop(Host *host);
void host_free(Host *host);

#endif
