/* Where the rows of a timeline break, and which lanes each has. */
#ifndef COVERUP_TIMELINE_LANES_H
#define COVERUP_TIMELINE_LANES_H

#include "viz/timeline/columns.h"

enum { MOST_LANES = 9 };

/* A lane for each process, or for as many as fit and one that the others share. */
typedef struct {
    uint32_t processes[MOST_LANES]; /* NOBODY for the shared one, which is last */
    uint32_t count;
} Lanes;

/* How many of these columns the next row takes, so that the rows come out about equally long. A row
 * lies wholly before the loop or in it. */
size_t row_length(const Track *track, const Column *columns, size_t count, int room);

/* Lanes for those who take a step in these columns, and for those that `holding` marks. */
Lanes lanes_choose(const Track *track, const Column *columns, size_t count, const bool *holding,
                   uint32_t most);

/* The shared lane, if the process has none of its own. */
uint32_t lanes_find(const Lanes *lanes, uint32_t process);

#endif
