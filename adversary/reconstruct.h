/* The story of a stored report. A report holds none, so the attack is run again, and its story is
 * kept only as far as it led to what the report holds. */
#ifndef COVERUP_RECONSTRUCT_H
#define COVERUP_RECONSTRUCT_H

#include "confusion/report/story.h"

/* For a report that the referee has accepted, and the automaton that referee_load gives for it. Set
 * the story's `detailed` first. If the attack builds another confusion, the story is left without
 * chapters; if it only ends in another witness, the story stops at the last stage and names no
 * failure. False only after Ctrl-C. Free the story either way. */
bool reconstruct_story(Automaton *automaton, const Report *report, Story *story, Error *error);

/* The same, but it runs only the proof, and keeps its scenes whatever the report holds. If that has
 * another witness or none, the story is `searched`. Where no proof applies there are no scenes, and
 * `why_searched` says why. */
bool reconstruct_scenes(Automaton *automaton, const Report *report, Story *story, Error *error);

#endif
