/* Registers against progress, with what the paper knows about each combination. */
#ifndef COVERUP_CHART_H
#define COVERUP_CHART_H

#include "confusion/problem/problem.h"

/* How far up a ladder of conditions, k = 1 to n, a candidate gets. Above `unrefuted` all
 * is refuted, and of what lies between that and the other two nothing is known. */
typedef struct {
    uint32_t proved, withstood, unrefuted;
} Reach;

typedef struct {
    uint32_t processes, registers;
    bool unsafe;
    bool dilemma; /* what is refuted rests on a dilemma, and has no witness */
    bool error;   /* the candidate failed, so nothing else is known */
    Reach obstruction_free, lock_free;
} ChartPoint;

typedef struct {
    const char *name;
    const char *note; /* may be NULL */
    const ChartPoint *points;
    size_t count;
    const Problem *problem; /* a fair one has two conditions, which stand at k = 1 and k = n */
} Chart;

/* Appends an SVG document with a panel for each n. Points on the same n and m show their best. */
void chart_draw(const Chart *chart, Text *svg);

#endif
