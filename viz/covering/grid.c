#include "viz/covering/grid.h"

#include "support/allocate.h"
#include "viz/drawing/measure.h"
#include "viz/drawing/sheet.h"

#include <assert.h>
#include <string.h>

static const int LEFT = 104; /* of the first column */
static const int WIDEST_COLUMN = 112;
static const int NARROWEST_COLUMN = 30; /* holds "p32" */

enum {
    MOST_STAGES = 32, /* beyond these, the middle ones are left out */
    MOST_SLIDE_STAGES = 9,
    MOST_STAGES_BEFORE_ERASURE = 3, /* on one slide with it */
    FEW_STAGES = 10,
    LONGEST_NAME = 16,
};

#define BLUE_INK "#1f4e8c"
#define BLUE_FILL "#dce8f6"

typedef struct {
    Look box, words;
} CellLook;

static const CellLook free_cell = {{"free", WHITE, "#999999", .tenths = 10},
                                   {"content", GREY_INK, .font_size = 13}};
static const CellLook covered_cell = {{"covered", RED_FILL, RED_INK, .tenths = 13},
                                      {"coverer", RED_INK, .font_size = 13, .bold = true}};
static const CellLook newest_cell = {{"newest", RED_INK, RED_INK, .tenths = 13},
                                     {"newest", WHITE, .font_size = 13, .bold = true}};
static const CellLook written_cell = {{"written", BLUE_FILL, BLUE_INK, .tenths = 17},
                                      {"written", BLUE_INK, .font_size = 13, .bold = true}};
static const Look register_name = {"register", .font_size = 13};
static const Look row_name = {"stage", .font_size = 13, .align = ALIGN_RIGHT};
static const Look gap = {"gap", GREY_INK, .font_size = 13};
static const Look arrow = {"arrow", .stroke = RED_INK, .tenths = 17};
static const Look arrowhead = {"arrowhead", .fill = RED_INK};
static const Look strike = {"erased", .stroke = RED_INK, .tenths = 13};

typedef struct {
    Drawing *drawing; /* its height is where the next row begins */
    const Report *report;
    uint32_t *columns; /* the register of each, or NO_REGISTER for those that are left out */
    uint32_t column_count;
    int column_width, row_height;
    uint32_t *coverers; /* by register, in the scene at hand */
    Text words;
} Grid;

static void find_coverers(Grid *grid, const Scene *scene)
{
    for (uint32_t r = 0; r < grid->report->registers; r++)
        grid->coverers[r] = NOBODY;
    for (uint32_t p = 0; p < grid->report->processes; p++) {
        if (scene->covers[p] == NO_REGISTER)
            continue;
        assert(grid->coverers[scene->covers[p]] == NOBODY);
        grid->coverers[scene->covers[p]] = p;
    }
}

/* Ranks the registers by how much the picture needs them. */
static uint8_t *rank_registers(const Report *report, const Story *story)
{
    enum { COVERED = 1, ERASED };
    uint8_t *ranks = NEW(uint8_t, report->registers);
    for (const Scene *scene = story->scenes; scene < story->scenes + story->scene_count; scene++) {
        for (uint32_t p = 0; scene->covers && p < report->processes; p++) {
            uint32_t r = scene->covers[p];
            if (r != NO_REGISTER && ranks[r] < ERASED)
                ranks[r] = scene->erased && scene->erased[r] ? ERASED : COVERED;
        }
    }
    return ranks;
}

/* Keeps `wanted` registers: the first and the last, and then by rank, from both ends inwards. */
static void keep_registers(const uint8_t *ranks, uint32_t registers, uint32_t wanted, bool *kept)
{
    memset(kept, 0, registers * sizeof *kept);
    kept[0] = kept[registers - 1] = true;
    uint32_t count = registers > 1 ? 2 : 1;
    for (int rank = 2; rank >= 0; rank--) {
        for (uint32_t i = 0; i < registers && count < wanted; i++) {
            uint32_t r = i % 2 ? registers - 1 - i / 2 : i / 2;
            count += !kept[r] && ranks[r] == rank;
            kept[r] |= ranks[r] == rank;
        }
    }
}

/* A run of registers that are left out takes one column. */
static void choose_columns(Grid *grid, const Story *story, uint32_t most)
{
    uint32_t registers = grid->report->registers;
    uint8_t *ranks = rank_registers(grid->report, story);
    bool *kept = NEW(bool, registers);
    for (uint32_t wanted = most; wanted == most || (grid->column_count > most && wanted >= 2);
         wanted--) {
        keep_registers(ranks, registers, wanted, kept);
        grid->column_count = 0;
        for (uint32_t r = 0; r < registers; r++) {
            if (kept[r] || kept[r - 1])
                grid->columns[grid->column_count++] = kept[r] ? r : NO_REGISTER;
        }
    }
    release(ranks);
    release(kept);
}

static double column_x(const Grid *grid, uint32_t column)
{
    return LEFT + (column + 0.5) * grid->column_width;
}

