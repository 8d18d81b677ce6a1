/* Records the scenes of a proof that builds no confusion. */
#ifndef COVERUP_PAGE_PROOF_H
#define COVERUP_PAGE_PROOF_H

#include "confusion/report/story.h"
#include "viz/page/recorder.h"

/* The `Proof` of types.js, or null if the story has no scenes, or has chapters that tell them. */
json_t *record_proof(Recorder *recorder, const Report *report, const Story *story, bool detailed);

#endif
