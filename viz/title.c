#include "viz/title.h"

#include "viz/drawing/measure.h"

enum { LONGEST_NAME = 40 };

void title_of_report(Text *text, const Report *report)
{
    text_add(text, report->name);
    measure_shorten(text, LONGEST_NAME);
    text_printf(text, ": %u process%s, %u register%s", report->processes,
                report->processes == 1 ? "" : "es", report->registers,
                report->registers == 1 ? "" : "s");
}
