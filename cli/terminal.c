#include "cli/terminal.h"

#include "cli/command.h"
#include "support/budget.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* A log keeps every line of progress, so it gets few of them. */
static const int SECONDS_BETWEEN_LOG_LINES = 5;

static volatile sig_atomic_t interrupted;
static bool progress_on_screen;
static int first_failure;

static bool is_capable_terminal(int descriptor)
{
    const char *kind = getenv("TERM");

    return isatty(descriptor) && !(kind && strcmp(kind, "dumb") == 0);
}

static bool wants_colour(void)
{
    const char *refusal = getenv("NO_COLOR");

    return !(refusal && *refusal) && is_capable_terminal(STDOUT_FILENO);
}

static Text printable(const char *format, va_list arguments) PRINTF_FORMAT(1, 0);

static Text printable(const char *format, va_list arguments)
{
    Text raw = {0}, safe = {0};

    text_vprintf(&raw, format, arguments);
    text_add_printable(&safe, text_string(&raw), true);
    text_free(&raw);
    return safe;
}

void remark(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    Text safe = printable(format, arguments);
    va_end(arguments);
    terminal_clear_progress();
    fputs(text_string(&safe), stderr);
    text_free(&safe);
}

void say(Style style, const char *format, ...)
{
    static const char *const codes[] = {"", "1", "2", "1;31", "1;32", "33"};
    va_list arguments;

    va_start(arguments, format);
    Text safe = printable(format, arguments);
    va_end(arguments);
    terminal_clear_progress();
    int written = style != STYLE_PLAIN && wants_colour()
                      ? printf("\033[%sm%s\033[0m", codes[style], text_string(&safe))
                      : fputs(text_string(&safe), stdout);
    if (written < 0 && !first_failure)
        first_failure = errno;
    text_free(&safe);
}

int terminal_failure(void)
{
    return first_failure ? first_failure : errno ? errno : EIO;
}

int complain(const Error *error)
{
    fflush(stdout);

    /* A mistake in a candidate begins with its place, where editors look for it. */
    remark("%s%s%s\n", error->kind == ERROR_CANDIDATE ? "" : "coverup: ",
           error->kind == ERROR_INTERNAL ? "a fault in coverup itself: " : "", error->message);
    if (error->kind == ERROR_REJECTED)
        return EXIT_OPPOSITE;
    return error->kind == ERROR_BUDGET || error->kind == ERROR_INTERNAL ? EXIT_NO_VERDICT
                                                                        : EXIT_BAD_INPUT;
}

void terminal_show_progress(void *context, const char *status)
{
    static double last_logged;
    struct winsize window = {0};
    Text safe = {0};

    (void)context;
    text_add_printable(&safe, status, false);
    if (is_capable_terminal(STDERR_FILENO)) {
        /* A line that wraps could not be erased. */
        bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 1;
        fprintf(stderr, "\r%.*s\033[K", known ? window.ws_col - 1 : 79, text_string(&safe));
        progress_on_screen = true;
    } else if (clock_seconds() - last_logged >= SECONDS_BETWEEN_LOG_LINES) {
        last_logged = clock_seconds();
        fprintf(stderr, "%s\n", text_string(&safe));
    }
    text_free(&safe);
}

void terminal_clear_progress(void)
{
    if (progress_on_screen)
        fputs("\r\033[K", stderr);
    progress_on_screen = false;
}

static void note_interrupt(int signal_number)
{
    (void)signal_number;
    interrupted = 1;
}

void terminal_catch_hangup(const struct sigaction *action)
{
    struct sigaction before;

    if (sigaction(SIGHUP, NULL, &before) == 0 && before.sa_handler != SIG_IGN)
        sigaction(SIGHUP, action, NULL);
}

volatile sig_atomic_t *terminal_catch_interrupt(void)
{
    /* SA_RESTART is left out, so that Ctrl-C also ends a wait for input that never comes. */
    struct sigaction action = {.sa_handler = note_interrupt};

    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    terminal_catch_hangup(&action);
    return &interrupted;
}
