/* The options of `coverup sweep` that more than one of its parts reads. */
#ifndef COVERUP_SWEEP_OPTIONS_H
#define COVERUP_SWEEP_OPTIONS_H

#include "cli/options.h"

extern const Option sweep_option_processes, sweep_option_registers, sweep_option_define;
extern const Option sweep_option_progress, sweep_option_no_summary;

#endif
