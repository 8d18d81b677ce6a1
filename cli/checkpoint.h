/* The checkpoint of `check` in the folder of results. */
#ifndef COVERUP_CLI_CHECKPOINT_H
#define COVERUP_CLI_CHECKPOINT_H

#include "adversary/check/options.h"
#include "cli/command.h"

extern const Option option_resume, option_save_every;
extern const Option option_no_reduce; /* commands/check.c has it */

typedef struct CheckpointFile CheckpointFile;

/* Sets `file` to NULL if there is no folder. With --resume it claims the folder, and completes the
 * arguments with the saved question; they then last as long as the file. Close it either way. */
bool checkpoint_file_open(CheckpointFile **file, Arguments *arguments, Error *error);

/* The functions from here on accept NULL. */

/* The saved source, if the candidate is to be loaded from that; else NULL. */
const char *checkpoint_file_source(const CheckpointFile *file);

/* For CheckOptions, once the folder is claimed. A new run puts an earlier one's checkpoint aside.
 */
bool checkpoint_file_attach(CheckpointFile *file, CheckOptions *options, Error *error);

/* With `answered`, the results are delivered, and a search that was not cut short needs its
 * checkpoint no more. */
void checkpoint_file_close(CheckpointFile *file, bool answered);

#endif
