/* What the referee found, in words. It calls one of these when it has accepted the evidence. */
#ifndef COVERUP_REPORT_SUMMARY_H
#define COVERUP_REPORT_SUMMARY_H

#include "confusion/report/report.h"

void summarize_starvation(Report *report);
void summarize_wrong_collect(Report *report, const Judgement *judgement, const Configuration *end);
void summarize_not_exclusive(Report *report, uint32_t other, size_t entered);
void summarize_bad_output(Report *report, Value inputs, Value outputs, Value objection);
void summarize_not_linearizable(Report *report, Step call, Value result, Value possible);
void summarize_not_atomic(Report *report);
void summarize_error(Report *report, const char *message);
void summarize_dilemma(Report *report, uint32_t sample); /* 0 if every corner was replayed */

#endif
