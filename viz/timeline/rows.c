#include "viz/timeline/rows.h"

#include "support/allocate.h"
#include "viz/drawing/sheet.h"
#include "viz/timeline/lanes.h"
#include "viz/timeline/marks.h"

static const int LEFT = 64 /* of the first column */, LANE_HEIGHT = 48;
enum { MOST_SLIDE_LANES = 4 };

static const Look lane_line = {"lane", .stroke = "#cccccc", .tenths = 10};
static const Look lane_name = {"name", .font_size = 16, .align = ALIGN_RIGHT};
static const Look lane_role = {"role", RED_INK, .font_size = 12, .align = ALIGN_RIGHT};
static const Look operand = {"operand", .font_size = COLUMN_FONT_SIZE};
static const Look call = {"call", .font_size = COLUMN_FONT_SIZE, .bold = true};
static const Look value = {"value", "#1f4e8c", .font_size = COLUMN_FONT_SIZE};
static const Look tails[] = {[TAIL_RESULT] = {"result", .font_size = COLUMN_FONT_SIZE},
                             [TAIL_COVERS] = {"covers", RED_INK, .font_size = COLUMN_FONT_SIZE},
                             [TAIL_HELD] = {"section", .font_size = COLUMN_FONT_SIZE}};
static const Look step_number = {"number", GREY_INK, .font_size = 11};
static const Look tie = {"tie", .stroke = RED_INK, .tenths = 17};
static const Look arrowhead = {"arrowhead", .fill = RED_INK};
static const Look eraser_number = {"erased", RED_INK, .font_size = 11};
static const Look failure = {"failure", .stroke = RED_INK, .tenths = 25};
static const Look fold_box = {"fold", .fill = "#f1f1f1"};
static const Look bracket = {"bracket", .stroke = BLACK, .tenths = 20};
static const Look bracket_words = {"loop", .font_size = 14, .bold = true, .align = ALIGN_LEFT};
static const Look stopped_words = {"stopped", RED_INK, .font_size = 12, .align = ALIGN_LEFT};

typedef struct {
    const Track *track;
    const Columns *columns;
    Drawing *drawing; /* its height is where the row begins */
    int width;
    Text words;

    size_t taken;  /* steps, of which the next two tell */
    size_t *begun; /* by process, the step that began its operation, or NO_STEP */
    bool *holding; /* by process, whether it is in a critical section */

    const Column *row; /* the rest is about this row */
    size_t length;
    Lanes lanes;
    int *edges; /* where each column begins, and the last ends */
} Pen;

static void take_steps(Pen *pen, size_t end)
{
    const Step *steps = pen->track->steps.steps;
    for (; pen->taken < end; pen->taken++) {
        Step step = steps[pen->taken];
        if (step_is_invocation(step))
            pen->begun[step.process] = pen->taken;
        pen->holding[step.process] = track_enters(pen->track, pen->taken);
        if (step.ends)
            pen->begun[step.process] = NO_STEP;
    }
}

static double lane_y(const Pen *pen, uint32_t lane)
{
    return pen->drawing->height + (double)lane * LANE_HEIGHT + 28;
}

static Point centre_of(const Pen *pen, size_t index)
{
    uint32_t process = pen->track->steps.steps[pen->row[index].first].process;
    return (Point){(pen->edges[index] + pen->edges[index + 1] - pen->row[index].tail_width) / 2.0,
                   lane_y(pen, lanes_find(&pen->lanes, process))};
}

static const char *victim_role(const Report *report)
{
    switch (report->verdict) {
    case VERDICT_STARVATION:
        return "starves";
    case VERDICT_DEADLOCK:
        return "stuck";
    case VERDICT_LOST_WRITE:
        return "lost";
    case VERDICT_BAD_COLLECT:
    case VERDICT_BAD_OUTPUT:
        return "wrong";
    case VERDICT_NOT_ATOMIC:
        return report->cycle_length > 0 ? "" : "wrong";
    case VERDICT_ERROR:
        return "fails";
    default:
        return "";
    }
}

