#include "viz/timeline/rows.h"

#include "support/allocate.h"
#include "viz/drawing/measure.h"
#include "viz/timeline/marks.h"

#include <assert.h>

static const int LEFT = 110 /* of the first column */, LANE_HEIGHT = 46;

static const Look lane_line = {"lane", .stroke = "#cccccc", .tenths = 10};
static const Look lane_name = {"name", .font_size = 16, .align = ALIGN_RIGHT};
static const Look lane_role = {"role", RED_INK, .font_size = 12, .align = ALIGN_RIGHT};
static const Look operand = {"operand", .font_size = TIMELINE_OPERAND_SIZE};
static const Look step_number = {"number", GREY_INK, .font_size = 10};
static const Look tie = {"tie", .stroke = RED_INK, .tenths = 17};
static const Look arrowhead = {"arrowhead", .fill = RED_INK};
static const Look eraser_number = {"erased", RED_INK, .font_size = 10};
static const Look failure = {"failure", .stroke = RED_INK, .tenths = 25};
static const Look fold_box = {"fold", .fill = "#f1f1f1"};
static const Look fold_count = {"letter", .font_size = 12, .bold = true};
static const Look bracket = {"bracket", .stroke = BLACK, .tenths = 20};
static const Look bracket_words = {"loop", .font_size = 14, .bold = true, .align = ALIGN_LEFT};

typedef struct {
    const Plan *plan;
    Drawing *drawing; /* its height is where the row begins */
    Text words;
    size_t *begun;  /* by process, the step that began its operation, or SIZE_MAX */
    const Row *row; /* the rest is about this row */
    const Lanes *lanes;
    int edges[TIMELINE_ROW_COLUMNS + 2]; /* where each column begins, and the last ends */
} Pen;

static double lane_y(const Pen *pen, uint32_t lane)
{
    return pen->drawing->height + (lane + 0.5) * LANE_HEIGHT + 6;
}

static const Column *column_at(const Pen *pen, size_t index)
{
    return &pen->plan->columns[pen->row->first + index];
}

static Point centre_of(const Pen *pen, size_t index)
{
    uint32_t process = pen->plan->steps.steps[column_at(pen, index)->first].process;
    return (Point){(pen->edges[index] + pen->edges[index + 1]) / 2.0,
                   lane_y(pen, lanes_find(pen->lanes, process))};
}

static const char *victim_role(Verdict verdict)
{
    switch (verdict) {
    case VERDICT_STARVATION:
        return "starves";
    case VERDICT_LOST_WRITE:
        return "loses a value";
    case VERDICT_BAD_COLLECT:
        return "wrong result";
    case VERDICT_ERROR:
        return "fails";
    default:
        return "";
    }
}

static void draw_lanes(Pen *pen)
{
    const Report *report = pen->plan->report;
    for (uint32_t lane = 0; lane < pen->lanes->count; lane++) {
        uint32_t process = pen->lanes->processes[lane];
        double y = lane_y(pen, lane);
        drawing_group(pen->drawing, "lane", NULL);
        DRAW(pen->drawing, ITEM_LINE, &lane_line, {LEFT, y}, {pen->edges[pen->row->count], y});
        if (process == NOBODY)
            drawing_label(pen->drawing, &lane_name, LEFT - 12, y + 5, "%u others",
                          pen->lanes->sharing);
        else
            drawing_label(pen->drawing, &lane_name, LEFT - 12, y + 5, "p%u", process + 1);
        if (process == report->witness.victim)
            drawing_label(pen->drawing, &lane_role, LEFT - 12, y + 20, "%s",
                          victim_role(report->verdict));
        drawing_group_end(pen->drawing);
    }
}

/* The place in the report's cycle, from 1, of the operation that this step begins; else 0. */
static size_t place_in_cycle(const Report *report, size_t step)
{
    for (size_t i = 0; i < report->cycle_length; i++) {
        if (report->cycle[i].operation.first == step)
            return i + 1;
    }
    return 0;
}

