/* The ranges that -n, -m and -D give. */
#ifndef COVERUP_CLI_SWEEP_AXES_H
#define COVERUP_CLI_SWEEP_AXES_H

#include "adversary/sweep/sweep.h"
#include "cli/command.h"

/* Replaces the axis's values by those of "2..6,8". Errors name `flag`. */
bool axis_parse(Axis *axis, const char *flag, const char *text, int64_t least, int64_t most,
                Error *error);
bool axes_parse(Sweep *sweep, const Arguments *arguments, Error *error);

#endif
