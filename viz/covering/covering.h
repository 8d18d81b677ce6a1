/* The scenes of a proof as one picture: who covers which register at each stage and what the block
 * write erases, or a chain of bivalent configurations. */
#ifndef COVERUP_COVERING_H
#define COVERUP_COVERING_H

#include "confusion/report/story.h"
#include "viz/drawing/sheet.h"
#include "viz/format.h"

/* Whether the proof got far enough to have a picture. The story need not be detailed. */
bool covering_exists(const Story *story);

/* The report only names the candidate and its registers. */
Drawing covering_picture(const Report *report, const Story *story, const Sheet *sheet);

/* Appends the usual picture. Fails if there is none, or as `render` does. */
bool covering_draw(const Report *report, const Story *story, Format format, Text *bytes,
                   Error *error);

#endif