static bool fits(const Grid *grid, const char *words)
{
    return measure_width(words, register_name.font_size) <= grid->column_width - 2;
}

static const char *name_of(Grid *grid, uint32_t index)
{
    text_clear(&grid->words);
    register_add_name(&grid->words, grid->report->register_names, index);
    measure_shorten(&grid->words, LONGEST_NAME);
    return grid->words.data;
}

/* Names that are wider than their columns take turns on several lines. */
static void draw_names(Grid *grid)
{
    double widest = 0, height = line_height(register_name.font_size);
    for (uint32_t i = 0; i < grid->column_count; i++) {
        if (grid->columns[i] != NO_REGISTER)
            widest = fmax(widest,
                          measure_width(name_of(grid, grid->columns[i]), register_name.font_size));
    }
    uint32_t lines = (uint32_t)fmax(1, ceil(widest / grid->column_width));
    drawing_group(grid->drawing, "registers", NULL);
    for (uint32_t i = 0; i < grid->column_count; i++) {
        if (grid->columns[i] != NO_REGISTER)
            drawing_label(grid->drawing, &register_name, column_x(grid, i),
                          grid->drawing->height + (i % lines + 0.8) * height, "%s",
                          name_of(grid, grid->columns[i]));
    }
    drawing_group_end(grid->drawing);
    grid->drawing->height += (int)ceil(lines * height);
    sheet_widen(grid->drawing,
                column_x(grid, grid->column_count - 1) + fmax(widest, grid->column_width) / 2);
}

static Point cell_corner(const Grid *grid, uint32_t column, int side)
{
    return (Point){column_x(grid, column) + side * (grid->column_width / 2.0 - 2),
                   grid->drawing->height + grid->row_height / 2.0 +
                       side * (grid->row_height / 2.0 - 2)};
}

static double baseline(const Grid *grid)
{
    return grid->drawing->height + grid->row_height / 2.0 + 5;
}

static void draw_cell(Grid *grid, uint32_t column, const CellLook *look, const char *words)
{
    Text name = {0};
    register_add_name(&name, grid->report->register_names, grid->columns[column]);
    drawing_group(grid->drawing, "cell", name.data);
    DRAW(grid->drawing, ITEM_RECTANGLE, &look->box, cell_corner(grid, column, -1),
         cell_corner(grid, column, 1));
    drawing_label(grid->drawing, &look->words, column_x(grid, column), baseline(grid), "%s", words);
    drawing_group_end(grid->drawing);
    text_free(&name);
}

static const char *process_name(Grid *grid, uint32_t process, const char *suffix)
{
    text_clear(&grid->words);
    text_printf(&grid->words, "p%u%s", process + 1, suffix);
    if (*suffix && !fits(grid, grid->words.data))
        return process_name(grid, process, "");
    return grid->words.data;
}

/* The content, if the cell has room for it. */
static const char *content_of(Grid *grid, const Scene *scene, uint32_t index)
{
    if (fits(grid, scene->contents[index]))
        return scene->contents[index];
    return scene->erased[index] ? process_name(grid, scene->process, "'s value") : "…";
}

/* From corner to corner, with a gap for the words. */
static void strike_out(Drawing *drawing, Point low, Point high)
{
    const Point ends[] = {{low.x, high.y}, {high.x, low.y}};
    for (size_t i = 0; i < 2; i++)
        DRAW(drawing, ITEM_LINE, &strike, ends[i], point_between(ends[i], ends[1 - i], 0.37));
}

typedef void CellPainter(Grid *grid, const Scene *scene, uint32_t column);

static void paint_cover(Grid *grid, const Scene *scene, uint32_t column)
{
    uint32_t process = grid->coverers[grid->columns[column]];
    if (process == NOBODY)
        draw_cell(grid, column, &free_cell, "");
    else
        draw_cell(grid, column, process == scene->process ? &newest_cell : &covered_cell,
                  process_name(grid, process, ""));
}

static void paint_content(Grid *grid, const Scene *scene, uint32_t column)
{
    uint32_t index = grid->columns[column];
    draw_cell(grid, column, scene->erased[index] ? &written_cell : &free_cell,
              content_of(grid, scene, index));
    if (scene->erased[index])
        strike_out(grid->drawing, cell_corner(grid, column, -1), cell_corner(grid, column, 1));
}

static void paint_after(Grid *grid, const Scene *scene, uint32_t column)
{
    uint32_t index = grid->columns[column], process = grid->coverers[index];
    if (process == NOBODY)
        paint_content(grid, scene, column);
    else
        draw_cell(grid, column, &covered_cell, process_name(grid, process, " writes"));
}

static void draw_row(Grid *grid, const Scene *scene, const char *name, CellPainter *paint)
{
    drawing_group(grid->drawing, "row", scene->narration);
    drawing_label(grid->drawing, &row_name, LEFT - 8, baseline(grid), "%s", name);
    for (uint32_t i = 0; i < grid->column_count; i++) {
        if (grid->columns[i] == NO_REGISTER)
            drawing_label(grid->drawing, &gap, column_x(grid, i), baseline(grid), "…");
        else
            paint(grid, scene, i);
    }
    drawing_group_end(grid->drawing);
    grid->drawing->height += grid->row_height;
}

