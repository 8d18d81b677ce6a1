/* A sweep's results, in each of their forms. */
#ifndef COVERUP_SWEEP_SUMMARY_H
#define COVERUP_SWEEP_SUMMARY_H

#include "cli/sweep/sweep.h"

void summary_print_table(const Sweep *sweep);

/* Each appends to the text. */
void summary_csv(Text *text, const Sweep *sweep);
void summary_json(Text *text, const Sweep *sweep);
void summary_chart(Text *text, const Sweep *sweep);

#endif
