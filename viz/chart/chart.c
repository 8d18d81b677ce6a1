/* A panel is a grid of tiles, k across and m upwards. The colour of a tile is what the paper says
 * of it, and its mark is what was found. Marks differ in shape, so they survive a grey printer. */
#include "viz/chart/chart.h"

#include "support/allocate.h"
#include "support/limits.h"

enum {
    LEAST_WIDTH = 780,
    WRAP_AT = 1120,
    MARGIN = 20,
    HEADING = 64,
    LINE = 22,
    SECOND_COLUMN = 470,
    TILE_WIDTH = 34,
    TILE_HEIGHT = 24,
    PANEL_LEFT = 46,
    PANEL_RIGHT = 34,
    PANEL_TOP = 26,
    PANEL_BOTTOM = 52,
    WHOLE_UP_TO = 16, /* with more processes, only the rows and columns where something changes */
    LONGEST_NAME = 60,
};

static const char STYLE[] =
    "text{font:13px Helvetica,Arial,sans-serif;fill:#222}.title{font-size:18px;font-weight:bold}\n"
    ".bold{font-weight:bold}.middle{text-anchor:middle}.end{text-anchor:end}\n"
    ".small{font-size:11px;fill:#555}\n"
    ".impossible,.open,.possible{stroke:#fff;stroke-width:1.5}\n"
    ".impossible{fill:#cfcfcf}.open{fill:#ffe69a}.possible{fill:#e2eefb}\n"
    ".proved{fill:#14672e}.not-refuted{fill:#fff;stroke:#222;stroke-width:1.4}\n"
    ".refuted,.unsafe{stroke:#c01818;stroke-width:2;fill:none}.unsafe{stroke-width:3.5}\n"
    ".dilemma{stroke:#c01818;stroke-width:1.6;fill:#fff}.error{fill:#222}\n";

typedef enum {
    MARK_PROVED,
    MARK_NOT_REFUTED,
    MARK_REFUTED,
    MARK_UNSAFE,
    MARK_DILEMMA,
    MARK_ERROR,
    MARK_NONE
} MarkKind;

/* The best of some points. */
typedef struct {
    ChartPoint best;
    size_t points;
} Row;

typedef struct {
    const Problem *problem;
    uint32_t processes;
    Row *rows; /* by m */
    bool shows_row[MAX_REGISTERS + 1], shows_column[MAX_PROCESSES + 2];
    int row_count, column_count;
} Panel;

/* Whatever the words are, they stay text. */
static void svg_text(Text *svg, const char *class, int x, int y, const char *format, ...)
    PRINTF_FORMAT(5, 6);
static void svg_text(Text *svg, const char *class, int x, int y, const char *format, ...)
{
    Text words = {0};
    va_list arguments;

    va_start(arguments, format);
    text_vprintf(&words, format, arguments);
    va_end(arguments);
    text_printf(svg, "<text class=\"%s\" x=\"%d\" y=\"%d\">", class, x, y);
    text_add_xml(svg, text_string(&words));
    text_add(svg, "</text>\n");
    text_free(&words);
}

static const char *region_of(const Panel *panel, uint32_t registers, uint32_t k)
{
    uint32_t processes = panel->processes;

    if (!panel->problem->in_paper)
        return "possible";
    if (registers >= processes + k - 1)
        return "possible";
    return registers <= processes ? "impossible" : "open";
}

static MarkKind mark_of(const ChartPoint *point, Reach reach, uint32_t k)
{
    if (point->error || point->unsafe)
        return point->error ? MARK_ERROR : MARK_UNSAFE;
    if (k > reach.unrefuted)
        return point->dilemma ? MARK_DILEMMA : MARK_REFUTED;
    return k <= reach.proved ? MARK_PROVED : k <= reach.withstood ? MARK_NOT_REFUTED : MARK_NONE;
}

