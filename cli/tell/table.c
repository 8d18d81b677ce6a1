#include "cli/tell/table.h"

#include "cli/terminal.h"
#include "support/allocate.h"
#include "support/limits.h"

enum {
    MOST_ROWS = 48,
    ROWS_AT_EACH_END = 18,
    MOST_COLUMNS = 6,
    WIDEST_COLUMN = 40,
    LONGEST_QUOTE = 100
};

typedef struct {
    const Report *report;
    Schedule run;    /* the steps from `first` on; a loop twice, since its next lap may erase */
    size_t *erasers; /* of `run` */
    size_t first;    /* the number of earlier steps */
    size_t rows;
    uint32_t columns[MOST_COLUMNS], column_count;
    bool crowded;                 /* the last column is for all the other processes */
    int starts[MOST_COLUMNS + 1]; /* of each column, and then of the notes */
} Table;

static bool is_shown(const Table *table, size_t row)
{
    return table->rows <= MOST_ROWS || row < ROWS_AT_EACH_END ||
           row + ROWS_AT_EACH_END >= table->rows;
}

/* A lost write is told from where that Write began, if its process took no later one. */
static size_t start_of_fault(const Report *report)
{
    const Witness *witness = &report->witness;
    const Schedule *prefix = &witness->prefix;

    if (report->cycle_length && prefix->count > MOST_ROWS)
        return report->cycle[0].operation.first;
    for (size_t i = prefix->count; prefix->count > MOST_ROWS && i-- > 0;)
        if (prefix->steps[i].process == witness->victim && step_is_invocation(prefix->steps[i]))
            return i;
    return 0;
}

/* No earlier than the steps whose values are noted. */
static size_t start_of_ending(const Report *report)
{
    size_t start = start_of_fault(report), count = report->witness.prefix.count;

    return count - start > NOTED_STEPS ? count - NOTED_STEPS : start;
}

static void choose_columns(Table *table)
{
    bool present[MAX_PROCESSES] = {false};
    uint32_t count = 0, victim = table->report->witness.victim;

    for (size_t row = 0; row < table->rows; row++) {
        uint16_t process = table->run.steps[row].process;

        count += is_shown(table, row) && !present[process];
        present[process] |= is_shown(table, row);
    }
    table->crowded = count > MOST_COLUMNS;
    uint32_t room = (uint32_t)(MOST_COLUMNS - table->crowded - present[victim]);
    for (uint32_t process = 0; process < table->report->processes; process++) {
        if (!present[process] || (process != victim && room == 0))
            continue;
        room -= process != victim;
        table->columns[table->column_count++] = process;
    }
}

static uint32_t column_of(const Table *table, uint32_t process)
{
    uint32_t column = 0;

    while (column < table->column_count && table->columns[column] != process)
        column++;
    return column;
}

static void add_title(Text *text, const Table *table, uint32_t column)
{
    if (column == table->column_count)
        text_add(text, "others");
    else
        text_printf(text, "p%u%s", table->columns[column] + 1,
                    table->columns[column] == table->report->witness.victim ? " (victim)" : "");
}

static void add_action(Text *text, const Table *table, size_t row)
{
    Step step = table->run.steps[row];

    if (column_of(table, step.process) == table->column_count)
        text_printf(text, "p%u ", step.process + 1U);
    step_describe(text, step, &table->report->interface, table->report->register_names);
    text_add(text, table->erasers[row] != NOT_HIDDEN ? " (hidden)" : "");
}

static bool fails(const Table *table, size_t row)
{
    return table->report->verdict == VERDICT_ERROR && row + 1 == table->rows;
}

static const char *ending_of(const Table *table, size_t row)
{
    return fails(table, row) ? ", fails" : table->run.steps[row].ends ? ", returns" : "";
}

/* In characters. It empties the text. */
static int take_width(Text *text)
{
    int width = 0;

    for (size_t i = 0; i < text->length; i++)
        width += ((unsigned char)text->data[i] & 0xc0) != 0x80;
    text_clear(text);
    return width;
}

static void measure_columns(Table *table)
{
    Text text = {0};

    for (uint32_t column = 0; column < table->column_count + table->crowded; column++) {
        add_title(&text, table, column);
        int widest = take_width(&text);

        for (size_t row = 0; row < table->rows; row++) {
            if (!is_shown(table, row) || column_of(table, table->run.steps[row].process) != column)
                continue;
            add_action(&text, table, row);
            text_add(&text, ending_of(table, row));
            int width = take_width(&text);
            widest = width > widest && width <= WIDEST_COLUMN ? width : widest;
        }
        table->starts[column + 1] = table->starts[column] + widest + 2;
    }
    text_free(&text);
}