static void draw_operation(Pen *pen, uint32_t lane, int left, int right, bool begins, bool ends)
{
    uint32_t process = pen->lanes->processes[lane];
    if (process == NOBODY || pen->begun[process] == SIZE_MAX || right <= left)
        return;
    size_t begun = pen->begun[process], place = place_in_cycle(pen->plan->report, begun);
    bool collects = pen->plan->steps.steps[begun].kind == STEP_COLLECT;
    BarKind kind = collects ? BAR_COLLECT : begun == pen->plan->lost_start ? BAR_LOST : BAR_WRITE;
    double y = lane_y(pen, lane);
    if (place)
        kind = collects ? BAR_CYCLE_COLLECT : BAR_CYCLE_WRITE;
    mark_bar(pen->drawing, kind, (Point){left, y}, right, begins, ends);
    if (place)
        mark_badge(pen->drawing, place, (Point){left - (begins ? 0 : 4), y - 14});
}

/* Draws the bars from this column to the next fold or the row's end, and returns that column. */
static size_t draw_bars(Pen *pen, size_t first)
{
    int starts[TIMELINE_MOST_LANES] = {0}; /* 0 for an operation that began earlier */
    size_t index = first;
    for (; index < pen->row->count && column_at(pen, index)->count == 1; index++) {
        Step step = pen->plan->steps.steps[column_at(pen, index)->first];
        uint32_t lane = lanes_find(pen->lanes, step.process);
        if (step_is_invocation(step)) {
            pen->begun[step.process] = column_at(pen, index)->first;
            starts[lane] = pen->edges[index] + 3;
        }
        if (step.ends) {
            draw_operation(pen, lane, starts[lane] ? starts[lane] : pen->edges[first],
                           pen->edges[index + 1] - 3, starts[lane] != 0, true);
            pen->begun[step.process] = SIZE_MAX;
        }
    }
    for (uint32_t lane = 0; lane < pen->lanes->count; lane++)
        draw_operation(pen, lane, starts[lane] ? starts[lane] : pen->edges[first],
                       pen->edges[index], starts[lane] != 0, false);
    return index;
}

static void draw_fold(Pen *pen, size_t index)
{
    const Column *fold = column_at(pen, index);
    for (size_t i = fold->first; i < fold->first + fold->count; i++) {
        Step step = pen->plan->steps.steps[i];
        if (step.ends || step_is_invocation(step))
            pen->begun[step.process] = step.ends ? SIZE_MAX : i;
    }
    double top = pen->drawing->height + 4, height = (double)pen->lanes->count * LANE_HEIGHT;
    Point middle = {centre_of(pen, index).x, top + height / 2 - 4};
    drawing_group(pen->drawing, "fold", NULL);
    DRAW(pen->drawing, ITEM_RECTANGLE, &fold_box, {pen->edges[index] + 6, top},
         {pen->edges[index + 1] - 6, top + height});
    drawing_label(pen->drawing, &fold_count, middle.x, middle.y, "%zu", fold->count);
    drawing_label(pen->drawing, &operand, middle.x, middle.y + 16, "steps folded");
    drawing_group_end(pen->drawing);
}

/* An arrow to the eraser, or its number if it is not in this row. */
static void draw_tie(Pen *pen, size_t index)
{
    const Plan *plan = pen->plan;
    size_t eraser = plan->erasers[column_at(pen, index)->first], other = index;
    while (other < pen->row->count &&
           (column_at(pen, other)->first != eraser || column_at(pen, other)->count > 1))
        other++;
    Point from = centre_of(pen, index);
    if (other == pen->row->count) {
        size_t lap = eraser >= plan->end ? plan->end - plan->loop_start : 0;
        drawing_label(pen->drawing, &eraser_number, from.x, from.y + 21, "%s%zu", lap ? "↻" : "→",
                      eraser - lap + 1);
        return;
    }
    /* It arrives from the side, since the register's name stands above the mark. */
    Point to = centre_of(pen, other);
    int down = to.y >= from.y ? 1 : -1;
    from = (Point){from.x + (down > 0 ? 0 : 6), from.y + 6 * down};
    Point tip = {to.x - 7, to.y - 2 * down}, before = {to.x - 24, to.y - 14 * down};
    DRAW(pen->drawing, ITEM_CURVE, &tie, from, {from.x + (down > 0 ? 0 : 12), from.y + 16 * down},
         before, point_between(tip, before, 0.25));
    drawing_arrowhead(pen->drawing, &arrowhead, before, tip, 10);
}