static void improve(Reach *best, Reach reach)
{
    best->proved = reach.proved > best->proved ? reach.proved : best->proved;
    best->withstood = reach.withstood > best->withstood ? reach.withstood : best->withstood;
    best->unrefuted = reach.unrefuted > best->unrefuted ? reach.unrefuted : best->unrefuted;
}

static void show_change_after(Panel *panel, uint32_t k)
{
    if (k <= panel->processes)
        panel->shows_column[k] = panel->shows_column[k + 1] = true;
}

static void show_changes(Panel *panel, Reach reach)
{
    show_change_after(panel, reach.proved);
    show_change_after(panel, reach.withstood);
    show_change_after(panel, reach.unrefuted);
}

static void add_point(Panel *panel, const ChartPoint *point)
{
    Row *row = &panel->rows[point->registers];
    bool first = row->points == 0 || row->best.error; /* of those that have findings */

    row->points++;
    row->best.error = first && point->error;
    if (point->error)
        return;
    row->best.unsafe = point->unsafe && (first || row->best.unsafe);
    row->best.dilemma |= point->dilemma;
    improve(&row->best.obstruction_free, point->obstruction_free);
    improve(&row->best.lock_free, point->lock_free);
}

static void choose_rows_and_columns(Panel *panel)
{
    uint32_t n = panel->processes;

    for (uint32_t m = 1; m <= MAX_REGISTERS; m++) {
        const ChartPoint *best = &panel->rows[m].best;
        bool near_bounds = panel->problem->in_paper && m + 1 >= n && m < 2 * n;

        panel->shows_row[m] = panel->rows[m].points > 0 ||
                              (near_bounds && (n <= WHOLE_UP_TO || m <= n + 1 || m == 2 * n - 1));
        panel->row_count += panel->shows_row[m];
        if (panel->shows_row[m] && m >= n)
            show_change_after(panel, m - n + 1);
        show_changes(panel, best->obstruction_free);
        show_changes(panel, best->lock_free);
    }
    for (uint32_t k = 1; k <= n; k++) {
        panel->shows_column[k] |= n <= WHOLE_UP_TO;
        if (panel->problem->fair)
            panel->shows_column[k] = k == 1 || k == n;
        panel->column_count += panel->shows_column[k];
    }
}

static void draw_mark(Text *svg, MarkKind mark, int x, int y)
{
    if (mark == MARK_REFUTED)
        text_printf(svg, "<path class=\"refuted\" d=\"M%d %dl8 8m0-8l-8 8\"/>", x - 4, y - 4);
    else if (mark == MARK_UNSAFE)
        text_printf(svg, "<path class=\"unsafe\" d=\"M%d %dh16\"/>", x - 8, y);
    else if (mark == MARK_DILEMMA)
        text_printf(svg, "<path class=\"dilemma\" d=\"M%d %dh12v12h-12zm3 3l6 6m0-6l-6 6\"/>",
                    x - 6, y - 6);
    else if (mark == MARK_ERROR)
        text_printf(svg, "<path class=\"error\" d=\"M%d %dh4l-1 9h-2zm.5 11h3v3h-3z\"/>", x - 2,
                    y - 7);
    else if (mark != MARK_NONE)
        text_printf(svg, "<circle class=\"%s\" cx=\"%d\" cy=\"%d\" r=\"%s\"/>",
                    mark == MARK_PROVED ? "proved" : "not-refuted", x, y,
                    mark == MARK_PROVED ? "6" : "5.3");
}

static void draw_region(Text *svg, const char *region, int x, int y, int height)
{
    text_printf(svg, "<rect class=\"%s\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"/>", region, x,
                y, TILE_WIDTH, height);
}