static void draw_lanes(Pen *pen)
{
    const Report *report = pen->track->report;
    for (uint32_t lane = 0; lane < pen->lanes.count; lane++) {
        uint32_t process = pen->lanes.processes[lane];
        double y = lane_y(pen, lane);
        drawing_group(pen->drawing, "lane", NULL);
        DRAW(pen->drawing, ITEM_LINE, &lane_line, {LEFT, y}, {pen->edges[pen->length], y});
        if (process == NOBODY)
            drawing_label(pen->drawing, &lane_name, LEFT - 8, y + 5, lane > 0 ? "others" : "all");
        else
            drawing_label(pen->drawing, &lane_name, LEFT - 8, y + 5, "p%u", process + 1);
        if (pen->track->is_witness && process == report->witness.victim)
            drawing_label(pen->drawing, &lane_role, LEFT - 8, y + 20, "%s", victim_role(report));
        drawing_group_end(pen->drawing);
    }
}

/* The place in the report's cycle, from 1, of the operation that this step begins; else 0. */
static size_t place_in_cycle(const Track *track, size_t step)
{
    for (size_t i = 0; track->is_witness && i < track->report->cycle_length; i++) {
        if (track->report->cycle[i].operation.first == step)
            return i + 1;
    }
    return 0;
}

/* Whether the process is one of the two that a witness ends with in the critical section. */
static bool clashes(const Pen *pen, uint32_t process)
{
    const Track *track = pen->track;
    bool last = track->is_witness && track->report->verdict == VERDICT_NOT_EXCLUSIVE;
    for (size_t i = pen->taken; last && i < track->end; i++)
        last = track->steps.steps[i].process != process;
    return last;
}

/* What the process is doing, from `left`, or from the column `first` if it began earlier. */
static void draw_bar(Pen *pen, uint32_t lane, size_t first, int left, int right, bool ends)
{
    const Track *track = pen->track;
    uint32_t process = pen->lanes.processes[lane];
    Point start = {left ? left : pen->edges[first], lane_y(pen, lane)};
    if (process == NOBODY || right <= start.x + 3)
        return;
    if (pen->holding[process])
        mark_bar(pen->drawing, clashes(pen, process) ? BAR_CLASH : BAR_HELD, start, right, left,
                 ends);
    size_t begun = pen->begun[process];
    if (begun == NO_STEP)
        return;
    size_t place = place_in_cycle(track, begun);
    bool result =
        track->report->interface.operations[step_operation(track->steps.steps[begun])].has_result;
    BarKind kind = result ? BAR_RESULT : BAR_PLAIN;
    if (place)
        kind = result ? BAR_CYCLE_RESULT : BAR_CYCLE_PLAIN;
    if (track->lost && begun == track->erased_start)
        kind = BAR_LOST;
    mark_bar(pen->drawing, kind, start, right, left, ends);
    if (place)
        mark_badge(pen->drawing, place, (Point){start.x - (left ? 0 : 4), start.y - 14});
}

/* Draws the bars from this column to the next fold or the row's end, and returns that column. */
static size_t draw_bars(Pen *pen, size_t first)
{
    int starts[MOST_LANES] = {0}; /* 0 for a bar that began earlier */
    size_t index = first;
    for (; index < pen->length && !pen->row[index].folded; index++) {
        const Column *column = &pen->row[index];
        Step step = pen->track->steps.steps[column->first];
        uint32_t lane = lanes_find(&pen->lanes, step.process);
        if (step_is_invocation(step)) {
            draw_bar(pen, lane, first, starts[lane], pen->edges[index] + 2, true);
            pen->begun[step.process] = column->first;
            pen->holding[step.process] = false;
            starts[lane] = pen->edges[index] + 2;
        }
        if (step.ends) {
            int right =
                pen->edges[index + 1] - (column->tail_kind == TAIL_HELD ? column->tail_width : 2);
            draw_bar(pen, lane, first, starts[lane], right, true);
            starts[lane] = right;
        }
        take_steps(pen, column->first + 1);
    }
    for (uint32_t lane = 0; lane < pen->lanes.count; lane++)
        draw_bar(pen, lane, first, starts[lane], pen->edges[index], false);
    return index;
}