static void draw_step(Pen *pen, size_t index)
{
    const Plan *plan = pen->plan;
    const Report *report = plan->report;
    size_t number = column_at(pen, index)->first;
    Step step = plan->steps.steps[number];
    bool hidden = plan->erasers[number] != NOT_HIDDEN;
    bool fails = report->verdict == VERDICT_ERROR && number + 1 == plan->end;
    Point at = centre_of(pen, index);
    text_clear(&pen->words);
    text_printf(&pen->words, "%zu: p%u ", number + 1, step.process + 1U);
    step_describe(&pen->words, step, &report->interface, report->register_names);
    drawing_group(pen->drawing, "step", pen->words.data);
    mark_step(pen->drawing, report, (StepKind)step.kind, hidden, at);
    if (fails)
        DRAW(pen->drawing, ITEM_CIRCLE, &failure, at, {at.x + 14, at.y});
    drawing_label(pen->drawing, &operand, at.x, at.y - (fails ? 18 : 14), "%s",
                  plan_operand(plan, number, &pen->words));
    if (hidden)
        draw_tie(pen, index);
    if (number < 9999 || number % 2 == 1)
        drawing_label(pen->drawing, &step_number, at.x, lane_y(pen, pen->lanes->count - 1) + 34,
                      "%zu", number + 1);
    drawing_group_end(pen->drawing);
}

static const char *describe_loop(const Plan *plan, Text *words)
{
    size_t length = plan->end - plan->loop_start;
    text_clear(words);
    text_printf(words, "The loop: %zu step%s, repeated for ever%s", length, length == 1 ? "" : "s",
                growth_present(&plan->report->witness.growth) ? ", while the state keeps growing"
                                                              : "");
    return words->data;
}

static void draw_bracket(Pen *pen)
{
    const Plan *plan = pen->plan;
    Drawing *drawing = pen->drawing;
    bool opens = column_at(pen, 0)->first == plan->loop_start;
    bool closes = pen->row == &plan->rows[plan->row_count - 1];
    drawing_group(drawing, "bracket", NULL);
    if (opens) {
        drawing->height += 22;
        drawing_label(drawing, &bracket_words, LEFT, drawing->height - 8, "%s",
                      describe_loop(plan, &pen->words));
    }
    double y = drawing->height, right = pen->edges[pen->row->count];
    const Point path[] = {{LEFT, y + 12}, {LEFT, y}, {right, y}, {right, y + 12}};
    drawing_add(drawing, ITEM_PATH, &bracket, path + !opens, 2U + opens + closes);
    drawing_group_end(drawing);
    drawing->height += 6;
}

static void enter_row(Pen *pen, const Row *row)
{
    assert(row->count < COUNT_OF(pen->edges));
    pen->row = row;
    pen->lanes = &pen->plan->lanes[row->in_loop];
    pen->edges[0] = LEFT;
    for (size_t i = 0; i < row->count; i++)
        pen->edges[i + 1] = pen->edges[i] + column_at(pen, i)->width;
}

static void draw_row(Pen *pen)
{
    if (pen->row->in_loop)
        draw_bracket(pen);
    draw_lanes(pen);
    for (size_t i = draw_bars(pen, 0); i < pen->row->count; i = draw_bars(pen, i + 1))
        draw_fold(pen, i);
    for (size_t i = 0; i < pen->row->count; i++) {
        if (column_at(pen, i)->count == 1)
            draw_step(pen, i);
    }
    pen->drawing->height += (int)pen->lanes->count * LANE_HEIGHT + 40;
}

int rows_width(const Plan *plan)
{
    Pen pen = {.plan = plan};
    double right = LEFT;
    if (plan->end > plan->loop_start)
        right += measure_width(describe_loop(plan, &pen.words), bracket_words.font_size + 1);
    for (size_t i = 0; i < plan->row_count; i++) {
        enter_row(&pen, &plan->rows[i]);
        right = fmax(right, pen.edges[pen.row->count]);
    }
    text_free(&pen.words);
    return (int)right + TIMELINE_MARGIN;
}

void rows_draw(Drawing *drawing, const Plan *plan)
{
    Pen pen = {.plan = plan, .drawing = drawing, .begun = NEW(size_t, plan->report->processes)};
    for (uint32_t p = 0; p < plan->report->processes; p++)
        pen.begun[p] = SIZE_MAX;
    for (size_t i = 0; i < plan->row_count; i++) {
        enter_row(&pen, &plan->rows[i]);
        draw_row(&pen);
    }
    text_free(&pen.words);
    release(pen.begun);
}
