/* Which steps of a long run a timeline shows. The rest are folded. */
#ifndef COVERUP_TIMELINE_FOLD_H
#define COVERUP_TIMELINE_FOLD_H

#include "viz/timeline/track.h"

enum { TIMELINE_MOST_OF_CYCLE = 12 };

/* By step, whether it is shown, of those from `first` on. The number that are shown grows with the
 * processes and the registers, but not with the length of the run. The caller releases. */
bool *fold_choose(const Track *track, size_t first);

#endif
