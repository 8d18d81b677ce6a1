#include "cli/play/input.h"

#include "cli/terminal.h"
#include "support/allocate.h"

#include <errno.h>
#include <histedit.h>
#include <locale.h>
#include <string.h>
#include <unistd.h>

enum { LINES_REMEMBERED = 1000, LONGEST_LINE = 1 << 16, LONGEST_WIDE_INPUT = 1 << 24 };

struct Input {
    EditLine *editor; /* NULL for a pipe or a file */
    History *history;
    volatile sig_atomic_t *interrupted;
    Text lines;  /* read, and in UTF-8 */
    size_t next; /* where the next of them begins */
    bool begun;
};

/* For the signal handler. */
static volatile sig_atomic_t terminated, *stop_move;

static void note_signal(int number)
{
    if (number != SIGCONT)
        terminated = *stop_move = 1;
}

static char *prompt(EditLine *editor)
{
    (void)editor;
    return "> ";
}

/* libedit drops each character that the locale cannot hold. The C locale holds only ASCII, and is
 * what an unset or uninstalled one falls back to, so there the terminal is taken to send UTF-8. */
static void choose_locale(void)
{
    const char *name = setlocale(LC_CTYPE, "");
    bool is_plain = !name || strcmp(name, "C") == 0 || strcmp(name, "POSIX") == 0;

    if (is_plain && !setlocale(LC_CTYPE, "C.UTF-8"))
        setlocale(LC_CTYPE, "en_US.UTF-8");
}

/* By itself libedit knows only the keys that the terminal's description lists, and those are often
 * not what the terminal sends. The user's .editrc comes last, so that it has the last word. */
static void bind_keys(EditLine *editor)
{
    static const char *const keys[][2] = {
        {"\\e[H", "ed-move-to-beg"},      {"\\eOH", "ed-move-to-beg"},
        {"\\e[1~", "ed-move-to-beg"},     {"\\e[7~", "ed-move-to-beg"},
        {"\\e[F", "ed-move-to-end"},      {"\\eOF", "ed-move-to-end"},
        {"\\e[4~", "ed-move-to-end"},     {"\\e[8~", "ed-move-to-end"},
        {"\\e[1;5D", "ed-prev-word"},     {"\\e[1;3D", "ed-prev-word"},
        {"\\e[5D", "ed-prev-word"},       {"\\eOd", "ed-prev-word"},
        {"\\e[1;5C", "em-next-word"},     {"\\e[1;3C", "em-next-word"},
        {"\\e[5C", "em-next-word"},       {"\\eOc", "em-next-word"},
        {"\\e[3~", "ed-delete-next-char"}};

    el_set(editor, EL_EDITOR, "emacs");
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        el_set(editor, EL_BIND, keys[i][0], keys[i][1], NULL);
    el_source(editor, NULL);
}

static void open_editor(Input *input)
{
    HistEvent event;

    stop_move = input->interrupted;
    choose_locale();

    input->editor = el_init("coverup", stdin, stdout, stderr);
    input->history = history_init();
    if (!input->editor || !input->history)
        memory_exhausted();
    history(input->history, &event, H_SETSIZE, LINES_REMEMBERED);
    history(input->history, &event, H_SETUNIQUE, 1);
    el_set(input->editor, EL_PROMPT, prompt);
    el_set(input->editor, EL_HIST, history, input->history);
    bind_keys(input->editor);

    /* Not EL_SIGNAL: libedit would pass a SIGTERM on to the whole process group. Instead a signal
     * ends the wait for a line, and the next wait sets the terminal up again. */
    struct sigaction action = {.sa_handler = note_signal};
    sigemptyset(&action.sa_mask);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGCONT, &action, NULL);
    terminal_catch_hangup(&action);
}

Input *input_open(volatile sig_atomic_t *interrupted)
{
    Input *input = NEW(Input, 1);

    input->interrupted = interrupted;
    if (isatty(STDIN_FILENO) && isatty(STDOUT_FILENO))
        open_editor(input);
    return input;
}

void input_close(Input *input)
{
    if (input->editor) {
        el_end(input->editor);
        history_end(input->history);
    }
    text_free(&input->lines);
    release(input);
}

bool input_is_terminal(const Input *input)
{
    return input->editor != NULL;
}

/* Ctrl-C gives an empty line. */
static bool read_edited(Input *input, Error *error)
{
    HistEvent event;
    int count = 0;

    el_resize(input->editor);
    const char *line = terminated ? NULL : el_gets(input->editor, &count);
    bool more = line || (count < 0 && errno == EINTR);
    if (!line)
        putchar('\n');
    else if (line[strspn(line, " \t\n")])
        history(input->history, &event, H_ENTER, line);
    text_add(&input->lines, line ? line : "\n");
    text_normalize(&input->lines);
    *input->interrupted = 0;
    return terminated ? FAIL(error, ERROR_BUDGET, "the game was interrupted") : more;
}

/* A line at a time, so that another program can play. UTF-16 and UTF-32 are read whole. */
static bool read_piped(Input *input, Error *error)
{
    size_t limit = LONGEST_LINE;

    for (int byte; (byte = getchar()) != EOF;) {
        if (!input->begun && input->lines.length < 2 && (byte == 0 || byte >= 0xfe))
            limit = LONGEST_WIDE_INPUT;
        text_append(&input->lines, &(char){(char)byte}, 1);
        if (byte == '\n' && limit == LONGEST_LINE)
            break;
        if (input->lines.length > limit)
            return FAIL(error, ERROR_INPUT,
                        "standard input has a line longer than the limit of %d bytes",
                        LONGEST_LINE);
    }
    input->begun = true;
    if (*input->interrupted)
        return FAIL(error, ERROR_BUDGET, "the game was interrupted");
    if (ferror(stdin))
        return FAIL(error, ERROR_INPUT, "cannot read standard input: %s", strerror(errno));
    if (input->lines.length == 0)
        return false;
    text_normalize(&input->lines);
    text_add(&input->lines, "");
    return strlen(input->lines.data) == input->lines.length ||
           FAIL(error, ERROR_INPUT, "standard input has a zero byte, so it is not text");
}

const char *input_line(Input *input, Error *error)
{
    fflush(stdout);
    if (input->next >= input->lines.length) {
        text_clear(&input->lines);
        input->next = 0;
        if (!(input->editor ? read_edited(input, error) : read_piped(input, error)))
            return NULL;
    }
    char *line = input->lines.data + input->next;
    size_t length = strcspn(line, "\n");
    line[length] = '\0';
    input->next += length + 1;
    return line;
}
