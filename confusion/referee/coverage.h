/* What a report says of a check is not repeated, but it may not contradict itself or the witness.
 */
#ifndef COVERUP_REFEREE_COVERAGE_H
#define COVERUP_REFEREE_COVERAGE_H

#include "confusion/report/report.h"

/* The witness has been accepted. `any_wrong` says whether it is unsafe. */
bool referee_coverage(const Report *report, bool any_wrong, Error *error);

/* No process of the witness runs more operations than the report's `ops`. */
bool referee_operation_bound(const Report *report, Error *error);

#endif
