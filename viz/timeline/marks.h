/* The marks of steps and the bars of operations, which the rows and the legend share. */
#ifndef COVERUP_TIMELINE_MARKS_H
#define COVERUP_TIMELINE_MARKS_H

#include "algorithms/automaton.h"
#include "viz/drawing/drawing.h"

typedef enum {
    BAR_PLAIN,
    BAR_RESULT, /* of an operation that has one */
    BAR_LOST,
    BAR_CYCLE_PLAIN,
    BAR_CYCLE_RESULT,
    BAR_HELD,  /* a critical section */
    BAR_CLASH, /* one that the verdict is about */
} BarKind;

/* The step is no invocation. */
void mark_step(Drawing *drawing, StepKind kind, bool hidden, Point at);

/* A bar is closed only at an end where its operation really begins or ends. */
void mark_bar(Drawing *drawing, BarKind kind, Point left, double right, bool begins, bool ends);

/* The time for which a process covers a register. */
void mark_wait(Drawing *drawing, Point left, double right);

/* An operation's number in a cycle, from 1. */
void mark_badge(Drawing *drawing, size_t number, Point at);

#endif
