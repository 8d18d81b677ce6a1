/* Everything that reaches the user's terminal goes through here, so text stays text. */
#ifndef COVERUP_TERMINAL_H
#define COVERUP_TERMINAL_H

#include "support/error.h"

#include <signal.h>

typedef enum { STYLE_PLAIN, STYLE_BOLD, STYLE_DIM, STYLE_RED, STYLE_GREEN, STYLE_YELLOW } Style;

/* To standard output. Colour is used only on a terminal, and not under NO_COLOR. */
void say(Style style, const char *format, ...) PRINTF_FORMAT(2, 3);

/* To standard error. */
void remark(const char *format, ...) PRINTF_FORMAT(1, 2);

/* The errno of the first write to standard output that failed. */
int terminal_failure(void);

/* Prints the error on standard error, and returns its exit code. */
int complain(const Error *error);

/* A Budget's show_progress, on standard error. Other output clears the line. */
void terminal_show_progress(void *context, const char *status);
void terminal_clear_progress(void);

/* From now on Ctrl-C, SIGTERM and SIGHUP set the flag that this returns. A command may reset it. */
volatile sig_atomic_t *terminal_catch_interrupt(void);

/* Sets the action for SIGHUP, unless that is ignored, as under nohup. */
void terminal_catch_hangup(const struct sigaction *action);

#endif
