#include "cli/tell/table.h"

#include "cli/terminal.h"
#include "support/allocate.h"
#include "support/limits.h"

enum { MOST_ROWS = 48, ROWS_AT_EACH_END = 18, MOST_COLUMNS = 6, COLUMN_WIDTH = 22 };

typedef struct {
    const Report *report;
    Schedule run;    /* the steps from `first` on; a loop twice, since its next lap may erase */
    size_t *erasers; /* of `run` */
    size_t first;    /* the number of earlier steps */
    size_t rows;
    uint32_t columns[MOST_COLUMNS], column_count;
    bool crowded; /* the last column is for all the other processes */
} Table;

static bool is_shown(const Table *table, size_t row)
{
    return table->rows <= MOST_ROWS || row < ROWS_AT_EACH_END ||
           row + ROWS_AT_EACH_END >= table->rows;
}

/* A lost write is told from where that Write began, if its process took no later one. */
static size_t start_of_ending(const Report *report)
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

static void print_heading(const Table *table)
{
    Text line = {0};

    text_printf(&line, "%8s", "step");
    for (uint32_t i = 0; i < table->column_count; i++) {
        uint32_t process = table->columns[i];

        text_printf(&line, "%*sp%u%s", (int)(10 + i * COLUMN_WIDTH - line.length), "", process + 1,
                    process == table->report->witness.victim ? " (victim)" : "");
    }
    if (table->crowded)
        text_printf(&line, "%*sothers",
                    (int)(10 + table->column_count * COLUMN_WIDTH - line.length), "");
    say(STYLE_BOLD, "%s\n", line.data);
    text_free(&line);
}

static void print_row(const Table *table, size_t row)
{
    Step step = table->run.steps[row];
    const Report *report = table->report;
    bool fails = report->verdict == VERDICT_ERROR && row + 1 == table->rows;
    Text text = {0};
    uint32_t column = 0;
    bool hidden = table->erasers[row] != NOT_HIDDEN;

    while (column < table->column_count && table->columns[column] != step.process)
        column++;
    if (column == table->column_count)
        text_printf(&text, "p%u ", step.process + 1U);
    step_describe(&text, step, &report->interface, report->register_names);
    say(STYLE_DIM, "%8zu  ", table->first + row + 1);
    say(hidden ? STYLE_RED : STYLE_PLAIN, "%*s%s%s", (int)(column * COLUMN_WIDTH), "",
        text_string(&text), hidden ? " (hidden)" : "");
    say(STYLE_GREEN, "%s", step.ends ? ", returns" : "");
    say(STYLE_RED, "%s", fails ? ", fails" : "");
    say(STYLE_PLAIN, "\n");
    text_free(&text);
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
    print_heading(&table);
    if (table.first > 0)
        say(STYLE_DIM, "%8s  %zu earlier step%s\n", "...", table.first, table.first > 1 ? "s" : "");
    print_rows(&table);
    release(table.erasers);
    schedule_free(&table.run);
}