/* An arrow for each update of the block write. */
static void draw_block_write(Grid *grid)
{
    static const int HEIGHT = 18;
    Drawing *drawing = grid->drawing;
    double top = drawing->height;
    drawing_group(drawing, "block-write", NULL);
    for (uint32_t i = 0; i < grid->column_count; i++) {
        uint32_t index = grid->columns[i];
        if (index == NO_REGISTER || grid->coverers[index] == NOBODY)
            continue;
        Point from = {column_x(grid, i), top}, tip = {from.x, top + HEIGHT};
        DRAW(drawing, ITEM_LINE, &arrow, from, {tip.x, tip.y - 6});
        drawing_arrowhead(drawing, &arrowhead, from, tip, 9);
    }
    drawing_group_end(drawing);
    drawing->height += HEIGHT;
}

static void draw_erasure(Grid *grid, const Scene *scene, bool any_covered)
{
    char name[32];
    assert(scene->contents && scene->erased && scene->registers == grid->report->registers);
    snprintf(name, sizeof name, "p%u alone", scene->process + 1);
    grid->drawing->height += 8;
    draw_row(grid, scene, name, paint_content);
    if (!any_covered)
        return;
    draw_block_write(grid);
    draw_row(grid, scene, "Block write", paint_after);
}

static void draw_legend(Grid *grid, const Scene *erasure, int width)
{
    Drawing *drawing = grid->drawing;
    Legend legend = {drawing, width, 0};
    char written[48];
    snprintf(written, sizeof written, "written by p%u, and erased unread",
             erasure ? erasure->process + 1 : 0);
    const struct {
        const CellLook *look;
        const char *words;
    } entries[] = {{&newest_cell, "newly covered"},
                   {&covered_cell, "covered"},
                   {erasure ? &written_cell : &free_cell, erasure ? written : "not covered"}};

    drawing->height += 4;
    drawing_group(drawing, "legend", NULL);
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        Point at = legend_add(&legend, 18, entries[i].words);
        DRAW(drawing, ITEM_RECTANGLE, &entries[i].look->box, {at.x - 9, at.y - 6},
             {at.x + 9, at.y + 6});
        if (entries[i].look == &written_cell)
            strike_out(drawing, (Point){at.x - 9, at.y - 6}, (Point){at.x + 9, at.y + 6});
    }
    drawing_group_end(drawing);
}

static void draw_left_out(Grid *grid, size_t first, size_t last)
{
    drawing_label(grid->drawing, &gap,
                  (column_x(grid, 0) + column_x(grid, grid->column_count - 1)) / 2, baseline(grid),
                  "stages %zu to %zu", first, last);
    grid->drawing->height += grid->row_height;
}

static void draw_stages(Grid *grid, const Story *story, size_t stages, size_t most)
{
    size_t opening = stages <= most ? stages : most / 2, closing = (most - 1) / 2;
    char name[32];
    for (size_t i = 0; i < stages; i++) {
        if (i == opening) {
            draw_left_out(grid, i + 1, stages - closing);
            i = stages - closing;
        }
        snprintf(name, sizeof name, "Stage %zu", i + 1);
        find_coverers(grid, &story->scenes[i]);
        draw_row(grid, &story->scenes[i], name, paint_cover);
    }
}

void grid_draw(Drawing *drawing, const Report *report, const Story *story, int width)
{
    Grid grid = {drawing, report, .columns = NEW(uint32_t, report->registers),
                 .coverers = NEW(uint32_t, report->registers)};
    int room = width - LEFT - SHEET_MARGIN;
    int narrowest = NARROWEST_COLUMN + (report->processes > 99 ? 16 : 4);
    size_t stages = 0;
    while (stages < story->scene_count && story->scenes[stages].kind == SCENE_COVER)
        stages++;
    const Scene *erasure = stages < story->scene_count && story->scenes[stages].kind == SCENE_ERASE
                               ? &story->scenes[stages]
                               : NULL;

    choose_columns(&grid, story, (uint32_t)(room / narrowest));
    grid.column_width = (int)fmin(WIDEST_COLUMN, floor((double)room / grid.column_count));
    grid.row_height = drawing->for_slides || stages > FEW_STAGES ? 20 : 32;
    draw_names(&grid);
    draw_stages(&grid, story, stages, drawing->for_slides ? MOST_SLIDE_STAGES : MOST_STAGES);
    if (erasure) {
        find_coverers(&grid, erasure);
        if (drawing->for_slides && stages > MOST_STAGES_BEFORE_ERASURE) {
            drawing_allow_break(drawing);
            draw_names(&grid);
            draw_row(&grid, erasure, "Covered", paint_cover);
        }
        draw_erasure(&grid, erasure, stages > 0);
    }
    if (stages > 0)
        draw_legend(&grid, erasure, width);
    release(grid.columns);
    release(grid.coverers);
    text_free(&grid.words);
}
