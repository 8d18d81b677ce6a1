/* Writes down what a proof does, as the story's scenes. A narration is a sentence that starts in
 * lower case, as a line of the terminal does. */
#ifndef COVERUP_SCENE_H
#define COVERUP_SCENE_H

#include "adversary/proof/adversary.h"

/* Names the proof, and what it proved. */
void scenes_begin(Adversary *adversary, const char *authors, const char *claim, ...)
    PRINTF_FORMAT(3, 4);

/* The pointer lasts until the next scene is added. */
Scene *scene_add(Adversary *adversary, SceneKind kind, uint32_t process, const char *narration, ...)
    PRINTF_FORMAT(4, 5);

/* Makes the present point of the run that of a cover or an erasure. `covers` is by process. The
 * steps of the scene's process are hidden from step `since` of the run on. */
void scene_show_covers(const Adversary *adversary, Scene *scene, const uint32_t *covers,
                       size_t since);

/* By process, and all NO_REGISTER. The caller releases it. */
uint32_t *no_covers(const Adversary *adversary);

/* Whether the story has said how the proof ended. */
bool scenes_have_ended(const Adversary *adversary);

/* Ends a proof that the candidate has withstood, and returns DOES_NOT_APPLY. The words go into a
 * last scene, and into the error. */
Outcome scene_withstood(Adversary *adversary, const char *format, ...) PRINTF_FORMAT(2, 3);

/* These texts last until the next call of either. */
const char *register_name(Adversary *adversary, uint32_t index);
const char *value_name(Adversary *adversary, Value value);

#endif