static void print_heading(const Table *table)
{
    Text line = {0};

    for (uint32_t column = 0; column < table->column_count + table->crowded; column++) {
        text_printf(&line, "%*s", table->starts[column] - (int)line.length, "");
        add_title(&line, table, column);
    }
    say(STYLE_BOLD, "%8s  %s\n", "step", text_string(&line));
    text_free(&line);
}

static const StepNote *note_of(const Table *table, size_t row)
{
    return is_shown(table, row) ? notes_find(&table->report->notes, table->first + row) : NULL;
}

/* `end` is where the row's text has got to. */
static void print_note(const Table *table, const StepNote *note, int end)
{
    int gap = table->starts[table->column_count + table->crowded] - end;
    Text line = {0};

    if (note->line)
        text_printf(&line, "line %u", note->line);
    if (*note->value)
        text_printf(&line, "%*s",
                    table->report->source ? (line.length < 9 ? 9 - (int)line.length : 1) : 0, "");
    say(STYLE_DIM, "%*s%s", gap > 2 ? gap : 2, "", text_string(&line));
    say(STYLE_PLAIN, "%s", note->value);
    text_free(&line);
}

static void print_row(const Table *table, size_t row)
{
    const StepNote *note = note_of(table, row);
    int start = table->starts[column_of(table, table->run.steps[row].process)];
    Text text = {0};

    add_action(&text, table, row);
    say(STYLE_DIM, "%8zu  ", table->first + row + 1);
    say(table->erasers[row] != NOT_HIDDEN ? STYLE_RED : STYLE_PLAIN, "%*s%s", start, "", text.data);
    say(fails(table, row) ? STYLE_RED : STYLE_GREEN, "%s", ending_of(table, row));
    text_add(&text, ending_of(table, row));
    if (note && (note->line || *note->value))
        print_note(table, note, start + take_width(&text));
    say(STYLE_PLAIN, "\n");
    text_free(&text);
}

/* The first line after `line` that a row names, or 0. */
static uint32_t next_line(const Table *table, uint32_t line)
{
    uint32_t next = 0;

    for (size_t row = 0; row < table->rows; row++) {
        const StepNote *note = note_of(table, row);

        if (note && note->line > line && (!next || note->line < next))
            next = note->line;
    }
    return next;
}

static void quote_lines(const Table *table)
{
    Text quote = {0};
    const char *gap = "\n";

    for (uint32_t line = next_line(table, 0); line; line = next_line(table, line), gap = "") {
        text_clear(&quote);
        if (source_add_line(&quote, table->report->source, line, LONGEST_QUOTE))
            say(STYLE_DIM, "%s%8u | %s\n", gap, line, text_string(&quote));
    }
    text_free(&quote);
}

static void print_rows(const Table *table)
{
    bool any_hidden = false;

    for (size_t row = 0; row < table->rows; row++) {
        if (is_shown(table, row)) {
            print_row(table, row);
            any_hidden |= table->erasers[row] != NOT_HIDDEN;
        } else if (row == ROWS_AT_EACH_END) {
            say(STYLE_DIM, "%8s  %zu more steps\n", "...",
                table->rows - 2 * (size_t)ROWS_AT_EACH_END);
        }
    }
    if (verdict_has_loop(table->report->verdict))
        say(STYLE_DIM, "%8s  and again from step %zu, for ever\n", "...", table->first + 1);
    if (any_hidden)
        say(STYLE_DIM, "A hidden update is overwritten before another process reads it.\n");
}

void table_print(const Report *report)
{
    const Witness *witness = &report->witness;
    Table table = {.report = report};

    if (verdict_has_loop(report->verdict)) {
        table.first = witness->prefix.count;
        table.rows = witness->loop.count;
        schedule_append(&table.run, witness->loop.steps, table.rows);
        schedule_append(&table.run, witness->loop.steps, table.rows);
    } else {
        table.first = start_of_ending(report);
        table.rows = witness->prefix.count - table.first;
        schedule_append(&table.run, witness->prefix.steps + table.first, table.rows);
    }
    table.erasers = schedule_erasers(table.run.steps, table.run.count);
    choose_columns(&table);
    measure_columns(&table);
    print_heading(&table);
    if (table.first > 0)
        say(STYLE_DIM, "%8s  %zu earlier step%s\n", "...", table.first, table.first > 1 ? "s" : "");
    print_rows(&table);
    quote_lines(&table);
    release(table.erasers);
    schedule_free(&table.run);
}