static void draw_fold(Pen *pen, size_t index)
{
    const Column *fold = &pen->row[index];
    double top = pen->drawing->height + 6, bottom = lane_y(pen, pen->lanes.count - 1) + 20;
    Point middle = {centre_of(pen, index).x, (top + bottom) / 2};
    take_steps(pen, fold->first + fold->count);
    drawing_group(pen->drawing, "fold", NULL);
    DRAW(pen->drawing, ITEM_RECTANGLE, &fold_box, {pen->edges[index] + 2, top},
         {pen->edges[index + 1] - 2, bottom});
    drawing_label(pen->drawing, &call, middle.x, middle.y - 2, "%zu", fold->count);
    drawing_label(pen->drawing, &step_number, middle.x, middle.y + 11, "steps");
    drawing_group_end(pen->drawing);
}

/* A dashed line in each column that lies between a coverer's stop and its update. */
static void draw_waits(Pen *pen)
{
    for (uint32_t lane = 0; lane < pen->lanes.count; lane++) {
        uint32_t process = pen->lanes.processes[lane];
        if (process == NOBODY || pen->track->waits[process].update == NO_STEP)
            continue;
        Wait wait = pen->track->waits[process];
        double left = 0;
        for (size_t i = 0; i <= pen->length; i++) {
            bool waits = i < pen->length && !pen->row[i].folded && pen->row[i].first > wait.stop &&
                         pen->row[i].first < wait.update;
            if (left > 0 && !waits)
                mark_wait(pen->drawing, (Point){left, lane_y(pen, lane)}, pen->edges[i]);
            left = !waits ? 0 : left > 0 ? left : pen->edges[i];
        }
    }
}

/* An arrow to the eraser. False if that is not in another lane of this row. */
static bool draw_tie(Pen *pen, size_t index)
{
    size_t eraser = pen->track->erasers[pen->row[index].first], other = index;
    while (other < pen->length && (pen->row[other].first != eraser || pen->row[other].folded))
        other++;
    if (other == pen->length)
        return false;
    /* It leaves and arrives at the side, since words stand above and below a mark. */
    Point from = centre_of(pen, index), to = centre_of(pen, other);
    if (to.y == from.y)
        return false;
    int down = to.y > from.y ? 1 : -1;
    Point tip = {to.x - 7, to.y - 3 * down}, before = {to.x - 24, to.y - 14 * down};
    DRAW(pen->drawing, ITEM_CURVE, &tie, {from.x + 6, from.y + 6 * down},
         {from.x + 16, from.y + 14 * down}, before, point_between(tip, before, 0.25));
    drawing_arrowhead(pen->drawing, &arrowhead, before, tip, 10);
    return true;
}

/* There is room for one of three: whose step it is in a shared lane, its eraser, and its value. */
static void draw_below(Pen *pen, size_t index, Point at)
{
    const Track *track = pen->track;
    const Column *column = &pen->row[index];
    uint32_t process = track->steps.steps[column->first].process;
    size_t eraser = track->erasers[column->first];
    bool untied = eraser != NOT_HIDDEN && !draw_tie(pen, index);

    if (pen->lanes.processes[lanes_find(&pen->lanes, process)] == NOBODY) {
        drawing_label(pen->drawing, untied ? &eraser_number : &call, at.x, at.y + 22, "p%u",
                      process + 1);
    } else if (untied) {
        size_t lap = eraser >= track->end ? track->end - track->loop_start : 0;
        drawing_label(pen->drawing, &eraser_number, at.x, at.y + 22, "%s%zu", lap ? "↻" : "→",
                      eraser - lap + 1);
    } else if (column->value) {
        drawing_label(pen->drawing, &value, at.x, at.y + 22, "%s", column->value);
    }
}

