/* The lap proof says how a loop grows in the long run, and its first laps may grow in another way.
 * So the page shows a lap that grows as the verdict says. */
#ifndef COVERUP_PAGE_LAPS_H
#define COVERUP_PAGE_LAPS_H

#include "confusion/report/report.h"
#include "viz/page/recorder.h"

/* The first such lap, as a `SettledLap` of types.js. Null if it is too far off to replay. */
json_t *record_settled_lap(Recorder *recorder, const Witness *witness);

#endif
