/* The chain wraps like text. A link is the arrow of a move and the configuration that it leads to,
 * with p1's decision above that and p2's below. */
#include "viz/covering/chain.h"

#include "viz/drawing/measure.h"
#include "viz/drawing/sheet.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_ROWS = 3, LONGEST_WORDS = 24 };
static const int WIDEST_ROW = 1000, ROW_HEIGHT = 108, HALF_BOX = 21;

static const Look box = {"bivalent", "#f1f1f1", BLACK, .tenths = 13};
static const Look name = {"configuration", .font_size = 13, .bold = true};
static const Look move = {"move", .font_size = 12};
static const Look arrow = {"arrow", .stroke = BLACK, .tenths = 13};
static const Look arrowhead = {"arrowhead", .fill = BLACK};
static const Look solo = {"solo", .stroke = GREY_INK, .tenths = 10, .dashed = true};

/* A decision has the colour of its value, so that it shows when the two change places. */
static const Look decision_boxes[] = {{"one", "#dce8f6", "#1f4e8c", .tenths = 10},
                                      {"other", "#fdf3d0", "#86691a", .tenths = 10}};
static const Look decision = {"decision", .font_size = 12};

typedef struct {
    Drawing *drawing; /* its height is where the row ends */
    const Report *report;
    const char *first_value;
    int width, link_width;
    double x;
    Text words;
} Chain;

static const char *describe_step(Chain *chain, Step step)
{
    text_clear(&chain->words);
    text_printf(&chain->words, "p%u ", step.process + 1U);
    step_describe(&chain->words, step, &chain->report->interface, chain->report->register_names);
    measure_shorten(&chain->words, LONGEST_WORDS);
    return chain->words.data;
}

static const char *describe_decision(Chain *chain, const Scene *scene, uint32_t process)
{
    text_clear(&chain->words);
    text_printf(&chain->words, "p%u: %s", process + 1, scene->decisions[process]);
    measure_shorten(&chain->words, LONGEST_WORDS / 2);
    return chain->words.data;
}

/* Draws the arrow of the next link, and returns its middle. */
static Point draw_arrow(Chain *chain)
{
    Drawing *drawing = chain->drawing;
    if (chain->x == 0 || chain->x + chain->link_width > chain->width - SHEET_MARGIN) {
        if (chain->x > 0)
            drawing_allow_break(drawing);
        drawing->height += ROW_HEIGHT;
        chain->x = SHEET_MARGIN;
    }
    Point from = {chain->x, drawing->height - ROW_HEIGHT / 2.0};
    Point tip = {chain->x + chain->link_width - 2 * HALF_BOX, from.y};
    DRAW(drawing, ITEM_LINE, &arrow, from, {tip.x - 6, tip.y});
    drawing_arrowhead(drawing, &arrowhead, from, tip, 9);
    chain->x += chain->link_width;
    sheet_widen(drawing, chain->x);
    return point_between(from, tip, 0.47);
}

static void draw_decision(Chain *chain, const Scene *scene, uint32_t process, Point centre)
{
    Drawing *drawing = chain->drawing;
    double side = process == 0 ? -1 : 1, y = centre.y + 35 * side;
    const char *words = describe_decision(chain, scene, process);
    double half = fmax(HALF_BOX, measure_width(words, decision.font_size) / 2 + 3);
    bool other = strcmp(scene->decisions[process], chain->first_value) != 0;
    DRAW(drawing, ITEM_LINE, &solo, {centre.x, centre.y + 12 * side}, {centre.x, y - 9 * side});
    DRAW(drawing, ITEM_RECTANGLE, &decision_boxes[other], {centre.x - half, y - 9},
         {centre.x + half, y + 9});
    drawing_label(drawing, &decision, centre.x, y + 4, "%s", words);
    sheet_widen(drawing, centre.x + half);
}

static void draw_link(Chain *chain, const Scene *scene, uint64_t number)
{
    Drawing *drawing = chain->drawing;
    Point middle = draw_arrow(chain), centre = {chain->x - HALF_BOX, middle.y};
    drawing_group(drawing, "link", scene->narration);
    for (size_t i = 0; i < scene->move.count; i++)
        drawing_label(drawing, &move, middle.x, middle.y + (i == 0 ? -6 : 15), "%s",
                      describe_step(chain, scene->move.steps[i]));
    DRAW(drawing, ITEM_RECTANGLE, &box, {centre.x - HALF_BOX, centre.y - 12},
         {centre.x + HALF_BOX, centre.y + 12});
    drawing_label(drawing, &name, centre.x, centre.y + 5, "C%" PRIu64, number);
    draw_decision(chain, scene, 0, centre);
    draw_decision(chain, scene, 1, centre);
    drawing_group_end(drawing);
}

static void draw_left_out(Chain *chain, uint64_t count)
{
    Point middle = draw_arrow(chain);
    drawing_label(chain->drawing, &move, middle.x, middle.y - 6, "%" PRIu64 " more", count);
    drawing_label(chain->drawing, &name, chain->x - HALF_BOX, middle.y + 2, "…");
}

static void draw_legend(Drawing *drawing, int width)
{
    Legend legend = {drawing, width, 0};
    drawing_group(drawing, "legend", NULL);
    Point at = legend_add(&legend, 18, "bivalent configuration");
    DRAW(drawing, ITEM_RECTANGLE, &box, {at.x - 9, at.y - 6}, {at.x + 9, at.y + 6});
    at = legend_add(&legend, 18, "what a process decides if it runs alone");
    DRAW(drawing, ITEM_RECTANGLE, &decision_boxes[0], {at.x - 9, at.y - 6}, {at.x, at.y + 6});
    DRAW(drawing, ITEM_RECTANGLE, &decision_boxes[1], {at.x, at.y - 6}, {at.x + 9, at.y + 6});
    drawing_group_end(drawing);
}

void chain_draw(Drawing *drawing, const Report *report, const Story *story, int width)
{
    const Scene *scenes = story->scenes;
    Chain chain = {drawing, report, scenes[0].decisions[0],
                   .width = width < WIDEST_ROW ? width : WIDEST_ROW};
    size_t count = 0;
    for (; count < story->scene_count && scenes[count].kind == SCENE_BIVALENT; count++) {
        for (size_t i = 0; i < scenes[count].move.count; i++) {
            const char *words = describe_step(&chain, scenes[count].move.steps[i]);
            chain.link_width = (int)fmax(chain.link_width,
                                         measure_width(words, move.font_size) + 2 * HALF_BOX + 12);
        }
    }
    uint64_t all = count + story->scenes_left_out;
    size_t most = (size_t)fmax(2, floor((chain.width - 2.0 * SHEET_MARGIN) / chain.link_width)) *
                  (MOST_ROWS - (size_t)drawing->for_slides);
    size_t shown = all > most && count >= most ? most - 1 : count;
    for (size_t i = 0; i < shown; i++)
        draw_link(&chain, &scenes[i], i + 1);
    if (shown < all)
        draw_left_out(&chain, all - shown);
    draw_legend(drawing, width);
    text_free(&chain.words);
}
