/* The child process: the only place where a plug-in's code runs. */
#ifndef COVERUP_PLUGIN_CHILD_H
#define COVERUP_PLUGIN_CHILD_H

#include "algorithms/automaton.h"

/* Speaks protocol.h on the channel until that closes. */
_Noreturn void child_serve(const char *path, const Setup *setup, int channel, int output);

#endif
