#include "viz/timeline/columns.h"

#include "confusion/model/configuration.h"
#include "confusion/problem/problem.h"
#include "confusion/referee/referee.h"
#include "support/allocate.h"
#include "viz/drawing/measure.h"

#include <math.h>
#include <string.h>

enum {
    STEP_WIDTH = 30,
    FOLD_WIDTH = 40,
    LONGEST_WORDS = 24,
    LONGEST_VALUE = 12,
    LONGEST_RESULT = 32,
    PRINTED_BYTES = 200,
    MOST_STOPPED = 4,
    LONGEST_REPLAY = 200000, /* steps, which take about a second */
};

static char *take_short(Text *text)
{
    measure_shorten(text, LONGEST_WORDS);
    return text->length > 0 ? text_take(text) : NULL;
}

static void add_step(Column *column, const Track *track)
{
    const Report *report = track->report;
    Step step = track->steps.steps[column->first];
    const Wait *wait = &track->waits[step.process];
    Text text = {0};

    if (step_is_invocation(step))
        step_describe(&text, step, &report->interface, NULL);
    else if (step.kind == STEP_READ || step.kind == STEP_UPDATE)
        register_add_name(&text, report->register_names, step.operand);
    else if (step.kind == STEP_CHOOSE)
        text_printf(&text, "%u", step.operand);
    column->words = take_short(&text);

    if (wait->stop == column->first) {
        column->tail_kind = TAIL_COVERS;
        text_add(&text, "covers ");
        register_add_name(&text, report->register_names, track->steps.steps[wait->update].operand);
    } else if (track_enters(track, column->first)) {
        column->tail_kind = TAIL_HELD;
        text_add(&text, problem_of(&report->interface)->held);
    }
    column->tail = take_short(&text);
    text_free(&text);
}

/* `after` is the configuration that the column's step has led to. */
static void add_values(Column *column, const Track *track, const Configuration *after)
{
    const Step *steps = track->steps.steps;
    Step step = steps[column->first];
    Text text = {0};

    if (step.kind == STEP_READ || step.kind == STEP_UPDATE) {
        automaton_print_content(after->automaton, &text, after->memory[step.operand],
                                PRINTED_BYTES);
        column->value = text_take(&text);
    }
    if (!step.ends || column->tail)
        return;
    uint32_t operation = step_operation(steps[track_invocation(track, column->first)]);
    if (track->report->interface.operations[operation].has_result) {
        text_add(&text, "returns ");
        value_print(&text, after->result, PRINTED_BYTES);
        measure_shorten(&text, LONGEST_RESULT);
        column->tail = text_take(&text);
        column->tail_kind = TAIL_RESULT;
    }
}

static char *describe_stopped(const Track *track, const Configuration *configuration)
{
    bool *runs = NEW(bool, track->report->processes);
    uint32_t count = 0;
    Text text = {0};
    for (size_t i = track->loop_start; i < track->end; i++)
        runs[track->steps.steps[i].process] = true;
    for (uint32_t p = 0; p < track->report->processes; p++) {
        uint32_t covered = configuration_covered(configuration, p);
        if (runs[p] || covered == NO_REGISTER || count++ >= MOST_STOPPED)
            continue;
        text_printf(&text, "%sp%u covers ", count == 1 ? "All the while, " : ", ", p + 1);
        register_add_name(&text, track->report->register_names, covered);
    }
    if (count > MOST_STOPPED)
        text_printf(&text, ", and %u more cover%s one", count - MOST_STOPPED,
                    count == MOST_STOPPED + 1 ? "s" : "");
    release(runs);
    return count > 0 ? text_take(&text) : NULL;
}

/* The last step of a witness may fail, and then it has no values. */
static void replay(Columns *columns, const Track *track, Configuration *configuration)
{
    Error ignored = {0};
    size_t taken = 0;
    for (size_t i = 0; i < columns->count; i++) {
        Column *column = &columns->items[i];
        size_t end = column->first + column->count;
        if (!configuration_replay(configuration, track->steps.steps + taken, end - taken, &ignored))
            return;
        taken = end;
        if (!column->folded)
            add_values(column, track, configuration);
    }
    if (taken > track->loop_start)
        columns->stopped = describe_stopped(track, configuration);
}

static void load_and_replay(Columns *columns, const Track *track)
{
    Budget budget = {0};
    Error ignored = {0};
    Automaton *automaton = referee_load(track->report, NULL, &budget, &ignored);
    Configuration *configuration = automaton ? configuration_new(automaton, &ignored) : NULL;
    if (configuration) {
        configuration_stop_judging(configuration);
        replay(columns, track, configuration);
        configuration_free(configuration);
    }
    if (automaton)
        automaton_free(automaton);
}

/* Values are shown only if all are short, since a part of one would mislead. */
static void drop_long_values(Columns *columns)
{
    bool all_short = true;
    for (size_t i = 0; i < columns->count; i++)
        all_short &= !columns->items[i].value || strlen(columns->items[i].value) <= LONGEST_VALUE;
    for (size_t i = 0; !all_short && i < columns->count; i++) {
        release(columns->items[i].value);
        columns->items[i].value = NULL;
    }
}

static int width_of(const char *words, int padding)
{
    return words ? 2 * (int)ceil(measure_width(words, COLUMN_FONT_SIZE) / 2) + padding : 0;
}

static void measure(Column *column, const Track *track)
{
    char number[24];
    bool call = step_is_invocation(track->steps.steps[column->first]);
    snprintf(number, sizeof number, "%zu", column->folded ? column->count : column->first + 1);
    double width = fmax(width_of(column->words, call ? 16 : 4), width_of(column->value, 4));
    if (column->folded)
        width = fmax(FOLD_WIDTH, width_of(number, 8));
    column->tail_width = width_of(column->tail, 10);
    column->width = (int)fmax(fmax(STEP_WIDTH, width_of(number, -4)), width) + column->tail_width;
}

Columns columns_new(const Track *track, const bool *shown, size_t first, size_t end)
{
    Columns columns = {0};
    for (size_t i = first; i < end; i++) {
        bool folded = shown && !shown[i];
        if (folded && i > first && !shown[i - 1]) {
            columns.items[columns.count - 1].count++;
            continue;
        }
        RESERVE(columns.items, columns.capacity, columns.count + 1);
        Column *column = &columns.items[columns.count++];
        *column = (Column){.first = i, .count = 1, .folded = folded};
        if (!folded)
            add_step(column, track);
    }
    if (end <= LONGEST_REPLAY && track->report->source)
        load_and_replay(&columns, track);
    drop_long_values(&columns);
    for (size_t i = 0; i < columns.count; i++)
        measure(&columns.items[i], track);
    return columns;
}

void columns_free(Columns *columns)
{
    for (size_t i = 0; i < columns->count; i++) {
        release(columns->items[i].words);
        release(columns->items[i].value);
        release(columns->items[i].tail);
    }
    release(columns->items);
    release(columns->stopped);
}
