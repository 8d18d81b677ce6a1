/* What the page shows of a report. web/page/types.js describes the JSON. */
#ifndef COVERUP_WEB_OUTCOME_H
#define COVERUP_WEB_OUTCOME_H

#include "confusion/report/report.h"
#include "support/json.h"

/* Writes outcome.json. The referee has accepted any evidence. */
bool outcome_write(const Report *report, bool has_covering, Error *error);

/* The names of the usual progress conditions that fit, the default first. */
json_t *describe_conditions(const Interface *interface);

/* The values are strings, because a number in JavaScript has only 53 bits. */
json_t *describe_params(const Param *params, size_t count);

#endif
