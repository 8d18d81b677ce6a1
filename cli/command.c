#include "cli/command.h"

#include "support/allocate.h"

#include <getopt.h>
#include <inttypes.h>
#include <string.h>

const Option option_help = {"help", 'h', NULL, "show this help"};

/* What getopt_long returns for an option without a letter is its index, from here. */
enum { FIRST_LONG_CODE = 256, MOST_OPTIONS = 40 };

typedef struct {
    const Option *options[MOST_OPTIONS];
    struct option longs[MOST_OPTIONS + 1];
    char letters[2 * MOST_OPTIONS + 2];
    int count;
} Grammar;

static void grammar_add(Grammar *grammar, const Option *option)
{
    char *end = strchr(grammar->letters, '\0');
    int index = grammar->count++;

    grammar->options[index] = option;
    grammar->longs[index] =
        (struct option){option->name, option->value ? required_argument : no_argument, NULL,
                        option->letter ? option->letter : FIRST_LONG_CODE + index};
    if (option->letter) {
        end[0] = option->letter;
        end[1] = option->value ? ':' : '\0';
    }
}

static const Option *grammar_find(const Grammar *grammar, int code)
{
    for (int i = 0; i < grammar->count; i++)
        if (grammar->longs[i].val == code)
            return grammar->options[i];
    return NULL;
}

static void describe_refusal(const Grammar *grammar, int code, const char *word, Error *error)
{
    const Option *option = grammar_find(grammar, optopt);

    if (option && code == ':')
        error_set(error, ERROR_INPUT, "%s needs a value: %s", word, option->value);
    else if (option)
        error_set(error, ERROR_INPUT, "--%s takes no value", option->name);
    else if (optopt > ' ' && optopt <= '~')
        error_set(error, ERROR_INPUT, "unknown option -%c", optopt);
    else
        error_set(error, ERROR_INPUT, "unknown option %s", optopt ? "letter" : word);
}

static bool parse_words(Arguments *arguments, const Command *command, int argc, char **argv,
                        Error *error)
{
    Grammar grammar = {.letters = ":"};
    size_t capacity = 0;

    for (const Option *const *option = command->options; *option; option++)
        grammar_add(&grammar, *option);
    grammar_add(&grammar, &option_help);

    for (int code; (code = getopt_long(argc, argv, grammar.letters, grammar.longs, NULL)) != -1;) {
        const Option *option = grammar_find(&grammar, code);

        if (!option) {
            describe_refusal(&grammar, code, argv[optind - 1], error);
            return false;
        }
        /* getopt takes the = of -n=4 for part of the value. */
        const char *word = argv[optind - 1], *value = option->value ? optarg : "";
        value += *value == '=' && value != word && word[1] != '-';
        RESERVE(arguments->options, capacity, arguments->option_count + 1);
        arguments->options[arguments->option_count++] = (GivenOption){option, value};
    }
    arguments->operands = argv + optind;
    arguments->operand_count = (size_t)(argc - optind);
    if (argument(arguments, &option_help))
        return true;
    if (arguments->operand_count < command->least_operands)
        return FAIL(error, ERROR_INPUT, "%s needs %s", command->name, command->operands);
    return arguments->operand_count <= command->most_operands ||
           FAIL(error, ERROR_INPUT, "unexpected argument '%s'",
                arguments->operands[command->most_operands]);
}

bool arguments_parse(Arguments *arguments, const Command *command, int argc, char **argv,
                     Error *error)
{
    if (parse_words(arguments, command, argc, argv, error))
        return true;
    error_append(error, "\nhint: see `coverup %s --help`", command->name);
    return false;
}

const char *argument(const Arguments *arguments, const Option *option)
{
    for (size_t i = arguments->option_count; i-- > 0;)
        if (strcmp(arguments->options[i].option->name, option->name) == 0)
            return arguments->options[i].value;
    return NULL;
}

bool argument_integer(const Arguments *arguments, const Option *option, int64_t least, int64_t most,
                      int64_t *number, Error *error)
{
    const char *value = argument(arguments, option);

    if (!value || parse_integer(value, least, most, number))
        return true;
    error_set(error, ERROR_INPUT, "--%s takes a whole number, not '%s'", option->name, value);
    if (parse_integer(value, INT64_MIN, INT64_MAX, number))
        error_set(error, ERROR_INPUT, "--%s %s is out of range", option->name, value);
    if (most == INT64_MAX)
        error_append(error, ": the limit is %" PRId64 " to 2^63 - 1", least);
    else
        error_append(error, ": the limit is %" PRId64 " to %" PRId64, least, most);
    return false;
}
