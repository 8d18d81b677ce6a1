/* Stands in for cli/checkpoint.c. A browser has no folder that outlasts the run. */
#include "cli/checkpoint.h"

const Option option_resume = {"resume", 0, "DIR", "is not available in a browser"};
const Option option_save_every = {"save-every", 0, "SECONDS", "has no effect in a browser"};

bool checkpoint_file_open(CheckpointFile **file, Arguments *arguments, Error *error)
{
    *file = NULL;
    if (argument(arguments, &option_resume))
        return FAIL(error, ERROR_INPUT, "--resume is not available in a browser");
    return arguments->operand_count > 0 || FAIL(error, ERROR_INPUT, "check needs ALGORITHM");
}

const char *checkpoint_file_source(const CheckpointFile *file)
{
    (void)file;
    return NULL;
}

bool checkpoint_file_attach(CheckpointFile *file, CheckOptions *options, Error *error)
{
    (void)file;
    (void)options;
    (void)error;
    return true;
}

void checkpoint_file_close(CheckpointFile *file, bool answered)
{
    (void)file;
    (void)answered;
}
