/* The marks that a chart gives each kind of finding. */
#include "support/allocate.h"
#include "tests/harness/suite.h"
#include "viz/chart/chart.h"

#include <string.h>

#define CELL .processes = 2, .registers = 2
#define ONLY_ALONE .obstruction_free = {0, 1, 1}, .lock_free = {0, 1, 1}

static const struct {
    ChartPoint points[2];
    size_t count;
    const char *marks[2]; /* for k = 1 and 2 */
} cases[] = {
    {{{CELL, ONLY_ALONE}}, 1, {"not-refuted", "refuted"}},
    {{{CELL, ONLY_ALONE, .dilemma = true}}, 1, {"not-refuted", "dilemma"}},
    {{{CELL, .error = true}}, 1, {"error", "error"}},
    {{{CELL, .error = true}, {CELL, .unsafe = true}}, 2, {"unsafe", "unsafe"}},
    {{{CELL, ONLY_ALONE}, {CELL, .error = true}}, 2, {"not-refuted", "refuted"}},
    {{{CELL, .unsafe = true}, {CELL, ONLY_ALONE, .dilemma = true}}, 2, {"not-refuted", "dilemma"}},
};

START_TEST(a_tile_shows_the_best_of_its_points)
{
    Text svg = {0}, wanted = {0};

    chart_draw(&(Chart){"name", NULL, cases[_i].points, cases[_i].count, &memory_problem}, &svg);
    for (int k = 1; k <= 2; k++) {
        text_clear(&wanted);
        text_printf(&wanted, "data-m=\"2\" data-k=\"%d\"", k);
        const char *tile = strstr(svg.data, wanted.data);
        ck_assert_ptr_nonnull(tile);
        text_clear(&wanted);
        text_printf(&wanted, "class=\"%s\"", cases[_i].marks[k - 1]);
        const char *mark = strstr(tile, wanted.data);
        ck_assert_msg(mark && mark < strstr(tile, "</g>"), "k = %d lacks %s", k, wanted.data);
    }
    ck_assert_int_eq(strstr(svg.data, "dilemma:") != NULL,
                     cases[_i].points[0].dilemma || cases[_i].points[1].dilemma);
    text_free(&svg);
    text_free(&wanted);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_tile_shows_the_best_of_its_points, 0, COUNT_OF(cases));
}