static void draw_step(Pen *pen, size_t index)
{
    const Track *track = pen->track;
    const Report *report = track->report;
    const Column *column = &pen->row[index];
    Step step = track->steps.steps[column->first];
    bool calls = step_is_invocation(step);
    bool fails =
        track->is_witness && report->verdict == VERDICT_ERROR && column->first + 1 == track->end;
    Point at = centre_of(pen, index);

    text_clear(&pen->words);
    text_printf(&pen->words, "%zu: p%u ", column->first + 1, step.process + 1U);
    step_describe(&pen->words, step, &report->interface, report->register_names);
    drawing_group(pen->drawing, "step", pen->words.data);
    if (!calls)
        mark_step(pen->drawing, (StepKind)step.kind, track->erasers[column->first] != NOT_HIDDEN,
                  at);
    if (fails)
        DRAW(pen->drawing, ITEM_CIRCLE, &failure, at, {at.x + 13, at.y});
    if (column->words)
        drawing_label(pen->drawing, calls ? &call : &operand, at.x, at.y + (calls ? 4 : -14), "%s",
                      column->words);
    if (column->tail)
        drawing_label(pen->drawing, &tails[column->tail_kind],
                      pen->edges[index + 1] - column->tail_width / 2.0 -
                          (column->tail_kind == TAIL_HELD ? 0 : 4),
                      at.y + 4, "%s", column->tail);
    draw_below(pen, index, at);
    drawing_label(pen->drawing, &step_number, at.x, lane_y(pen, pen->lanes.count - 1) + 36, "%zu",
                  column->first + 1);
    drawing_group_end(pen->drawing);
}

static void draw_bracket(Pen *pen)
{
    const Track *track = pen->track;
    Drawing *drawing = pen->drawing;
    size_t length = track->end - track->loop_start;
    bool opens = pen->row->first == track->loop_start;
    bool closes = pen->row[pen->length - 1].first + 1 == track->end;
    drawing_group(drawing, "bracket", NULL);
    if (opens || pen->row == pen->columns->items) {
        text_clear(&pen->words);
        text_printf(&pen->words, "The loop: %zu step%s, repeated for ever%s", length,
                    length == 1 ? "" : "s",
                    growth_present(&track->report->witness.growth) ? " with a growing state" : "");
        sheet_paragraph(drawing, &bracket_words, LEFT, pen->width, pen->words.data);
        if (pen->columns->stopped)
            sheet_paragraph(drawing, &stopped_words, LEFT, pen->width, pen->columns->stopped);
    }
    drawing->height += 3;
    double y = drawing->height, right = pen->edges[pen->length];
    const Point path[] = {{LEFT, y + 10}, {LEFT, y}, {right, y}, {right, y + 10}};
    drawing_add(drawing, ITEM_PATH, &bracket, path + !opens, 2U + opens + closes);
    drawing_group_end(drawing);
}

static void draw_row(Pen *pen)
{
    take_steps(pen, pen->row->first);
    pen->lanes = lanes_choose(pen->track, pen->row, pen->length, pen->holding,
                              pen->drawing->for_slides ? MOST_SLIDE_LANES : MOST_LANES);
    pen->edges[0] = LEFT;
    for (size_t i = 0; i < pen->length; i++)
        pen->edges[i + 1] = pen->edges[i] + pen->row[i].width;
    sheet_widen(pen->drawing, pen->edges[pen->length]);

    if (pen->row->first >= pen->track->loop_start)
        draw_bracket(pen);
    draw_lanes(pen);
    for (size_t i = draw_bars(pen, 0); i < pen->length; i = draw_bars(pen, i + 1))
        draw_fold(pen, i);
    draw_waits(pen);
    for (size_t i = 0; i < pen->length; i++) {
        if (!pen->row[i].folded)
            draw_step(pen, i);
    }
    pen->drawing->height +=
        (int)pen->lanes.count * LANE_HEIGHT + (pen->drawing->for_slides ? 26 : 34);
}

void rows_draw(Drawing *drawing, const Track *track, const Columns *columns, int width)
{
    uint32_t processes = track->report->processes;
    Pen pen = {track,
               columns,
               drawing,
               width,
               .begun = NEW(size_t, processes),
               .holding = NEW(bool, processes),
               .edges = NEW(int, columns->count + 1)};
    for (uint32_t p = 0; p < processes; p++)
        pen.begun[p] = NO_STEP;
    for (size_t i = 0; i < columns->count; i += pen.length) {
        if (i > 0)
            drawing_allow_break(drawing);
        pen.row = columns->items + i;
        pen.length = row_length(track, pen.row, columns->count - i, width - LEFT - SHEET_MARGIN);
        draw_row(&pen);
    }
    text_free(&pen.words);
    release(pen.begun);
    release(pen.holding);
    release(pen.edges);
}
