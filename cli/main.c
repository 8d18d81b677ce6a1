/* Finds the command, and handles what every command shares: help, memory and standard output. */
#include "cli/command.h"
#include "cli/terminal.h"
#include "support/allocate.h"

#include <stdio.h>
#include <string.h>

#define COMMAND(name) extern const Command command_##name;
#include "commands.inc"
#undef COMMAND

#define COMMAND(name) &command_##name,
static const Command *const commands[] = {
#include "commands.inc" // NOLINT(readability-duplicate-include): once to declare, once to list
};
#undef COMMAND

static void show_overview(void)
{
    say(STYLE_PLAIN, "coverup plays the covering adversary against shared-memory algorithms:\n"
                     "locks, consensus and other tasks, objects, and single-writer memories.\n\n"
                     "usage: coverup COMMAND [ARGUMENT...] [OPTION...]\n\n");
    say(STYLE_BOLD, "Commands:\n");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        say(STYLE_PLAIN, "  %-9s %s\n", commands[i]->name, commands[i]->summary);
    say(STYLE_PLAIN, "\nAn ALGORITHM is a name from `coverup list`, an .alg file or a plug-in.\n"
                     "`coverup COMMAND --help` gives a command's options, and `coverup --version` "
                     "the version.\n\n");
    say(STYLE_BOLD, "Examples:\n");
    say(STYLE_PLAIN, "  coverup attack lock-free -n 4 -o out\n"
                     "  coverup verify out/report.json\n"
                     "  coverup show peterson > mine.alg\n"
                     "  coverup check mine.alg --progress starvation-free\n\n");
    say(STYLE_BOLD, "Exit status:\n");
    say(STYLE_PLAIN, "  0 the command's claim is established    2 bad usage or input\n"
                     "  1 the opposite is established           3 no verdict\n");
}

static void show_option(const Option *option)
{
    Text names = {0};

    if (option->letter)
        text_printf(&names, "-%c, ", option->letter);
    text_printf(&names, "%s--%s %s", option->letter ? "" : "    ", option->name,
                option->value ? option->value : "");
    say(STYLE_PLAIN, "  %-25s %s\n", names.data, option->help);
    text_free(&names);
}

static void show_help(const Command *command)
{
    const char *operands = command->operands ? command->operands : "";

    say(STYLE_PLAIN, "usage: coverup %s %s%s[OPTION...]\n\n%s\n", command->name, operands,
        *operands ? " " : "", command->description);
    say(STYLE_BOLD, "Options:\n");
    for (const Option *const *option = command->options; *option; option++)
        show_option(*option);
    show_option(&option_help);
    say(STYLE_BOLD, "\nExamples:\n");
    for (const char *line = command->examples; *line;) {
        size_t length = strcspn(line, "\n");

        say(STYLE_PLAIN, "  %.*s\n", (int)length, line);
        line += length + (line[length] == '\n');
    }
}

static const Command *find_command(const char *name, Error *error)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (strcmp(commands[i]->name, name) == 0)
            return commands[i];
    error_set(error, ERROR_INPUT, "'%s' is no command\nhint: the commands are", name);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        error_append(error, "%s %s", i ? "," : "", commands[i]->name);
    return NULL;
}

static int run_command(int argc, char **argv, Error *error)
{
    const Command *command = find_command(argv[1], error);
    Arguments arguments = {0};
    int status = EXIT_ESTABLISHED;

    if (!command || !arguments_parse(&arguments, command, argc - 1, argv + 1, error)) {
        status = complain(error);
    } else if (argument(&arguments, &option_help)) {
        show_help(command);
    } else {
        arguments.program = argv[0];
        status = command->run(&arguments);
    }
    release(arguments.options);
    return status;
}

static int dispatch(int argc, char **argv)
{
    Error error = {0};

    if (argc < 2) {
        show_overview();
        return EXIT_BAD_INPUT;
    }
    if (strcmp(argv[1], "--version") == 0) {
        say(STYLE_PLAIN, "coverup %s\n", COVERUP_VERSION);
        return EXIT_ESTABLISHED;
    }
    if (strcmp(argv[1], "--help") != 0 && strcmp(argv[1], "-h") != 0 &&
        strcmp(argv[1], "help") != 0)
        return run_command(argc, argv, &error);

    const Command *command = argc > 2 ? find_command(argv[2], &error) : NULL;
    if (command)
        show_help(command);
    else if (argc > 2)
        return complain(&error);
    else
        show_overview();
    return EXIT_ESTABLISHED;
}

typedef struct {
    int argc;
    char **argv;
    int status;
} Invocation;

static void invoke(void *context)
{
    Invocation *invocation = context;

    invocation->status = dispatch(invocation->argc, invocation->argv);
}

int main(int argc, char **argv)
{
    Invocation invocation = {argc, argv, EXIT_NO_VERDICT};

    /* Both signals become failed writes, so that temporary files are removed. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    if (!memory_guard(invoke, &invocation))
        fputs("coverup: out of memory, so there is no verdict\n"
              "hint: with a lower --max-memory it stops in time to say how far it got\n",
              stderr);
    terminal_clear_progress();
    if (fflush(stdout) == 0 && !ferror(stdout))
        return invocation.status;
    fprintf(stderr, "coverup: cannot write to standard output: %s\n", strerror(terminal_failure()));
    return EXIT_BAD_INPUT;
}
