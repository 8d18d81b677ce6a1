/* Two runs of a proof that look alike to all processes but some. The walkthrough sets them side by
 * side, and a timeline draws one above the other. */
#ifndef COVERUP_VIZ_PAIR_H
#define COVERUP_VIZ_PAIR_H

#include "confusion/report/story.h"

/* Starts as {0}. */
typedef struct {
    Text name;        /* of the walkthrough's chapter, such as "beta-2" */
    Schedule start;   /* from the initial configuration to where both begin */
    Schedule runs[2]; /* what follows in run A and in run B */
    Text headings[2], likeness;
} RunPair;

/* Of a detailed story's chapters and then its scenes. */
size_t pair_places(const Story *story);

/* False, leaving the pair as it was, if that place has no two runs. */
bool pair_at(RunPair *pair, const Report *report, const Story *story, size_t place);

void pair_free(RunPair *pair);

const char *chapter_kind_name(ChapterKind kind);

/* The steps that lead to a chapter of a detailed story, as it is shown. */
Schedule chapter_start(const Chapter *chapter);

#endif