static void draw_tile(Text *svg, const Panel *panel, uint32_t m, uint32_t k, int x, int y)
{
    const Row *row = &panel->rows[m];
    MarkKind weak = mark_of(&row->best, row->best.obstruction_free, k);
    MarkKind strong = mark_of(&row->best, row->best.lock_free, k);
    int middle = x + TILE_WIDTH / 2, level = y + TILE_HEIGHT / 2;

    text_printf(svg, "<g data-n=\"%u\" data-m=\"%u\" data-k=\"%u\">", panel->processes, m, k);
    draw_region(svg, region_of(panel, m, k), x, y, TILE_HEIGHT);
    if (row->points > 0 && weak == strong) {
        draw_mark(svg, weak, middle, level);
    } else if (row->points > 0) {
        draw_mark(svg, weak, middle - 7, level);
        draw_mark(svg, strong, middle + 7, level);
    }
    text_add(svg, "</g>\n");
}

static void draw_row(Text *svg, const Panel *panel, uint32_t m, int x, int y)
{
    svg_text(svg, "end", x - 5, y + 17, "%u", m);
    for (uint32_t k = 1; k <= panel->processes; k++) {
        if (panel->shows_column[k]) {
            draw_tile(svg, panel, m, k, x, y);
            x += TILE_WIDTH;
        }
    }
    if (panel->rows[m].points > 1)
        svg_text(svg, "small", x + 3, y + 16, "\xc3\x97%zu", panel->rows[m].points);
}

static void draw_panel(Text *svg, const Panel *panel, int left, int top)
{
    int x = left + PANEL_LEFT, y = top + PANEL_TOP;
    int middle = x + panel->column_count * TILE_WIDTH / 2;
    int label_x = left + (panel->processes > 50 ? 6 : 16);

    svg_text(svg, "bold middle", middle, y - 8, "n = %u", panel->processes);
    text_printf(svg,
                "<text class=\"small middle\" transform=\"translate(%d %d) rotate(-90)\">"
                "registers</text>\n",
                label_x, y + panel->row_count * TILE_HEIGHT / 2);
    for (uint32_t m = MAX_REGISTERS; m > 0; m--) {
        if (panel->shows_row[m]) {
            draw_row(svg, panel, m, x, y);
            y += TILE_HEIGHT;
        }
    }
    for (uint32_t k = 1; k <= panel->processes; k++) {
        if (panel->shows_column[k]) {
            if (panel->problem->fair)
                svg_text(svg, "middle", x + TILE_WIDTH / 2, y + 15, "%s", k == 1 ? "DF" : "SF");
            else
                svg_text(svg, "middle", x + TILE_WIDTH / 2, y + 15, "%u", k);
            x += TILE_WIDTH;
        }
    }
    svg_text(svg, "small middle", middle, y + 30, "progress%s", panel->problem->fair ? "" : " k");
}

/* The panels flow from left to right, like words. */
typedef struct {
    int x, y, right, bottom;
} Flow;

static void place_panel(Text *svg, const Chart *chart, uint32_t processes, Flow *flow)
{
    Panel panel = {
        .problem = chart->problem, .processes = processes, .rows = NEW(Row, MAX_REGISTERS + 1)};

    for (size_t i = 0; i < chart->count; i++)
        if (chart->points[i].processes == processes)
            add_point(&panel, &chart->points[i]);
    choose_rows_and_columns(&panel);

    int width = PANEL_LEFT + panel.column_count * TILE_WIDTH + PANEL_RIGHT;
    int height = PANEL_TOP + panel.row_count * TILE_HEIGHT + PANEL_BOTTOM;
    if (flow->x > MARGIN && flow->x + width > WRAP_AT) {
        flow->x = MARGIN;
        flow->y = flow->bottom;
    }
    draw_panel(svg, &panel, flow->x, flow->y);
    flow->x += width;
    flow->right = flow->x > flow->right ? flow->x : flow->right;
    flow->bottom = flow->y + height > flow->bottom ? flow->y + height : flow->bottom;
    release(panel.rows);
}

/* The rarer marks are in the legend only if some point has them. */
static bool is_in_legend(const Chart *chart, MarkKind mark)
{
    for (size_t i = 0; i < chart->count; i++) {
        if (mark == MARK_ERROR ? chart->points[i].error : chart->points[i].dilemma)
            return true;
    }
    return false;
}

