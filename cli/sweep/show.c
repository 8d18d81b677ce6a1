#include "cli/sweep/show.h"

#include "adversary/sweep/summary.h"
#include "cli/terminal.h"
#include "support/allocate.h"
#include "viz/chart/chart.h"

#include <string.h>

static const char *const standing_titles[] = {"proved", "not refuted", "refuted"};

static void print_entry(const char *text, size_t column, size_t numbers, size_t width, Style style)
{
    bool last = column + 1 == numbers + STANDINGS;

    say(STYLE_PLAIN, "%s", column ? "  " : "");
    if (column < numbers)
        say(style, "%*s", (int)width, text);
    else
        say(style, "%-*s", last ? 0 : (int)width, text);
    say(STYLE_PLAIN, "%s", last ? "\n" : "");
}

static void print_row(const Sweep *sweep, const Cell *cell, const size_t *widths)
{
    static const Style styles[] = {STYLE_GREEN, STYLE_YELLOW, STYLE_RED};
    size_t numbers = summary_number_columns(sweep),
           shown = numbers + (cell_has_findings(cell) ? STANDINGS : 0);
    Text text = {0};

    for (size_t column = 0; column < shown; column++) {
        bool empty = !*summary_entry(&text, sweep, cell, column);

        print_entry(empty ? "-" : text.data, column, numbers, widths[column],
                    empty || column < numbers ? STYLE_PLAIN : styles[column - numbers]);
    }
    if (!cell_has_findings(cell))
        say(STYLE_DIM, "  (%s)\n", summary_status(cell));
    text_free(&text);
}

void show_table(const Sweep *sweep)
{
    size_t numbers = summary_number_columns(sweep), columns = numbers + STANDINGS;
    size_t *widths = NEW(size_t, columns);
    Text text = {0};

    interface_describe(&text, &sweep->interface);
    say(STYLE_PLAIN, "%s: %zu cell%s; %s\n\n", sweep->name, sweep->cell_count,
        sweep->cell_count == 1 ? "" : "s", text.data);
    for (size_t column = 0; column < columns; column++) {
        const char *title = summary_column_title(sweep, column, standing_titles);

        widths[column] = strlen(title);
        for (size_t i = 0; i < sweep->cell_count; i++)
            if (strlen(summary_entry(&text, sweep, &sweep->cells[i], column)) > widths[column])
                widths[column] = text.length;
        print_entry(title, column, numbers, widths[column], STYLE_BOLD);
    }
    for (size_t i = 0; i < sweep->cell_count; i++)
        print_row(sweep, &sweep->cells[i], widths);

    say(STYLE_DIM,
        "\nproved       %s, with safety\n"
        "not refuted  the strongest that withstood the attack, which proves nothing\n"
        "refuted      the weakest that is known to fail\n",
        sweep->ops ? "what was shown of the runs within the bound"
                   : "the strongest condition shown to hold in every run");
    text_clear(&text);
    summary_note(&text, sweep);
    if (text.length)
        say(STYLE_PLAIN, "%s\n", text.data);
    text_free(&text);
    release(widths);
}

/* What holds within a bound on operations is no progress condition, so it gets no mark of proof. */
static Reach reach_of(const Sweep *sweep, const Cell *cell, Ladder ladder)
{
    Reach reach = {findings_proved_up_to(&cell->findings, ladder, cell->processes),
                   findings_withstood_up_to(&cell->findings, ladder, cell->processes),
                   findings_unrefuted_up_to(&cell->findings, ladder, cell->processes)};

    return sweep->ops ? (Reach){0, reach.proved, reach.unrefuted} : reach;
}

void show_chart(Text *text, const Sweep *sweep)
{
    ChartPoint *points = NEW(ChartPoint, sweep->cell_count);
    Text caveat = {0};
    size_t count = 0;

    for (size_t i = 0; i < sweep->cell_count; i++) {
        const Cell *cell = &sweep->cells[i];

        if (cell_has_findings(cell))
            points[count++] = (ChartPoint){
                .processes = cell->processes,
                .registers = cell->registers,
                .unsafe = findings_answer(&cell->findings, (Progress){0, 0}) == ANSWER_VIOLATED,
                .dilemma = findings_refuted_by(&cell->findings, VERDICT_DILEMMA),
                .obstruction_free = reach_of(sweep, cell, LADDER_OBSTRUCTION_FREE),
                .lock_free = reach_of(sweep, cell, LADDER_LOCK_FREE)};
        else if (cell->mistake && cell->registers)
            points[count++] = (ChartPoint){
                .processes = cell->processes, .registers = cell->registers, .error = true};
    }
    summary_note(&caveat, sweep);
    chart_draw(&(Chart){sweep->name, caveat.data, points, count, problem_of(&sweep->interface)},
               text);
    text_free(&caveat);
    release(points);
}
