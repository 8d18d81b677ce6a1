#include "viz/timeline/marks.h"

#define PLAIN_FILL "#dce8f6"
#define RESULT_FILL "#fdf3d0"

static const int HALF_BAR = 10, HALF_MARK = 6, BADGE_RADIUS = 9;

static const Look update = {"update", .fill = BLACK};
static const Look hidden_update = {"hidden", WHITE, RED_INK, .tenths = 17};
static const Look hollow = {"look", WHITE, BLACK, .tenths = 13};
static const Look dot = {"dot", .fill = BLACK};

void mark_step(Drawing *drawing, StepKind kind, bool hidden, Point at)
{
    double x = at.x, y = at.y;
    Point low = {x - HALF_MARK, y - HALF_MARK}, high = {x + HALF_MARK, y + HALF_MARK};
    if (kind == STEP_UPDATE)
        DRAW(drawing, ITEM_RECTANGLE, hidden ? &hidden_update : &update, low, high);
    else if (kind == STEP_CHOOSE)
        DRAW(drawing, ITEM_POLYGON, &hollow, {x, y - 7}, {x + 7, y}, {x, y + 7}, {x - 7, y});
    else
        DRAW(drawing, ITEM_CIRCLE, &hollow, at, {high.x, y});
    if (kind == STEP_SNAPSHOT)
        DRAW(drawing, ITEM_CIRCLE, &dot, at, {x + 2, y});
    if (hidden) {
        DRAW(drawing, ITEM_LINE, &hidden_update, low, high);
        DRAW(drawing, ITEM_LINE, &hidden_update, {low.x, high.y}, {high.x, low.y});
    }
}

void mark_bar(Drawing *drawing, BarKind kind, Point left, double right, bool begins, bool ends)
{
    static const struct {
        const char *group;
        Look body, outline;
    } looks[] = {[BAR_PLAIN] = {"operation",
                                {"write", .fill = PLAIN_FILL},
                                {"write-outline", .stroke = "#41658f", .tenths = 10}},
                 [BAR_RESULT] = {"operation collect",
                                 {"collect", .fill = RESULT_FILL},
                                 {"collect-outline", .stroke = "#86691a", .tenths = 10}},
                 [BAR_LOST] = {"operation lost",
                               {"lost", .fill = RED_FILL},
                               {"red-outline", .stroke = RED_INK, .tenths = 25}},
                 [BAR_CYCLE_PLAIN] = {"operation unordered",
                                      {"write", .fill = PLAIN_FILL},
                                      {"red-outline", .stroke = RED_INK, .tenths = 25}},
                 [BAR_CYCLE_RESULT] = {"operation collect unordered",
                                       {"collect", .fill = RESULT_FILL},
                                       {"red-outline", .stroke = RED_INK, .tenths = 25}},
                 [BAR_HELD] = {"held",
                               {"held", .fill = "#d8efd5"},
                               {"held-outline", .stroke = "#2c6e2f", .tenths = 10}},
                 [BAR_CLASH] = {"held clash",
                                {"lost", .fill = RED_FILL},
                                {"red-outline", .stroke = RED_INK, .tenths = 25}}};
    const Look *outline = &looks[kind].outline;
    Point a = {left.x, left.y - HALF_BAR}, b = {right, a.y};
    Point c = {right, left.y + HALF_BAR}, d = {left.x, c.y};
    drawing_group(drawing, looks[kind].group, NULL);
    DRAW(drawing, ITEM_PATH, &looks[kind].body, a, b, c, d);
    if (begins && ends) {
        DRAW(drawing, ITEM_RECTANGLE, outline, a, c);
    } else if (begins) {
        DRAW(drawing, ITEM_PATH, outline, b, a, d, c);
    } else if (ends) {
        DRAW(drawing, ITEM_PATH, outline, a, b, c, d);
    } else {
        DRAW(drawing, ITEM_LINE, outline, a, b);
        DRAW(drawing, ITEM_LINE, outline, d, c);
    }
    drawing_group_end(drawing);
}

void mark_wait(Drawing *drawing, Point left, double right)
{
    static const Look wait = {"wait", .stroke = RED_INK, .tenths = 13, .dashed = true};
    DRAW(drawing, ITEM_LINE, &wait, left, {right, left.y});
}

void mark_badge(Drawing *drawing, size_t number, Point at)
{
    static const Look disc = {"badge", .fill = RED_INK};
    static const Look digits = {"badge", WHITE, .font_size = 12, .bold = true};
    DRAW(drawing, ITEM_CIRCLE, &disc, at, {at.x + BADGE_RADIUS, at.y});
    drawing_label(drawing, &digits, at.x, at.y + 4, "%zu", number);
}