/* Returns the height of the whole picture. */
static int draw_legend(Text *svg, const Chart *chart, int top)
{
    static const char *const regions[][2] = {
        {"possible", "possible: n + k \xe2\x88\x92 1 registers are enough (Algorithm 1)"},
        {"open", "open: conjectured to be impossible"},
        {"impossible", "impossible: n are needed, and n + 1 from k = 2 on"}};
    static const char *const marks[MARK_NONE] = {"proved for every run",
                                                 "not refuted, which proves nothing",
                                                 "refuted",
                                                 "unsafe: some Collect is wrong",
                                                 "dilemma: refuted or unsafe, no witness",
                                                 "error in the candidate"};

    bool in_paper = chart->problem->in_paper;
    int left = in_paper ? SECOND_COLUMN : MARGIN + 8;

    if (in_paper)
        svg_text(svg, "bold", MARGIN, top + 12, "Any algorithm, by the paper");
    svg_text(svg, "bold", left - 8, top + 12, "This candidate");
    top += LINE;
    for (int i = 0; in_paper && i < (int)COUNT_OF(regions); i++) {
        draw_region(svg, regions[i][0], MARGIN, top + i * LINE, LINE - 2);
        svg_text(svg, "", MARGIN + TILE_WIDTH + 8, top + i * LINE + 15, "%s", regions[i][1]);
    }
    for (MarkKind mark = 0; mark < MARK_NONE; mark++) {
        if (mark >= MARK_DILEMMA && !is_in_legend(chart, mark))
            continue;
        draw_mark(svg, mark, left, top + 10);
        if (mark == MARK_UNSAFE && !in_paper)
            svg_text(svg, "", left + 18, top + 15, "unsafe: it breaks %s", chart->problem->safety);
        else
            svg_text(svg, "", left + 18, top + 15, "%s", marks[mark]);
        top += LINE;
    }

    int y = top + LINE;
    svg_text(svg, "small", MARGIN, y,
             "%s\xc3\x97"
             "3 beside a row: three cells use that many registers, and their best is shown.",
             chart->problem->fair ? ""
                                  : "Two marks in a tile: k-obstruction-free, then k-lock-free. ");
    if (chart->note)
        svg_text(svg, "", MARGIN, y += LINE, "%s", chart->note);
    return y + MARGIN;
}

/* A long name is cut at the start of a character. */
static int shown_length(const char *name)
{
    int length = 0;

    while (name[length] && (length < LONGEST_NAME || (name[length] & 0xc0) == 0x80))
        length++;
    return length;
}

void chart_draw(const Chart *chart, Text *svg)
{
    bool has_panel[MAX_PROCESSES + 1] = {false};
    Flow flow = {.x = MARGIN, .y = HEADING, .right = LEAST_WIDTH, .bottom = HEADING};
    Text body = {0};

    svg_text(&body, "title", MARGIN, 30, "%.*s: registers against progress",
             shown_length(chart->name), chart->name);
    svg_text(&body, "", MARGIN, 50, "%s",
             chart->problem->fair
                 ? "DF stands for deadlock-free, and SF for starvation-free."
                 : "Progress k stands for k-obstruction-free and k-lock-free; k = n is wait-free.");
    for (size_t i = 0; i < chart->count; i++)
        has_panel[chart->points[i].processes] = true;
    for (uint32_t processes = MIN_PROCESSES; processes <= MAX_PROCESSES; processes++)
        if (has_panel[processes])
            place_panel(&body, chart, processes, &flow);
    int height = draw_legend(&body, chart, flow.bottom);

    text_printf(svg,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                "viewBox=\"0 0 %d %d\" role=\"img\">\n<title>",
                flow.right, height, flow.right, height);
    text_add_xml(svg, chart->name);
    text_printf(svg,
                ": registers against progress</title>\n<style>\n%s</style>\n"
                "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n%s</svg>\n",
                STYLE, body.data);
    text_free(&body);
}
