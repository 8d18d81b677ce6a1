/* A command and its options. Each cli/commands/NAME.c defines `const Command command_NAME`. */
#ifndef COVERUP_COMMAND_H
#define COVERUP_COMMAND_H

#include "support/error.h"

enum { EXIT_ESTABLISHED = 0, EXIT_OPPOSITE = 1, EXIT_BAD_INPUT = 2, EXIT_NO_VERDICT = 3 };

typedef struct {
    const char *name;  /* without the dashes */
    char letter;       /* or 0 */
    const char *value; /* as --help names it; NULL for a flag */
    const char *help;
} Option;

typedef struct {
    const Option *option;
    const char *value; /* "" for a flag */
} GivenOption;

typedef struct {
    const char *program; /* argv[0] */
    char *const *operands;
    size_t operand_count;
    GivenOption *options; /* in the order given */
    size_t option_count;
} Arguments;

typedef struct {
    const char *name;
    const char *operands; /* "ALGORITHM" */
    size_t least_operands, most_operands;
    const char *summary;          /* one line, for the list of commands */
    const char *description;      /* lines for --help */
    const char *examples;         /* likewise */
    const Option *const *options; /* ends with NULL */
    int (*run)(const Arguments *arguments);
} Command;

/* argv[0] is the command's name. The caller releases `options`. */
bool arguments_parse(Arguments *arguments, const Command *command, int argc, char **argv,
                     Error *error);

/* The last value given for the option, or NULL. Options go by their names, so a command may list a
 * shared one with help of its own. */
const char *argument(const Arguments *arguments, const Option *option);

/* Leaves `number` alone if the option was not given. */
bool argument_integer(const Arguments *arguments, const Option *option, int64_t least, int64_t most,
                      int64_t *number, Error *error);

extern const Option option_help;

#endif
